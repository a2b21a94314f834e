"""Scoring one swap at a time, for climbing and annealing."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..objective import MeanVariance, Objective, score

# Given places i and j in the list of items, the value of the held ones if those two changed places.
Scorer = Callable[[int, int], float]


def scorer_for(objective: Objective) -> Callable[[Any, np.ndarray, int], Scorer]:
    """Call what this returns with (objective, items, k), and again after each swap that is made.

    The first k of `items` are the held ones.
    """
    if _has_exact_sums(objective):
        return _quick_scorer
    return getattr(type(objective), "_swap_scorer", _plain_scorer)


def _has_exact_sums(objective: Objective) -> bool:
    """Whether running sums give the same digits as scoring afresh. One wild asset spoils that."""
    if type(objective) is not MeanVariance:
        return False
    variances = objective._cov.diagonal()
    return bool(variances.max() < 1e6 * np.median(variances))


def _plain_scorer(objective: Objective, items: np.ndarray, k: int) -> Scorer:
    """Score each swap by calling the objective."""

    def value_after_swap(i: int, j: int) -> float:
        trial = items[:k].copy()
        trial[i] = items[j]
        return float(score(objective, trial[None], len(items))[0])

    return value_after_swap


def _quick_scorer(utility: Any, items: np.ndarray, k: int) -> Scorer:
    """Score each swap in a few additions, from a MeanVariance's sums over the held items."""
    mean, cov = utility._mean, utility._cov
    held = items[:k]
    with_held = cov[held].sum(axis=0)  # each item's covariances with the held ones, added up
    mean_sum = mean[held].sum()
    cov_sum = with_held[held].sum()

    def value_after_swap(i: int, j: int) -> float:
        old, new = items[i], items[j]
        new_mean_sum = mean_sum - mean[old] + mean[new]
        cross_terms = with_held[new] - with_held[old] - cov[old, new]
        cov_change = 2 * cross_terms + cov[old, old] + cov[new, new]
        return float(utility._utility(new_mean_sum, cov_sum + cov_change, k))

    return value_after_swap
