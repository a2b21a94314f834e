"""A solver of the user's own is not taken at its word.

It is handed a stand-in for the objective, which counts the evaluations and notes each new best.
Its answer is then checked against those notes.
"""

import numbers
import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..objective import Objective, checked_selection, evaluate, score
from .storage import Run

ROUNDING = 1e-6  # a solver may keep its values in single precision
REPEATS = 5  # a selection that scores the same this many times is not noisy


def as_told(result: Any) -> Run:
    """A run by a `Result`'s own account. Of its history, only the improvements are kept."""
    improved = result.history[1:] != result.history[:-1]
    gains = np.flatnonzero(np.append(True, improved))
    return {
        "value": float(result.value),
        "selection": result.selection.tolist(),
        "evaluations": result.evaluations,
        "gain_iterations": gains.tolist(),
        "gain_evaluations": result.spent[gains].tolist(),
        "gain_values": result.history[gains].tolist(),
    }


def has_history(answer: Any) -> bool:
    """Whether a solver's answer is a `Result`, or like one, with a record of its progress."""
    history = getattr(answer, "history", None)
    spent = getattr(answer, "spent", None)
    if not (isinstance(history, np.ndarray) and isinstance(spent, np.ndarray)):
        return False
    return history.ndim == 1 and len(history) > 0 and history.shape == spent.shape


class Referee:
    """Watches one run of the solver called `name`, which is to choose `k` of `n` items."""

    def __init__(self, name: str, objective: Objective, k: int, n: int, budget: int) -> None:
        self.name, self.objective, self.k, self.n, self.budget = name, objective, k, n, budget
        self.calls = 0
        self.evaluations = 0
        self.leader: list[int] = []  # the best selection seen
        self.gains: list[tuple[int, int, float]] = []  # the call, the evaluations, the new best
        self.complaints: dict[str, str] = {}  # a message for each kind of fault

    def note(self, candidates: np.ndarray, values: np.ndarray, *, as_indices: bool) -> None:
        """Count one call. Only a selection of exactly k items can be a new best."""
        self.calls += 1
        self.evaluations += len(values)
        better = values > self.gains[-1][2] if self.gains else np.ones(len(values), bool)
        if not better.any():
            return
        candidates, values = candidates[better], values[better]
        if as_indices:
            allowed = np.full(len(values), candidates.shape[1] == self.k)
        else:
            ones, zeros = (candidates == 1).sum(axis=1), (candidates == 0).sum(axis=1)
            allowed = (ones == self.k) & (zeros == self.n - self.k)
        if allowed.any():
            best = candidates[allowed][values[allowed].argmax()]
            self.leader = sorted((best if as_indices else np.flatnonzero(best)).tolist())
            self.gains.append((self.calls - 1, self.evaluations, float(values[allowed].max())))

    def judge(self, answer: Any) -> Run:
        """The run as it happened. A fault that can be corrected is added to `complaints`."""
        chosen, claimed = self._read(answer)
        selection = self._checked(chosen)
        value = self._value_of(selection, claimed)
        run: Run
        if has_history(answer) and self._bears_out(answer, value):
            run = as_told(answer) | {"value": value, "selection": selection}
        else:
            run = self._as_seen(value) | {"value": value, "selection": sorted(selection)}
        if not run["evaluations"]:
            self.complaints["unseen"] = (
                f"{self.name} never called the objective that it was handed, so its evaluations "
                "were not counted. Score every candidate with the solver's first argument."
            )
        if run["evaluations"] > self.budget:
            self.complaints["budget"] = (
                f"{self.name} spent {run['evaluations']:,} evaluations, over the budget of "
                f"{self.budget:,}, so the race is not fair. An argument `budget`, with no "
                "default, is handed that number: particles × (iterations + 1). Every score counts, "
                "even the first."
            )
        return run

    def _read(self, answer: Any) -> tuple[Any, float | None]:
        """The selection in an answer, and the value that it claims, if it claims one."""
        if hasattr(answer, "selection"):
            return answer.selection, getattr(answer, "value", None)
        if isinstance(answer, tuple | list) and len(answer) == 2:
            for chosen, claimed in (answer, answer[::-1]):
                if np.iterable(chosen) and isinstance(claimed, numbers.Real):
                    return chosen, float(claimed)
        return answer, None

    def _checked(self, chosen: Any) -> list[int]:
        items = list(chosen) if np.iterable(chosen) else [chosen]
        wanted = f"Return the indices of exactly {self.k} different items, from 0 to {self.n - 1}."
        if chosen is None or chosen is ...:
            raise ValueError(f"{self.name} returned nothing. {wanted}")
        if not all(isinstance(item, numbers.Real | np.bool_) for item in items):
            raise ValueError(f"{self.name} returned {reprlib.repr(chosen)}. {wanted}")
        indices = np.array(items)
        is_mask = len(items) == self.n and set(items) <= {0, 1}
        if is_mask and sorted(items) != list(range(self.k)):
            raise ValueError(
                f"{self.name} returned a 0 or a 1 for every item. Return the indices of the 1s: "
                "np.flatnonzero(row)."
            )
        if len(items) != self.k:
            raise ValueError(f"{self.name} chose {len(items)} items, but k is {self.k}. {wanted}")
        if len(set(items) & set(range(self.n))) != self.k:
            raise ValueError(f"{self.name} returned {indices.tolist()}. {wanted}")
        return indices.astype(int).tolist()

    def _value_of(self, selection: list[int], claimed: float | None) -> float:
        """Score again only if need be: it costs time, and moves a noisy objective's generator."""
        best_seen = self.gains[-1][2] if self.gains else -np.inf
        value = best_seen if sorted(selection) == self.leader else self._score(selection)
        if claimed is None or claimed == value:
            return value
        if np.isclose(claimed, value, rtol=ROUNDING, atol=0):
            return value
        is_noisy = any(self._score(selection) != value for _ in range(REPEATS))
        if is_noisy and claimed <= best_seen:  # such as an average of several scores
            return float(claimed)
        self.complaints["value"] = (
            f"{self.name} gave the value {claimed:.7g} for a selection that scores {value:.7g}. "
            "The table has the true score. A solver may return just the indices."
        )
        return value

    def _score(self, selection: list[int]) -> float:
        return float(score(self.objective, np.array([selection]), self.n)[0])

    def _bears_out(self, result: Any, value: float) -> bool:
        """Whether a result's own record ends at the true value, and was never ahead of ours."""
        if result.evaluations < self.evaluations or "value" in self.complaints:
            return False
        if result.evaluations > self.evaluations:  # it owns up to work that we did not see
            return bool(result.history.max() <= value + ROUNDING * abs(value))
        when = [evaluations for _, evaluations, _ in self.gains]
        bests = np.array([-np.inf, *(best for _, _, best in self.gains)])
        seen = bests[np.searchsorted(when, result.spent, side="right")]
        level = np.isclose(result.history, seen, rtol=ROUNDING, atol=0)
        return bool((level | (result.history < seen)).all())

    def _as_seen(self, value: float) -> Run:
        """Our own record. It stops at `value`: a better selection that was let go earns nothing."""
        on_the_way = [gain for gain in self.gains if gain[2] < value]
        the_rest = self.gains[len(on_the_way) :]
        call, spent = the_rest[0][:2] if the_rest else (self.calls, self.evaluations)
        calls, evaluations, values = zip(*on_the_way, (call, spent, value), strict=True)
        return {
            "evaluations": self.evaluations,
            "gain_iterations": list(calls),
            "gain_evaluations": list(evaluations),
            "gain_values": list(values),
        }


class StandIn:
    """What a solver gets in place of the objective: the same, but every score is noted."""

    def __init__(self, referee: Referee) -> None:
        self._referee = referee
        self._unwatched = referee.objective
        self.n = referee.n

    def __call__(self, held: ArrayLike, *args: Any, **kwargs: Any) -> Any:
        """The value of a 0/1 row, or of each row of a table."""
        given = held if np.ndim(held) == 2 else np.atleast_2d(held)
        rows = np.array(given)  # a copy, which the objective cannot change
        if rows.shape[1:] != (self.n,):
            raise ValueError(
                f"f takes a 0 or a 1 for each of the {self.n} items, or a table of such rows; got "
                f"shape {np.shape(held)}. To score a list of indices, call f.of(selection)."
            )
        if args or kwargs:
            values = np.asarray(self._unwatched(np.asarray(given), *args, **kwargs))
        else:
            values = evaluate(self._unwatched, np.asarray(given))
        self._referee.note(rows, values, as_indices=False)
        return values if np.ndim(held) == 2 else values[0]

    def of(self, selection: Iterable[Any]) -> Any:
        """The value of the items at these indices, or of each row of such indices."""
        chosen = checked_selection(selection, self.n)
        values = self._score_selections(np.atleast_2d(chosen).astype(np.intp))
        return values if chosen.ndim == 2 else float(values[0])

    def _score_selections(self, selections: np.ndarray) -> np.ndarray:
        """`objective.score` comes here, so a utility is still scored by its quick route."""
        values = score(self._unwatched, selections, self.n)
        self._referee.note(selections, values, as_indices=True)
        return values

    def __getattr__(self, name: str) -> Any:
        return getattr(self._unwatched, name)  # such as .market and .gamma

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._unwatched)  # so that isinstance(f, cc.MeanVariance) stays true

    def __reduce__(self) -> tuple[type, tuple[Referee]]:
        return StandIn, (self._referee,)
