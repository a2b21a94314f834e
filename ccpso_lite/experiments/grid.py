"""Run every combination of market, variant, K, c and seed."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from ..engines import Settings
from ..market import Market
from ..objective import MeanVariance, Objective, size_of
from ..particles import acceleration
from ..support import guards
from . import catalogue, resuming, storage, workers
from .catalogue import SOLVERS as SOLVERS  # the variants' names, for callers too
from .storage import Key, Run
from .workers import Task


def run_experiment(
    markets: Any,
    variants: Any = ("sv", "cv"),
    k: Any = 10,
    c: Any = 2.0,
    seeds: int | Iterable[int] = 20,
    *,
    gamma: float = 10,
    path: str | Path | None = None,
    jobs: int = -1,
    progress: bool = True,
    **options: Any,
) -> pd.DataFrame:
    """Run the whole grid and return a table with one row per run.

    markets: "practice", "stylized", "port1" to "port5" or a Market; a list of those; or a dict
        from your labels to those or to objectives (for a plain function, add n=...).
    variants: a list from "sv", "cv", "mixed", "sv-de", "cv-de", "random", "greedy", "swap" and
        "annealing", or a dict from your labels to those or to functions called like `cv_pso`.
    k, c: one value or a list. A variant that has no c is run once, with c shown as "none".
    seeds: how many, counted from 0, or a list of them.
    path: a file that gets each run as it ends. Call again to resume, or to add seeds, k or c.
    jobs: how many processes; -1 is one per core. The results do not depend on it.
    options: particles=, iterations=, bounds= and so on, for every variant that takes them.
        One that takes evaluations= gets a swarm's budget: particles × (iterations + 1).
    """
    markets = _labelled("markets", markets)
    variants = _labelled("variants", variants)
    gamma = guards.non_negative("gamma", gamma)
    ks = [guards.whole_number("k", one, least=1) for one in _listed("k", k)]
    cs = [_c_value(one) for one in _listed("c", c)]
    seeds = _seeds(seeds)
    solvers = {label: catalogue.solver_for(variant) for label, variant in variants.items()}
    arguments = _arguments(solvers, options)
    objective = _objectives(markets, gamma)
    for label, one in itertools.product(markets, ks):  # fail now, not an hour into the grid
        guards.cardinality(one, size_of(objective(label, one), options.get("n")))
    grid = _grid(markets, arguments, ks, cs, seeds)

    def task(key: Key) -> Task:
        market, variant, k, _, _ = key
        return Task(key, solvers[variant], objective(market, k), arguments[variant])

    done: dict[Key, Run] = {}
    if path is not None:
        path = Path(path).expanduser()
        settings = resuming.settings_of(markets, variants, gamma, arguments, options)
        done = storage.resume(path, settings)
        if set(grid) - set(done):
            storage.check_writable(path)
        saved = [task(key) for key in done if key[0] in markets and key[1] in variants]
        resuming.check_unchanged(path, settings, done, saved, jobs)

    missing = [key for key in grid if key not in done]
    missing.sort(key=lambda key: key[-1])  # by seed, so that a grid cut short is still balanced
    runs = workers.run_all([task(key) for key in missing], jobs)
    for run in workers.with_bar(runs, len(grid), len(grid) - len(missing), progress):
        done[storage.key_of(run)] = run
        if path is not None:
            storage.append(path, settings, run)
    return storage.as_table(done[key] for key in grid)


def _grid(
    markets: Iterable[str],
    arguments: dict[str, dict[str, Any]],
    ks: list[int],
    cs: list[float | str],
    seeds: list[int],
) -> list[Key]:
    """Every combination, once. A variant that has no c gets "none" in its place."""
    keys: list[Key] = []
    for market, variant in itertools.product(markets, arguments):
        own_cs = cs if "c" in arguments[variant] else ["none"]
        keys += itertools.product([market], [variant], ks, own_cs, seeds)
    return list(dict.fromkeys(keys))


def _objectives(markets: dict[str, Any], gamma: float) -> Callable[[str, int], Objective]:
    """A function from a market's label and k to its objective, which is made only once."""
    sources = dict(markets)
    for label, market in markets.items():
        if isinstance(market, Market):
            sources[label] = MeanVariance(market, gamma)

    @cache
    def objective(label: str, k: int) -> Objective:
        return catalogue.objective_for(sources[label], k, gamma)

    return objective


def _arguments(
    solvers: dict[str, catalogue.Solver], options: dict[str, Any]
) -> dict[str, dict[str, Any]]:
    """Each variant's keyword arguments, with every default written out."""
    defaults = {label: catalogue.defaults_of(solver) for label, solver in solvers.items()}
    known = {"particles", "iterations", "n"}.union(*defaults.values()) - {"seed", "c", "watch"}
    unknown = sorted(set(options) - known)
    if unknown:
        raise TypeError(
            f"No variant here takes the option {unknown[0]!r}. "
            f"Besides seeds= and c=, they take {', '.join(sorted(known))}."
        )
    swarm = Settings(**{key: options[key] for key in options if hasattr(Settings, key)})
    budget = {
        "particles": swarm.particles,
        "iterations": swarm.iterations,
        "evaluations": swarm.particles * (swarm.iterations + 1),
    }
    given = budget | options
    for own in defaults.values():
        own |= {name: given[name] for name in own if name in given}
    return defaults


def _seeds(seeds: int | Iterable[int]) -> list[int]:
    if not isinstance(seeds, Iterable):
        seeds = range(guards.whole_number("seeds", seeds, least=1))
    return [guards.whole_number("A seed", seed, least=0) for seed in _listed("seeds", seeds)]


def _listed(name: str, values: Any) -> list[Any]:
    is_single = isinstance(values, str) or not isinstance(values, Iterable)
    listed = [values] if is_single else list(values)
    if not listed:
        raise ValueError(f"{name} is empty, so there is nothing to run. Give at least one.")
    return listed


def _labelled(name: str, things: Any) -> dict[str, Any]:
    if isinstance(things, Mapping):
        return {str(label): things[label] for label in _listed(name, things)}
    listed = _listed(name, things)
    if not all(isinstance(thing, str | Market) for thing in listed):
        raise TypeError(f"Give your own functions labels: {name}={{'mine': my_function}}.")
    labelled = {getattr(thing, "label", thing): thing for thing in listed}
    if len(labelled) < len(listed):
        raise ValueError(f"Two {name} have the same label. Pass a dict from labels to {name}.")
    return labelled


def _c_value(c: Any) -> float | str:
    if isinstance(c, tuple | list):
        raise ValueError(
            "In a grid, each c is a number or 'varying'. For a pair, make it a variant: "
            "variants={'mine': functools.partial(cc.cv_pso, c=(1, 2))}."
        )
    acceleration(c, 0, 1)
    return c if isinstance(c, str) else float(c)
