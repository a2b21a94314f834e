"""The panels of lessons 08 and 09, where the swarms meet other methods."""

from functools import partial
from typing import Any

import pandas as pd

from .. import plots
from ..baselines import swap_search
from ..experiments import run_experiment
from ..objective import Objective, size_of
from ..plots import Picture
from ..plots.style import UTILITY
from .controls import REAL_MARKETS, k_slider, menu, optimum_for, steps, utility_for
from .panel import Panel, with_progress


def _runs(objective: Objective, variants: Any, k: int, seeds: int, **options: Any) -> pd.DataFrame:
    options |= {"c": "varying", "jobs": 1, "progress": False}
    return pd.concat(
        run_experiment({"": objective}, variants, k, seeds=[seed], **options)
        for seed in with_progress(range(seeds))
    )


def race(market: str, k: int) -> Picture:
    """Four seeds of each method, with 10,000 evaluations; swap search stops when it is stuck."""
    utility = utility_for(market, k)
    variants: dict[str, Any] = {name: name for name in ("random", "sv", "cv", "greedy")}
    variants["swap"] = partial(swap_search, evaluations=None)
    runs = _runs(utility, variants, k, seeds=4, particles=100, iterations=99)
    title = f"{utility.market.label}, K = {k}: the gap to the proved optimum"
    return plots.gaps(runs, optimum_for(market, k), title)


def racetrack(markets: list[str]) -> Panel:
    """`race`, with a slider for K (every one of the markets has more than 30 stocks)."""
    labels = {name: label for label, name in REAL_MARKETS}
    choices = [(labels.get(name, name), name) for name in markets]
    return Panel(race, k=k_slider(30), market=menu("market", choices))


def contest(objective: Objective, title: str, n: int | None = None, xlabel: str = UTILITY) -> Panel:
    """Both kinds of DE and of PSO, and swap search, on any objective: seven seeds each."""
    n = size_of(objective, n)

    def draw(k: int, crossover: str, cr: float) -> Picture:
        variants = ["sv-de", "cv-de", "sv", "cv", "swap"]
        options = {"particles": 50, "iterations": 60, "crossover": crossover, "cr": cr, "n": n}
        runs = _runs(objective, variants, k, seeds=7, **options)
        panels = {f"K = {k}, {crossover} crossover, CR = {cr:g}; 3,050 evaluations a run": runs}
        return plots.final_values(panels, title, xlabel=xlabel)

    crossover = menu("crossover", ["block", "binomial"])
    cr = steps("CR", 0.5, [0.1, 0.3, 0.5, 0.7, 0.9, 0.99])
    return Panel(draw, k=k_slider(min(n, 30)), crossover=crossover, cr=cr)
