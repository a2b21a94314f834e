"""Figures for lesson 10: prices through time, and walking forward."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from . import style
from .style import GREEN, GREY, INK, PALE, PINK, UTILITY, Picture, method, picture, styled

__all__ = ["estimates", "gains", "price_paths", "promised_and_delivered", "wealth", "windows"]


@styled
def price_paths(prices: pd.DataFrame, title: str, highlight: Sequence[str] = ()) -> Picture:
    """Every asset's price as a multiple of its first, with some picked out by name."""
    figure, ax = picture(title, height=3.8)
    growth = prices / prices.bfill().iloc[0]
    ax.plot(growth.iloc[:, :200], color=PALE, lw=0.6)
    shown = list(highlight)[:10]
    styles = [(colour, dash) for dash in ("-", "--", ":", "-.") for colour in (INK, GREEN, PINK)]
    lines = [
        ax.plot(growth[name], color=colour, ls=dash, lw=1.3)[0]
        for name, (colour, dash) in zip(shown, styles, strict=False)
    ]
    if lines:  # names go in afterwards, since a legend would skip one that starts with "_"
        legend = figure.legend(lines, ["name"] * len(lines), loc="outside right center")
        for text, name in zip(legend.get_texts(), shown, strict=True):
            text.set_text(str(name)[:24])
    ax.set_ylabel("price ÷ first price")
    return figure


@styled
def windows(weeks: int, past: int, hold: int) -> Picture:
    """Which weeks each decision learns from, and which it is judged on."""
    figure, ax = picture("Walking forward", height=2.9)
    starts = np.arange(past, weeks, hold)
    rows = np.arange(1, len(starts) + 1)
    ax.barh(rows, past, left=starts - past, color=PALE, label="in sample: choose the stocks")
    held = np.minimum(hold, weeks - starts)
    ax.barh(rows, held, left=starts, color=GREEN, label="out of sample: hold them")
    ax.set(xlabel="week", ylabel="decision", yticks=rows, ylim=(len(rows) + 0.6, 0.4))
    style.legend_below(figure, ax)
    return figure


@styled
def wealth(
    strategies: Mapping[str, np.ndarray],
    crowd: Sequence[np.ndarray],
    title: str,
    unit: str = "weeks",
) -> Picture:
    """What 1 became under each strategy's weekly returns, against a crowd of random portfolios."""
    figure, ax = picture(title, height=3.8)
    for i, returns in enumerate(crowd):
        label = "random portfolios" if i == 0 else None
        ax.plot(np.r_[1, np.cumprod(1 + returns)], color=PALE, lw=0.7, label=label)
    dashes = iter(("-", ":", "--", "-.") * len(strategies))
    for name, returns in strategies.items():
        label, colour = method(name)
        dash = next(dashes) if colour == INK else "-"
        ax.plot(np.r_[1, np.cumprod(1 + returns)], color=colour, ls=dash, lw=1.6, label=label)
    ax.set(xlabel=f"{unit} out of sample", ylabel="worth of 1 invested")
    style.legend_below(figure, ax)
    return figure


@styled
def promised_and_delivered(table: pd.DataFrame, title: str) -> Picture:
    """Columns variant, promised and delivered (utilities), with one row per run."""
    figure, ax = picture(title, height=4)
    for name, runs in table.groupby("variant", sort=False):
        label, colour = method(str(name))
        x, y = 100 * runs["promised"], 100 * runs["delivered"]
        marker, colour = {"All N": ("s", INK), "Random": ("o", GREY)}.get(label, ("o", colour))
        ax.plot(x, y, marker, color=colour, alpha=0.85, ms=7, label=label)
    ends = 100 * table["promised"].min(), 100 * table["promised"].max()
    ax.plot(ends, ends, color=GREY, ls="--", lw=1, label="promise kept")
    ax.set(xlabel=f"promised: in-sample {UTILITY}", ylabel=f"delivered: out-of-sample\n{UTILITY}")
    style.legend_below(figure, ax)
    return figure


@styled
def gains(table: pd.DataFrame, title: str) -> Picture:
    """A row for each (variant, market): `delivered`, and `promised` or else `low` and `high`."""
    figure, ax = picture(title, height=4.2)
    for i, (name, rows) in enumerate(table.groupby(level=0, sort=False)):
        label, colour = method(str(name))
        y = np.arange(len(rows)) + 0.3 * i - 0.15
        ends = ["promised", "delivered"] if "promised" in rows else ["low", "high"]
        ax.hlines(y, rows[ends[0]], rows[ends[1]], color=colour, lw=1.2)
        if "promised" in rows:
            ax.plot(rows["promised"], y, "os"[i % 2], c=colour, mfc="w", label=f"{label}: promised")
        ax.plot(rows["delivered"], y, "os"[i % 2], c=colour, label=f"{label}: delivered")
    ax.axvline(0, color=GREY, lw=1, zorder=0)
    ax.set_yticks(range(len(rows)), rows.index.get_level_values(1))
    ax.set(xlabel="gain in utility over all N (points a week)", ylim=(len(rows) - 0.5, -0.5))
    style.legend_below(figure, ax)
    return figure


@styled
def estimates(true: np.ndarray, estimated: np.ndarray, chosen: np.ndarray, title: str) -> Picture:
    """Each stock's estimated mean against its true one, with the chosen stocks picked out."""
    figure, ax = picture(title)
    ax.plot(100 * true, 100 * estimated, "o", color=PALE, ms=4, label="a stock")
    ax.plot(100 * true[chosen], 100 * estimated[chosen], "o", color=GREEN, label="chosen")
    ax.axline((0, 0), slope=1, color=GREY, ls="--", lw=1, label="estimate = truth")
    ax.set(xlabel="true mean (% a week)", ylabel="estimated mean (% a week)")
    style.legend_below(figure, ax)
    return figure
