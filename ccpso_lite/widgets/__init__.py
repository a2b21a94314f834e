"""The lessons' sliders."""

from .basics import first_race, flying_swarm, mapping, two_stocks
from .own_data import Upload, walking
from .panel import Panel
from .rivals import contest, race, racetrack
from .stored import table_browser
from .swarms import duel, freezing, sv_against_cv, walls

__all__ = [
    "Panel",
    "Upload",
    "contest",
    "duel",
    "first_race",
    "flying_swarm",
    "freezing",
    "mapping",
    "race",
    "racetrack",
    "sv_against_cv",
    "table_browser",
    "two_stocks",
    "walking",
    "walls",
]
