"""The course's one rule for "is A better than B?": the Mann–Whitney test (lesson 06)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..support import guards

LEVEL = 0.05
SLACK = 0.05  # budgets count as equal within this share: a last generation may not fit


class Comparison(NamedTuple):
    win_rate: float  # the share of pairings that the first group wins; a tie is half a win
    p: float  # how often two equally good methods would give a rate this far from one half


def mann_whitney(a: ArrayLike, b: ArrayLike) -> Comparison:
    """Pair every run of `a` with every run of `b`; larger values win.

    The two-sided p is the normal approximation, corrected for ties and for continuity.
    It suits about eight runs a side or more.
    """
    first = np.asarray(a, dtype=float).ravel()
    second = np.sort(np.asarray(b, dtype=float).ravel())
    pooled = np.concatenate([first, second])
    if not (len(first) and len(second)) or np.isnan(pooled).any():
        raise ValueError("A comparison needs at least one value on each side, and no NaN.")
    pairings = len(first) * len(second)
    beaten = second.searchsorted(first, "left").sum()
    beaten_or_tied = second.searchsorted(first, "right").sum()
    wins = (beaten + beaten_or_tied) / 2

    runs = len(pooled)
    tied = np.unique(pooled, return_counts=True)[1].astype(float)
    for_ties = (tied**3 - tied).sum() / (runs * (runs - 1))
    variance = pairings / 12 * (runs + 1 - for_ties)
    excess = abs(wins - pairings / 2) - 0.5
    p = math.erfc(excess / math.sqrt(2 * variance)) if excess > 0 else 1.0
    return Comparison(float(wins / pairings), p)


def as_far_out(by_luck: np.ndarray, real: float) -> np.ndarray:
    """Mark the shuffles' win rates that are at least as far from one half. Their share is p."""
    return np.abs(by_luck - 0.5) >= abs(real - 0.5) - 1e-9  # equally far, but for rounding


def holm(p_values: ArrayLike) -> np.ndarray:
    """Raise p-values, so that the chance of even one false alarm among them is what they say.

    The smallest of m is multiplied by m, the next by m - 1, and so on, keeping their order.
    """
    p = np.asarray(p_values, dtype=float)
    if p.ndim != 1 or not ((p >= 0) & (p <= 1)).all():
        raise ValueError("holm takes a list of p-values, each from 0 to 1.")
    rank = np.argsort(p)
    raised = np.maximum.accumulate(p[rank] * np.arange(len(p), 0, -1))
    return np.minimum(raised, 1)[np.argsort(rank)]


def head_to_head(
    runs: pd.DataFrame,
    a: str,
    b: str | Sequence[str],
    by: str | Sequence[str] = (),
    column: str = "value",
) -> pd.DataFrame:
    """Variant `a` against `b` (or each of a list), in each group of runs that `by` tells apart.

    A row has the win rate of `a`, its p, that p after Holm's correction for all of the table's
    rows, and the winner at the 5% level. The larger value in `column` wins a pairing.
    A variant that lacks a setting in `by`, such as c, takes part at each of its values.
    A winner that spent more evaluations than the loser gets a warning.
    """
    by = [by] if isinstance(by, str) else list(by)
    rivals = [b] if isinstance(b, str) else b
    for setting in by:
        runs = _at_every_value(runs, setting)
    groups = runs.groupby(by, sort=False) if by else [((), runs)]
    rows, pairs = [], []
    for key, group in groups:
        for rival in rivals:
            ours = _runs_of(a, group, key)
            theirs = _runs_of(rival, group, key)
            rows.append((*key, rival, *mann_whitney(ours[column], theirs[column])))
            pairs.append((ours, theirs))
    table = pd.DataFrame(rows, columns=[*by, "against", "win_rate", "p"])
    table["p_holm"] = holm(table["p"])
    ahead = table["against"].mask(table["win_rate"] > 0.5, a)
    table["winner"] = ahead.where(table["p_holm"] < LEVEL, "undecided")
    if column == "value" and "gain_evaluations" in runs:
        decided = table.index[table["p_holm"] < LEVEL]
        _warn_if_unfair([pairs[i] if ahead[i] == a else pairs[i][::-1] for i in decided])
    if by and isinstance(b, str):
        return table.drop(columns="against").set_index(by)
    return table.set_index([*by, "against"])


def _at_every_value(runs: pd.DataFrame, setting: str) -> pd.DataFrame:
    """Repeat the runs of the variants that have "none" for this setting, once for each value."""
    lacks_it = (runs[setting] == "none").groupby(runs["variant"].to_numpy()).transform("all")
    if lacks_it.all() or not lacks_it.any() or setting in ("market", "variant"):
        return runs
    values = runs.loc[~lacks_it, setting].unique()
    copies = [runs[lacks_it].assign(**{setting: value}) for value in values]
    return pd.concat([runs[~lacks_it], *copies])


def _warn_if_unfair(verdicts: list[tuple[pd.DataFrame, pd.DataFrame]]) -> None:
    """Each verdict is the winner's runs, then the loser's."""
    unfair = {}
    for winner, loser in verdicts:
        more, fewer = winner["evaluations"].median(), loser["evaluations"].max()
        if more > (1 + SLACK) * fewer:
            names = winner["variant"].iloc[0], loser["variant"].iloc[0]
            unfair[names] = more, fewer
    for (first, second), (more, fewer) in unfair.items():
        guards.warn(
            f"{first!r} beats {second!r}, but it spent {more:,.0f} evaluations against {fewer:,}. "
            f"For equal budgets, compare cc.value_at(runs, evaluations={fewer}) instead of runs.",
            stacklevel=3,
        )


def _runs_of(variant: str, group: pd.DataFrame, key: tuple[object, ...]) -> pd.DataFrame:
    runs = group[group["variant"] == variant]
    if runs.empty:
        trouble = "has none"
    elif "seed" in runs and runs["seed"].duplicated().any():
        trouble = "a seed repeats"
    else:
        return runs
    raise ValueError(
        f"Variant {variant!r} needs one run per seed in each group, but {trouble} in "
        f"{key or 'the table'}. Select the rows to compare, or list in by= the columns that differ."
    )
