"""Make lesson 10's stored walks. Needs indtrack1 to indtrack6.

python tools/make_walks.py
"""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import ccpso_lite as cc
from ccpso_lite.experiments import walks

DATA = Path(__file__).resolve().parent.parent / "data"
SEEDS = range(20)
WINDOWS = (52, 104, 156, 208)
SMALL: dict[str, Any] = {"c": 1.5, "particles": 50, "iterations": 60}
SEARCHES: dict[str, Any] = {
    "sv": partial(cc.sv_pso, **SMALL),
    "cv": partial(cc.cv_pso, **SMALL),
    "swap": cc.swap_search,
}


def shrunk_means(known: np.ndarray, k: int) -> np.ndarray:
    """Swap search, with each mean pulled halfway to the average."""
    mean = known.mean(axis=0)
    market = cc.Market(0.5 * mean + 0.5 * mean.mean(), np.cov(known.T))
    return cc.swap_search(cc.MeanVariance(market), k).selection


def shrunk_covariances(known: np.ndarray, k: int) -> np.ndarray:
    """Swap search, with each correlation pulled halfway to the average."""
    rho = np.corrcoef(known.T)
    pairs = ~np.eye(len(rho), dtype=bool)
    rho[pairs] = 0.5 * rho[pairs] + 0.5 * rho[pairs].mean()
    volatility = known.std(axis=0, ddof=1)
    market = cc.Market(known.mean(axis=0), rho * np.outer(volatility, volatility))
    return cc.swap_search(cc.MeanVariance(market), k).selection


RULES = {
    "All N": walks.everything,
    "Calmest": walks.calmest,
    "Swap search": walks.optimised,
    "Shrunk means": shrunk_means,
    "Shrunk covariances": shrunk_covariances,
}


def search_walk(market: str, variant: str, seed: int) -> dict[str, Any]:
    """What one seed of "sv", "cv" or "swap" promised and delivered."""

    def choose(known: np.ndarray, k: int) -> np.ndarray:
        return SEARCHES[variant](walks.estimated(known), k, seed=seed).selection

    walk = walks.walk_forward(walks.real_returns(market), choose)
    return {
        "market": market,
        "variant": variant,
        "seed": seed,
        "promised": walk["promised"].mean(),
        "delivered": walks.utility_of(walk["earned"].to_numpy()),
    }


def gain(weekly: np.ndarray, past: int) -> dict[str, float]:
    """What swap search promised and delivered beyond holding all N, in percentage points."""
    ours = walks.walk_forward(weekly, walks.optimised, past=past)
    plain = walks.walk_forward(weekly, walks.everything, past=past)
    promised = ours["promised"].mean() - plain["promised"].mean()
    delivered = walks.utility_of(np.array([ours["earned"], plain["earned"]]))
    return {"promised": 100 * promised, "delivered": 100 * (delivered[0] - delivered[1])}


def store_windows(markets: dict[str, np.ndarray]) -> None:
    rows = [
        {"past": past, "market": market} | gain(weekly, past)
        for past in WINDOWS
        for market, weekly in markets.items()
    ]
    pd.DataFrame(rows).round(6).to_csv(DATA / "walks_by_window.csv", index=False)


def main() -> None:
    markets = {name: walks.real_returns(name) for name in walks.SIX}
    store_windows(markets)
    walked = [
        walks.walk_forward(weekly, choose).assign(rule=rule, market=market)
        for rule, choose in RULES.items()
        for market, weekly in markets.items()
    ]
    table = pd.concat(walked)[["rule", "market", "promised", "earned", "traded"]].round(8)
    table.to_csv(DATA / "walks.csv.gz", index=False, compression={"method": "gzip", "mtime": 0})
    runs = [
        search_walk(market, variant, seed)
        for market in markets
        for variant in SEARCHES
        for seed in SEEDS
    ]
    pd.DataFrame(runs).round(8).to_csv(DATA / "walks_by_seed.csv", index=False)


if __name__ == "__main__":
    main()
