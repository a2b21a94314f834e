"""Time per iteration beside pyswarms and pymoo, and how time and memory grow with N.

python benchmarks/engines.py
"""

import contextlib
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
from measuring import PeakMemory
from threadpoolctl import threadpool_limits

import ccpso_lite as cc
from ccpso_lite import engines
from ccpso_lite.objective import score

PARTICLES, ITERATIONS, REPEATS = 1000, 1000, 3


def cost(utility: cc.MeanVariance, k: int, x: np.ndarray) -> np.ndarray:
    """The top-K objective for the peers, which minimise. It uses our own fast scoring."""
    return -score(utility, np.argpartition(x, -k, axis=1)[:, -k:], utility.n)


def pyswarms(utility: cc.MeanVariance, k: int) -> int:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as away, contextlib.chdir(away):
        from pyswarms.single import GlobalBestPSO  # it writes a log file where it runs

        iterations = 300  # it keeps every iteration's positions and velocities
        GlobalBestPSO(
            PARTICLES,
            utility.n,
            {"c1": 2, "c2": 2, "w": 0.4},
            bounds=(np.zeros(utility.n), np.ones(utility.n)),
            bh_strategy="nearest",
            velocity_clamp=(-1, 1),
        ).optimize(partial(cost, utility, k), iterations, verbose=False)
    return iterations


def pymoo(utility: cc.MeanVariance, k: int) -> int:
    from pymoo.algorithms.soo.nonconvex.pso import PSO
    from pymoo.core.problem import Problem
    from pymoo.operators.sampling.rnd import FloatRandomSampling
    from pymoo.optimize import minimize

    class TopK(Problem):
        def _evaluate(self, x: np.ndarray, out: dict[str, np.ndarray]) -> None:
            out["F"] = cost(utility, k, x)

    plain = {"adaptive": False, "pertube_best": False, "max_velocity_rate": 1}
    swarm = PSO(PARTICLES, FloatRandomSampling(), w=0.4, c1=2, c2=2, **plain)
    minimize(TopK(n_var=utility.n, xl=0, xu=1), swarm, ("n_gen", 10))
    return 10


def ours(solver: Callable[..., cc.Result], engine: str, utility: cc.MeanVariance, k: int) -> int:
    """SV gets w = 0.5, which turns off the stop for frozen swarms."""
    solver(utility, k, engine=engine, w=0.5 if solver is cc.sv_pso else 0.4)
    return ITERATIONS


def milliseconds(run: Callable[[], int]) -> float:
    """Processor time per iteration: the median of a few runs."""
    times = []
    for _ in range(REPEATS):
        started = time.process_time()
        iterations = run()
        times.append(1000 * (time.process_time() - started) / iterations)
    return float(np.median(times))


def beside_the_peers() -> None:
    real = cc.load_orlib_or_practice("port5")
    print("market, K | pyswarms | pymoo | CV NumPy | CV numba | SV NumPy | SV numba")
    for market, k in ((real, 10), (real, 50), (cc.stylized_market(10), 10)):
        utility = cc.MeanVariance(market)
        base = milliseconds(partial(pyswarms, utility, k))
        others = [partial(pymoo, utility, k)] + [
            partial(ours, solver, engine, utility, k)
            for solver in (cc.cv_pso, cc.sv_pso)
            for engine in ("numpy", "numba")
        ]
        ratios = " | ".join(f"{base / milliseconds(run):.3g}×" for run in others)
        print(f"{market.label}, {k} | {base:.1f} ms | {ratios}", flush=True)


def at_size(engine: str, n: int) -> tuple[float, float]:
    """Time per iteration, and the peak memory of a process that also builds the market."""
    with threadpool_limits(1), PeakMemory() as memory:
        utility = cc.MeanVariance(cc.practice_market(n))
        run = partial(cc.cv_pso, utility, 10, engine=engine)
        run(iterations=1)
        each = milliseconds(lambda: len(run(iterations=100).history))
    return each, memory.megabytes


def growth() -> None:
    print("engine, N | ms an iteration | time ÷ N, against N = 500 | peak MB")
    for engine in ("numpy", "numba"):
        base = 0.0
        for n in (500, 1000, 2500, 5000):
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                each, megabytes = fresh.submit(at_size, engine, n).result()
            base = base or each / n
            print(f"{engine}, {n} | {each:.1f} | {each / n / base:.2f} | {megabytes:.0f}")


def proofs() -> None:
    utility = cc.MeanVariance(cc.load_orlib_or_practice("port5"))
    for k in (5, 10, 15, 20, 30, 50):
        best = cc.exact(utility, k)
        print(f"exact, K = {k}: proved {best.proved}, {best.nodes} nodes, {best.seconds:.2f} s")


if __name__ == "__main__":
    engines.warm_up()
    with threadpool_limits(1):
        beside_the_peers()
        proofs()
    growth()
