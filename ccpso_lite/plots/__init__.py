"""The lessons' figures, kept out of the notebooks so that the algorithms stay in sight.

There is a file for each lesson, with the same name in `widgets` and `checks`. Whatever a file
lists in `__all__` is offered here, and the file is loaded when one of those names is first used.
"""

from ..support import lazy
from .style import Picture

__getattr__ = lazy.on_first_use(__name__, lazy.lesson_files(__name__))
__dir__ = lazy.listing(__name__)
