"""Progress against evaluations, for any experiment: the figure for a report of one's own."""

import itertools
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..experiments.storage import settings_in, suffix
from ..experiments.summary import value_at
from . import style
from .style import Picture, method, picture, plain_ticks, styled

__all__ = ["convergence"]

# A line differs from the others in three ways, so that it can be told apart in grey print too.
SPARE_COLOURS = (style.INK, "#E69F00", "#56B4E9", "#882255", "#999933", style.PINK, style.GREEN)
DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)))
MARKERS = "osD^vPX*<>h"
POINTS = 200  # along each line


@styled
def convergence(
    runs: pd.DataFrame,
    title: str = "Progress against evaluations",
    *,
    ylabel: str = "best value so far",
    scale: float = 1,
    optimum: float | None = None,
    start: int | None = None,
    log: bool = True,
) -> Picture:
    """Each method's median as a line, with the middle half of its runs shaded.

    runs: a table from `cc.run_experiment`, or from `cc.value_at(runs, evaluations=[…])`.
        Each market and K gets a part, and each variant, c and swept setting a line.
    scale: multiplies the values. 100 gives per cent, and -1 turns a score back into a cost.
    optimum: a value to mark with a dashed line.
    start: the evaluations at which the figure begins; by default a hundredth of the most spent.
    log: whether the evaluations have a logarithmic axis.

    Save the figure with `.savefig("progress.pdf")`.
    """
    if not (isinstance(runs, pd.DataFrame) and {"variant", "evaluations", "value"} <= {*runs}):
        raise ValueError(
            "This figure needs the table from cc.run_experiment, "
            "or from cc.value_at(runs, evaluations=[...])."
        )
    most = runs["evaluations"].max()
    start = max(1, most // 100 if start is None else start)
    if not start <= most:
        raise ValueError(
            f"There is nothing to draw: no run here has {start:,} evaluations. "
            "Check which rows you selected, or lower start."
        )
    settings = [name for name in settings_in(runs) if name in runs]
    problem = [name for name in ("market", "k") if name in runs]
    labels = _labels(runs, [name for name in settings if name not in (*problem, "variant")])
    looks = _looks(dict(zip(labels, runs["variant"], strict=True)))
    runs = runs.assign(_line=labels)
    parts = runs.groupby(problem, sort=False) if problem else [((), runs)]

    columns = min(len(parts), 2)
    rows = -(-len(parts) // columns)
    legend_rows = -(-len(looks) // 4)
    height = 1.2 + 2.9 * rows + 0.22 * legend_rows
    figure, axes = picture(title, rows, columns, height, squeeze=False)
    for ax in axes.flat[len(parts) :]:
        ax.remove()
    findings = []
    for ax, (key, part) in zip(axes.flat, parts, strict=False):
        ends = {}
        for label, own in part.groupby("_line", sort=False):
            ends[label] = _line(ax, _quartiles(own, start, log) * scale, label, looks[str(label)])
        if optimum is not None:
            ax.axhline(scale * optimum, color=style.OPTIMUM, ls="--", lw=1, label="optimum")
        names = [f"K = {x}" if name == "k" else x for name, x in zip(problem, key, strict=True)]
        ax.set(title=", ".join(filter(None, map(str, names))), xscale="log" if log else "linear")
        ax.set(xlabel="evaluations", ylabel=ylabel)
        ax.grid(axis="y")
        plain_ticks(ax.xaxis)
        medians = ", ".join(f"{label} {end:.3g}" for label, end in ends.items())
        findings.append(f"The medians end at: {medians}.")
    lines = {str(line.get_label()): line for ax in figure.axes for line in ax.lines}
    ncols = min(len(lines), 4)
    figure.legend(lines.values(), lines, loc="outside lower center", ncols=ncols, handlelength=3.5)
    return figure.described(" ".join(findings))


def _labels(runs: pd.DataFrame, settings: list[str]) -> list[str]:
    """For each row, the method's name and those of its settings that differ between lines."""
    differing = [name for name in settings if len(set(runs[name]) - {"none"}) > 1]
    names = {variant: method(str(variant))[0] for variant in runs["variant"].unique()}
    if len(set(names.values())) < len(names):  # such as "cv", and a solver called "CV-PSO"
        names = {variant: str(variant) for variant in names}
    labels = []
    for row in runs[["variant", *differing]].to_dict("records"):
        own = {name: row[name] for name in differing if row[name] != "none"}
        labels.append(names[row["variant"]] + suffix(own).replace("=", " = "))
    return labels


def _looks(variants: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """A method's first line has the method's own colour, if it has one. Others get a spare."""
    usual = {label: method(str(variant))[1] for label, variant in variants.items()}
    taken = set(usual.values()) - {style.INK}
    spare = itertools.cycle([colour for colour in SPARE_COLOURS if colour not in taken])
    looks = {}
    for i, (label, colour) in enumerate(usual.items()):
        looks[label] = {
            "color": colour if colour in taken else next(spare),
            "linestyle": DASHES[i % len(DASHES)],
            "marker": MARKERS[i % len(MARKERS)],
        }
        taken.discard(colour)
    return looks


def _quartiles(runs: pd.DataFrame, start: int, log: bool) -> pd.DataFrame:
    """A row for each moment, from when every run has a value until the last one stops."""
    if "gain_values" in runs:
        end = max(runs["evaluations"].max(), start)
        spaced = np.geomspace if log else np.linspace
        moments = np.unique(spaced(start, end, POINTS).round().astype(int))
        runs = value_at(runs, evaluations=moments)
    runs = runs[runs["evaluations"] >= start]
    values = runs.groupby("evaluations")["value"]
    quartiles = pd.DataFrame({share: values.quantile(share) for share in (0.25, 0.5, 0.75)})
    return quartiles[np.isfinite(values.min())]


def _line(ax: Axes, quartiles: pd.DataFrame, label: Any, look: dict[str, Any]) -> float:
    """Draw one method, with a mark at its end and at a few places before. Returns that end."""
    moments = quartiles.index.to_numpy()
    low, median, high = quartiles.to_numpy().T
    marks = list(range(len(moments) - 1, -1, -max(1, len(moments) // 5)))
    size = 5.5 if len(moments) > 1 else 9  # greedy search has a value only at its end
    ax.fill_between(moments, low, high, color=look["color"], alpha=0.12, linewidth=0)
    ax.plot(moments, median, label=label, markevery=marks, markersize=size, lw=1.7, **look)
    return median[-1] if len(median) else np.nan
