"""Many runs at once: running a grid, saving it, and summing it up."""

from ..support import lazy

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
