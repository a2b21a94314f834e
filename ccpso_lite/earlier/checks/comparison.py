"""Checks of exercises in earlier copies of lesson 06."""

from typing import Any

from ...checks.comparison import sv_wins
from ...checks.verdicts import exercise


@exercise("06.1")
def where_sv_wins(settings: Any) -> str:
    return sv_wins(settings, mapped=(5, 20, 40))
