"""Panels for lesson 03: classic PSO on a landscape."""

from functools import lru_cache, partial

import ipywidgets as ui

from .. import plots
from ..objective import Objective
from ..plots.classic_pso import free_flight
from .controls import decimal, whole
from .panel import Panel

__all__ = ["flying_swarm"]


def flying_swarm(objective: Objective, seed: int = 0) -> Panel:
    """Classic PSO with no walls, frame by frame."""
    fly = lru_cache(maxsize=4)(partial(free_flight, objective, seed=seed))

    def draw(t: int, w: float, c: float) -> plots.Picture:
        return plots.swarm_on_landscape(objective, fly(w, c), t, f"w = {w:g} and c = {c:g}")

    t = whole("iteration", 0, 0, 60)
    panel = Panel(draw, t=t, w=decimal("w", 0.4, 0, 1.1, 0.05), c=decimal("c", 1.5, 0, 4, 0.25))
    play = ui.Play(max=60, interval=400)
    ui.jslink((play, "value"), (t, "value"))
    panel.row.children = (play, *panel.row.children)
    return panel
