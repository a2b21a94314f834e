"""Ways to check a search from the outside, however it is written."""

from collections.abc import Iterator
from contextlib import contextmanager
from unittest import mock

import numpy as np
from numpy.typing import ArrayLike

from ..objective import MeanVariance
from ..result import Result


class Recorder:
    """A utility that keeps every table it is asked to score, and the values that it gave.

    It offers only `f(held)` and `f.n`, so a search cannot learn anything without being counted.
    """

    def __init__(self, utility: MeanVariance) -> None:
        self._utility, self.n = utility, utility.n
        self.tables: list[np.ndarray] = []
        self.values: list[np.ndarray] = []

    def __call__(self, held: ArrayLike) -> np.ndarray:
        values = self._utility(held)
        self.tables.append(np.array(held, dtype=bool, ndmin=2))
        self.values.append(np.array(values, ndmin=1))
        return values

    @property
    def evaluations(self) -> int:
        """How many portfolios have been scored so far."""
        return sum(len(table) for table in self.tables)


@contextmanager
def without_solvers() -> Iterator[None]:
    """Inside this block, the package's ready-made searches fail as they make their result."""
    refusal = AssertionError("Write the loop yourself: do not call a search from ccpso_lite.")
    with mock.patch.object(Result, "__init__", side_effect=refusal):
        yield
