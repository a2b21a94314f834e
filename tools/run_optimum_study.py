"""Make the stored runs of lesson 08. The real markets must be at hand.

python tools/run_optimum_study.py proofs   data/proofs.csv: how much work each proof takes
python tools/run_optimum_study.py race     data/optimum_race.csv.gz: where each method ends
"""

import sys
import time
from functools import partial
from typing import Any
from unittest import mock

import pandas as pd
from run_mixed_study import DATA, pack_table

import ccpso_lite as cc
from ccpso_lite.data.orlib import MARKETS

K, SEEDS = 10, range(1000, 1100)


def proof(name: str, market: cc.Market, gamma: float) -> dict[str, Any]:
    """Run `exact` with its usual limit, in processor time, so that other work does not count."""
    utility = cc.MeanVariance(market, gamma)
    with mock.patch("time.perf_counter", time.process_time):
        best = cc.exact(utility, K)
    climb = cc.swap_search(utility, K)
    return {
        "market": name,
        "n": market.n,
        "gamma": gamma,
        "proved": best.proved,
        "nodes": best.nodes,
        "seconds": round(best.seconds, 2),
        "value": best.value,
        "bound": best.bound,
        "swap_value": climb.value,
        "swap_evaluations": climb.evaluations,
    }


def proofs() -> None:
    rows = [proof(label, cc.load_orlib(name), 10) for name, label in MARKETS.items()]
    rows.append(proof("S&P", cc.load_orlib("port4"), 100))
    prices, _index = cc.load_orlib_prices("indtrack6")
    for gamma in (10, 100):
        rows.append(proof("S&P 500", cc.Market.from_prices(prices), gamma))
    pd.DataFrame(rows).to_csv(DATA / "proofs.csv", index=False, lineterminator="\n")


def race_on(name: str, seeds: range) -> pd.DataFrame:
    """The panel's race, with K = 10: swap search makes one climb, and the swarms vary c."""
    utility = cc.MeanVariance(cc.load_orlib(name))
    variants: dict[str, Any] = {variant: variant for variant in ("sv", "cv", "greedy")}
    variants["swap"] = partial(cc.swap_search, evaluations=None)
    options: dict[str, Any] = {"particles": 100, "iterations": 99, "jobs": 1, "progress": False}
    runs = cc.run_experiment({MARKETS[name]: utility}, variants, K, "varying", seeds, **options)
    runs["optimum"] = cc.exact(utility, K).value
    return runs[["market", "variant", "seed", "evaluations", "value", "optimum"]].round(12)


def race() -> None:
    runs = pd.concat(race_on(name, SEEDS) for name in MARKETS)
    pack_table(runs, DATA / "optimum_race.csv.gz")


if __name__ == "__main__":
    steps = {"proofs": proofs, "race": race}
    if not sys.argv[1:] or set(sys.argv[1:]) - set(steps):
        sys.exit(__doc__)
    cc.engines.warm_up()
    for step in sys.argv[1:]:
        steps[step]()
