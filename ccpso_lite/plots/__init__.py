"""The lessons' figures, kept out of the notebooks so that the algorithms stay in sight.

There is a file for each lesson, with the same name in `widgets` and `checks`. Whatever a file
lists in `__all__` is offered here, and the file is loaded when one of those names is first used.
"""

from typing import TYPE_CHECKING

from ..support import lazy
from .style import Picture

if TYPE_CHECKING:  # true only for an editor, which cannot follow `__getattr__`
    from .backtest import *
    from .blank_page import *
    from .classic_pso import *
    from .comparison import *
    from .cv_pso import *
    from .first_look import *
    from .frontier import *
    from .k_of_n import *
    from .mean_variance import *
    from .mixed_pso import *
    from .optimum import *
    from .other_problems import *
    from .progress import *
    from .reproduction import *
    from .sv_pso import *
    from .workshop import *

__getattr__ = lazy.on_first_use(__name__, lazy.lesson_files(__name__))
__dir__ = lazy.listing(__name__)
