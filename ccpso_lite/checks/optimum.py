"""Checks for lesson 08: the proved optimum and the distance to it."""

from itertools import combinations
from typing import Any

import numpy as np

from ..data.generated import practice_market, stylized_market
from ..market import Market
from ..objective import MeanVariance
from ..rivals.baselines import brute_force
from ..rivals.branch_and_bound import exact
from .verdicts import Case, agree, exercise, need, number


@exercise("08.1", "bolder_investor")
def bolder_investor(answer: Any) -> str:
    k = number(answer)
    need(k in range(1, 11), f"Give a whole number from 1 to 10; yours is {k:g}.")
    utility = MeanVariance(practice_market(), gamma=2)
    values = [exact(utility, size).value for size in range(1, 11)]
    own, best = values[int(k) - 1], max(values)
    need(own == best, f"Your K = {k:g} reaches {own:.4%}; another reaches {best:.4%}.")
    return "The less you mind risk, the fewer stocks you want."


def _gains(utility: MeanVariance, held: list[int]) -> np.ndarray:
    """What each single swap would add to the utility."""
    others = combinations(range(utility.n), len(held))
    swaps = [other for other in others if len(set(other) - set(held)) == 1]
    return utility.of(swaps) - utility.of(held)


def _small_portfolios() -> list[Case]:
    cov = 0.01 * np.kron(np.eye(2), [[1, -0.9], [-0.9, 1]])  # two hedged pairs, so two peaks
    pairs = Market([0.01, 0.01, 0.02, 0.02], cov, label="Two peaks, at [0, 1] and [2, 3]")
    cases: list[Case] = []
    for market, gamma in ((pairs, 10), (stylized_market(3, 4), 10), (practice_market(6), 2)):
        utility = MeanVariance(market, gamma)
        for k in (1, 2, 3):
            for held in combinations(range(market.n), k):
                listed = sorted(held, reverse=k == 3)  # a list need not be in ascending order
                cases.append({"utility": utility, "held": listed})
    return cases


@exercise("08.2", "local_optimum")
def local_optimum(function: Any) -> str:
    def is_the_optimum(utility: MeanVariance, held: list[int]) -> bool:
        return brute_force(utility, len(held)).value <= utility.of(held)

    slips = {
        "A swap that only ties is no gain.": lambda f, held: _gains(f, held).max() < 0,
        "Return True when no swap helps.": lambda f, held: _gains(f, held).max() > 0,
        "One better swap is enough to fail.": lambda f, held: _gains(f, held).mean() <= 1e-15,
        "A local optimum need not be the optimum. Try single swaps only.": is_the_optimum,
    }
    hint = "Try each held stock with each stock not held."
    agree(function, lambda f, held: _gains(f, held).max() <= 0, _small_portfolios(), hint, slips)
    return "A local optimum can be checked in K(N − K) evaluations. It need not be the optimum."


@exercise("08.3", "gap_in_points")
def signed_gap(function: Any) -> str:
    levels = np.array([-0.002, -0.003, 0.002, 0.001, 0, -0.00156, 0.03])
    cases = [{"value": a, "optimum": b} for b in levels for a in levels if a <= b and b != 0]
    ratio = "Yours is a share of the optimum, and percentage points are a difference."
    sign = "Look at the sign of the optimum. What does dividing by it do?"
    slips = {
        sign: lambda value, best: 100 * (best - value) / best,
        ratio: lambda value, best: 100 * (best - value) / abs(best),
        "Both are decimals, and 0.001 is 0.1 percentage points.": lambda value, best: best - value,
        "Subtract the other way round.": lambda value, best: 100 * (value - best),
    }
    hint = "The gap is the optimum minus the value, in percentage points."
    agree(function, lambda value, optimum: 100 * (optimum - value), cases, hint, slips)
    return "Utilities can be zero or negative, so a ratio of two of them means little."
