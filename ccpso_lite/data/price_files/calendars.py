"""Assets that keep different clocks or calendars, in a file or in a DataFrame."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .report import Report, say

PERIODS = {"W-SAT": "week", "M": "month", "Q": "quarter", "Y": "year"}


class _Way(NamedTuple):
    """A way to join rows: those that get the same label."""

    unit: str
    labels: pd.DatetimeIndex


def line_up(table: pd.DataFrame, report: Report) -> pd.DataFrame:
    """Join the rows of one day, week or month, provided that no asset has two numbers in any."""
    if not isinstance(table.index, pd.DatetimeIndex) or table.notna().all(axis=None):
        return table
    stamps = table.index.tz_localize(None)
    present = table.notna().to_numpy()
    possible = [way for way in _ways(stamps) if _keeps_every_number(way.labels, present)]
    if not possible:
        return table
    unit, labels = min(possible, key=lambda way: way.labels.nunique())
    if not 3 <= labels.nunique() < len(table):
        return table
    report.note(f"the assets stamp each {unit} differently; lined them up by {unit}.")
    return table.groupby(labels.rename(stamps.name)).first()


def _ways(stamps: pd.DatetimeIndex) -> list[_Way]:
    """Every way to join rows that is worth a try."""
    # Rounding suits midnights given in UTC, where Tokyo's falls on the day before.
    ways = [_Way("day", stamps.normalize()), _Way("day", stamps.round("D"))]
    for code, unit in PERIODS.items():
        periods = stamps.to_period(code)
        span = (periods[-1] - periods[0]).n
        if 2 * periods.nunique() > span:  # monthly rows skip most weeks
            last_of_period = periods.searchsorted(periods, side="right") - 1
            ways.append(_Way(unit, stamps[last_of_period]))
    return ways


def _keeps_every_number(labels: pd.DatetimeIndex, present: np.ndarray) -> bool:
    """Whether no asset has two numbers under one label."""
    return all(labels[rows].is_unique for rows in present.T)


def days_off(table: pd.DataFrame) -> np.ndarray:
    """Mark the days on which only some assets trade: a stock's weekends, beside a coin."""
    present = table.notna()
    if not is_daily(table.index) or present.all(axis=None):
        return np.zeros(len(table), dtype=bool)
    weekday = pd.DatetimeIndex(table.index).day_of_week
    trades = present.groupby(weekday).any()  # a row for each day of the week
    gaps = _inner_gaps(present)
    weekend_gaps = gaps & ~trades.loc[weekday].to_numpy()
    rests = (trades.sum() >= 5) & (weekend_gaps.sum() >= 2)  # the assets that have weekends
    if not rests.any():
        return np.zeros(len(table), dtype=bool)
    weekends = weekend_gaps.loc[:, rests].any(axis=1)
    holidays = gaps.loc[:, rests].all(axis=1)
    off = weekends | holidays
    say(f"Some assets do not trade on {off.sum()} days; the next day's returns span them.")
    return off.to_numpy()


def _inner_gaps(present: pd.DataFrame) -> pd.DataFrame:
    """Mark the gaps between an asset's first number and its last."""
    has_begun = present.cummax()
    goes_on = present[::-1].cummax()[::-1]
    return ~present & has_begun & goes_on


def usual_step(dates: pd.Index) -> float:
    """The median number of days from one date to the next; 7 for a table with no dates."""
    if not isinstance(dates, pd.DatetimeIndex) or dates.nunique() < 2:
        return 7
    return dates.unique().sort_values().to_series().diff().median() / pd.Timedelta(days=1)


def is_daily(dates: pd.Index) -> bool:
    return usual_step(dates) < 4
