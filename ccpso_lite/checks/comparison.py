"""Checks for lesson 06: comparing methods over many seeds."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..data.generated import practice_market
from ..experiments.comparison import as_far_out, mann_whitney
from ..objective import MeanVariance
from ..swarm import cv_pso, sv_pso
from .verdicts import Case, agree, attempted, call, exercise, need, number, same, seeded


def our_win_rate(a: np.ndarray, b: np.ndarray) -> float:
    lead = np.subtract.outer(a, b)
    return float((lead > 0).mean() + (lead == 0).mean() / 2)


def our_p_value(real: float, by_luck: np.ndarray) -> float:
    return float(as_far_out(np.asarray(by_luck), real).mean())


@exercise("win_rate", ours=our_win_rate)
def share_of_pairings(function: Any) -> str:
    def case(rng: np.random.Generator, runs: int) -> Case:
        return {"a": rng.integers(0, 5, runs) / 2, "b": rng.integers(0, 5, runs) / 2}

    pairs = np.subtract.outer
    slips: dict[str, Callable[..., Any]] = {
        "A tie counts as half a win.": lambda a, b: (pairs(a, b) > 0).mean(),
        "A tie counts as only half a win.": lambda a, b: (pairs(a, b) >= 0).mean(),
        "That is b's win rate. The higher value wins.": lambda a, b: our_win_rate(b, a),
        "Divide by the number of pairings.": lambda a, b: our_win_rate(a, b) * a.size * b.size,
        "Give a share from 0 to 1, not a percentage.": lambda a, b: 100 * our_win_rate(a, b),
    }
    hint = "Pair every run of a with every run of b: that is len(a) × len(b) pairings."
    agree(function, our_win_rate, seeded(case, sizes=[1, 2, 3, 8]), hint, slips)
    uneven = {"a": np.array([1.0, 3.0]), "b": np.array([0.0, 1.0, 4.0])}
    close = {"a": np.array([0.00102, 0.00101]), "b": np.array([0.001, 0.001015])}
    agree(function, our_win_rate, [uneven, close], hint)
    return "It works for any two methods, on any problem."


@exercise("p_value", ours=our_p_value)
def share_as_far_out(function: Any) -> str:
    def case(rng: np.random.Generator, shuffles: int) -> Case:
        eighths = rng.integers(0, 9, 1 + shuffles) / 8  # exact, so rounding decides nothing
        return {"real": float(eighths[0]), "by_luck": eighths[1:]}

    both_sides = "Count both sides: 0.25 is as far from 0.5 as 0.75 is."
    slips: dict[str, Callable[..., Any]] = {
        both_sides: lambda real, luck: (luck >= real).mean(),
        "A shuffle that is exactly as far out counts too.": lambda real, luck: (
            abs(luck - 0.5) > abs(real - 0.5)
        ).mean(),
        "Those are the shuffles that are nearer to 0.5.": lambda real, luck: (
            abs(luck - 0.5) <= abs(real - 0.5)
        ).mean(),
        "Divide by len(by_luck). There may not be 1,000 shuffles.": lambda real, luck: (
            luck.size * our_p_value(real, luck) / 1000
        ),
        "Give a share, not a count.": lambda real, luck: luck.size * our_p_value(real, luck),
    }
    hint = "Compare each rate's distance from 0.5 with the real rate's distance from 0.5."
    agree(function, our_p_value, seeded(case, sizes=[2, 4, 10]), hint, slips)
    return "You have built a statistical test."


@exercise("sv_territory")
def where_else_sv_wins(settings: Any) -> str:
    return sv_wins(settings, mapped=(5, 10, 20, 40))


def sv_wins(settings: Any, mapped: tuple[int, ...]) -> str:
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
