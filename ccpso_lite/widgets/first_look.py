"""Panels for lesson 00: a first search."""

from .. import plots
from ..swarm import cv_pso, sv_pso
from .controls import c_slider, k_slider, market_menu, utility_for, whole
from .panel import Panel

__all__ = ["one_run_each"]


def one_run_each() -> Panel:
    """One run of SV-PSO and one of CV-PSO, with 100 particles for 100 iterations."""

    def draw(k: int, c: float | str, seed: int, market: str) -> plots.Picture:
        utility = utility_for(market, k)
        settings = {"c": c, "particles": 100, "iterations": 100, "seed": seed}
        results = [solver(utility, k, **settings) for solver in (sv_pso, cv_pso)]
        return plots.progress_and_picks(utility.market, results)

    return Panel(
        draw, k=k_slider(), c=c_slider(), seed=whole("seed", 0, 0, 20), market=market_menu()
    )
