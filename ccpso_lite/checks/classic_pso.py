"""Checks for lesson 03: classic PSO on a landscape."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..classic import pso
from ..particles import Swarm, velocity
from .verdicts import Case, agree, call, exercise, for_all, need, number, same, seeded, show


def _bowl(x: np.ndarray) -> np.ndarray:
    return -((x - 0.6) ** 2).sum(axis=1)


def _final_spread(c: float, seed: int) -> float:
    frames: list[Swarm] = []
    free: Any = {"particles": 20, "iterations": 60, "bounds": None, "watch": frames.append}
    pso(_bowl, 2, w=0.8, c=c, seed=seed, **free)
    last = frames[-1]
    return float(np.median(np.linalg.norm(last.x - last.g, axis=1)))


@exercise("03.1", "heavy_swarm")
def tame_the_swarm(answer: Any) -> str:
    c = number(answer)
    need(0 <= c <= 4, f"Your c is {c:g}. Stay between 0 and 4, as the slider does.")
    need(c > 0, "With c = 0 nothing pulls the particles, so each stops in a different place.")
    spread = np.median([_final_spread(c, seed) for seed in range(9)])
    need(spread < 0.01, f"With your c = {c:g}, the spread ends near {spread:.2g}, not under 0.01.")
    return "The more inertia a swarm has, the less acceleration it can take."


@exercise("03.2", "fit_a_line")
def line_fit(function: Any) -> str:
    """Any objective will do whose peak is the least-squares line."""
    best = (48, 23)  # a and b in hundredths
    lines = np.array([best, *(line for line in np.ndindex(101, 101) if line != best)]) / 100
    for rows in (1, 2, 4, len(lines)):
        values = np.asarray(call(function, lines[:rows]), dtype=float)
        yours = f"With x = {show(lines[:rows])}, yours gives {show(values)}."
        need(values.shape == (rows,), f"{yours} It should give one value for each row.")
    rival = 1 + values[1:].argmax()
    need(not values[0] < values[1:].min(), "Yours is lowest for the best line, and PSO climbs.")
    need(
        values[0] > values[rival],
        f"Yours gives {values[rival]:.4g} to the line {show(lines[rival])}, and {values[0]:.4g} "
        f"to {show(lines[0])}, which has the smallest squared errors and should be highest.",
    )
    a, b = pso(function, 2, c=1.5, particles=20, iterations=60).position
    return f"A swarm on your function finds a = {a:.2f}, b = {b:.2f}. The best is 0.48, 0.23."


@exercise("03.3", "lost_memory")
def keeps_memories(function: Any) -> str:
    def row_sum(x: np.ndarray) -> np.ndarray:
        return x.sum(axis=1)

    def case(rng: np.random.Generator, n: int) -> Case:
        x, v = rng.integers(1, 4, (n, 2)) / 4, rng.integers(-1, 2, (n, 2)) / 4
        return {"f": row_sum if n < 3 else _bowl, "x": x, "v": v}

    def bests(f: Any, x: np.ndarray, v: np.ndarray) -> np.ndarray:
        return np.where((f(x + v) > f(x))[:, None], x + v, x)

    hint = "A best moves only to a strictly higher place."
    slips = {
        "A best has followed its particle to a place that is no higher.": lambda f, x, v: x + v
    }
    agree(function, bests, seeded(case, [1, 2, 3, 5]), hint, slips)
    return "In NumPy, p = x gives one array a second name. It copies nothing."


def _velocity_with(**sources: str) -> Callable[..., Any]:
    """The velocity with arguments mixed up: r2="r1" uses r1 where r2 belongs."""
    names = ("v", "x", "p", "g", "w", "c1", "c2", "r1", "r2")

    def slip(*values: Any) -> Any:
        given = dict(zip(names, values, strict=True))
        return velocity(*(given[sources.get(name, name)] for name in names))

    return slip


@exercise("03.4", "velocity", ours=velocity)
def equation_3(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        """Single numbers for n = 0, or else tables of n particles."""
        v, x, p, r1, r2 = rng.integers(0, 11, (5, n, 2) if n else 5) / 10
        g = rng.integers(0, 11, 2 if n else None) / 10
        w, c1, c2 = rng.integers(0, 6, 3) / 2
        return dict(v=2 * v - 1, x=x, p=p, g=g, w=w / 2.5, c1=c1, c2=c2, r1=r1, r2=r2)

    slips = {
        "That is the new position. Return only the velocity.": (
            lambda v, x, *rest: x + velocity(v, x, *rest)
        ),
        "Do not clip here. The loop does that.": lambda *values: np.clip(velocity(*values), -1, 1),
        "Your pulls point away from the bests. Use p - x and g - x.": (
            lambda v, x, p, g, *rest: velocity(v, -x, -p, -g, *rest)
        ),
        "The pull to g has its own random number, r2.": _velocity_with(r2="r1"),
        "The pull to g has its own strength, c2.": _velocity_with(c2="c1"),
        "c1 and r1 go with p. c2 and r2 go with g.": _velocity_with(p="g", g="p"),
    }
    hint = "Work out the three terms by hand: w times v, the pull to p and the pull to g."
    agree(function, velocity, seeded(case, [0, 1, 2, 3]), hint, slips)
    return "That line moves every swarm in this course."


def _remember(
    p: np.ndarray, p_values: np.ndarray, x: np.ndarray, values: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    better = values > p_values
    return np.where(better[:, None], x, p), np.where(better, values, p_values)


@exercise("remember", ours=_remember)
def remember(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        p, x = rng.integers(0, 11, (2, n, rng.integers(2, 4))) / 10
        p_values, values = rng.integers(-1, 3, (2, n)) / 2
        return {"p": p, "p_values": p_values, "x": x, "values": values}

    def judge(got: Any, **case: Any) -> None:
        pair = isinstance(got, tuple | list) and len(got) == 2
        arrays = pair and all(isinstance(part, np.ndarray) for part in got)
        need(arrays, "Return two NumPy arrays: the personal bests, and then their heights.")
        right = _remember(**case)
        yours = f"Yours gives {show(got)}; it should give {show(right)}."
        shapes = [part.shape for part in got] == [part.shape for part in right]
        need(shapes, f"{yours} Return p first, and then p_values.")
        for i, gain in enumerate(case["values"] - case["p_values"]):
            place, height = (same(a[i], b[i]) for a, b in zip(got, right, strict=True))
            if gain > 0:
                need(place, f"{yours} Particle {i} is higher than before, so store its position.")
                need(height, f"{yours} Store particle {i}'s new height too.")
            else:
                need(place and height, f"{yours} Particle {i} is no higher, so its best stays.")

    for_all(function, seeded(case, [1, 2, 3, 6]), judge)
    return "A particle may now wander off, but it cannot lose its best place."
