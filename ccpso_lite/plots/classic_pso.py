"""Figures for lesson 03: classic PSO on a landscape."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from ..classic import pso
from ..objective import Objective
from ..particles import Swarm
from .style import GREEN, GREY, INK, PINK, Picture, picture, power_of_ten, styled

__all__ = ["landscape", "stability", "swarm_on_landscape", "three_terms", "trails"]


def _ground(ax: Axes, objective: Objective, margin: float = 0) -> object:
    side = np.linspace(-margin, 1 + margin, 70)
    points = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
    heights = np.asarray(objective(points)).reshape(70, 70)
    ends = (side[0], side[-1])
    ax.set(xlim=ends, ylim=ends, aspect=1, xticks=(0, 0.5, 1), yticks=(0, 0.5, 1))
    ax.set(xlabel="x[0]", ylabel="x[1]")
    return ax.contourf(side, side, heights, levels=10, cmap="Greys", alpha=0.55)


@styled
def landscape(objective: Objective) -> Picture:
    figure, ax = picture("A landscape: darker is higher", height=3.8, layout="compressed")
    figure.colorbar(_ground(ax, objective), label="height f(x)")  # type: ignore[arg-type]
    return figure.described("A contour map of the height over the two coordinates.")


@styled
def three_terms() -> Picture:
    """One step of one particle, drawn as three arrows laid end to end."""
    x, v, p, g = np.array([[0, 0], [0.5, -0.9], [0.5, 1.1], [3.2, 0.7]])
    terms = {
        "inertia: w v": (0.4 * v, GREY),
        "own memory: c₁r₁(p − x)": (0.7 * (p - x), PINK),
        "the swarm's news: c₂r₂(g − x)": (0.5 * (g - x), GREEN),
    }
    figure, ax = picture("One step is the sum of three arrows", height=3.3)
    tip = x
    for label, (step, colour) in terms.items():
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 2.5, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", tip + step, tip, arrowprops=arrow)
        ax.plot([], [], color=colour, lw=2.5, label=label)
        tip = tip + step
    for point, colour in ((p, PINK), (g, GREEN)):
        ax.plot(*np.array([x, point]).T, ":", color=colour, lw=1)
    places = ((x, "x, now", -48), (p, "p, its own best", 8), (g, "g, the swarm's best", 8))
    for point, name, shift in (*places, (tip, "x, next", 8)):
        ax.plot(*point, "o", color=INK)
        ax.annotate(name, point, xytext=(shift, 4), textcoords="offset points")
    ax.set(xlim=(-0.6, 4.4), ylim=(-0.5, 1.3), aspect=1)
    ax.axis("off")
    ax.legend(loc="lower right")
    return figure.described("From x: inertia, then a pull towards p, then a pull towards g.")


@styled
def trails(objective: Objective, flights: Mapping[str, Sequence[np.ndarray]]) -> Picture:
    """Where each particle went. A flight is a list of position tables, one per iteration."""
    figure, axes = picture("Paths of the particles; a dot marks the end", 1, len(flights), 3.4)
    for ax, (title, flight) in zip(np.atleast_1d(axes), flights.items(), strict=True):
        path = np.array(flight)
        _ground(ax, objective, margin=0.03)
        ax.plot(path[:, :, 0], path[:, :, 1], color=PINK, lw=0.8, alpha=0.8)
        ax.plot(*path[-1].T, "o", color=INK, mec="white", ms=6)
        ax.set_title(title)
    return figure.described(f"A map of the paths for each of: {'; '.join(flights)}.")


@styled
def swarm_on_landscape(objective: Objective, frames: Sequence[Swarm], t: int) -> Picture:
    """The swarm at iteration `t`, and its spread over the whole flight."""
    figure, (left, right) = picture(f"Iteration {t}", 1, 2, 3.9, layout=None)
    figure.subplots_adjust(left=0.04, right=0.98, bottom=0.13, top=0.84, wspace=0.25)
    now = frames[t]
    _ground(left, objective, margin=0.25)
    tail = np.array([frame.x for frame in frames[max(t - 1, 0) : t + 1]]).clip(-50, 50)
    left.plot(tail[:, :, 0], tail[:, :, 1], color=PINK, lw=1)
    left.plot(*now.g, "*", color=GREEN, mec="white", ms=18)
    left.plot(*tail[-1].T, "o", color=INK, mec="white", ms=6)
    away = int((np.abs(now.x - 0.5) > 0.75).any(axis=1).sum())
    left.set_title(f"Best (star): {now.g_value:.3f}; {away} of {len(now.x)} out of view")
    powers = np.log10([max(_spread(frame), 1e-16) for frame in frames])  # less is rounding error
    right.plot(powers, color=INK)
    right.plot(t, powers[t], "o", color=PINK, ms=9)
    right.axhline(-2, color=GREEN, lw=1, ls="--")
    right.set(title="Spread (under the dashes, 0.01, it has gathered)", xlabel="iteration")
    low, high = min(powers.min(), -10) - 1, max(powers.max(), 2) + 1
    right.set(ylabel="median distance from g", ylim=(low, high))
    right.locator_params(axis="y", integer=True, nbins=7)
    right.yaxis.set_major_formatter(power_of_ten)
    ends = f"from {10 ** powers[0]:.2g} to {10 ** powers[-1]:.2g}"
    return figure.described(
        f"Particles on the landscape. Over the flight their spread goes {ends}."
    )


def free_flight(objective: Objective, w: float, c: float) -> list[Swarm]:
    frames: list[Swarm] = []
    pso(objective, 2, w=w, c=c, particles=20, iterations=60, bounds=None, watch=frames.append)
    return frames


def _spread(swarm: Swarm) -> float:
    return float(np.median(np.linalg.norm(swarm.x - swarm.g, axis=1)))


@styled
def stability(objective: Objective) -> Picture:
    """For a grid of w and c: the spread of a free-flying swarm after 60 iterations."""
    ws, cs = np.arange(12) / 10, np.arange(1, 17) / 4
    spread = [[_spread(free_flight(objective, w, c)[-1]) for c in cs] for w in ws]
    fates = {"converged: under 0.01": GREEN, "still roaming": "#EEEEEE", "exploded: over 10": PINK}
    figure, ax = picture("The swarm's spread after 60 iterations with no walls", height=3.9)
    colours = ListedColormap(list(fates.values()))
    fate = np.digitize(spread, (0.01, 10))
    ax.pcolormesh(cs, ws, fate, cmap=colours, vmin=0, vmax=2, edgecolor="white", linewidth=0.5)
    (paper,) = ax.plot((1.5, 2), (0.4, 0.4), "o", color=INK, label="the paper's settings")
    ax.set(xlabel="acceleration c", ylabel="inertia w")
    patches = [Patch(color=colour, label=label) for label, colour in fates.items()]
    figure.legend(handles=[*patches, paper], loc="outside lower center", ncols=4)
    return figure.described("It converges where both w and c are small, and explodes at large c.")
