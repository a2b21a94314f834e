"""The panels of lessons 00 to 03."""

from collections.abc import Sequence
from functools import lru_cache, partial

import ipywidgets as ui
import numpy as np

from .. import plots
from ..classic import pso
from ..objective import Objective
from ..plots import Picture
from ..state import Swarm
from ..swarm import cv_pso, sv_pso
from .controls import c_slider, decimal, k_slider, market_menu, utility_for, whole
from .panel import Panel


def first_race() -> Panel:
    """One run of SV-PSO and one of CV-PSO, with 100 particles for 100 iterations."""

    def draw(k: int, c: float | str, seed: int, market: str) -> Picture:
        utility = utility_for(market, k)
        settings = {"c": c, "particles": 100, "iterations": 100, "seed": seed}
        results = [solver(utility, k, **settings) for solver in (sv_pso, cv_pso)]
        return plots.solve(utility.market, results)

    return Panel(
        draw, k=k_slider(), c=c_slider(), seed=whole("seed", 0, 0, 20), market=market_menu()
    )


def two_stocks(mean: Sequence[float], sd: Sequence[float]) -> Panel:
    gamma, rho = decimal("γ", 10, 0, 30, 0.5), decimal("ρ", 0.2, -1, 1, 0.1)
    return Panel(partial(plots.two_stocks, mean, sd), gamma=gamma, rho=rho)


def mapping(x: np.ndarray) -> Panel:
    """Add `push` to every coordinate of `x`, clip to [0, 1], and map."""

    def draw(k: int, push: float) -> Picture:
        return plots.mapping(np.clip(x + push, 0, 1), k)

    return Panel(draw, k=whole("K", 4, 1, len(x)), push=decimal("push", 0, -1, 1, 0.05))


def flying_swarm(objective: Objective) -> Panel:
    """Classic PSO with no walls, frame by frame."""

    @lru_cache(maxsize=4)
    def fly(w: float, c: float) -> list[Swarm]:
        frames: list[Swarm] = []
        pso(objective, 2, w=w, c=c, particles=20, iterations=60, bounds=None, watch=frames.append)
        return frames

    def draw(t: int, w: float, c: float) -> Picture:
        return plots.swarm_on_landscape(objective, fly(w, c), t)

    t = whole("iteration", 0, 0, 60)
    panel = Panel(draw, t=t, w=decimal("w", 0.4, 0, 1.1, 0.05), c=decimal("c", 1.5, 0, 4, 0.25))
    play = ui.Play(max=60, interval=400)
    ui.jslink((play, "value"), (t, "value"))
    panel.row.children = (play, *panel.row.children)
    return panel
