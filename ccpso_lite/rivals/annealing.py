"""Simulated annealing: random swaps, of which the bad ones are accepted less and less often."""

import numpy as np

from ..objective import Objective, score, size_of
from ..result import Result, names_of
from ..support import guards
from .swaps import scorer_for

PROBES = 50  # swaps that are tried, and not made, to learn how much a swap typically changes


def annealing(
    objective: Objective,
    k: int,
    *,
    evaluations: int = 10_000,
    hot: float = 0.1,
    cold: float = 0.003,
    seed: int | None = 0,
    n: int | None = None,
) -> Result:
    """Try one random swap at a time, and accept a loss d with probability exp(-d / temperature).

    The temperature falls by a constant factor at each step, from `hot` to `cold` times the
    typical change in value of a swap, so the same settings suit objectives of any scale.
    """
    n = size_of(objective, n)
    k = guards.cardinality(k, n)
    evaluations = guards.whole_number("evaluations", evaluations, least=1)
    guards.non_negative("cold", cold)
    guards.non_negative("hot", hot)
    if not 0 < cold <= hot:
        raise ValueError(f"Annealing cools: give 0 < cold <= hot, not cold={cold} and hot={hot}.")
    size = 48 * evaluations + 24 * n
    guards.fits_in_memory("This search", size, "Use fewer evaluations or items")
    if seed is not None:
        seed = guards.whole_number("seed", seed, least=0)

    rng = np.random.default_rng(seed)
    items = rng.permutation(n)  # the first k are held
    steps = evaluations - 1 if k < n else 0  # with every item held, there is nothing to swap
    first_outsider = min(k, n - 1)
    swaps = rng.integers((0, first_outsider), (k, n), (steps, 2))  # places in `items` to exchange
    cooling = np.geomspace(hot, cold, steps)
    allowed = cooling * rng.exponential(size=steps)  # above d with probability exp(-d / cooling)

    scorer = scorer_for(objective)
    value_after_swap = scorer(objective, items, k)
    best = items[:k].copy()
    value = float(score(objective, best[None], n)[0])
    history = [value]  # each new best value
    spent = [1]  # the evaluations that it took to find each of them
    changes = []
    typical_change = 0.0

    for step, (i, j) in enumerate(zip(swaps[:, 0], swaps[:, 1], strict=True)):
        trial = value_after_swap(i, j)
        if trial > history[-1]:
            best = items[:k].copy()
            best[i] = items[j]
            history.append(trial)
            spent.append(step + 2)

        if step < PROBES:
            change = abs(trial - value)
            if np.isfinite(change):
                changes.append(change)
                typical_change = sum(changes) / len(changes)
        elif trial >= value - typical_change * allowed[step]:
            items[i], items[j] = items[j], items[i]
            value = trial
            value_after_swap = scorer(objective, items, k)

    history.append(history[-1])
    spent.append(steps + 1)
    best.sort()
    names = names_of(objective, best)
    return Result("Annealing", best, history[-1], np.array(history), np.array(spent), names)
