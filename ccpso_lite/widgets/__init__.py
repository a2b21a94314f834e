"""The lessons' sliders: a file for each lesson, with the same name in `plots` and `checks`."""

from ..support import lazy
from .panel import Panel
from .player import step_player

__getattr__ = lazy.on_first_use(__name__, lazy.lesson_files(__name__))
__dir__ = lazy.listing(__name__)
