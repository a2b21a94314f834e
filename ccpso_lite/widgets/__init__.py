"""The lessons' sliders."""

from .basics import first_race, flying_swarm, mapping, two_stocks
from .panel import Panel
from .swarms import duel, freezing, sv_against_cv, walls

__all__ = [
    "Panel",
    "duel",
    "first_race",
    "flying_swarm",
    "freezing",
    "mapping",
    "sv_against_cv",
    "two_stocks",
    "walls",
]
