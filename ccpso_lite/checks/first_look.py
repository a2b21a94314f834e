"""Checks for lesson 00: a first search."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..data.generated import practice_market
from ..objective import MeanVariance
from ..result import Result
from ..rivals.baselines import greedy
from .verdicts import Case, agree, call, exercise, need, seeded


@exercise("00.1", "five_stocks")
def five_stocks(result: Any) -> str:
    need(isinstance(result, Result), "Pass everything that cc.cv_pso returns, not a part of it.")
    need(result.method == "CV-PSO", f"You ran {result.method}. Use cc.cv_pso.")
    held = len(result.selection)
    particles = result.spent[0]
    iterations = len(result.history) - 1
    need(held == 5, f"Your portfolio holds {held} stocks, not 5. Set k.")
    need(particles == 200, f"Your swarm had {particles} particles, not 200.")
    need(iterations == 100, f"Your swarm ran for {iterations} iterations, not 100.")
    return f"Your five stocks have a utility of {result.value:.3%} a week."


@exercise("00.2", "count_gains")
def count_gains(function: Any) -> str:
    def case(rng: np.random.Generator, n: int) -> Case:
        return {"history": np.sort(rng.integers(-3, 4, n)) / (1 if n < 9 else 1e5)}

    cases = seeded(case, [1, 2, 3, 5, 9])
    hint = "Compare each entry with the one just before it. The first entry is not a rise."
    slips = {"Two equal entries are not a rise.": lambda history: len(history) - 1}
    agree(function, lambda history: (np.diff(history) > 0).sum(), cases, hint, slips)
    return "A count like this is a first measure of how long a search stays useful."


@exercise("00.3", "shopping_list")
def names_held(function: Any) -> str:
    market = practice_market()
    result = greedy(MeanVariance(market), 1)

    def ask(selection: np.ndarray) -> Any:
        names = tuple(market.names[i] for i in selection)
        got = call(function, market, replace(result, selection=selection, names=names))
        return sorted(got) if np.iterable(got) and not isinstance(got, str) else got

    cases = seeded(lambda rng, k: {"selection": np.sort(rng.permutation(225)[:k])}, [1, 2, 5])
    slips = {"Those are indices. Look them up in market.names.": list}
    agree(ask, lambda selection: sorted(market.names[i] for i in selection), cases, slips=slips)
    return "A selection counts from 0, as Python does."
