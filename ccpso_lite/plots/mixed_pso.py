"""Figures for lesson 11: why the mixed swarm works, and how it compares."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.artist import setp
from matplotlib.colors import LinearSegmentedColormap

from ..experiments.comparison import mann_whitney
from ..particles import Swarm
from .style import (
    GREY,
    INK,
    PALE,
    Picture,
    c_label,
    legend_below,
    method,
    picture,
    plain_ticks,
    styled,
)

__all__ = ["against_evaluations", "round_costs", "settling", "share_at_the_optimum", "win_rates"]


@styled
def settling(flights: Mapping[str, Sequence[Swarm]], title: str) -> Picture:
    """For swarms with 0/1 bests: how far each particle's portfolio is from g, through time."""
    figure, axes = picture(title, 1, len(flights), height=3.2, sharey=True, squeeze=False)
    said = []
    for ax, (name, frames) in zip(axes.flat, flights.items(), strict=True):
        k = int(frames[0].g.sum())
        missing = np.array([k - frame.held @ frame.g for frame in frames], dtype=int)
        shares = [100 * (missing == count).mean(axis=1) for count in range(k + 1)]
        image = ax.pcolormesh(range(len(frames)), range(k + 1), shares, cmap="Greys", vmax=50)
        ax.set(title=name, xlabel="iteration")
        early = len(frames) // 5
        said.append(
            f"{name}: the average particle lacks {missing[early].mean():.1f} of g's stocks at "
            f"iteration {early}, and {missing[-1].mean():.1f} at the end."
        )
    axes[0, 0].set_ylabel("stocks of g not held")
    figure.colorbar(image, ax=axes, label="share of the particles (%)", extend="max")
    return figure.described(" ".join(said))


def _win_rate(runs: pd.DataFrame, rival: str) -> float:
    """The mixed swarm's win rate against a rival, in %, on one problem. NaN if it did not run."""
    own = runs.loc[runs["variant"] == "mixed", "value"]
    theirs = runs.loc[runs["variant"] == rival, "value"]
    if theirs.empty:
        return np.nan
    return 100 * mann_whitney(own, theirs).win_rate


@styled
def round_costs(runs: pd.DataFrame, budget: int, title: str) -> Picture:
    """The mixed swarm's win rates on many problems, against what a round of swaps costs there."""
    figure, axes = picture(title, 1, 2, height=3.9, sharex=True, sharey=True)
    problems = [own for _, own in runs.groupby(["market", "k"])]
    sizes = pd.concat([own.head(1) for own in problems])
    costs = (sizes["k"] * (sizes["n"] - sizes["k"])).to_numpy()
    said = []
    for ax, rival in zip(axes, ("swap", "annealing"), strict=True):
        label, colour = method(rival)
        rates = np.array([_win_rate(own, rival) for own in problems])
        ax.plot(costs, rates, "o", color=colour, ms=8, mec=INK, mew=0.6, zorder=3)
        ax.axhline(50, color=GREY, lw=1)
        ax.axvspan(budget, 2 * costs.max(), color=PALE, alpha=0.4, lw=0)
        ax.text(1.1 * budget, 70, "a round\ncosts more\nthan the\nbudget", va="center", size=9)
        ax.set(title=f"Against {label.lower()}", xlabel="evaluations in one round, K(N − K)")
        for side, own in (("within", rates[costs <= budget]), ("over", rates[costs > budget])):
            if len(own):
                said.append(
                    f"Against {label.lower()}, where a round is {side} the budget, its lowest win "
                    f"rate is {own.min():.0f}% and its highest {own.max():.0f}%."
                )
    axes[0].set(xscale="log", xlim=(costs.min() / 2, 2 * costs.max()), ylim=(-5, 105))
    axes[0].set_ylabel("the mixed swarm's win rate (%)")
    plain_ticks(axes[0].xaxis)
    return figure.described(" ".join(said))


@styled
def win_rates(runs: pd.DataFrame, title: str) -> Picture:
    """The mixed swarm's win rate against each other variant, with a row for each problem."""
    rivals = [name for name in runs["variant"].unique() if name != "mixed"]
    labels = [method(rival)[0] for rival in rivals]
    problems = runs.groupby("problem", sort=False)
    rates = np.array([[_win_rate(own, rival) for rival in rivals] for _, own in problems])

    figure, ax = picture(title, height=4.2)
    colours = LinearSegmentedColormap.from_list("winner", ["#8C510A", "white", method("mixed")[1]])
    image = ax.imshow(rates, cmap=colours, vmin=0, vmax=100, aspect="auto")
    for row, column in np.argwhere(np.isnan(rates)):
        ax.text(column, row, "over budget", ha="center", va="center", size=9)
    ax.set_title(f"From {runs['seed'].nunique()} runs of each method on each problem")
    ax.set_xticks(range(len(rivals)), [fill(label, 11) for label in labels])
    ax.set_yticks(range(len(rates)), runs["problem"].unique())
    ax.set_xticks(np.arange(len(rivals) + 1) - 0.5, minor=True)
    ax.set_yticks(np.arange(len(rates) + 1) - 0.5, minor=True)
    ax.tick_params(which="both", length=0)
    ax.set_axisbelow(False)
    ax.grid(which="minor", color=PALE)
    bar = figure.colorbar(image, ax=ax)
    bar.set_ticks((0, 50, 100), labels=("rival always wins", "even", "mixed always wins"))
    said = []
    for label, own in zip(labels, rates.T, strict=True):
        said.append(f"{np.nanmin(own):.0f}% to {np.nanmax(own):.0f}% against {label}")
    return figure.described(f"Over the problems, the mixed swarm wins {', '.join(said)}.")


@styled
def against_evaluations(curves: pd.DataFrame, title: str) -> Picture:
    """Medians over the seeds, a panel for each problem: the gap if there is an optimum.

    Only learners' copies of an earlier lesson 11 call this. Their text expects zero at the top.
    """
    problems = curves.groupby("problem", sort=False)
    side = int(np.ceil(np.sqrt(problems.ngroups)))
    size = {"height": 1.5 + 2.2 * side, "sharex": True, "squeeze": False}
    figure, axes = picture(title, -(-problems.ngroups // side), side, **size)
    for ax, (problem, runs) in zip(axes.flat, problems, strict=False):
        optimum = runs["optimum"].iloc[0]
        for name, own in runs.groupby("variant", sort=False):
            median = own.groupby("evaluations")["value"].median()
            y = 100 * (median if np.isnan(optimum) else optimum - median)
            label, colour = method(str(name))
            look = {"lw": 3 if name == "mixed" else 1.5, "color": colour, "label": label}
            ax.plot(y, "o" if len(y) == 1 else "-", **look)  # type: ignore[arg-type]
        ax.set(title=problem, xscale="log", ylabel="value (%)")
        if not np.isnan(optimum):  # logarithmic, but with room for a gap of zero
            ax.set_yscale("symlog", linthresh=0.001, linscale=0.5)
            ax.set(yticks=(0, 0.001, 0.01, 0.1, 1), ylim=(3, -0.0004), ylabel="gap (points)")
            plain_ticks(ax.yaxis)
        ax.minorticks_off()
        plain_ticks(ax.xaxis)
    setp(axes[-1], xlabel="evaluations")
    legend_below(figure, axes[0, 0], columns=5)
    return figure.described("Each method's median improves as its evaluations are spent.")


@styled
def share_at_the_optimum(shares: pd.Series, title: str) -> Picture:
    """From a Series indexed by variant, c and K: a panel for each c."""
    figure, axes = picture(title, 1, 3, height=3.4, sharey=True)
    for ax, (c, cells) in zip(axes, shares.groupby("c"), strict=True):
        for (name, own), marker in zip(cells.groupby("variant"), cycle("so^")):
            label, colour = method(str(name))
            ks = own.index.get_level_values("k").astype(str)
            ax.plot(ks, 100 * own, marker=marker, color=colour, label=label)
        ax.set(title=c_label(c), xlabel="K", ylim=(-4, 104))
    axes[0].set_ylabel("runs that end on it (%)")
    legend_below(figure, axes[0])
    said = []
    for name, own in shares.groupby("variant"):
        by_k = own.groupby("k").max()
        said.append(
            f"At its best c, {method(str(name))[0]} ends on the optimum in {by_k.iloc[0]:.0%} of "
            f"runs at K = {by_k.index[0]}, and in {by_k.iloc[-1]:.0%} at K = {by_k.index[-1]}."
        )
    return figure.described(" ".join(said))
