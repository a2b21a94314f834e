"""Lesson 08's tree as earlier copies draw it, with each node at the height of its ceiling."""

from collections.abc import Sequence

import numpy as np

from ...plots import style
from ...plots.style import GREY, OPTIMUM, PALE, PINK, UTILITY, Picture, picture, styled

__all__ = ["search_tree"]


@styled
def search_tree(nodes: Sequence[tuple[int, float]], best: float, label: str) -> Picture:
    """Each node's (depth, ceiling), listed in the order of a depth-first search."""
    figure, ax = picture(f"{label}: a proof in {len(nodes)} nodes")
    latest = {}  # depth first, a node's parent is the last node seen one level up
    for depth, ceiling in nodes:
        latest[depth] = 100 * ceiling
        if depth:
            ax.plot((depth - 1, depth), (latest[depth - 1], 100 * ceiling), color=PALE, lw=1.2)
    depths, ceilings = np.array(nodes).T
    split = np.append(np.diff(depths) > 0, False)  # the next node is its child
    ax.plot(depths[split], 100 * ceilings[split], "o", color=PINK, label="split in two")
    ax.plot(depths[~split], 100 * ceilings[~split], "x", color=GREY, mew=2, label="closed")
    ax.axhline(100 * best, color=OPTIMUM, ls="--", lw=1.2, label="best portfolio found")
    ax.set(xlabel="stocks decided", ylabel=f"ceiling on {UTILITY}")
    ax.locator_params(axis="x", integer=True)
    style.legend_below(figure, ax)
    return figure.described(
        f"A tree whose ceilings fall from {ceilings[0]:.4%}. After at most {depths.max():.0f} "
        f"decisions, every branch is closed, at or below the best portfolio's {best:.4%}."
    )
