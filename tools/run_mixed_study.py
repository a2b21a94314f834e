"""Tune the swarms on smooth scores, and run the paper's grid. The real markets must be at hand.

python tools/run_mixed_study.py tuning        data/mixed_tuning.csv
python tools/run_mixed_study.py paper optima  data/runs/mixed-*.jsonl.gz, data/nikkei_optima.csv
"""

import gzip
import itertools
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import ccpso_lite as cc
from ccpso_lite.experiments import paper
from ccpso_lite.experiments.catalogue import SOLVERS

DATA = Path(__file__).resolve().parent.parent / "data"
PARTICLES, BUDGET, TUNING_SEEDS, PAPER_SEEDS = 50, 10_000, range(20), 20


def settings(**choices: Any) -> dict[str, dict[str, Any]]:
    """Every combination of the choices, by a label such as "bounds=clip, c=2.0"."""
    grid = {}
    for values in itertools.product(*choices.values()):
        setting = dict(zip(choices, values, strict=True))
        label = ", ".join(f"{name}={value}" for name, value in setting.items())
        grid[label] = setting
    return grid


SWARM = settings(bounds=["clip", "reflect", "redraw"], c=paper.CS)
DE = settings(crossover=["binomial"], cr=[0.1, 0.5, 0.9], f=[0.3, 0.5, 0.8])
CANDIDATES = {"sv": SWARM, "cv": SWARM, "mixed": SWARM, "sv-de": DE, "cv-de": DE}
CANDIDATES["annealing"] = settings(hot=[0.03, 0.1, 0.3], cold=[0.001, 0.003, 0.01])


def solver(variant: str, budget: int, seed: int, **options: Any) -> Callable[..., cc.Result]:
    if variant == "annealing":
        return partial(SOLVERS[variant], evaluations=budget, seed=seed, **options)
    size = {"particles": PARTICLES, "iterations": budget // PARTICLES - 1}
    return partial(SOLVERS[variant], seed=seed, **size, **options)


def tuning_gap(variant: str, setting: str) -> float:
    """The mean gap to the optimum, in percentage points, on two generated markets at two Ks."""
    gaps = []
    for market, k in itertools.product([cc.practice_market(), cc.practice_market(90, 1)], (10, 30)):
        utility = cc.MeanVariance(market)
        optimum = cc.exact(utility, k).value
        for seed in TUNING_SEEDS:
            search = solver(variant, BUDGET, seed, **CANDIDATES[variant][setting])
            gaps.append(100 * (optimum - search(utility, k).value))
    return round(float(np.mean(gaps)), 6)


def tuning() -> None:
    rows = []
    for variant, candidates in CANDIDATES.items():
        rows += [(variant, setting, tuning_gap(variant, setting)) for setting in candidates]
    table = pd.DataFrame(rows, columns=["variant", "setting", "gap"])
    table.to_csv(DATA / "mixed_tuning.csv", index=False, lineterminator="\n")


def optima() -> None:
    utility = cc.MeanVariance(cc.load_orlib("port5"))
    proved = {k: best.value for k in paper.KS["port5"] if (best := cc.exact(utility, k)).proved}
    table = pd.Series(proved, name="optimum").rename_axis("k")
    table.to_csv(DATA / "nikkei_optima.csv", lineterminator="\n")


def papers_grid() -> None:
    for market, ks in paper.KS.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "runs.jsonl")
            cc.run_experiment(market, "mixed", ks, paper.CS, PAPER_SEEDS, path=path, jobs=1)
            pack(path.read_bytes(), DATA / f"runs/mixed-{market}.jsonl.gz")


def pack_table(table: pd.DataFrame, path: Path) -> None:
    pack(table.to_csv(index=False, lineterminator="\n").encode(), path)


def pack(content: bytes, path: Path) -> None:
    path.write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    steps = {"tuning": tuning, "paper": papers_grid, "optima": optima}
    if not sys.argv[1:] or set(sys.argv[1:]) - set(steps):
        sys.exit(__doc__)
    cc.engines.warm_up()
    for step in sys.argv[1:]:
        steps[step]()
