"""Differential evolution (DE), with the mapping written back (SV-DE) and without (CV-DE).

The paper's footnote 2 names R's DEoptim, but no settings. Ours are that package's defaults:
local-to-best mutation, F = 0.8, CR = 0.5, coordinates outside [0, 1] redrawn, the trial wins ties.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..engines import NumpyEngine
from ..mapping import indicator
from ..objective import Objective, size_of
from ..result import Result, names_of
from ..support import guards


def differential_evolution(
    objective: Objective,
    k: int,
    *,
    sparse: bool,
    particles: int = 1000,
    iterations: int = 1000,
    f: float = 0.8,
    cr: float = 0.5,
    crossover: str = "block",
    seed: int | None = 0,
    n: int | None = None,
) -> Result:
    """Choose `k` items with a population of `particles` members, for `iterations` generations.

    A trial takes from the mutant a "block" of neighbouring coordinates, which goes on with
    probability `cr` at each step, or, under "binomial", each coordinate with probability `cr`.
    """
    n = size_of(objective, n)
    k = guards.cardinality(k, n)
    particles = guards.whole_number("particles", particles, least=3)
    iterations = guards.whole_number("iterations", iterations, least=0)
    f = guards.non_negative("f", f)
    if guards.non_negative("cr", cr) > 1:
        raise ValueError(f"cr is a probability, so it must be from 0 to 1; got {cr!r}.")
    guards.one_of("crossover", crossover, ("block", "binomial"))
    size = particles * (48 * n + 32 * k) + 16 * iterations
    guards.fits_in_memory("This population", size, "Use fewer particles or iterations")

    rng = np.random.default_rng(seed)
    engine = NumpyEngine(objective, k, rng.permutation(n))
    x = rng.random((particles, n), dtype=np.float32)
    values = np.full(particles, -np.inf)
    history = np.empty(iterations + 1)
    for t in range(iterations + 1):
        trial = x
        if t > 0:
            mask = _crossover_mask(rng, particles, n, cr, crossover)
            trial = np.where(mask, _mutants(rng, x, x[values.argmax()], f), x)
            outside = (trial < 0) | (trial > 1)
            trial[outside] = rng.random(np.count_nonzero(outside), dtype=np.float32)

        selections = engine.select(trial)
        if sparse:
            trial = indicator(selections, n, np.float32)  # the mapping, written back
        trial_values = engine.score(selections)

        wins = trial_values >= values
        x[wins], values[wins] = trial[wins], trial_values[wins]
        history[t] = values.max()

    best = np.sort(engine.select(x)[values.argmax()])
    spent = particles * np.arange(1, iterations + 2)
    method = "SV-DE" if sparse else "CV-DE"
    return Result(method, best, float(history[-1]), history, spent, names_of(objective, best))


sv_de: Callable[..., Result] = partial(differential_evolution, sparse=True)
cv_de: Callable[..., Result] = partial(differential_evolution, sparse=False)


def _mutants(rng: np.random.Generator, x: np.ndarray, best: np.ndarray, f: float) -> np.ndarray:
    """Step towards the best member, and along the difference between two other members."""
    size = len(x)
    a = rng.integers(1, size, size)  # how far down the list each of the two others stands
    b = rng.integers(1, size - 1, size)
    b += b >= a  # skip over a, so that the two differ
    me = np.arange(size)
    return x + f * (best - x) + f * (x[(me + a) % size] - x[(me + b) % size])


def _crossover_mask(
    rng: np.random.Generator, size: int, n: int, cr: float, crossover: str
) -> np.ndarray:
    """Which coordinates each trial takes from its mutant: always at least one."""
    first = rng.integers(n, size=(size, 1))
    column = np.arange(n)
    if crossover == "binomial":
        return (column == first) | (rng.random((size, n), dtype=np.float32) < cr)
    length = rng.geometric(1 - cr, (size, 1)) if cr < 1 else n
    end = first + length
    wrapped = column < end - n  # past the last coordinate, a block goes on from the first
    return ((column >= first) & (column < end)) | wrapped
