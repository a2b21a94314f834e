"""Checks of exercises in earlier copies of lesson 05."""

from typing import Any

import numpy as np

from ...checks.verdicts import agree, exercise, need, number, same, seeded


@exercise("overshoot")
def overshoot(answer: Any) -> str:
    end = number(answer)
    slips = {
        0.7: "That is the velocity. Add it to the position.",
        0.5: "That is the distance to g. The pull is 1.4 times that.",
        0.6: "That is g itself. A pull of 1.4 carries the stock past it.",
        0.94: "The pull is 1.4 times the distance to g, which is g − x.",
    }
    hint = slips.get(round(end, 2), "The velocity is 1.4 × (g − x). Add it to x.")
    need(same(end, 0.8), f"Yours is {end:g}. {hint}")
    return "It lands above the cut, and higher than it was in x, p or g."


@exercise("05.2", "reflect")
def reflect(function: Any) -> str:
    cases = [{"x": np.array([x])} for x in (0.3, 1.2, -0.3, 0.0, 1.0, -1.0, 2.0)]
    cases += seeded(lambda rng, n: {"x": rng.integers(-100, 201, n) / 100}, sizes=[2, 9])
    hint = "A coordinate comes back from the wall by as much as it overshot."
    agree(function, lambda x: 1 - np.abs(1 - np.abs(x)), cases, hint)
    return "A step is at most 1 long, so one bounce is always enough."
