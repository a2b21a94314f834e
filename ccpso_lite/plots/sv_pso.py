"""Figures for lesson 04: inside SV-PSO."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ..experiments.traces import Trace
from ..particles import Swarm
from .style import GREY, INK, PALE, SV, UTILITY, Picture, band, method, picture, styled

__all__ = ["frozen_margin", "life_of_swarm", "race"]


def holdings(ax: Axes, trace: Trace, legend: bool = True) -> None:
    """Stocks down, time across. White: no particle holds the stock; darkest: they all do."""
    label, colour = method(trace.result.method)
    share = trace.holdings.T
    last_held = ((share > 0) * np.arange(1, share.shape[1] + 1)).max(axis=1)
    longest_first = np.lexsort((-share.sum(axis=1), -last_held))
    shown = np.ma.masked_equal(share[longest_first], 0)
    few, everyone = to_rgba(colour, 0.25), to_rgba(INK)
    shades = LinearSegmentedColormap.from_list(label, [few, to_rgba(colour), everyone])
    ax.imshow(shown, cmap=shades, vmin=0, vmax=1, aspect="auto", interpolation="nearest")
    ax.set(title=f"{label}: stocks held by some particle", xlabel="iteration")
    ax.set_ylabel("a row for each stock")
    ax.set_yticks([])  # the rows are sorted, so they have no numbers
    if not legend:
        return
    key = {"none": to_rgba("white"), "a few": few, "all": everyone}
    patches = [Patch(facecolor=fill, edgecolor=GREY, label=text) for text, fill in key.items()]
    look = {"frameon": True, "fontsize": 8.5, "title_fontsize": 8.5, "handlelength": 1}
    ax.legend(handles=patches, title="particles", loc="lower right", **look)


def few_ticks(axes: Iterable[Axes]) -> None:
    """Tick labels take most of a drawing's time, so a panel has few."""
    for ax in axes:
        ax.xaxis.set_major_locator(MaxNLocator(3, integer=True))
        ax.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))


def fate(trace: Trace) -> str:
    """How a run ends, in a sentence."""
    label = method(trace.result.method)[0]
    ending = f"ends on {trace.result.value:.3%} a week"
    if trace.frozen_from is None:
        return f"{label} does not freeze, and {ending}."
    return f"{label} freezes at iteration {trace.frozen_from}, and {ending}."


@styled
def life_of_swarm(traces: Sequence[Trace], title: str) -> Picture:
    """One run of each variant: progress, diversity, and which stocks are still held."""
    if len(traces) == 1:
        figure, axes = picture(title, 1, 3, height=3.3, layout=None)  # fixed margins draw faster
        figure.subplots_adjust(0.085, 0.15, 0.98, 0.8, wspace=0.34)
        few_ticks(axes)
    else:
        figure, axes = picture(title, 2, 2, height=5.8)
    best, diversity, *pictures = axes.flat
    for trace, ax in zip(traces, pictures, strict=True):
        label, colour = method(trace.result.method)
        best.plot(100 * trace.result.history, color=colour, label=label)
        diversity.plot(trace.diversity, color=colour)
        if trace.frozen_from is not None:
            _mark_freeze(diversity, trace.frozen_from, colour, len(traces) == 1)
        holdings(ax, trace, legend=len(traces) > 1)  # a panel has no time to draw one
    best.set(title="Best so far", xlabel="iteration", ylabel=UTILITY)
    diversity.set(title="Diversity", xlabel="iteration", ylim=(0, None))
    diversity.set_ylabel("different portfolios")
    if len(traces) == 1:
        pictures[0].set_title("Stocks held (black: by all)")
        _zoom_to_last_held(pictures[0], traces[0])
        _zoom_to_freeze(pictures[0], traces[0])
    else:
        best.legend(loc="lower right")
    return figure.described(" ".join(map(fate, traces)))


def _zoom_to_last_held(ax: Axes, trace: Trace) -> None:
    """Among all the stocks, the K that are held in the end would be a thin strip."""
    rows = min(4 * len(trace.result.selection), trace.holdings.shape[1])
    ax.set(ylim=(rows - 0.5, -0.5), ylabel=f"the {rows} stocks held longest")


def _zoom_to_freeze(ax: Axes, trace: Trace) -> None:
    """Nothing changes after a freeze, so give the room to what comes before it."""
    if trace.frozen_from is not None:
        last = min(trace.frozen_from + 3, len(trace.diversity) - 1)
        ax.set(xlim=(-0.5, last + 0.5), xlabel=f"iteration (up to {last} only)")


def _mark_freeze(ax: Axes, iteration: int, colour: str, numbered: bool) -> None:
    ax.plot(iteration, 1, "o", color=colour, clip_on=False)
    words = f"frozen at\niteration {iteration}" if numbered else "frozen"
    side = "left" if iteration < ax.get_xlim()[1] / 2 else "right"
    ax.annotate(words, (iteration, 1), (4, 7), textcoords="offset points", ha=side, color=colour)


@styled
def race(panels: Mapping[str, Mapping[str, Sequence[np.ndarray]]], title: str) -> Picture:
    """Under each heading, each method's histories: their median, and their middle half."""
    figure, axes = picture(title, 1, len(panels), 3.3, sharey=True, squeeze=False)
    endings = []
    for ax, (heading, histories) in zip(axes.flat, panels.items(), strict=True):
        ends = []
        for name, runs in histories.items():
            band(ax, 100 * np.array(runs), name)
            median = np.median(runs, axis=0)
            flat_from = np.argmax(median == median[-1])
            ends.append(f"{method(name)[0]} reaches {median[-1]:.3%} by iteration {flat_from}")
        ax.set(title=heading, xlabel="iteration", ylabel=f"best {UTILITY}")
        ax.legend(loc="lower right")
        endings.append(f"{heading}. In the median, {'; '.join(ends)}.")
    return figure.described(" ".join(endings))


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
    verdict = "A margin lies between them." if w < 0.5 else "No margin is left."
    return figure.described(
        f"A held stock stays at or above {1 - w:g}, and any other at or below {w:g}. {verdict}"
    )


@styled
def filmstrip(flights: Mapping[str, Sequence[Swarm]], title: str) -> Picture:
    """Every coordinate of a tiny swarm at every iteration: a row of panels for each variant."""
    rows = len(flights)
    particles = len(next(iter(flights.values()))[0].x)
    figure, axes = picture(title, rows, particles, 1.3 + 1.4 * rows, sharey=True, squeeze=False)
    for row, (name, frames) in zip(axes, flights.items(), strict=True):
        label, colour = method(name)
        shades = LinearSegmentedColormap.from_list(label, ["white", colour])
        for i, ax in enumerate(row):
            coordinates = np.array([frame.x[i] for frame in frames])
            iterations, stocks = np.nonzero([frame.held[i] for frame in frames])
            ax.imshow(coordinates.T, shades, vmin=0, vmax=1, aspect="auto")
            ax.plot(iterations, stocks, "o", color=INK, mec="white", ms=5)
            ax.set(title=f"{label}, particle {i}", xticks=range(0, len(frames), 4))
        row[0].set(ylabel="stock", yticks=range(0, frames[0].x.shape[1], 2))
    for ax in axes[-1]:
        ax.set_xlabel("iteration")
    key = "A dot marks a held stock."
    if any(method(name)[0] != "SV-PSO" for name in flights):  # SV has only 0s and 1s
        key += " A darker square is a larger coordinate."
    figure.supxlabel(key)
    return figure.described("For each particle, the stocks held and their coordinates over time.")
