"""Checks for lesson 09: other solvers and other objectives."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..mapping import top_k
from .verdicts import Case, Wrong, agree, exercise, for_all, need, same, seeded, show

Rows = np.ndarray  # a table with a row for each member
Scoring = Callable[[Rows], np.ndarray]


def mutant(x: Rows, g: np.ndarray, a: Rows, b: Rows, F: float) -> Rows:
    return x + F * (g - x) + F * (a - b)


@exercise("mutant", ours=mutant)
def towards_and_across(function: Any) -> str:
    def case(rng: np.random.Generator, size: int) -> Case:
        x, a, b = rng.integers(0, 11, (3, size, 2)) / 10
        g = rng.integers(0, 11, 2) / 10
        return {"x": x, "g": g, "a": a, "b": b, "F": float(rng.choice([0.5, 0.8]))}

    slips = {
        "Step towards g: that is g - x.": lambda x, g, a, b, F: x + F * (x - g) + F * (a - b),
        "The difference is a - b.": lambda x, g, a, b, F: mutant(x, g, b, a, F),
        "That is only the move. Add it to x.": lambda x, *rest: mutant(x, *rest) - x,
        "F shortens both moves.": lambda x, g, a, b, F: x + F * (g - x) + (a - b),
        "Use the F that is given.": lambda x, g, a, b, F: mutant(x, g, a, b, 0.8),
        "Leave the walls to the loop.": lambda *given: mutant(*given).clip(0, 1),
    }
    hint = "Start at x, step towards g, and add the difference from b to a."
    agree(function, mutant, seeded(case, [1, 2, 5]), hint, slips)
    return "When x, g, a and b are all equal, the mutant is x. Remember that."


def survivors(
    f: Scoring, h: Scoring, x: Rows, scores: np.ndarray, trial: Rows, sparse: bool
) -> tuple[Rows, np.ndarray]:
    held = h(trial)
    trial = held if sparse else trial
    trial_scores = f(held)
    wins = trial_scores >= scores
    return np.where(wins[:, None], trial, x), np.where(wins, trial_scores, scores)


@exercise("survivors", ours=survivors)
def keep_the_better(function: Any) -> str:
    def f(held: Rows) -> np.ndarray:
        need(np.isin(held, (0, 1)).all(), "f scores portfolios, so give it h(trial).")
        return np.asarray(held) @ np.array([1.0, 2, 2, 3])

    def h(x: Rows) -> Rows:
        return top_k(x, 1)

    def case(rng: np.random.Generator, size: int) -> Case:
        x, trial = rng.permuted(np.tile([0.1, 0.3, 0.6, 0.9], (2, size, 1)), axis=2)
        sparse = bool(rng.integers(2))
        x = h(x) if sparse else x
        return {"f": f, "h": h, "x": x, "scores": f(h(x)), "trial": trial, "sparse": sparse}

    def judge(got: Any, x: Rows, scores: np.ndarray, trial: Rows, sparse: bool, **_: Any) -> None:
        pair = isinstance(got, tuple | list) and len(got) == 2
        need(
            pair and np.shape(got[0]) == x.shape, "Return two things: the members, then the scores."
        )
        members, best = survivors(f, h, x, scores, trial, sparse)
        for i, row in enumerate(got[0]):
            if not same(row, members[i]):
                why = _why_not(row, x[i], trial[i], h(trial)[i], f(h(trial))[i] - scores[i], sparse)
                raise Wrong(f"Member {i} is {show(row)}; it should be {show(members[i])}. {why}")
        need(same(got[1], best), f"The scores should be the survivors' own: {show(best)}.")

    for_all(function, seeded(case, [1, 1, 2, 6]), judge)
    return "It has the swarm's one line in it, and the swarm's memory too."


def _why_not(row: Any, x: Rows, trial: Rows, held: Rows, gain: float, sparse: bool) -> str:
    if gain < 0:
        return "Its trial scores worse, so the member stays as it was."
    if same(row, x):
        return "A trial replaces its member if it scores better, and also in a tie."
    if same(row, trial if sparse else held):
        return "SV-DE keeps h(trial), and CV-DE keeps the trial as it is."
    return "Each member is compared with its own trial."


def double_coverage(held: Rows, reach: np.ndarray) -> np.ndarray:
    return (held @ reach > 1).mean(axis=1)


@exercise("09.2", "double_coverage", ours=double_coverage)
def covered_twice(function: Any) -> str:
    def town(rng: np.random.Generator, sites: int) -> Case:
        held = rng.integers(0, 2, (rng.integers(1, sites), sites)) * 1.0
        return {"held": held, "reach": rng.integers(0, 2, (sites, rng.integers(2, 6))) * 1.0}

    slips = {
        "Three sensors count too.": lambda held, reach: (held @ reach == 2).mean(axis=1),
        "Exactly two sensors are enough.": lambda held, reach: (held @ reach > 2).mean(axis=1),
        "One sensor is not enough.": lambda held, reach: (held @ reach > 0).mean(axis=1),
    }
    hint = "Each row of `held` needs one share of the homes, from 0 to 1."
    cases = seeded(town, [2, 3, 4, 9])
    agree(function, double_coverage, cases, hint, slips)
    return "Every heuristic of the course can now search for the best backup."


@exercise("09.3", "worst_drawdown")
def peaks_come_first(function: Any) -> str:
    def deepest(weekly: np.ndarray) -> float:
        wealth = np.cumprod(np.r_[1, 1 + weekly])
        return max(1 - wealth[week:].min() / worth for week, worth in enumerate(wealth))

    def falls(weekly: np.ndarray, start: float = 1) -> tuple[np.ndarray, np.ndarray]:
        """Each week's fall in money, and the peak that it fell from."""
        wealth = np.cumprod(1 + weekly)
        peak = np.maximum.accumulate(np.maximum(wealth, start))
        return peak - wealth, peak

    def from_the_highest(weekly: np.ndarray) -> float:
        wealth = np.cumprod(1 + weekly)
        return 1 - wealth.min() / max(wealth.max(), 1)

    slips = {
        "Give the fall as a positive number.": lambda weekly: -deepest(weekly),
        "A fall starts from an earlier peak, never from a later one.": from_the_highest,
        "The 1 that you invest is the first peak.": lambda w: np.divide(*falls(w, start=0)).max(),
        "Divide each fall by its own peak.": lambda weekly: falls(weekly)[0].max(),
    }
    hint = "Compare each week's worth with the highest worth up to that week."
    cases = seeded(lambda rng, weeks: {"weekly": rng.integers(-5, 6, weeks) / 10}, [1, 2, 3, 4, 12])
    agree(function, deepest, cases, hint, slips)
    return "An optimiser exploits any hole in its objective, so test the objective first."
