"""Figures for lesson 08: the proved optimum and the distance to it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..experiments import value_at
from ..market import Market
from ..rivals.branch_and_bound import Optimum
from . import style
from .style import GREEN, GREY, INK, PALE, PINK, UTILITY, Picture, method, picture, styled

__all__ = ["fractions", "gaps", "search_tree"]


@styled
def fractions(market: Market, x: np.ndarray) -> Picture:
    """The relaxation's answer, for the stocks that it uses at all."""
    used = np.argsort(-x.round(6), kind="stable")[: np.count_nonzero(x > 1e-6)]
    figure, ax = picture(f"{market.label}: the best portfolio if fractions are allowed", height=3)
    ax.bar(range(len(used)), x[used], color=[GREEN if x[i] > 1 - 1e-6 else PINK for i in used])
    ax.set_xticks(range(len(used)), [market.names[i] for i in used], rotation=45)
    ax.set(title=f"The other {market.n - len(used)} stocks are at 0", ylabel="fraction held")
    return figure


@styled
def search_tree(nodes: Sequence[tuple[int, float]], best: float, label: str) -> Picture:
    """Each node's (depth, ceiling), listed in the order of a depth-first search."""
    figure, ax = picture(f"{label}: a proof in {len(nodes)} relaxations")
    latest = {}  # depth first, a node's parent is the last node seen one level up
    for depth, ceiling in nodes:
        latest[depth] = 100 * ceiling
        if depth:
            ax.plot((depth - 1, depth), (latest[depth - 1], 100 * ceiling), color=PALE, lw=1.2)
    depths, ceilings = np.array(nodes).T
    split = np.r_[np.diff(depths) > 0, False]
    ax.plot(depths[split], 100 * ceilings[split], "o", color=PINK, label="split in two")
    ax.plot(depths[~split], 100 * ceilings[~split], "x", color=GREY, mew=2, label="closed")
    ax.axhline(100 * best, color=INK, ls="--", lw=1.2, label="best portfolio found")
    ax.set(xlabel="stocks decided", ylabel=f"ceiling on {UTILITY}")
    ax.locator_params(axis="x", integer=True)
    style.legend_below(figure, ax)
    return figure


@styled
def gaps(runs: pd.DataFrame, best: Optimum, title: str) -> Picture:
    """The gap to the optimum as evaluations are spent, and at the end against the time taken."""
    figure, (left, right) = picture(title, 1, 2, height=4, sharey=True, layout=None)
    figure.subplots_adjust(0.1, 0.22, 0.97, 0.85, wspace=0.08)
    optimum = best.value
    moments = np.geomspace(100, max(runs["evaluations"].max(), 1000), 50).round()
    for name, own in runs.groupby("variant", sort=False):
        label, colour = method(str(name))
        final, milliseconds = 100 * (optimum - own["value"]), 1000 * own["seconds"].clip(1e-4)
        right.plot(milliseconds, final, "o", color=colour, alpha=0.75, label=label)
        if name == "greedy":  # it has no portfolio of K stocks until its last step
            end = own["evaluations"].iloc[0], final.iloc[0]
            left.plot(*end, "o", color=colour, ms=9, zorder=3)
            left.annotate("Greedy", end, xytext=(-48, -2), textcoords="offset points")
        else:
            values = value_at(own, evaluations=moments)["value"].to_numpy().reshape(len(own), -1)
            left.plot(moments, 100 * (optimum - np.median(values, axis=0)), color=colour)
    right.plot(1000 * best.seconds, 0, "*", color=INK, ms=12, label="Branch and bound")
    left.set_yscale("symlog", linthresh=0.001, linscale=0.5)
    left.set_yticks((0, 0.001, 0.01, 0.1, 1))
    left.set(title="As the evaluations are spent", xlabel="evaluations", ylim=(-0.0003, 1.5))
    left.set_ylabel("gap (percentage points a week)")
    right.set(title="At the end", xlabel="time (milliseconds)")
    for ax in (left, right):
        ax.set_xscale("log")
        ax.minorticks_off()
        ax.grid(axis="y")
        style.plain_ticks(ax.xaxis)
    right.set_xlim(0.08, 30_000)
    style.plain_ticks(left.yaxis)
    figure.legend(loc="lower center", ncols=6, columnspacing=1, handletextpad=0)
    return figure
