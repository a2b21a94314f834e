"""The bookkeeping that the rivals share: count the evaluations, and remember the best."""

import numpy as np

from ..objective import Objective, score, size_of
from ..result import Result, names_of
from ..support import guards


class Record:
    """Scores batches of selections, counting them and remembering the best."""

    def __init__(self, objective: Objective, k: int, n: int | None, batch: float) -> None:
        self.objective = objective
        self.n = size_of(objective, n)
        self.k = guards.cardinality(k, self.n)
        size = min(batch, self.n) * 16 * (self.n + self.k)
        guards.fits_in_memory(f"This search of {self.n:,} items", size, "Use fewer items")
        self.evaluations = 0
        self.history: list[float] = []
        self.spent: list[int] = []

    def score(self, selections: np.ndarray) -> np.ndarray:
        values = score(self.objective, selections, self.n)
        self.evaluations += len(values)
        if selections.shape[1] == self.k:  # greedy scores smaller ones on its way
            self._remember(selections, values)
        return values

    def _remember(self, selections: np.ndarray, values: np.ndarray) -> None:
        top = values.argmax()
        if not self.history or values[top] > self.history[-1]:
            self.best = np.sort(selections[top])
            self.value = float(values[top])
        self.history.append(self.value)
        self.spent.append(self.evaluations)

    def result(self, method: str) -> Result:
        history, spent = np.array(self.history), np.array(self.spent)
        names = names_of(self.objective, self.best)
        return Result(method, self.best, self.value, history, spent, names)


def largest(lots: np.ndarray, k: int) -> np.ndarray:
    """The indices of each row's `k` largest numbers, in ascending order."""
    return np.sort(lots.argpartition(-k, axis=1)[:, -k:])
