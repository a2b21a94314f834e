"""Panels for lesson 04: inside SV-PSO."""

from .. import plots
from ..experiments.traces import trace
from ..plots.style import Picture, c_label
from ..swarm import sv_pso
from .controls import c_slider, decimal, k_slider, steps, utility_for
from .panel import Panel

__all__ = ["freezing"]


def freezing() -> Panel:
    """One run of SV-PSO on the practice market."""

    def draw(k: int, c: float | str, w: float, particles: int) -> Picture:
        utility = utility_for("practice", k)
        run = trace(sv_pso, utility, k, c=c, w=w, particles=particles, iterations=60)
        title = f"SV-PSO, practice market: K = {k}, {c_label(c)}, w = {w:g}, {particles} particles"
        return plots.life_of_swarm([run], title)

    w, particles = decimal("w", 0.4, 0, 1, 0.05), steps("particles", 100, [10, 30, 100, 300, 1000])
    return Panel(draw, k=k_slider(), c=c_slider(), w=w, particles=particles)
