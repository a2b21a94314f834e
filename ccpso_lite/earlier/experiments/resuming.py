"""A file's header and its check, with the arguments that they took up to version 0.3.0."""

from pathlib import Path
from typing import Any

from ...experiments import catalogue
from ...experiments.resuming import redo_saved_runs
from ...experiments.storage import Key, Run
from .workers import Task, _entry


def settings_of(
    markets: dict[str, Any],
    variants: dict[str, Any],
    gamma: float,
    arguments: dict[str, dict[str, Any]],
    options: dict[str, Any],
) -> dict[str, Any]:
    settings: dict[str, Any] = {"gamma": gamma}
    for label, market in markets.items():
        settings[f"market {label}"] = catalogue.market_fingerprint(market, options.get("n"))
    for label, variant in variants.items():
        settings[f"variant {label}"] = catalogue.solver_fingerprint(variant)
        for name, value in arguments[label].items():
            if name not in ("c", "seed", "engine", "watch"):
                settings[f"variant {label}: {name}"] = value
    return settings


def check_unchanged(
    path: Path, settings: dict[str, Any], done: dict[Key, Run], tasks: list[Task], jobs: int
) -> None:
    redo_saved_runs(path, settings, done, [_entry(task) for task in tasks], jobs)
