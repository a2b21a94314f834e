"""Figures that look inside an SV or CV swarm (lessons 04 and 05)."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgba, to_rgba_array
from matplotlib.patches import Patch

from ..diagnostics import Trace
from ..state import Swarm
from .style import CV, GREY, INK, PALE, SV, UTILITY, Picture, method, picture, styled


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
def small_pushes(paths: Mapping[str, Sequence[float]], rival: float) -> Picture:
    """One coordinate under the same small push, step after step."""
    figure, ax = picture("One stock gets the same small push at every step", height=3)
    for name, path in paths.items():
        label, colour = method(name)
        ax.plot(path, "o-", color=colour, label=label)
    ax.axhline(rival, color=GREY, ls="--", lw=1, label="a held stock's coordinate in CV")
    ax.set(xlabel="step", ylabel="coordinate that h sees", ylim=(-0.05, 1.05))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


@styled
def one_particle(swarms: Mapping[str, Swarm]) -> Picture:
    """The position and velocity of particle 0 in each swarm; large dots are stocks it holds."""
    title = f"One particle at iteration {next(iter(swarms.values())).iteration}"
    figure, axes = picture(title, 2, len(swarms), 4.4, sharex=True, sharey="row", squeeze=False)
    for (top, bottom), (name, swarm) in zip(axes.T, swarms.items(), strict=True):
        label, colour = method(name)
        held = np.flatnonzero(swarm.held[0])
        top.plot(swarm.x[0], ".", color=GREY, ms=4)
        top.plot(held, swarm.x[0, held], "o", color=colour)
        top.set_title(label)
        bottom.vlines(np.arange(swarm.v.shape[1]), 0, swarm.v[0], color=colour, lw=1)
        bottom.axhline(0, color=GREY, lw=0.5)
        if np.abs(swarm.v[0]).max() < 0.01:
            bottom.text(0.5, 0.6, "all below 0.01", ha="center", transform=bottom.transAxes)
        bottom.set(xlabel="stock number", ylim=(-1.05, 1.05))
    axes[0, 0].set_ylabel("position x")
    axes[1, 0].set_ylabel("velocity v")
    return figure


@styled
def walls(flights: Mapping[str, Sequence[Swarm]], k: int, title: str) -> Picture:
    """For CV swarms: where the coordinates end up, and how often h meets a tie."""
    figure, axes = picture(title, 1, len(flights) + 1, height=3.3)
    for i, (name, frames) in enumerate(flights.items()):
        x = frames[-1].x.ravel()
        inside = x[(x > 0) & (x < 1)]
        weights = np.full(inside.size, 100 / x.size)
        axes[i].hist(inside, bins=20, range=(0, 1), weights=weights, color=CV)
        axes[i].bar((-0.03, 1.03), [100 * (x == wall).mean() for wall in (0, 1)], 0.05, color=INK)
        axes[i].set(title=f"{name}: {1 - inside.size / x.size:.0%} on a wall", xlim=(-0.1, 1.1))
        axes[i].set_xticks((-0.03, 0.5, 1.03), ("exactly 0", "0.5", "exactly 1"))
        axes[i].set(xlabel="coordinate at the end", ylabel="share of coordinates (%)")
        ranked = (np.sort(frame.x, axis=1) for frame in frames)
        ties = [100 * (row[:, -k] == row[:, -k - 1]).mean() for row in ranked]
        axes[-1].plot(ties, color=CV, ls=("-", "--", ":")[i % 3], label=name)
    tallest = max(ax.get_ylim()[1] for ax in axes[:-1])
    for ax in axes[:-1]:
        ax.set_ylim(0, tallest)
    axes[-1].set(title="Ties at the K-th place", xlabel="iteration", ylim=(-4, 104))
    axes[-1].set_ylabel("share of particles (%)")
    axes[-1].legend(loc="center right")
    return figure
