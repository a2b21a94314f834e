"""Run every combination of market, variant, K, c, swept settings and seed."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from ..market import Market
from ..objective import Objective, size_of
from ..particles import acceleration
from ..support import guards
from . import catalogue, resuming, storage, sweeps, workers
from .catalogue import SOLVERS as SOLVERS  # 0.1.0 had it here
from .storage import Key, Run
from .sweeps import Entrant
from .workers import Entry, Outcome


def run_experiment(
    markets: Any,
    variants: Any = ("sv", "cv"),
    k: Any = 10,
    c: Any = 2.0,
    seeds: int | Iterable[int] = 20,
    *,
    gamma: Any = 10,
    path: str | Path | None = None,
    jobs: int = -1,
    progress: bool = True,
    **options: Any,
) -> pd.DataFrame:
    """Run the whole grid and return a table with one row per run.

    markets: "practice", "stylized", "port1" to "port5" or a Market; a list of those; or a dict
        from your labels to those or to objectives (for a plain function, add n=...).
    variants: a list from "sv", "cv", "mixed", "climb", "genetic", "binary", "annealing", "swap",
        "greedy", "random", "sv-de" and "cv-de", or a dict from your labels to those or to your
        own solvers. A solver is a function (f, k, seed) that returns k indices, and may also take
        `budget`. Its evaluations are counted, and its selection is scored, by the experiment.
    k, c: one value or a list. A variant that has no c is run once, with c shown as "none".
    seeds: how many, counted from 0, or a list of them.
    path: a file that gets each run as it ends. Call again to resume, or to add seeds, k or c.
    jobs: how many processes; -1 is one per core. The results do not depend on it.
    options: particles=, iterations=, bounds= and so on, for every variant that takes them.
        The budget is a swarm's: particles × (iterations + 1) evaluations. Give a list, here or
        for gamma, to try each of its values; the table then has a column for that setting.
    """
    markets = _labelled("markets", markets)
    variants = _labelled("variants", variants)
    ks = [guards.whole_number("k", one, least=1) for one in _listed("k", k)]
    cs = [_c_value(one) for one in _listed("c", c)]
    seeds = _seeds(seeds)
    solvers = {label: catalogue.solver_for(variant) for label, variant in variants.items()}
    sweeps.check_options(solvers, options)
    options["gamma"] = gamma
    swept = sweeps.clear_sweeps(solvers, options)
    objective = _objectives(markets, "gamma" in swept)

    def task(key: Key, entrant: Entrant) -> Entry:
        market, _, k, _, _ = key
        return Entry(key, entrant, objective(market, k, entrant.gamma), options.get("n"))

    one_of_each = {entrant.variant: entrant for entrant in sweeps.entrants(solvers, options, swept)}
    for entrant in one_of_each.values():
        for key in _grid(markets, [entrant], ks, cs[:1], seeds[:1]):  # fail now, not in an hour
            trial = task(key, entrant)
            guards.cardinality(key[2], size_of(trial.objective, trial.n))
        if unclear := sweeps.unclear_lists(entrant.solver, options, swept):
            swept |= _more_sweeps(trial, options, unclear)
    entrants = {entrant.label: entrant for entrant in sweeps.entrants(solvers, options, swept)}
    grid = _grid(markets, entrants.values(), ks, cs, seeds)

    done: dict[Key, Run] = {}
    complain = _complainer()
    if path is not None:
        path = Path(path).expanduser()
        settings = resuming.header_of(markets, variants, entrants.values(), options)
        done = storage.resume(path, settings)
        is_new = not path.exists() or path.stat().st_size == 0
        if set(grid) - set(done):
            storage.check_writable(path)
        keys = [key for key in done if key[0] in markets and key[1] in entrants]
        saved = [task(key, entrants[key[1]]) for key in keys]
        for outcome in resuming.redo_saved_runs(path, settings, done, saved, jobs):
            complain(outcome)

    missing = [key for key in grid if key not in done]
    missing.sort(key=lambda key: key[-1])  # by seed, so that a grid cut short is still balanced
    outcomes = workers.carry_out_all([task(key, entrants[key[1]]) for key in missing], jobs)
    for outcome in workers.with_bar(outcomes, len(grid), len(grid) - len(missing), progress):
        complain(outcome)
        done[storage.key_of(outcome.run)] = outcome.run
        if path is not None:
            storage.append(path, settings, outcome.run, started_empty=is_new)
    return storage.as_table(done[key] for key in grid)


def _grid(
    markets: Iterable[str],
    entrants: Iterable[Entrant],
    ks: list[int],
    cs: list[float | str],
    seeds: list[int],
) -> list[Key]:
    """Every combination, once. A variant that has no c gets "none" in its place."""
    keys: list[Key] = []
    for market, entrant in itertools.product(markets, entrants):
        own_cs = cs if "c" in entrant.arguments else ["none"]
        keys += itertools.product([market], [entrant.label], ks, own_cs, seeds)
    return list(dict.fromkeys(keys))


def _objectives(
    markets: dict[str, Any], sweeps_gamma: bool
) -> Callable[[str, int, float], Objective]:
    """A function from a market's label, k and gamma to its objective, which is made only once."""
    for label, market in markets.items():
        if sweeps_gamma and not isinstance(market, str | Market):
            raise ValueError(
                f"gamma cannot be swept for {label!r}, which is an objective already. "
                "Pass the Market itself, or an objective for each gamma."
            )

    @cache
    def made(label: str, k: int, gamma: float) -> Objective:
        return catalogue.objective_for(markets[label], k, gamma)

    def objective(label: str, k: int, gamma: float) -> Objective:
        return made(label, k if isinstance(markets[label], str) else 0, gamma)

    return objective


def _more_sweeps(trial: Entry, options: dict[str, Any], names: list[str]) -> dict[str, list[Any]]:
    """Is each of these lists one value, or several to sweep? A run with the whole lists tells."""
    try:
        workers.carry_out(*trial)
    except (TypeError, ValueError, IndexError):
        return {name: sweeps.values_of(name, options[name]) for name in names}
    guards.warn(
        f"Variant {trial.entrant.variant!r} gets the whole list for {names[0]}, as one value. If "
        "that is right, pass a tuple. To try each value in turn, give that argument a default.",
        stacklevel=3,
    )
    return {}


def _complainer() -> Callable[[Outcome], None]:
    """A function that passes on the referee's complaints: each kind once for each variant."""
    made = set()

    def complain(outcome: Outcome) -> None:
        for kind, message in outcome.complaints.items():
            if (outcome.run["variant"], kind) not in made:
                made.add((outcome.run["variant"], kind))
                guards.warn(message, stacklevel=3)

    return complain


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
