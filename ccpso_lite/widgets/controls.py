"""The controls that the lessons share. Sliders act on release, not while they are dragged."""

import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, cast

import ipywidgets as ui

from .. import experiments
from ..data import orlib
from ..experiments.catalogue import objective_for
from ..objective import MeanVariance
from ..rivals.branch_and_bound import Optimum, exact
from ..support.course import data_path

REAL_MARKETS = [(f"{label} (real)", name) for name, label in orlib.MARKETS.items()]


def run_quietly(*args: Any, **options: Any) -> Any:
    """`run_experiment` in this process, with no progress bar."""
    options = {"jobs": 1, "progress": False} | options
    return experiments.run_experiment(*args, **options)


def _look(label: str) -> dict[str, Any]:
    style = {"description_width": "70px"}
    return {"description": label, "style": style, "layout": {"width": "290px"}}


def whole(label: str, value: int, low: int, high: int) -> ui.IntSlider:
    return ui.IntSlider(value, min=low, max=high, continuous_update=False, **_look(label))


def decimal(label: str, value: float, low: float, high: float, step: float) -> ui.FloatSlider:
    ends = {"min": low, "max": high, "step": step}
    return ui.FloatSlider(value, continuous_update=False, **ends, **_look(label))


def steps(label: str, value: Any, options: Sequence[Any]) -> ui.SelectionSlider:
    return ui.SelectionSlider(options=options, value=value, continuous_update=False, **_look(label))


def menu(label: str, options: Sequence[Any]) -> ui.Dropdown:
    return ui.Dropdown(options=options, **_look(label))


def k_slider(high: int = 50) -> ui.IntSlider:
    return whole("K", 10, 1, high)


def c_slider(value: float = 1.5) -> ui.SelectionSlider:
    return steps("c", value, [0.5, 1, 1.5, 2, 2.5, 3, "varying"])


def market_menu(*others: str) -> ui.Dropdown:
    return menu("market", [("practice", "practice"), *((n, n) for n in others), REAL_MARKETS[-1]])


def utility_for(market: str, k: int) -> MeanVariance:
    return cast(MeanVariance, objective_for(market, k))


@lru_cache(maxsize=256)
def optimum_for(market: str, k: int) -> Optimum:
    return exact(utility_for(market, k), k)


def best_selection(market: str, k: int) -> Any:
    """The proved optimum. Those that a slider can reach are stored, so that it need not wait."""
    stored = json.loads(data_path("optimal_selections.json").read_bytes())
    return stored.get(f"{market}, K = {k}") or optimum_for(market, k).selection
