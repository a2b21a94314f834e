"""Figures that earlier copies of lesson 11 draw."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.artist import setp

from ...particles import Swarm
from ...plots.mixed_pso import _win_rate, lacking
from ...plots.progress import convergence
from ...plots.style import (
    GREY,
    INK,
    PALE,
    Picture,
    legend_below,
    method,
    picture,
    plain_ticks,
    styled,
)

__all__ = ["against_evaluations", "round_costs", "settling"]


def settling(flights: Mapping[str, Sequence[Swarm]], title: str) -> Picture:
    """For swarms with 0/1 bests: how far each particle's portfolio is from g, through time."""
    missing = {}
    for name, frames in flights.items():
        k = int(frames[0].g.sum())
        missing[name] = k, np.array([k - frame.held @ frame.g for frame in frames], dtype=int)
    return lacking(missing, title)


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
def against_evaluations(curves: pd.DataFrame, title: str = "") -> Picture:
    """Medians over the seeds, a panel for each problem: the gap if there is an optimum.

    The text of the lesson that calls this expects zero at the top.
    """
    if "problem" not in curves:  # a table from run_experiment or value_at
        return convergence(curves, title) if title else convergence(curves)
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
