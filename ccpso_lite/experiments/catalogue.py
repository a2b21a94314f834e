"""What a grid is made of: markets and variants, by name or the user's own."""

import hashlib
import inspect
import os
from collections.abc import Callable
from dataclasses import asdict
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..data import orlib
from ..data.generated import practice_market, stylized_market
from ..engines import Settings
from ..market import Market
from ..objective import MeanVariance, Objective, score, size_of
from ..rivals.annealing import annealing
from ..rivals.baselines import greedy, random_search, swap_search
from ..rivals.binary import binary_pso
from ..rivals.climbing import climb
from ..rivals.evolution import cv_de, sv_de
from ..rivals.genetic import genetic
from ..support import guards
from ..swarm import cv_pso, mixed_pso, sv_pso
from .own_objective import OneAtATime

Solver = Callable[..., Any]  # ours return a Result; a user's may return just the indices
SOLVERS: dict[str, Solver] = {
    "sv": sv_pso,
    "cv": cv_pso,
    "mixed": mixed_pso,
    "sv-de": sv_de,
    "cv-de": cv_de,
    "random": random_search,
    "greedy": greedy,
    "swap": swap_search,
    "annealing": annealing,
    "climb": climb,
    "genetic": genetic,
    "binary": binary_pso,
}


def objective_for(market: Any, k: int, gamma: float = 10) -> Objective:
    """`market` is a name, a Market or an objective. A name's utility is kept for the next call."""
    if isinstance(market, Market):
        return MeanVariance(market, gamma)
    if not isinstance(market, str):
        return market
    guards.one_of("A market's name", market, ("practice", "stylized", *orlib.MARKETS))
    if market != "stylized":
        k = 0  # only the stylized market depends on K, so the others are kept once
    return _utility(market, k, gamma, os.environ.get("CCPSO_DATA"))


@lru_cache(maxsize=8)
def _utility(name: str, k: int, gamma: float, data_folder: str | None) -> MeanVariance:
    """`data_folder` is not read here. It makes the cache forget when that folder changes."""
    if name == "practice":
        market = practice_market()
    elif name == "stylized":
        market = stylized_market(k)
    else:
        market = orlib.load_orlib(name)
    return MeanVariance(market, gamma)


def solver_for(variant: Any) -> Solver:
    if callable(variant):
        return variant
    guards.one_of("A variant's name", variant, tuple(SOLVERS))
    return SOLVERS[variant]


def is_ours(solver: Solver) -> bool:
    """Whether this is one of the named solvers, perhaps with settings fixed by `partial`."""
    return any(_function_in(solver) is _function_in(ours) for ours in SOLVERS.values())


def _function_in(solver: Solver) -> Solver:
    return _function_in(solver.func) if isinstance(solver, partial) else solver


def required_by(solver: Solver) -> list[str]:
    """The arguments after the objective and k that have no default."""
    parameters = list(inspect.signature(solver).parameters.values())[2:]
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    return [p.name for p in named if p.default is p.empty]


def defaults_of(solver: Solver) -> dict[str, Any]:
    """The keyword arguments that a solver takes, with their defaults.

    One that takes **settings is assumed to hand them on to a swarm. What `functools.partial`
    has fixed is left out, so that the grid does not override it.
    """
    defaults: dict[str, Any] = {}
    parameters = list(inspect.signature(solver).parameters.values())
    for parameter in parameters[2:]:  # those after the objective and k
        if parameter.kind is parameter.VAR_KEYWORD:
            defaults = asdict(Settings()) | defaults
        elif parameter.kind is parameter.VAR_POSITIONAL:
            continue
        elif parameter.default is parameter.empty:
            defaults[parameter.name] = None
        else:
            defaults[parameter.name] = parameter.default
    fixed = solver.keywords if isinstance(solver, partial) else {}
    return {name: value for name, value in defaults.items() if name not in fixed}


def market_fingerprint(market: Any, n: int | None) -> str:
    """Changes when the market does. An objective is known by its values on fixed selections."""
    if isinstance(market, str):
        return market
    if isinstance(market, Market):
        return _digest(market.mean, market.cov)
    if type(market) is MeanVariance:
        return _digest(market.market.mean, market.market.cov, np.array([market.gamma]))
    if type(market) is OneAtATime:  # which may be slow, so only a rerun judges it
        return "noisy" if market.noisy else f"one at a time, of {market.n}"
    n = size_of(market, n)
    first = _digest_of_scores(market, n)
    second = _digest_of_scores(market, n)
    return first if first == second else "noisy"


def _digest_of_scores(objective: Objective, n: int) -> str:
    """Score every run of 2 neighbouring items, and of 10, counting round from the last to 0."""
    scores = []
    for k in {min(n, 2), min(n, 10)}:  # saved experiments depend on this set's order
        firsts = np.arange(n)[:, None]
        selections = (firsts + np.arange(k)) % n
        for batch in np.array_split(selections, 1 + n // 100):
            scores.append(score(objective, batch, n))
    return _digest(*scores)


def solver_fingerprint(variant: Any) -> str:
    """Changes when the solver's own code does; the functions that it calls are not seen."""
    for name, solver in SOLVERS.items():
        if variant in (name, solver):
            return name
    if isinstance(variant, partial):
        return f"{solver_fingerprint(variant.func)} with {sorted(variant.keywords.items())}"
    try:
        code = inspect.getsource(variant)
    except (OSError, TypeError):
        code = getattr(variant, "__qualname__", type(variant).__qualname__)
    return hashlib.sha256(code.encode()).hexdigest()[:16]


def _digest(*arrays: np.ndarray) -> str:
    """Of single-precision copies, since computers disagree in a double's last digits."""
    content = b"".join(array.astype("<f4").tobytes() for array in arrays)
    return hashlib.sha256(content).hexdigest()[:16]
