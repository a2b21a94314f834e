"""Import a file only when one of its names is first used.

pandas takes seconds to load in a browser, and lessons 00 to 05 never need it.
"""

import pkgutil
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from .._moved import forwarding, retired

# Each lesson's or project's file in plots/, widgets/ and checks/, in the order of the course.
LESSON_FILES = (
    "first_look",
    "mean_variance",
    "k_of_n",
    "classic_pso",
    "sv_pso",
    "cv_pso",
    "workshop",
    "blank_page",
    "comparison",
    "reproduction",
    "optimum",
    "other_problems",
    "backtest",
    "mixed_pso",
    "progress",
    "own_problem",
    "frontier",
)


def files_in(package: str) -> list[str]:
    return [file.name for file in pkgutil.iter_modules(import_module(package).__path__)]


def lesson_files(package: str) -> list[str]:
    present = files_in(package)
    return [file for file in LESSON_FILES if file in present]


def on_first_use(package: str, places: Sequence[str] | dict[str, str]) -> Callable[[str], Any]:
    """A `__getattr__` that finds a package's names, its files, and names that have moved.

    `places` says which file has each name. Or it lists files, which are then searched in turn
    for one whose `__all__` has the name.
    """
    moved = forwarding(package)
    files = files_in(package)

    def load(file: str) -> Any:
        return import_module(f"{package}.{file}")

    def home_of(name: str) -> str | None:
        if isinstance(places, dict):
            return places.get(name)
        return next((file for file in places if name in load(file).__all__), None)

    def every_name() -> list[str]:
        if isinstance(places, dict):
            return list(places)
        return [name for file in places for name in load(file).__all__]

    def find(name: str) -> Any:
        if name == "__all__":
            return [*moved(name), *every_name()]
        if name in files:
            return load(name)
        home = None if name.startswith("_") else home_of(name)
        return getattr(load(home), name) if home else moved(name)

    return find


def listing(package: str) -> Callable[[], list[str]]:
    """A `__dir__`, so that Tab offers the names that have not been loaded yet."""
    module = sys.modules[package]
    return lambda: sorted({*vars(module), *module.__all__} - retired(package).keys())
