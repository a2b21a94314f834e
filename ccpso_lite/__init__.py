"""Helpers for a course on choosing K of N stocks with a particle swarm.

To read the package, follow the course: market, objective, mapping, motion, classic, swarm.
"""

from .baselines import brute_force, greedy, random_search, swap_search
from .branch_and_bound import exact
from .checks import check
from .classic import pso
from .course import data_path
from .diagnostics import trace
from .dice import Dice
from .estimation import to_returns
from .evolution import cv_de, sv_de
from .experiments import load_experiment, median_interval, run_experiment, summarise, value_at
from .generated import practice_market, simulate_returns, stylized_market
from .mapping import indicator, top_k
from .market import Market
from .motion import acceleration, velocity
from .objective import MeanVariance
from .orlib import DataUnavailable, load_orlib, load_orlib_or_practice, load_orlib_prices
from .reading import read_prices, read_returns
from .result import Result
from .saving import save_portfolio
from .setup_check import check_setup
from .state import Bests
from .swarm import cv_pso, sv_pso

__all__ = [
    "Bests",
    "DataUnavailable",
    "Dice",
    "Market",
    "MeanVariance",
    "Result",
    "acceleration",
    "brute_force",
    "check",
    "check_setup",
    "cv_de",
    "cv_pso",
    "data_path",
    "exact",
    "greedy",
    "indicator",
    "load_experiment",
    "load_orlib",
    "load_orlib_or_practice",
    "load_orlib_prices",
    "median_interval",
    "practice_market",
    "pso",
    "random_search",
    "read_prices",
    "read_returns",
    "run_experiment",
    "save_portfolio",
    "simulate_returns",
    "stylized_market",
    "summarise",
    "sv_de",
    "sv_pso",
    "swap_search",
    "to_returns",
    "top_k",
    "trace",
    "value_at",
    "velocity",
]
