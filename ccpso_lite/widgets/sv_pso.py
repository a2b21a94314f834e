"""Panels for lesson 04: inside SV-PSO."""

from .. import plots
from ..experiments.traces import trace
from ..plots.style import Picture, c_label
from ..swarm import sv_pso
from .controls import c_slider, decimal, k_slider, steps, utility_for
from .panel import Panel

__all__ = ["freezing"]


def freezing(particles: int = 100, seed: int = 0) -> Panel:
    """One run of SV-PSO on the practice market. The slider starts at `particles`."""

    def draw(k: int, c: float | str, w: float, particles: int) -> Picture:
        utility = utility_for("practice", k)
        run = trace(sv_pso, utility, k, c=c, w=w, particles=particles, iterations=60, seed=seed)
        title = f"SV-PSO, practice market: K = {k}, {c_label(c)}, w = {w:g}, {particles} particles"
        return plots.life_of_swarm([run], title)

    sizes = sorted({10, 30, 50, 100, 200, particles})  # more would keep a slider waiting
    return Panel(
        draw,
        k=k_slider(),
        c=c_slider(),
        w=decimal("w", 0.4, 0, 1, 0.05),
        particles=steps("particles", particles, sizes),
    )
