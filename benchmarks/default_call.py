"""What one call costs in a fresh Python: imports, loading numba and the run, all included.

    python benchmarks/default_call.py

Every row is the same job: CV-PSO on the Nikkei with K = 10, c = 2 and clipping. numba's compiled
code is already on disk, as it is after `python3 run.py setup`.
"""

import statistics
import subprocess
import sys
import tempfile
import time

import ccpso_lite as cc

REPEATS = 3
START = "import ccpso_lite as cc; utility = cc.MeanVariance(cc.load_orlib_or_practice('port5'))\n"
OURS = "cc.cv_pso(utility, 10, particles={size}, iterations={size}, engine={engine!r})"
PYSWARMS = """
import numpy as np
from pyswarms.single import GlobalBestPSO
from ccpso_lite.objective import score
walls = np.zeros(utility.n), np.ones(utility.n)
swarm = GlobalBestPSO({size}, utility.n, dict(c1=2, c2=2, w=0.4), walls, None, "nearest", (-1, 1))
cost = lambda x: -score(utility, np.argpartition(x, -10, axis=1)[:, -10:], utility.n)
swarm.optimize(cost, {size}, verbose=False)
"""


def seconds(code: str) -> float:
    times = []
    with tempfile.TemporaryDirectory() as away:  # pyswarms writes a log file where it runs
        for _ in range(REPEATS):
            started = time.perf_counter()
            subprocess.run([sys.executable, "-c", START + code], cwd=away, check=True)
            times.append(time.perf_counter() - started)
    return statistics.median(times)


if __name__ == "__main__":
    cc.engines.warm_up()
    print("particles and iterations | pyswarms | default | numpy | numba")
    for size in (100, 1000):
        base = seconds(PYSWARMS.format(size=size))
        row = [f"{size:,}", f"{base:.1f} s"]
        for engine in ("auto", "numpy", "numba"):
            ours = seconds(OURS.format(size=size, engine=engine))
            row.append(f"{ours:.2f} s ({base / ours:.1f}×)")
        print(" | ".join(row), flush=True)
