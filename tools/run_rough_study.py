"""Make lesson 11's contests between climbing and populations. The real markets must be at hand.

python tools/run_rough_study.py tuning race reason problems

Each step writes data/rough_STEP.csv.gz. Every method tries nine settings at each budget and
roughness, on a generated market. The other steps use the winners, on other problems and seeds.
"""

import itertools
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from run_mixed_study import DATA, pack_table, settings

import ccpso_lite as cc
from ccpso_lite.data.orlib import MARKETS
from ccpso_lite.experiments.catalogue import objective_for
from ccpso_lite.experiments.rough import Rough

Rows = list[dict[str, Any]]

K = 20
ROUGHNESS = (0, 0.005, 0.02, 0.1)  # in percentage points
POPULATIONS = {1000: (5, 10, 25), 10_000: (25, 50, 100)}  # the sizes to try, for each budget
METHODS = ("climb", "annealing", "sv", "cv", "mixed", "binary", "genetic")
WALLS = {"sv": "reflect", "cv": "reflect", "mixed": "redraw"}  # the best in mixed_tuning.csv
SWARMS = {"sv": cc.sv_pso, "cv": cc.cv_pso, "mixed": cc.mixed_pso}
RUNNERS_UP, LEADER_ONLY = "Climbing, with runners-up", "Mixed PSO, leader only"
TUNED_ON = cc.MeanVariance(cc.practice_market(150, seed=1))
RACED_ON = ("port5", "port4")
SEEDS = {
    "tuning": range(8),
    "race": range(1000, 1030),
    "reason": range(2000, 2030),
    "problems": range(1000, 1020),
}


def candidates(variant: str, budget: int) -> dict[str, dict[str, Any]]:
    """Nine settings of a method."""
    sizes = POPULATIONS[budget]
    if variant == "climb":
        return settings(starts=[1, 2, 4, 5, 8, 10, 20, 25, 50])
    if variant == "annealing":
        return settings(hot=[0.05, 0.3, 0.6], cools_to=[0.05, 0.25, 0.6])
    if variant == "genetic":
        return settings(population=sizes, mutation=[0.1, 0.3, 0.7])
    if variant == "binary":
        return settings(population=sizes, limit=[4, 5, 6])
    if variant == RUNNERS_UP:
        return settings(population=[10, 15, 20, 25, 35, 50, 70, 100, 140])
    if variant == LEADER_ONLY:
        return settings(particles=sizes, c=[(0, 1), (0, 2), (0, 4)])
    return settings(particles=sizes, c=[1.5, 2, "varying"])


def search(variant: str, f: Any, k: int, budget: int, seed: int, **options: Any) -> cc.Result:
    if variant == LEADER_ONLY:
        variant = "mixed"
    if variant == RUNNERS_UP:  # each trial is one swap from one of the best so far
        variant, options = "genetic", options | {"crossover": 0, "mutation": 1}
    if variant == "climb":
        starts = options.pop("starts")
        seeds = range(100 * seed, 100 * seed + starts)
        climbs = [cc.climb(f, k, evaluations=budget // starts, seed=s, **options) for s in seeds]
        return max(climbs, key=lambda result: result.value)
    if variant == "annealing":
        cold = options["hot"] * options.pop("cools_to")
        return cc.annealing(f, k, evaluations=budget, seed=seed, cold=cold, **options)
    if variant in SWARMS:
        iterations = budget // options["particles"] - 1
        swarm = SWARMS[variant]
        return swarm(f, k, iterations=iterations, bounds=WALLS[variant], seed=seed, **options)
    rival = cc.genetic if variant == "genetic" else cc.binary_pso
    return rival(f, k, evaluations=budget, seed=seed, **options)


def score_of(utility: Any, roughness: float, seed: int) -> Any:
    """Each seed has bumps of its own, which all the methods meet."""
    return Rough(utility, roughness, seed) if roughness else utility


def tuning(seed: int) -> Rows:
    rows = []
    for budget, roughness, variant in itertools.product(POPULATIONS, ROUGHNESS, METHODS):
        f = score_of(TUNED_ON, roughness, seed)
        labels = {"budget": budget, "roughness": roughness, "variant": variant, "seed": seed}
        for setting, options in candidates(variant, budget).items():
            value = search(variant, f, K, budget, seed, **options).value
            rows.append(labels | {"setting": setting, "value": value})
    return rows


@cache
def chosen(variant: str, budget: int, roughness: float) -> dict[str, Any]:
    """The setting with the best mean in tuning. A tie goes to the one that is listed first."""
    runs = pd.read_csv(DATA / "rough_tuning.csv.gz")
    own = runs.query("variant == @variant and budget == @budget and roughness == @roughness")
    means = own.groupby("setting", sort=False)["value"].mean()
    return candidates(variant, budget)[str(means.idxmax())]


def race(seed: int) -> Rows:
    """Every method at every roughness and budget, on two real markets."""
    rows = []
    for market, budget, roughness in itertools.product(RACED_ON, POPULATIONS, ROUGHNESS):
        f = score_of(objective_for(market, K), roughness, seed)
        labels = {"market": MARKETS[market], "budget": budget, "roughness": roughness}
        for variant in METHODS:
            result = search(variant, f, K, budget, seed, **chosen(variant, budget, roughness))
            rows.append(labels | {"variant": variant, "seed": seed, "value": result.value})
    return rows


@cache
def chosen_for_reason(variant: str) -> dict[str, Any]:
    """The two altered methods are tuned as the others were, at the one roughness that they meet."""
    if variant in METHODS:
        return chosen(variant, 10_000, 0.02)

    def total(options: dict[str, Any]) -> float:
        scores = {seed: Rough(TUNED_ON, 0.02, seed) for seed in SEEDS["tuning"]}
        return sum(search(variant, f, K, 10_000, s, **options).value for s, f in scores.items())

    return max(candidates(variant, 10_000).values(), key=total)


def reason(seed: int) -> Rows:
    """Give runners-up to the climber, and take them from the swarm."""
    utility = cc.MeanVariance(cc.load_orlib("port5"))
    rows = []
    for variant in ("climb", RUNNERS_UP, "mixed", LEADER_ONLY):
        options = chosen_for_reason(variant)
        result = search(variant, Rough(utility, 0.02, seed), K, 10_000, seed, **options)
        labels = {"variant": variant, "setting": str(options), "seed": seed}
        rows.append(labels | {"value": result.value, "utility": utility.of(result.selection)})
    return rows


@cache
def other_problems() -> dict[str, tuple[Any, int, int]]:
    """Problems with no added bumps: each one's objective, N and K."""
    returns = cc.simulate_returns(cc.practice_market(100), periods=104)
    sites, homes = np.split(np.random.default_rng(0).random((400, 2)), [100])
    reach = 1.0 * (np.linalg.norm(sites[:, None] - homes, axis=2) < 0.2)

    def minus_drawdown(held: np.ndarray) -> np.ndarray:
        wealth = np.cumprod(1 + held @ returns.T / held.sum(axis=1, keepdims=True), axis=1)
        return (wealth / np.maximum(np.maximum.accumulate(wealth, axis=1), 1) - 1).min(axis=1)

    def coverage(held: np.ndarray) -> np.ndarray:
        return (held @ reach > 0).mean(axis=1)

    markets = {
        "DAX, K = 10": (cc.load_orlib("port2"), 10),
        "FTSE, K = 30": (cc.load_orlib("port3"), 30),
        "Nikkei, K = 100": (cc.load_orlib("port5"), 100),
        "800 stocks, K = 25": (cc.practice_market(800, seed=2), 25),
    }
    utilities = {name: (cc.MeanVariance(m), m.n, k) for name, (m, k) in markets.items()}
    return utilities | {"Drawdown": (minus_drawdown, 100, 10), "Sensors": (coverage, 100, 10)}


def problems(seed: int) -> Rows:
    """Every method on those problems, with the settings that it chose for a smooth score."""
    rows = []
    for name, budget, variant in itertools.product(other_problems(), POPULATIONS, METHODS):
        f, n, k = other_problems()[name]
        result = search(variant, f, k, budget, seed, n=n, **chosen(variant, budget, 0))
        labels = {"problem": name, "budget": budget, "variant": variant, "seed": seed}
        rows.append(labels | {"value": result.value})
    return rows


STUDIES: dict[str, Callable[[int], Rows]] = {
    "tuning": tuning,
    "race": race,
    "reason": reason,
    "problems": problems,
}

if __name__ == "__main__":
    if not sys.argv[1:] or set(sys.argv[1:]) - set(STUDIES):
        sys.exit(__doc__)
    cc.engines.warm_up()
    for study in sys.argv[1:]:
        table = pd.DataFrame(row for seed in SEEDS[study] for row in STUDIES[study](seed))
        pack_table(table.round(12), DATA / f"rough_{study}.csv.gz")
