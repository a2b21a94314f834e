"""How long each search takes to reach the proved Nikkei optimum.

    python benchmarks/to_the_optimum.py [SECONDS]

A search is started again with a new seed until it ends on the optimum or has used SECONDS of
processor time (default 5). Each first picks its settings on the practice market. The swarms use
the NumPy engine, as a default call of this size does.
"""

import contextlib
import itertools
import logging
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from engines import cost
from threadpoolctl import threadpool_limits

import ccpso_lite as cc

TRIALS, TUNING_SEEDS, PARTICLES, ITERATIONS = 9, 5, 50, 300
Search = Callable[[cc.MeanVariance, int, int], float]  # given K and a seed, the value it ends on


def pyswarms(utility: cc.MeanVariance, k: int, seed: int, *, bounds: str, c: float) -> float:
    from pyswarms.single import GlobalBestPSO

    np.random.seed(seed)  # noqa: NPY002 (it has no seed of its own)
    box, options = (np.zeros(utility.n), np.ones(utility.n)), {"c1": c, "c2": c, "w": 0.4}
    swarm = GlobalBestPSO(PARTICLES, utility.n, options, box, None, bounds, (-1, 1))
    return -swarm.optimize(partial(cost, utility, k), ITERATIONS, verbose=False)[0]


def ours(solver: Any, utility: cc.MeanVariance, k: int, seed: int, **settings: Any) -> float:
    return solver(utility, k, seed=seed, **settings).value


def candidates() -> Iterator[tuple[str, list[partial[float]]]]:
    rules = ("nearest", "random", "reflective", "periodic", "intermediate", "shrink")
    yield "pyswarms", [partial(pyswarms, bounds=b, c=c) for b in rules for c in (1.5, 2)]
    size: dict[str, Any] = {"particles": PARTICLES, "iterations": ITERATIONS, "engine": "numpy"}
    grid = list(itertools.product(cc.engines.BOUNDS, (1.5, 2, "varying")))
    for solver in (cc.sv_pso, cc.cv_pso, cc.mixed_pso):
        yield solver.__name__, [partial(ours, solver, bounds=b, c=c, **size) for b, c in grid]
    yield "annealing", [partial(ours, cc.annealing, evaluations=PARTICLES * ITERATIONS)]
    yield "swap_search", [partial(ours, cc.swap_search)]


def tuned(searches: list[partial[float]], k: int) -> partial[float]:
    practice = cc.MeanVariance(cc.practice_market())
    return max(searches, key=lambda run: sum(run(practice, k, s) for s in range(TUNING_SEEDS)))


def seconds(search: Search, utility: cc.MeanVariance, k: int, trial: int, cap: float) -> float:
    optimum, started = cc.exact(utility, k).value, time.process_time()
    for seed in itertools.count(100_000 * (trial + 1)):
        found = search(utility, k, seed) >= optimum
        if found or time.process_time() - started > cap:
            break
    used = time.process_time() - started
    return used if used <= cap else np.inf


def main(cap: float) -> None:
    utility = cc.MeanVariance(cc.load_orlib("port5"))
    print("K | search | walls, c | reached | median ms")
    for k in (10, 30):
        for name, searches in candidates():
            search = tuned(searches, k)
            times = np.array([seconds(search, utility, k, t, cap) for t in range(TRIALS)])
            chosen = ", ".join(str(search.keywords.get(key, "")) for key in ("bounds", "c"))
            reached = f"{(times <= cap).sum()} of {TRIALS}"
            print(f"{k} | {name} | {chosen} | {reached} | {1000 * np.median(times):,.0f}")


if __name__ == "__main__":
    logging.disable()  # pyswarms logs every run, to a file in the current folder
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as away,
        contextlib.chdir(away),
        threadpool_limits(1),
    ):
        main(float(sys.argv[1]) if sys.argv[1:] else 5)
