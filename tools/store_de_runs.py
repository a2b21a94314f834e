"""Write lesson 09's long runs of differential evolution. It needs the Nikkei file.

data/runs/long-race.jsonl.gz has the main path's two problems, with restarts as a rival.
data/runs/evolution.jsonl.gz has both crossovers, on four problems.

The runs collect in results/, so a second call resumes the first.
"""

import gzip
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import ccpso_lite as cc

ROOT = Path(__file__).resolve().parent.parent
K, MEMBERS, ITERATIONS = 10, 50, 3000
SEEDS = 16
TOWN_SEEDS = 32  # in the town the two DEs end close together, so they need more runs
RESTARTS = 30
VARIANTS = {
    "SV-DE, block": cc.sv_de,
    "CV-DE, block": cc.cv_de,
    "SV-DE, binomial": partial(cc.sv_de, crossover="binomial"),
    "CV-DE, binomial": partial(cc.cv_de, crossover="binomial"),
    "swap": "swap",
    "greedy": "greedy",
    "random": "random",
}


class Sensors:
    """The share of homes covered, in the lesson's town."""

    n = 100

    def __init__(self) -> None:
        rng = np.random.default_rng(0)
        sites, homes = rng.random((self.n, 2)), rng.random((300, 2))
        self.reach = (np.linalg.norm(sites[:, None] - homes, axis=2) < 0.2).astype(float)

    def __call__(self, held: np.ndarray) -> np.ndarray:
        return (held @ self.reach > 0).mean(axis=1)


class Drawdown:
    """Minus the worst drawdown, over the lesson's two simulated years."""

    n = 100

    def __init__(self) -> None:
        self.returns = cc.simulate_returns(cc.practice_market(self.n), periods=104)

    def __call__(self, held: np.ndarray) -> np.ndarray:
        wealth = np.cumprod(1 + held @ self.returns.T / held.sum(axis=1, keepdims=True), axis=1)
        return (wealth / np.maximum(np.maximum.accumulate(wealth, axis=1), 1) - 1).min(axis=1)


def restarted(objective: Any, k: int, seed: int = 0) -> cc.Result:
    """Spend a long run's evaluations on many short runs of SV-DE, and keep the best."""
    settings = {"crossover": "binomial", "particles": MEMBERS}
    iterations = ITERATIONS // RESTARTS - 1  # each start is scored too
    seeds = range(RESTARTS * seed, RESTARTS * (seed + 1))
    runs = [cc.sv_de(objective, k, iterations=iterations, seed=s, **settings) for s in seeds]
    best = max(runs, key=lambda run: run.value)
    history = np.maximum.accumulate(np.concatenate([run.history for run in runs]))
    spent = MEMBERS * np.arange(1, len(history) + 1)
    return cc.Result("SV-DE, restarted", best.selection, best.value, history, spent, best.names)


RACERS = {
    "sv-de": VARIANTS["SV-DE, binomial"],
    "cv-de": VARIANTS["CV-DE, binomial"],
    "swap": "swap",
    "SV-DE, restarted": restarted,
}


def run(name: str, problems: dict[str, Any], variants: dict[str, Any], seeds: int) -> None:
    """Add runs to results/NAME.jsonl, and pack that file into data/runs/."""
    path = Path(f"results/{name}.jsonl")
    sizes: dict[str, Any] = {"particles": MEMBERS, "iterations": ITERATIONS}
    cc.run_experiment(problems, variants, K, seeds=seeds, path=path, jobs=1, **sizes)
    packed = gzip.compress(path.read_bytes(), mtime=0)
    (ROOT / f"data/runs/{name}.jsonl.gz").write_bytes(packed)


def long_race() -> None:
    run("long-race", {"practice": "practice", "sensors": Sensors()}, RACERS, SEEDS)
    both = {name: RACERS[name] for name in ("sv-de", "cv-de")}
    run("long-race", {"sensors": Sensors()}, both, TOWN_SEEDS)


def both_crossovers() -> None:
    problems = {"practice": "practice", "Nikkei": "port5"}
    run("evolution", problems | {"sensors": Sensors(), "drawdown": Drawdown()}, VARIANTS, SEEDS)


if __name__ == "__main__":
    long_race()
    both_crossovers()
