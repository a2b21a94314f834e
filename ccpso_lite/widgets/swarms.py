"""The panels of lessons 04 to 06."""

from .. import plots
from ..diagnostics import Trace, trace
from ..engines import BOUNDS
from ..plots import Picture
from ..plots.style import c_label
from ..state import Swarm
from ..swarm import cv_pso, sv_pso
from .controls import (
    c_slider,
    decimal,
    k_slider,
    market_menu,
    menu,
    optimum_for,
    steps,
    utility_for,
)
from .panel import Panel, with_progress

SEEDS = 5
SWARM_SIZES = [(f"{p} particles × {t} its.", (p, t)) for p, t in ((50, 60), (100, 100), (300, 300))]


def freezing() -> Panel:
    """One run of SV-PSO on the practice market."""

    def draw(k: int, c: float | str, w: float, particles: int) -> Picture:
        utility = utility_for("practice", k)
        run = trace(sv_pso, utility, k, c=c, w=w, particles=particles, iterations=60)
        title = f"SV-PSO, practice market: K = {k}, {c_label(c)}, w = {w:g}, {particles} particles"
        return plots.life_of_swarm([run], title)

    w, particles = decimal("w", 0.4, 0, 1, 0.05), steps("particles", 100, [10, 30, 100, 300, 1000])
    return Panel(draw, k=k_slider(), c=c_slider(), w=w, particles=particles)


def walls() -> Panel:
    """CV-PSO on the practice market, with clipping and with reflection."""

    def draw(k: int, c: float | str) -> Picture:
        flights: dict[str, list[Swarm]] = {"clip": [], "reflect": []}
        for bounds, frames in flights.items():
            settings = {"c": c, "particles": 50, "iterations": 60, "watch": frames.append}
            cv_pso(utility_for("practice", k), k, bounds=bounds, **settings)
        return plots.walls(flights, k, f"CV-PSO, practice market: K = {k}, {c_label(c)}")

    return Panel(draw, k=k_slider(), c=c_slider(2))


def duel(
    k: int = 10,
    c: float | str = 1.5,
    market: str = "practice",
    bounds: str = "clip",
    size: tuple[int, int] = (50, 60),
) -> Picture:
    """SV against CV over five seeds, for a swarm of size (particles, iterations)."""
    utility, best = utility_for(market, k), optimum_for(market, k)
    settings = {"c": c, "bounds": bounds, "particles": size[0], "iterations": size[1]}
    traces: dict[str, list[Trace]] = {"sv": [], "cv": []}
    for seed in with_progress(range(SEEDS)):
        traces["sv"].append(trace(sv_pso, utility, k, seed=seed, **settings))
        traces["cv"].append(trace(cv_pso, utility, k, seed=seed, **settings))
    title = f"{utility.market.label}: K = {k}, {c_label(c)}, {bounds}, {size[0]} particles"
    return plots.dashboard(traces, best.selection, best.value, f"{title}, {SEEDS} seeds")


def sv_against_cv() -> Panel:
    choices = {"bounds": menu("bounds", BOUNDS), "size": menu("swarm", SWARM_SIZES)}
    return Panel(duel, k=k_slider(), c=c_slider(), market=market_menu("stylized"), **choices)
