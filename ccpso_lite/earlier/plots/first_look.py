"""Figures of earlier editions of lesson 00."""

import itertools
from collections.abc import Sequence

from ...market import Market
from ...plots.first_look import _picks, _progress
from ...plots.mean_variance import _stocks
from ...plots.style import Picture, picture, styled
from ...result import Result

__all__ = ["progress_and_picks"]


@styled
def progress_and_picks(market: Market, results: Sequence[Result]) -> Picture:
    """Each search's progress, and the stocks that it chose."""
    title = f"{market.label}, K = {len(results[0].selection)}"
    figure, (left, right) = picture(title, 1, 2, layout=None)
    figure.subplots_adjust(left=0.09, right=0.98, bottom=0.13, top=0.84, wspace=0.22)
    endings = _progress(left, results)
    left.set_title("The best portfolio so far")
    _stocks(right, market)
    for result, marker in zip(results, itertools.cycle("ox")):
        _picks(right, market, result, marker)
    right.set_title("The stocks chosen")
    return figure.described(f"{endings} Beside it, the stocks chosen are marked in the market.")
