"""Figures for lesson 04: inside SV-PSO."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgba, to_rgba_array
from matplotlib.patches import Patch

from ..experiments.traces import Trace
from ..particles import Swarm
from .style import GREY, INK, PALE, SV, UTILITY, Picture, band, method, picture, styled

__all__ = ["frozen_margin", "life_of_swarm", "race"]


def holdings(ax: Axes, trace: Trace) -> None:
    """Stocks down, time across. White: no particle holds the stock; darkest: they all do."""
    label, colour = method(trace.result.method)
    share = trace.holdings.T
    last_held = (share > 0) * np.arange(1, share.shape[1] + 1)
    rows = np.lexsort((-share.sum(axis=1), -last_held.max(axis=1)))
    shades = LinearSegmentedColormap.from_list(label, to_rgba_array([(colour, 0.25), colour, INK]))
    shown = np.ma.masked_equal(share[rows], 0)
    ax.imshow(shown, cmap=shades, vmin=0, vmax=1, aspect="auto", interpolation="nearest")
    ax.set(title=f"{label}: stocks held by some particle", xlabel="iteration")
    ax.set_ylabel("stocks, longest held first")
    key = {"none": to_rgba("white"), "a few": to_rgba(colour, 0.25), "all": to_rgba(INK)}
    patches = [Patch(facecolor=fill, edgecolor=GREY, label=text) for text, fill in key.items()]
    look = {"frameon": True, "fontsize": 8.5, "title_fontsize": 8.5, "handlelength": 1}
    ax.legend(handles=patches, title="particles", loc="lower right", **look)


@styled
def life_of_swarm(traces: Sequence[Trace], title: str) -> Picture:
    """One run of each variant: progress, diversity, and which stocks are still held."""
    rows, columns = (1, 3) if len(traces) == 1 else (2, 2)
    figure, axes = picture(title, rows, columns, height=0.8 + 2.5 * rows)
    best, diversity, *pictures = axes.flat
    for trace, ax in zip(traces, pictures, strict=True):
        label, colour = method(trace.result.method)
        best.plot(100 * trace.result.history, color=colour, label=label)
        diversity.plot(trace.diversity, color=colour)
        holdings(ax, trace)
    best.set(title="Best so far", xlabel="iteration", ylabel=UTILITY)
    best.legend(loc="lower right")
    diversity.set(title="Diversity", xlabel="iteration", ylim=(0, None))
    diversity.set_ylabel("different portfolios")
    if rows == 1:
        pictures[0].set_title("Stocks held by some particle")
    return figure


@styled
def race(panels: Mapping[str, Mapping[str, Sequence[np.ndarray]]], title: str) -> Picture:
    """Under each heading, each method's histories: their median, and their middle half."""
    figure, axes = picture(title, 1, len(panels), 3.3, sharey=True, squeeze=False)
    for ax, (heading, histories) in zip(axes.flat, panels.items(), strict=True):
        for name, runs in histories.items():
            band(ax, 100 * np.array(runs), name)
        ax.set(title=heading, xlabel="iteration", ylabel=f"best {UTILITY}")
        ax.legend(loc="lower right")
    return figure


@styled
def frozen_margin(w: float) -> Picture:
    """Where inertia alone can take a held and an unheld coordinate."""
    figure, ax = picture(f"How far inertia alone can move a coordinate, w = {w:g}", height=2.1)
    ax.barh((0, 1), w, left=(0, 1 - w), color=(PALE, SV), height=0.6)
    ax.text(w / 2, 0, "at most w", ha="center", va="center")
    ax.text(1 - w / 2, 1, "at least 1 − w", ha="center", va="center", color="white")
    if w < 0.5:
        ax.annotate("", (w, 0.5), (1 - w, 0.5), arrowprops={"arrowstyle": "<->"})
        ax.text(0.5, 0.62, "margin", ha="center")
    ax.set_yticks((0, 1), ("not held: starts at 0", "held: starts at 1"))
    ax.set(xlim=(0, 1), xlabel="coordinate after the step, before h")
    return figure


@styled
def filmstrip(flights: Mapping[str, Sequence[Swarm]], title: str) -> Picture:
    """Every coordinate of a tiny swarm at every iteration: a row of panels for each variant."""
    shape = len(flights), len(next(iter(flights.values()))[0].x)
    figure, axes = picture(title, *shape, 1.1 + 1.4 * shape[0], sharey=True, squeeze=False)
    for row, (name, frames) in zip(axes, flights.items(), strict=True):
        label, colour = method(name)
        shades = LinearSegmentedColormap.from_list(label, ["white", colour])
        for i, ax in enumerate(row):
            ax.imshow(np.array([f.x[i] for f in frames]).T, shades, vmin=0, vmax=1, aspect="auto")
            ax.plot(*np.nonzero([f.held[i] for f in frames]), "o", color=INK, mec="white", ms=5)
            ax.set(title=f"{label}, particle {i}", xticks=range(0, len(frames), 4))
        row[0].set(ylabel="stock", yticks=range(0, frames[0].x.shape[1], 2))
    figure.supxlabel("iteration (a dot: the stock is held; colour: its x, from white 0 to full 1)")
    return figure.described("For each particle, the stocks held and their coordinates over time.")
