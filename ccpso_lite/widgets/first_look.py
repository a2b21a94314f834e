"""Panels for lesson 00: a first search."""

from typing import Any

from .. import plots
from ..plots.style import c_label
from ..swarm import cv_pso, sv_pso
from .controls import c_slider, k_slider, market_menu, utility_for, whole
from .panel import Panel

__all__ = ["one_run_each"]


def one_run_each(seed: int = 0) -> Panel:
    """One run of SV-PSO and one of CV-PSO, with 100 particles for 100 iterations."""

    def draw(k: int, c: float | str, seed: int, market: str) -> plots.Picture:
        utility = utility_for(market, k)
        settings: dict[str, Any] = {"c": c, "particles": 100, "iterations": 100, "seed": seed}
        results = [solver(utility, k, **settings) for solver in (sv_pso, cv_pso)]
        title = f"{utility.market.label}: K = {k}, {c_label(c)}, seed {seed}"
        return plots.best_so_far(results, title)

    seeds = whole("seed", seed, 0, max(seed, 100))
    return Panel(draw, k=k_slider(), c=c_slider(), seed=seeds, market=market_menu())
