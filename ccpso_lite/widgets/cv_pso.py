"""Panels for lesson 05: inside CV-PSO."""

from .. import plots
from ..particles import Swarm
from ..plots.style import Picture, c_label
from ..swarm import cv_pso
from .controls import c_slider, k_slider, utility_for
from .panel import Panel

__all__ = ["walls"]


def walls() -> Panel:
    """CV-PSO on the practice market, with clipping and with reflection."""

    def draw(k: int, c: float | str) -> Picture:
        flights: dict[str, list[Swarm]] = {"clip": [], "reflect": []}
        for bounds, frames in flights.items():
            settings = {"c": c, "particles": 50, "iterations": 60, "watch": frames.append}
            cv_pso(utility_for("practice", k), k, bounds=bounds, **settings)
        return plots.walls(flights, k, f"CV-PSO, practice market: K = {k}, {c_label(c)}")

    return Panel(draw, k=k_slider(), c=c_slider(2))
