"""Panels for lesson 09: other solvers and other objectives."""

import pandas as pd

from .. import plots
from ..experiments import value_at
from ..plots.style import UTILITY, Picture
from .controls import steps
from .panel import Panel

__all__ = ["stop_the_clock"]


def stop_the_clock(runs: pd.DataFrame, title: str, xlabel: str = UTILITY) -> Panel:
    """Long runs of "sv-de" and "cv-de", as they stood at any iteration."""
    moments = [20, 60, 150, 300, 600, 1000, 2000, 3000]
    both = runs[runs["variant"].isin(["sv-de", "cv-de"])]
    values = 100 * value_at(both, moments)["value"]
    margin = 0.03 * (values.max() - values.min())

    def draw(iterations: int) -> Picture:
        figure = plots.stopped_at(both, iterations, title, xlabel)
        figure.axes[0].set_xlim(values.min() - margin, values.max() + margin)  # only the dots move
        return figure

    return Panel(draw, iterations=steps("iterations", 60, moments))
