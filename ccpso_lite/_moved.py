"""Keeps released import paths and names working.

To move or rename something, add a row to MOVES. To retire something, put it in `earlier/`, under
the path that it had. That needs no row.
"""

import sys
from collections.abc import Callable
from importlib import abc, import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

HERE = Path(__file__).parent

# What was released: where it is now. A module that was split lists the places to look in,
# and "module:name" is a single name.
MOVES = {
    "baselines": "rivals.baselines",
    "branch_and_bound": "rivals.branch_and_bound",
    "checks.foundations": "checks.first_look checks.mean_variance checks.k_of_n checks.classic_pso",
    "checks.studies": "checks.reproduction checks.optimum checks.other_problems checks.backtest",
    "checks.swarms": "checks.sv_pso checks.cv_pso checks.comparison",
    "cli": "commands.main",
    "course": "support.course commands.lessons",
    "diagnostics": "experiments.traces",
    "display": "support.display",
    "estimation": "data.estimation",
    "evolution": "rivals.evolution",
    "experiments.ingredients": "experiments.catalogue",
    "generated": "data.generated",
    "guards": "support.guards",
    "motion": "particles",
    "orlib": "data.orlib",
    "paper": "experiments.paper",
    "plots.beyond": "plots.other_problems plots.backtest",
    "plots.choosing": "plots.k_of_n",
    "plots.contest": "plots.comparison",
    "plots.flight": "plots.classic_pso",
    "plots.inside": "plots.sv_pso plots.cv_pso",
    "plots.portfolios": "plots plots.mean_variance",
    "plots.solve": "plots:progress_and_picks",
    "quadratic": "rivals.quadratic",
    "reading": "data.price_files",  # and every module inside it
    "relaxation": "rivals.relaxation",
    "reproduce": "commands.reproduce",
    "saving": "data.saving",
    "setup_check": "support.setup_check",
    "state": "particles",
    "widgets.basics": "widgets",
    "widgets.contest": "widgets:de_against_pso",
    "widgets.duel": "widgets:sv_against_cv_picture",
    "widgets.first_race": "widgets:one_run_each",
    "widgets.own_data": "widgets",
    "widgets.race": "widgets:gap_to_optimum_picture",
    "widgets.racetrack": "widgets:gap_to_optimum",
    "widgets.rivals": "widgets",
    "widgets.stored": "widgets",
    "widgets.swarms": "widgets widgets.comparison",
    "widgets.walking": "widgets:walk_forward",
}


def _now(released: str) -> str:
    """Where a released module or name is now, or "" if it has not moved."""
    package, _, path = released.partition(".")
    if package != __package__:
        return ""
    if path.startswith("reading."):
        return MOVES.get(path, path.replace("reading", MOVES["reading"], 1))
    if _earlier_file(released).is_file() and not HERE.joinpath(*_file(released)).is_file():
        return f"earlier.{path}"
    return MOVES.get(path, "")


def _file(module: str) -> list[str]:
    """["plots", "cv_pso.py"] for "ccpso_lite.plots.cv_pso"."""
    return f"{module.partition('.')[2].replace('.', '/')}.py".split("/")


def _earlier_file(module: str) -> Path:
    return HERE.joinpath("earlier", *_file(module))


def retired(module: str) -> dict[str, Any]:
    """What has left a file for `earlier/`. For a package, it is what its files there offer."""
    path = ".".join(["earlier", *module.split(".")[1:]])
    if _earlier_file(module).is_file():
        return {name: thing for name, thing in vars(_load(path)).items() if name[:2] != "__"}
    files = sorted(HERE.joinpath(*path.split(".")).glob("[!_]*.py"))
    loaded = [_load(f"{path}.{file.stem}") for file in files]
    return {name: getattr(old, name) for old in loaded for name in vars(old).get("__all__", [])}


def _renamed(module: str) -> list[str]:
    names = (old.rpartition(".")[2] for old in MOVES)
    return [name for name in names if ":" in _now(f"{module}.{name}")]


def _load(path: str) -> ModuleType:
    return import_module(f"{__package__}.{path}")


def forwarding(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module that some of its names or submodules have left.

    It also gives `import *` the module's functions and classes, under new names and old.
    """

    def find(name: str) -> Any:
        if name == "__all__":
            own = [n for n, thing in vars(sys.modules[module]).items() if callable(thing)]
            return [n for n in [*own, *retired(module)] if not n.startswith("_")] + _renamed(module)
        place, _, new_name = _now(f"{module}.{name}").partition(":")
        if new_name:
            return getattr(_load(place), new_name)
        if place:
            return import_module(f"{module}.{name}")
        if not name.startswith("__") and name in retired(module):
            return retired(module)[name]
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


class _WithRetiredNames(SourceFileLoader):
    """Loads a file as usual, and then lets it find the names that have left it."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module).setdefault("__getattr__", forwarding(module.__name__))


class _OldPaths(abc.MetaPathFinder, abc.Loader):
    """Python asks this finder first at every import. It answers only where something moved."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        now = _now(name)
        if now and ":" not in now:
            return ModuleSpec(name, self)
        if not name.startswith(f"{__package__}.") or not _earlier_file(name).is_file():
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = _WithRetiredNames(name, spec.origin)
        return spec

    def exec_module(self, module: ModuleType) -> None:
        places = [_load(path) for path in _now(module.__name__).split()]
        if len(places) == 1:
            sys.modules[module.__name__] = places[0]
            return
        for place in places:
            for name in [*dir(place), *_renamed(place.__name__), *retired(place.__name__)]:
                if not name.startswith("__"):
                    vars(module).setdefault(name, getattr(place, name))


sys.meta_path.insert(0, _OldPaths())
