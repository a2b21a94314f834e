"""Helpers for a course on choosing K of N stocks with a particle swarm.

To read the package, follow the course: market, objective, mapping, particles, classic, swarm,
and after lesson 11, mixed.
"""

from typing import TYPE_CHECKING

from ._version import __version__
from .checks import check, yours_or_ours
from .classic import pso
from .data.generated import practice_market, simulate_returns, stylized_market
from .data.orlib import DataUnavailable, load_orlib, load_orlib_or_practice, load_orlib_prices
from .data.saving import save_portfolio
from .dice import Dice
from .experiments.own_objective import one_at_a_time
from .experiments.traces import trace
from .mapping import indicator, top_k
from .market import Market
from .mixed import mixed_pso
from .objective import MeanVariance
from .particles import Bests, acceleration, velocity
from .result import Result
from .rivals.annealing import annealing
from .rivals.baselines import brute_force, greedy, random_search, swap_search
from .rivals.binary import binary_pso
from .rivals.branch_and_bound import exact
from .rivals.climbing import climb
from .rivals.evolution import cv_de, sv_de
from .rivals.genetic import genetic
from .support import lazy
from .support.course import data_path
from .support.setup_check import check_setup
from .swarm import cv_pso, sv_pso

if TYPE_CHECKING:  # true only for an editor, which cannot follow `__getattr__`
    from .data.estimation import to_returns
    from .data.price_files import read_prices, read_returns
    from .experiments.comparison import head_to_head, holm, mann_whitney
    from .experiments.grid import run_experiment
    from .experiments.storage import load_experiment
    from .experiments.summary import median_interval, summarise, value_at

# These are loaded on first use, so that the early lessons do not wait for pandas.
_NEED_PANDAS = {
    "to_returns": "data.estimation",
    "read_prices": "data.price_files",
    "read_returns": "data.price_files",
    "run_experiment": "experiments",
    "load_experiment": "experiments",
    "summarise": "experiments",
    "median_interval": "experiments",
    "value_at": "experiments",
    "head_to_head": "experiments",
    "mann_whitney": "experiments",
    "holm": "experiments",
}
__getattr__ = lazy.on_first_use(__name__, _NEED_PANDAS)
__dir__ = lazy.listing(__name__)
