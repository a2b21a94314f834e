"""Panels for lesson 06: comparing methods over many seeds."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from .. import plots
from ..checks.comparison import our_p_value
from ..experiments.comparison import LEVEL, mann_whitney
from ..experiments.small_swarms import map_runs
from ..plots.comparison import p_label
from ..plots.style import Picture
from .controls import steps
from .panel import Panel

__all__ = ["luck"]

SHUFFLES = 1000


def luck(p_value: Callable[[float, np.ndarray], float] = our_p_value) -> Panel:
    """The shuffling test on the first few of lesson 06's stored runs, at K = 10.

    `p_value(real, by_luck)` gives the p in the title, and so the verdict.
    """
    stored = map_runs().query("k == 10")

    def draw(c: float, runs: int) -> Picture:
        chosen = stored[(stored["c"] == f"{c:g}") & (stored["seed"] < runs)]
        cv = chosen.loc[chosen["variant"] == "cv", "value"].to_numpy()
        sv = chosen.loc[chosen["variant"] == "sv", "value"].to_numpy()
        real = mann_whitney(cv, sv).win_rate
        by_luck = _shuffled_win_rates(cv, sv)
        p = p_value(float(_exact(real)), _exact(by_luck))
        winner = "CV wins" if real > 0.5 else "SV wins"
        verdict = winner if p < LEVEL else "undecided"
        title = f"c = {c:g}, {runs} runs a side: {p_label(p)}, so {verdict}"
        return plots.shuffles(by_luck, real, title)

    return Panel(
        draw,
        c=steps("c", 1, [0.5, 1, 1.5, 2]),
        runs=steps("runs", 20, [3, 5, 10, 20, 50, 100, 200]),
    )


def _exact(rates: float | np.ndarray) -> np.ndarray:
    """Round in binary, so that 0.43 and 0.57 are exactly as far from one half."""
    return np.round(np.asarray(rates) * 2**24) / 2**24


def _shuffled_win_rates(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """A run's rank says how many runs it beats, so no shuffle needs a table of its pairings."""
    beaten = pd.Series(np.concatenate([a, b])).rank().to_numpy() - 1
    shuffled = np.random.default_rng(0).permuted(np.tile(beaten, (SHUFFLES, 1)), axis=1)
    among_themselves = len(a) * (len(a) - 1) / 2
    wins = shuffled[:, : len(a)].sum(axis=1) - among_themselves
    return wins / (len(a) * len(b))
