"""Figures for lesson 00: a first search."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ..market import Market
from ..result import Result
from .mean_variance import _stocks
from .style import GREY, PALE, UTILITY, Picture, method, picture, styled

__all__ = ["best_so_far", "market_map"]


def _picks(ax: Axes, market: Market, result: Result, marker: str = "o") -> None:
    _, colour = method(result.method)
    x = 100 * market.volatility[result.selection]
    y = 100 * market.mean[result.selection]
    ax.plot(x, y, marker, color=colour, ms=9, mew=1.8, mfc="none")


def _progress(ax: Axes, results: Sequence[Result], by_evaluations: bool = False) -> str:
    """Draw each search's best value so far, and return a sentence on how each ends."""
    endings = []
    for result in results:
        name, colour = method(result.method)
        x = result.spent if by_evaluations else np.arange(len(result.history))
        label = f"{name}: {result.value:z.3%}"
        ax.plot(x, 100 * result.history, color=colour, label=label, drawstyle="steps-post")
        last_gain = x[result.history.argmax()]
        when = f"after {last_gain:,} evaluations" if by_evaluations else f"at iteration {last_gain}"
        endings.append(f"{name} reaches {result.value:z.3%} {when}, and is flat from there.")
    ax.set(xlabel="evaluations" if by_evaluations else "iteration", ylabel=UTILITY)
    ax.legend(loc="lower right")
    return " ".join(endings)


@styled
def market_map(market: Market, result: Result | None = None) -> Picture:
    """Every stock's risk and return, with a ring round those that `result` holds."""
    figure, ax = picture(f"{market.label}: {market.n} stocks", layout=None)
    figure.subplots_adjust(left=0.08, right=0.98, bottom=0.14, top=0.9)  # fixed margins draw faster
    _stocks(ax, market, GREY if result is None else PALE)
    alt = f"A wide cloud of stocks, with mean returns around {market.mean.mean():.2%} a week."
    if result is not None:
        _picks(ax, market, result)
        high = (market.mean[result.selection] > np.median(market.mean)).sum()
        alt += f" Of the {len(result.selection)} chosen, {high} are in the upper half."
    return figure.described(alt)


@styled
def best_so_far(
    results: Sequence[Result],
    title: str = "The best portfolio so far",
    by_evaluations: bool = False,
) -> Picture:
    """Each search's progress, against its iterations or its evaluations."""
    figure, ax = picture(title, height=3.3, layout=None)
    figure.subplots_adjust(left=0.1, right=0.98, bottom=0.15, top=0.89)
    return figure.described(_progress(ax, results, by_evaluations))
