"""Write data/wall_contest.csv: lesson 07's contest of SV and CV under each wall rule.

The market is the Nikkei, the sizes are the paper's, and K is 20: the largest that the paper calls
small. In each contest, one set of seeds chooses each variant's c and another set judges. A c that
is not clearly worse than the chosen one is run on the judging seeds too, as a "runner-up".
Then all of it is done again on fresh seeds.

Two more batches only judge. "longer" gives the closest contest, reflecting, many more seeds.
"k10" is at K = 10, where the stored runs of the paper's grid choose c.

The runs collect in results/wall_runs.csv, so a second call resumes the first.
"""

import csv
from pathlib import Path

import numpy as np
import pandas as pd

import ccpso_lite as cc
from ccpso_lite.experiments import paper

ROOT = Path(__file__).resolve().parent.parent
SOLVERS = {"sv": cc.sv_pso, "cv": cc.cv_pso}
CS: dict[str, float | str] = {"1.5": 1.5, "2": 2.0, "varying": "varying"}
K = 20
JUDGING_RUNS = {"clip": 40, "reflect": 60, "redraw": 20}  # a closer contest needs more runs
FIRST_SEED = {
    ("first", "choose"): 1000,
    ("first", "judge"): 2000,
    ("repeat", "choose"): 3000,
    ("repeat", "judge"): 4000,
}
LONGER_SEEDS, K10_SEEDS = range(5000, 5200), range(6000, 6060)
COLUMNS = ["batch", "stage", "k", "walls", "variant", "c", "seed", "value"]
ROUND, MOST_RUNS, CLEAR = 10, 30, 0.01


class Study:
    """Makes each run once, and saves it as it ends."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.utility = cc.MeanVariance(cc.load_orlib("port5"))
        self.saved: dict[tuple[str, ...], float] = {}
        self.rows: list[tuple[object, ...]] = []
        path.parent.mkdir(exist_ok=True)
        path.touch()
        for *key, value in csv.reader(path.read_text(encoding="utf-8").splitlines()):
            self.saved[tuple(key)] = float(value)

    def value(self, k: int, walls: str, variant: str, c: str, seed: int) -> float:
        key = str(k), walls, variant, c, str(seed)
        if key not in self.saved:
            result = SOLVERS[variant](self.utility, k, c=CS[c], bounds=walls, seed=seed)
            self.saved[key] = result.value
            with self.path.open("a", encoding="utf-8") as file:
                print(*key, result.value, sep=",", file=file)
        return self.saved[key]

    def record(
        self, batch: str, stage: str, walls: str, variant: str, c: str, seed: int, k: int = K
    ) -> float:
        value = self.value(k, walls, variant, c, seed)
        self.rows.append((batch, stage, k, walls, variant, c, seed, value))
        return value

    def choose_c(self, batch: str, walls: str, variant: str) -> list[str]:
        """The settings that remain, best mean first. After each round, clear losers drop out."""
        values: dict[str, list[float]] = {c: [] for c in CS}
        start = FIRST_SEED[batch, "choose"]
        for first in range(start, start + MOST_RUNS, ROUND):
            for c in values:
                for seed in range(first, first + ROUND):
                    values[c].append(self.record(batch, "choose", walls, variant, c, seed))
            ranked = sorted(values, key=lambda c: -float(np.mean(values[c])))
            best = values[ranked[0]]
            values = {c: values[c] for c in ranked if not beats(best, values[c])}
            if len(values) == 1:
                break
        return list(values)

    def contest(self, batch: str, walls: str) -> None:
        start = FIRST_SEED[batch, "judge"]
        for variant in SOLVERS:
            remaining = self.choose_c(batch, walls, variant)
            print(f"{batch}: {walls}, {variant}: c = {' or '.join(remaining)}", flush=True)
            for c in remaining:
                stage = "judge" if c == remaining[0] else "runner-up"
                for seed in range(start, start + JUDGING_RUNS[walls]):
                    self.record(batch, stage, walls, variant, c, seed)

    def longer(self, walls: str) -> None:
        choosing = pd.DataFrame(self.rows, columns=COLUMNS).query("stage == 'choose'")
        for variant in SOLVERS:
            c = best_mean(choosing[choosing["walls"] == walls], variant)
            for seed in LONGER_SEEDS:
                self.record("longer", "judge", walls, variant, c, seed)

    def at_k_10(self, walls: str) -> None:
        choosing = paper.stored_runs("port5", paper.WALLS[walls]).query("k == 10")
        for variant in SOLVERS:
            c = best_mean(choosing, variant)
            for seed in K10_SEEDS:
                self.record("k10", "judge", walls, variant, c, seed, k=10)


def best_mean(runs: pd.DataFrame, variant: str) -> str:
    return str(runs[runs["variant"] == variant].groupby("c")["value"].mean().idxmax())


def beats(a: list[float], b: list[float]) -> bool:
    rate, p = cc.mann_whitney(a, b)
    return rate > 0.5 and p < CLEAR


if __name__ == "__main__":
    study = Study(Path("results/wall_runs.csv"))
    for walls in JUDGING_RUNS:
        for batch in ("first", "repeat"):
            study.contest(batch, walls)
    study.longer("reflect")
    for walls in JUDGING_RUNS:
        study.at_k_10(walls)
    table = pd.DataFrame(study.rows, columns=COLUMNS)
    table.to_csv(ROOT / "data" / "wall_contest.csv", index=False, lineterminator="\n")
