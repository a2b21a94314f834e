"""Simple searches that a swarm has to beat: brute force, random, greedy and swap search."""

import itertools
import math

import numpy as np
from numpy.typing import ArrayLike

from ..objective import Objective
from ..result import Result
from ..support import guards
from .record import Record

BATCH = 500  # candidates scored at once
MOST_COMBINATIONS = 10**7


def brute_force(objective: Objective, k: int, *, n: int | None = None) -> Result:
    """Score every selection of `k` items. Refuses more than ten million of them."""
    record = Record(objective, k, n, BATCH)
    ways = math.comb(record.n, k)
    if ways > MOST_COMBINATIONS:
        raise ValueError(
            f"There are about 10^{math.log10(ways):.0f} ways to choose {k} of {record.n}, "
            "too many to try. Lower k, use fewer assets, or call cc.exact."
        )
    selections = itertools.combinations(range(record.n), k)
    while batch := list(itertools.islice(selections, BATCH)):
        record.score(np.array(batch))
    return record.result("Brute force")


def random_search(
    objective: Objective,
    k: int,
    *,
    evaluations: int = 10_000,
    seed: int | None = 0,
    n: int | None = None,
) -> Result:
    """Draw selections at random and keep the best."""
    record = Record(objective, k, n, BATCH)
    evaluations = guards.whole_number("evaluations", evaluations, least=1)
    rng = np.random.default_rng(seed)
    while record.evaluations < evaluations:
        count = min(evaluations - record.evaluations, BATCH // 5)
        lots = rng.random((count, record.n))
        selections = lots.argpartition(k - 1, axis=1)[:, :k]  # the k items with the lowest lots
        record.score(selections)
    return record.result("Random search")


def greedy(objective: Objective, k: int, *, n: int | None = None) -> Result:
    """Start with nothing and, `k` times, add the item that gives the best value."""
    record = Record(objective, k, n, math.inf)
    held = np.array([], dtype=int)
    for _ in range(k):
        outsiders = np.setdiff1d(np.arange(record.n), held)
        copies = np.tile(held, (len(outsiders), 1))
        candidates = np.column_stack([copies, outsiders])
        values = record.score(candidates)
        held = candidates[values.argmax()]
    return record.result("Greedy")


def swap_search(
    objective: Objective,
    k: int,
    *,
    evaluations: int | None = None,
    seed: int | None = 0,
    start: ArrayLike | None = None,
    n: int | None = None,
) -> Result:
    """Take each holding in turn and make its best swap, until no single swap helps.

    It begins at `start`, or at a random selection. Given a budget of `evaluations`, it stops
    there, and until then begins again from a new random selection whenever it is stuck.
    One round of the holdings takes k × (n − k) evaluations. If the budget is smaller than that,
    some holdings are never looked at, and `annealing` does far better.
    """
    if evaluations is not None:
        evaluations = guards.whole_number("evaluations", evaluations, least=1)
    record = Record(objective, k, n, evaluations or math.inf)
    rng = np.random.default_rng(seed)
    if start is None:
        start = rng.permutation(record.n)[:k]
    _climb(record, _checked_start(start, k, record.n), rng, evaluations)
    while evaluations and record.evaluations < evaluations and k < record.n:
        _climb(record, rng.permutation(record.n)[:k], rng, evaluations)
    return record.result("Swap search")


def _checked_start(start: ArrayLike, k: int, n: int) -> np.ndarray:
    held = np.array(start)
    if held.shape != (k,) or len(np.intersect1d(held, np.arange(n))) != k:
        raise ValueError(f"start must list {k} different indices from 0 to {n - 1}.")
    return held.astype(int)


def _climb(record: Record, held: np.ndarray, rng: np.random.Generator, budget: int | None) -> None:
    """Swap from `held` until no swap helps, or the budget is spent."""
    value = record.score(held[None])[0]
    settled = 0  # how many holdings in a row have no better replacement
    for slot in itertools.cycle(range(record.k)):
        outsiders = np.setdiff1d(np.arange(record.n), held)
        outsiders = rng.permutation(outsiders)  # so that no index is favoured in a tie
        if budget:
            outsiders = outsiders[: budget - record.evaluations]
        if settled == record.k or len(outsiders) == 0:
            return
        candidates = np.tile(held, (len(outsiders), 1))
        candidates[:, slot] = outsiders
        values = record.score(candidates)
        if values.max() > value:
            held = candidates[values.argmax()]
            value = values.max()
            settled = 0
        settled += 1
