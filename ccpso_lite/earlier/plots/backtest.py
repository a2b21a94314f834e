"""A figure of lesson 10 in version 0.1.0."""

import pandas as pd

from ...plots import style
from ...plots.style import GREY, INK, UTILITY, Picture, method, picture, styled

__all__ = ["promised_and_delivered"]


@styled
def promised_and_delivered(table: pd.DataFrame, title: str) -> Picture:
    """Columns variant, promised and delivered (utilities), with one row per run."""
    figure, ax = picture(title, height=4)
    for name, runs in table.groupby("variant", sort=False):
        label, colour = method(str(name))
        x, y = 100 * runs["promised"], 100 * runs["delivered"]
        marker, colour = {"All N": ("s", INK), "Random": ("o", GREY)}.get(label, ("o", colour))
        ax.plot(x, y, marker, color=colour, alpha=0.85, ms=7, label=label)
    ends = 100 * table["promised"].min(), 100 * table["promised"].max()
    ax.plot(ends, ends, color=GREY, ls="--", lw=1, label="promise kept")
    ax.set(xlabel=f"promised: in-sample {UTILITY}", ylabel=f"delivered: out-of-sample\n{UTILITY}")
    style.legend_below(figure, ax)
    short = (table["delivered"] < table["promised"]).sum()
    return figure.described(f"{short} of {len(table)} runs deliver less than they promised.")
