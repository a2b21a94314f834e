"""Figures for lesson 09: other solvers and other objectives."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.patches import Circle

from ..experiments import value_at
from .style import GREEN, GREY, INK, PALE, PINK, Picture, legend_below, method, picture, styled

__all__ = ["drawdown", "long_race", "sensors"]


@styled
def long_race(runs: pd.DataFrame, title: str, ylabel: str) -> Picture:
    """Each variant's median against the evaluations spent. Block crossover is dashed."""
    figure, ax = picture(title, height=4)
    moments = np.geomspace(300, runs["evaluations"].max(), 80).round()
    for name, own in value_at(runs, evaluations=moments).groupby("variant"):
        label, colour = method(str(name))
        median = 100 * own.groupby("evaluations")["value"].median()
        if name == "greedy":  # it has one answer, at its last step
            ax.plot(median.idxmax(), median.max(), "o", color=colour, label=label, ms=9, zorder=3)
        else:
            ax.plot(median, "--" if "block" in label else "-", color=colour, label=label)
    ax.axvline(3050, color=PALE, zorder=0, label="60 iterations")
    ax.set(xscale="log", xlabel="evaluations", ylabel=ylabel)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    legend_below(figure, ax, 4)
    return figure


@styled
def drawdown(returns: np.ndarray, title: str) -> Picture:
    """A portfolio's worth, and its deepest fall from an earlier peak."""
    wealth = np.r_[1, np.cumprod(1 + returns)]
    peak = np.maximum.accumulate(wealth)
    worst = (wealth / peak).argmin()
    figure, ax = picture(title, height=3.1)
    ax.fill_between(range(len(wealth)), wealth, peak, color=PALE, lw=0, label="below the last peak")
    ax.plot(wealth, color=INK, label="worth")
    label = f"worst drawdown: {1 - wealth[worst] / peak[worst]:.1%}"
    ax.plot((worst, worst), (wealth[worst], peak[worst]), color=PINK, lw=4, label=label)
    ax.set(xlabel="week", ylabel="worth of 1 invested")
    legend_below(figure, ax)
    return figure


@styled
def sensors(
    homes: np.ndarray, sites: np.ndarray, radius: float, layouts: Mapping[str, np.ndarray]
) -> Picture:
    """A town, and what each selection of sensor sites covers."""
    figure, axes = picture("Sensors for an invented town", 1, len(layouts), 4.5, squeeze=False)
    for ax, (name, selection) in zip(axes.flat, layouts.items(), strict=True):
        covered = (np.linalg.norm(sites[selection, None] - homes, axis=2) < radius).any(axis=0)
        for site in sites[selection]:
            ax.add_patch(Circle(site, radius, color=GREEN, alpha=0.14, lw=0))
        ax.plot(*homes[covered].T, ".", color=GREY, ms=4, label="home, covered")
        ax.plot(*homes[~covered].T, "x", color=PINK, ms=5, mew=1.5, label="home, not covered")
        ax.plot(*sites[selection].T, "^", color=INK, label="sensor")
        ax.set(title=f"{name}: {covered.mean():.0%} covered", xlabel="km", ylabel="km")
        ax.set(xlim=(0, 1), ylim=(0, 1), aspect=1)
    legend_below(figure, ax)
    return figure
