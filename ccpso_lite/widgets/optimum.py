"""Panels for lesson 08: the proved optimum and the distance to it."""

from functools import partial
from typing import Any

from .. import plots
from ..rivals.baselines import swap_search
from .controls import REAL_MARKETS, k_slider, menu, optimum_for, run_quietly, utility_for, whole
from .panel import Panel

__all__ = ["gap_to_optimum", "gap_to_optimum_picture"]


def gap_to_optimum_picture(market: str, k: int, seed: int = 0) -> plots.Picture:
    """One run of each method, with 10,000 evaluations; swap search stops when it is stuck."""
    utility = utility_for(market, k)
    variants: dict[str, Any] = {name: name for name in ("random", "sv", "cv", "greedy")}
    variants["swap"] = partial(swap_search, evaluations=None)
    runs = run_quietly({"": utility}, variants, k, "varying", [seed], particles=100, iterations=99)
    title = f"{utility.market.label}, K = {k}: the gap to the proved optimum"
    return plots.gaps(runs, optimum_for(market, k), title)


def gap_to_optimum(markets: list[str]) -> Panel:
    """That picture, with a slider for K (every one of the markets has more than 30 stocks)."""
    labels = {name: label for label, name in REAL_MARKETS}
    market = menu("market", [(labels.get(name, name), name) for name in markets])
    return Panel(gap_to_optimum_picture, k=k_slider(30), market=market, seed=whole("seed", 0, 0, 9))
