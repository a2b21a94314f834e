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
    outside, ways = 0, 1  # the number of ways to toss at most `outside` heads in n
    while 40 * ways <= 2**n:
        outside += 1
        ways += math.comb(n, outside)
    low, high = (ordered[outside - 1], ordered[-outside]) if outside else (-np.inf, np.inf)
    return float(np.median(ordered)), float(low), float(high)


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
    name, gains = ("iteration", "gain_iterations")
    if iterations is None:
        name, gains, iterations = "evaluations", "gain_evaluations", evaluations
    moments = np.array([*iterations] if isinstance(iterations, Iterable) else [iterations])
    values = np.empty((len(runs), len(moments)))
    for i, (when, best) in enumerate(zip(runs[gains], runs["gain_values"], strict=True)):
        values[i] = np.array((-np.inf, *best))[np.searchsorted(when, moments, side="right")]
    labels = runs.drop(columns=["value", "evaluations", "seconds", *LISTS], errors="ignore")
    table = labels.iloc[np.arange(len(runs)).repeat(len(moments))].reset_index(drop=True)
    return table.assign(**{name: np.tile(moments, len(runs)), "value": values.ravel()})
