"""Checks for lesson 05: inside CV-PSO."""

from typing import Any

import numpy as np

from ..mapping import top_k
from .swarm_loop import judge_loop, keep_portfolio, keep_position, loop
from .verdicts import Case, agree, exercise, for_all, need, number, same, seeded, show


@exercise("one_loop", ours=loop)
def both_swarms(function: Any) -> str:
    judge_loop(function, keeps=(keep_portfolio, keep_position))
    return "Your loop runs both swarms."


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
        found = f"Yours reports stocks {show(stocks)}; the swarm scored {show(right)}."
        if same(np.sort(g[np.isin(np.arange(len(g)), stocks)]), np.sort(g[right])):
            found += " They differ in a tie, which h gives to the stock that is first in `order`."
            found += ' A sort keeps that order only with kind="stable".'
        need(same(sorted(stocks), right), found)

    cases = [{"g": np.array([0.9, 0.2, 0.7]), "k": 2, "order": np.arange(3)}]
    for_all(function, cases, judge)  # with two stocks, a 0/1 vector can look like a selection
    for_all(function, seeded(case, sizes=[2, 3, 6, 40]), judge)
    return "The answer must come from the same h that did the scoring."


def our_line(x: np.ndarray, held: np.ndarray, variant: str) -> np.ndarray:
    return held if variant == "sv" else x


@exercise("05.4", "the_one_line", ours=our_line)  # the workshop's exercise
def the_one_line(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        x = rng.integers(0, 11, (n // 2, n)) / 10
        return {"x": x, "held": top_k(x, n // 2), "variant": str(rng.choice(["sv", "cv"]))}

    cases = seeded(case, sizes=[2, 3, 8])
    hint = "SV replaces the position with the portfolio. CV keeps the position as it is."
    agree(function, our_line, cases, hint)
    return "That line is the paper's whole proposal."
