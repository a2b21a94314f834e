"""Figures for lesson 11: why the mixed swarm works, and how it compares."""

from collections.abc import Mapping
from itertools import cycle
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from ..experiments.comparison import mann_whitney
from ..experiments.logbook import Logbook
from .style import INK, PALE, Picture, c_label, legend_below, method, picture, styled

__all__ = ["distance_to_leader", "final_scores", "rough_race", "share_at_the_optimum", "win_rates"]


def distance_to_leader(logs: Mapping[str, Logbook], particles: int) -> Picture:
    """How far each particle's portfolio is from the best so far, for swarms that kept a logbook."""
    swarms = {}
    for name, log in logs.items():
        missing = []
        for end in range(particles, len(log.values) + 1, particles):
            leader = log.selections[int(np.argmax(log.values[:end]))]
            missing.append([len(leader - held) for held in log.selections[end - particles : end]])
        swarms[name] = len(log.selections[0]), np.array(missing)
    return lacking(swarms, "How far the particles are from the leader")


@styled
def lacking(swarms: Mapping[str, tuple[int, np.ndarray]], title: str) -> Picture:
    """From each swarm's K, and a table of how many of g's stocks each particle lacks, and when."""
    figure, axes = picture(title, 1, len(swarms), height=3.2, sharey=True, squeeze=False)
    said = []
    for ax, (name, (k, missing)) in zip(axes.flat, swarms.items(), strict=True):
        shares = [100 * (missing == count).mean(axis=1) for count in range(k + 1)]
        image = ax.pcolormesh(range(len(missing)), range(k + 1), shares, cmap="Greys", vmax=50)
        ax.set(title=name, xlabel="iteration")
        early = len(missing) // 5
        said.append(
            f"{name}: the average particle lacks {missing[early].mean():.1f} of g's stocks at "
            f"iteration {early}, and {missing[-1].mean():.1f} at the end."
        )
    axes[0, 0].set_ylabel("stocks of g not held")
    figure.colorbar(image, ax=axes, label="share of the particles (%)", extend="max")
    return figure.described(" ".join(said))


@styled
def rough_race(runs: pd.DataFrame, smooth: np.ndarray, rough: np.ndarray, title: str) -> Picture:
    """The score along a path of swaps, with and without bumps; and the methods, best first."""
    figure, (path, ranks) = picture(title, 1, 2, height=3.7, width_ratios=(2, 3))
    path.plot(100 * smooth, color=PALE, lw=5, label="the utility")
    path.plot(100 * rough, color=INK, lw=1, label="with its bumps")
    path.set(title="An example from the practice market", xlabel="swaps made", ylabel="% a week")
    path.legend(loc="lower center")
    said = _ranking(ranks, runs, by_merit=True)
    return figure.described(f"From the best median score to the worst: {said}.")


@styled
def final_scores(runs: pd.DataFrame, title: str) -> Picture:
    """A row of dots for each variant, in the table's order."""
    figure, ax = picture(title, height=1.3 + 0.42 * runs["variant"].nunique())
    return figure.described(f"The median scores are: {_ranking(ax, runs, by_merit=False)}.")


def _ranking(ax: Axes, runs: pd.DataFrame, by_merit: bool) -> str:
    """Draw each variant's runs in a row. Where medians tie, the better mean stands higher."""
    scores = {str(name): 100 * own for name, own in runs.groupby("variant", sort=False)["value"]}
    names = list(scores)
    if by_merit:
        names.sort(key=lambda name: (scores[name].median(), scores[name].mean()), reverse=True)
    for row, name in enumerate(names):
        own, colour = scores[name], method(name)[1]
        ax.plot(own, row + np.linspace(-0.25, 0.25, len(own)), ".", color=colour, alpha=0.45)
        ax.plot([own.median()] * 2, (row - 0.38, row + 0.38), color=colour, lw=4)
    ax.set_yticks(range(len(names)), [method(name)[0] for name in names])
    ax.set(ylim=(len(names) - 0.5, -0.5), xlabel="final score (% a week); higher is better")
    ax.set_title("A dot is a run, and a bar is the median")
    ax.locator_params(axis="x", nbins=5)
    ax.grid(axis="x")
    return "; ".join(f"{method(name)[0]} {scores[name].median():.3f}" for name in names)


def _win_rate(runs: pd.DataFrame, rival: str, of: str = "mixed") -> float:
    """A method's win rate against a rival, in %, on one problem. NaN if it did not run."""
    own = runs.loc[runs["variant"] == of, "value"]
    theirs = runs.loc[runs["variant"] == rival, "value"]
    if theirs.empty:
        return np.nan
    return 100 * mann_whitney(own, theirs).win_rate


@styled
def win_rates(runs: pd.DataFrame, title: str, of: str = "mixed") -> Picture:
    """One method's win rate against each other variant, with a row for each problem."""
    rivals = [name for name in runs["variant"].unique() if name != of]
    champion, colour = method(of)
    labels = [method(rival)[0] for rival in rivals]
    problems = runs.groupby("problem", sort=False)
    rates = np.array([[_win_rate(own, rival, of) for rival in rivals] for _, own in problems])

    figure, ax = picture(title, height=4.2)
    colours = LinearSegmentedColormap.from_list("winner", ["#8C510A", "white", colour])
    image = ax.imshow(rates, cmap=colours, vmin=0, vmax=100, aspect="auto")
    for (row, column), rate in np.ndenumerate(rates):
        text = "over budget" if np.isnan(rate) else f"{rate:.0f}%"
        ink = "white" if abs(rate - 50) > 35 else INK
        ax.text(column, row, text, ha="center", va="center", size=9, color=ink)
    ax.set_title(f"From {runs['seed'].nunique()} runs of each method on each problem")
    ax.set_xticks(range(len(rivals)), [fill(label, 11) for label in labels])
    ax.set_yticks(range(len(rates)), runs["problem"].unique())
    ax.set_xticks(np.arange(len(rivals) + 1) - 0.5, minor=True)
    ax.set_yticks(np.arange(len(rates) + 1) - 0.5, minor=True)
    ax.tick_params(which="both", length=0)
    ax.set_axisbelow(False)
    ax.grid(which="minor", color=PALE)
    bar = figure.colorbar(image, ax=ax)
    bar.set_ticks((0, 50, 100), labels=("rival always wins", "even", f"{champion} always wins"))
    said = []
    for label, own in zip(labels, rates.T, strict=True):
        said.append(f"{np.nanmin(own):.0f}% to {np.nanmax(own):.0f}% against {label}")
    return figure.described(f"Over the problems, {champion} wins {', '.join(said)}.")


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
