"""From a table of runs to medians with confidence intervals."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .storage import LISTS, settings_in


def median_interval(values: ArrayLike) -> tuple[float, float, float]:
    """The median of independent runs, then the two ends of a 95% confidence interval for it.

    Each run falls below the true median like a coin falls heads, so the binomial distribution
    says which two of the sorted runs enclose it. Fewer than six runs give an endless interval.
    """
    ordered = np.sort(np.asarray(values, dtype=float).ravel())
    n = len(ordered)
    if n == 0 or np.isnan(ordered).any():
        raise ValueError("A median needs at least one value, and none may be NaN.")
    heads = np.arange(n // 2)
    log_ways = np.cumsum(np.log(np.append(1, (n - heads) / (heads + 1))))  # to toss 0, 1, … heads
    at_most = np.cumsum(np.exp(log_ways - n * np.log(2)))
    outside = np.count_nonzero(at_most <= 0.025)
    median = float(np.median(ordered))
    if not outside:
        return median, -np.inf, np.inf
    return median, float(ordered[outside - 1]), float(ordered[-outside])


def summarise(
    runs: pd.DataFrame, by: str | Sequence[str] | None = None, column: str = "value"
) -> pd.DataFrame:
    """For each group of runs: the median of `column`, its 95% interval, and how many runs.

    Unless `by` names other columns, a group is one market, variant, k, c and swept setting.
    """
    by = settings_in(runs) if by is None else by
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
