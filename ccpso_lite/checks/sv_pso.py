"""Checks for lesson 04: inside SV-PSO."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from ..mapping import top_k
from ..particles import Bests, velocity
from .verdicts import (
    Case,
    Wrong,
    agree,
    attempted,
    call,
    exercise,
    for_all,
    need,
    number,
    same,
    seeded,
    show,
)

NO_ORDER = "Give `order` to h, so that it settles the ties."
LOOP_SLIPS = {
    "start": "Map the start too.",
    "map": "After the move, replace x with h(x).",
    "order": NO_ORDER,  # the start has no ties, so only the h in the loop needs it
    "clip v": "Clip the velocity to [-1, 1].",
    "clip x": "Clip x to [0, 1] before h: the walls make ties.",
    "either clip": "Clip the velocity to [-1, 1], and x to [0, 1].",
    "new bests": "A new `Bests` forgets the past. Call `bests.update` on the one that you have.",
    "update": "The bests never change. Call `bests.update`.",
    "r2": "The pull to g has its own random numbers, r2.",
}


@exercise("04.1", "frozen_margin")
def narrowest_margin(answer: Any) -> str:
    margin = number(answer)
    need(not same(margin, 0.7), "Yours, 0.7, is how low a held one can fall. The others can rise.")
    need(not same(margin, 0.2), "Yours, 0.2, is the margin for w = 0.4. Here w is 0.3.")
    need(same(margin, 0.4), f"Yours is {margin:g}. Take the lowest held minus the highest other.")
    return "The margin is 1 − 2w, which closes at w = ½."


@exercise("04.2", "is_frozen")
def frozen(function: Any) -> str:
    portfolios = np.array([[1.0, 1, 0], [1, 0, 1]])
    cases = []
    for particles in (1, 2, 3):
        for picks in product((0, 1), repeat=1 + 2 * particles):
            rows = portfolios[list(picks)]
            cases.append({"x": rows[1::2], "p": rows[2::2], "g": rows[0]})
    hint = "Both pulls, p − x and g − x, must be zero for every particle."
    agree(function, lambda x, p, g: bool((x == g).all() and (p == g).all()), cases, hint)
    return "cc.sv_pso uses this test to skip iterations that cannot change anything."


@exercise("04.3", "sv_move")
def sv_step(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        k = int(rng.integers(1, n))
        x = top_k(rng.random((n // 2, n)), k)
        v = rng.integers(-4, 5, x.shape) / 4
        return {"x": x, "v": v, "k": k, "order": rng.permutation(n)}

    slips = {
        NO_ORDER: lambda x, v, k, order: top_k((x + v).clip(0, 1), k),
        "Clip before h: the walls make ties.": lambda x, v, k, order: top_k(x + v, k, order),
        "Clip before h, and give it `order`.": lambda x, v, k, order: top_k(x + v, k),
    }
    cases = seeded(case, sizes=[2, 3, 5, 8, 12])
    hint = _slip_of(function, slips, cases) or "An SV position is a portfolio: exactly k ones."
    agree(function, lambda x, v, k, order: top_k((x + v).clip(0, 1), k, order), cases, hint)
    return "Move first, map second."


@exercise("04.4", "sv_swarm")
def sv_loop(function: Any) -> str:
    def judge(got: Any, **case: Any) -> None:
        history, tried = got
        right, wanted = _watched(_loop, *case.values())
        for place, row in enumerate(wanted):
            t, particle = divmod(place, case["particles"])
            if row not in tried:
                raise Wrong(
                    f"At iteration {t}, particle {particle} should hold stocks "
                    f"{show(np.flatnonzero(row))}, but your loop never scores that portfolio."
                )
        need(same(history, right), f"Your history is {show(history)}; it should be {show(right)}.")

    names = "stocks", "k", "c", "w", "particles", "iterations", "seed"
    sizes = [(3, 1, 1.5, 0.4, 2, 2), (5, 2, 2, 0.6, 3, 4), (12, 4, 3, 0.9, 6, 10)]
    cases = [dict(zip(names, (*size, seed), strict=True)) for size in sizes for seed in range(12)]
    need(callable(function), "Pass the function itself, without brackets after its name.")
    yours = partial(_watched, function)
    try:
        for_all(yours, cases, judge)
    except Wrong as wrong:
        slips = {
            advice: partial(_watched, partial(_loop, slip=slip))
            for slip, advice in LOOP_SLIPS.items()
        }
        advice = _slip_of(yours, slips, cases[-12:])
        raise Wrong(f"{wrong} {advice}".strip()) from wrong
    return "Given the same random numbers, the package's loop visits the very same portfolios."


def _slip_of(function: Any, slips: Mapping[str, Callable[..., Any]], cases: list[Case]) -> str:
    """The advice for the slip that acts like `function` in every case. One case can mislead."""
    try:
        results = [call(function, *case.values()) for case in cases]
    except Exception:  # the check itself reports this, with the smallest case
        return ""
    for advice, slip in slips.items():
        if all(map(same, results, (call(slip, *case.values()) for case in cases))):
            return advice
    return ""


def _watched(loop: Any, stocks: int, *settings: Any) -> tuple[Any, list[tuple[float, ...]]]:
    """What a loop returns, and every position that it asks its objective to score."""
    scored: list[tuple[float, ...]] = []

    def f(x: np.ndarray) -> np.ndarray:
        scored.extend(map(tuple, np.atleast_2d(x)))
        return x @ np.arange(stocks) ** 2.0

    vars(f)["n"] = stocks
    return attempted(loop(f, *settings)), scored


def _loop(
    f: Any, k: int, c: float, w: float, particles: int, iterations: int, seed: int, slip: str = ""
) -> list[float]:
    """The exercise's loop, done right or with one of `LOOP_SLIPS`."""
    rng = np.random.default_rng(seed)
    shape = (particles, f.n)
    order = rng.permutation(f.n)
    h = partial(top_k, k=k, order=None if slip == "order" else order)
    x = rng.uniform(0, 1, shape)
    v = rng.uniform(-1, 1, shape)
    x = x if slip == "start" else h(x)
    bests = Bests(x, f(x))
    history = [bests.g_value]
    for _ in range(iterations):
        r1 = rng.random(shape)
        r2 = rng.random(shape)
        v = velocity(v, x, bests.p, bests.g, w, c, c, r1, r1 if slip == "r2" else r2)
        v = v if slip in ("clip v", "either clip") else v.clip(-1, 1)
        x = x + v if slip in ("clip x", "either clip") else (x + v).clip(0, 1)
        x = x if slip == "map" else h(x)
        values = f(x)
        if slip == "new bests":
            bests = Bests(x, values)
        elif slip != "update":
            bests.update(x, values)
        history.append(bests.g_value)
    return history
