"""Project 3's solution on the five real markets: its errors, and its time against the goal of 5 s.

    python benchmarks/frontier.py

The last column is the time as a multiple of the project's swarm, on the same market.
"""

import sys
import time
from importlib import import_module
from pathlib import Path

import ccpso_lite as cc

ROOT = Path(__file__).resolve().parent.parent
GOAL_SECONDS = 5

if __name__ == "__main__":
    sys.path.insert(0, str(ROOT / "tests" / "kit"))
    project, _ = import_module("lessons").solved(ROOT / "notebooks/projects/3_the_frontier.ipynb")
    print("| Market | Mean error (%) | Tabu search (%) | Seconds | Against the swarm |")
    print("|---|--:|--:|--:|--:|")
    slowest = 0.0
    for name, published in project["PUBLISHED"].items():
        market = cc.load_orlib(name)
        started = time.process_time()
        portfolios = project["by_search"](market)
        seconds = time.process_time() - started
        for lam in project["LAMBDAS"]:
            project["by_swarm"](market, lam)
        swarms_seconds = time.process_time() - started - seconds
        error = project["mean_error"](portfolios, market, project["frontier"](market, 100))
        times = f"{seconds:.1f} | {seconds / swarms_seconds:.2f}×"
        print(f"| {market.label} | {error:.2f} | {published:.2f} | {times} |", flush=True)
        slowest = max(slowest, seconds)
    if slowest > GOAL_SECONDS:
        sys.exit(f"The slowest market took {slowest:.1f} s; the goal is {GOAL_SECONDS} s.")
