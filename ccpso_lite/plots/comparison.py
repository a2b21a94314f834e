"""Figures for lesson 06: comparing methods over many seeds."""

from collections.abc import Container, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator

from ..experiments import median_interval
from ..experiments.traces import Trace
from .style import CV, INK, SV, UTILITY, Picture, band, method, picture, styled

__all__ = ["dashboard", "final_values", "who_wins"]


@styled
def dashboard(
    traces: Mapping[str, Sequence[Trace]], target: np.ndarray, optimum: float, title: str
) -> Picture:
    """SV and CV over several seeds: four measures of how a swarm is doing."""
    figure, axes = picture(title, 2, 2, height=5.2, layout=None)  # fixed margins draw faster
    figure.subplots_adjust(0.085, 0.095, 0.975, 0.83, wspace=0.22, hspace=0.5)
    best, accuracy, diversity, moving = axes.flat
    for name, runs in traces.items():
        band(best, [100 * run.result.history for run in runs], name)
        band(accuracy, [100 * run.accuracy(target) for run in runs], name)
        band(diversity, [run.diversity for run in runs], name)
        band(moving, [100 * run.moving for run in runs], name)
    best.axhline(100 * optimum, color=INK, ls="--", lw=1.2, label="proved optimum")
    best.set(title="Best so far", ylabel="utility (%)")
    accuracy.set(title="Selection accuracy", ylabel="optimal stocks held (%)", ylim=(0, 103))
    diversity.set(title="Diversity", ylabel="different portfolios", ylim=(0, None))
    moving.set(title="Non-zero velocity", ylabel="coordinates moving (%)", ylim=(-3, 103))
    for ax in axes.flat:
        ax.set_xlabel("iteration")
        ax.xaxis.set_major_locator(MaxNLocator(3))
        ax.yaxis.set_major_locator(MaxNLocator(4))
    place = {"loc": "upper left", "bbox_to_anchor": (0.0, 0.95), "ncols": 3}
    figure.legend(*best.get_legend_handles_labels(), **place)
    return figure


def dots(ax: Axes, runs: pd.DataFrame, scale: float, optimum: float | None = None) -> None:
    """A row per variant: a dot for each run, and the median with its 95% interval."""
    names = list(runs["variant"].unique())
    for row, name in enumerate(names):
        values = scale * runs.loc[runs["variant"] == name, "value"].to_numpy()
        colour = method(name)[1]
        ax.plot(values, row + np.linspace(0.22, 0.4, len(values)), ".", color=colour, alpha=0.6)
        median, low, high = median_interval(values)
        ax.plot((low, high), (row, row), "|-", color=colour, ms=11, mew=1.5)
        ax.plot(median, row, "D", color=colour, ms=6)
    if optimum is not None:
        ax.axvline(scale * optimum, color=INK, ls="--", lw=1.2, zorder=0)
    ax.set_yticks(range(len(names)), [method(name)[0] for name in names])
    ax.set_ylim(len(names) - 0.35, -0.5)
    ax.grid(axis="x")


@styled
def final_values(
    panels: Mapping[str, pd.DataFrame],
    title: str,
    *,
    xlabel: str = UTILITY,
    scale: float = 100,
    optimum: float | None = None,
) -> Picture:
    """Where each run of an experiment ended, with one panel per table of runs."""
    rows = max(runs["variant"].nunique() for runs in panels.values())
    figure, axes = picture(title, 1, len(panels), 1.5 + 0.42 * rows, sharex=True, squeeze=False)
    for ax, (name, runs) in zip(axes.flat, panels.items(), strict=True):
        dots(ax, runs, scale, optimum)
        ax.set(title=name, xlabel=xlabel)
    return figure


@styled
def who_wins(rates: pd.Series, title: str, undecided: Container[object] = ()) -> Picture:
    """CV's win rates, indexed by market, K and c. Those in `undecided` are put in brackets."""
    markets = rates.index.unique("market")
    figure, axes = picture(title, 1, len(markets), height=3.3, squeeze=False)
    colours = LinearSegmentedColormap.from_list("winner", [SV, "white", CV])
    for ax, market in zip(axes.flat, markets, strict=True):
        table = 100 * rates.loc[market].unstack("c")
        image = ax.imshow(table, cmap=colours, vmin=0, vmax=100, aspect="auto")
        for (i, j), rate in np.ndenumerate(table.to_numpy()):
            ink = "white" if abs(rate - 50) > 35 else INK
            cell = market, table.index[i], table.columns[j]
            form = "({:.0f}%)" if cell in undecided else "{:.0f}%"
            ax.text(j, i, form.format(rate), ha="center", va="center", color=ink)
        ax.set_xticks(range(table.shape[1]), table.columns)
        ax.set_yticks(range(len(table)), table.index)
        ax.set(title=f"{market} market", xlabel="c", ylabel="K")
    bar = figure.colorbar(image, ax=axes)
    bar.set_ticks((0, 50, 100), labels=("SV always wins", "even", "CV always wins"))
    return figure
