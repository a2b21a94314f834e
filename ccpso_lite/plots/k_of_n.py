"""Figures for lesson 02: choosing K of N, and the mapping h."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..mapping import top_k
from .style import GREEN, GREY, INK, PALE, PINK, UTILITY, Picture, picture, power_of_ten, styled

__all__ = ["best_by_size", "brute_force_cost", "mapping"]

YEAR = 365.25 * 86400  # seconds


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
        ax.text(0.6, level + 0.2, f"one {name}", color=GREY)
    ax.set_title("Dotted lines: the time needed at a million portfolios a second")
    powers = range(0, 21, 4)
    ax.set_yticks(powers, [power_of_ten(power) for power in powers])
    ax.set(xlabel="stocks held, K", ylabel="portfolios", xticks=list(ks))
    return figure.described("Each further stock multiplies the number of portfolios many times.")


@styled
def mapping(x: ArrayLike, k: int, order: ArrayLike | None = None) -> Picture:
    """A position, the cut below its K largest coordinates, and the portfolio h(x)."""
    x = np.asarray(x)
    held = top_k(x, k, order) > 0
    cut = x[held].min()
    tied = (x == cut) if (x[~held] == cut).any() else np.zeros(len(x), bool)
    note = f": {tied.sum()} stocks tie for {(tied & held).sum()} of the places"
    title = f"The mapping h, with K = {k}{note if tied.any() else ''}"
    figure, (top, bottom) = picture(title, 2, 1, sharex=True, height_ratios=(3, 1), layout=None)
    figure.subplots_adjust(left=0.065, right=0.99, bottom=0.13, top=0.91, hspace=0.15)
    stocks = np.arange(len(x))
    top.bar(stocks, x, color=[GREEN if chosen else PALE for chosen in held])
    top.axhline(cut, color=INK, lw=1, ls="--", label="the K-th largest")
    if tied.any():
        top.plot(stocks[tied], x[tied] + 0.07, "v", color=PINK, label="tied")
    top.set(ylabel="position x", ylim=(0, 1.35), yticks=(0, 0.5, 1))
    top.legend(loc="upper right", ncols=2, borderaxespad=0)
    bottom.bar(stocks, held, color=GREEN)
    bottom.set(ylabel="h(x)", xlabel="stock number", yticks=(0, 1), xticks=stocks)
    return figure.described(f"A bar per stock. The tallest, {stocks[held].tolist()}, become ones.")


@styled
def best_by_size(values: Mapping[int, float], label: str) -> Picture:
    """The best utility with exactly K stocks, and with at most K."""
    ks, exactly = np.array(list(values)), 100 * np.array(list(values.values()))
    figure, ax = picture(f"{label}: the best portfolio of each size", height=3.4)
    ax.plot(ks, np.maximum.accumulate(exactly), color=GREEN, lw=5, alpha=0.5, label="at most K")
    ax.plot(ks, exactly, "o-", color=INK, lw=1, ms=4, label="exactly K")
    ax.set(title=f"The peak is at K = {ks[exactly.argmax()]}", xlabel="K", ylabel=UTILITY)
    ax.locator_params(axis="x", integer=True)
    ax.legend(loc="lower center")
    return figure.described(f"Utility against K. The peak is at K = {ks[exactly.argmax()]}.")
