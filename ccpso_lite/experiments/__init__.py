"""Many runs at once: running a grid, saving it, and summing it up."""

from typing import TYPE_CHECKING

from ..support import lazy

if TYPE_CHECKING:  # true only for an editor, which cannot follow `__getattr__`
    from .comparison import head_to_head, holm, mann_whitney
    from .grid import run_experiment
    from .storage import load_experiment
    from .summary import median_interval, summarise, value_at

_NEED_PANDAS = {
    "head_to_head": "comparison",
    "holm": "comparison",
    "mann_whitney": "comparison",
    "run_experiment": "grid",
    "load_experiment": "storage",
    "median_interval": "summary",
    "summarise": "summary",
    "value_at": "summary",
}
__getattr__ = lazy.on_first_use(__name__, _NEED_PANDAS)
__dir__ = lazy.listing(__name__)
