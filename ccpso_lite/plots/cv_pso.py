"""Figures for lesson 05: inside CV-PSO."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..particles import Swarm
from .style import CV, GREY, INK, Picture, method, picture, styled

__all__ = ["one_particle", "small_pushes", "walls"]


@styled
def small_pushes(paths: Mapping[str, Sequence[float]], rival: float) -> Picture:
    """One coordinate under the same small push, step after step."""
    figure, ax = picture("One stock gets the same small push at every step", height=3)
    for name, path in paths.items():
        label, colour = method(name)
        kept = np.zeros(len(path)) if label == "SV-PSO" else path  # h puts SV's back to 0
        ax.plot(np.arange(len(path)).repeat(2), np.ravel([path, kept], "F"), color=colour)
        ax.plot(path, "o", color=colour, label=f"{label}: what h sees")
    ax.axhline(rival, color=GREY, ls="--", lw=1, label="a rival stock")
    ax.set(xlabel="step", ylabel="coordinate", ylim=(-0.05, 1.05))
    figure.legend(loc="outside lower center", ncols=3)
    return figure.described("CV's coordinate climbs past its rival. SV's is a sawtooth.")


@styled
def one_particle(swarms: Mapping[str, Swarm]) -> Picture:
    """The queue of particle 0 in each swarm: its stocks sorted by x, and their velocities."""
    title = f"One particle's queue at iteration {next(iter(swarms.values())).iteration}"
    figure, axes = picture(title, 2, len(swarms), 4.4, sharex=True, sharey="row", squeeze=False)
    for (top, bottom), (name, swarm) in zip(axes.T, swarms.items(), strict=True):
        label, colour = method(name)
        queue, k = np.lexsort((-swarm.held[0], -swarm.x[0])), int(swarm.held[0].sum())
        top.bar(range(k), swarm.x[0, queue[:k]], 1, color=colour)
        top.plot(swarm.x[0, queue], ".", color=INK, ms=2)
        top.axvline(k - 0.5, color=INK, ls="--", lw=1)
        top.set_title(f"{label}: the cut comes after {k} stocks")
        bottom.vlines(range(len(queue)), 0, swarm.v[0, queue], color=colour, lw=1)
        bottom.axhline(0, color=GREY, lw=0.5)
        if np.abs(swarm.v[0]).max() < 0.01:
            bottom.text(0.5, 0.6, "all below 0.01", ha="center", transform=bottom.transAxes)
        bottom.set(xlabel="place in the queue", ylim=(-1.05, 1.05))
    axes[0, 0].set(ylabel="position x", ylim=(-0.05, 1.05))
    axes[1, 0].set_ylabel("velocity v")
    return figure


@styled
def walls(flights: Mapping[str, Sequence[Swarm]], k: int, title: str) -> Picture:
    """For CV swarms: where the coordinates end up, and how often h meets a tie."""
    figure, axes = picture(title, 1, len(flights) + 1, height=3.3, layout=None)
    figure.subplots_adjust(0.07, 0.15, 0.98, 0.8, wspace=0.36)  # fixed margins draw faster
    for i, (name, frames) in enumerate(flights.items()):
        axes[i].sharey(axes[0])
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
    axes[-1].set(title="Ties at the K-th place", xlabel="iteration", ylim=(-4, 104))
    axes[-1].set_ylabel("share of particles (%)")
    axes[-1].legend(loc="center right")
    return figure
