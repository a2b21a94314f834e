"""The swarms' keyword arguments, and the checks on them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec

import numpy as np

from ..particles import Acceleration, Swarm, Walls, acceleration
from ..result import Result
from ..support import guards
from .vectorised import BOUNDS

P = ParamSpec("P")
Watcher = Callable[[Swarm], object]

ARGUMENTS = """
objective: what to maximise, such as `cc.MeanVariance(market)`. A function of your own gets
    a table with a 0/1 row for each particle, and returns a value for each row.
k: how many items to hold.
c: how hard a particle is pulled to its own best and to the swarm's best. Give one number,
    a pair (c1, c2), or "varying": c1 falls from 2.5 to 0.5 while c2 rises from 0.5 to 2.5.
w: inertia, the share of its last velocity that a particle keeps.
particles: how many particles the swarm has.
iterations: how many times they all move. A run scores particles × (iterations + 1) candidates.
seed: fixes the random numbers. With None, every run is different.
bounds: what happens to a coordinate that leaves [0, 1]: "clip", "reflect", "redraw", or
    a function(x, dice) of your own that returns the new x.
ties: which of two equal coordinates is held. "random" goes by an order that is drawn once
    for the run; "first" takes the lower index.
draws: whether r1 and r2 are drawn for each "coordinate", or once for each "particle".
engine: "auto", "plain", "numpy" or "numba". It changes the speed, never the result.
n: how many items there are. Only an objective of your own needs it.
watch: a function that gets a copy of the swarm at every iteration, such as `frames.append`.

Returns a `Result`, with the best `.selection`, its `.value`, and the `.history` of best values.
"""


class Usual(str):
    """A default that nobody asked for: a grid hands it on, and `mixed_pso` prefers its own."""


@dataclass
class Settings:
    """The swarms' keyword arguments, as `ARGUMENTS` explains them. The numbers are the paper's."""

    c: Acceleration = 2.0
    w: float = 0.4
    particles: int = 1000
    iterations: int = 1000
    seed: int | None = 0
    bounds: Walls = Usual("clip")
    ties: str = "random"
    draws: str = "coordinate"
    engine: str = "auto"
    n: int | None = None
    watch: Watcher | None = None

    def __post_init__(self) -> None:
        self.w = guards.non_negative("w", self.w)
        self.particles = guards.whole_number("particles", self.particles, least=1)
        self.iterations = guards.whole_number("iterations", self.iterations, least=0)
        if max(self.w, *acceleration(self.c, 0, self.iterations)) > 1e6:
            raise ValueError("w and c must be below a million. The paper has w = 0.4, c = 2.")
        guards.one_of("ties", self.ties, ("random", "first"))
        guards.one_of("draws", self.draws, ("coordinate", "particle"))
        guards.one_of("engine", self.engine, ("auto", "plain", "numpy", "numba"))
        if not callable(self.bounds):
            guards.one_of("bounds", self.bounds, BOUNDS)
        elif self.engine in ("auto", "plain"):
            self.engine = "plain"
        else:
            raise ValueError("Only the plain loop runs a wall rule of your own. Leave engine out.")

    @classmethod
    def read(cls, given: dict[str, Any]) -> "Settings":
        _refuse_unknown(given)
        return cls(**given)

    def shape_of_r(self, x: np.ndarray) -> tuple[int, ...]:
        return x.shape if self.draws == "coordinate" else (len(x), 1)


def _refuse_unknown(names: Iterable[str]) -> None:
    for name in names:
        if name not in Settings.__dataclass_fields__:
            known = ", ".join(Settings.__dataclass_fields__)
            unknown = f"There is no setting called {name!r}.{guards.advice_on(name)}"
            raise TypeError(f"{unknown} The settings are k, {known}.")


def explained(solver: Callable[P, Result]) -> Callable[P, Result]:
    """Add `ARGUMENTS` to a swarm's help, and answer a mistyped setting with the list of them."""

    @wraps(solver)
    def checked(*args: P.args, **kwargs: P.kwargs) -> Result:
        _refuse_unknown(name for name in kwargs if name not in ("objective", "k"))
        return solver(*args, **kwargs)

    checked.__doc__ = f"{solver.__doc__}\n{ARGUMENTS}"
    return checked
