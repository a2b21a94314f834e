"""Carry out runs, in this process or in several."""

import itertools
import os
import sys
import threading
import time
from collections.abc import Iterable
from multiprocessing import parent_process
from typing import Any, NamedTuple

import numpy as np

from ..objective import Objective
from .catalogue import Solver
from .storage import KEY, Key, Run


class Task(NamedTuple):
    key: Key  # market, variant, k, c and seed
    solver: Solver
    objective: Objective
    arguments: dict[str, Any]


def run_one(key: Key, solver: Solver, objective: Objective, arguments: dict[str, Any]) -> Run:
    """One run, as a row of the results. Of its history, only the improvements are kept."""
    row = dict(zip(KEY, key, strict=True))
    from_row = {name: row[name] for name in ("c", "seed") if name in arguments}
    started = time.perf_counter()
    result = solver(objective, row["k"], **arguments | from_row)
    seconds = time.perf_counter() - started
    improved = result.history[1:] != result.history[:-1]
    gains = np.flatnonzero(np.append(True, improved))
    return row | {
        "value": float(result.value),
        "selection": result.selection.tolist(),
        "evaluations": result.evaluations,
        "seconds": round(seconds, 4),
        "gain_iterations": gains.tolist(),
        "gain_evaluations": result.spent[gains].tolist(),
        "gain_values": result.history[gains].tolist(),
    }


def run_all(tasks: list[Task], jobs: int) -> Iterable[Run]:
    """Each run as it ends. A browser has no processes, so there `jobs` makes no difference."""
    if jobs == 1 or not tasks or sys.platform == "emscripten":
        return itertools.starmap(run_one, tasks)
    from joblib import Parallel, delayed

    pool = Parallel(
        jobs,
        return_as="generator_unordered",
        batch_size=1,
        initializer=_end_with,
        initargs=(os.getpid(),),
    )
    return pool(delayed(run_one)(*task) for task in tasks)


def _end_with(parent: int) -> None:
    """A killed process cannot stop its workers, so each of them watches for its end."""

    def watch() -> None:
        if sys.platform == "win32":  # where an orphan keeps its parent's number
            parent_process().join()
        while sys.platform != "win32" and os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def with_bar(runs: Iterable[Run], total: int, done: int, show: bool) -> Iterable[Run]:
    from tqdm.auto import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # tqdm's monitor would need a thread, which a browser lacks

    return Bar(runs, total=total, initial=done, miniters=1, disable=not show)
