"""Checks for lesson 09: other solvers and other objectives."""

from typing import Any

import numpy as np

from .verdicts import Case, agree, exercise, need, number, seeded


@exercise("09.1", "fair_iterations")
def equal_budget(answer: Any) -> str:
    spent = 25 * (number(answer) + 1)
    need(spent != 3075, "Yours makes 3,075 evaluations: the 25 starting positions are scored too.")
    need(spent == 3050, f"Yours makes {spent:,g} evaluations, with the starting population.")
    return "A fair race counts evaluations, not iterations."


@exercise("09.2", "double_coverage")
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
    agree(function, lambda held, reach: (held @ reach > 1).mean(axis=1), cases, hint, slips)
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
