"""Figures for lesson 07: our runs beside the paper's."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..experiments import mann_whitney, paper, summarise
from ..experiments.traces import Trace
from .comparison import best_settings, dots, p_label
from .style import (
    GREY,
    INK,
    UTILITY,
    Picture,
    c_label,
    method,
    picture,
    styled,
)

__all__ = [
    "agreement",
    "best_trajectories",
    "paper_and_ours",
    "readings",
    "swaps_from_leader",
    "table_at_the_end",
    "wall_contest",
    "wall_rules",
]

UNITS = {"stylized": "accuracy (%)", "port5": UTILITY}
MOMENTS = (*range(0, 50, 2), *range(50, 1001, 10))
DIGITS = {"stylized": 0, "port5": 3}
WALL_LINES = {"clip": "-", "reflect": "-.", "redraw": ":"}


def _key(figure: Picture) -> None:
    entries = [Line2D([], [], color=method(v)[1], label=method(v)[0]) for v in ("sv", "cv")]
    entries.append(Line2D([], [], color=GREY, label="ours, with 95% interval"))
    entries.append(Line2D([], [], color=GREY, ls=":", marker="s", mfc="white", label="the paper's"))
    figure.legend(handles=entries, loc="outside lower center", ncols=4)


def _printed_line(ax: Axes, x: Any, y: Any, variant: str) -> None:
    ax.plot(x, y, "s:", color=method(variant)[1], lw=1.2, ms=5, mfc="white")


def _cell(table: pd.DataFrame, k: int, variant: str, c: str) -> pd.DataFrame:
    return table[(table["k"] == k) & (table["variant"] == variant) & (table["c"] == c)]


def _course(name: str, scores: pd.Series, market: str) -> str:
    """One line of a figure, in words. `scores` is indexed by iteration."""
    early, late = (f"{scores[t]:.{DIGITS[market]}f}%" for t in (50, 1000))
    return f"{name} goes from {early} at iteration 50 to {late} at the end."


def _trajectory(ax: Axes, runs: pd.DataFrame, k: int, variant: str, c: str) -> str:
    """Draw one cell through time, ours and printed, and say in words what was drawn."""
    market = runs["market"].iloc[0]
    name, colour = method(variant)
    printed = _cell(paper.printed(market), k, variant, c).set_index("iteration")["paper"]
    _printed_line(ax, printed.index, printed, variant)
    words = _course(f"The printed {name}", printed, market)
    own = _cell(runs, k, variant, c)
    if own.empty:
        ax.set_title(f"We did not run {name} under this reading at this K")
        return words
    ours = summarise(paper.scores(own, MOMENTS), "iteration", "score")
    ax.fill_between(ours.index, ours["low"], ours["high"], color=colour, alpha=0.2, lw=0)
    ax.plot(ours["median"], color=colour)
    return f"{words} {_course('Ours', ours['median'], market)}"


def _distances(table: pd.DataFrame, by: str, market: str) -> str:
    """How far our medians are from the printed figures, for each value of the column `by`."""
    table = table.reset_index()
    distances = (table["median"] - table["paper"]).abs().groupby(table[by], sort=False).mean()
    if by == "c":
        distances = distances.rename(c_label)
    parts = [f"{name}: {far:.{DIGITS[market]}f}" for name, far in distances.items()]
    return f"Our mean distance from the printed figures, in percentage points. {'; '.join(parts)}."


def paper_and_ours() -> Picture:
    """The end of Table 2's runs at K = 20: the printed medians, and ours with clipping."""
    ends = paper.compare(paper.stored_runs("port5").query("k == 20")).query("iteration == 1000")
    columns = {"The paper's results": "paper", "Our results": "median"}
    panels = {name: ends.pivot_table(column, "c", "variant") for name, column in columns.items()}
    return best_settings(panels, "Nikkei, K = 20: medians of 100 runs")


@styled
def table_at_the_end(runs: pd.DataFrame, title: str, iteration: int = 1000) -> Picture:
    """The last row of every block of Table 1 or Table 2 (or an earlier row), as a picture."""
    table = paper.compare(runs).xs(iteration, level="iteration")
    figure, axes = picture(title, 1, 3, height=3.7, sharey=True)
    for ax, (c, block) in zip(axes, pd.DataFrame(table).groupby("c"), strict=True):
        for variant, line in block.reset_index().groupby("variant"):
            errors = np.abs(line[["low", "high"]].to_numpy().T - line["median"].to_numpy())
            ax.errorbar(line["k"], line["median"], errors, color=method(str(variant))[1], capsize=3)
            _printed_line(ax, line["k"], line["paper"], str(variant))
        ax.set(title=c_label(c), xlabel="K", xticks=line["k"])
    market = runs["market"].iloc[0]
    axes[0].set_ylabel(UNITS[market])
    _key(figure)
    return figure.described(_distances(pd.DataFrame(table), "c", market))


@styled
def best_trajectories(runs: pd.DataFrame, title: str) -> Picture:
    """The paper's Figure 1 or 2: each variant through time, at the c where it printed its best."""
    market = runs["market"].iloc[0]
    figure, axes = picture(title, 2, 3, height=5.8, sharex=True, sharey=market == "stylized")
    best = paper.best_c(market)
    words = {}
    for ax, k in zip(axes.flat, paper.KS[market], strict=True):
        words[k] = [_trajectory(ax, runs, k, variant, best[k, variant]) for variant in ("sv", "cv")]
        ax.set_title(f"K = {k}\nc: {best[k, 'sv']} for SV, {best[k, 'cv']} for CV", size=9.5)
    for ax in axes[-1]:
        ax.set_xlabel("iteration")
    for ax in axes[:, 0]:
        ax.set_ylabel(UNITS[market])
    _key(figure)
    return figure.described(f"At K = 10: {' '.join(words[10])}")


@styled
def wall_rules(
    tables: Mapping[str, pd.DataFrame], variant: str, k: int, c: str, start: int = 0
) -> Picture:
    """One Nikkei cell through time, with a line for each wall rule; `tables` has their runs."""
    name, colour = method(variant)
    figure, ax = picture(f"{name} on the Nikkei: K = {k}, {c_label(c)}", layout=None)
    figure.subplots_adjust(0.09, 0.14, 0.81, 0.89)  # fixed margins draw faster
    printed = _cell(paper.printed("port5"), k, variant, c).set_index("iteration")["paper"]
    ax.plot(printed, "s", color=colour, mfc="white", ms=8, mew=1.5, zorder=3, label="the paper's")
    words = [_course("The printed median", printed, "port5")]
    for rule, runs in tables.items():
        scores = paper.scores(_cell(runs, k, variant, c), range(start, 1001, 5))
        median = scores.groupby("iteration")["score"].median()
        ax.plot(median, WALL_LINES[rule], color=colour, label=f"ours: {rule}")
        words.append(_course(f"Under {rule}, ours", median, "port5"))
    ax.set(xlabel="iteration", ylabel=f"median {UTILITY}")
    figure.legend(loc="center right", handlelength=3)
    return figure.described(" ".join(words))


@styled
def swaps_from_leader(traces: Mapping[str, Trace], title: str) -> Picture:
    """How many of a particle's stocks the leader does not hold, with a line for each wall rule."""
    figure, ax = picture(title, height=3.2)
    words = []
    for rule, run in traces.items():
        swaps = (run.holdings * (1 - run.leader)).sum(axis=1)
        ax.plot(swaps, WALL_LINES.get(rule, "--"), color=method(run.result.method)[1], label=rule)
        words.append(f"With {rule}, a particle ends {swaps[-1]:.0f} swaps from the leader.")
    ax.set(xlabel="iteration", ylabel="swaps from the leader (mean)")
    ax.locator_params(axis="y", integer=True)
    ax.legend(loc="upper right", ncols=len(traces), handlelength=3)
    return figure.described(" ".join(words))


@styled
def wall_contest(runs: pd.DataFrame, title: str) -> Picture:
    """Where the judging runs of `paper.wall_contest` ended, with a strip for each wall rule."""
    contests = runs.query("stage == 'judge'").groupby("walls", sort=False)
    optimum = paper.nikkei_optimum(runs["k"].iloc[0])
    height = 1.2 + 1.25 * len(contests)
    figure, axes = picture(title, len(contests), 1, height, sharex=True, squeeze=False)
    words = []
    for ax, (rule, contest) in zip(axes.flat, contests, strict=True):
        sv, cv = (contest[contest["variant"] == variant] for variant in ("sv", "cv"))
        dots(ax, {_setting(side): side["value"] for side in (sv, cv)}, 100, optimum, interval=False)
        rate, p = mann_whitney(cv["value"], sv["value"])
        evidence = f"{len(cv)} runs each, {p_label(p)}"
        words.append(f"Both {rule}: CV's win rate is {rate:.0%} ({evidence})")
        ax.set_title(words[-1])
    ax.set_xlabel(f"final {UTILITY}; dashed: the optimum")
    return figure.described(". ".join(words))


def _setting(runs: pd.DataFrame) -> str:
    return f"{method(runs['variant'].iloc[0])[0]}, {c_label(runs['c'].iloc[0])}"


@styled
def readings(tables: Mapping[str, pd.DataFrame], k: int, title: str) -> Picture:
    """One K's final result under each reading; `tables` maps its name to its runs."""
    figure, axes = picture(title, 1, 3, height=3.5, sharex=True, sharey=True)
    market = next(iter(tables.values()))["market"].iloc[0]
    ends = {name: paper.compare(runs[runs["k"] == k]) for name, runs in tables.items()}
    table = pd.concat(ends, names=["reading"]).query("iteration == 1000")
    for ax, (c, block) in zip(axes, table.reset_index().groupby("c"), strict=True):
        for _, cell in block.iterrows():
            _interval(ax, list(tables).index(cell["reading"]), cell)
        ax.set(title=c_label(c), xlabel=UNITS[market])
        ax.axhline(-0.5, color=INK, lw=0.5)
        ax.grid(axis="x")
    axes[0].set_yticks(range(-1, len(tables)), ["printed", *tables])
    axes[0].invert_yaxis()
    _key(figure)
    return figure.described(_distances(table, "reading", market))


def _interval(ax: Axes, row: int, cell: pd.Series) -> None:
    """A median and its interval. The first row also gets the printed figure above it."""
    colour = method(cell["variant"])[1]
    y = row + (-0.14 if cell["variant"] == "sv" else 0.14)
    ax.plot((cell["low"], cell["high"]), (y, y), color=colour)
    ax.plot(cell["median"], y, "o", color=colour)
    if row == 0:
        ax.plot(cell["paper"], y - 1, "s", color=colour, mfc="white")


@styled
def agreement(runs: pd.DataFrame, title: str) -> Picture:
    """Every entry of Table 1 or 2: ours minus the printed one, dotted if our interval holds it."""
    table = paper.compare(runs)
    slack, limit = (0.05, 40) if runs["market"].iloc[0] == "stylized" else (0.0005, 0.1)
    inside = table["paper"].between(table["low"] - slack, table["high"] + slack)
    table = table.assign(ahead=table["median"] - table["paper"], inside=inside)
    figure, axes = picture(title, 2, 3, height=5, sharex=True, sharey=True)
    for ax, (_, block) in zip(axes.flat, table.groupby(["variant", "c"]), strict=True):
        _, variant, c, _ = block.index[0]
        tiles = block.droplevel(["variant", "c"]).unstack("iteration")
        image = ax.imshow(tiles["ahead"], "PiYG", vmin=-limit, vmax=limit, aspect="auto")
        ax.plot(*np.nonzero(tiles["inside"].to_numpy().T), "o", color=INK, ms=5)
        ax.set_xticks(range(len(paper.ITERATIONS)), paper.ITERATIONS)
        ax.set_yticks(range(len(tiles)), tiles.index)
        ax.set(title=f"{method(variant)[0]}, {c_label(c)}", xlabel="iteration", ylabel="K")
        ax.label_outer()
    figure.colorbar(image, ax=axes, extend="both", label="ours − printed (percentage points)")
    agreed = inside.groupby("variant").mean()
    shares = [f"{share:.0%} of {method(str(v))[0]}'s entries" for v, share in agreed.items()]
    return figure.described(f"Our interval holds the printed figure in {' and '.join(shares)}.")
