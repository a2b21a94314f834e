"""Make lesson 11's stored experiments on why the mixed swarm works.

python tools/run_mixed_contests.py ablation stories

Each writes data/mixed_NAME.csv.gz, with a row for each run.
"""

import itertools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from run_mixed_study import BUDGET, DATA, pack_table, solver

import ccpso_lite as cc

Rows = list[dict[str, Any]]

SEEDS = {"ablation": range(1000, 1200), "stories": range(1000, 1060)}
UTILITY = cc.MeanVariance(cc.practice_market())


def ablation(seed: int) -> Rows:
    """Three swarms under three wall rules, on the practice market with K = 10 and c = 2."""
    rows = []
    for walls, variant in itertools.product(("clip", "reflect", "redraw"), ("sv", "cv", "mixed")):
        search = solver(variant, BUDGET, seed, bounds=walls, c=2)
        value = search(UTILITY, 10).value
        rows.append({"walls": walls, "variant": variant, "seed": seed, "value": value})
    return rows


def top_only(x: np.ndarray, dice: cc.Dice) -> np.ndarray:
    return np.where(x > 1, dice.roll(x.shape), x).clip(0, 1)


def bottom_only(x: np.ndarray, dice: cc.Dice) -> np.ndarray:
    return np.where(x < 0, dice.roll(x.shape), x).clip(0, 1)


def shuffled_queue(x: np.ndarray, dice: cc.Dice) -> np.ndarray:
    x = cc.particles.inside_walls(x, "redraw", dice)
    for position in x:
        queue = np.argsort(position, kind="stable")[:-10]
        position[queue] = position[queue[dice.order(len(queue))]]
    return x


def stories(seed: int) -> Rows:
    """The mixed swarm of the ablation, under the rules that test why it works."""
    rules = {
        "clip at both": "clip",
        "redraw at the bottom": bottom_only,
        "redraw at the top": top_only,
        "redraw at both": "redraw",
        "redraw, and shuffle": shuffled_queue,
    }
    rows = []
    for walls, rule in rules.items():
        search = solver("mixed", BUDGET, seed, bounds=rule, c=2)
        value = search(UTILITY, 10).value
        rows.append({"walls": walls, "variant": "mixed", "seed": seed, "value": value})
    return rows


STUDIES: dict[str, Callable[[int], Rows]] = {"ablation": ablation, "stories": stories}


def store(study: str, rows: Rows) -> None:
    pack_table(pd.DataFrame(rows).round(12), DATA / f"mixed_{study}.csv.gz")


if __name__ == "__main__":
    if not sys.argv[1:] or set(sys.argv[1:]) - set(STUDIES):
        sys.exit(__doc__)
    cc.engines.warm_up()
    for study in sys.argv[1:]:
        store(study, [row for seed in SEEDS[study] for row in STUDIES[study](seed)])
