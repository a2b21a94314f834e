"""Many runs at once: running a grid, saving it, and summing it up."""

from .grid import run_experiment
from .storage import load_experiment
from .summary import median_interval, summarise, value_at

__all__ = ["load_experiment", "median_interval", "run_experiment", "summarise", "value_at"]
