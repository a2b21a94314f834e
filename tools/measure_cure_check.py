"""How often question 3.3's hidden check passes each cure, over many students' markets.

python tools/measure_cure_check.py [MARKETS]

It prints a line for each market, then how often each cure passed. 20 markets take about
eight minutes.
"""

import json
import sys
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

import ccpso_lite as cc
from ccpso_lite.coursework import checking, student_market
from ccpso_lite.particles import Bests

SOURCE = Path(__file__).resolve().parent.parent / "notebooks/coursework/source/3_study"
BAR = 0.55


def from_the_assignment() -> dict[str, Any]:
    """The given loop and the model answers."""
    notebook = json.loads((SOURCE / "3_study.ipynb").read_bytes())
    code = {cell["id"]: "".join(cell["source"]) for cell in notebook["cells"]}
    names = {"np": np, "cc": cc, "Bests": Bests}
    exec(code["a3_plain"].partition("\nrun = ")[0], names)
    exec(code["answer_3_1"], names)
    exec(code["answer_3_3"], names)
    return names


GIVEN = from_the_assignment()


def kick_those_on_g(f: Any, k: int, budget: int, seed: int) -> np.ndarray:
    """Half of the hint: kick only the particles that sit on the swarm's best."""
    rng = np.random.default_rng(seed)

    def treat(x: np.ndarray, bests: Bests) -> np.ndarray:
        idle = (x == bests.g).all(axis=1)
        x[idle] = GIVEN["kick"](x[idle], 1, rng)
        return x

    return GIVEN["treated_sv"](f, k, budget, seed, treat)


def blind_kicks(f: Any, k: int, budget: int, seed: int, rate: float) -> np.ndarray:
    rng = np.random.default_rng(seed)
    return GIVEN["treated_sv"](f, k, budget, seed, lambda x, _: GIVEN["kick"](x, rate, rng))


def rival(f: Any, k: int, budget: int, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    return GIVEN["treated_sv"](f, k, budget, seed, lambda x, _: checking.kick_blindly(x, 0.75, rng))


CURES: dict[str, Callable[..., np.ndarray]] = {
    "never twice": GIVEN["cured_sv"],
    "kick those on g": kick_those_on_g,
    "blind, 0.75": partial(blind_kicks, rate=0.75),
    "blind, 1": partial(blind_kicks, rate=1),
}


def on_market(search: Callable[..., np.ndarray], student: str) -> Callable[[int], float]:
    utility = cc.MeanVariance(student_market(student))
    return cache(lambda seed: utility.of(search(utility, 20, 1500, seed)))


def main(markets: int) -> None:
    checking.MOST_SECONDS = 3600  # so that the counts are the same on any machine
    first_seeds = range(checking.FIRST_SEED, checking.FIRST_SEED + checking.BATCH)
    passed: Counter[str] = Counter()
    passed_at_first: Counter[str] = Counter()
    for number in range(markets):
        student = f"student {number}"
        theirs = on_market(rival, student)
        for name, cure in CURES.items():
            ours = on_market(cure, student)
            rate, runs = checking.long_match(ours, theirs, BAR)
            first = cc.mann_whitney([*map(ours, first_seeds)], [*map(theirs, first_seeds)]).win_rate
            passed[name] += rate >= BAR
            passed_at_first[name] += first >= 0.65
            print(f"{student}, {name}: {first:.0%} in 40 runs, {rate:.0%} in {runs}", flush=True)
    for name in CURES:
        print(f"{name}: passes {passed[name]}; 65% in 40 runs would pass {passed_at_first[name]}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20)
