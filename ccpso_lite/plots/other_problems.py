"""Figures for lesson 09: other solvers and other objectives."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.patches import Circle

from ..experiments import mann_whitney, value_at
from .style import (
    GREEN,
    GREY,
    INK,
    LEADER,
    PALE,
    PINK,
    UTILITY,
    Picture,
    band,
    legend_below,
    method,
    picture,
    styled,
)

__all__ = [
    "best_members",
    "de_mutation",
    "different_scores",
    "drawdown",
    "long_race",
    "sensors",
    "stopped_at",
]


@styled
def de_mutation(make_mutant: Callable[..., np.ndarray] | None = None) -> Picture:
    """How a mutant is made, for two coordinates: by `make_mutant(x, g, a, b, F)`, if given."""
    x, g, a, b = np.array([(0.08, 0.2), (0.58, 0.25), (0.96, 0.52), (0.8, 0.12)])
    stepped = x + 0.8 * (g - x)
    mutant = stepped + 0.8 * (a - b)
    if make_mutant:
        mutant = np.ravel(make_mutant(x[None].copy(), g, a[None], b[None], 0.8))
    figure, ax = picture("Making a mutant, with F = 0.8", height=3.1)
    for start, end, colour in ((x, stepped, LEADER), (stepped, mutant, INK), (b, a, PALE)):
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 2, "shrinkA": 0, "shrinkB": 4}
        ax.annotate("", end, start, arrowprops=arrow)
    points = {"x": x, "g, the best": g, "member a": a, "member b": b, "mutant": mutant}
    for name, point in points.items():
        ax.plot(*point, "o", color=LEADER if point is g else INK)
        place = (-14, -3) if point is x else (8, -3)
        ax.annotate(name, point, xytext=place, textcoords="offset points")
    ax.text(0.27, 0.12, "step towards g", color=LEADER, ha="center")
    ax.text(0.53, 0.42, "add the difference from b to a", ha="right")
    ax.set(xlim=(0, 1.1), ylim=(0, 0.65), xlabel="first coordinate", ylabel="second coordinate")
    return figure.described(
        "One arrow goes from x most of the way to g. A second arrow goes on to the mutant, "
        "parallel to the arrow from member b to member a."
    )


@styled
def stopped_at(runs: pd.DataFrame, iteration: int, title: str, xlabel: str) -> Picture:
    """A dot for each run of "sv-de" and of "cv-de", at its best value by this iteration."""
    figure, ax = picture(title, height=2.6, layout=None)
    figure.subplots_adjust(0.08, 0.2, 0.98, 0.76)  # fixed margins draw faster
    values = {}
    for row, variant in enumerate(("sv-de", "cv-de")):
        own = runs[runs["variant"] == variant]
        values[variant] = 100 * value_at(own, [iteration])["value"]
        heights = row + np.linspace(-0.3, 0.3, len(own))  # so that equal results do not hide
        ax.plot(values[variant], heights, "o", color=method(variant)[1], ms=5, mew=0)
    rate, p = mann_whitney(values["cv-de"], values["sv-de"])
    luck = "p < 0.001" if p < 0.001 else f"p = {p:.2g}"
    verdict = f"After {iteration:,} iterations, CV-DE's win rate is {rate:.0%} ({luck})"
    ax.set_yticks((0, 1), ("SV-DE", "CV-DE"))
    ax.set(title=verdict, xlabel=f"{xlabel}; each dot is one run", ylim=(1.55, -0.55))
    medians = [f"{method(name)[0]} {own.median():.3g}%" for name, own in values.items()]
    return figure.described(f"{verdict}. The medians are {' and '.join(medians)}.")


@styled
def best_members(runs: Mapping[str, Sequence[Sequence[np.ndarray]]], title: str) -> Picture:
    """The best member's utility through time. A run is all their scores at each iteration."""
    figure, ax = picture(title, height=3.2)
    words = []
    for variant, own in runs.items():
        best = 100 * np.max(np.array(own), axis=2)
        band(ax, best, variant)
        words.append(f"{method(variant)[0]} ends at a median of {np.median(best[:, -1]):.2f}%.")
    ax.set(xlabel="iteration", ylabel=f"best {UTILITY}")
    legend_below(figure, ax)
    return figure.described(f"The median run, and the middle half of the runs. {' '.join(words)}")


@styled
def different_scores(runs: Mapping[str, Sequence[Sequence[np.ndarray]]]) -> Picture:
    """How many different scores the members have. A run is their scores at each iteration."""
    figure, ax = picture("Inside the population: each line is one run", height=3.2)
    words = []
    for variant, own in runs.items():
        label, colour = method(variant)
        counts = np.array([[len(set(scores)) for scores in run] for run in own])
        lines = ax.plot(counts.T, color=colour, lw=1.5)
        lines[0].set_label(label)
        words.append(f"{label} ends with a median of {np.median(counts[:, -1]):g}.")
    ax.set(xlabel="iteration", ylabel="different scores", ylim=(0, None))
    legend_below(figure, ax)
    return figure.described(f"The number of different scores among the members. {' '.join(words)}")


@styled
def long_race(runs: pd.DataFrame, title: str, ylabel: str) -> Picture:
    """Each variant's median against the evaluations spent. Block crossover is dashed."""
    figure, ax = picture(title, height=4)
    moments = np.geomspace(300, runs["evaluations"].max(), 80).round()
    words = []
    for name, own in value_at(runs, evaluations=moments).groupby("variant"):
        label, colour = method(str(name))
        median = 100 * own.groupby("evaluations")["value"].median()
        if name == "greedy":  # it has one answer, at its last step
            ax.plot(median.idxmax(), median.max(), "o", color=colour, label=label, ms=9, zorder=3)
        else:
            ax.plot(median, _line_style(label), color=colour, label=label)
        when = f"{median.idxmax():,.0f} evaluations"
        words.append(f"{label} reaches its final {median.max():.3g}% by {when}.")
    ax.axvline(3050, color=PALE, zorder=0, label="60 iterations")
    ax.set(xscale="log", xlabel="evaluations", ylabel=ylabel)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    legend_below(figure, ax, 4)
    return figure.described(" ".join(words))


def _line_style(label: str) -> str:
    kind = label.partition(", ")[2]
    return {"block": "--", "restarted": ":"}.get(kind, "-")


@styled
def drawdown(returns: np.ndarray, title: str) -> Picture:
    """A portfolio's worth, and its deepest fall from an earlier peak."""
    wealth = np.r_[1, np.cumprod(1 + returns)]
    peak = np.maximum.accumulate(wealth)
    worst = (wealth / peak).argmin()
    figure, ax = picture(title, height=3.1)
    ax.fill_between(range(len(wealth)), wealth, peak, color=PALE, lw=0, label="below the last peak")
    ax.plot(wealth, color=INK, label="worth")
    label = f"worst drawdown: {1 - wealth[worst] / peak[worst]:.1%}"
    ax.plot((worst, worst), (wealth[worst], peak[worst]), color=PINK, lw=4, label=label)
    ax.set(xlabel="week", ylabel="worth of 1 invested")
    legend_below(figure, ax)
    fall = f"from a peak of {peak[worst]:.2f} to {wealth[worst]:.2f} in week {worst}"
    return figure.described(f"The deepest fall is {fall}. The {label}.")


@styled
def sensors(
    homes: np.ndarray, sites: np.ndarray, radius: float, layouts: Mapping[str, np.ndarray]
) -> Picture:
    """A town, and what each selection of sensor sites covers."""
    figure, axes = picture("Sensors for an invented town", 1, len(layouts), 4.5, squeeze=False)
    words = []
    for ax, (name, selection) in zip(axes.flat, layouts.items(), strict=True):
        covered = (np.linalg.norm(sites[selection, None] - homes, axis=2) < radius).any(axis=0)
        for site in sites[selection]:
            ax.add_patch(Circle(site, radius, color=GREEN, alpha=0.14, lw=0))
        ax.plot(*homes[covered].T, ".", color=GREY, ms=4, label="home, covered")
        ax.plot(*homes[~covered].T, "x", color=PINK, ms=5, mew=1.5, label="home, not covered")
        ax.plot(*sites[selection].T, "^", color=INK, label="sensor")
        ax.set(title=f"{name}: {covered.mean():.0%} covered", xlabel="km", ylabel="km")
        words.append(f"{name}: the circles leave {(~covered).sum()} of {len(homes)} homes outside.")
        ax.set(xlim=(0, 1), ylim=(0, 1), aspect=1)
    legend_below(figure, ax)
    return figure.described(" ".join(words))
