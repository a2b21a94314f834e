"""Watch a swarm from outside, through the questions that it asks its objective.

A spy's score for a selection can depend on how many other selections it had seen before. So a
check decides which selections become the bests, whatever the swarm's random numbers are. Only
new selections are noted: it makes no difference whether a swarm asks about one row or a table,
asks twice, or keeps old answers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..mapping import indicator
from .verdicts import Wrong, need, show


class Spy:
    """An objective for choosing `k` of `n`. Its i-th new selection scores `worth(i, row)`."""

    def __init__(self, n: int, k: int, worth: Callable[[int, np.ndarray], float]) -> None:
        self.n, self.k, self.worth = n, k, worth
        self.asked = 0  # rows, repeats included
        self.tables_only = True  # no row has come by itself
        self.scores: dict[tuple[int, ...], float] = {}

    def __call__(self, rows: Any) -> Any:
        table = np.asarray(rows, dtype=float)
        need(
            table.ndim in (1, 2) and table.shape[-1] == self.n,
            f"Your swarm gave f an array of shape {table.shape}. Each row needs a 0 or a 1 for "
            f"every item. The check has a problem of its own, with f.n = {self.n} items.",
        )
        self.tables_only &= table.ndim == 2
        values = np.array([self._score(row) for row in np.atleast_2d(table)])
        return values if table.ndim == 2 else values[0]

    def _score(self, row: np.ndarray) -> float:
        items = tuple(np.flatnonzero(row).tolist())
        if (row == 1).sum() != len(items):
            raise Wrong(f"Your swarm asked f about {show(row)}. Map a position before scoring it.")
        need(
            len(items) == self.k,
            f"With k = {self.k}, your swarm asked f about a row with {len(items)} ones. The "
            "mapping must hold exactly k items, even when coordinates tie.",
        )
        self.asked += 1
        if items not in self.scores:
            self.scores[items] = float(self.worth(len(self.scores), row))
        return self.scores[items]

    def __deepcopy__(self, _: object) -> "Spy":
        return self  # `call` copies arguments, and a copy would take the notes with it

    @property
    def seen(self) -> np.ndarray:
        """The different selections as 0/1 rows, in the order in which they first came."""
        return indicator(list(self.scores), self.n, int)

    def shared(self, rows: np.ndarray, others: np.ndarray) -> np.ndarray:
        """For each row and each of the others, the share of its items that both hold."""
        return rows @ others.T / self.k
