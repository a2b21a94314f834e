"""An exercise of lesson 10 in versions 0.1.0 and 0.2.0."""

from typing import Any

from ...checks.verdicts import exercise, need, number


@exercise("10.1", "yearly_volatility")
def yearly_volatility(answer: Any) -> str:
    got = number(answer)
    yours = f"Yours is {got:.4g}."
    need(abs(got - 0.03 * 52) > 0.01, f"{yours} Variances add up over weeks; volatilities do not.")
    need(abs(got - 0.03**2 * 52) > 0.004, f"{yours} That is the yearly variance.")
    need(got < 1, f"{yours} Give a decimal, such as 0.25 for 25%.")
    need(abs(got - 0.03 * 52**0.5) < 0.005, f"{yours} Go by way of the variance, over 52 weeks.")
    return "Volatility grows with the square root of time."
