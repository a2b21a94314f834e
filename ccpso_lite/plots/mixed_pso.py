"""Figures for lesson 11: why the mixed swarm works, and how it compares."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.artist import setp

from ..particles import Swarm
from .style import Picture, c_label, legend_below, method, picture, plain_ticks, styled

__all__ = ["against_evaluations", "settling", "share_at_the_optimum"]


@styled
def settling(flights: Mapping[str, Sequence[Swarm]], title: str) -> Picture:
    """For swarms with 0/1 bests: how far each particle's portfolio is from g, through time."""
    figure, axes = picture(title, 1, len(flights), height=3.2, sharey=True, squeeze=False)
    for ax, (name, frames) in zip(axes.flat, flights.items(), strict=True):
        k = int(frames[0].g.sum())
        missing = np.array([k - frame.held @ frame.g for frame in frames], dtype=int)
        shares = 100 * (missing[None] == np.arange(k + 1)[:, None, None]).mean(axis=2)
        image = ax.pcolormesh(range(len(frames)), range(k + 1), shares, cmap="Purples", vmax=50)
        ax.set(title=name, xlabel="iteration")
    axes[0, 0].set_ylabel("stocks of g not held")
    figure.colorbar(image, ax=axes, label="share of the particles (%)", extend="max")
    return figure


@styled
def against_evaluations(curves: pd.DataFrame, title: str) -> Picture:
    """Medians over the seeds, a panel for each problem: the gap if there is an optimum."""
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
    return figure


@styled
def share_at_the_optimum(shares: pd.Series, title: str) -> Picture:
    """From a Series indexed by variant, c and K: a panel for each c."""
    figure, axes = picture(title, 1, 3, height=3.4, sharey=True)
    for ax, (c, cells) in zip(axes, shares.groupby("c"), strict=True):
        for (name, own), marker in zip(cells.groupby("variant"), "so^", strict=True):
            label, colour = method(str(name))
            ks = own.index.get_level_values("k").astype(str)
            ax.plot(ks, 100 * own, marker=marker, color=colour, label=label)
        ax.set(title=c_label(c), xlabel="K", ylim=(-4, 104))
    axes[0].set_ylabel("runs that end on it (%)")
    legend_below(figure, axes[0])
    return figure
