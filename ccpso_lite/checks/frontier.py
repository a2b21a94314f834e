"""Checks for project 3. They test what must hold, so any way to get there passes."""

from typing import Any

import numpy as np

from ..mapping import top_k
from .verdicts import Case, call, exercise, for_all, need, seeded, show

K, FLOOR = 10, 0.01


def _allowed(weights: Any, shape: tuple[int, ...]) -> np.ndarray:
    w = np.asarray(weights, dtype=float)
    need(w.shape == shape, f"The weights should have shape {shape}; yours have {w.shape}.")
    need(np.isfinite(w).all(), "Some weights are nan or infinite. Did you divide by zero?")
    totals = w.sum(axis=-1)
    need(np.allclose(totals, 1), f"A portfolio's weights must add up to 1, not {show(totals)}.")
    return w


@exercise("weights_from")
def shares_above_the_floor(function: Any) -> str:
    def case(rng: np.random.Generator, rows: int) -> Case:
        ranks = np.array([rng.permutation(12) for _ in range(rows)])
        return {"choice": ranks / 20, "share": rng.integers(1, 11, (rows, 12)) / 10}

    def judge(got: Any, choice: np.ndarray, share: np.ndarray) -> None:
        w = _allowed(got, choice.shape)
        held = top_k(choice, K) == 1
        need(not w[~held].any(), "Only the 10 stocks with the largest `choice` may get money.")
        need(w[held].min() >= FLOOR - 1e-9, f"A holding gets {w[held].min():.2%}: under the floor.")
        for weights, shares in zip(w[held].reshape(-1, K), share[held].reshape(-1, K), strict=True):
            need(np.ptp(weights) > 1e-9, "The weights are all equal. Let `share` decide them.")
            more = shares[:, None] > shares
            fair = (weights[:, None] >= weights - 1e-9)[more].all()
            need(fair, "A holding with a larger `share` should not get less money.")

    for_all(function, seeded(case, [1, 3]), judge)
    choice = np.arange(12)[None] / 20
    at_the_wall = np.asarray(call(function, choice, np.zeros((1, 12))), dtype=float)
    need(
        np.isclose(at_the_wall.sum(), 1),
        "Clipping can make every share 0, and your weights must still add up to 1. "
        "Add a tiny number to each share.",
    )
    return "Every position is now a portfolio that keeps the rules."


@exercise("best_weights")
def no_move_of_money_helps(function: Any) -> str:
    rng = np.random.default_rng(0)
    for lam in (0.5, 0.9, 1.0, 0.0) * 3:
        returns = rng.normal(0.003, 0.04, (200, K)) + rng.normal(0, 0.02, (200, 1))
        mean, cov = returns.mean(axis=0), np.cov(returns.T)
        w = _allowed(call(function, mean, cov, lam), (K,))
        trouble = f"On a test market with lam = {lam},"
        need(w.min() >= FLOOR - 1e-9, f"{trouble} a stock gets {w.min():.2%}: under the floor.")
        slope = 2 * lam * cov @ w - (1 - lam) * mean
        room = (w - FLOOR) * (slope - slope.min())  # its sum bounds what any change could gain
        need(
            room.sum() < 1e-6,
            f"{trouble} your weights are {show(w.round(3))}. Moving money from stock "
            f"{room.argmax()} to stock {slope.argmin()} would still lower the cost. "
            "Sell only a stock that is above the floor, and stop only when the gap is under 1e-7.",
        )
    return "No move of money lowers the cost, so these weights are the best."
