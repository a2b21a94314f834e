"""SV-PSO and CV-PSO (the paper's Algorithms 2 and 3): one loop, with one line between them."""

from collections.abc import Iterator

import numpy as np

from . import mixed
from .dice import Dice
from .engines import Settings, run
from .engines.settings import Watcher, explained
from .mapping import top_k
from .mixed import mixed_pso as mixed_pso  # so that all three swarms can be imported from here
from .objective import Objective, evaluate
from .particles import Acceleration, Swarm, Walls, acceleration, inside_walls, velocity
from .result import Result


def fly(
    f: Objective, k: int, variant: str, s: Settings, dice: Dice, order: np.ndarray
) -> Iterator[Swarm]:
    """The loop of lessons 04 and 05. It hands out the swarm at iterations 0…T."""
    if variant == "mixed":  # lesson 11's swarm has a loop of its own
        yield from mixed.fly(f, k, variant, s, dice, order)
        return

    x, v = dice.start(s.particles, len(order))
    held = top_k(x, k, order)
    x = held if variant == "sv" else x
    swarm = Swarm(x, v, evaluate(f, held.astype(float)))
    yield swarm.at(0, x, v, held, swarm.values)

    for t in range(1, s.iterations + 1):
        c1, c2 = acceleration(s.c, t, s.iterations)
        r1, r2 = dice.roll(s.shape_of_r(x)), dice.roll(s.shape_of_r(x))
        v = velocity(v, x, swarm.p, swarm.g, s.w, c1, c2, r1, r2).clip(-1, 1)  # 1. velocity
        x = inside_walls(x + v, s.bounds, dice)  # 2. move
        held = top_k(x, k, order)  # 3. map
        # Editing this loop? A faster copy usually runs instead. To run yours, restart the kernel
        # and ask for it: cc.cv_pso(utility, 10, particles=50, iterations=60, engine="plain")
        x = held if variant == "sv" else x  # 4. the one line: SV keeps h(x), CV keeps x
        values = evaluate(f, held.astype(float))
        swarm.update(x, values)  # 5. the bests
        yield swarm.at(t, x, v, held, values)


# `run` checks the request and collects the result. It gives all but the smallest jobs to a tuned
# copy of the loop above, which agrees with it bit for bit; engine="plain" insists on this one.


@explained
def sv_pso(
    objective: Objective,
    k: int,
    *,
    c: Acceleration = 2.0,
    w: float = 0.4,
    particles: int = 1000,
    iterations: int = 1000,
    seed: int | None = 0,
    bounds: Walls = "clip",
    ties: str = "random",
    draws: str = "coordinate",
    engine: str = "auto",
    n: int | None = None,
    watch: Watcher | None = None,
) -> Result:
    """Choose `k` items with sparse-velocity PSO: after each move, x is replaced by h(x)."""
    s = Settings(c, w, particles, iterations, seed, bounds, ties, draws, engine, n, watch)
    return run(fly, objective, k, "sv", s)


@explained
def cv_pso(
    objective: Objective,
    k: int,
    *,
    c: Acceleration = 2.0,
    w: float = 0.4,
    particles: int = 1000,
    iterations: int = 1000,
    seed: int | None = 0,
    bounds: Walls = "clip",
    ties: str = "random",
    draws: str = "coordinate",
    engine: str = "auto",
    n: int | None = None,
    watch: Watcher | None = None,
) -> Result:
    """Choose `k` items with continuous-velocity PSO: h(x) is scored, and x is left as it is."""
    s = Settings(c, w, particles, iterations, seed, bounds, ties, draws, engine, n, watch)
    return run(fly, objective, k, "cv", s)
