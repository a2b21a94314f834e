"""Figures for lesson 07: our runs beside the paper's."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..experiments import paper, summarise
from .style import GREY, INK, UTILITY, Picture, c_label, method, picture, styled

__all__ = ["agreement", "best_trajectories", "one_cell", "readings", "table_at_the_end"]

UNITS = {"stylized": "accuracy (%)", "port5": UTILITY}
NAMES = {"stylized": "Stylized market", "port5": "Nikkei"}
MOMENTS = (*range(0, 50, 2), *range(50, 1001, 10))


def _key(figure: Picture) -> None:
    entries = [Line2D([], [], color=method(v)[1], label=method(v)[0]) for v in ("sv", "cv")]
    entries.append(Line2D([], [], color=GREY, label="ours, with 95% interval"))
    entries.append(Line2D([], [], color=GREY, ls=":", marker="s", mfc="white", label="printed"))
    figure.legend(handles=entries, loc="outside lower center", ncols=4)


def _printed_line(ax: Axes, x: Any, y: Any, variant: str) -> None:
    ax.plot(x, y, "s:", color=method(variant)[1], lw=1.2, ms=5, mfc="white")


def _trajectory(ax: Axes, runs: pd.DataFrame, k: int, variant: str, c: str) -> None:
    """One cell through time: our median and its interval, and the five printed figures."""

    def cell(table: pd.DataFrame) -> pd.DataFrame:
        return table[(table["k"] == k) & (table["variant"] == variant) & (table["c"] == c)]

    if len(cell(runs)) == 0:
        ax.set_title(f"We did not run {method(variant)[0]} under this reading at this K")
    else:
        ours = summarise(paper.scores(cell(runs), MOMENTS), "iteration", "score")
        colour = method(variant)[1]
        ax.fill_between(ours.index, ours["low"], ours["high"], color=colour, alpha=0.2, lw=0)
        ax.plot(ours["median"], color=colour)
    printed = cell(paper.printed(runs["market"].iloc[0]))
    _printed_line(ax, printed["iteration"], printed["paper"], variant)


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
    axes[0].set_ylabel(UNITS[runs["market"].iloc[0]])
    _key(figure)
    return figure


@styled
def best_trajectories(runs: pd.DataFrame, title: str) -> Picture:
    """The paper's Figure 1 or 2: each variant through time, at the c where it printed its best."""
    market = runs["market"].iloc[0]
    figure, axes = picture(title, 2, 3, height=5.8, sharex=True, sharey=market == "stylized")
    best = paper.best_c(market)
    for ax, k in zip(axes.flat, paper.KS[market], strict=True):
        for variant in ("sv", "cv"):
            _trajectory(ax, runs, k, variant, best[k, variant])
        ax.set_title(f"K = {k}\nc: {best[k, 'sv']} for SV, {best[k, 'cv']} for CV", size=9.5)
    for ax in axes[-1]:
        ax.set_xlabel("iteration")
    for ax in axes[:, 0]:
        ax.set_ylabel(UNITS[market])
    _key(figure)
    return figure


@styled
def one_cell(runs: pd.DataFrame, k: int, c: str, reading: str) -> Picture:
    market = runs["market"].iloc[0]
    figure, ax = picture(f"{NAMES[market]}: K = {k}, {c_label(c)}; our reading: {reading}")
    for variant in ("sv", "cv"):
        _trajectory(ax, runs, k, variant, c)
    ax.set(xlabel="iteration", ylabel=UNITS[market])
    _key(figure)
    return figure


@styled
def readings(tables: Mapping[str, pd.DataFrame], k: int, title: str) -> Picture:
    """One K's final result under each reading; `tables` maps its name to its runs."""
    figure, axes = picture(title, 1, 3, height=3.5, sharex=True, sharey=True)
    for row, runs in enumerate(tables.values()):
        table = paper.compare(runs[runs["k"] == k]).reset_index()
        for ax, (c, block) in zip(
            axes, table[table["iteration"] == 1000].groupby("c"), strict=True
        ):
            for _, cell in block.iterrows():
                colour = method(cell["variant"])[1]
                y = row + (-0.14 if cell["variant"] == "sv" else 0.14)
                ax.plot((cell["low"], cell["high"]), (y, y), color=colour)
                ax.plot(cell["median"], y, "o", color=colour)
                if row == 0:
                    ax.plot(cell["paper"], y - 1, "s", color=colour, mfc="white")
            ax.set(title=c_label(c), xlabel=UNITS[runs["market"].iloc[0]])
    for ax in axes:
        ax.axhline(-0.5, color=INK, lw=0.5)
        ax.grid(axis="x")
    axes[0].set_yticks(range(-1, len(tables)), ["printed", *tables])
    axes[0].invert_yaxis()
    _key(figure)
    return figure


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
    return figure.described("CV is near the printed figures except at c = 2; SV is mostly far off.")
