"""Checks for lesson 05: inside CV-PSO."""

from typing import Any

import numpy as np

from ..mapping import top_k
from .verdicts import Case, agree, exercise, for_all, need, number, same, seeded, show


@exercise("overshoot")
def overshoot(answer: Any) -> str:
    end = number(answer)
    slips = {
        0.7: "That is the velocity. Add it to the position.",
        0.5: "That is the distance to g. The pull is 1.4 times that.",
        0.6: "That is g itself. A pull of 1.4 carries the stock past it.",
        0.94: "The pull is 1.4 times the distance to g, which is g − x.",
    }
    hint = slips.get(round(end, 2), "The velocity is 1.4 × (g − x). Add it to x.")
    need(same(end, 0.8), f"Yours is {end:g}. {hint}")
    return "It lands above the cut, and higher than it was in x, p or g."


@exercise("05.1", "resting_place")
def coasting(answer: Any) -> str:
    need(not isinstance(answer, bool | tuple), "Give one number: where the coordinate ends up.")
    end = number(answer)
    slips = {
        1.1: "Inertia shrinks the first move too.",
        0.4: "That is the distance travelled. Add the start.",
        0.34: "That is after one step. The coordinate keeps moving.",
    }
    hint = slips.get(round(end, 2), "Add 0.24 to the start, then 0.4 of that, and so on.")
    need(abs(end - 0.5) < 0.01, f"Yours is {end:g}. {hint}")
    return "Inertia alone carries a coordinate only so far. Lasting movement needs a pull."


@exercise("05.2", "reflect")
def reflect(function: Any) -> str:
    cases = [{"x": np.array([x])} for x in (0.3, 1.2, -0.3, 0.0, 1.0, -1.0, 2.0)]
    cases += seeded(lambda rng, n: {"x": rng.integers(-100, 201, n) / 100}, sizes=[2, 9])
    hint = "A coordinate comes back from the wall by as much as it overshot."
    agree(function, lambda x: 1 - np.abs(1 - np.abs(x)), cases, hint)
    return "A step is at most 1 long, so one bounce is always enough."


@exercise("05.3", "final_selection")
def final_answer(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        g = (rng.integers(0, 16, n) / 10).clip(0, 1)
        return {"g": g, "k": int(rng.integers(1, n + 1)), "order": rng.permutation(n)}

    def judge(got: Any, g: np.ndarray, k: int, order: np.ndarray) -> None:
        right = np.flatnonzero(top_k(g, k, order))
        need(np.iterable(got), f"Yours gives {show(got)}; it should list {k} stocks.")
        stocks = list(got)
        is_row = len(stocks) == len(g) > k and np.isin(stocks, (0, 1)).all()
        need(not is_row, f"Yours gives a 0/1 vector, {show(got)}. List the places of its ones.")
        need(len(stocks) == k, f"Yours reports stocks {show(stocks)}; it should list {k}.")
        fits = same(sorted(stocks), right)
        need(fits, f"Yours reports stocks {show(stocks)}; the swarm scored {show(right)}.")

    cases = [{"g": np.array([0.9, 0.2, 0.7]), "k": 2, "order": np.arange(3)}]
    for_all(function, cases, judge)  # with two stocks, a 0/1 vector can look like a selection
    for_all(function, seeded(case, sizes=[2, 3, 6, 40]), judge)
    return "The answer must come from the same h that did the scoring."


@exercise("05.4", "the_one_line")
def the_one_line(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        x = rng.integers(0, 11, (n // 2, n)) / 10
        return {"x": x, "held": top_k(x, n // 2), "variant": str(rng.choice(["sv", "cv"]))}

    cases = seeded(case, sizes=[2, 3, 8])
    hint = "SV replaces the position with the portfolio. CV keeps the position as it is."
    agree(function, lambda x, held, variant: held if variant == "sv" else x, cases, hint)
    return "That line is the paper's whole proposal."
