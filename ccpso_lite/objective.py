"""The objective: what a selection of assets is worth (the paper's eq. 2)."""

import reprlib
import sys
from collections.abc import Callable, Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .mapping import indicator
from .market import Market
from .support import guards

# Takes a table with one candidate per row and returns one value per row. Larger is better.
Objective = Callable[[np.ndarray], Any]


class MeanVariance:
    """Mean return minus gamma/2 times variance, for a portfolio in equal weights.

    Call it with a 0/1 vector that marks the assets held, or a table with one such row per
    particle. `of` does the same for lists of indices, such as a result's `selection`.
    """

    def __init__(self, market: Market, gamma: float = 10) -> None:
        if not isinstance(market, Market):
            raise TypeError("MeanVariance needs a Market. Make one with cc.Market(mean, cov).")
        self.market = market
        self.n = market.n
        self.gamma = guards.non_negative("gamma", gamma)
        self._mean = _on_exact_grid(market.mean)
        self._cov = _on_exact_grid(market.cov)

    def __call__(self, held: ArrayLike) -> Any:
        x = np.asarray(held, dtype=float)
        if x.ndim not in (1, 2) or x.shape[-1] != self.n or not ((x == 0) | (x == 1)).all():
            raise ValueError(
                f"Expected a 0 or a 1 for each of the {self.n} assets; got other values or shape "
                f"{x.shape}. Map a continuous position with cc.top_k(x, k) first, "
                "or score a list of indices with .of(selection)."
            )
        k = x.sum(axis=-1)
        if (k == 0).any():
            raise ValueError("A portfolio holds no asset, so it has no return. Hold at least one.")
        if sys.platform == "emscripten" and x.ndim == 2 and len(set(k)) == 1:  # see _of_rows
            selections = x.nonzero()[1].reshape(len(x), -1)
            return self._of_rows(selections)
        return self._of_vectors(x, k)

    def of(self, selection: ArrayLike | Set[int]) -> Any:
        """The utility of the assets at these indices, or of each row of such indices."""
        chosen = checked_selection(selection, self.n)
        values = self._of_rows(np.atleast_2d(chosen).astype(np.intp))
        return values if chosen.ndim == 2 else float(values[0])

    def _of_vectors(self, x: np.ndarray, k: Any) -> Any:
        terms = x @ self._cov
        terms *= x  # in place, so that a large batch needs no third table
        return self._utility(x @ self._mean, terms.sum(axis=-1), k)

    def _of_rows(self, rows: np.ndarray) -> np.ndarray:
        """Look up only the K × K covariances that matter, unless a large K makes that slower."""
        k = rows.shape[1]
        if len(rows) == 1:  # as a learner's loop asks, thousands of times
            return self._utility(self._mean[rows].sum(axis=1), self._cov[rows.T, rows].sum(), k)
        if 6 * k > self.n and sys.platform != "emscripten":  # a browser multiplies slowly
            return self._of_vectors(indicator(rows, self.n), k)
        columns = np.ascontiguousarray(rows.T)
        cov_sum = self._cov.diagonal()[columns].sum(axis=0)
        first, second = np.nonzero(np.tri(k, k, -1, bool))  # each pair of holdings, once
        step = 1 + 20_000 // len(rows)  # as many pairs at a time as fit in the processor's cache
        for i in range(0, len(first), step):
            places = columns[first[i : i + step]] * self.n + columns[second[i : i + step]]
            cov_sum += 2 * self._cov.take(places).sum(axis=0)
        return self._utility(self._mean[columns].sum(axis=0), cov_sum, k)

    def _utility(self, mean_sum: Any, cov_sum: Any, k: Any) -> Any:
        return mean_sum / k - self.gamma / 2 * cov_sum / (k * k)

    def __repr__(self) -> str:
        return f"MeanVariance({self.market!r}, gamma={self.gamma:g})"


def _on_exact_grid(numbers: np.ndarray) -> np.ndarray:
    """Round to multiples of a tiny power of two, so that sums of the entries never round.

    In floating point (a + b) + c can differ from a + (b + c), and a swarm would take that for
    an improvement. On this grid the order of a sum makes no difference. An entry moves by at
    most 2e-16 of the sum of all the entries' sizes. An absurdly large entry counts for less
    than its size there, so that one mistyped price cannot blur all the other assets.
    """
    own = np.abs(numbers.diagonal() if numbers.ndim == 2 else numbers)
    typical = np.median(own[own > 0]) if own.any() else 1
    rounded = np.abs(numbers)
    _, exponent = np.frexp(rounded.clip(max=1e6 * typical, out=rounded).sum())
    np.ldexp(numbers, 52 - exponent, out=rounded)
    np.rint(rounded, out=rounded)
    return np.ldexp(rounded, exponent - 52, out=rounded)


def checked_selection(selection: Any, n: int) -> np.ndarray:
    chosen = np.asarray(sorted(selection) if isinstance(selection, Set) else selection)
    if (
        chosen.dtype.kind not in "iu"
        or chosen.ndim not in (1, 2)
        or chosen.size == 0
        or not 0 <= chosen.min() <= chosen.max() < n
        or ((ordered := np.sort(chosen))[..., 1:] == ordered[..., :-1]).any()
    ):
        raise ValueError(
            f"A selection lists different whole numbers from 0 to {n - 1}; got "
            f"{reprlib.repr(chosen.tolist())}. For a 0/1 row, pass np.flatnonzero(row)."
        )
    return chosen


def size_of(objective: Objective, n: int | None) -> int:
    """How many items there are to choose from: the objective knows, or the caller says."""
    if not callable(objective):
        raise TypeError(
            f"The objective must be a function, not a {type(objective).__name__}. "
            "For a market, pass cc.MeanVariance(market)."
        )
    known = getattr(objective, "n", None)
    if n is None and known is None:
        raise ValueError("With your own objective, say how many items there are: add n=...")
    if n is not None and known is not None and n != known:
        raise ValueError(f"n is {n}, but the objective has {known} assets. Leave n out.")
    return guards.whole_number("n", known if n is None else n, least=1)


def evaluate(objective: Objective, rows: np.ndarray) -> np.ndarray:
    """Call an objective on a table of candidates, and check what it returns."""
    try:
        answer = objective(rows)
    except (IndexError, KeyError, TypeError, ValueError) as error:
        advice = _advice_on_shape(objective, rows)
        if advice not in str(error):
            error.args = (f"{str(error).rstrip('.')}.{advice}",)
        raise
    if answer is None or answer is ...:
        raise ValueError("The objective returned nothing. End it with a return statement.")
    values = np.array(answer, dtype=float)
    if values.shape != (len(rows),):
        raise ValueError(
            f"The objective got {len(rows)} candidates, one per row, and must return {len(rows)} "
            f"values; it returned shape {values.shape}. Sum with axis=1."
            + _advice_on_shape(objective, rows)
        )
    if np.isnan(values).any():
        raise ValueError(
            f"The objective returned NaN for row {np.isnan(values).argmax()}. Look for 0/0 or "
            "missing data; to rule a candidate out, return a very low value or -np.inf."
        )
    return values


def _advice_on_shape(objective: Objective, rows: np.ndarray) -> str:
    """For a function that may have been written for one candidate, and not for a table of them."""
    if hasattr(objective, "of"):
        return ""
    if not np.isin(rows, (0, 1)).all():  # positions, as in classic PSO
        return " If your function f scores one row, pass lambda rows: [f(row) for row in rows]."
    return (
        " An objective gets a table with a 0/1 row for each candidate. If your function f scores "
        f"one selection, pass cc.one_at_a_time(f, n={rows.shape[-1]}): f then gets its indices."
    )


def score(objective: Objective, selections: np.ndarray, n: int) -> np.ndarray:
    """Any objective's value for each row of K indices."""
    if type(objective) is MeanVariance:
        return objective._of_rows(selections)
    if by_indices := getattr(type(objective), "_score_selections", None):
        return by_indices(objective, selections)
    return evaluate(objective, indicator(selections, n))
