"""Checks for project 1: both swarms, from nothing."""

from time import perf_counter
from typing import Any

import numpy as np

from .own_swarm import judge
from .source import names_used
from .verdicts import Case, agree, call, exercise, need, same, seeded, show

CALLS_IN_THE_RACE = 80 * 51


@exercise("own_objective")
def own_objective(answer: Any) -> str:
    need(isinstance(answer, tuple) and len(answer) == 2, "Pass the pair (f, distance).")
    f, distance = answer
    n = len(distance)
    rng = np.random.default_rng(0)
    for count, k in ((1, 10), (3, 10), (4, 1), (2, 25)):
        rows = np.array([rng.permutation(n) < k for _ in range(count)], dtype=float)
        got = call(f, rows)
        chosen = np.array([distance[row == 1] for row in rows])  # selection, paint, pixel
        right = -chosen.min(axis=1).mean(axis=1)
        yours = f"For a table of shape {rows.shape}, with {k} ones in a row, f gives {show(got)}"
        need(np.shape(got) == (count,), f"{yours}. It should give one score for each row.")
        need(isinstance(got, np.ndarray), "Return the scores as an array: np.array(scores).")
        slips = {
            "A swarm looks for the largest score, so return minus the error.": -right,
            "Take the mean over the pixels, not the sum.": right * distance.shape[1],
            "Take the minimum for each pixel: axis=0.": -chosen.min(axis=2).mean(axis=1),
            "A pixel gets only its nearest paint.": -chosen.mean(axis=(1, 2)),
            "A paint that is not chosen must be left out. Multiplying by 0 makes it the nearest.": (
                0 * right
            ),
        }
        advice = next((text for text, slip in slips.items() if same(abs(got), abs(slip))), "")
        need(same(got, right), f"{yours}; it should give {show(right)}. {advice}".strip())
    need(getattr(f, "n", None) == n, f"The scores are right. Now set f.n = {n}, below the def.")

    started = perf_counter()
    f(np.array([rng.permutation(n) < 10 for _ in range(30)], dtype=float))
    minutes = (perf_counter() - started) * CALLS_IN_THE_RACE / 60
    if minutes > 2:
        return f"But it is slow: the race would take {minutes:.0f} minutes. Hint 2 is much faster."
    return "A swarm needs to know nothing else about paint."


@exercise("own_swarm")
def own_swarm(swarm: Any) -> str:
    used = names_used(swarm) | {getattr(swarm, "__name__", "")}
    need(not used & {"sv_pso", "cv_pso"} or "cc" not in used, "Write the loop with NumPy alone.")
    if not judge(swarm).tables_only:
        return "But it hands f single rows. If your own f needs a table, pass np.array([row])."
    return "Both variants remember, follow their leader and return their best. One line parts them."


@exercise("own_win_rate")
def own_win_rate(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        return {"a": rng.integers(0, 5, n) / 2, "b": rng.integers(0, 5, n + rng.integers(2)) / 2}

    def rate(a: np.ndarray, b: np.ndarray, tie: float = 0.5) -> float:
        return float(np.mean([(x > y) + tie * (x == y) for x in a for y in b]))

    slips = {
        "A tie counts as half a win.": lambda a, b: rate(a, b, tie=0),
        "A tie counts as only half a win.": lambda a, b: rate(a, b, tie=1),
        "That is the win rate of b. A larger score wins.": lambda a, b: rate(b, a),
        "Give a share from 0 to 1, not a percentage.": lambda a, b: 100 * rate(a, b),
    }
    hint = "Pair every score in a with every score in b. Their lengths may differ."
    agree(function, rate, seeded(case, [1, 2, 3, 6]), hint, slips)
    return "Now you can hold a race."
