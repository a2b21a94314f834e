"""Carry out runs, in this process or in several."""

import itertools
import os
import sys
import threading
import time
from collections.abc import Iterable
from multiprocessing import parent_process
from typing import Any, NamedTuple

from ..objective import Objective, size_of
from . import catalogue
from .referee import Referee, StandIn, as_told, has_history
from .storage import KEY, Key, Run
from .sweeps import Entrant


class Entry(NamedTuple):
    key: Key  # market, variant, k, c and seed
    entrant: Entrant
    objective: Objective
    n: int | None  # as the caller gave it


class Outcome(NamedTuple):
    run: Run  # a row of the results
    told: Run  # the row by the solver's own account, which is what files up to 0.3.0 hold
    complaints: dict[str, str]


def carry_out(key: Key, entrant: Entrant, objective: Objective, n: int | None) -> Outcome:
    """One run. Our own solvers keep their own record; any other is refereed."""
    row = dict(zip(KEY, key, strict=True))
    arguments: dict[str, Any] = {
        name: row[name] for name in ("c", "seed") if name in entrant.arguments
    }
    referee = None
    if not catalogue.is_ours(entrant.solver):
        n = size_of(objective, n)
        name = f"Variant {entrant.label!r}"
        referee = Referee(name, objective, row["k"], n, entrant.budget)
        objective = StandIn(referee)
        if "n" in catalogue.required_by(entrant.solver):
            arguments["n"] = n

    started = time.perf_counter()
    answer = entrant.solver(objective, row["k"], **entrant.arguments | arguments)
    row["seconds"] = round(time.perf_counter() - started, 4)
    if entrant.swept:
        row["swept"] = entrant.swept

    if referee is None:
        run = row | as_told(answer)
        return Outcome(run, run, {})
    run = row | referee.judge(answer)
    told = row | as_told(answer) if has_history(answer) else run
    return Outcome(run, told, referee.complaints)


def carry_out_all(tasks: list[Entry], jobs: int) -> Iterable[Outcome]:
    """Each run as it ends. A browser has no processes, so there `jobs` makes no difference."""
    if jobs == 1 or not tasks or sys.platform == "emscripten":
        return itertools.starmap(carry_out, tasks)
    from joblib import Parallel, delayed

    pool = Parallel(
        jobs,
        return_as="generator_unordered",
        batch_size=1,
        initializer=_end_with,
        initargs=(os.getpid(),),
    )
    return pool(delayed(carry_out)(*task) for task in tasks)


def _end_with(parent: int) -> None:
    """A killed process cannot stop its workers, so each of them watches for its end."""

    def watch() -> None:
        if sys.platform == "win32":  # where an orphan keeps its parent's number
            parent_process().join()
        while sys.platform != "win32" and os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def with_bar(runs: Iterable[Outcome], total: int, done: int, show: bool) -> Iterable[Outcome]:
    from tqdm.auto import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # tqdm's monitor would need a thread, which a browser lacks

    return Bar(runs, total=total, initial=done, miniters=1, disable=not show)
