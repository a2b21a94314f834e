"""Panels for lesson 11: the mixed swarm beside SV and CV."""

from .. import plots
from ..plots.style import Picture, c_label
from .controls import best_selection, c_slider, k_slider, menu, run_quietly, utility_for, whole
from .panel import Panel

__all__ = ["three_swarms"]


def three_swarms() -> Panel:
    """One run of each swarm on the practice market, with 4,000 evaluations."""

    def draw(k: int, c: float | str, bounds: str, seed: int) -> Picture:
        settings = {"bounds": bounds, "particles": 50, "iterations": 79}
        runs = run_quietly("practice", ["sv", "cv", "mixed"], k, c, [seed], **settings)
        optimum = utility_for("practice", k).of(best_selection("practice", k))
        title = f"Practice market, K = {k}, {c_label(c)}, {bounds}: one run of each swarm"
        return plots.gaps(runs, optimum, title)

    walls = menu("walls", ["redraw", "reflect", "clip"])
    return Panel(draw, k=k_slider(30), c=c_slider(2), bounds=walls, seed=whole("seed", 0, 0, 9))
