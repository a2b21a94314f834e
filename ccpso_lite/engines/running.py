"""One run of a swarm: check the request, choose an engine, and collect the result."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..dice import Dice
from ..mapping import top_k
from ..objective import MeanVariance, Objective, size_of
from ..particles import Swarm, acceleration
from ..result import Result, names_of
from ..support import guards
from .settings import Settings, Usual
from .vectorised import NumpyEngine

METHODS = {"sv": "SV-PSO", "cv": "CV-PSO", "mixed": "Mixed PSO"}

# Sizes of a job, in coordinate updates. Below the first, the plain loop takes a millisecond or two.
WORTH_TUNING = 10**3
# Loading numba costs about a second and 100 MB. A smaller job takes NumPy about that long in all,
# so "auto" leaves it to NumPy unless numba is loaded already: no slider waits for numba.
WORTH_COMPILING = 10**8
CACHE_REMEDY = (
    "Its cache in {} may be damaged or read-only. Delete the .nbi and .nbc files there, "
    "or set NUMBA_CACHE_DIR to an empty folder of your own"
)


def run(
    plain: Callable[..., Iterator[Swarm]],
    objective: Objective,
    k: int,
    variant: str,
    settings: Settings | dict[str, Any],
) -> Result:
    s = settings if isinstance(settings, Settings) else Settings.read(settings)
    if variant == "mixed" and isinstance(s.bounds, Usual):
        s.bounds = "redraw"
    n = size_of(objective, s.n)
    k = guards.cardinality(k, n)
    size = s.particles * (48 * n + 32 * k) + 16 * s.iterations
    guards.fits_in_memory("This swarm", size, "Use fewer particles or iterations")

    dice = Dice(s.seed)
    shuffled = dice.order(n)
    order = shuffled if s.ties == "random" else np.arange(n)
    updates = s.particles * n * s.iterations
    if s.engine == "plain" or (s.engine == "auto" and updates < WORTH_TUNING):
        flight = plain(objective, k, variant, s, dice, order)
    else:
        flight = _tuned(choose(s.engine, updates)(objective, k, order), variant, s, dice)

    history = np.empty(s.iterations + 1)
    for swarm in flight:
        history[swarm.iteration] = swarm.g_value
        if s.watch:
            s.watch(swarm.copy())
        elif variant == "sv" and _frozen(swarm, objective, s):
            history[swarm.iteration :] = swarm.g_value
            break

    selection = np.flatnonzero(top_k(swarm.g, k, order))
    spent = s.particles * np.arange(1, s.iterations + 2)
    names = names_of(objective, selection)
    return Result(METHODS[variant], selection, float(swarm.g_value), history, spent, names)


def _tuned(engine: NumpyEngine, variant: str, s: Settings, dice: Dice) -> Iterator[Swarm]:
    """All three swarms' loops, in place, writing h(x) out only if something will read it."""
    x, v = dice.start(s.particles, engine.n)
    held = x if variant == "sv" else np.empty_like(x)
    here = held if variant == "mixed" else x  # where the pulls are measured from

    def map_and_score() -> np.ndarray:
        selections = engine.select(x)
        if variant != "cv" or s.watch:
            engine.overwrite(held, selections)
        return engine.score(selections)

    values = map_and_score()
    swarm = Swarm(here, v, values)
    yield swarm.at(0, x, v, held, values)
    shapes = [s.shape_of_r(x), s.shape_of_r(x)]
    if s.bounds == "redraw":
        shapes.append(x.shape)
    rolls = engine.rolls(dice, shapes)
    for t in range(1, s.iterations + 1):
        r1, r2, *more = next(rolls)
        fresh = more[0] if more else None
        c1, c2 = acceleration(s.c, t, s.iterations)
        engine.move(swarm, s.w, c1, c2, r1, r2, str(s.bounds), fresh, here)
        values = map_and_score()
        swarm.update(here, values)
        yield swarm.at(t, x, v, held, values)


def _frozen(swarm: Swarm, objective: Objective, s: Settings) -> bool:
    """Whether an SV swarm provably cannot move again, so that the rest need not be computed.

    Once x = p = g for every particle, only inertia is left, and it moves a coordinate by w at
    most. With w < 1/2, a 1 stays above every 0 and h returns the same selection (lesson 04).
    A redrawn coordinate can land anywhere, and an unknown objective might change its mind.
    Whoever asks for the plain loop may have edited it, so that the proof no longer holds.
    """
    return bool(
        s.engine != "plain"
        and np.float32(s.w) < 0.5
        and s.bounds in ("clip", "reflect")
        and type(objective) is MeanVariance
        and (swarm.values == swarm.g_value).all()  # a quick test that usually settles it
        and (swarm.x == swarm.g).all()
        and (swarm.p == swarm.g).all()
    )


def choose(name: str, updates: int) -> type[NumpyEngine]:
    loaded = f"{__package__}.compiled" in sys.modules
    if name == "numpy" or (name == "auto" and updates < WORTH_COMPILING and not loaded):
        return NumpyEngine
    return _compiled(insist=name == "numba")


@cache
def _compiled(insist: bool) -> type[NumpyEngine]:
    try:
        from .compiled import NumbaEngine
    except Exception as error:  # a damaged cache can raise anything
        missing = isinstance(error, ImportError)
        folder = os.environ.get("NUMBA_CACHE_DIR") or Path(__file__).with_name("__pycache__")
        remedy = "Run 'pip install numba'" if missing else CACHE_REMEDY.format(folder)
        trouble = f"The numba engine did not load ({type(error).__name__}: {error}). {remedy}"
        if insist:
            raise ImportError(f"{trouble}, or use engine='numpy' for the same result.") from error
        if not missing:
            warnings.warn(f"{trouble}. Going on with NumPy, for the same result.", stacklevel=1)
        return NumpyEngine
    return NumbaEngine


def warm_up() -> bool:
    """Compile the numba engine into its cache on disk. False if that cannot be done."""
    return choose("auto", WORTH_COMPILING) is not NumpyEngine
