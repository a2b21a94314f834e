"""From a grid's options to each variant's arguments. A list of values is swept: each is tried."""

import itertools
import numbers
from collections.abc import Container
from typing import Any, NamedTuple

import numpy as np

from ..engines import Settings
from ..support import guards
from . import catalogue, storage
from .catalogue import Solver

SIZES = ("particles", "iterations")
BUDGETS = ("evaluations", "budget")
FROM_THE_RUN = ("c", "seed", "n")


class Entrant(NamedTuple):
    """A variant, at one value of each swept setting that concerns it."""

    variant: str
    swept: dict[str, Any]  # those values, as the table shows them
    solver: Solver
    arguments: dict[str, Any]  # with every default written out
    budget: int
    gamma: float

    @property
    def label(self) -> str:
        return self.variant + storage.suffix(self.swept)


def check_options(solvers: dict[str, Solver], options: dict[str, Any]) -> None:
    """Refuse an option that no variant takes, and a required argument that nobody gives."""
    taken = [catalogue.defaults_of(solver) for solver in solvers.values()]
    known = {*SIZES, "n"}.union(*taken) - {"seed", "c", "watch"}
    for name in sorted(set(options) - known):
        raise TypeError(
            f"No variant here takes the option {name!r}.{guards.advice_on(name)} "
            f"Besides seeds= and c=, they take {', '.join(sorted(known))}."
        )
    for label, solver in solvers.items():
        for name in catalogue.required_by(solver):
            if name not in (*options, *SIZES, *BUDGETS, *FROM_THE_RUN):
                raise TypeError(f"Variant {label!r} needs a value for {name}. Add {name}=...")


def clear_sweeps(solvers: dict[str, Solver], options: dict[str, Any]) -> dict[str, list[Any]]:
    """The options that give a list for a setting whose default is one number or one word."""
    swept = {}
    for name, values in options.items():
        defaults = [catalogue.defaults_of(solver).get(name) for solver in solvers.values()]
        is_single = any(isinstance(default, numbers.Real | str) for default in defaults)
        takes_one = is_single or name in (*SIZES, *BUDGETS, "w", "gamma")
        if takes_one and isinstance(values, list | range | np.ndarray) and np.iterable(values):
            swept[name] = values_of(name, values)
    return swept


def unclear_lists(solver: Solver, options: dict[str, Any], swept: Container[str]) -> list[str]:
    """The lists that a solver of the user's may want whole: it has no default for them, or None."""
    if catalogue.is_ours(solver):
        return []
    defaults = catalogue.defaults_of(solver)
    lists = [name for name, value in options.items() if isinstance(value, list | range)]
    return [name for name in lists if name not in swept and defaults.get(name, ...) is None]


def values_of(name: str, values: Any) -> list[Any]:
    listed = [value.item() if isinstance(value, np.generic) else value for value in values]
    if not listed:
        raise ValueError(f"{name} is empty, so there is nothing to run. Give at least one.")
    labels = {storage.suffix({name: _shown(value)}) for value in listed}
    if len(labels) < len(listed):
        raise ValueError(f"Two values of {name} have the same name. List each value once.")
    return listed


def entrants(
    solvers: dict[str, Solver], options: dict[str, Any], swept: dict[str, list[Any]]
) -> list[Entrant]:
    """Each variant, once for every combination of the swept settings that concern it."""
    # A variant that a sweep does not concern runs once, and may spend the largest budget.
    others = {name: max(v) if name in (*SIZES, *BUDGETS) else v[0] for name, v in swept.items()}
    everyone = []
    for variant, solver in solvers.items():
        concerns = ["gamma", *catalogue.defaults_of(solver)]
        if _gets_a_swarms_budget(solver, options):
            concerns += SIZES
        names = [name for name in swept if name in concerns]
        for values in itertools.product(*(swept[name] for name in names)):
            own = dict(zip(names, values, strict=True))
            everyone.append(_entrant(variant, solver, options | others | own, own))
    return everyone


def _entrant(variant: str, solver: Solver, options: dict[str, Any], own: dict[str, Any]) -> Entrant:
    gamma = guards.non_negative("gamma", options.pop("gamma"))  # the market's, not the solver's
    swarm = Settings(**{name: options[name] for name in options if hasattr(Settings, name)})
    swarms_budget = swarm.particles * (swarm.iterations + 1)
    budget = options.get("evaluations") or options.get("budget") or swarms_budget
    given = {"particles": swarm.particles, "iterations": swarm.iterations}
    given["evaluations"] = swarms_budget
    if "budget" in catalogue.required_by(solver):
        given["budget"] = budget
    given |= options
    defaults = catalogue.defaults_of(solver)
    arguments = {name: given.get(name, default) for name, default in defaults.items()}
    shown = {name: _shown(value) for name, value in own.items()}
    return Entrant(variant, shown, solver, arguments, budget, gamma)


def _gets_a_swarms_budget(solver: Solver, options: dict[str, Any]) -> bool:
    if "evaluations" in options:
        return False
    asks_for_budget = "budget" in catalogue.required_by(solver) and "budget" not in options
    return asks_for_budget or "evaluations" in catalogue.defaults_of(solver)


def fixed_arguments(entrant: Entrant, options: dict[str, Any]) -> dict[str, Any]:
    """A variant's arguments for a file's header, where those that differ by row say "swept"."""
    arguments = entrant.arguments | {name: "swept" for name in entrant.swept if name != "gamma"}
    if set(SIZES) & set(entrant.swept) and _gets_a_swarms_budget(entrant.solver, options):
        sizes = {name: options.get(name, getattr(Settings, name)) for name in SIZES}
        arguments = sizes | arguments | {name: "swept" for name in BUDGETS if name in arguments}
    return arguments


def _shown(value: Any) -> Any:
    """A value that a table and a file can hold. A function goes by its name."""
    if isinstance(value, bool | int | float | str):
        return value
    return getattr(value, "__name__", str(value))
