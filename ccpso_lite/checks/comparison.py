"""Checks for lesson 06: comparing methods over many seeds."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from ..data.generated import practice_market
from ..experiments.comparison import mann_whitney
from ..objective import MeanVariance
from ..swarm import cv_pso, sv_pso
from .verdicts import Case, agree, attempted, call, exercise, need, number, same, seeded


@exercise("06.1")
def where_sv_wins(settings: Any) -> str:
    return _sv_wins(settings, mapped=(5, 20, 40))


@exercise("sv_territory")
def where_else_sv_wins(settings: Any) -> str:
    return _sv_wins(settings, mapped=(5, 10, 20, 40))


def _sv_wins(settings: Any, mapped: tuple[int, ...]) -> str:
    need(isinstance(settings, dict) and {"k", "c"} <= set(settings), "Give a dict with k and c.")
    options = {name: attempted(value) for name, value in settings.items()}
    need(options["k"] not in mapped, "That K is on the map. Choose one that is not.")
    options |= {"particles": 50, "iterations": 60}
    utility = MeanVariance(practice_market())
    sv = [sv_pso(utility, seed=seed, **options).value for seed in range(500, 525)]
    cv = [cv_pso(utility, seed=seed, **options).value for seed in range(500, 525)]
    rate = mann_whitney(sv, cv).win_rate
    found = f"On 25 new seeds, SV wins {rate:.0%} of the pairings at your setting."
    advice = "It needs two thirds."
    if isinstance(options["c"], float | int) and options["c"] < 0.4:
        advice += " A pull this weak can hardly swap a stock in SV. Try a little more."
    need(rate >= 2 / 3, f"{found} {advice}")
    return found


@exercise("06.2", "best_of")
def best_of(function: Any) -> str:
    def case(rng: np.random.Generator, size: int) -> Case:
        return {"values": rng.integers(-9, 10, size * rng.integers(1, 5)) / 2, "size": size}

    cases = seeded(case, sizes=[1, 2, 3, 5])
    hint = "A group is `size` values in a row."
    agree(function, lambda values, size: values.reshape(-1, size).max(axis=1), cases, hint)
    return "Now run the next cell."


@exercise("06.3", "suspect_median")
def different_seeds(function: Any) -> str:
    def solver(*_: Any, seed: int | None = 0, **__: Any) -> Any:
        seeds.append(f"fresh {len(seeds)}" if seed is None else str(seed))
        return SimpleNamespace(value=float(len(seeds) ** 2))

    for runs in (3, 4, 9):
        seeds: list[str] = []
        got = number(call(function, solver, runs))
        values = np.arange(1, runs + 1) ** 2
        right = np.median(values)
        need(len(seeds) == runs, f"With runs = {runs}, yours makes {len(seeds)} runs.")
        need(len(set(seeds)) == runs, f"With runs = {runs}, your seeds are {', '.join(seeds)}.")
        need(not same(got, values.mean()), "That is their mean. The median is the middle run.")
        need(got == right, f"For {runs} runs worth 1, 4, 9…, yours gives {got:g}, not {right:g}.")
    return "Now each run has a seed of its own."
