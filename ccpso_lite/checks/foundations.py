"""Checks for the exercises of lessons 00 to 03."""

import math
from typing import Any

import numpy as np

from ..baselines import greedy
from ..classic import pso
from ..generated import practice_market
from ..mapping import top_k
from ..objective import MeanVariance
from ..result import Result
from ..state import Swarm
from .verdicts import call, exercise, need, number, same


@exercise("00.1")
def five_stocks(result: Any) -> str:
    need(isinstance(result, Result), "Pass everything that cc.cv_pso returns, not a part of it.")
    need(result.method == "CV-PSO", f"This ran {result.method}. Use cc.cv_pso.")
    need(len(result.selection) == 5, f"It holds {len(result.selection)} stocks, not 5. Set k.")
    need(result.spent[0] == 200, f"The swarm had {result.spent[0]} particles, not 200.")
    return f"Your five stocks have a utility of {result.value:.3%} a week."


@exercise("00.2")
def count_gains(function: Any) -> str:
    for history, gains in (([1, 1, 2, 2, 2, 5], 2), ([3, 3, 3], 0), ([-4, -2, -1, 0], 3)):
        got = number(call(function, np.array(history, dtype=float)))
        need(got == gains, f"{history} rises {gains} times; you counted {got:g}.")
    return "A count like this is a first measure of how long a search stays useful."


@exercise("00.3")
def names_held(function: Any) -> str:
    market = practice_market(30)
    result = greedy(MeanVariance(market), 3)
    got, right = list(call(function, market, result)), list(result.names)
    need(got == right, f"Indices {result.selection.tolist()} are {right}; you gave {got}.")
    return "A selection counts from 0, as Python does."


@exercise("01.1")
def indifference(answer: Any) -> str:
    gamma = number(answer)
    steady, bold = 0.001 - gamma / 2 * 0.03**2, 0.003 - gamma / 2 * 0.05**2
    need(abs(steady - bold) < 1e-5, f"At that γ, Steady scores {steady:.3%} and Bold {bold:.3%}.")
    return "Anyone more cautious than that prefers Steady, although it earns a third as much."


@exercise("01.2")
def portfolio_volatility(function: Any) -> str:
    cov = practice_market(20).cov
    for held in ([0, 1, 7], [4], [2, 3, 10, 15, 19]):
        x, variance = np.isin(np.arange(20), held).astype(float), cov[np.ix_(held, held)].mean()
        got = number(call(function, x, cov))
        need(not same(got, variance), "That is the variance. Volatility is its square root.")
        need(
            same(got, variance**0.5),
            f"For {len(held)} stocks you got {got:.4f}, not {variance**0.5:.4f}. "
            "Do the weights add up to 1, and are the covariances in the sum?",
        )
    return "That is the horizontal axis of the frontier figure."


@exercise("01.3")
def utility_formula(function: Any) -> str:
    market = practice_market(20)
    for k in (1, 2, 7):
        x = (np.arange(20) < k).astype(float)
        got, right = number(call(function, x, market.mean, market.cov)), MeanVariance(market)(x)
        note = " It is right for one stock." if k > 1 else ""
        need(same(got, right), f"For K = {k} it gives {got:.3%}, not {right:.3%}.{note}")
    return "Variance is a square, so the weights 1/K enter it twice."


@exercise("02.1")
def one_day(answer: Any) -> str:
    need(number(answer) in range(1, 113), "K must be a whole number, well under half of 225.")
    k = int(answer)
    days, next_days = (math.comb(225, size) / 1e6 / 86400 for size in (k, k + 1))
    need(days <= 1, f"K = {k} takes {days:,.1f} days.")
    need(next_days > 1, f"K = {k + 1} also fits: it takes {next_days:.2g} days.")
    return f"One more stock, and it takes {next_days:.1f} days."


@exercise("02.2")
def map_rows(function: Any) -> str:
    x = np.random.default_rng(0).random((6, 9))
    for k in (3, 1, 9):
        got = np.asarray(call(function, x, k), dtype=float)
        need(got.shape == x.shape, f"The result has shape {got.shape}; x has {x.shape}.")
        need((got.sum(axis=1) == k).all(), f"With k = {k}, the rows hold {got.sum(axis=1)} stocks.")
        need(same(got, top_k(x, k)), "The count is right, but they are not each row's largest.")
    return "cc.top_k does this too, and takes a tie order."


@exercise("02.3")
def exactly_k(function: Any) -> str:
    for x in ([0.2, 0.9, 0.4, 0.7, 0.1], [1.0, 0.3, 1.0, 1.0, 0.6], [0.0, 0.0, 0.5, 0.0, 0.0]):
        held = np.asarray(call(function, np.array(x), 2)) == 1
        need(held.sum() == 2, f"For x = {x} and k = 2 it holds {held.sum()} stocks.")
        need(min(np.array(x)[held]) >= max(np.array(x)[~held]), f"It skips a larger one in {x}.")
    return "No threshold can split a tie; a ranking can."


def _bowl(x: np.ndarray) -> np.ndarray:
    return -((x - 0.6) ** 2).sum(axis=1)


@exercise("03.1")
def tame_the_swarm(answer: Any) -> str:
    c, spreads = number(answer), []
    for seed in range(9):
        frames: list[Swarm] = []
        free: Any = {"particles": 20, "iterations": 60, "bounds": None, "watch": frames.append}
        pso(_bowl, 2, w=0.8, c=c, seed=seed, **free)
        spreads.append(np.median(np.linalg.norm(frames[-1].x - frames[-1].g, axis=1)))
    spread = np.median(spreads)
    need(spread < 0.01, f"With c = {c:g}, the spread after 60 iterations is about {spread:.2g}.")
    return "The more inertia a swarm has, the less acceleration it can take."


@exercise("03.2")
def line_fit(function: Any) -> str:
    lines = np.array([[0.5, 0.2], [0.0, 0.0], [1.0, 0.7]])
    t, y = np.arange(4), np.array([0.2, 0.8, 1.1, 1.7])
    errors = np.array([((a * t + b - y) ** 2).sum() for a, b in lines])
    got = np.asarray(call(function, lines), dtype=float)
    need(got.shape == (3,), f"Three rows need three values; you returned shape {got.shape}.")
    need(not same(got, errors), "PSO climbs, so this would find the worst line. Change the sign.")
    need(same(got, -errors), f"For a = 0.5, b = 0.2 the value is {-errors[0]:.2f}, not {got[0]:g}.")
    a, b = pso(function, 2, c=1.5, particles=20, iterations=60).position
    return f"With your function a swarm finds a = {a:.2f}, b = {b:.2f}, as least squares does."


@exercise("03.3")
def keeps_memories(function: Any) -> str:
    x, v = np.array([[0.6, 0.5], [0.1, 0.1]]), np.array([[0.3, 0.3], [0.2, 0.2]])
    p = np.asarray(call(function, _bowl, x, v))
    need(p.shape == x.shape, f"Return one personal best per particle: shape {x.shape}.")
    need(same(p[0], x[0]), f"Particle 0 moved downhill from {x[0]}, yet its best is {p[0]}.")
    need(same(p[1], x[1] + v[1]), f"Particle 1 climbed to {x[1] + v[1]}, yet its best is {p[1]}.")
    return "In NumPy, p = x gives one array a second name. It copies nothing."
