"""How a particle moves (the paper's eqs. 3, 5 and 6)."""

from typing import Any

from . import guards

Acceleration = float | str | tuple[float, float]


def velocity(
    v: Any, x: Any, p: Any, g: Any, w: float, c1: float, c2: float, r1: Any, r2: Any
) -> Any:
    """Inertia, plus a pull to the personal best `p`, plus a pull to the swarm's best `g`."""
    return w * v + c1 * r1 * (p - x) + c2 * r2 * (g - x)


def acceleration(c: Acceleration, t: int, iterations: int) -> tuple[float, float]:
    """c1 and c2 at iteration `t`, for `c` a number, a pair (c1, c2) or "varying".

    Under "varying", c1 falls from 2.5 to 0.5 over the run while c2 rises from 0.5 to 2.5.
    """
    if isinstance(c, str):
        if c != "varying":
            raise ValueError(f"c must be a number, a pair (c1, c2) or 'varying'; got {c!r}.")
        progress = t / max(iterations, 1)
        return 2.5 - 2 * progress, 0.5 + 2 * progress
    c1, c2 = c if isinstance(c, tuple | list) and len(c) == 2 else (c, c)
    return guards.non_negative("c", c1), guards.non_negative("c", c2)
