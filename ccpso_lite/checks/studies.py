"""Checks for the exercises of lessons 07 to 10."""

from typing import Any

import numpy as np
import pandas as pd

from .. import paper
from ..branch_and_bound import exact
from ..generated import practice_market
from ..objective import MeanVariance
from ..result import Result
from .verdicts import call, exercise, need, number, same


@exercise("07.1")
def rerun_stored(result: Any) -> str:
    need(isinstance(result, Result), "Pass everything that the solver returns.")
    need(result.method == "SV-PSO", f"This ran {result.method}; the stored run is SV-PSO.")
    runs = paper.stored_runs("stylized")
    stored = runs.query("variant == 'sv' and k == 15 and c == 'varying' and seed == 7").iloc[0]
    need(len(result.selection) == 15, f"It holds {len(result.selection)} stocks, not 15.")
    need(result.evaluations == stored["evaluations"], "Use the paper's sizes: the defaults.")
    need(
        same(np.unique(result.history), stored["gain_values"])
        and same(np.flatnonzero(np.diff(result.history)) + 1, stored["gain_iterations"][1:]),
        "Its history differs from the stored one. Check c, the seed, and the market's own k.",
    )
    return "Every improvement matches the stored run."


@exercise("07.2")
def share_inside(function: Any) -> str:
    table = pd.DataFrame({"low": 0.0101, "high": 0.0122, "median": 0.011}, index=range(5))
    table["paper"] = [0.011, 0.010, 0.013, 0.009, 0.012]
    got = number(call(function, table, 0.0005))
    need(got <= 1, "Return a share from 0 to 1, not a count or a percentage.")
    need(not same(got, 0.4), "A printed 0.010 may stand for 0.0104. Widen both ends by `slack`.")
    need(same(got, 0.6), f"Three of the five test cells agree, which is 0.6; you got {got:g}.")
    return "Try it on the tables of this lesson."


@exercise("07.3")
def moved_answer(function: Any) -> str:
    shuffle = np.array([4, 2, 5, 0, 3, 1])
    for selection, right in (([3, 5], 1.0), ([0, 1], 0.0), ([2, 5], 0.5), ([2, 4], 0.0)):
        got = number(call(function, np.array(selection), shuffle, 2))
        need(
            same(got, right),
            f"With shuffle = {shuffle}, the good stocks 0 and 1 are now at indices 3 and 5. "
            f"So holding {selection} scores {right:g}, not {got:g}.",
        )
    return "If a method's accuracy changes when the answer is moved, something leaks."


@exercise("08.1")
def bolder_investor(answer: Any) -> str:
    need(number(answer) in range(1, 11), "Give a whole number from 1 to 10.")
    utility = MeanVariance(practice_market(), gamma=2)
    values = [exact(utility, k).value for k in range(1, 11)]
    own = values[int(answer) - 1]
    need(own == max(values), f"K = {answer} reaches {own:.4%}; another reaches {max(values):.4%}.")
    return "The less you mind risk, the fewer stocks you want."


@exercise("08.2")
def local_optimum(function: Any) -> str:
    utility = MeanVariance(practice_market(12))
    best = exact(utility, 3).selection.tolist()
    need(call(function, utility, best), "It rejects the optimum, which no swap can improve.")
    for slot in range(3):
        for outsider in set(range(12)) - set(best):
            held = [*best[:slot], outsider, *best[slot + 1 :]]
            need(
                not call(function, utility, held),
                f"It accepts {held}, but swapping {outsider} for {best[slot]} is better.",
            )
    return "A local optimum can be checked in K(N − K) evaluations. It need not be the optimum."


@exercise("08.3")
def signed_gap(function: Any) -> str:
    for value, optimum in ((-0.003, -0.002), (0.001, 0.002), (-0.001, 0.0), (0.002, 0.002)):
        with np.errstate(all="ignore"):
            got = number(call(function, np.float64(value), np.float64(optimum)))
        right = 100 * (optimum - value)
        need(
            same(got, right),
            f"A utility of {value:.1%} against an optimum of {optimum:.1%} is {right:g} "
            f"percentage points short; this gives {got:g}.",
        )
    return "Utilities can be zero or negative, so a ratio of two of them means little."


@exercise("09.1")
def equal_budget(answer: Any) -> str:
    spent = 25 * (number(answer) + 1)
    need(spent == 3050, f"That makes {spent:,.0f} evaluations, with the starting population.")
    return "A fair race counts evaluations, not iterations."


@exercise("09.2")
def covered_twice(function: Any) -> str:
    reach = np.array([[1.0, 1, 0, 0], [1, 1, 1, 0], [1, 0, 1, 1]])
    x = np.array([[1.0, 1, 0], [1, 0, 1], [1, 1, 1], [0, 0, 1], [0, 1, 1]])
    got, right = np.asarray(call(function, x, reach), dtype=float), [0.5, 0.25, 0.75, 0, 0.5]
    need(got.shape == (5,), f"Five rows need five values; you returned shape {got.shape}.")
    need(not same(got[2], 0.5), "A home within reach of three sensors counts too.")
    need(same(got, right), f"On a tiny town the shares should be {right}; you got {got}.")
    return "Hand it to cc.swap_search or a swarm, and see who wins this one."


@exercise("09.3")
def peaks_come_first(function: Any) -> str:
    for returns, right in (([0.1, -0.5, 0.2], 0.5), ([-0.2, 0.1, 0.1], 0.2), ([0.1, 0.1], 0.0)):
        got = number(call(function, np.array(returns)))
        need(same(got, right), f"The worst drawdown of {returns} is {right}, not {got:.2g}.")
    return "An optimiser exploits any hole in its objective, so test the objective first."


@exercise("10.1")
def yearly_volatility(answer: Any) -> str:
    got = number(answer)
    need(abs(got - 0.03 * 52) > 0.01, "Variances add up over the weeks; volatilities do not.")
    need(got < 1, "Give a decimal, such as 0.25 for 25%.")
    need(abs(got - 0.03 * 52**0.5) < 0.005, "Square it, multiply by 52, and take the root.")
    return "Volatility grows with the square root of time."


@exercise("10.2")
def trading_cost(function: Any) -> str:
    cases = (([1, 2, 3, 4], [4, 2, 9, 1], 0.005), ([1, 2], [2, 1], 0.0), ([0, 1], [2, 3], 0.02))
    for old, new, right in cases:
        got = number(call(function, np.array(old), np.array(new), 0.01))
        need(not same(2 * got, right) or right == 0, "You pay to sell, and again to buy.")
        need(same(got, right), f"At a fee of 1%, {old} to {new} costs {right:.1%}, not {got:.1%}.")
    return "Spread that over the weeks held, and set it against the gains above."


@exercise("10.3")
def no_peeking(function: Any) -> str:
    weeks = np.arange(20.0)[:, None] * np.ones(3)
    seen = np.asarray(call(function, weeks, 12, 5))[:, 0].astype(int).tolist()
    need(max(seen) < 12, f"To decide what to hold in week 12, it looks at weeks {seen}.")
    need(seen == [7, 8, 9, 10, 11], f"It should see the five latest weeks, but sees {seen}.")
    return "Even one week of the future is enough to flatter a backtest."
