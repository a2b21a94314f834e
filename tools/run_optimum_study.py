"""Make the stored runs of lesson 08. The real markets must be at hand.

python tools/run_optimum_study.py proofs   data/proofs.csv: how much work each proof takes
python tools/run_optimum_study.py race     data/rivals_race.csv.gz: where each method ends
python tools/run_optimum_study.py noise    data/noisy_race.csv.gz: the same, with noisy scores

The methods have the same nine tries at their settings as in run_rough_study.py.
"""

import itertools
import sys
import time
from functools import cache
from typing import Any
from unittest import mock

import numpy as np
import pandas as pd
from run_mixed_study import DATA, pack_table
from run_rough_study import TUNED_ON, candidates, chosen, search

import ccpso_lite as cc
from ccpso_lite.data.orlib import MARKETS

K, BUDGET, SEEDS = 10, 10_000, range(1000, 1040)
TUNED = ("sv", "cv", "climb")
NOISE = 0.001  # the standard deviation of a noisy score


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


def run(variant: str, f: Any, n: int, budget: int, seed: int, **options: Any) -> cc.Result:
    if variant == "greedy":
        return cc.greedy(f, K, n=n)
    if variant == "swap":
        return cc.swap_search(f, K, evaluations=budget, seed=seed, n=n)
    return search(variant, f, K, budget, seed, n=n, **options)


def race_on(name: str, seeds: range) -> pd.DataFrame:
    utility = cc.MeanVariance(cc.load_orlib(name))
    rows = []
    for variant, seed in itertools.product([*TUNED, "greedy", "swap"], seeds):
        options = chosen(variant, BUDGET, 0) if variant in TUNED else {}
        value = run(variant, utility, utility.n, BUDGET, seed, **options).value
        rows.append({"market": MARKETS[name], "variant": variant, "seed": seed, "value": value})
    return pd.DataFrame(rows).assign(optimum=cc.exact(utility, K).value).round(12)


def race() -> None:
    pack_table(pd.concat(race_on(name, SEEDS) for name in MARKETS), DATA / "rivals_race.csv.gz")


def under_noise(variant: str, utility: Any, times: int, seed: int, **options: Any) -> float:
    """The true utility that a method ends on, if it averages `times` noisy scores of each trial."""
    rng = np.random.default_rng([seed, 1])

    def averaged(held: np.ndarray) -> np.ndarray:
        return utility(held) + rng.normal(0, NOISE, (times, len(held))).mean(axis=0)

    return utility.of(run(variant, averaged, utility.n, BUDGET // times, seed, **options).selection)


@cache
def chosen_under_noise(variant: str, times: int) -> dict[str, Any]:
    def total(options: dict[str, Any]) -> float:
        return sum(under_noise(variant, TUNED_ON, times, seed, **options) for seed in range(8))

    if variant not in TUNED:
        return {}
    return max(candidates(variant, BUDGET if times == 1 else 1000).values(), key=total)


def noise() -> None:
    utility = cc.MeanVariance(cc.load_orlib("port5"))
    rows = []
    for times, variant in itertools.product((1, 4, 16), [*TUNED, "greedy", "swap"]):
        if variant == "greedy" and times * K * utility.n > BUDGET:
            continue  # it could not finish
        options = chosen_under_noise(variant, times)
        for seed in SEEDS:
            labels = {"times": times, "variant": variant, "setting": str(options), "seed": seed}
            rows.append(labels | {"value": under_noise(variant, utility, times, seed, **options)})
    table = pd.DataFrame(rows).assign(optimum=cc.exact(utility, K).value)
    pack_table(table.round(12), DATA / "noisy_race.csv.gz")


if __name__ == "__main__":
    steps = {"proofs": proofs, "race": race, "noise": noise}
    if not sys.argv[1:] or set(sys.argv[1:]) - set(steps):
        sys.exit(__doc__)
    cc.engines.warm_up()
    for step in sys.argv[1:]:
        steps[step]()
