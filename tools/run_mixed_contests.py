"""Make the stored contests of lesson 11. The real markets must be at hand.

python tools/run_mixed_contests.py ablation stories sizes contest

Each writes data/mixed_NAME.csv.gz, with a row for each run. The last two use the settings that
run_mixed_study.py chose, on problems and seeds that had no part in the choice.
"""

import itertools
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from run_mixed_study import BUDGET, DATA, PROBLEMS, REAL, chosen, pack_table, problem, solver

import ccpso_lite as cc

Rows = list[dict[str, Any]]

NOISE = 0.001  # the standard deviation of a noisy score, as in lesson 08
SEEDS = {
    "ablation": range(1000, 1200),
    "stories": range(1000, 1060),
    "sizes": range(1000, 1100),
    "contest": range(1000, 1040),
}
SIZES = [
    *itertools.product([f"Generated {n}" for n in (50, 100, 200, 400, 800, 1600)], (10, 25)),
    ("Hang Seng", 10),
    ("DAX", 20),
    *(("Nikkei", k) for k in (10, 50, 100)),
    *(("S&P 500", k) for k in (10, 30, 60)),
]
ENTRANTS = {
    BUDGET // 10: ["mixed", "sv", "cv"],
    BUDGET: ["mixed", "sv", "cv", "sv-mutation", "annealing", "swap", "greedy"],
}


@cache
def utility_of(name: str) -> cc.MeanVariance:
    if name == "Practice":
        market = cc.practice_market()
    elif name in REAL:
        market = cc.load_orlib(REAL[name])
    elif name == "S&P 500":
        prices, _index = cc.load_orlib_prices("indtrack6")
        market = cc.Market.from_prices(prices)
    else:
        market = cc.practice_market(int(name.removeprefix("Generated ")), seed=2)
    return cc.MeanVariance(market)


def ablation(seed: int) -> Rows:
    """Three swarms under three wall rules, on the practice market with K = 10 and c = 2."""
    rows = []
    for walls, variant in itertools.product(("clip", "reflect", "redraw"), ("sv", "cv", "mixed")):
        search = solver(variant, BUDGET, seed, bounds=walls, c=2)
        value = search(utility_of("Practice"), 10).value
        rows.append({"walls": walls, "variant": variant, "seed": seed, "value": value})
    return rows


def top_only(x: np.ndarray, dice: cc.Dice) -> np.ndarray:
    return np.where(x > 1, dice.roll(x.shape), x).clip(0, 1)


def bottom_only(x: np.ndarray, dice: cc.Dice) -> np.ndarray:
    return np.where(x < 0, dice.roll(x.shape), x).clip(0, 1)


def shuffled_queue(x: np.ndarray, dice: cc.Dice) -> np.ndarray:
    x = cc.particles.inside_walls(x, "redraw", dice)
    for position in x:
        queue = np.argsort(position, kind="stable")[:-10]
        position[queue] = position[queue[dice.order(len(queue))]]
    return x


def stories(seed: int) -> Rows:
    """The mixed swarm of the ablation, under the rules that test why it works."""
    rules = {
        "clip at both": "clip",
        "redraw at the bottom": bottom_only,
        "redraw at the top": top_only,
        "redraw at both": "redraw",
        "redraw, and shuffle": shuffled_queue,
    }
    rows = []
    for walls, rule in rules.items():
        search = solver("mixed", BUDGET, seed, bounds=rule, c=2)
        value = search(utility_of("Practice"), 10).value
        rows.append({"walls": walls, "variant": "mixed", "seed": seed, "value": value})
    return rows


def sizes(seed: int) -> Rows:
    """The mixed swarm, swap search and annealing, on small and large problems."""
    rows = []
    for (market, k), variant in itertools.product(SIZES, ("mixed", "swap", "annealing")):
        utility = utility_of(market)
        search = solver(variant, BUDGET, seed, **chosen(variant))
        labels = {"market": market, "n": utility.n, "k": k, "variant": variant, "seed": seed}
        rows.append(labels | {"value": search(utility, k).value})
    return rows


def contest(seed: int) -> Rows:
    """Every method on ten problems, and the three swarms on a tenth of the budget too."""
    rows = []
    for name, budget in itertools.product([*PROBLEMS, "Nikkei, K = 100"], ENTRANTS):
        for variant in ENTRANTS[budget]:
            if (name, variant) == ("Nikkei, K = 100", "greedy"):
                continue  # it would need 17,550 evaluations to give any answer
            labels = {"problem": name, "budget": budget, "variant": variant, "seed": seed}
            rows.append(labels | {"value": final_value(name, budget, variant, seed)})
    return rows


def final_value(name: str, budget: int, variant: str, seed: int) -> float:
    search = solver(variant, budget, seed, **chosen(variant))
    if name == "Nikkei, K = 100":
        return search(utility_of("Nikkei"), 100).value
    objective, n, k, _optimum = problem(name)
    if name != "Noise":
        return search(objective, k, n=n).value

    # Greedy search cannot spend its budget on more search, so it measures again and averages.
    times = budget // (k * n) if variant == "greedy" else 1
    rng = np.random.default_rng([seed, 1])

    def noisy(held: np.ndarray) -> np.ndarray:
        return objective(held) + rng.normal(0, NOISE, (times, len(held))).mean(axis=0)

    return objective.of(search(noisy, k, n=n).selection)


STUDIES: dict[str, Callable[[int], Rows]] = {
    "ablation": ablation,
    "stories": stories,
    "sizes": sizes,
    "contest": contest,
}


def store(study: str, rows: Rows) -> None:
    pack_table(pd.DataFrame(rows).round(12), DATA / f"mixed_{study}.csv.gz")


if __name__ == "__main__":
    if not sys.argv[1:] or set(sys.argv[1:]) - set(STUDIES):
        sys.exit(__doc__)
    cc.engines.warm_up()
    for study in sys.argv[1:]:
        store(study, [row for seed in SEEDS[study] for row in STUDIES[study](seed)])
