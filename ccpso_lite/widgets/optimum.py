"""The panel of lesson 08: the learner's two searches against the swarms."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from .. import plots
from ..experiments.logbook import Logbook
from ..objective import MeanVariance
from ..swarm import cv_pso, sv_pso
from .controls import steps, whole
from .panel import Panel

__all__ = ["simple_rivals"]

BUDGET = 3000
SWARM: dict[str, Any] = {"c": "varying", "particles": 60, "iterations": 49, "bounds": "reflect"}


def simple_rivals(
    utility: MeanVariance, climb: Callable[..., Any], greedy: Callable[..., Any]
) -> Panel:
    """One run of each method. Greedy search takes what it needs, and the others get `BUDGET`."""

    def best_so_far(search: Callable[..., Any], *settings: int) -> np.ndarray:
        log = Logbook(utility)
        search(log, *settings)
        full = [len(held) == settings[0] for held in log.selections]
        return np.fmax.accumulate(np.where(full, log.values, np.nan))

    @cache
    def greedy_curve(k: int) -> np.ndarray:
        return best_so_far(greedy, k)

    def draw(k: int, seed: int) -> plots.Picture:
        curves = {}
        for name, swarm in ("sv", sv_pso), ("cv", cv_pso):
            result = swarm(utility, k, seed=seed, **SWARM)
            curves[name] = np.repeat(result.history, SWARM["particles"])
        curves["climb"] = best_so_far(climb, k, BUDGET, seed)
        curves["greedy"] = greedy_curve(k)
        return plots.rival_curves(
            curves, f"{utility.market.label}, K = {k}: one run of each method"
        )

    return Panel(draw, k=steps("K", 10, [5, 10, 15, 20, 25]), seed=whole("seed", 0, 0, 9))
