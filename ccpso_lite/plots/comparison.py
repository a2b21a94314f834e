"""Figures for lesson 06: comparing methods over many seeds."""

from collections.abc import Container, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from ..experiments import head_to_head, median_interval
from ..experiments.comparison import LEVEL, as_far_out
from ..experiments.small_swarms import map_runs
from .style import (
    CV,
    GREY,
    INK,
    OPTIMUM,
    PALE,
    SV,
    UTILITY,
    Picture,
    legend_below,
    method,
    picture,
    styled,
)
from .sv_pso import few_ticks

__all__ = ["best_settings", "final_values", "pairings", "shuffles", "tuning", "who_wins", "win_map"]

Runs = pd.DataFrame | Mapping[str, ArrayLike]  # an experiment's table, or each variant's values


def p_label(p: float) -> str:
    return "p below 0.001" if p < 0.001 else f"p = {p:.3f}"


def _by_variant(runs: Runs) -> dict[str, np.ndarray]:
    if isinstance(runs, pd.DataFrame):
        runs = {str(name): rows["value"] for name, rows in runs.groupby("variant", sort=False)}
    return {name: np.asarray(values, dtype=float) for name, values in runs.items()}


def dots(
    ax: Axes, runs: Runs, scale: float, optimum: float | None = None, interval: bool = True
) -> None:
    """A row per variant: a dot for each run, and the median with its 95% interval."""
    variants = _by_variant(runs)
    for row, (name, values) in enumerate(variants.items()):
        colour = method(name)[1]
        heights = row + np.linspace(0.22, 0.4, len(values))
        ax.plot(scale * values, heights, ".", color=colour, alpha=0.6)
        median, low, high = median_interval(scale * values)
        if interval:
            ax.plot((low, high), (row, row), "|-", color=colour, ms=11, mew=1.5)
        ax.plot(median, row, "D", color=colour, ms=6)
    if optimum is not None:
        ax.axvline(scale * optimum, color=OPTIMUM, ls="--", lw=1.2, zorder=0)
    ax.set_yticks(range(len(variants)), [method(name)[0] for name in variants])
    ax.set_ylim(len(variants) - 0.35, -0.5)
    ax.grid(axis="x")


@styled
def final_values(
    panels: Mapping[str, Runs],
    title: str,
    *,
    xlabel: str = UTILITY,
    scale: float = 100,
    optimum: float | None = None,
    interval: bool = True,
) -> Picture:
    """Where each run ended. A panel is a table of runs, or a dict of each variant's values."""
    groups = {heading: _by_variant(runs) for heading, runs in panels.items()}
    rows = max(map(len, groups.values()))
    figure, axes = picture(title, 1, len(panels), 1.5 + 0.42 * rows, sharex=True, squeeze=False)
    findings = []
    for ax, (heading, runs) in zip(axes.flat, groups.items(), strict=True):
        dots(ax, runs, scale, optimum, interval)
        ax.set(title=heading, xlabel=xlabel)
        medians = [
            f"{method(name)[0]} {scale * np.median(values):.3g}" for name, values in runs.items()
        ]
        findings.append(f"{heading}: the medians are {', '.join(medians)}.")
    return figure.described(" ".join(findings))


@styled
def pairings(cv: ArrayLike, sv: ArrayLike, title: str) -> Picture:
    """A square for each pairing of a CV run with an SV run, in the colour of its winner."""
    winner = np.sign(np.subtract.outer(np.sort(sv), np.sort(cv)))  # 1 where SV wins
    figure, ax = picture(title, height=3.6)
    colours = LinearSegmentedColormap.from_list("winner", [CV, PALE, SV])
    ax.pcolormesh(winner, cmap=colours, vmin=-1, vmax=1, edgecolors="white", linewidth=0.5)
    ax.set(xlabel="CV's runs, worst to best", ylabel="SV's runs, worst to best")
    ax.set(xticks=[], yticks=[], aspect="equal")
    ax.spines[:].set_visible(False)
    outcomes = [("CV wins", -1, CV), ("SV wins", 1, SV), ("ties", 0, PALE)]
    key = {f"{words}: {(winner == sign).sum()}": colour for words, sign, colour in outcomes}
    patches = [Patch(color=colour, label=label) for label, colour in key.items()]
    ax.legend(handles=patches, loc="center left", bbox_to_anchor=(1.03, 0.5))
    return figure.described(f"A grid of {winner.size} pairings. {'; '.join(key)}.")


@styled
def shuffles(by_luck: ArrayLike, real: float, title: str) -> Picture:
    """The win rates that shuffled labels give, and the one that the real labels give."""
    rates = np.asarray(by_luck, dtype=float)
    as_far = as_far_out(rates, real)
    figure, ax = picture(title, height=3.1, layout=None)  # fixed margins draw faster
    figure.subplots_adjust(0.08, 0.16, 0.98, 0.8)
    edges = np.linspace(-0.625, 100.625, 82)  # so that no usual rate falls on an edge
    counts = np.histogram(100 * rates, edges)[0]
    ax.stairs(counts, edges, fill=True, color=PALE)
    ax.stairs(np.histogram(100 * rates[as_far], edges)[0], edges, fill=True, color=GREY)
    ax.axvline(100 * real, color=CV)
    side, shift = ("right", -5) if real > 0.8 or 0.2 < real < 0.5 else ("left", 5)
    label = {"textcoords": "offset points", "ha": side, "color": CV}
    ax.annotate(f"real: {real:.0%}", (100 * real, 1.1 * counts.max()), (shift, 0), **label)
    finding = f"{as_far.sum():,} of {len(rates):,} shuffles are as far from 50% as the real rate"
    ax.set(title=f"{finding} (dark grey)" if as_far.any() else finding)
    ax.set(xlabel="CV's win rate (%)", ylabel="shuffles", xlim=(-1, 101))
    ax.set_ylim(0, 1.25 * counts.max())
    few_ticks([ax])
    ax.set_xticks(range(0, 101, 25))
    low, high = np.percentile(rates, [2.5, 97.5])
    return figure.described(
        f"Most shuffles give {low:.0%} to {high:.0%}. The real win rate is {real:.0%}; {finding}."
    )


@styled
def who_wins(rates: pd.Series, title: str, undecided: Container[object] = ()) -> Picture:
    """CV's win rates, indexed by market, K and c. Those in `undecided` are put in brackets."""
    markets = rates.index.unique("market")
    figure, axes = picture(title, 1, len(markets), height=3.3, squeeze=False)
    colours = LinearSegmentedColormap.from_list("winner", [SV, "white", CV])
    findings = []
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
        spans = [f"{table[c].min():.0f}% to {table[c].max():.0f}% at c = {c}" for c in table]
        findings.append(f"On the {market} market, CV wins {'; '.join(spans)}.")
    bar = figure.colorbar(image, ax=axes)
    bar.set_ticks((0, 50, 100), labels=("SV always wins", "even", "CV always wins"))
    return figure.described(" ".join(findings))


def win_map() -> Picture:
    """`who_wins` for lesson 06's stored runs."""
    runs = map_runs()
    verdicts = head_to_head(runs, "cv", "sv", by=["market", "k", "c"])
    seeds = runs["seed"].nunique()
    title = f"CV's win rate: 50 particles, 60 iterations, clipping, {seeds} runs of each"
    return who_wins(verdicts["win_rate"], title, undecided=verdicts.index[verdicts["p"] >= LEVEL])


@styled
def best_settings(panels: Mapping[str, pd.DataFrame], title: str) -> Picture:
    """Each variant's result at each c, with its best ringed. A table has a column per variant."""
    figure, axes = picture(title, 1, len(panels), height=3.4, sharey=True, squeeze=False)
    findings = []
    for ax, (heading, table) in zip(axes.flat, panels.items(), strict=True):
        crowded = table["sv"].idxmax() == table["cv"].idxmax()
        for variant, shift, outward in (("sv", -0.09, "right"), ("cv", 0.09, "left")):
            label, colour = method(variant)
            values = table[variant].to_numpy()
            places, best = np.arange(len(values)) + shift, int(values.argmax())
            ax.plot(places, values, "o", color=colour, ms=8, label=label)
            ax.plot(places[best], values[best], "o", mec=colour, mfc="none", ms=16, mew=1.5)
            number = f"{values[best]:.3f}".replace("-", "−")
            look = {"textcoords": "offset points", "color": colour, "va": "bottom"}
            side = outward if crowded else "center"
            ax.annotate(number, (places[best], values[best]), (0, 10), ha=side, **look)
            findings.append(f"{heading}: {label}'s best is {number}%, at c = {table.index[best]}.")
        ax.set_xticks(range(len(table)), table.index)
        ax.set(title=heading, xlabel="c", ylabel=f"median {UTILITY}")
        ax.set_xlim(-0.5, len(table) - 0.3)
        ax.margins(y=0.2)
        ax.grid(axis="y")
    ax.plot([], "o", mec=GREY, mfc="none", ms=12, mew=1.5, label="its best c")
    legend_below(figure, ax)
    return figure.described(" ".join(findings))


def tuning() -> Picture:
    """`best_settings` for the row K = 10 of lesson 06's map."""
    medians = 100 * map_runs().query("k == 10").pivot_table("value", "c", "variant", "median")
    return best_settings({"Practice market, K = 10": medians}, "The best c for each swarm")
