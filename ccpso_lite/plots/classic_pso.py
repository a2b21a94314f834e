"""Figures for lesson 03: classic PSO on a landscape."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from ..classic import pso
from ..objective import Objective
from ..particles import Swarm
from .style import GREY, INERTIA, INK, LEADER, OWN, PALE, Picture, picture, power_of_ten, styled

__all__ = ["amounts", "landscape", "stability", "swarm_on_landscape", "three_terms", "trails"]

GATHERED, EXPLODED = 0.01, 10  # spreads


def _heights(objective: Objective, side: np.ndarray) -> np.ndarray:
    points = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
    return np.asarray(objective(points)).reshape(len(side), len(side))


def _ground(ax: Axes, objective: Objective, margin: float = 0) -> object:
    side = np.linspace(-margin, 1 + margin, 70)
    heights = _heights(objective, side)
    ends = (side[0], side[-1])
    ax.set(xlim=ends, ylim=ends, aspect=1, xticks=(0, 0.5, 1), yticks=(0, 0.5, 1))
    ax.set(xlabel="x[0]", ylabel="x[1]")
    return ax.contourf(side, side, heights, levels=10, cmap="Greys", alpha=0.55)


@styled
def landscape(objective: Objective) -> Picture:
    figure, ax = picture("A landscape: darker is higher", height=3.8, layout="compressed")
    figure.colorbar(_ground(ax, objective), label="height f(x)")  # type: ignore[arg-type]
    side = np.linspace(0, 1, 101)
    heights = _heights(objective, side)
    row, column = divmod(heights.argmax(), len(side))
    return figure.described(
        f"A contour map. Its highest point, {heights.max():.1f} high, "
        f"is at ({side[column]:.2f}, {side[row]:.2f})."
    )


@styled
def three_terms() -> Picture:
    """One step of one particle, drawn as three arrows laid end to end."""
    x, v, p, g = np.array([[0, 0], [0.5, -0.9], [0.5, 1.1], [3.2, 0.7]])
    terms = {
        "inertia: w v": (0.4 * v, INERTIA),
        "own memory: c₁r₁(p − x)": (0.7 * (p - x), OWN),
        "the swarm's news: c₂r₂(g − x)": (0.5 * (g - x), LEADER),
    }
    figure, ax = picture("One step is the sum of three arrows", height=3.3)
    tip = x
    for label, (step, colour) in terms.items():
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 2.5, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", tip + step, tip, arrowprops=arrow)
        ax.plot([], [], color=colour, lw=2.5, label=label)
        tip = tip + step
    for point, colour in ((p, OWN), (g, LEADER)):
        ax.plot(*np.array([x, point]).T, ":", color=colour, lw=1)
    places = (
        (x, "x, now", INK, -52),
        (p, "p, its own best", OWN, 9),
        (g, "g, the swarm's best", LEADER, 9),
        (tip, "x, next", INK, 9),
    )
    for point, name, colour, shift in places:
        ax.plot(*point, "o", color=colour, ms=9)
        ax.annotate(name, point, xytext=(shift, 4), textcoords="offset points")
    ax.set(xlim=(-0.6, 4.4), ylim=(-0.5, 1.3), aspect=1)
    ax.axis("off")
    ax.legend(loc="lower right")
    return figure.described(
        "Three arrows lead from x to the next x, end to end: a short one along the old velocity, "
        "one in the direction of p, and one in the direction of g."
    )


@styled
def trails(objective: Objective, flights: Mapping[str, Sequence[np.ndarray]]) -> Picture:
    """Where each particle went. A flight is a list of position tables, one per iteration."""
    figure, axes = picture("Paths of the particles; a dot marks the end", 1, len(flights), 3.4)
    colours = itertools.cycle((INERTIA, OWN, LEADER))  # the term that each picture switches on
    endings = []
    for ax, (title, flight) in zip(np.atleast_1d(axes), flights.items(), strict=True):
        path = np.array(flight)
        _ground(ax, objective, margin=0.03)
        ax.plot(path[:, :, 0], path[:, :, 1], color=next(colours), lw=0.9, alpha=0.85)
        ax.plot(*path[-1].T, "o", color=INK, mec="white", ms=6)
        ax.set_title(title)
        best = path[-1][np.argmax(objective(path[-1]))]
        near = (np.linalg.norm(path[-1] - best, axis=1) < 0.05).sum()
        endings.append(f"{title}: {near} of {path.shape[1]} end at or near the top one.")
    return figure.described(" ".join(endings))


@styled
def swarm_on_landscape(
    objective: Objective, frames: Sequence[Swarm], t: int, settings: str = ""
) -> Picture:
    """The swarm at iteration `t`, and its spread over the whole flight."""
    title = f"Iteration {t}, with {settings}" if settings else f"Iteration {t}"
    figure, (left, right) = picture(title, 1, 2, 3.9, layout=None)
    figure.subplots_adjust(left=0.04, right=0.98, bottom=0.13, top=0.84, wspace=0.25)
    _ground(left, objective, margin=0.25)
    _particles(left, frames[max(t - 1, 0)], frames[t])
    spreads = np.array([_spread(frame) for frame in frames])
    _spread_curve(right, spreads, t)
    return figure.described(
        f"The best height so far is {frames[t].g_value:.3f}. "
        f"Over the flight, the particles' spread goes from {spreads[0]:.2g} to {spreads[-1]:.2g}."
    )


def _particles(ax: Axes, before: Swarm, now: Swarm) -> None:
    step = np.array([before.x, now.x]).clip(-50, 50)
    in_view = (np.abs(now.x - 0.5) <= 0.75).all(axis=1)
    ax.plot(step[:, in_view, 0], step[:, in_view, 1], color=GREY, lw=1)
    ax.plot(*now.g, "*", color=LEADER, mec="white", ms=22)
    ax.plot(*step[-1].T, "o", color=INK, mec="white", ms=6)
    away = (~in_view).sum()
    unseen = f"; {away} of {len(now.x)} out of view" if away else ""
    ax.set_title(f"Height at g (star): {now.g_value:.3f}{unseen}")


def _spread_curve(ax: Axes, spreads: np.ndarray, t: int) -> None:
    powers = np.log10(spreads.clip(min=1e-16))  # anything less is rounding error
    ax.plot(powers, color=INK)
    ax.plot(t, powers[t], "o", color=INK, mec="white", ms=10)
    ax.axhline(np.log10(GATHERED), color=GREY, lw=1.2, ls=":")
    ax.set(title=f"Spread (the dotted line is {GATHERED})", xlabel="iteration")
    low = min(powers.min(), -10) - 1
    high = max(powers.max(), 2) + 1
    ax.set(ylabel="median distance from g", ylim=(low, high))
    ax.locator_params(axis="y", integer=True, nbins=7)
    ax.locator_params(axis="x", nbins=4)
    ax.yaxis.set_major_formatter(power_of_ten)


def free_flight(objective: Objective, w: float, c: float, seed: int = 0) -> list[Swarm]:
    frames: list[Swarm] = []
    free: Any = {"particles": 20, "iterations": 60, "bounds": None, "watch": frames.append}
    pso(objective, 2, w=w, c=c, seed=seed, **free)
    return frames


def _spread(swarm: Swarm) -> float:
    return float(np.median(np.linalg.norm(swarm.x - swarm.g, axis=1)))


@styled
def stability(objective: Objective) -> Picture:
    """For a grid of w and c: the spread of a free-flying swarm after 60 iterations."""
    ws = np.arange(12) / 10
    cs = np.arange(1, 17) / 4
    spread = [[_spread(free_flight(objective, w, c)[-1]) for c in cs] for w in ws]
    fates = {
        f"gathered: under {GATHERED}": "#EEEEEE",
        "in between": "#AAAAAA",
        f"exploded: over {EXPLODED}": "#444444",
    }
    figure, ax = picture("The swarm's spread after 60 iterations with no walls", height=3.9)
    colours = ListedColormap(list(fates.values()))
    fate = np.digitize(spread, (GATHERED, EXPLODED))
    ax.pcolormesh(cs, ws, fate, cmap=colours, vmin=0, vmax=2, edgecolor="white", linewidth=0.5)
    (paper,) = ax.plot((1.5, 2), (0.4, 0.4), "o", color=INK, label="the paper's settings")
    ax.set(xlabel="acceleration c", ylabel="inertia w")
    patches = [Patch(color=colour, label=label) for label, colour in fates.items()]
    figure.legend(handles=[*patches, paper], loc="outside lower center", ncols=4)
    return figure.described(
        f"The swarm gathers at {(fate == 0).sum()} settings, where w and c are both small, "
        f"and explodes at {(fate == 2).sum()}, where either is large."
    )


@styled
def amounts(position: np.ndarray) -> Picture:
    """A position read as amounts of money, from the largest to the smallest."""
    weights = np.sort(position)[::-1] / position.sum()
    held = (weights > 0).sum()
    figure, ax = picture(f"The swarm's best position has money in {held} stocks", height=2.8)
    ax.stairs(100 * weights, fill=True, color=PALE)
    ax.set(xlabel="stocks, from the largest weight to the smallest", ylabel="share of the money")
    ax.yaxis.set_major_formatter("{x:.1f}%")
    ax.set_xlim(0, len(weights))
    return figure.described(f"The money is spread thinly: no weight is over {weights[0]:.1%}.")
