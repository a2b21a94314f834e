"""Fractional portfolios: their quadratic programme, and the efficient frontier."""

import sys
import time
from contextlib import suppress
from typing import Any

import numpy as np

from ..market import Market
from ..support import guards


def programme(linear: np.ndarray, q: np.ndarray, total: float) -> Any:
    """A HiGHS model: maximise linear·x − x·q·x/2, with each x in [0, 1] and sum(x) = total."""
    import highspy

    n = len(linear)
    columns = np.arange(n, dtype=np.int32)
    # HiGHS minimises, and its tolerances suit numbers of everyday size.
    scale = 1000 / (max(np.abs(linear).max(), np.abs(q).max()) or 1)
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("qp_iteration_limit", 100 + 20 * n)
    highs.addVars(n, np.zeros(n), np.ones(n))
    highs.changeColsCost(n, columns, -scale * linear)
    highs.addRow(total, total, n, columns, np.ones(n))
    triangle = np.triu(scale * q)
    i, j = np.nonzero(np.abs(triangle) > 1e-8)
    starts = np.searchsorted(i, columns)
    highs.passHessian(n, len(i), highspy.HessianFormat.kTriangular, starts, j, triangle[i, j])
    return highs


class Programme:
    """The same problem, solved by HiGHS, or by `active_set` if HiGHS is missing or falls short.

    A browser always uses `active_set`, since that is the solver that is tested there.
    """

    def __init__(self, linear: np.ndarray, q: np.ndarray, k: int) -> None:
        self.linear, self.q, self.k = linear, q, k
        self.highs = None
        if sys.platform != "emscripten":
            with suppress(Exception):  # HiGHS is missing, or does not take this problem
                self.highs = programme(linear, q, total=k)

    def solve(
        self, low: np.ndarray, high: np.ndarray, seconds: float = np.inf
    ) -> tuple[np.ndarray, float]:
        """The best fractional x between `low` and `high`, and a ceiling on the value there."""
        deadline = time.perf_counter() + seconds
        x = self._ask_highs(low, high, seconds)
        if x is not None:
            ceiling = self._ceiling(x, low, high)
            if self._reaches(x, ceiling):
                return x, ceiling
        x = active_set(self.linear, self.q, self.k, low, high, deadline)
        return x, self._ceiling(x, low, high)

    def _ask_highs(self, low: np.ndarray, high: np.ndarray, seconds: float) -> np.ndarray | None:
        """HiGHS's answer, if it has one. After an exception it is not asked again."""
        if self.highs is None:
            return None
        try:
            self.highs.changeColsBounds(len(low), np.arange(len(low), dtype=np.int32), low, high)
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(seconds, 0))
            self.highs.run()
            found = self.highs.getSolution()
        except Exception:  # C++ errors arrive as several kinds of Python error
            self.highs = None
            return None
        x = np.nan_to_num(found.col_value) if found.value_valid else low
        return np.clip(x, low, high)

    def _reaches(self, x: np.ndarray, ceiling: float) -> bool:
        """Whether x holds k in all, and its value is the ceiling but for rounding."""
        gain = self.linear @ x
        loss = x @ self.q @ x / 2
        shortfall = ceiling - gain + loss
        return bool(np.isclose(x.sum(), self.k) and shortfall <= 1e-6 * (abs(gain) + loss))

    def _ceiling(self, x: np.ndarray, low: np.ndarray, high: np.ndarray) -> float:
        """The top of the tangent plane at x. A concave function lies under every such plane,
        so this is a true ceiling even if x is not the best point."""
        rounding = 1e-14 * (np.abs(self.linear) + np.abs(self.q) @ x)
        slope = self.linear - self.q @ x + rounding
        free_slopes = np.sort(slope[low < high])[::-1]
        top = slope @ low + free_slopes[: self.k - int(low.sum())].sum()
        return float(top + x @ self.q @ x / 2 + rounding @ x)


def active_set(
    linear: np.ndarray, q: np.ndarray, k: int, low: np.ndarray, high: np.ndarray, deadline: float
) -> np.ndarray:
    """Start at a corner. Move the free holdings to their best mix, stopping any that reaches a
    limit; once they are there, free the holding that most wants to move."""
    x = low.astype(float)
    movable = np.flatnonzero(low < high)
    best_alone_first = movable[np.argsort((q.diagonal() / 2 - linear)[movable])]
    corner = best_alone_first[: k - int(low.sum())]
    x[corner] = 1
    free = corner[-1:]
    ridge = 1e-12 * (np.abs(q.diagonal()) + np.abs(linear)) + 1e-100  # q may be singular
    for _ in range(20 * len(x)):
        if len(free) == 0 or time.perf_counter() > deadline:
            break
        free = free[np.argsort(ridge[free])]  # the calmest comes first
        step = _step_to_best_mix(linear - q @ x, q, free, ridge)

        distance_to_limit = np.where(step > 0, 1 - x[free], x[free])
        room = distance_to_limit / np.maximum(np.abs(step), 1e-100)  # as a share of the step
        room[step == 0] = np.inf
        x[free] = np.clip(x[free] + min(room.min(), 1) * step, 0, 1)
        if room.min() < 1:
            stopped = room.argmin()
            x[free[stopped]] = 1 if step[stopped] > 0 else 0
            free = np.delete(free, stopped)
            continue

        slope = linear - q @ x
        direction = 1 - 2 * x  # up from 0, down from 1
        wish = (slope - slope[free[0]]) * direction - ridge - ridge[free[0]]
        wish[free] = 0
        wish[low == high] = 0
        if wish.max() <= 0:
            break
        free = np.append(free, wish.argmax())
    return x


def _step_to_best_mix(
    slope: np.ndarray, q: np.ndarray, free: np.ndarray, ridge: np.ndarray
) -> np.ndarray:
    """Newton's step for the free holdings. The first pays for the others, so the total stays."""
    first, rest = free[0], free[1:]
    bend = q[rest] - q[first]
    curvature = bend[:, rest] - bend[:, [first]] + np.diag(ridge[rest])
    step = np.linalg.solve(curvature, slope[rest] - slope[first])
    return np.append(-step.sum(), step)


def frontier(market: Market, points: int = 60) -> tuple[np.ndarray, np.ndarray]:
    """Volatility and mean along the efficient frontier, for any weights that are not negative."""
    guards.fits_in_memory("This frontier", 80 * market.n**2, "Use fewer assets")

    def best(appetite: float, allowed: Any = True) -> tuple[float, float]:
        low = np.zeros(market.n)
        w, _ = Programme(appetite * market.mean, market.cov, 1).solve(low, low + allowed)
        return np.sqrt(max(w @ market.cov @ w, 0)), w @ market.mean

    richest = best(0, allowed=market.mean == market.mean.max())
    calmest = best(0)
    curve = np.array([richest, calmest])
    while len(curve) < points:  # split the longest stretch, where the curve is parallel to it
        falls = -np.diff(curve, axis=0) / (np.ptp(curve, axis=0) + 1e-100)
        i = falls.sum(axis=1).argmax()
        risk, reward = curve[i]
        less_risk, less_reward = curve[i + 1]
        appetite = (risk**2 - less_risk**2) / 2 / (reward - less_reward or np.inf)
        between = np.clip(best(appetite), curve[i + 1], curve[i])
        curve = np.insert(curve, i + 1, between, axis=0)
    return curve[:points, 0], curve[:points, 1]
