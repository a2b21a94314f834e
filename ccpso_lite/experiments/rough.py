"""Lesson 11's rough score: any objective, with a constructed bump for each selection."""

import numpy as np

from ..objective import Objective, score, size_of
from ..rivals.swaps import Scorer, scorer_for
from ..support import guards

BUMPS = 100_003  # a prime, so that two selections seldom share a bump


class Rough:
    """An objective plus a bump, whose standard deviation is `roughness` percentage points.

    This is not noise: a selection gets the same bump every time. But its bump says nothing about
    the bump of a selection one swap away. Each `seed` gives other bumps.
    """

    def __init__(
        self, objective: Objective, roughness: float, seed: int = 0, n: int | None = None
    ) -> None:
        self.objective = objective
        self.n = size_of(objective, n)
        rng = np.random.default_rng([seed, 1])  # a stream of its own, apart from a solver's
        self.bumps = rng.normal(0, guards.non_negative("roughness", roughness) / 100, BUMPS)
        self.codes = rng.integers(BUMPS, size=self.n)
        self._scorer = scorer_for(objective)

    def __call__(self, held: np.ndarray) -> np.ndarray:
        place = (held @ self.codes).astype(np.int64) % BUMPS
        return self.objective(held) + self.bumps[place]

    def _score_selections(self, selections: np.ndarray) -> np.ndarray:
        """The same values from rows of indices, which is quicker. `score` looks for this."""
        place = self.codes[selections].sum(axis=1) % BUMPS
        return score(self.objective, selections, self.n) + self.bumps[place]

    def _swap_scorer(self, items: np.ndarray, k: int) -> Scorer:
        """The same values for single swaps. `scorer_for` looks for this."""
        without_bump = self._scorer(self.objective, items, k)
        codes = self.codes[items]
        total = codes[:k].sum()
        return lambda i, j: without_bump(i, j) + self.bumps[(total - codes[i] + codes[j]) % BUMPS]
