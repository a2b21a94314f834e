"""Climbing: try one random swap at a time, and keep it unless it is worse (lesson 08)."""

import numpy as np

from ..objective import Objective, score, size_of
from ..result import Result, names_of
from ..support import guards
from .swaps import scorer_for


def climb(
    objective: Objective,
    k: int,
    *,
    evaluations: int = 10_000,
    seed: int | None = 0,
    n: int | None = None,
) -> Result:
    """Start at a random selection, and try random swaps until the `evaluations` are spent.

    A swap that ties is kept, so the climber can cross level ground. It never starts again.
    """
    n = size_of(objective, n)
    k = guards.cardinality(k, n)
    evaluations = guards.whole_number("evaluations", evaluations, least=1)
    guards.fits_in_memory("This search", 16 * evaluations + 24 * n, "Use fewer evaluations")

    rng = np.random.default_rng(seed)
    items = rng.permutation(n)  # the first k are held
    steps = evaluations - 1 if k < n else 0  # with every item held, there is nothing to swap
    first_outsider = min(k, n - 1)
    swaps = rng.integers((0, first_outsider), (k, n), (steps, 2))  # places in `items` to exchange

    scorer = scorer_for(objective)
    value_after_swap = scorer(objective, items, k)
    value = float(score(objective, items[None, :k], n)[0])
    history = [value]  # each new best value
    spent = [1]  # the evaluations that it took to find each of them

    for step, (i, j) in enumerate(zip(swaps[:, 0], swaps[:, 1], strict=True)):
        trial = value_after_swap(i, j)
        if trial > value:
            history.append(trial)
            spent.append(step + 2)
        if trial >= value:
            items[i], items[j] = items[j], items[i]
            value = trial
            value_after_swap = scorer(objective, items, k)

    history.append(value)
    spent.append(steps + 1)
    held = np.sort(items[:k])
    names = names_of(objective, held)
    return Result("Climbing", held, value, np.array(history), np.array(spent), names)
