"""Panels for lesson 07: our runs beside the paper's."""

from functools import cache

from .. import plots
from ..experiments import paper
from .controls import menu, steps
from .panel import Panel

__all__ = ["table_browser", "wall_rules"]


def table_browser(market: str) -> Panel:
    """Any block of Table 1 or Table 2 through time, beside our stored runs."""
    stored = cache(paper.stored_runs)
    whole = [name for name, reading in paper.READINGS.items() if reading.whole]

    def draw(k: int, c: str, reading: str) -> plots.Picture:
        return plots.one_cell(stored(market, reading), k, c, reading)

    k, c = steps("K", 10, paper.KS[market]), steps("c", "2", ["1.5", "2", "varying"])
    return Panel(draw, k=k, c=c, reading=menu("reading", whole))


def wall_rules() -> Panel:
    """CV on the Nikkei under the three wall rules, beside the printed figures."""
    tables = {rule: paper.stored_runs("port5", reading) for rule, reading in paper.WALLS.items()}

    def draw(k: int, c: str) -> plots.Picture:
        return plots.wall_rules(tables, "cv", k, c, start=10)  # the first steps would set the scale

    k = steps("K", 20, paper.KS["port5"])
    c = steps("c", "2", ["1.5", "2", "varying"])
    return Panel(draw, k=k, c=c)
