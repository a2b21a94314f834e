"""What the checks of a learner's whole search share (lessons 08 and 11)."""

from typing import Any

import numpy as np

from ..experiments.logbook import Logbook
from ..objective import MeanVariance
from .verdicts import Wrong, attempted, need, show

NOTHING_CHOSEN = (
    "A portfolio has None in place of a stock. A utility can be negative, so start the search "
    "for the best one at -np.inf, not at 0."
)


def follow(search: Any, utility: MeanVariance, limit: int, *settings: Any) -> tuple[Logbook, Any]:
    """Run a search on a logbook of `utility`. Returns the logbook, and the search's answer."""
    need(callable(search), "Pass the function itself, without brackets after its name.")
    log = Logbook(utility, limit)
    try:
        answer = attempted(search(log, *settings))
    except ValueError as error:
        if "A selection lists" not in str(error):
            raise
        if "None" in str(error):
            raise Wrong(NOTHING_CHOSEN) from error
        raise Wrong("A trial is not k different stocks. Was the new one held already?") from error
    need(log.values, "Yours scored nothing. Score with its first argument, not with a global one.")
    return log, answer


def selection_of(answer: Any, k: int, n: int) -> frozenset[int]:
    listed = list(answer) if np.iterable(answer) else []
    whole = all(isinstance(stock, int | np.integer) and 0 <= stock < n for stock in listed)
    need(
        whole and len(listed) == len(set(listed)) == k,
        f"Return the indices of the {k} stocks held; yours gives {show(answer)}.",
    )
    return frozenset(listed)


def returned_its_best(answer: Any, log: Logbook, k: int) -> None:
    value = log.utility.of(sorted(selection_of(answer, k, log.n)))
    need(value >= max(log.values), "Yours scored a better portfolio than the one that it returned.")
