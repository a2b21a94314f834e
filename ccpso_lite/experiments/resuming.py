"""Before runs are added to a file, make sure that they are of the same experiment."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ..objective import MeanVariance, score, size_of
from . import catalogue, storage
from .storage import Key, Run
from .sweeps import Entrant, fixed_arguments
from .workers import Entry, Outcome, carry_out, carry_out_all

DIGEST_LENGTH = 16  # a solver's fingerprint starts with a digest of its code


def header_of(
    markets: dict[str, Any],
    variants: dict[str, Any],
    entrants: Iterable[Entrant],
    options: dict[str, Any],
) -> dict[str, Any]:
    """Everything that can change a result and is not in the run's own row."""
    one_of_each = {entrant.variant: entrant for entrant in entrants}
    anyone = next(iter(one_of_each.values()))
    settings: dict[str, Any] = {"gamma": "swept" if "gamma" in anyone.swept else anyone.gamma}
    for label, market in markets.items():
        settings[f"market {label}"] = catalogue.market_fingerprint(market, options.get("n"))
    for label, variant in variants.items():
        settings[f"variant {label}"] = catalogue.solver_fingerprint(variant)
        for name, value in fixed_arguments(one_of_each[label], options).items():
            if name not in ("c", "seed", "engine", "watch"):
                settings[f"variant {label}: {name}"] = value
    return settings


def redo_saved_runs(
    path: Path, settings: dict[str, Any], done: dict[Key, Run], tasks: list[Entry], jobs: int
) -> list[Outcome]:
    """Where the user's own code has a part, redo one saved run for each K and c, and compare."""
    own = [task for task in tasks if _uses_own_code(task)]
    own.sort(key=lambda task: _doubt(task, done[task.key]))
    most_telling = {_cell(task.key): task for task in own}  # the last one of each cell stays

    redone = list(carry_out_all(list(most_telling.values()), jobs))
    for run, told, _ in redone:
        key = storage.key_of(run)
        if storage.same(run, done[key]) or storage.same(told, done[key]):
            continue
        name = f"variant {most_telling[_cell(key)].entrant.variant}"
        saved = storage.load_experiment(path).attrs["settings"]
        edited = saved[name][:DIGEST_LENGTH] != settings[name][:DIGEST_LENGTH]
        if edited or _repeats_itself(most_telling[_cell(key)]):
            raise ValueError(
                f"{name} no longer gives the run {key} saved in {path.name}: the solver, the "
                "objective or something they read has changed. Choose another path, or undo that."
            )
        warnings.warn(
            f"Runs of {name} on market {run['market']} differ each time, so those in {path.name} "
            "cannot be checked. If you have changed anything since, choose another path.",
            stacklevel=3,
        )
    return redone


def _cell(key: Key) -> Key:
    """A run's market, variant, k and c, without its seed."""
    return key[:-1]


def _uses_own_code(task: Entry) -> bool:
    is_named = task.entrant.solver in catalogue.SOLVERS.values()
    return not is_named or type(task.objective) is not MeanVariance


def _doubt(task: Entry, run: Run) -> tuple[bool, int]:
    """Most telling is a selection that now scores differently; next, a run of many steps."""
    n = size_of(task.objective, task.n)
    value = score(task.objective, np.array([run["selection"]]), n)[0]
    scores_differently = not storage.same(run, run | {"value": value})
    return scores_differently, len(run["gain_values"])


def _repeats_itself(task: Entry) -> bool:
    return storage.same(carry_out(*task).run, carry_out(*task).run)
