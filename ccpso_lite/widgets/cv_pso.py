"""Panels for lesson 05: inside CV-PSO."""

from typing import Any

from .. import plots
from ..experiments.traces import Trace, trace
from ..particles import Swarm
from ..plots.style import Picture, c_label
from ..swarm import cv_pso, sv_pso
from .controls import c_slider, k_slider, steps, utility_for
from .panel import Panel

__all__ = ["pull", "walls"]

SMALL_SWARM: dict[str, Any] = {"particles": 50, "iterations": 60}


def pull(seed: int = 0) -> Panel:
    """SV and CV on the practice market at K = 10, beside the same runs at c = 1.5."""
    utility = utility_for("practice", 10)

    def both(c: float) -> tuple[Trace, Trace]:
        sv = trace(sv_pso, utility, 10, c=c, seed=seed, **SMALL_SWARM)
        cv = trace(cv_pso, utility, 10, c=c, seed=seed, **SMALL_SWARM)
        return sv, cv

    usual = both(1.5)

    def draw(c: float) -> Picture:
        runs = {c_label(c): both(c), c_label(1.5): usual}
        return plots.ways_to_search(runs, "Practice market, K = 10: one run of each swarm")

    return Panel(draw, c=steps("c", 0.5, [0.5, 0.75, 1, 1.25, 1.5, 1.75, 2]))


def walls() -> Panel:
    """CV-PSO on the practice market, with clipping and with reflection."""

    def draw(k: int, c: float | str) -> Picture:
        utility = utility_for("practice", k)
        flights: dict[str, list[Swarm]] = {"clip": [], "reflect": []}
        for bounds, frames in flights.items():
            cv_pso(utility, k, c=c, bounds=bounds, watch=frames.append, **SMALL_SWARM)
        return plots.walls(flights, k, f"CV-PSO, practice market: K = {k}, {c_label(c)}")

    return Panel(draw, k=k_slider(), c=c_slider())
