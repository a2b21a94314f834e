"""Panels for lesson 11: the mixed swarm beside SV and CV, and all the methods on rough scores."""

import numpy as np
import pandas as pd

from .. import plots
from ..experiments.rough import Rough
from ..mapping import indicator
from ..plots.style import Picture, c_label
from ..support.course import data_path
from .controls import (
    best_selection,
    c_slider,
    k_slider,
    menu,
    run_quietly,
    steps,
    utility_for,
    whole,
)
from .panel import Panel

__all__ = ["roughness_race", "three_swarms"]


def three_swarms() -> Panel:
    """One run of each swarm on the practice market, with 4,000 evaluations."""

    def draw(k: int, c: float | str, bounds: str, seed: int) -> Picture:
        settings = {"bounds": bounds, "particles": 50, "iterations": 79}
        runs = run_quietly("practice", ["sv", "cv", "mixed"], k, c, [seed], **settings)
        optimum = utility_for("practice", k).of(best_selection("practice", k))
        title = f"Practice market, K = {k}, {c_label(c)}, {bounds}: one run of each swarm"
        return plots.gaps(runs, optimum, title)

    walls = menu("walls", ["redraw", "reflect", "clip"])
    return Panel(draw, k=k_slider(30), c=c_slider(2), bounds=walls, seed=whole("seed", 0, 0, 9))


def _path_over_the_top(k: int, swaps: int = 15) -> np.ndarray:
    """Portfolios of the practice market, each one swap from the last. The middle one is the best.

    Each swap is the best that takes the path further from the top, so it follows a ridge.
    """
    utility = utility_for("practice", k)
    top = list(best_selection("practice", k))
    unused = sorted(set(range(utility.n)) - set(top))
    sides = []
    for _ in range(2):
        side, places = [top], list(range(k))
        for _ in range(swaps):
            place, held = places.pop(), side[-1]
            trials = [[*held[:place], new, *held[place + 1 :]] for new in unused]
            best = int(utility.of(trials).argmax())
            side.append(trials[best])
            del unused[best]
        sides.append(side)
    return indicator(sides[0][::-1] + sides[1][1:], utility.n)


def roughness_race() -> Panel:
    """The stored runs of seven tuned methods, with K = 20, beside a sample of such a score."""
    runs = pd.read_csv(data_path("rough_race.csv.gz"))
    utility, path = utility_for("practice", 20), _path_over_the_top(20)

    def draw(roughness: float, budget: int, market: str) -> Picture:
        chosen = runs[["roughness", "budget", "market"]] == (roughness, budget, market)
        title = f"{market}, K = 20, roughness {roughness:g}, {budget:,} evaluations"
        scores = utility(path), Rough(utility, roughness)(path)
        return plots.rough_race(runs[chosen.all(axis=1)], *scores, title)

    return Panel(
        draw,
        roughness=steps("roughness", 0, [0, 0.005, 0.02, 0.1]),
        budget=steps("budget", 1000, [1000, 10_000]),
        market=menu("market", runs["market"].unique().tolist()),
    )
