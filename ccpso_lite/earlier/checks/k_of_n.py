"""Checks of earlier editions of lesson 02."""

from typing import Any

from ...checks.k_of_n import _holds_the_largest, _positions
from ...checks.verdicts import exercise, for_all

__all__ = ["exactly_k"]


@exercise("02.3", "one_too_many")
def exactly_k(function: Any) -> str:
    for_all(function, _positions(), _holds_the_largest)
    return "No threshold can split a tie; a ranking can."
