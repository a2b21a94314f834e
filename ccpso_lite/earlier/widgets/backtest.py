"""Panels of lesson 10 in versions 0.1.0 and 0.2.0."""

from collections.abc import Callable, Iterable

from ...plots import Picture
from ...widgets.controls import k_slider, menu, steps
from ...widgets.panel import Panel

__all__ = ["walk_forward", "walk_markets"]


def walk_forward(draw: Callable[..., Picture]) -> Panel:
    """Sliders for a function `draw(k, past)`."""
    return Panel(draw, k=k_slider(), past=steps("past weeks", 104, [26, 52, 78, 104, 156]))


def walk_markets(draw: Callable[..., Picture], names: Iterable[str]) -> Panel:
    """Controls for a function `draw(name, k, past)`, where `name` is one of `names`."""
    past = steps("past", 104, [26, 52, 78, 104])
    return Panel(draw, name=menu("market", list(names)), k=k_slider(15), past=past)
