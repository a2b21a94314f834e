"""Panels for lesson 02: choosing K of N, and the mapping h."""

from collections.abc import Callable

import numpy as np

from .. import plots
from .controls import decimal, whole
from .panel import Panel

__all__ = ["mapping"]


def mapping(x: np.ndarray, h: Callable[..., np.ndarray] | None = None) -> Panel:
    """Add `push` to every coordinate of `x`, clip to [0, 1], and map."""

    def draw(k: int, push: float) -> plots.Picture:
        return plots.mapping(np.clip(x + push, 0, 1), k, h=h)

    return Panel(draw, k=whole("K", 4, 1, len(x)), push=decimal("push", 0, -1, 1, 0.05))
