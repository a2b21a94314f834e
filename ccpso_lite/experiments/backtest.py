"""Make anyone's file of prices or returns ready for lesson 10's walk forward."""

import inspect
import io
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..data.estimation import checked_returns, to_returns
from ..data.price_files import read_prices, read_returns
from ..data.price_files.doubts import implausible, suspects
from ..data.price_files.report import HoldsPrices, HoldsReturns, day, listing, say
from ..data.price_files.values import are_gross

FEWEST = 24  # periods: a dozen to choose from, and a dozen to be judged on
PRICE_OPTIONS = set(inspect.signature(read_prices).parameters) - {"source"}
RETURN_OPTIONS = set(inspect.signature(read_returns).parameters) - {"source"}
LEFT_OVER = "If that is left over from another file, remove it."


class Plan(NamedTuple):
    label: str
    returns: pd.DataFrame  # NaN wherever an asset is not on the market
    k: int
    past: int
    hold: int

    @property
    def growth(self) -> pd.DataFrame:
        """What 1 invested in each asset has become."""
        return (1 + self.returns).cumprod()

    @property
    def suspects(self) -> list[str]:
        """The assets whose numbers deserve a second look."""
        return suspects(self.growth, _periods_a_year(self.returns.index))


def plan_walk(source: Any, **options: Any) -> Plan:
    """Read `source` with the reader's `options`, fit a walk to it, and say what was understood.

    A table that is already in Python will do too. A ValueError says what the file lacks,
    or which option does not suit it.
    """
    if isinstance(source, pd.DataFrame | pd.Series | np.ndarray):
        source = _as_file(pd.DataFrame(source))
    if not source:
        raise ValueError("No file yet: upload one, or give its path.")
    label = _label(source)
    if options:
        say(f"Options in use: {_written(options)}. Remove any that were meant for another file.")
    returns = _shared_span(_read(source, options), label)
    a_year = _periods_a_year(returns.index)
    past = max(2 * a_year, FEWEST)
    past = min(past, len(returns) // 2)
    doubts = implausible(returns, a_year)
    returns = _bridge_short_gaps(returns, longest=max(1, a_year // 20))
    returns = returns.clip(lower=-0.9999)  # after a total loss there would be no weights
    k = min(10, _usually_on_offer(returns, past, label) // 2)
    _describe(returns, a_year, label)
    for problem, names in doubts.items():
        say(f"CHECK {listing(names)}: {problem}")
    return Plan(label, returns, k, past, hold=past // 4)


def _as_file(table: pd.DataFrame) -> io.BytesIO:
    if isinstance(table.columns, pd.RangeIndex):
        table = table.add_prefix("A")
    file = io.BytesIO(table.to_csv().encode("utf-8"))
    file.name = "your table"
    return file


def _label(source: Any) -> str:
    files = source if isinstance(source, list | tuple) else [source]
    paths = [str(getattr(file, "name", file)) for file in files]
    return listing([Path(path).name for path in paths], 3)


def _written(options: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


def _read(source: Any, options: dict[str, Any]) -> pd.DataFrame:
    """The file's returns, whether it holds returns or prices."""
    if unknown := options.keys() - PRICE_OPTIONS - RETURN_OPTIONS:
        known = ", ".join(sorted(PRICE_OPTIONS | RETURN_OPTIONS))
        raise ValueError(f"There is no option {listing(sorted(unknown))}. The options are {known}.")
    for_prices = {name: options[name] for name in options if name not in RETURN_OPTIONS}
    for_returns = {name: options[name] for name in options if name not in PRICE_OPTIONS}
    if for_prices and for_returns:
        raise ValueError(
            f"{_written(for_prices)} is for prices and {_written(for_returns)} is for returns. "
            "Remove the one that is left over from another file."
        )
    try:
        if for_returns:
            return _from_returns(source, options)
        return _from_prices(source, options)
    except TypeError as error:  # such as skip_lines=3
        raise ValueError(str(error)) from error
    except HoldsPrices:
        raise ValueError(
            f"The file seems to hold prices, but {_written(for_returns)} is for returns. "
            f"{LEFT_OVER}"
        ) from None
    except HoldsReturns:
        if for_prices:
            raise ValueError(
                f"The file seems to hold returns, but {_written(for_prices)} is for prices. "
                f"{LEFT_OVER}"
            ) from None
    say("These look like returns, not prices, and are read as such.")
    return _from_returns(source, options)


def _from_prices(source: Any, options: dict[str, Any]) -> pd.DataFrame:
    prices = read_prices(source, **options)
    if are_gross(prices.to_numpy()):
        raise ValueError("These are 1 + return, not prices. Subtract 1 from each number.")
    return to_returns(prices, across_gaps=True)


def _from_returns(source: Any, options: dict[str, Any]) -> pd.DataFrame:
    return checked_returns(read_returns(source, **options))


def _shared_span(returns: pd.DataFrame, label: str) -> pd.DataFrame:
    """From the first period in which two assets have a return, to the last."""
    returns = returns.dropna(how="all")
    shared = returns.index[returns.count(axis=1) >= 2]
    if len(shared) < FEWEST:
        has = "one asset" if returns.shape[1] == 1 else f"{len(shared)} such periods"
        more = "a column or a file for each asset" if returns.shape[1] == 1 else "more dates"
        raise ValueError(
            f"It takes {FEWEST} periods with returns of two assets; {label} has only {has}. "
            f"Bring {more}."
        )
    return returns.loc[shared[0] : shared[-1]]


def _periods_a_year(dates: pd.Index) -> int:
    if not isinstance(dates, pd.DatetimeIndex):
        return 52  # with no dates, assume weeks
    years = (dates[-1] - dates[0]) / pd.Timedelta(days=365)
    return max(1, round((len(dates) - 1) / years))


def _bridge_short_gaps(returns: pd.DataFrame, longest: int) -> pd.DataFrame:
    """A price stands still for the first `longest` periods of a gap; then it counts as delisted.

    Only earlier periods decide this: nobody knows yet how long a gap will last.
    """
    quoted_lately = returns.ffill(limit=longest).notna()
    return returns.fillna(0).where(quoted_lately)


def _usually_on_offer(returns: pd.DataFrame, past: int, label: str) -> int:
    """The median number of assets whose last `past` returns are complete."""
    complete = returns.notna().rolling(past).sum() == past
    on_offer = complete.sum(axis=1).iloc[past - 1 :]
    if on_offer.min() < 1 or on_offer.median() < 2:
        raise ValueError(
            f"Too few assets of {label} are quoted throughout the {past} periods up to "
            f"{day(on_offer.idxmin())}. Keep a span of dates that they share, without long gaps."
        )
    return int(on_offer.median())


def _describe(returns: pd.DataFrame, a_year: int, label: str) -> None:
    dates = returns.index
    dated = isinstance(dates, pd.DatetimeIndex)
    pace = f"about {a_year} a year" if dated else "taken to be weekly"
    typical = returns.abs().median().median()
    say(f"{label}: {returns.shape[1]} assets ({listing(returns.columns, 8)}).")
    say(f"{len(dates)} returns, {pace}, from {day(dates[0])} to {day(dates[-1])}.")
    say(f"A typical return is {typical:.2%}, up or down.")
    if len(gappy := returns.columns[returns.isna().any()]):
        say(f"With a late listing, a long gap or a delisting: {listing(gappy)}.")
