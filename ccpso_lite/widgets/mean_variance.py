"""Panels for lesson 01: risk, return and the objective."""

from collections.abc import Callable, Sequence
from functools import partial

from .. import plots
from .controls import decimal
from .panel import Panel

__all__ = ["two_stocks"]


def two_stocks(
    mean: Sequence[float],
    sd: Sequence[float],
    rho: float = 0.2,
    utility_of: Callable[..., float] | None = None,
) -> Panel:
    sliders = {"gamma": decimal("γ", 10, 0, 30, 0.5), "rho": decimal("ρ", rho, -1, 1, 0.05)}
    return Panel(partial(plots.two_stocks, mean, sd, utility_of=utility_of), **sliders)
