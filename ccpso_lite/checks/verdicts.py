"""How an exercise is judged. Nothing here raises, so a wrong answer never stops "Run All".

A case is a dict of a function's arguments, in order. `agree` tries a learner's function against
a reference on many cases; `for_all` is for questions that have more than one right answer.
"""

import copy
import linecache
import numbers
import traceback
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np

from ..support.lazy import lesson_files
from .source import blanks

Checker = Callable[[Any], str]  # returns a word of praise, or raises Wrong
Case = dict[str, Any]
_LOADED: dict[str, Checker] = {}
_OURS: dict[Checker, Any] = {}
_PASSED: dict[Checker, Any] = {}  # the learner's answers, where the latest one was right
# Errors that do not tell a newcomer to NumPy what went wrong.
RIDDLES = {
    "bitwise_xor": "In Python, a power is written **, not ^.",
    "for ^": "In Python, a power is written **, not ^.",
    "only integer scalar arrays": "A list takes one index at a time. A NumPy array takes several.",
    "truth value of an array": "Comparing arrays gives many answers, and an `if` needs one. "
    "To act on each entry by itself, use a loop or np.where, and write `or` as (x < 0) | (x > 1).",
    "bitwise_or": "Put each comparison in brackets, as in (x < 0) | (x > 1).",
    "could not be broadcast": "If you have one value for each row, write values[:, None].",
}


class Wrong(Exception):
    """What is wrong with an answer, in words for the learner."""


class NotAttempted(Exception):
    pass


def exercise(number: str, *names: str, ours: Any = None) -> Callable[[Checker], Checker]:
    """List a check under its name, and under any number that earlier copies of the lesson use.

    `ours` is the course's own answer, for an exercise that the lesson goes on to use.
    """

    def listed(checker: Checker) -> Checker:
        for key in (number, *names):
            if key in _LOADED and _LOADED[key].__module__ != checker.__module__:
                raise ValueError(f"Two exercises are called {key!r}. Rename one.")
            _LOADED[key] = checker
        if ours is not None:
            _OURS[checker] = ours
        return checker

    return listed


def _checkers(wanted: str | None = None) -> dict[str, Checker]:
    """Load the lessons' checks in turn, as far as the wanted one."""
    for package in ("ccpso_lite.checks", "ccpso_lite.earlier.checks"):
        for file in lesson_files(package):
            if wanted not in _LOADED:
                import_module(f".{file}", package)
    return _LOADED


def _checker(name: str) -> Checker:
    checker = _checkers(name).get(name)
    if checker is None:
        raise ValueError(
            f"There is no exercise {name!r}. Give its name as text, as the lesson's cell did, "
            "like 'the_one_line'."
        )
    return checker


def __getattr__(name: str) -> dict[str, Checker]:
    """`CHECKERS` has every check of the course, so it is filled only when someone asks for it."""
    if name != "CHECKERS":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _checkers()


def check(number: str, answer: Any) -> None:
    """Say whether `answer` solves an exercise, and if not, why.

    `number` is the exercise's name, such as "the_one_line", or its number, such as "05.4".
    """
    checker = _checker(number)
    _PASSED.pop(checker, None)
    try:
        with np.errstate(all="ignore"):  # the verdict shows a nan; a warning would bury it
            print(f"✓ Right. {checker(attempted(answer))}")
        _PASSED[checker] = answer
    except Exception as error:
        left = blanks(answer)
        if len(left) == 1:
            print(f"○ Not finished yet. Replace the ... in {left[0]}.")
        elif left:
            print(f"○ Not finished yet. Replace each ... with your answer, from {left[0]}.")
        elif isinstance(error, NotAttempted):
            print("○ Not attempted yet. Replace each ... with your answer.")
        else:
            print(f"✗ Not yet. {_explain(error)}")


def yours_or_ours(name: str) -> Any:
    """Your answer to an exercise if its latest check passed, and otherwise the course's own."""
    checker = _checker(name)
    if checker in _PASSED:
        print(f"Using your {name}.")
        return _PASSED[checker]
    if checker not in _OURS:
        raise ValueError(f"The course has no {name!r} to lend. Solve that exercise first.")
    print(f"Using our {name}. When yours has passed its check, run this cell again.")
    return _OURS[checker]


def attempted(answer: Any) -> Any:
    if answer is ... or (isinstance(answer, tuple) and any(part is ... for part in answer)):
        raise NotAttempted
    need(answer is not None, "Your answer is None. Is a `return` missing?")
    return answer


def call(function: Any, *args: Any) -> Any:
    """Call a learner's function on copies, so that it cannot change what it is judged by."""
    need(callable(function), "Pass the function itself, without brackets after its name.")
    return attempted(function(*copy.deepcopy(args)))


def number(answer: Any) -> float:
    if isinstance(answer, np.ndarray) and answer.size == 1:
        answer = answer.item()
    need(isinstance(answer, numbers.Real), f"Expected one number; yours is {show(answer)}.")
    return float(answer)


def need(condition: Any, otherwise: str) -> None:
    if not condition:
        raise Wrong(otherwise)


def same(a: Any, b: Any) -> bool:
    """Equal in shape and, but for rounding, in value. Lists, arrays and tuples are alike."""
    try:
        return np.shape(a) == np.shape(b) and bool(np.allclose(a, b, rtol=1e-5, atol=1e-9))
    except (TypeError, ValueError):  # text, or parts of different shapes
        if isinstance(a, str | dict | set):
            return isinstance(b, str | dict | set) and bool(a == b)
        sized = np.iterable(a) and np.iterable(b) and len(list(a)) == len(list(b))
        return sized and all(map(same, a, b))


def seeded(make: Callable[[np.random.Generator, int], Case], sizes: Iterable[int]) -> list[Case]:
    """Twelve cases `make(rng, size)` of each size, the same every time."""
    rng = np.random.default_rng(0)
    return [make(rng, size) for size in sizes for _ in range(12)]


def for_all(function: Any, cases: Iterable[Case], judge: Callable[..., object]) -> None:
    """Try the smallest cases first. `judge(got, **case)` says with `need` what must hold."""
    for case in sorted(cases, key=lambda case: sum(map(_size, case.values()))):
        try:
            judge(call(function, *case.values()), **case)
        except NotAttempted:
            raise
        except Exception as error:
            given = ", ".join(f"{name} = {show(value)}" for name, value in case.items())
            raise Wrong(f"With {given}:\n  {_explain(error)}") from error


def agree(
    function: Any,
    reference: Callable[..., Any],
    cases: Iterable[Case],
    hint: str = "",
    slips: Mapping[str, Callable[..., Any]] | None = None,
) -> None:
    """Need the reference's answer in every case. `slips` maps advice to a known wrong function."""
    cases = list(cases)

    def judge(got: Any, /, **case: Any) -> None:
        right = call(reference, *case.values())
        if not same(got, right):
            advice = _slip_behind(function, cases, slips or {}) or hint
            raise Wrong(f"Yours gives {show(got)}; it should give {show(right)}. {advice}".strip())

    for_all(function, cases, judge)


def _slip_behind(function: Any, cases: list[Case], slips: Mapping[str, Callable[..., Any]]) -> str:
    """The advice for a slip that `function` matches in every case. One match could be chance."""
    for advice, slip in slips.items():
        with suppress(Wrong):
            agree(function, slip, cases)
            return advice
    return ""


def show(value: Any) -> str:
    """A value on one line, as a learner would type it."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        parts = ", ".join([*map(show, value[:12]), *(["…"] if len(value) > 12 else [])])
        return f"[{parts}]" if isinstance(value, list) else f"({parts})"
    return f"{value:.6g}" if isinstance(value, float) else getattr(value, "__name__", repr(value))


def _size(value: Any) -> int:
    return sum(map(_size, value)) if isinstance(value, list | tuple) else getattr(value, "size", 1)


def _explain(error: Exception) -> str:
    if isinstance(error, Wrong):
        return str(error)
    where = "Trying your answer"
    for frame, line in traceback.walk_tb(error.__traceback__):
        if frame.f_globals.get("__name__") == "__main__":  # the notebook, not a library
            code = linecache.getline(frame.f_code.co_filename, line).strip()
            where = f"Your line {line}, `{code}`,"
    meaning = next((text for words, text in RIDDLES.items() if words in str(error)), "")
    return f"{where} raised {type(error).__name__}: {error}\n  {meaning}".strip()
