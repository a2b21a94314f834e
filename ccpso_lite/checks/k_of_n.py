"""Checks for lesson 02: choosing K of N, and the mapping h."""

import math
from typing import Any

import numpy as np

from ..mapping import top_k
from .source import names_used
from .verdicts import Case, agree, exercise, for_all, need, number, seeded, show


def _positions(*rows: int) -> list[Case]:
    """Coordinates in halves, so that most cases tie, and then in finer steps."""

    def case(rng: np.random.Generator, n: int) -> Case:
        steps = 2 if n < 5 else rng.choice([2, 10, 1000])
        x = rng.integers(0, steps + 1, (*rows, n)) / steps
        largest_k = n if n > 2 else 1  # at k = n = 2, a list of indices looks like a portfolio
        return {"x": x, "k": rng.integers(1, largest_k + 1)}

    return seeded(case, [2, 3, 4, 5, 9, 20])


def _holds_the_largest(got: Any, x: np.ndarray, k: int) -> None:
    """Any rule for ties will do."""
    yours = f"Yours gives {show(got)}"
    shapes = f"of shape {np.shape(got)}; x has shape {x.shape}"
    need(np.shape(got) == x.shape, f"{yours}, {shapes}. Give a 0 or a 1 for every entry of x.")
    need(np.isin(got, (0, 1)).all(), f"{yours}; a portfolio has only 0s and 1s.")
    for row, held in zip(np.atleast_2d(x), np.atleast_2d(got) == 1, strict=True):
        count = held.sum()
        cut = np.sort(row)[-k]
        by_threshold = (held == (row >= cut)).all() or (held == (row > cut)).all()
        ties = " Hold exactly k, even if some coordinates are equal." * bool(by_threshold)
        need(count == k, f"{yours}, which has {count} of its entries at 1, not {k}.{ties}")
        skipped = row[~held].max(initial=0)
        need(row[held].min() >= skipped, f"{yours}: it passes over {skipped:g} for a smaller one.")


@exercise("02.1", "one_day")
def one_day(answer: Any) -> str:
    need(number(answer) in range(1, 101), f"K is a whole number up to 100; yours is {answer}.")
    k = int(number(answer))
    days, next_days = (math.comb(225, size) / 1e6 / 86400 for size in (k, k + 1))
    need(days <= 1, f"Your K = {k} takes {days:.3g} days.")
    need(next_days > 1, f"Your K = {k} fits, but so does {k + 1}: it takes {next_days:.2g} days.")
    return f"One more stock, and it takes {next_days:.1f} days."


def _without_top_k(function: Any) -> None:
    names = {*names_used(function), getattr(function, "__name__", "")}
    need("top_k" not in names, "Do it without cc.top_k.")


def _leaves_x_alone(function: Any, x: np.ndarray) -> None:
    before = x.copy()
    function(x, 2)
    need((x == before).all(), "Yours changes x itself, which a swarm still needs. Use x.copy().")


def our_h(x: np.ndarray, k: int) -> np.ndarray:
    """For one position, or for a table of them."""
    held = np.zeros(np.shape(x))
    chosen = np.argsort(np.negative(x), kind="stable")[..., :k]
    np.put_along_axis(held, chosen, 1, axis=-1)
    return held


@exercise("h", ours=our_h)
def map_one(function: Any) -> str:
    _without_top_k(function)
    for_all(function, _positions(), _holds_the_largest)
    _leaves_x_alone(function, np.array([0.9, 0.2, 0.6]))
    return "Whatever the position, your h holds exactly k."


@exercise("02.2", "map_a_swarm")
def map_rows(function: Any) -> str:
    _without_top_k(function)
    for_all(function, _positions(1) + _positions(2) + _positions(3), _holds_the_largest)
    return "Now one call maps a whole swarm."


@exercise("h_rows", ours=our_h)
def map_table(function: Any) -> str:
    praise = map_rows(function)
    _leaves_x_alone(function, np.array([[0.9, 0.2, 0.6]]))
    return praise


@exercise("h_fair")
def fair_ties(function: Any) -> str:
    _without_top_k(function)
    rng = np.random.default_rng(0)
    cases = [case | {"order": rng.permutation(len(case["x"]))} for case in _positions()]
    slips = {
        "Those are places in the shuffled list. Which stock stands in each place?": (
            lambda x, k, order: top_k(x[order], k)
        ),
    }
    agree(function, top_k, cases, "A tie goes to the stock that comes first in order.", slips)
    return "That is how cc.top_k works."
