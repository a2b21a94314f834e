"""Lesson 11's rough score: any objective, with a constructed bump for each selection."""

import numpy as np

from ..objective import Objective, size_of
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

    def __call__(self, held: np.ndarray) -> np.ndarray:
        place = (held @ self.codes).astype(np.int64) % BUMPS
        return self.objective(held) + self.bumps[place]
