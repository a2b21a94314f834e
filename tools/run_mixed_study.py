"""Tune lesson 11's methods, and run the paper's grid. The real markets must be at hand.

python tools/run_mixed_study.py tuning mutation  data/mixed_tuning.csv and data/mutation_tuning.csv
python tools/run_mixed_study.py paper optima     data/runs/mixed-*.jsonl.gz, data/nikkei_optima.csv
python tools/run_mixed_study.py test             data/mixed_test.csv.gz, for earlier copies of 11

run_mixed_contests.py then races the tuned methods.
"""

import gzip
import itertools
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import ccpso_lite as cc
from ccpso_lite.data.orlib import MARKETS
from ccpso_lite.experiments import paper
from ccpso_lite.experiments.catalogue import SOLVERS

DATA = Path(__file__).resolve().parent.parent / "data"
PARTICLES, BUDGET, TUNING_SEEDS, PAPER_SEEDS = 50, 10_000, range(20), 20
TEST_SEEDS = {BUDGET: range(100, 130), 10 * BUDGET: range(200, 210)}
REAL = {label: name for name, label in MARKETS.items()}
PROBLEMS = [*REAL, "Stylized", "Noise", "Drawdown", "Sensors"]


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
CANDIDATES["sv-mutation"] = settings(chance=[0.02, 0.05, 0.1], c=paper.CS)
TUNED_IN = {
    "mixed_tuning.csv": ["sv", "cv", "mixed", "sv-de", "cv-de", "annealing"],
    "mutation_tuning.csv": ["sv-mutation"],
}


def sv_with_mutation(objective: Any, k: int, *, chance: float, **options: Any) -> cc.Result:
    """SV with clipping, in which each coordinate has this chance of being redrawn."""

    def mutate(x: np.ndarray, dice: cc.Dice) -> np.ndarray:
        return np.where(dice.roll(x.shape) < chance, dice.roll(x.shape), x.clip(0, 1))

    return cc.sv_pso(objective, k, bounds=mutate, **options)


def solver(variant: str, budget: int, seed: int, **options: Any) -> Callable[..., cc.Result]:
    if variant == "greedy":
        return cc.greedy
    if variant in ("annealing", "swap", "random"):
        return partial(SOLVERS[variant], evaluations=budget, seed=seed, **options)
    size = {"particles": PARTICLES, "iterations": budget // PARTICLES - 1}
    swarm = sv_with_mutation if variant == "sv-mutation" else SOLVERS[variant]
    return partial(swarm, seed=seed, **size, **options)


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


def tune(file: str) -> None:
    rows = []
    for variant in TUNED_IN[file]:
        for setting in CANDIDATES[variant]:
            rows.append((variant, setting, tuning_gap(variant, setting)))
    table = pd.DataFrame(rows, columns=["variant", "setting", "gap"])
    table.to_csv(DATA / file, index=False, lineterminator="\n")


@cache
def chosen(variant: str) -> dict[str, Any]:
    """The setting with the smallest gap in tuning. Some methods have nothing to set."""
    for file, variants in TUNED_IN.items():
        if variant in variants:
            table = pd.read_csv(DATA / file, index_col="setting")
            gaps = table.loc[table["variant"] == variant, "gap"]
            return CANDIDATES[variant][str(gaps.idxmin())]
    return {}


@cache
def problem(name: str) -> tuple[Any, int, int, float]:
    """The objective, N, K, and the optimum of a real market."""
    if name == "Drawdown":
        returns = cc.simulate_returns(cc.practice_market(100), periods=104)

        def minus_drawdown(held: np.ndarray) -> np.ndarray:
            wealth = np.cumprod(1 + held @ returns.T / held.sum(axis=1, keepdims=True), axis=1)
            return (wealth / np.maximum(np.maximum.accumulate(wealth, axis=1), 1) - 1).min(axis=1)

        return minus_drawdown, 100, 10, np.nan
    if name == "Sensors":
        sites, homes = np.split(np.random.default_rng(0).random((400, 2)), [100])
        reach = 1.0 * (np.linalg.norm(sites[:, None] - homes, axis=2) < 0.2)
        return lambda held: (held @ reach > 0).mean(axis=1), 100, 10, np.nan
    k = 10 if name == "Noise" else 20
    market = cc.stylized_market(k) if name == "Stylized" else cc.load_orlib(REAL.get(name, "port5"))
    utility = cc.MeanVariance(market)
    return utility, utility.n, k, cc.exact(utility, k).value if name in REAL else np.nan


def one_test(name: str, budget: int, variant: str, seed: int) -> pd.DataFrame:
    """One run's best value at a few moments. Under noise: the true value of its best so far."""
    f, n, k, optimum = problem(name)
    rng, truth = np.random.default_rng([seed, 1]), {}

    def noisy(held: np.ndarray) -> np.ndarray:
        true = f(held)
        seen = true + rng.normal(0, 0.001, len(held))
        truth[seen.max()] = true[seen.argmax()]
        return seen

    search = solver(variant, budget, seed, **chosen(variant))
    result = search(noisy if name == "Noise" else f, k, n=n)
    values = np.array([truth.get(value, value) for value in result.history])
    moments = np.geomspace(budget // 100, budget, 21).round().astype(int)
    if variant == "greedy":
        moments = result.spent[-1:]
    best = np.r_[np.nan, values][np.searchsorted(result.spent, moments, side="right")]
    labels = {"problem": name, "k": k, "budget": budget, "variant": variant, "seed": seed}
    table = pd.DataFrame(labels | {"evaluations": moments, "value": best, "optimum": optimum})
    return table.round(9)


def test() -> None:
    variants = [*TUNED_IN["mixed_tuning.csv"], "swap", "greedy", "random"]
    runs = []
    for name, budget, variant in itertools.product(PROBLEMS, TEST_SEEDS, variants):
        runs += [one_test(name, budget, variant, seed) for seed in TEST_SEEDS[budget]]
    pack_table(pd.concat(runs), DATA / "mixed_test.csv.gz")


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
    steps: dict[str, Callable[[], None]] = {
        "tuning": partial(tune, "mixed_tuning.csv"),
        "mutation": partial(tune, "mutation_tuning.csv"),
        "test": test,
        "paper": papers_grid,
        "optima": optima,
    }
    if not sys.argv[1:] or set(sys.argv[1:]) - set(steps):
        sys.exit(__doc__)
    cc.engines.warm_up()
    for step in sys.argv[1:]:
        steps[step]()
