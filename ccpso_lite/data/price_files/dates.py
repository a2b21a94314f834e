"""Dates from text. One order must fit the whole column; where two fit, the user chooses."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache, partial
from typing import NamedTuple

import pandas as pd

from .options import Options
from .report import Report, quote
from .words import MONTH, foreign_months, key

CLOCK = re.compile(
    r"(?:T|,?\s+)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"\s*(?P<half>[AaPp][Mm])?"
    r"\s*(?P<zone>Z|[A-Z]{3,4})?"
    r"\s*(?P<offset>[-+]\d\d(?::?\d\d)?)?$"
)
FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|\s?[rгр])\b|\bde\b")  # 6th, 2024 r., 6 de mayo
WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+", re.IGNORECASE)
YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.年]|\. )(\d\d?)(?:[-/.月]|\. )(\d\d?)[.日]?")
ANY_ORDER = re.compile(r"(\d\d?)(?:[-/.]|\. )(\d\d?)(?:[-/.]|\. )(\d{4}|\d\d)")
YEAR_MONTH = re.compile(r"([12]\d{3})[-/Mm年](\d\d?)月?")
MONTH_YEAR = re.compile(r"(\d\d?)[-/]([12]\d{3})")
QUARTER = re.compile(r"([12]\d{3})[- ]?Q([1-4])")
COMPACT = re.compile(r"(?:1[89]|2[01])\d\d(?:0[1-9]|1[0-2])(?:[0-3]\d)?")  # 202403 or 20240306
YEAR = re.compile(r"(?:1[89]|20)\d\d")
WHOLE = re.compile(r"(?i:(?:[tdwmp]|obs|row|time|day|week|month|period)[ _]?)?(\d{1,13})(?:\.0+)?")
ORDERS = {"day first": (2, 1, 0), "month first": (2, 0, 1), "year first": (0, 1, 2)}
EXCEL_DAY_ZERO = datetime(1899, 12, 30)
FORMAT_HINT = 'give the form of your dates, such as date_format="%d/%m/%Y" for 31/12/2024'


class Written(NamedTuple):
    """A date as written: year, month and day if `ordered`, else three numbers as they came."""

    parts: tuple[int, ...]
    ordered: bool
    seconds: int = 0
    zoned: bool = False

    @property
    def short_year(self) -> bool:
        year = self.parts[0] if self.ordered else self.parts[2]
        return year < 100


@lru_cache(maxsize=20_000)  # the files of a folder mostly share their dates
def split_date(cell: str) -> Written | None:
    text = cell.strip()
    if len(text) > 60:
        return None
    seconds, zoned = 0, False
    if clock := CLOCK.search(text):
        text = text[: clock.start()]
        seconds = _seconds(clock)
        zoned = bool(clock["zone"] or clock["offset"])
    text = WEEKDAY.sub("", text)
    if found := YEAR_FIRST.fullmatch(text) or ANY_ORDER.fullmatch(text):
        numbers = tuple(map(int, found.groups()))
        ordered = found.re is YEAR_FIRST
        return Written(numbers, ordered, seconds, zoned)
    if clock and len(text) == 8 and COMPACT.fullmatch(text):
        numbers = int(text[:4]), int(text[4:6]), int(text[6:])
        return Written(numbers, True, seconds, zoned)
    parts = _start_of_period(text) or _with_month_name(text)
    return Written(parts, True, seconds, zoned) if parts else None


def _seconds(clock: re.Match[str]) -> int:
    """The time of day, in seconds since midnight."""
    hour = int(clock["hour"])
    if clock["half"]:
        hour %= 12
        if clock["half"].lower() == "pm":
            hour += 12
    return 3600 * hour + 60 * int(clock["minute"]) + int(clock["second"] or 0)


def _start_of_period(text: str) -> tuple[int, int, int] | None:
    """The first day of 2024-03, 03/2024 or 2024Q1."""
    if found := YEAR_MONTH.fullmatch(text):
        return int(found[1]), int(found[2]), 1
    if found := MONTH_YEAR.fullmatch(text):
        return int(found[2]), int(found[1]), 1
    if found := QUARTER.fullmatch(text):
        first_month = 3 * int(found[2]) - 2
        return int(found[1]), first_month, 1
    return None


def _with_month_name(text: str) -> tuple[int, int, int] | None:
    text = FILLER.sub("", text)
    names = re.findall(r"[^\W\d_]+", text)
    numbers = re.findall(r"\d+", text)
    if len(names) != 1:
        return None
    match [len(number) for number in numbers]:
        case [4]:
            year, day = numbers[0], "1"
        case [4, 1 | 2]:
            year, day = numbers
        case [1 | 2, 2 | 4]:
            day, year = numbers
        case _:
            return None
    month = _month(names[0])
    return (int(year), month, int(day)) if month else None


def _month(name: str) -> int | None:
    month = MONTH.get(key(name))
    if month is None and len(name) > 2:
        return foreign_months().get(key(name))
    return month


def looks_like_date(cell: str) -> bool:
    return split_date(cell) is not None


def out_of_order(cells: list[str]) -> bool:
    """Whether these are all dates, and do not ascend in any order of day, month and year."""
    written = [date for cell in cells if (date := split_date(cell))]
    if len(written) < len(cells) or all(date.ordered and date.zoned for date in written):
        return False  # labels, or times that only their zones can put in order
    for order in ORDERS:
        dates = [built for date in written if (built := _build(date, order))]
        if len(dates) == len(written) and dates == sorted(dates):
            return False
    return True


def date_test(options: Options, whole_numbers: bool) -> Callable[[str], bool]:
    """The test that tells a row of the table from a title or a footer."""
    if form := options.date_format:
        return lambda cell: _by_format(cell, form) is not None
    if whole_numbers:
        return lambda cell: bool(split_date(cell) or WHOLE.fullmatch(cell.strip()))
    return looks_like_date


def _by_format(cell: str, form: str) -> Written | None:
    try:
        date = datetime.strptime(cell.strip(), form)
    except (ValueError, re.error):
        return None
    year = date.year % 100 if "%y" in form else date.year
    seconds = 3600 * date.hour + 60 * date.minute + date.second
    return Written((year, date.month, date.day), True, seconds)


def parse_dates(lines: dict[str, int], options: Options, report: Report) -> pd.Index:
    """Read each distinct date cell. `lines` gives the line on which each first stands."""
    form = options.date_format
    read = partial(_by_format, form=form) if form else split_date
    written = {cell: date for cell in lines if (date := read(cell))}
    if not written:
        return _from_whole_numbers(lines, report)
    for cell, line in lines.items():
        if cell not in written:
            raise report.error(f"{quote(cell)} is not written like the other dates. Mend it.", line)
    dates = _in_the_one_order(written, lines, options.dayfirst, report)
    index = pd.DatetimeIndex(dates)
    _refuse_swapped(index, written, lines, report)
    if options.dayfirst is not None and _all_in_one_month(index):
        report.note("every year's dates fall in the same month; check dayfirst=.")
    if any(date.short_year for date in written.values()):
        first, last = index.min().date(), index.max().date()
        report.note(f"years have two digits; took the dates to run from {first} to {last}.")
    if any(date.zoned for date in written.values()):
        return _without_zones(index, written, report)
    return index


def _all_in_one_month(index: pd.DatetimeIndex) -> bool:
    """Monthly dates, with day and month swapped, become 1 to 12 January of each year."""
    return index.month.nunique() == 1 and 1 < index.year.nunique() < len(index)


def _refuse_swapped(
    index: pd.DatetimeIndex, written: dict[str, Written], lines: dict[str, int], report: Report
) -> None:
    """A spreadsheet converts the dates that it can read, perhaps wrongly, and leaves the rest."""
    unordered = [cell for cell, date in written.items() if not date.ordered]
    mixed = 0 < len(unordered) < len(written)
    if not mixed or index.is_monotonic_increasing or index.is_monotonic_decreasing:
        return
    cell = unordered[0]
    raise report.error(
        f"{quote(cell)} is written unlike other dates, and the dates are out of order. A "
        "spreadsheet may have swapped day and month in some rows: use the original file.",
        lines[cell],
    )


def _without_zones(
    index: pd.DatetimeIndex, written: dict[str, Written], report: Report
) -> pd.DatetimeIndex:
    """Midnight, shown in a zone whose clocks change on other days, slips to 23:00."""
    times = {date.seconds for date in written.values()}
    if times == {0, 23 * 3600}:
        report.note("took 23:00 for the next day's midnight, moved by a clock change.")
        return index.round("D")
    report.note("ignored the time zones; dates are kept as written.")
    return index


@lru_cache(maxsize=20_000)
def _build(date: Written, order: str) -> datetime | None:
    year, month, day = date.parts
    if not date.ordered:
        year, month, day = (date.parts[i] for i in ORDERS[order])
    if year < 100:  # prices are history, so such a year is never later than next year
        latest = datetime.now().year + 1
        year = latest - (latest - year) % 100
    try:
        return datetime(year, month, day) + timedelta(seconds=date.seconds)
    except (ValueError, OverflowError):
        return None


def _in_the_one_order(
    written: dict[str, Written], lines: dict[str, int], dayfirst: bool | None, report: Report
) -> list[datetime]:
    """The dates, read in the only order of day, month and year that fits them all."""
    tried = {}
    for order in _orders_to_try(written, dayfirst):
        tried[order] = [_build(date, order) for date in written.values()]
    best = min(tried, key=lambda order: tried[order].count(None))
    if None in tried[best]:
        cell = list(written)[tried[best].index(None)]
        raise report.error(_not_real(cell, written[cell], best, dayfirst), lines[cell])
    for order, dates in tried.items():
        if None in dates or dates == tried[best]:
            continue
        for cell, one, other in zip(written, tried[best], dates, strict=True):
            if one != other:
                readings = f"{one:%Y-%m-%d} ({best}) or {other:%Y-%m-%d} ({order})"
                raise report.error(_ambiguous(cell, written[cell], readings), lines[cell])
    return [date for date in tried[best] if date]


def _orders_to_try(written: dict[str, Written], dayfirst: bool | None) -> list[str]:
    if dayfirst is not None:
        return ["day first" if dayfirst else "month first"]
    if all(date.ordered for date in written.values()):
        return ["year first"]
    return list(ORDERS)


def _not_real(cell: str, date: Written, order: str, dayfirst: bool | None) -> str:
    reason = "the other dates suggest" if dayfirst is None else f"{dayfirst=} asks"
    how = "" if date.ordered else f" when read {order}, as {reason}"
    return f"{quote(cell)} is not a real date{how}. Mend it, or {FORMAT_HINT}."


def _ambiguous(cell: str, date: Written, readings: str) -> str:
    remedy = "Pass dayfirst=True or dayfirst=False"
    if date.short_year:
        remedy += ' (for year first, date_format="%y/%m/%d" or the like)'
    return (
        f"the dates are ambiguous: {quote(cell)} could be {readings}, "
        f"and no other date tells day from month. {remedy}."
    )


def _from_whole_numbers(lines: dict[str, int], report: Report) -> pd.Index:
    """Dates such as 20240306, years, Excel's serial numbers, Unix times, or row numbers."""
    digits = [WHOLE.sub(r"\1", cell.strip()) for cell in lines]
    numbers = pd.Index([int(text) for text in digits])
    compact = [n for n in numbers if COMPACT.fullmatch(str(n))]
    if 2 * len(compact) >= len(numbers):
        typical = compact[len(compact) // 2]
        return _from_compact(numbers, typical, lines, report)
    low, high = numbers.min(), numbers.max()
    if low >= 1800 and high <= 2200:
        report.note("read the whole numbers in the date column as years.")
        return pd.to_datetime(numbers.astype(str), format="%Y")
    if low >= 10_000 and high <= 80_000:
        dates = pd.DatetimeIndex([EXCEL_DAY_ZERO + timedelta(days=n) for n in numbers])
        report.note(f"read the dates as Excel serial numbers: {low} is {dates.min().date()}.")
        return dates
    in_seconds = low >= 10**8 and high < 5 * 10**9
    in_milliseconds = low >= 10**11 and high < 5 * 10**12
    if in_seconds or in_milliseconds:
        seconds = numbers // 1000 if in_milliseconds else numbers
        dates = pd.to_datetime(seconds, unit="s").as_unit("us")
        report.note(f"read the dates as Unix times in UTC: {low} is {dates.min().date()}.")
        return dates
    if low < 1800 and high - low < 2 * len(lines):
        report.note(f"there are no dates; the rows are numbered, {low} (the oldest) to {high}.")
        return numbers
    raise _unreadable(0, lines, report)


def _from_compact(
    numbers: pd.Index, typical: int, lines: dict[str, int], report: Report
) -> pd.Index:
    """All must be written like the typical one: 202403, or 20240306."""
    texts = numbers.astype(str)
    length = len(str(typical))
    form = "%Y%m" if length == 6 else "%Y%m%d"
    dates = pd.to_datetime(texts, format=form, errors="coerce")
    wrong = dates.isna() | (texts.str.len() != length)
    if wrong.any():
        raise _unreadable(int(wrong.argmax()), lines, report)
    return dates


def _unreadable(position: int, lines: dict[str, int], report: Report) -> ValueError:
    cell = list(lines)[position]
    return report.error(
        f"cannot read {quote(cell)} as a date like the rest. Mend it, give the form of your "
        'dates, such as date_format="%y%m%d" for 241231, or name another column with date_column=.',
        lines[cell],
    )
