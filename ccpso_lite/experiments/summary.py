"""From a table of runs to medians with confidence intervals."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .storage import KEY, LISTS


def median_interval(values: ArrayLike) -> tuple[float, float, float]:
    """The median of independent runs, then the two ends of a 95% confidence interval for it.

    Each run falls below the true median like a coin falls heads, so the binomial distribution
    says which two of the sorted runs enclose it. Fewer than six runs give an endless interval.
    """
    ordered = np.sort(np.asarray(values, dtype=float).ravel())
    n = len(ordered)
    if n == 0 or np.isnan(ordered).any():
        raise ValueError("A median needs at least one value, and none may be NaN.")
    outside = 0
    ways = 1  # the number of ways to toss at most `outside` heads in n
    while 40 * ways <= 2**n:  # a chance of 2.5% at most
        outside += 1
        ways += math.comb(n, outside)
    median = float(np.median(ordered))
    if not outside:
        return median, -np.inf, np.inf
    return median, float(ordered[outside - 1]), float(ordered[-outside])


def summarise(
    runs: pd.DataFrame, by: str | Sequence[str] = KEY[:-1], column: str = "value"
) -> pd.DataFrame:
    """For each group of runs: the median of `column`, its 95% interval, and how many runs."""
    groups = runs.groupby(by if isinstance(by, str) else list(by), sort=False)[column]
    rows = [(*median_interval(values), len(values)) for _, values in groups]
    return pd.DataFrame(rows, groups.size().index, ["median", "low", "high", "runs"])


def value_at(
    runs: pd.DataFrame,
    iterations: Iterable[int] | None = None,
    *,
    evaluations: Iterable[int] | None = None,
) -> pd.DataFrame:
    """One row per run and moment, with the best value by then (-inf before the first)."""
    if (iterations is None) == (evaluations is None):
        raise ValueError("Give either iterations or evaluations, for example iterations=[50, 250].")
    if iterations is None:
        name, gains, asked = "evaluations", "gain_evaluations", evaluations
    else:
        name, gains, asked = "iteration", "gain_iterations", iterations
    moments = np.array([*asked] if isinstance(asked, Iterable) else [asked])
    values = np.empty((len(runs), len(moments)))
    for i, (when, best) in enumerate(zip(runs[gains], runs["gain_values"], strict=True)):
        gains_by_then = np.searchsorted(when, moments, side="right")
        values[i] = np.array((-np.inf, *best))[gains_by_then]
    labels = runs.drop(columns=["value", "evaluations", "seconds", *LISTS], errors="ignore")
    repeated = np.arange(len(runs)).repeat(len(moments))
    table = labels.iloc[repeated].reset_index(drop=True)
    table[name] = np.tile(moments, len(runs))
    table["value"] = values.ravel()
    return table
