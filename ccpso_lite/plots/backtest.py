"""Figures for lesson 10: prices through time, and walking forward."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from . import lettering, style
from .style import GREEN, GREY, INK, PALE, PINK, UTILITY, Picture, method, picture, styled

__all__ = [
    "estimates",
    "gains",
    "price_paths",
    "searches",
    "share_delivered",
    "spoiled_weeks",
    "wealth",
    "windows",
]


def _picture_of_a_file(title: str, stand_in: str) -> tuple[Picture, Axes]:
    figure, ax = picture(title, height=3.8)
    lettering.write(figure.texts[0], title, stand_in)
    return figure, ax


@styled
def price_paths(prices: pd.DataFrame, title: str, highlight: Sequence[str] = ()) -> Picture:
    """Every asset's price as a multiple of its first, with some picked out by name."""
    figure, ax = _picture_of_a_file(title, "Your file, as understood")
    growth = prices / prices.bfill().iloc[0]
    ax.plot(growth.iloc[:, :200], color=PALE if len(highlight) else GREY, lw=0.6)
    shown = list(highlight)[:10]
    styles = [(colour, dash) for dash in ("-", "--", ":", "-.") for colour in (INK, GREEN, PINK)]
    lines = [
        ax.plot(growth[name], color=colour, ls=dash, lw=1.3)[0]
        for name, (colour, dash) in zip(shown, styles, strict=False)
    ]
    if lines:  # names go in afterwards, since a legend would skip one that starts with "_"
        legend = figure.legend(lines, ["name"] * len(lines), loc="outside right center")
        for text, name in zip(legend.get_texts(), shown, strict=True):
            place = list(prices.columns).index(name) + 1
            lettering.write(text, str(name)[:24], stand_in=f"asset number {place}")
    ax.set_ylabel("price ÷ first price")
    last = growth.ffill().iloc[-1]
    alt = f"{len(last)} prices start at 1, and end between {last.min():.2g} and {last.max():.2g}."
    if shown:
        alt += f" Picked out: {', '.join(map(str, shown))}."
    return figure.described(alt)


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
    return figure.described(
        f"A staircase of {len(rows)} decisions. Each learns from {past} weeks and holds its stocks "
        f"for the next {hold}, so the holding periods follow one another without overlap."
    )


@styled
def spoiled_weeks(passed: Mapping[str, Sequence[bool]], weeks: Sequence[int]) -> Picture:
    """For each walk, whether it passed the test for look-ahead that starts in each of `weeks`."""
    figure, ax = picture("The test for look-ahead, started in different weeks", height=2.4)
    results = np.array(list(passed.values()))
    x, y = np.meshgrid(weeks, range(len(passed)))
    ax.plot(x[results], y[results], "o", color=PALE, label="the test passes")
    ax.plot(x[~results], y[~results], "X", color=INK, ms=12, label="the test fails")
    ax.set_yticks(range(len(passed)), list(passed))
    ax.set(xlabel="first week of nonsense", xticks=weeks[::13], ylim=(len(passed) - 0.4, -0.6))
    style.legend_below(figure, ax)
    sentences = []
    for name, row in zip(passed, results, strict=True):
        failures = ", ".join(map(str, x[0][~row]))
        verdict = f"fails in weeks {failures} only" if failures else "passes every time"
        sentences.append(f"The {name} {verdict}.")
    return figure.described(" ".join(sentences))


@styled
def wealth(
    strategies: Mapping[str, np.ndarray],
    crowd: Sequence[np.ndarray],
    title: str,
    unit: str = "weeks",
) -> Picture:
    """What 1 became under each strategy's weekly returns, against a crowd of random portfolios."""
    figure, ax = _picture_of_a_file(title, "Your file")
    for i, returns in enumerate(crowd):
        label = "random portfolios" if i == 0 else None
        ax.plot(np.r_[1, np.cumprod(1 + returns)], color=PALE, lw=0.7, label=label)
    dashes = iter(("-", ":", "--", "-.") * len(strategies))
    worths = {name: np.r_[1, np.cumprod(np.add(1, own))] for name, own in strategies.items()}
    for name, worth in worths.items():
        label, colour = method(name)
        dash = next(dashes) if colour == INK else "-"
        ax.plot(worth, color=colour, ls=dash, lw=1.6, label=label)
    ax.set(xlabel=f"{unit} out of sample", ylabel="worth of 1 invested")
    style.legend_below(figure, ax)
    ends = [f"{worth[-1]:.2f} under {name}" for name, worth in worths.items()]
    return figure.described(f"1 invested becomes {', '.join(ends)}.")


@styled
def searches(runs: pd.DataFrame) -> Picture:
    """For each market, what the walks of each variant promised and delivered: a dot for a seed."""
    figure, axes = picture("Three searches, and a dot for each seed", 2, 3, height=5.2)
    for ax, (market, own) in zip(axes.flat, runs.groupby("market", sort=False), strict=True):
        for marker, (name, seeds) in zip("os^", own.groupby("variant", sort=False), strict=False):
            label, colour = method(str(name))
            x, y = 100 * seeds["promised"], 100 * seeds["delivered"]
            ax.plot(x, y, marker, color=colour, alpha=0.7, ms=5, label=label)
        ax.set_title(str(market))
        ax.locator_params(nbins=4)
    axes[1, 1].set_xlabel(f"promised {UTILITY}")
    figure.supylabel(f"delivered {UTILITY}")
    style.legend_below(figure, axes[0, 0])
    medians = runs.groupby(["market", "variant"])[["promised", "delivered"]].median()
    promises = medians["promised"].unstack().idxmax(axis=1) == "swap"
    delivers = medians["delivered"].unstack().idxmax(axis=1) == "swap"
    return figure.described(
        f"Swap search has the highest median promise on {promises.sum()} of {len(promises)} "
        f"markets, and the highest median delivery on {delivers.sum()}."
    )


@styled
def gains(table: pd.DataFrame, title: str) -> Picture:
    """A row for each (variant, market): `delivered`, and `promised` or else `low` and `high`.

    Rows that are labelled by market alone are swap search's.
    """
    if table.index.nlevels == 1:
        table = pd.concat({"Swap search": table})
    variants = list(table.groupby(level=0, sort=False))
    figure, ax = picture(title, height=2.6 + 0.8 * len(variants))
    sentences = []
    for i, (name, rows) in enumerate(variants):
        label, colour = method(str(name))
        marker = "os"[i % 2]
        y = np.arange(len(rows)) + 0.3 * (i - (len(variants) - 1) / 2)
        if "promised" in rows:
            ax.hlines(y, rows["promised"], rows["delivered"], color=colour, lw=1.2)
            ax.plot(rows["promised"], y, marker, c=colour, mfc="w", label=f"{label}: promised")
        else:
            ax.hlines(y, rows["low"], rows["high"], color=colour, lw=1.2)
        ax.plot(rows["delivered"], y, marker, c=colour, label=f"{label}: delivered")
        sentences.append(f"{label}: {_gains_in_words(rows)}")
    ax.axvline(0, color=GREY, lw=1, zorder=0)
    ax.set_yticks(range(len(rows)), rows.index.get_level_values(1))
    ax.set_xlabel("gain in utility over all N (percentage points a week)")
    ax.set_ylim(len(rows) - 0.5, -0.5)
    style.legend_below(figure, ax)
    return figure.described(" ".join(sentences))


@styled
def share_delivered(table: pd.DataFrame, title: str) -> Picture:
    """`gains` on the six markets, and the share of the promise that they deliver together."""
    five, six = (rows["delivered"].sum() / rows["promised"].sum() for rows in (table[:5], table))
    shares = f"Together, the first five deliver {five:.0%} of the promised gain; all six, {six:.0%}"
    figure = gains(table, title)
    figure.axes[0].set(title=shares, xlim=(-1.3, 1.85))  # fixed, so that only the dots move
    return figure.described(f"{shares}. {figure.alt}")


def _gains_in_words(rows: pd.DataFrame) -> str:
    if "promised" in rows:
        short = (rows["delivered"] < rows["promised"]).sum()
        losses = (rows["delivered"] < 0).sum()
        return f"{short} of {len(rows)} gains fall short of the promise; {losses} are below zero."
    unsure = ((rows["low"] < 0) & (rows["high"] > 0)).sum()
    return f"{unsure} of {len(rows)} intervals include zero."


@styled
def estimates(true: np.ndarray, estimated: np.ndarray, chosen: np.ndarray, title: str) -> Picture:
    """Each stock's estimated mean against its true one, with the chosen stocks picked out."""
    figure, ax = picture(title, layout=None)  # fixed margins make a slider's redraw quicker
    figure.subplots_adjust(left=0.08, right=0.99, top=0.9, bottom=0.22)
    ax.locator_params(nbins=6)
    ax.plot(100 * true, 100 * estimated, "o", color=PALE, ms=4, label="a stock")
    ax.plot(100 * true[chosen], 100 * estimated[chosen], "o", color=GREEN, label="chosen")
    ax.axline((0, 0), slope=1, color=GREY, ls="--", lw=1, label="estimate = truth")
    ax.set(xlabel="true mean (% a week)", ylabel="estimated mean (% a week)")
    figure.legend(loc="lower center", ncols=3)
    errors = estimated - true
    return figure.described(
        f"The estimates miss the true means by about {100 * errors.std():.2f} percentage points. "
        f"{(errors[chosen] > 0).sum()} of the {len(chosen)} chosen stocks are overestimated."
    )
