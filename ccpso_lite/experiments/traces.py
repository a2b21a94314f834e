"""Measurements taken on a swarm while it runs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..objective import Objective
from ..particles import Bests, Swarm
from ..result import Result

MOVING = 0.001  # inertia shrinks a velocity without ending it, so "non-zero" needs a threshold


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """A run's result, and arrays with one entry or row for each of its iterations 0…T."""

    result: Result
    diversity: np.ndarray  # how many different portfolios the particles hold
    moving: np.ndarray  # the share of velocity coordinates larger in size than MOVING
    holdings: np.ndarray  # for each asset, the share of particles that hold it
    leader: np.ndarray  # the best selection so far, as a 0/1 row
    # Over all particles: how many assets were bought that neither the buyer, its personal best
    # nor the leader held.
    newcomers: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    frozen_from: int | None = None  # from this iteration on, x = p = g for every particle

    def accuracy(self, target: ArrayLike) -> np.ndarray:
        """The share of the assets at indices `target` that the best selection so far holds."""
        return self.leader[:, np.asarray(target)].mean(axis=1)


def trace(solver: Callable[..., Result], objective: Objective, k: int, **settings: Any) -> Trace:
    """Run `sv_pso` or `cv_pso` and measure the swarm at every iteration."""
    meter = _Meter()
    result = solver(objective, k, watch=meter.measure, **settings)
    series = {name: np.array([row[name] for row in meter.rows]) for name in meter.rows[0]}
    return Trace(result, **series, frozen_from=meter.frozen_from)


class _Meter:
    """Watches a swarm, and keeps a row of measurements for each iteration."""

    held: np.ndarray  # the portfolios at the iteration before
    bests: Bests  # the portfolios behind p and g

    def __init__(self) -> None:
        self.rows: list[dict[str, Any]] = []
        self.frozen_from: int | None = None

    def measure(self, swarm: Swarm) -> None:
        held = swarm.held > 0
        if not self.rows:
            self.held = held
            self.bests = Bests(held, swarm.values)
        known = self.held | self.bests.p | self.bests.g
        self.held = held
        self.bests.update(held, swarm.values)
        diversity = len({row.tobytes() for row in np.packbits(held, axis=1)})
        self.rows.append(
            {
                "diversity": diversity,
                "moving": np.count_nonzero(np.abs(swarm.v) > MOVING) / swarm.v.size,
                "holdings": swarm.held.sum(axis=0) / len(held),
                "leader": self.bests.g.astype(swarm.held.dtype),
                "newcomers": np.count_nonzero(held & ~known),
            }
        )
        frozen = diversity == 1 and (swarm.x == swarm.g).all() and (swarm.p == swarm.g).all()
        if not frozen:
            self.frozen_from = None
        elif self.frozen_from is None:
            self.frozen_from = swarm.iteration
