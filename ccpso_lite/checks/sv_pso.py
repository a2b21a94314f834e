"""Checks for lesson 04: inside SV-PSO."""

from itertools import product
from typing import Any

import numpy as np

from ..mapping import top_k
from .swarm_loop import NO_ORDER, Outcome, judge_loop, keep_portfolio, loop
from .verdicts import Case, Wrong, agree, call, exercise, need, number, same, seeded


def our_sv_loop(f: Any, k: int, *settings: Any, **named: Any) -> Outcome:
    return loop(f, k, keep_portfolio, *settings, **named)


@exercise("sv_loop", ours=our_sv_loop)
def whole_loop(function: Any) -> str:
    judge_loop(function)
    return "That is SV-PSO. The race below can now run on your loop."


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
    one_answer = "Comparing tables gives a table. End each comparison with `.all()`."
    try:
        need(np.size(call(function, *cases[-1].values())) == 1, one_answer)
    except Exception as error:
        if isinstance(error, Wrong):
            raise
        need("truth value" not in str(error), one_answer)  # `agree` reports any other error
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
        "The particles never move. Add v to x before h.": lambda x, v, k, order: x,
    }
    cases = seeded(case, sizes=[2, 3, 5, 8, 12])
    hint = "Move, clip, and map last, so that the position is a portfolio."
    agree(function, lambda x, v, k, order: top_k((x + v).clip(0, 1), k, order), cases, hint, slips)
    return "Move first, map second."
