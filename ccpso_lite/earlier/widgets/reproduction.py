"""A panel in earlier copies of lesson 07."""

from functools import cache

from ...experiments import paper
from ...plots.style import Picture
from ...widgets.controls import menu, steps
from ...widgets.panel import Panel
from ..plots.reproduction import one_cell

__all__ = ["table_browser"]


def table_browser(market: str) -> Panel:
    """Any block of Table 1 or Table 2 through time, beside our stored runs."""
    stored = cache(paper.stored_runs)
    whole = [name for name, reading in paper.READINGS.items() if reading.whole]

    def draw(k: int, c: str, reading: str) -> Picture:
        return one_cell(stored(market, reading), k, c, reading)

    k, c = steps("K", 10, paper.KS[market]), steps("c", "2", ["1.5", "2", "varying"])
    return Panel(draw, k=k, c=c, reading=menu("reading", whole))
