"""How an exercise is judged. Nothing here raises, so a wrong answer never stops "Run All"."""

import copy
import numbers
from collections.abc import Callable
from typing import Any

import numpy as np

Checker = Callable[[Any], str]  # returns a word of praise, or raises Wrong
CHECKERS: dict[str, Checker] = {}


class Wrong(Exception):
    """What is wrong with an answer, in words for the learner."""


class NotAttempted(Exception):
    pass


def exercise(number: str) -> Callable[[Checker], Checker]:
    return lambda checker: CHECKERS.setdefault(number, checker)


def check(number: str, answer: Any) -> None:
    """Say whether `answer` solves the exercise, such as "01.2", and if not, why."""
    if number not in CHECKERS:
        raise ValueError(f"There is no exercise {number!r}. Give its number as text, like '01.2'.")
    try:
        print(f"✓ Right. {CHECKERS[number](attempted(answer))}")
    except NotAttempted:
        print("○ Not attempted yet. Replace the ... with your answer; a function must return it.")
    except Wrong as wrong:
        print(f"✗ Not yet. {wrong}")
    except Exception as error:
        print(f"✗ Not yet. Trying your answer raised {type(error).__name__}: {error}")


def attempted(answer: Any) -> Any:
    if answer is ... or answer is None:
        raise NotAttempted
    return answer


def call(function: Any, *args: Any) -> Any:
    """Call a learner's function on copies, so that it cannot change what it is judged by."""
    need(callable(function), "Pass the function itself, without brackets after its name.")
    return attempted(function(*copy.deepcopy(args)))


def number(answer: Any) -> float:
    need(isinstance(answer, numbers.Real), f"Expected one number, not {type(answer).__name__}.")
    return float(answer)


def need(condition: Any, otherwise: str) -> None:
    if not condition:
        raise Wrong(otherwise)


def same(a: Any, b: Any) -> bool:
    return np.shape(a) == np.shape(b) and bool(np.allclose(a, b, rtol=1e-5, atol=1e-9))
