"""Checks for lesson 10: prices through time, and walking forward."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .verdicts import Case, Wrong, agree, call, exercise, need, number, same, seeded, show


def walk_forward(
    weekly: np.ndarray, choose: Callable[[np.ndarray], np.ndarray], past: int, hold: int
) -> tuple[list[np.ndarray], np.ndarray]:
    portfolios, earned = [], []
    for now in range(past, len(weekly), hold):
        held = choose(weekly[now - past : now])
        portfolios.append(held)
        earned.append(weekly[now : now + hold, held].mean(axis=1))
    return portfolios, np.concatenate(earned)


@exercise("walk_forward", ours=walk_forward)
def only_the_past(function: Any) -> str:
    for weeks, past, hold in [(6, 2, 2), (9, 3, 2), (14, 2, 5), (12, 6, 1)]:
        try:
            _judge_a_walk(function, weeks, past, hold)
        except Wrong as error:
            raise Wrong(f"With {weeks} weeks, past = {past}, hold = {hold}:\n  {error}") from error
    return "No decision saw the future, and every later week was counted once."


def _judge_a_walk(function: Any, weeks: int, past: int, hold: int) -> None:
    """Watch which weeks each decision is shown. Then compare what comes back."""
    weekly = np.random.default_rng(0).normal(0, 0.03, (weeks, 5))
    shown = []

    def choose(known: np.ndarray) -> np.ndarray:
        need(
            np.shape(known)[1:] == (5,), "Give `choose` whole rows: the known weeks of every stock."
        )
        shown.append([week for week in range(weeks) if weekly[week, 0] in np.array(known)[:, 0]])
        return np.sort(np.argsort(np.sum(known, axis=0))[-2:])

    got = call(function, weekly, choose, past, hold)
    decisions = range(past, weeks, hold)
    for now, seen in zip(decisions, shown, strict=False):
        saw = f"The decision before week {now} saw weeks {seen}."
        need(max(seen, default=0) < now, f"{saw} Week {now} has not happened yet.")
        need(seen == list(range(now - past, now)), f"{saw} It should see the latest {past}.")
    when = f"Call it once before each of the weeks {list(decisions)}."
    need(len(shown) == len(decisions), f"Yours calls `choose` {len(shown)} times. {when}")

    portfolios, earned = walk_forward(weekly, choose, past, hold)
    pair = isinstance(got, tuple | list) and len(got) == 2
    need(pair and same(got[0], portfolios), "Return two things: every portfolio, then `earned`.")
    flat = len(got[1]) == len(earned) and all(np.ndim(week) == 0 for week in got[1])
    need(flat, f"`earned` needs one number for each week from {past} to {weeks - 1}.")
    need(
        same(got[1], earned),
        f"Yours earns {show(got[1])}; it should earn {show(earned)}. "
        "A week earns the mean return of the stocks that were last chosen before it.",
    )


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
