"""The workshop's panel, which races the loop that the notebook shows."""

from collections.abc import Callable, Sequence

from .. import plots
from ..plots.style import Picture, c_label
from .controls import decimal, k_slider, whole
from .panel import Panel

__all__ = ["race_your_line"]


def race_your_line(fly: Callable[..., Sequence[float]], line: Callable[..., object]) -> Panel:
    """One run of each swarm. `fly(line, variant, k, c, seed)` gives a run's history."""

    def draw(k: int, c: float, seed: int) -> Picture:
        sv = fly(line, "sv", k, c, seed)
        cv = fly(line, "cv", k, c, seed)
        return plots.one_race(sv, cv, f"K = {k}, {c_label(c)}, seed {seed}")

    pull = decimal("c", 1.5, 0.5, 3, 0.5)
    return Panel(draw, k=k_slider(), c=pull, seed=whole("seed", 7, 1, 100))
