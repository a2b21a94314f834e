"""Kennedy and Eberhart's binary swarm (1997): a velocity sets the chance of holding an item."""

import numpy as np

from ..mapping import indicator
from ..objective import Objective
from ..result import Result
from ..support import guards
from .record import Record, largest


def binary_pso(
    objective: Objective,
    k: int,
    *,
    evaluations: int = 10_000,
    population: int = 25,
    pull: float = 2.0,
    limit: float = 5.0,
    seed: int | None = 0,
    n: int | None = None,
) -> Result:
    """Fly a `population` of particles until the `evaluations` are spent.

    A particle holds an item with chance 1 / (1 + exp(-v)), and its draw is repaired to `k` items.
    `pull` is c1 and c2. There is no friction (w = 1), so v is kept within plus or minus `limit`:
    the lower that is, the more random swaps a settled particle still tries.
    """
    evaluations = guards.whole_number("evaluations", evaluations, least=1)
    size = min(guards.whole_number("population", population, least=1), evaluations)
    pull = guards.non_negative("pull", pull)
    limit = guards.non_negative("limit", limit)
    record = Record(objective, k, n, 1)
    n = record.n
    guards.fits_in_memory("This swarm", 72 * size * n, "Use a smaller population")

    rng = np.random.default_rng(seed)
    v = np.zeros((size, n))
    selections = draw(v, k, rng)
    p, p_values = indicator(selections, n), record.score(selections)
    while record.evaluations < evaluations:
        x, g = indicator(selections, n), p[p_values.argmax()]
        r1, r2 = rng.random((2, size, n))
        v = np.clip(v + pull * r1 * (p - x) + pull * r2 * (g - x), -limit, limit)
        selections = draw(v, k, rng)

        values = record.score(selections[: evaluations - record.evaluations])
        improved = np.flatnonzero(values > p_values[: len(values)])
        p[improved], p_values[improved] = indicator(selections[improved], n), values[improved]
    return record.result("Binary PSO")


def draw(v: np.ndarray, k: int, rng: np.random.Generator) -> np.ndarray:
    """Toss a coin for each item, then change the closest calls until exactly `k` are held.

    v plus logistic noise is above zero with chance 1 / (1 + exp(-v)): that is the toss.
    """
    return largest(v + rng.logistic(size=v.shape), k)
