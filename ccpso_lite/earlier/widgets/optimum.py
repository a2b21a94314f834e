"""Lesson 08's panel as earlier copies have it: the swarms, greedy search and swap search."""

from functools import partial
from typing import Any

from ... import plots
from ...rivals.baselines import swap_search
from ...widgets.controls import (
    REAL_MARKETS,
    best_selection,
    k_slider,
    menu,
    run_quietly,
    utility_for,
    whole,
)
from ...widgets.panel import Panel

__all__ = ["gap_to_optimum", "gap_to_optimum_picture"]


def gap_to_optimum_picture(market: str, k: int, seed: int = 0) -> plots.Picture:
    """One run of each method, with 10,000 evaluations; swap search stops when it is stuck."""
    utility = utility_for(market, k)
    variants: dict[str, Any] = {name: name for name in ("sv", "cv", "greedy")}
    variants["swap"] = partial(swap_search, evaluations=None)
    runs = run_quietly({"": utility}, variants, k, "varying", [seed], particles=100, iterations=99)
    optimum = utility.of(best_selection(market, k))
    return plots.gaps(runs, optimum, f"{utility.market.label}, K = {k}: one run of each method")


def gap_to_optimum(markets: list[str]) -> Panel:
    """That picture, with a slider for K and a menu of the markets."""
    labels = {name: label for label, name in REAL_MARKETS}
    market = menu("market", [(labels.get(name, name), name) for name in markets])
    return Panel(gap_to_optimum_picture, k=k_slider(25), market=market, seed=whole("seed", 0, 0, 9))
