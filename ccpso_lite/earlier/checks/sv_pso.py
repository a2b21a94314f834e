"""Lesson 04's loop as earlier copies ask for it: it returns only its history."""

from typing import Any

from ...checks.swarm_loop import SLIPS, judge_loop
from ...checks.verdicts import exercise

LOOP_SLIPS = {" and ".join(slips): advice for slips, advice in SLIPS.items()}


@exercise("04.4", "sv_swarm")
def sv_loop(function: Any) -> str:
    judge_loop(function, with_stocks=False)
    return "Given the same random numbers, the package's loop visits the very same portfolios."
