"""An objective from a function of one selection, which is how most people write theirs."""

import math
import numbers
import reprlib
import time
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..objective import checked_selection
from ..support import guards

MEMORY_SHARE = 0.1  # of the memory limit, for the scores that are remembered
BYTES_A_SCORE = 200  # besides the selection itself
FIRST_REPORT, LONGEST_SILENCE = 3, 300  # seconds of scoring


class Best(NamedTuple):
    selection: np.ndarray
    value: float


class OneAtATime:
    """What `one_at_a_time` returns. Call it with 0/1 rows, or give `of` lists of indices."""

    def __init__(
        self, score: Callable[[np.ndarray], float], n: int, noisy: bool, progress: bool
    ) -> None:
        self.score, self.n, self.noisy, self.progress = score, n, noisy, progress
        self.asked = 0  # how many values the searches have asked for
        self.scored = 0  # how many times `score` has been called
        self._known: OrderedDict[bytes, float] = OrderedDict()  # the longest unused comes first
        self._room = int(MEMORY_SHARE * guards.memory_limit() * 1e6 / (BYTES_A_SCORE + n / 8))
        self._bests: dict[int, Best] = {}  # for each size of selection
        self._last_size = 0
        self._seconds = 0.0
        self._next_report = float(FIRST_REPORT)

    @property
    def best(self) -> Best | None:
        """The best selection so far, among those of the size that was last scored."""
        return self._bests.get(self._last_size)

    def __call__(self, held: ArrayLike) -> Any:
        rows = np.asarray(held)
        is_binary = ((rows == 0) | (rows == 1)).all()
        if rows.ndim not in (1, 2) or rows.shape[-1] != self.n or not is_binary:
            raise ValueError(
                f"Expected a 0 or a 1 for each of the {self.n} items; got other values or shape "
                f"{rows.shape}. To score a list of indices, call .of(selection)."
            )
        values = [self._value(np.flatnonzero(row)) for row in np.atleast_2d(rows)]
        return np.array(values) if rows.ndim == 2 else values[0]

    def of(self, selection: Any) -> Any:
        """The value of the items at these indices, or of each row of such indices."""
        chosen = checked_selection(selection, self.n)
        values = self._score_selections(np.atleast_2d(chosen))
        return values if chosen.ndim == 2 else float(values[0])

    def _score_selections(self, selections: np.ndarray) -> np.ndarray:
        return np.array([self._value(chosen) for chosen in np.sort(selections)])

    def _value(self, chosen: np.ndarray) -> float:
        self.asked += 1
        held = np.zeros(self.n, bool)
        held[chosen] = True
        key = np.packbits(held).tobytes()
        if key in self._known:
            self._known.move_to_end(key)
            self._last_size = len(chosen)
            return self._known[key]

        value = self._ask(chosen)
        if not self.noisy:
            self._known[key] = value
            if len(self._known) > self._room:
                self._known.popitem(last=False)
        self._last_size = len(chosen)
        if self.best is None or value > self.best.value:
            self._bests[len(chosen)] = Best(chosen, value)
        if self._seconds >= self._next_report:
            self._next_report = self._seconds + min(self._seconds, LONGEST_SILENCE)
            self._report("")
        return value

    def _ask(self, chosen: np.ndarray) -> float:
        """Call the user's function, and check what it returns."""
        started = time.perf_counter()
        try:
            value = self.score(chosen.copy())
        except KeyboardInterrupt:
            self._report(" That selection is in this objective's .best.")
            raise
        self._seconds += time.perf_counter() - started
        self.scored += 1
        if isinstance(value, np.ndarray | np.generic) and value.size == 1:
            value = value.item()
        if not isinstance(value, numbers.Real) or math.isnan(value):
            raise ValueError(
                f"For the selection {chosen.tolist()}, your function returned "
                f"{reprlib.repr(value)}. It must return one number, and larger is better. "
                "To rule a selection out, return a very low value or -np.inf."
            )
        return float(value)

    def _report(self, more: str) -> None:
        if self.progress and self.best is not None:
            done = f"{self.scored:,} selections scored in {self._seconds:,.0f} s"
            print(f"{done}; the best so far is {self.best.value:.6g}.{more}", flush=True)

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        """Another process starts with an empty memory, and leaves the reporting to this one."""
        return OneAtATime, (self.score, self.n, self.noisy, False)

    def __repr__(self) -> str:
        return f"<Objective on {self.n} items: {self.asked:,} asked for, {self.scored:,} scored>"


def one_at_a_time(
    score: Callable[[np.ndarray], float],
    n: int,
    *,
    noisy: bool = False,
    progress: bool = True,
    **others: Any,
) -> OneAtATime:
    """Make an objective, for any solver, from a function that scores one selection.

    score: gets the chosen indices, ascending, as an array of whole numbers. It returns one
        number, and larger is better. To minimise a cost, return minus the cost.
    n: how many items there are to choose from.
    noisy: whether a selection's score differs from call to call. If not, each is scored only
        once. So make a new objective whenever your data change.
    progress: whether a long search prints a line now and then.

    The objective's `.best` has the best `.selection` and `.value` so far, even after an interrupt.
    """
    for name in others:
        raise TypeError(f"one_at_a_time has no setting {name!r}.{guards.advice_on(name)}")
    if not callable(score):
        raise TypeError("Pass the function itself, without brackets after its name.")
    return OneAtATime(score, guards.whole_number("n", n, least=1), noisy, progress)
