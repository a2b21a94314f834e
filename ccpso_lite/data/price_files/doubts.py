"""Numbers that can be read, but that a real asset seldom has."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

JUMP = 8  # a return that multiplies or divides by this much is worth a look
SPLIT = 1.85  # and so is a price that does: a split of two for one, on a lively day
STILL = 8  # this many periods in a row without a move
TWINS = 0.995  # a correlation that two companies do not reach


class Leap(NamedTuple):
    size: float
    name: str
    date: Any


def leaps(frame: pd.DataFrame, kind: str) -> list[Leap]:
    """Every move the size of a split, the largest first. `kind` is "price" or "return"."""
    jump = SPLIT if kind == "price" else JUMP
    found = []
    for name, column in frame.items():
        dates, growth = _growth(column, kind)
        odd = (growth > jump) | (growth < 1 / jump)
        if kind == "price":
            odd |= (growth >= 0.65) & (growth <= 0.685)  # three shares for two
        for i in np.flatnonzero(odd).tolist():
            size = max(growth[i], 1 / max(growth[i], 1e-9))
            found.append(Leap(size, str(name), dates[i]))
    return sorted(found, key=lambda leap: -leap.size)


def standstills(frame: pd.DataFrame, kind: str) -> dict[str, Any]:
    """The assets whose price stops moving for a long time, and the date from which it stands."""
    found = {}
    for name, column in frame.items():
        dates, growth = _growth(column, kind)
        moves = np.r_[-1, np.flatnonzero(growth != 1), len(growth)]
        waits = np.diff(moves) - 1
        if waits.max() >= STILL:
            last_move = moves[waits.argmax()]
            found[str(name)] = dates[max(last_move, 0)]
    return found


def _growth(column: pd.Series, kind: str) -> tuple[pd.Index, np.ndarray]:
    """The dates of an asset's returns, and 1 + each return."""
    numbers = column.to_numpy()
    present = ~np.isnan(numbers)
    dates, numbers = column.index[present], numbers[present]
    if kind == "price":
        return dates[1:], numbers[1:] / numbers[:-1]
    return dates, 1 + numbers


def implausible(returns: pd.DataFrame, a_year: int) -> dict[str, list[str]]:
    """What is hard to believe of these returns, and of which assets."""
    returns = returns.loc[:, returns.count() >= 12]
    volatility = returns.std() * a_year**0.5
    wild = (volatility > 3) | (returns.median().abs() * a_year > 5)
    never_falls = (returns.min() >= 0) & ~wild
    calm = (volatility < 0.01) & ~never_falls
    still = returns.columns.isin(list(standstills(returns, "return")))
    copy = _copies(returns)
    tests = {
        "gains or losses of hundreds of per cent a year. Are the units right?": wild,
        "it never falls. Is it an interest rate, or a price among returns?": never_falls,
        "a volatility under 1% a year. Was it divided by 100 once too often?": calm,
        "its price stands still for a long time, so it will pass for riskless.": still,
        "it moves just like an earlier column. Is it a copy, such as prices rebased to 100?": copy,
    }
    return {text: list(returns.columns[marked]) for text, marked in tests.items() if marked.any()}


def _copies(returns: pd.DataFrame) -> np.ndarray:
    """Mark the assets whose returns are all but those of an earlier one, rescaled."""
    moves = (returns - returns.mean()).fillna(0).to_numpy()
    lengths = np.linalg.norm(moves, axis=0)
    moves = moves / np.where(lengths > 0, lengths, 1)
    copies = [(moves[:, j] @ moves[:, :j] > TWINS).any() for j in range(moves.shape[1])]
    return np.array(copies, dtype=bool)


def suspects(prices: pd.DataFrame, a_year: int) -> list[str]:
    """The names of the assets that leap, or whose returns are implausible."""
    names = [leap.name for leap in leaps(prices, "price")]
    returns = prices / prices.shift() - 1
    for more in implausible(returns, a_year).values():
        names += more
    return list(dict.fromkeys(names))
