"""An exercise of lesson 09 up to version 0.3.0."""

from typing import Any

from ...checks.verdicts import exercise, need, number


@exercise("09.1", "fair_iterations")
def equal_budget(answer: Any) -> str:
    spent = 25 * (number(answer) + 1)
    need(spent != 3075, "Yours makes 3,075 evaluations: the 25 starting positions are scored too.")
    need(spent == 3050, f"Yours makes {spent:,g} evaluations, with the starting population.")
    return "A fair race counts evaluations, not iterations."
