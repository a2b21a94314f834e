"""Figures for lesson 05: inside CV-PSO."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from ..experiments.traces import Trace
from ..particles import Swarm
from .style import CV, GREY, INK, SV, Picture, method, picture, styled
from .sv_pso import few_ticks

__all__ = ["newcomers", "one_particle", "walls", "ways_to_search"]


@styled
def one_particle(swarms: Mapping[str, Swarm]) -> Picture:
    """The queue of particle 0 in each swarm: its stocks sorted by x, and their velocities."""
    title = f"One particle's stocks, sorted, at iteration {next(iter(swarms.values())).iteration}"
    figure, axes = picture(title, 2, len(swarms), 4.4, sharex=True, sharey="row", squeeze=False)
    findings = []
    for (top, bottom), (name, swarm) in zip(axes.T, swarms.items(), strict=True):
        label, colour = method(name)
        k = int(swarm.held[0].sum())
        queue = np.lexsort((-swarm.held[0], -swarm.x[0]))
        x, v = swarm.x[0, queue], swarm.v[0, queue]
        top.bar(range(k), x[:k], 1, color=colour)
        top.plot(x, ".", color=INK, ms=2)
        top.axvline(k - 0.5, color=INK, ls="--", lw=1)
        top.set_title(f"{label}: the cut comes after {k} stocks")
        bottom.vlines(range(len(v)), 0, v, color=colour, lw=1)
        bottom.axhline(0, color=GREY, lw=0.5)
        moving = np.count_nonzero(np.abs(v) >= 0.01)
        if not moving:
            bottom.text(0.5, 0.6, "all below 0.01", ha="center", transform=bottom.transAxes)
        bottom.set(xlabel="stocks, largest x first", ylim=(-1.05, 1.05))
        waiting = np.count_nonzero(x[k:])
        findings.append(f"{label}: {waiting} stocks behind the cut are above 0; {moving} move.")
    axes[0, 0].set(ylabel="position x", ylim=(-0.05, 1.05))
    axes[1, 0].set_ylabel("velocity v")
    return figure.described(" ".join(findings))


@styled
def newcomers(traces: Sequence[Trace], title: str) -> Picture:
    """A running count of the stocks bought that neither x, p nor g held."""
    figure, ax = picture(title, height=3)
    counts = []
    for trace in traces:
        label, colour = method(trace.result.method)
        so_far = trace.newcomers.cumsum()
        ax.plot(so_far, color=colour)
        end = len(so_far) - 1, so_far[-1]
        words = f"{label}: {so_far[-1]:,}"
        ax.annotate(words, end, (0, 6), textcoords="offset points", ha="right", color=colour)
        counts.append(f"{label} tries {so_far[-1]:,} newcomers.")
        if trace.frozen_from is not None:
            ax.axvline(trace.frozen_from, color=colour, lw=1, ls=":")
            place = trace.frozen_from, 0
            words = f"{label} is frozen from here on"
            ax.annotate(words, place, (6, 8), textcoords="offset points", color=colour)
            counts.append(f"It is frozen from iteration {trace.frozen_from}.")
    ax.margins(y=0.12)
    ax.set(xlabel="iteration", ylabel="newcomers tried so far")
    return figure.described(" ".join(counts))


@styled
def ways_to_search(runs: Mapping[str, tuple[Trace, Trace]], title: str) -> Picture:
    """SV's diversity and CV's newcomers. `runs` has an (SV, CV) pair for each of a few settings."""
    figure, (diversity, tried) = picture(title, 1, 2, height=3.3, layout=None)
    figure.subplots_adjust(0.07, 0.15, 0.98, 0.8, wspace=0.26)  # fixed margins draw faster
    findings = []
    for (setting, (sv, cv)), line in zip(runs.items(), cycle(["-", ":", "--"])):
        diversity.plot(sv.diversity, line, color=SV, label=setting)
        tried.plot(cv.newcomers.cumsum(), line, color=CV, label=setting)
        diverse = np.count_nonzero(sv.diversity[1:] > 1)
        findings.append(
            f"At {setting}, SV holds more than one portfolio for {diverse} iterations, "
            f"and CV tries {cv.newcomers.sum():,} newcomers."
        )
    diversity.set(title="SV-PSO: diversity", xlabel="iteration", ylim=(0, None))
    diversity.set_ylabel("different portfolios")
    diversity.legend(loc="upper right")
    tried.set(title="CV-PSO: newcomers", xlabel="iteration", ylabel="tried so far")
    tried.legend(loc="lower right")
    few_ticks((diversity, tried))
    return figure.described(" ".join(findings))


@styled
def walls(flights: Mapping[str, Sequence[Swarm]], k: int, title: str) -> Picture:
    """For CV swarms: where the coordinates end up, and how often h meets a tie."""
    figure, axes = picture(title, 1, len(flights) + 1, height=3.3, layout=None)
    figure.subplots_adjust(0.07, 0.15, 0.98, 0.8, wspace=0.36)  # fixed margins draw faster
    findings = []
    for i, (name, frames) in enumerate(flights.items()):
        axes[i].sharey(axes[0])
        on_wall = _coordinates(axes[i], frames[-1].x.ravel())
        axes[i].set_title(f"{name}: {on_wall:.0%} on a wall")
        ranked = (np.sort(frame.x, axis=1) for frame in frames)
        ties = [100 * (x[:, -k] == x[:, -k - 1]).mean() for x in ranked]
        axes[-1].plot(ties, color=CV, ls=("-", "--", ":")[i % 3], label=name)
        findings.append(
            f"{name}: at the end, {on_wall:.0%} of coordinates are on a wall, "
            f"and {ties[-1]:.0f}% of particles have a tie at the cut."
        )
    axes[-1].set(title="Ties at the cut", xlabel="iteration", ylim=(-4, 104))
    axes[-1].set_ylabel("share of particles (%)")
    axes[-1].set(xticks=(0, len(ties) - 1), yticks=(0, 50, 100))  # ticks are slow to draw
    axes[0].set_ylabel("share of coordinates (%)")
    axes[0].locator_params(axis="y", nbins=3)
    for ax in axes[1:-1]:
        ax.yaxis.set_visible(False)
    axes[-1].legend(loc="center right")
    return figure.described(" ".join(findings))


def _coordinates(ax: Axes, x: np.ndarray) -> float:
    """A histogram with a black bar for each wall. Returns the share that is on a wall."""
    inside = x[(x > 0) & (x < 1)]
    counts, edges = np.histogram(inside, bins=20, range=(0, 1))
    ax.stairs(100 * counts / x.size, edges, fill=True, color=CV)
    ax.bar((-0.03, 1.03), [100 * (x == wall).mean() for wall in (0, 1)], 0.05, color=INK)
    ax.set_xticks((-0.03, 1.03), ("exactly 0", "exactly 1"))
    ax.set(xlabel="coordinate at the end", xlim=(-0.1, 1.1))
    return 1 - inside.size / x.size
