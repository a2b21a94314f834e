"""Panels for lesson 06: comparing methods over many seeds."""

import numpy as np
import pandas as pd

from .. import plots
from ..engines import BOUNDS
from ..experiments.comparison import LEVEL, as_far_out, mann_whitney
from ..experiments.small_swarms import map_runs
from ..experiments.traces import Trace, trace
from ..plots.style import Picture, c_label
from ..swarm import cv_pso, sv_pso
from .controls import best_selection, c_slider, k_slider, market_menu, menu, steps, utility_for
from .panel import Panel, with_progress

__all__ = ["luck", "sv_against_cv", "sv_against_cv_picture"]

SHUFFLES = 1000
SEEDS = 3  # more would keep a slider waiting
SWARM_SIZES = [(f"{p} particles × {t} its.", (p, t)) for p, t in ((50, 60), (100, 100), (300, 300))]


def luck() -> Panel:
    """The shuffling test on the first few of lesson 06's stored runs, at K = 10."""
    stored = map_runs().query("k == 10")

    def draw(c: float, runs: int) -> Picture:
        chosen = stored[(stored["c"] == f"{c:g}") & (stored["seed"] < runs)]
        cv = chosen.loc[chosen["variant"] == "cv", "value"].to_numpy()
        sv = chosen.loc[chosen["variant"] == "sv", "value"].to_numpy()
        real = mann_whitney(cv, sv).win_rate
        by_luck = _shuffled_win_rates(cv, sv)
        p = as_far_out(by_luck, real).mean()
        winner = "CV wins" if real > 0.5 else "SV wins"
        verdict = winner if p < LEVEL else "undecided"
        return plots.shuffles(by_luck, real, f"c = {c:g}, {runs} runs a side: {verdict}")

    return Panel(
        draw,
        c=steps("c", 1, [0.5, 1, 1.5, 2]),
        runs=steps("runs", 20, [3, 5, 10, 20, 50, 100, 200]),
    )


def _shuffled_win_rates(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """A run's rank says how many runs it beats, so no shuffle needs a table of its pairings."""
    beaten = pd.Series(np.concatenate([a, b])).rank().to_numpy() - 1
    shuffled = np.random.default_rng(0).permuted(np.tile(beaten, (SHUFFLES, 1)), axis=1)
    among_themselves = len(a) * (len(a) - 1) / 2
    wins = shuffled[:, : len(a)].sum(axis=1) - among_themselves
    return wins / (len(a) * len(b))


def sv_against_cv_picture(
    k: int = 10,
    c: float | str = 1.5,
    market: str = "practice",
    bounds: str = "clip",
    size: tuple[int, int] = (50, 60),
) -> Picture:
    """SV against CV over a few seeds, for a swarm of size (particles, iterations)."""
    utility, best = utility_for(market, k), best_selection(market, k)
    settings = {"c": c, "bounds": bounds, "particles": size[0], "iterations": size[1]}
    traces: dict[str, list[Trace]] = {"sv": [], "cv": []}
    for seed in with_progress(range(SEEDS)):
        traces["sv"].append(trace(sv_pso, utility, k, seed=seed, **settings))
        traces["cv"].append(trace(cv_pso, utility, k, seed=seed, **settings))
    title = f"{utility.market.label}: K = {k}, {c_label(c)}, {bounds}, {size[0]} particles"
    return plots.dashboard(traces, best, utility.of(best), f"{title}, {SEEDS} seeds")


def sv_against_cv() -> Panel:
    """Four measures of both swarms. Earlier copies of lesson 06 show it."""
    sliders = {"k": k_slider(), "c": c_slider(), "market": market_menu("stylized")}
    choices = {"bounds": menu("bounds", BOUNDS), "size": menu("swarm", SWARM_SIZES)}
    return Panel(sv_against_cv_picture, **sliders, **choices)
