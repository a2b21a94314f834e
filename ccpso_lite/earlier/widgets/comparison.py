"""A panel in earlier copies of lesson 06."""

from ...engines import BOUNDS
from ...experiments.traces import Trace, trace
from ...plots.style import Picture, c_label
from ...swarm import cv_pso, sv_pso
from ...widgets.controls import best_selection, c_slider, k_slider, market_menu, menu, utility_for
from ...widgets.panel import Panel
from ..plots.comparison import dashboard
from .panel import with_progress

__all__ = ["sv_against_cv", "sv_against_cv_picture"]

SEEDS = 3  # more would keep a slider waiting
SWARM_SIZES = [(f"{p} particles × {t} its.", (p, t)) for p, t in ((50, 60), (100, 100), (300, 300))]


def sv_against_cv_picture(
    k: int = 10,
    c: float | str = 1.5,
    market: str = "practice",
    bounds: str = "clip",
    size: tuple[int, int] = (50, 60),
) -> Picture:
    """SV against CV over a few seeds, for a swarm of size (particles, iterations)."""
    utility, best = utility_for(market, k), best_selection(market, k)
    settings = {"c": c, "bounds": bounds, "particles": size[0], "iterations": size[1]}
    traces: dict[str, list[Trace]] = {"sv": [], "cv": []}
    for seed in with_progress(range(SEEDS)):
        traces["sv"].append(trace(sv_pso, utility, k, seed=seed, **settings))
        traces["cv"].append(trace(cv_pso, utility, k, seed=seed, **settings))
    title = f"{utility.market.label}: K = {k}, {c_label(c)}, {bounds}, {size[0]} particles"
    return dashboard(traces, best, utility.of(best), f"{title}, {SEEDS} seeds")


def sv_against_cv() -> Panel:
    """Four measures of both swarms."""
    sliders = {"k": k_slider(), "c": c_slider(), "market": market_menu("stylized")}
    choices = {"bounds": menu("bounds", BOUNDS), "size": menu("swarm", SWARM_SIZES)}
    return Panel(sv_against_cv_picture, **sliders, **choices)
