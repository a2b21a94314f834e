"""A figure in earlier copies of lesson 07."""

import pandas as pd

from ...plots.reproduction import UNITS, _key, _trajectory
from ...plots.style import Picture, c_label, picture, styled

__all__ = ["one_cell"]

NAMES = {"stylized": "Stylized market", "port5": "Nikkei"}


@styled
def one_cell(runs: pd.DataFrame, k: int, c: str, reading: str) -> Picture:
    market = runs["market"].iloc[0]
    figure, ax = picture(f"{NAMES[market]}: K = {k}, {c_label(c)}; our reading: {reading}")
    words = [_trajectory(ax, runs, k, variant, c) for variant in ("sv", "cv")]
    ax.set(xlabel="iteration", ylabel=UNITS[market])
    _key(figure)
    return figure.described(" ".join(words))
