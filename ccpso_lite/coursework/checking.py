"""Ways to check a search from the outside, however it is written."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from unittest import mock

import numpy as np
from numpy.typing import ArrayLike

from ..objective import MeanVariance
from ..result import Result

FIRST_SEED = 7000  # students practise on seeds from 0
BATCH = 40
MOST_RUNS = 400
MOST_SECONDS = 60  # half of the time that the grader allows a cell
CLEAR_LEAD = 8  # in wins; at a bar of 55%, true rates of 50% and 60% are each mistaken 1 in 100
NEAR_MISS = 0.05  # of a win rate; a right answer is very seldom this far below its bar


class TooClose(AssertionError):
    """A check cannot tell a wrong answer from bad luck. The grader leaves its mark to a person."""


class Recorder:
    """A utility that keeps every table it is asked to score, and the values that it gave.

    It offers only `f(held)` and `f.n`, so a search cannot learn anything without being counted.
    """

    def __init__(self, utility: MeanVariance) -> None:
        self._utility = utility
        self.n = utility.n
        self.tables: list[np.ndarray] = []
        self.values: list[np.ndarray] = []

    def __call__(self, held: ArrayLike) -> np.ndarray:
        values = self._utility(held)
        self.tables.append(np.array(held, dtype=bool, ndmin=2))
        self.values.append(np.array(values, ndmin=1))
        return values

    @property
    def evaluations(self) -> int:
        """How many portfolios have been scored so far."""
        return sum(len(table) for table in self.tables)


@contextmanager
def without_solvers() -> Iterator[None]:
    """Inside this block, the package's ready-made searches fail as they make their result."""
    refusal = AssertionError("Write the loop yourself: do not call a search from ccpso_lite.")
    with mock.patch.object(Result, "__init__", side_effect=refusal):
        yield


def long_match(
    search: Callable[[int], float],
    rival: Callable[[int], float],
    bar: float,
    enough_at_first: float = 1,
) -> tuple[float, int]:
    """The win rate of `search`, and the number of runs it took to tell that from `bar`.

    Each takes a seed and returns the value that it reached. They run in batches until `search` is
    `CLEAR_LEAD` wins above or below the bar, as in Wald's sequential test, or until the runs or
    the time are used up. A rate of `enough_at_first` in the first batch also ends the match.
    """
    start = time.monotonic()
    ours: list[float] = []
    theirs: list[float] = []
    for runs in range(BATCH, MOST_RUNS + 1, BATCH):
        for seed in range(FIRST_SEED + runs - BATCH, FIRST_SEED + runs):
            ours.append(search(seed))
            theirs.append(rival(seed))
        wins = np.greater.outer(ours, theirs).sum()
        ties = np.equal.outer(ours, theirs).sum()
        rate = float(wins + ties / 2) / runs**2

        if abs(rate - bar) * runs >= CLEAR_LEAD or (runs == BATCH and rate >= enough_at_first):
            break
        seconds_a_run = (time.monotonic() - start) / runs
        if seconds_a_run * (runs + BATCH) > MOST_SECONDS:
            break
    return rate, runs


def refer_a_near_miss(rate: float, runs: int, bar: float) -> None:
    """Raise `TooClose` if a `long_match` ended below its bar, but only just, or undecided."""
    if 0 < bar - rate < max(NEAR_MISS, CLEAR_LEAD / runs):
        raise TooClose(
            f"Its win rate is {rate:.1%} over {runs} seeds. That may have missed {bar:.0%} "
            "by bad luck, so this mark is left to the marker."
        )


def kick_blindly(x: np.ndarray, rate: float, rng: np.random.Generator) -> np.ndarray:
    """The rival in the marking of question 3.3, which must not depend on a student's `kick`."""
    rows = np.flatnonzero(rng.random(len(x)) < rate)
    shuffled = np.argsort(x[rows] + rng.random(x[rows].shape) / 2)  # the held come last
    x[rows, shuffled[:, 0]] = 1
    x[rows, shuffled[:, -1]] = 0
    return x
