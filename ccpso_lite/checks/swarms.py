"""Checks for the exercises of lessons 04 to 06."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from ..generated import practice_market
from ..mapping import top_k
from ..objective import MeanVariance
from ..swarm import cv_pso, sv_pso
from .verdicts import attempted, call, exercise, need, number, same


@exercise("04.1")
def narrowest_margin(answer: Any) -> str:
    margin = number(answer)
    need(not same(margin, 0.7), "That is how low a held coordinate can fall. The others can rise.")
    need(same(margin, 0.4), "Work out the lowest held coordinate and the highest other; subtract.")
    return "The margin is 1 − 2w, which closes at w = ½."


@exercise("04.2")
def frozen(function: Any) -> str:
    a, b = [1.0, 1, 0, 0], [1.0, 0, 1, 0]
    cases = (
        ([a, a], [a, a], True, "every x and p equals g"),
        ([a, b], [a, a], False, "one particle is away from g"),
        ([a, a], [a, b], False, "every x is on g, but one personal best still pulls away"),
    )
    for x, p, right, story in cases:
        got = bool(call(function, np.array(x), np.array(p), np.array(a)))
        need(got == right, f"When {story}, the answer is {right}.")
    return "cc.sv_pso uses this test to skip iterations that cannot change anything."


@exercise("04.3")
def sv_step(function: Any) -> str:
    x, order = np.array([[1.0, 1, 0, 0]]), np.arange(4)
    for v, right in (([0, -0.7, 0.6, 0.1], [1, 0, 1, 0]), ([0, -0.2, 0.3, 0], [1, 1, 0, 0])):
        got = np.asarray(call(function, x, np.array([v]), 2, order))
        need(np.isin(got, (0, 1)).all(), f"An SV position holds only 0s and 1s; this is {got[0]}.")
        need(same(got, [right]), f"From {x[0]} with v = {v}, it should reach {right}.")
    return "Move first, map second."


@exercise("05.1")
def coasting(answer: Any) -> str:
    end = number(answer)
    need(abs(end - 1.1) > 0.01, "The velocity is multiplied by w before each move, the first too.")
    need(abs(end - 0.34) > 0.01, "That is after one step. CV keeps it, and adds the next.")
    need(abs(end - 0.4) > 0.01, "That is how far it travels. Where did it start?")
    need(abs(end - 0.5) < 0.01, "Add 0.24, then 0.4 of that, and so on, to the starting 0.1.")
    return "Inertia alone carries a coordinate only so far. Lasting movement needs a pull."


@exercise("05.2")
def reflect(function: Any) -> str:
    x, right = np.array([0.3, 1.2, -0.3, 1.0, 0.0, 1.9]), [0.3, 0.8, 0.3, 1.0, 0.0, 0.1]
    got = np.asarray(call(function, x), dtype=float)
    need(got.shape == x.shape, "Return an array with the same shape as x.")
    for before, after, wanted in zip(x, got, right, strict=True):
        need(same(after, wanted), f"{before} should become {wanted}, not {after:.2f}.")
    return "A step is at most 1 long, so one bounce is always enough."


@exercise("05.3")
def final_answer(function: Any) -> str:
    g = np.array([1.0, 0.2, 1.0, 1.0, 0.7, 1.0])
    for order in (np.array([5, 4, 3, 2, 1, 0]), np.array([2, 1, 5, 0, 3, 4])):
        got = sorted(np.asarray(call(function, g, 2, order)).tolist())
        right = np.flatnonzero(top_k(g, 2, order)).tolist()
        need(got == right, f"For g = {g} the swarm scored stocks {right}; this reports {got}.")
    return "The answer must come from the same h that did the scoring."


@exercise("06.1")
def where_sv_wins(settings: Any) -> str:
    need(isinstance(settings, dict) and {"k", "c"} <= set(settings), "Give a dict with k and c.")
    options = {name: attempted(value) for name, value in settings.items()}
    need(options["k"] not in (5, 20, 40), "That K is on the map. Venture one that is not.")
    options |= {"particles": 50, "iterations": 60}
    utility = MeanVariance(practice_market())
    sv, cv = (
        np.array([solver(utility, seed=seed, **options).value for seed in range(100, 125)])
        for solver in (sv_pso, cv_pso)
    )
    rate = (np.sign(sv[:, None] - cv).mean() + 1) / 2
    need(rate >= 2 / 3, f"On 25 new seeds, SV wins only {rate:.0%} of the pairings there.")
    return f"On 25 new seeds, SV wins {rate:.0%} of the pairings there."


@exercise("06.2")
def best_of(function: Any) -> str:
    cases = (([1, 5, 2, 4, 3, 0], 2, [5, 4, 3]), ([-3, -1, -2, -9, -8, -7], 3, [-1, -7]))
    for values, size, right in cases:
        got = np.asarray(call(function, np.array(values, dtype=float), size))
        need(same(got, right), f"{values} in groups of {size} gives {right}, not {got}.")
    return "Now run the next cell."


@exercise("06.3")
def different_seeds(function: Any) -> str:
    seeds = []

    def solver(*_: Any, seed: int = 0, **__: Any) -> Any:
        seeds.append(seed)
        return SimpleNamespace(value=float(len(seeds) ** 2))

    got = number(call(function, solver, 5))
    need(len(seeds) == 5, f"Asked for 5 runs, it made {len(seeds)}.")
    need(len(set(seeds)) == 5, f"The five runs had the seeds {seeds}.")
    need(got == 9, f"The runs gave 1, 4, 9, 16 and 25, so the median is 9, not {got:g}.")
    return "One run repeated is still one run."
