"""Figures for lesson 02: choosing K of N, and the mapping h."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..mapping import top_k
from .style import GREY, INK, PALE, UTILITY, Picture, picture, power_of_ten, styled

__all__ = ["best_by_size", "brute_force_cost", "journey", "mapping"]

YEAR = 365.25 * 86400  # seconds
HELD = "#444444"


@styled
def brute_force_cost(n: int) -> Picture:
    """How many portfolios there are, and how long they take at a million a second."""
    figure, ax = picture(f"Trying every portfolio of K out of {n} stocks")
    ks = range(1, min(n, 12) + 1)
    ax.plot(ks, [math.log10(math.comb(n, k)) for k in ks], "o-", color=INK)
    times = {"second": 1, "hour": 3600, "year": YEAR, "millennium": 1000 * YEAR}
    for name, seconds in times.items():
        level = math.log10(1e6 * seconds)
        ax.axhline(level, color=GREY, lw=0.8, ls=":")
        ax.text(0.6, level + 0.2, f"one {name}", color=HELD)
    ax.set_title("Dotted lines: the time needed at a million portfolios a second")
    powers = range(0, 21, 4)
    ax.set_yticks(powers, [power_of_ten(power) for power in powers])
    ax.set(xlabel="stocks held, K", ylabel="portfolios", xticks=list(ks))
    years = math.comb(n, ks[-1]) / 1e6 / YEAR
    return figure.described(
        f"The count climbs steeply from {n} portfolios at K = 1. "
        f"At K = {ks[-1]}, trying them all takes {years:,.0f} years."
    )


@styled
def mapping(
    x: ArrayLike, k: int, order: ArrayLike | None = None, h: Callable[..., ArrayLike] | None = None
) -> Picture:
    """A position, the cut below its K largest coordinates, and the portfolio h(x).

    `h(x, k)` is a learner's mapping, to use in place of the package's.
    """
    x = np.asarray(x)
    held = np.asarray(h(x.copy(), k) if h else top_k(x, k, order)) > 0
    last_in = x[held].min()
    first_out = x[~held].max(initial=-np.inf)
    tied = (x == last_in) & (last_in == first_out)
    title = f"The mapping h, with K = {k}"
    if tied.any():
        title += f": {tied.sum()} stocks tie for {(tied & held).sum()} of the places"

    figure, (top, bottom) = picture(title, 2, 1, height_ratios=(3, 1), layout=None)
    figure.subplots_adjust(left=0.065, right=0.99, bottom=0.13, top=0.91, hspace=0.15)
    stocks = np.arange(len(x))
    ends = (-0.7, len(x) - 0.3)
    top.bar(stocks, x, color=np.where(held, HELD, PALE))
    cut = last_in if held.all() else (last_in + first_out) / 2
    top.axhline(cut, color=INK, lw=1, ls="--", label="the cut")
    if tied.any():
        top.plot(stocks[tied], x[tied] + 0.07, "v", color=INK, label="tied")
    top.set(ylabel="position x", xlim=ends, xticks=[], ylim=(0, 1.35), yticks=(0, 0.5, 1))
    top.legend(loc="upper right", ncols=2, borderaxespad=0)
    bottom.bar(stocks[held], 1, color=HELD)
    bottom.set(ylabel="h(x)", xlabel="stock number", xlim=ends, xticks=stocks, yticks=(0, 1))
    return figure.described(
        f"A bar for each stock. The tallest, stocks {stocks[held].tolist()}, become ones."
    )


@styled
def journey(positions: ArrayLike, portfolios: ArrayLike, values: ArrayLike) -> Picture:
    """A position that moves in small steps: its coordinates, and its portfolio's utility."""
    x = np.asarray(positions)
    held = np.asarray(portfolios) > 0
    way = np.linspace(0, 100, len(x))
    title = "A straight walk from one position to another"
    figure, (top, bottom) = picture(title, 2, 1, 4.9, sharex=True, height_ratios=(3, 2))
    top.plot(way, np.where(held, x, np.nan), color=PALE, lw=10, solid_capstyle="butt")
    top.plot(way, x, color=INK, lw=1.2)
    for stock, (start, end) in enumerate(zip(x[0], x[-1], strict=True)):
        top.text(-1, start, f"stock {stock}", ha="right", va="center")
        top.text(101, end, f"stock {stock}", va="center")
    top.set(title="A line for each stock, shaded while it is held", ylabel="coordinate")
    top.set(xlim=(-10, 110), ylim=(0, 1))

    heights = 100 * np.asarray(values)
    bottom.plot(way, heights, color=INK, drawstyle="steps-mid")
    bottom.set(title="The utility of h(x)", xlabel="distance walked (%)", ylabel=UTILITY)
    bottom.margins(y=0.35)
    changes = 1 + np.flatnonzero((held[1:] != held[:-1]).any(axis=1))
    for i in (0, *changes):
        label = f"holds {np.flatnonzero(held[i]).tolist()}"
        bottom.annotate(label, (way[i], heights[i]), xytext=(6, 5), textcoords="offset points")
    for ax in (top, bottom):
        for i in changes:
            ax.axvline(way[i], color=GREY, lw=0.8, ls=":")
    return figure.described(
        f"The coordinates change smoothly. The portfolio changes {len(changes)} times, where a "
        "held line crosses one that is not held. The utility is flat in between."
    )


@styled
def best_by_size(values: Mapping[int, float], label: str) -> Picture:
    """The best utility with exactly K stocks, and with at most K."""
    ks = np.array(list(values))
    exactly = 100 * np.array(list(values.values()))
    peak = ks[exactly.argmax()]
    figure, ax = picture(f"{label}: the best portfolio of each size", height=3.4)
    ax.plot(ks, np.maximum.accumulate(exactly), color=PALE, lw=6, label="at most K")
    ax.plot(ks, exactly, "o-", color=INK, lw=1, ms=4, label="exactly K")
    ax.set(title=f"The peak is at K = {peak}", xlabel="K", ylabel=UTILITY)
    ax.locator_params(axis="x", integer=True)
    ax.legend(loc="lower center")
    return figure.described(
        f"With exactly K stocks, utility peaks at K = {peak}. With at most K, it stays there."
    )
