"""The calls behind fixtures/version_1_runs. Run with the first release, this file wrote them."""

from functools import partial

import numpy as np
from places import FIXTURES

import ccpso_lite as cc

FOLDER = FIXTURES / "version_1_runs"
GRID = {"k": [3, 5], "seeds": 2, "particles": 8, "iterations": 9, "jobs": 1, "progress": False}


def restless(objective, k, **settings):
    return cc.cv_pso(objective, k, **settings | {"w": 0.7})


def unseeded(objective, k):
    return cc.random_search(objective, k, evaluations=2000, seed=None)


def spread_out(rows):
    return rows @ np.arange(20.0) - 9 * (rows[:, 1:] * rows[:, :-1]).sum(axis=1)


MARKET = cc.practice_market(20)
CALLS = {
    "named": {
        "markets": ["practice", "stylized"],
        "variants": ["sv", "cv", "sv-de", "cv-de", "random", "greedy", "swap"],
    },
    "function": {"markets": MARKET, "variants": {"mine": restless}, "bounds": "reflect"},
    "lambda": {"markets": MARKET, "variants": {"mine": lambda f, k, **s: cc.sv_pso(f, k, **s)}},
    "partial": {
        "markets": {"cautious": cc.MeanVariance(MARKET, 50)},
        "variants": {"pso": partial(cc.cv_pso, c=(1, 2)), "de": partial(cc.sv_de, cr=0.9)},
    },
    "objective": {"markets": {"mine": spread_out}, "n": 20, "c": [1.5, "varying"]},
    "unseeded": {"markets": "practice", "variants": {"mine": unseeded}},
}

if __name__ == "__main__":
    for name, call in CALLS.items():
        cc.run_experiment(**call | GRID, path=FOLDER / f"{name}.jsonl")
