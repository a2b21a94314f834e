"""Lesson 11's mixed swarm: the loop of `swarm.py`, with its pulls measured from h(x)."""

from collections.abc import Iterator

import numpy as np

from .dice import Dice
from .engines import Settings, run
from .engines.settings import Watcher, explained
from .mapping import top_k
from .objective import Objective, evaluate
from .particles import Acceleration, Swarm, Walls, acceleration, inside_walls, velocity
from .result import Result


def fly(
    f: Objective, k: int, _variant: str, s: Settings, dice: Dice, order: np.ndarray
) -> Iterator[Swarm]:
    """The pulls and the bests use the portfolio, as in SV. The position is kept, as in CV."""
    x, v = dice.start(s.particles, len(order))
    held = top_k(x, k, order)
    swarm = Swarm(held, v, evaluate(f, held.astype(float)))
    yield swarm.at(0, x, v, held, swarm.values)

    for t in range(1, s.iterations + 1):
        c1, c2 = acceleration(s.c, t, s.iterations)
        r1, r2 = dice.roll(s.shape_of_r(x)), dice.roll(s.shape_of_r(x))
        v = velocity(v, held, swarm.p, swarm.g, s.w, c1, c2, r1, r2).clip(-1, 1)
        x = inside_walls(x + v, s.bounds, dice)
        held = top_k(x, k, order)
        values = evaluate(f, held.astype(float))
        swarm.update(held, values)
        yield swarm.at(t, x, v, held, values)


@explained
def mixed_pso(
    objective: Objective,
    k: int,
    *,
    c: Acceleration = 2.0,
    w: float = 0.4,
    particles: int = 1000,
    iterations: int = 1000,
    seed: int | None = 0,
    bounds: Walls = "redraw",
    ties: str = "random",
    draws: str = "coordinate",
    engine: str = "auto",
    n: int | None = None,
    watch: Watcher | None = None,
) -> Result:
    """Choose `k` items with the mixed swarm: SV's pulls, from h(x), move CV's position, x."""
    s = Settings(c, w, particles, iterations, seed, bounds, ties, draws, engine, n, watch)
    return run(fly, objective, k, "mixed", s)
