"""Checks for lesson 11: the mixed swarm, annealing, and tuning."""

import itertools
from functools import partial
from typing import Any

import numpy as np

from ..data.generated import practice_market
from ..experiments.logbook import Logbook
from ..mapping import top_k
from ..objective import MeanVariance
from ..particles import Bests, velocity
from .searches import follow, returned_its_best
from .verdicts import Case, agree, exercise, need, seeded

APART = (
    "Your particles stay apart, as CV's do. The pulls and the bests must both use h(x), and the "
    "bests must be updated at every iteration."
)
HABITS = {
    "": "",
    "starts at rest": "",  # not a slip
    "CV": APART,
    "pulls from x": "Measure the pulls from the portfolio h(x), not from x. Store h(x) in p too.",
    "bests store x": "A best stores the portfolio h(x), not x. Measure the pulls from h(x) too.",
    "reset": "Your particles move as SV's do. Start each step from x, not from h(x).",
    "clips": "Your particles land on the leader at once. Redraw each x that has left [0, 1].",
    "no limit": "Your particles settle too slowly. Is the velocity kept within [-1, 1]?",
    "no inertia": "Your particles settle too soon. The velocity keeps a share w = 0.4.",
    "no friction": "Your particles never settle. Is the old velocity multiplied by w = 0.4?",
    "no own pull": "Your particles settle too soon. Is each one pulled to its own best too?",
    "no memory": APART,
}


def mixed_search(
    f: Any, k: int, c: float, particles: int, iterations: int, seed: int, habit: str = ""
) -> np.ndarray:
    """The exercise's swarm: right, or with one of `HABITS`."""
    rng = np.random.default_rng(seed)
    x = rng.random((particles, f.n))
    v = rng.uniform(-1, 1, x.shape) * (habit != "starts at rest")
    held = top_k(x, k)
    stores_x = habit in ("CV", "bests store x")
    bests = Bests(x if stores_x else held, f(held))
    w = {"no inertia": 0, "no friction": 1}.get(habit, 0.4)
    c1 = 0 if habit == "no own pull" else c
    limit = np.inf if habit == "no limit" else 1
    for _ in range(iterations):
        r1, r2 = rng.random((2, *x.shape))
        here = x if habit in ("CV", "pulls from x") else held
        v = velocity(v, here, bests.p, bests.g, w, c1, c, r1, r2).clip(-limit, limit)
        x = (held if habit == "reset" else x) + v
        inside = x.clip(0, 1) if habit == "clips" else rng.random(x.shape)
        x = np.where((x < 0) | (x > 1), inside, x)
        held = top_k(x, k)
        values = f(held)
        if habit != "no memory":
            bests.update(x if stores_x else held, values)
    return np.flatnonzero(top_k(bests.g, k))


class _Magnet:
    """A score that counts the stocks shared with the first portfolio, which so stays the leader."""

    n = 30

    def __init__(self) -> None:
        self.shared: list[float] = []

    def __call__(self, held: Any) -> Any:
        rows = np.atleast_2d(held).astype(float)
        if not self.shared:
            self.leader = rows[0]
        self.shared.extend(rows @ self.leader)
        return np.asarray(held, dtype=float) @ self.leader


def _approach(swarm: Any, c: float) -> np.ndarray:
    """How many of the leader's six stocks the average particle holds, in four stages of a run.

    With so many particles, the random numbers move these figures by about 0.05.
    """
    magnet, particles = _Magnet(), 400
    swarm(magnet, 6, c, particles, 30, 0)
    shared = np.reshape(magnet.shared[: 30 * particles], (30, particles))
    return np.array([stage.mean() for stage in np.split(shared, [1, 5, 10, 20])[1:]])


def _habit_of(swarm: Any) -> tuple[str, float]:
    """The habit that moves most as this swarm does, and how many stocks apart the two are."""
    own = _approach(swarm, 2)
    apart = {h: np.abs(own - _approach(partial(mixed_search, habit=h), 2)).max() for h in HABITS}
    nearest = min(apart, key=lambda habit: apart[habit])
    return nearest, apart[nearest]


@exercise("mixed_search", ours=mixed_search)
def mixed_swarm(function: Any) -> str:
    """Judges how the swarm moves, so any order of drawing random numbers passes."""
    utility = MeanVariance(practice_market(40))
    log, answer = follow(function, utility, 4000, 5, 2, 20, 3, 0)
    need({len(held) for held in log.selections} == {5}, "Score h(x), which holds k stocks.")
    need(
        60 <= len(log.values) <= 100,
        f"For 20 particles and 3 iterations, yours scored {len(log.values)} portfolios. "
        "Score each particle once at the start, and once after each move.",
    )
    habit, apart = _habit_of(function)
    need(not HABITS[habit] or apart > 0.6, HABITS[habit])
    need(apart < 0.3, "Your particles do not move as the equations say. Compare them line by line.")
    returned_its_best(answer, log, 5)

    def run(c: float, seed: int) -> Logbook:
        log, answer = follow(function, utility, 4000, 5, c, 20, 100, seed)
        returned_its_best(answer, log, 5)
        return log

    first = run(2, 1)
    need(first.values == run(2, 1).values != run(2, 2).values, "Draw from default_rng(seed).")
    need(first.values != run(1, 1).values, "Use the argument c as the strength of both pulls.")
    leader = first.selections[int(np.argmax(first.values))]
    shared = np.mean([len(held & leader) for held in first.selections[-200:]])
    need(shared > 3.5, "Your particles do not gather at the best portfolio. Is g kept up to date?")
    return "Your particles settle as the mixed swarm's do, and you return the best that they found."


def accept(change: float, temperature: float, u: float) -> bool:
    return bool(u < np.exp(min(change, 0) / temperature))


@exercise("11.3", "annealing_rule", ours=accept)
def metropolis(function: Any) -> str:
    grid = itertools.product((0, 0.1, -0.1, -1, -3, 30), (1, 0.1, 2), (0.05, 0.3, 0.5, 0.95))
    cases = [{"change": d, "temperature": t, "u": u} for d, t, u in grid]
    slips = {
        "A loss passes when u is below its probability.": (
            lambda change, t, u: change >= 0 or u > np.exp(change / t)
        ),
        "A loss is already negative, so it needs no minus sign.": (
            lambda change, t, u: change >= 0 or u < np.exp(-change / t)
        ),
        "Divide the change by the temperature.": (
            lambda change, t, u: change >= 0 or u < np.exp(change * t)
        ),
    }
    hint = "A gain always passes. A loss passes with probability exp(change / temperature)."
    agree(function, accept, cases, hint, slips)
    return "Gains always pass; a loss passes less often the larger it is and the colder it gets."


@exercise("11.4", "tested_value")
def tuned_elsewhere(function: Any) -> str:
    def case(rng: np.random.Generator, size: int) -> Case:
        tuning = 10 * rng.permutation(size)[:, None] + rng.integers(0, 9, (size, 3))
        worst = np.median(tuning, axis=1).argmin()
        tuning[worst, 0] += 100 * rng.integers(2)  # one lucky run
        return {"tuning": tuning, "test": rng.integers(0, 9, (size, 5))}

    def tested(tuning: np.ndarray, test: np.ndarray, summary: Any = np.median) -> Any:
        chosen = summary(tuning, axis=1).argmax()
        return np.median(test[chosen])

    cases = seeded(case, [2, 4])
    slips: dict[str, Any] = {
        "Choose by the median, not the mean.": partial(tested, summary=np.mean),
        "Choose by the median, not the best run.": partial(tested, summary=np.max),
        "That is the tuning value. Report the test value.": (
            lambda tuning, test: np.median(tuning, axis=1).max()
        ),
    }
    agree(function, tested, cases, "Which runs may choose the setting?", slips)
    return "The test runs had no say in the choice, so they can judge it."
