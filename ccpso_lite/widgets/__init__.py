"""The lessons' sliders: a file for each lesson, with the same name in `plots` and `checks`."""

from typing import TYPE_CHECKING

from ..support import lazy
from .panel import Panel
from .player import step_player

if TYPE_CHECKING:  # true only for an editor, which cannot follow `__getattr__`
    from .backtest import *
    from .classic_pso import *
    from .comparison import *
    from .cv_pso import *
    from .first_look import *
    from .k_of_n import *
    from .mean_variance import *
    from .mixed_pso import *
    from .optimum import *
    from .other_problems import *
    from .reproduction import *
    from .sv_pso import *
    from .workshop import *

__getattr__ = lazy.on_first_use(__name__, lazy.lesson_files(__name__))
__dir__ = lazy.listing(__name__)
