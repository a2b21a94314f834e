"""Single runs as version 0.3.0 made them, by the solver's own account."""

import sys
from collections.abc import Iterable
from typing import Any, NamedTuple

from ...experiments.catalogue import Solver
from ...experiments.storage import Key, Run
from ...experiments.sweeps import Entrant
from ...experiments.workers import Entry, carry_out, carry_out_all
from ...objective import Objective


class Task(NamedTuple):
    key: Key  # market, variant, k, c and seed
    solver: Solver
    objective: Objective
    arguments: dict[str, Any]


def _entry(task: Task) -> Entry:
    entrant = Entrant(task.key[1], {}, task.solver, task.arguments, budget=sys.maxsize, gamma=10)
    return Entry(task.key, entrant, task.objective, task.arguments.get("n"))


def run_one(key: Key, solver: Solver, objective: Objective, arguments: dict[str, Any]) -> Run:
    return carry_out(*_entry(Task(key, solver, objective, arguments))).told


def run_all(tasks: list[Task], jobs: int) -> Iterable[Run]:
    return (outcome.told for outcome in carry_out_all([_entry(task) for task in tasks], jobs))
