"""A genetic algorithm: good selections have children, and the best of old and new live on."""

import numpy as np

from ..mapping import indicator
from ..objective import Objective
from ..result import Result
from ..support import guards
from .record import Record, largest


def genetic(
    objective: Objective,
    k: int,
    *,
    evaluations: int = 10_000,
    population: int = 50,
    crossover: float = 1.0,
    mutation: float = 0.3,
    seed: int | None = 0,
    n: int | None = None,
) -> Result:
    """Breed a `population` of selections until the `evaluations` are spent.

    `crossover` is the chance that a child mixes two parents; otherwise it copies one.
    `mutation` is the chance that it then gets one random swap.
    """
    evaluations = guards.whole_number("evaluations", evaluations, least=1)
    size = min(guards.whole_number("population", population, least=1), evaluations)
    for name, chance in ("crossover", crossover), ("mutation", mutation):
        if guards.non_negative(name, chance) > 1:
            raise ValueError(f"{name} is a chance, so it must be from 0 to 1; got {chance!r}.")
    record = Record(objective, k, n, 1)
    n = record.n
    guards.fits_in_memory("This population", 48 * size * n, "Use a smaller population")

    rng = np.random.default_rng(seed)
    members = largest(rng.random((size, n)), k)  # a row of k indices for each member
    values = record.score(members)
    while record.evaluations < evaluations:
        count = min(size, evaluations - record.evaluations)
        mothers = members[tournaments(values, count, rng)]
        fathers = members[tournaments(values, count, rng)]
        crossed = rng.random((count, 1)) < crossover
        children = np.where(crossed, cross(mothers, fathers, n, rng), mothers)
        mutants = rng.random(count) < mutation
        children[mutants] = swapped(children[mutants], n, rng)

        members = np.vstack([members, children])
        values = np.append(values, record.score(children))
        survivors = best_different(members, values, size)
        members, values = members[survivors], values[survivors]
    return record.result("Genetic")


def tournaments(values: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Draw `count` pairs of members, and return the better of each pair."""
    first, second = rng.integers(len(values), size=(2, count))
    return np.where(values[first] >= values[second], first, second)


def cross(mothers: np.ndarray, fathers: np.ndarray, n: int, rng: np.random.Generator) -> np.ndarray:
    """A child holds all that both parents hold, and fills up at random from what one holds."""
    votes = indicator(mothers, n) + indicator(fathers, n)
    return largest(votes + rng.random(votes.shape), mothers.shape[1])


def swapped(selections: np.ndarray, n: int, rng: np.random.Generator) -> np.ndarray:
    """Each selection, with one random holding replaced by one random outsider."""
    count, k = selections.shape
    result = selections.copy()
    if k < n:
        lots = rng.random((count, n)) - indicator(selections, n)  # a holding cannot win
        result[np.arange(count), rng.integers(k, size=count)] = lots.argmax(axis=1)
    return result


def best_different(members: np.ndarray, values: np.ndarray, size: int) -> list[int]:
    """The places of the best `size` members. Copies count once, or they would soon take over."""
    newest = {row.tobytes(): place for place, row in enumerate(np.sort(members))}
    return sorted(newest.values(), key=lambda place: (values[place], place))[-size:]
