"""Checks for lesson 10: prices through time, and walking forward."""

from typing import Any

import numpy as np

from .verdicts import Case, agree, exercise, need, number, seeded


@exercise("10.1", "yearly_volatility")
def yearly_volatility(answer: Any) -> str:
    got = number(answer)
    yours = f"Yours is {got:.4g}."
    need(abs(got - 0.03 * 52) > 0.01, f"{yours} Variances add up over weeks; volatilities do not.")
    need(abs(got - 0.03**2 * 52) > 0.004, f"{yours} That is the yearly variance.")
    need(got < 1, f"{yours} Give a decimal, such as 0.25 for 25%.")
    need(abs(got - 0.03 * 52**0.5) < 0.005, f"{yours} Go by way of the variance, over 52 weeks.")
    return "Volatility grows with the square root of time."


@exercise("10.2", "trading_cost")
def trading_cost(function: Any) -> str:
    def case(rng: np.random.Generator, k: int) -> Case:
        old, new = (rng.permutation(2 * k)[:k] for _ in range(2))
        return {"old": old, "new": new, "fee": float(rng.choice([0.01, 0.002, 0.05, 0]))}

    def cost(old: np.ndarray, new: np.ndarray, fee: float) -> float:
        return fee * len(set(old) ^ set(new)) / len(new)

    def by_place(old: np.ndarray, new: np.ndarray, fee: float) -> float:
        return 2 * fee * float(np.mean(old != new))

    slips = {
        "You pay to sell, and again to buy.": lambda old, new, fee: cost(old, new, fee / 2),
        "Each stock is only 1/K of the money.": lambda old, new, fee: cost(
            old, new, fee * len(new)
        ),
        "A stock that stays may change its place in the array.": by_place,
    }
    hint = "Each stock is 1/K of the money, and one that stays costs nothing."
    agree(function, cost, seeded(case, [1, 2, 3, 10]), hint, slips)
    return "Spread that over the weeks held, and set it against the gains above."


@exercise("10.3", "known_weeks")
def no_peeking(function: Any) -> str:
    def case(rng: np.random.Generator, weeks: int) -> Case:
        now = int(rng.integers(1, weeks))
        weekly = np.arange(weeks)[:, None] + np.array([0, 0.5])  # row 3 is [3, 3.5]
        return {"weekly": weekly, "now": now, "past": int(rng.integers(1, now + 1))}

    def known(weekly: np.ndarray, now: int, past: int) -> np.ndarray:
        return weekly[:now][-past:]

    unknown = "Week `now` has not happened yet."
    slips = {
        unknown: lambda w, now, past: known(w, now + 1, past),
        f"{unknown} End one row sooner.": lambda w, now, past: known(w, now + 1, past + 1),
        "That is one week too few.": lambda w, now, past: w[now - past + 1 : now],
    }
    hint = "Return the `past` latest rows that are known by then, oldest first."
    agree(function, known, seeded(case, [3, 5, 12]), hint, slips)
    return "Even one week of the future can make a walk look far better than it is."


@exercise("weeks_needed")
def weeks_needed(answer: Any) -> str:
    got = number(answer)
    yours = f"Yours is {got:.4g}."
    need(abs(got - 40) > 0.5, f"{yours} That is the square root of the number of weeks.")
    need(abs(got - 1600 / 52) > 1, f"{yours} That is the number of years. Give weeks.")
    need(abs(got - 40**0.5) > 0.5, f"{yours} To undo a square root, square.")
    need(abs(got - 1600) <= 1, f"{yours} Solve 4 / √weeks = 0.1, with both sides in per cent.")
    return "That is about 31 years, and few companies stay the same for so long."
