"""Figures for lesson 08: the proved optimum and the distance to it."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..market import Market
from ..rivals.branch_and_bound import Optimum
from . import style
from .style import GREEN, GREY, OPTIMUM, PALE, PINK, UTILITY, Picture, method, picture, styled

__all__ = ["final_gaps", "fractions", "gaps", "proof_costs", "proof_tree", "rival_curves"]


@styled
def rival_curves(curves: Mapping[str, np.ndarray], title: str) -> Picture:
    """The best value after each evaluation of each method, or NaN while it has no portfolio."""
    figure, ax = picture(title, height=3.9, layout=None)  # fixed margins draw faster
    figure.subplots_adjust(0.105, 0.13, 0.84, 0.9)
    said = []
    for name, best in curves.items():
        label, colour = method(name)
        if name != "greedy":  # it has no portfolio of K stocks until its last step
            ax.plot(100 * best, color=colour, drawstyle="steps-post")
        ax.plot(len(best), 100 * best[-1], "o", color=colour, ms=7, label=label, zorder=3)
        said.append(f"{label} {best[-1]:.4%} after {len(best):,} evaluations")
    top = 100 * max(best[-1] for best in curves.values())
    lowest = 100 * min(best[-1] for best in curves.values())
    depth = max(0.25, 2 * (top - lowest))  # the first, random portfolios are far below
    ax.set(xlabel="evaluations", ylabel=f"best {UTILITY}", ylim=(top - depth, top + depth / 12))
    ax.grid(axis="y")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure.described(f"The utilities rise, and end at: {'; '.join(said)}.")


@styled
def fractions(market: Market, x: np.ndarray) -> Picture:
    """The relaxation's answer, for the stocks that it uses at all."""
    largest_first = np.argsort(-x.round(6), kind="stable")
    used = largest_first[: np.count_nonzero(x > 1e-6)]
    whole = x[used] > 1 - 1e-6
    figure, ax = picture(f"{market.label}: the best portfolio if fractions are allowed", height=3)
    ax.bar(range(len(used)), x[used], color=np.where(whole, GREEN, PINK))
    ax.set_xticks(range(len(used)), [market.names[i] for i in used], rotation=45)
    ax.set(title=f"The other {market.n - len(used)} stocks are at 0", ylabel="fraction held")
    return figure.described(
        f"{whole.sum()} stocks are held whole and {(~whole).sum()} in part. "
        f"The other {market.n - len(used)} are not held."
    )


@styled
def proof_tree(nodes: Sequence[tuple[int, str, float]], best: float, label: str) -> Picture:
    """Each node's (depth, decision, ceiling), in the order of a depth-first search: a row each."""
    figure, ax = picture(f"{label}: a proof in {len(nodes)} nodes", height=1 + 0.21 * len(nodes))
    latest = {}  # depth first, a node's parent is the last node seen one level up
    for row, (depth, decision, ceiling) in enumerate(nodes):
        latest[depth] = row
        if depth:
            ax.plot((depth - 1, depth - 1, depth), (latest[depth - 1], row, row), color=PALE, lw=1)
        closed = row + 1 == len(nodes) or nodes[row + 1][0] <= depth
        ax.plot(depth, row, "x" if closed else "o", color=GREY if closed else PINK, mew=2)
        ax.text(depth + 0.2, row, f"{decision}: {ceiling:.5%}", va="center", size=9)
    deepest = max(latest)
    ax.set(title=f"Each node's ceiling. The best portfolio has {best:.5%}")
    ax.set(xlim=(-0.3, 2 * deepest + 2), ylim=(len(nodes), -1))
    ax.set_axis_off()
    return figure.described(
        f"A tree whose ceilings fall from {nodes[0][2]:.4%}. After at most {deepest} "
        f"decisions, every branch is closed, at or below the best portfolio's {best:.4%}."
    )


@styled
def proof_costs(proofs: pd.DataFrame) -> Picture:
    """How long `exact` took on each problem of data/proofs.csv, and with what result."""
    proofs = proofs.sort_values("seconds")
    names, outcomes = [], []
    for proof in proofs.to_dict("records"):
        names.append(f"{proof['market']}, {proof['n']} stocks, γ = {proof['gamma']}")
        if proof["proved"]:
            outcomes.append(f"proved in {proof['nodes']:,} nodes")
        else:
            outcomes.append(f"not proved after {proof['seconds']:.0f} s")

    figure, ax = picture("How long a proof takes, with K = 10", height=3.5)
    bars = ax.barh(names, proofs["seconds"], color=np.where(proofs["proved"], PALE, PINK))
    ax.bar_label(bars, outcomes, padding=5)
    ax.set(xscale="log", xlim=(0.005, 2000), xticks=(0.01, 0.1, 1, 10, 60), xlabel="seconds")
    ax.invert_yaxis()
    ax.minorticks_off()
    style.plain_ticks(ax.xaxis)
    said = [f"{name}: {outcome}" for name, outcome in zip(names, outcomes, strict=True)]
    return figure.described("; ".join(said))


def _gap_axis(ax: Axes) -> None:
    ax.set_ylabel(style.GAP)
    ax.axhline(0, color=OPTIMUM, ls="--", lw=1.2, zorder=1)
    ax.grid(axis="y")


@styled
def gaps(runs: pd.DataFrame, best: Optimum | float, title: str) -> Picture:
    """Each run's gap to the optimum as its evaluations are spent. `best` may be just the value."""
    optimum = best.value if isinstance(best, Optimum) else best
    figure, ax = picture(title, height=3.9, layout=None)  # fixed margins draw faster
    figure.subplots_adjust(0.09, 0.13, 0.82, 0.9)
    endings = {}
    for name, own in runs.groupby("variant", sort=False):
        label, colour = method(str(name))
        for run in own.to_dict("records"):
            spent = [*run["gain_evaluations"], run["evaluations"]]
            gap = 100 * (optimum - np.array([*run["gain_values"], run["value"]]))
            if name != "greedy":  # it has no portfolio of K stocks until its last step
                ax.plot(spent, gap, color=colour, drawstyle="steps-post")
            (dot,) = ax.plot(spent[-1], gap[-1], "o", color=colour, ms=7, zorder=3)
        dot.set_label(label)
        endings[label] = 100 * (optimum - own["value"].median())
    _gap_axis(ax)
    ax.set_yscale("symlog", linthresh=0.001, linscale=0.5)  # logarithmic, with room for zero
    ax.set(yticks=(0, 0.001, 0.01, 0.1, 1), ylim=(-0.0003, 1.5))
    ax.set(xscale="log", xlim=(40, 1.3 * runs["evaluations"].max()), xlabel="evaluations")
    ax.minorticks_off()
    style.plain_ticks(ax.xaxis)
    style.plain_ticks(ax.yaxis)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    said = ", ".join(f"{label} {gap:.3f}" for label, gap in endings.items())
    return figure.described(f"The gaps fall as evaluations are spent. They end at: {said}.")


@styled
def final_gaps(runs: pd.DataFrame, by: str, title: str) -> Picture:
    """A dot for each run's last gap, and a bar at the median, in a group for each value of `by`.

    `runs` has the columns variant, value and optimum.
    """
    figure, ax = picture(title, height=4.2)
    groups = runs.groupby(by, sort=False)
    medians = []
    for place, (group_name, group) in enumerate(groups):
        variants = group.groupby("variant", sort=False)
        width = 0.8 / variants.ngroups
        for i, (name, own) in enumerate(variants):
            label, colour = method(str(name))
            gap = 100 * (own["optimum"] - own["value"]).to_numpy().clip(min=0)  # stored, so rounded
            middle = place - 0.4 + (i + 0.5) * width
            spread = middle + 0.35 * width * np.linspace(-1, 1, len(gap))
            ax.plot(spread, gap, ".", color=colour, ms=4 if len(gap) > 50 else 8, alpha=0.4)
            ax.plot(spread[[0, -1]], [np.median(gap)] * 2, color=colour, lw=4, label=label)
            where = label if by == "variant" else f"{group_name}, {label}"
            medians.append(f"{where} {np.median(gap):.3f}")
    _gap_axis(ax)
    names = [str(name) for name in runs[by].unique()]
    if by == "variant":
        ax.set_xticks(range(len(names)), [method(name)[0] for name in names])
    else:
        ax.set_xticks(range(len(names)), names)
    if by != "variant" and runs["variant"].nunique() > 1:
        _legend_without_repeats(figure, ax)
    ax.set_title("A dot is a run, and a bar is the median")
    return figure.described(f"The median gaps are: {'; '.join(medians)}.")


def _legend_without_repeats(figure: Picture, ax: Axes) -> None:
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=len(entries))
