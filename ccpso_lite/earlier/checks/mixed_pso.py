"""Lesson 11's design of the ablation, and its loop with blanks, which returns only a value."""

import itertools
from functools import partial
from typing import Any

import numpy as np

from ...checks.verdicts import Case, agree, exercise, need, seeded, show
from ...data.generated import practice_market
from ...dice import Dice
from ...engines import BOUNDS
from ...mapping import top_k
from ...objective import MeanVariance
from ...particles import Bests, inside_walls, velocity

LOOP_SLIPS = {
    "no limit": "Keep the velocity within [-1, 1]: clip it.",
    "no inertia": "The velocity keeps a share w = 0.4 of the old one.",
    "pulls from x": "Measure the pulls from the portfolio h(x), not from x.",
    "reset": "Start the step from x. Starting it from h(x) is SV's reset.",
    "bests store x": "A new best stores the portfolio h(x), not x.",
}


@exercise("11.1", "ablation_design")
def ablation(design: Any) -> str:
    need(np.iterable(design), "Give a list of rows, each like (True, False, 'clip').")
    rows = [tuple(row) if isinstance(row, list) else row for row in design]
    settings = list(itertools.product((True, False), (True, False), BOUNDS))
    for row in rows:
        need(row in settings, f"Yours has {show(row)}; a row is like (True, False, 'clip').")
        need(rows.count(row) == 1, f"Yours has {show(row)} more than once.")

    swarms = [_as_it_runs(*row) for row in rows]
    for setting in settings:
        swarm = _as_it_runs(*setting)
        need(swarm in swarms, f"No row of yours tells what {show(swarm)} does.")
    need(len(rows) == 9, "Some rows are the same swarm. After a reset, how do x and h(x) differ?")
    return "Three swarms under three wall rules, and no run wasted."


def _as_it_runs(sparse_pulls: bool, reset: bool, bounds: str) -> tuple[bool, bool, str]:
    """After a reset x is h(x), so the pulls are sparse whether or not that was asked for."""
    return sparse_pulls or reset, reset, bounds


def _loop(f: Any, k: int, c: float, bounds: str, iterations: int, seed: int, slip: str = "") -> Any:
    """The exercise's loop: right, or with one of `LOOP_SLIPS`."""
    dice = Dice(seed)
    order = dice.order(f.n)
    x, v = dice.start(10, f.n)
    held = top_k(x, k, order)
    bests = Bests(held, f(held))
    w = 0 if slip == "no inertia" else 0.4
    limit = np.inf if slip == "no limit" else 1
    for _ in range(iterations):
        r1, r2 = dice.roll(x.shape), dice.roll(x.shape)
        here = x if slip == "pulls from x" else held
        v = velocity(v, here, bests.p, bests.g, w, c, c, r1, r2).clip(-limit, limit)
        start = held if slip == "reset" else x
        x = inside_walls(start + v, bounds, dice)
        held = top_k(x, k, order)
        bests.update(x if slip == "bests store x" else held, f(held))
    return bests.g_value


@exercise("11.2", "mixed_swarm")
def mixed_loop(function: Any) -> str:
    utility = MeanVariance(practice_market(40))

    def case(rng: np.random.Generator, size: int) -> Case:
        return {
            "f": utility,
            "k": int(rng.integers(3, 9)),
            "c": float(rng.choice([1, 1.5, 2])),
            "bounds": str(rng.choice(BOUNDS)),
            "iterations": size,
            "seed": int(rng.integers(9)),
        }

    cases = seeded(case, [1, 3, 12])
    slips = {advice: partial(_loop, slip=slip) for slip, advice in LOOP_SLIPS.items()}
    checklist = (
        "Compare each blank with the equations: w = 0.4, the velocity stays within [-1, 1], "
        "pulls and bests use h(x), and the step starts from x."
    )
    agree(function, _loop, cases, checklist, slips)
    return "Your swarm ends where cc.mixed_pso does, under every wall rule."
