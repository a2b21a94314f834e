"""The step player: a tiny swarm is recorded here, and player.html plays it with no kernel."""

import json
from collections.abc import Sequence
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..data.generated import practice_market
from ..dice import Dice
from ..objective import MeanVariance
from ..particles import Swarm, acceleration, inside_walls
from ..plots.style import INERTIA, LEADER, OWN, Picture, c_label, method
from ..plots.sv_pso import filmstrip
from ..support import guards
from ..swarm import cv_pso, mixed_pso, sv_pso

__all__ = ["step_player"]

SOLVERS: dict[str, Any] = {"sv": sv_pso, "cv": cv_pso, "mixed": mixed_pso}
STOCKS, K = 8, 3
SWARM = {"particles": 4, "iterations": 12, "w": 0.4}
FRAME = "width: calc(100% - 2px); height: 520px; border: 1px solid #8885; border-radius: 8px"


class Player(NamedTuple):
    html: str
    still: Picture  # shown under the player, for pages that run no script
    flights: dict[str, list[Swarm]]

    def _repr_html_(self) -> str:
        return self.html

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display({"text/html": self.html, "text/plain": "<Step player>"}, raw=True)
        display(self.still)


def step_player(
    variants: Sequence[str] = ("sv", "cv"), bounds: str = "clip", c: Any = 1.5, seed: int = 0
) -> Player:
    """Step "sv", "cv" or "mixed" swarms through pull, move and map, on the same random numbers."""
    guards.whole_number("seed", seed, least=0)
    utility = MeanVariance(practice_market(STOCKS))
    flights: dict[str, list[Swarm]] = {name: [] for name in variants or [""]}
    runs = []
    for name, frames in flights.items():
        guards.one_of("Each of the variants", name, tuple(SOLVERS))
        SOLVERS[name](utility, K, c=c, bounds=bounds, seed=seed, watch=frames.append, **SWARM)
        steps = _steps(name, frames, bounds, c, Dice(seed))
        runs.append({"variant": name, "look": method(name), "steps": steps})
    title = f"The whole run: {K} of {STOCKS} stocks, {c_label(c)}, {bounds}, seed {seed}"
    endings = [_ending(name, frames) for name, frames in flights.items()]
    still = filmstrip(flights, title).described(" ".join(endings))
    return Player(_iframe({"k": K, "bounds": bounds, "runs": runs}), still, flights)


def _steps(name: str, frames: list[Swarm], bounds: str, c: float | str, dice: Dice) -> list[Any]:
    """The solver's frames, with what lies between them, found by rolling its dice again."""
    shape = frames[0].x.shape
    dice.order(STOCKS)  # the rolls that the solver spent before its first step
    dice.start(*shape)
    steps = [_state(frames[0])]
    for old, now in pairwise(frames):
        c1, c2 = acceleration(c, now.iteration, len(frames) - 1)
        here = old.held if name == "mixed" else old.x
        inertia = SWARM["w"] * old.v
        own = c1 * dice.roll(shape) * (old.p - here)
        leader = c2 * dice.roll(shape) * (old.g - here)
        moved = inside_walls(old.x + now.v, bounds, dice)
        steps.append(_state(now) | {"terms": [inertia, own, leader], "moved": moved})
    return steps


def _state(swarm: Swarm) -> dict[str, Any]:
    best = f"{swarm.g_value:.3%}"
    return {"x": swarm.x, "p": swarm.p, "g": swarm.g, "held": swarm.held, "best": best}


def _ending(name: str, frames: list[Swarm]) -> str:
    """How a run ends, in a sentence for those who cannot see the figure."""
    label, last = method(name)[0], frames[-1]
    count = len(np.unique(last.held, axis=0))
    if count > 1:
        return f"{label}: at iteration {last.iteration} the particles hold {count} portfolios."
    others = [frame.iteration for frame in frames if (frame.held != last.held).any()]
    settled = max(others, default=-1) + 1
    stocks = ", ".join(map(str, np.flatnonzero(last.held[0])))
    return f"{label}: from iteration {settled} on, every particle holds stocks {stocks}."


def _iframe(recording: dict[str, Any]) -> str:
    page = Path(__file__).with_suffix(".html").read_text("utf-8")
    for name, colour in {"INERTIA": INERTIA, "OWN": OWN, "LEADER": LEADER}.items():
        page = page.replace(name, colour)
    page = page.replace("RECORDING", json.dumps(recording, default=_rounded))
    words = "Run this cell to get the player."  # all that an untrusted notebook keeps of an iframe
    return f'<iframe title="Step player" style="{FRAME}" srcdoc="{escape(page)}">{words}</iframe>'


def _rounded(numbers: np.ndarray) -> Any:
    return numbers.astype(float).round(4).tolist()
