"""Checks for lesson 01: risk, return and the objective."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .verdicts import Case, agree, exercise, need, number, same, seeded


def _holding(rng: np.random.Generator, n: int) -> Case:
    """A 0/1 vector that holds something, and a covariance matrix of round numbers."""
    shocks = rng.integers(-1, 3, (n, n))
    x = rng.permutation(n) <= rng.integers(n)
    return {"x": x.astype(float), "cov": (shocks @ shocks.T + np.eye(n)) / 100}


def _variance(x: np.ndarray, cov: np.ndarray) -> float:
    return cov[np.ix_(x == 1, x == 1)].mean()


def _utility_of(x: np.ndarray, mean: np.ndarray, cov: np.ndarray, gamma: float = 10) -> float:
    a = x / x.sum()
    return a @ mean - gamma / 2 * (a @ cov @ a)


@exercise("utility_of", ours=_utility_of)
def utility_of(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        x, cov = _holding(rng, n).values()
        mean = rng.integers(-2, 6, n) / 100
        gamma = int(rng.choice([10, 0, 3, 7]))
        return {"x": x * rng.integers(1, 4, n), "mean": mean, "cov": cov, "gamma": gamma}

    def with_gamma(factor: float) -> Callable[..., float]:
        return lambda x, mean, cov, gamma: _utility_of(x, mean, cov, factor * gamma)

    def with_volatility(x: np.ndarray, mean: np.ndarray, cov: np.ndarray, gamma: float) -> float:
        return (x @ mean - gamma / 2 * (x @ cov @ x) ** 0.5) / x.sum()

    slips = {
        "Use the gamma that is given.": lambda x, mean, cov, _: _utility_of(x, mean, cov),
        "The price of variance is gamma / 2.": with_gamma(2),
        "Variance is a cost, so subtract it.": with_gamma(-1),
        "The formula takes the variance itself, not its square root.": with_volatility,
        "Use the weights, which add up to 1, and not the amounts x.": (
            lambda x, mean, cov, gamma: x @ mean - gamma / 2 * (x @ cov @ x)
        ),
        "Divide x by the total money, not by the number of stocks.": (
            lambda x, mean, cov, gamma: (x @ mean - gamma / 2 * (x @ cov @ x) / len(x)) / len(x)
        ),
    }
    hint = "The weights add up to 1. The mean and the variance are one number each."
    agree(function, _utility_of, seeded(case, [1, 2, 3, 6]), hint, slips)
    x = np.array([2.0])
    usual = function(x, np.zeros(1), np.eye(1))
    need(x[0] == 2, "Yours changes x itself. Make a new array for the weights.")
    need(same(usual, -5), "Keep gamma=10 in the first line, so that a call may leave it out.")
    return "Every search in this course tries to make that number large."


@exercise("01.1", "undecided_investor")
def indifference(answer: Any) -> str:
    gamma = number(answer)
    steady = 0.001 - gamma / 2 * 0.03**2
    bold = 0.003 - gamma / 2 * 0.05**2
    scores = f"At your γ = {gamma:g}, Steady scores {steady:.3%} and Bold {bold:.3%}."
    need(abs(steady - bold) < 1e-5, f"{scores} They should be equal.")
    return "Anyone more cautious than that prefers Steady, although it earns a third as much."


@exercise("01.2", "portfolio_volatility")
def portfolio_volatility(function: Any) -> str:
    cases = seeded(_holding, [1, 2, 3, 6])
    hint = "Each stock held has the weight 1/K, where K is the number of ones in x."
    slips = {
        "That is the variance. Volatility is its square root.": _variance,
        "Your weights add up to K. They should add up to 1.": lambda x, cov: (x @ cov @ x) ** 0.5,
        "The covariances are missing.": lambda x, cov: (x @ cov.diagonal()) ** 0.5 / x.sum(),
        "That is the average volatility, as if no swings cancelled.": (
            lambda x, cov: x @ cov.diagonal() ** 0.5 / x.sum()
        ),
    }
    agree(function, lambda x, cov: _variance(x, cov) ** 0.5, cases, hint, slips)
    return "Your function works for any number of stocks."


@exercise("01.3", "risk_that_stays")
def utility_formula(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        x, cov = _holding(rng, n).values()
        mean = rng.integers(-2, 6, n) / 100
        gamma = int(rng.choice([10, 0, 3, 7]))
        return {"x": x, "mean": mean, "cov": cov, "gamma": gamma}

    slips = {"Use the gamma that is given.": lambda x, mean, cov, _: _utility_of(x, mean, cov)}
    hint = "Each stock held has the weight 1/K. Work this case out by hand."
    agree(function, _utility_of, seeded(case, [1, 2, 3, 6]), hint, slips)
    return "Variance is a square, so the weights 1/K enter it twice."
