"""A utility that writes down what it is asked, so that a learner's search can be followed."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..objective import MeanVariance


class Logbook:
    """Stands in for `utility`. It stops a search that goes past `limit` evaluations."""

    def __init__(self, utility: MeanVariance, limit: float = np.inf) -> None:
        self.utility, self.limit = utility, limit
        self.n = utility.n
        self.selections: list[frozenset[int]] = []
        self.values: list[float] = []

    def __call__(self, held: ArrayLike) -> Any:
        values = self.utility(held)
        self._write([np.flatnonzero(row).tolist() for row in np.atleast_2d(held)], values)
        return values

    def of(self, selection: Any) -> Any:
        values = self.utility.of(selection)
        self._write(list(selection) if np.ndim(values) else [selection], values)
        return values

    def _write(self, selections: list[Any], values: Any) -> None:
        self.selections.extend(map(frozenset, selections))
        self.values.extend(np.atleast_1d(values).tolist())
        if len(self.values) > self.limit:
            raise RuntimeError(f"The search was stopped after {self.limit:,} evaluations.")
