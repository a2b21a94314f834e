"""Checks for lesson 08: the simple rivals, and the distance to the optimum."""

from itertools import combinations, product
from typing import Any

import numpy as np

from ..data.generated import practice_market, stylized_market
from ..experiments.logbook import Logbook
from ..market import Market
from ..objective import MeanVariance
from ..rivals.baselines import brute_force
from ..rivals.branch_and_bound import exact
from .searches import follow, returned_its_best, selection_of
from .verdicts import Case, Wrong, agree, exercise, need, number, show


def climb(utility: Any, k: int, evaluations: int, seed: int) -> list[int]:
    rng = np.random.default_rng(seed)
    stocks = rng.permutation(utility.n).tolist()  # the first k are held
    value = utility.of(stocks[:k])
    for i, j in rng.integers((0, k), (k, utility.n), (evaluations - 1, 2)).tolist():
        trial = stocks.copy()
        trial[i], trial[j] = stocks[j], stocks[i]
        trial_value = utility.of(trial[:k])
        if trial_value > value:
            stocks, value = trial, trial_value
    return stocks[:k]


def _replay(log: Logbook) -> frozenset[int]:
    """Need each trial to be one swap from the best before it. Returns the last such best."""
    best, value = log.selections[0], log.values[0]
    passed: list[frozenset[int]] = []  # the bests before it
    refused: list[frozenset[int]] = []
    for trial, trial_value in zip(log.selections, log.values, strict=True):
        if len(trial - best) > 1:
            if any(len(trial - held) <= 1 for held in refused[-1:]):
                raise Wrong(
                    "Yours went on from a swap that made things worse. Swap in a copy, and "
                    "compare it with the best value so far."
                )
            gain_lost = any(len(trial - held) <= 1 for held in passed)
            need(not gain_lost, "Yours found a gain, but did not go on from it.")
            raise Wrong("Each trial must differ from the portfolio held by just one swap.")
        if trial_value > value:
            passed.append(best)
            best, value = trial, trial_value
        elif trial != best:
            refused.append(trial)
    return best


@exercise("climb", ours=climb)
def climber(function: Any) -> str:
    """Judges the portfolios that were scored, so any way of drawing a swap passes."""
    utility = MeanVariance(practice_market(12))
    logs = []
    for k, budget, seed in (4, 900, 0), (4, 900, 0), (4, 900, 1), (3, 800, 2), (5, 1000, 3):
        log, answer = follow(function, utility, 3 * budget, k, budget, seed)
        need({len(held) for held in log.selections} == {k}, "Every trial must hold k stocks.")
        need(
            len(log.values) <= budget,
            f"Given {budget} evaluations, yours used {len(log.values):,}. The start counts as one. "
            "Score each trial once, and keep the value of the portfolio held in a variable.",
        )
        best = _replay(log)
        returned_its_best(answer, log, k)
        need(len(log.values) > budget / 2, "Yours stops early. Go on until the budget is spent.")
        tried = {trial for trial in log.selections if len(trial - best) == 1}
        need(
            len(tried) == k * (utility.n - k),
            "Some swaps are never tried. Any holding may go, and any other stock may come in, "
            "even one that was dropped before.",
        )
        logs.append(log.selections)
    need(logs[0] == logs[1] != logs[2], "Draw your random numbers from default_rng(seed).")
    return "One swap at a time, no loss kept, and within the budget."


def greedy(utility: Any, k: int) -> list[int]:
    held: list[int] = []
    for _ in range(k):
        candidates = [[*held, new] for new in range(utility.n) if new not in held]
        held = candidates[np.argmax(utility.of(candidates))]
    return held


@exercise("greedy", ours=greedy)
def greedy_search(function: Any) -> str:
    for seed, k in product(range(4), (2, 3, 6, 1)):
        utility = MeanVariance(practice_market(15, seed), gamma=30)
        _, answer = follow(function, utility, 10_000, k)
        own, right = selection_of(answer, k, utility.n), greedy(utility, k)
        alone = np.argsort(utility.of(np.arange(utility.n)[:, None]))[-k:]
        advice = "Add the stock that gives the highest utility, and never take one back."
        if own == set(alone):
            advice = "Score each new stock together with those already held, not alone."
        need(
            own == set(right),
            f"With k = {k}, yours holds {show(sorted(own))}, not {show(sorted(right))}. {advice}",
        )
    return "It needs no random numbers, and about K × N evaluations."


@exercise("08.1", "bolder_investor")
def bolder_investor(answer: Any) -> str:
    k = number(answer)
    need(k in range(1, 11), f"Give a whole number from 1 to 10; yours is {k:g}.")
    utility = MeanVariance(practice_market(), gamma=2)
    values = [exact(utility, size).value for size in range(1, 11)]
    own, best = values[int(k) - 1], max(values)
    need(own == best, f"Your K = {k:g} reaches {own:.4%}; another reaches {best:.4%}.")
    return "The less you mind risk, the fewer stocks you want."


def _gains(utility: MeanVariance, held: list[int]) -> np.ndarray:
    """What each single swap would add to the utility."""
    others = combinations(range(utility.n), len(held))
    swaps = [other for other in others if len(set(other) - set(held)) == 1]
    return utility.of(swaps) - utility.of(held)


def _small_portfolios() -> list[Case]:
    cov = 0.01 * np.kron(np.eye(2), [[1, -0.9], [-0.9, 1]])  # two hedged pairs, so two peaks
    pairs = Market([0.01, 0.01, 0.02, 0.02], cov, label="Two peaks, at [0, 1] and [2, 3]")
    cases: list[Case] = []
    for market, gamma in ((pairs, 10), (stylized_market(3, 4), 10), (practice_market(6), 2)):
        utility = MeanVariance(market, gamma)
        for k in (1, 2, 3):
            for held in combinations(range(market.n), k):
                listed = sorted(held, reverse=k == 3)  # a list need not be in ascending order
                cases.append({"utility": utility, "held": listed})
    return cases


@exercise("08.2", "local_optimum")
def local_optimum(function: Any) -> str:
    def is_the_optimum(utility: MeanVariance, held: list[int]) -> bool:
        return brute_force(utility, len(held)).value <= utility.of(held)

    slips = {
        "A swap that only ties is no gain.": lambda f, held: _gains(f, held).max() < 0,
        "Return True when no swap helps.": lambda f, held: _gains(f, held).max() > 0,
        "One better swap is enough to fail.": lambda f, held: _gains(f, held).mean() <= 1e-15,
        "A local optimum need not be the optimum. Try single swaps only.": is_the_optimum,
    }
    hint = "Try each held stock with each stock not held."
    agree(function, lambda f, held: _gains(f, held).max() <= 0, _small_portfolios(), hint, slips)
    return "A local optimum can be checked in K(N − K) evaluations. It need not be the optimum."


@exercise("08.3", "gap_in_points")
def signed_gap(function: Any) -> str:
    levels = np.array([-0.002, -0.003, 0.002, 0.001, 0, -0.00156, 0.03])
    cases = [{"value": a, "optimum": b} for b in levels for a in levels if a <= b and b != 0]
    ratio = "Yours is a share of the optimum, and percentage points are a difference."
    sign = "Look at the sign of the optimum. What does dividing by it do?"
    slips = {
        sign: lambda value, best: 100 * (best - value) / best,
        ratio: lambda value, best: 100 * (best - value) / abs(best),
        "Both are decimals, and 0.001 is 0.1 percentage points.": lambda value, best: best - value,
        "Subtract the other way round.": lambda value, best: 100 * (value - best),
    }
    hint = "The gap is the optimum minus the value, in percentage points."
    agree(function, lambda value, optimum: 100 * (optimum - value), cases, hint, slips)
    return "Utilities can be zero or negative, so a ratio of two of them means little."
