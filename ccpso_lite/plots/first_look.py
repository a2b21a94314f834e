"""Figures for lesson 00: a first search."""

import itertools
from collections.abc import Sequence

from ..market import Market
from ..result import Result
from .mean_variance import _stocks
from .style import GREY, UTILITY, Picture, method, picture, styled

__all__ = ["market_map", "progress_and_picks"]


@styled
def market_map(market: Market) -> Picture:
    figure, ax = picture(f"{market.label}: {market.n} stocks")
    _stocks(ax, market, GREY)
    return figure.described("A cloud of dots, one for each stock: mean return against volatility.")


@styled
def progress_and_picks(market: Market, results: Sequence[Result]) -> Picture:
    """Each search's progress, and the stocks that it chose."""
    title = f"{market.label}, K = {len(results[0].selection)}"
    figure, (left, right) = picture(title, 1, 2, layout=None)  # fixed margins draw faster
    figure.subplots_adjust(left=0.09, right=0.98, bottom=0.13, top=0.84, wspace=0.22)
    _stocks(right, market)
    for result, marker in zip(results, itertools.cycle("ox")):
        label, colour = method(result.method)
        left.plot(100 * result.history, color=colour, label=f"{label}: {result.value:z.3%}")
        x, y = 100 * market.volatility[result.selection], 100 * market.mean[result.selection]
        right.plot(x, y, marker, color=colour, ms=8, mew=1.6, mfc="none")
    left.set(title="The best portfolio so far", xlabel="iteration", ylabel=UTILITY)
    left.legend(loc="lower right")
    right.set_title("The stocks chosen")
    ends = " and ".join(f"{result.method} to {result.value:.3%}" for result in results)
    return figure.described(f"The best utility climbs in steps, {ends}. Beside it, the picks.")
