"""Panels for lesson 07: our runs beside the paper's."""

from .. import plots
from ..experiments import paper
from .controls import steps
from .panel import Panel

__all__ = ["wall_rules"]


def wall_rules() -> Panel:
    """CV on the Nikkei under the three wall rules, beside the printed figures."""
    tables = {rule: paper.stored_runs("port5", reading) for rule, reading in paper.WALLS.items()}

    def draw(k: int, c: str) -> plots.Picture:
        return plots.wall_rules(tables, "cv", k, c, start=10)  # the first steps would set the scale

    k = steps("K", 20, paper.KS["port5"])
    c = steps("c", "2", ["1.5", "2", "varying"])
    return Panel(draw, k=k, c=c)
