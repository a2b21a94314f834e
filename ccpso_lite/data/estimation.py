"""From prices to returns, and from returns to a mean and a covariance.

Every figure is per period: weekly prices give weekly returns, means and covariances.
"""

from contextlib import suppress

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..support.market_checks import check_size
from .price_files.calendars import days_off, line_up
from .price_files.columns import are_fields, best_field, split_titles
from .price_files.dates import WHOLE, out_of_order
from .price_files.report import Report, day, listing, say, tell
from .price_files.values import GAP_CODES, are_gross, counts_rows, doubts, is_one_asset
from .price_files.words import SURELY_DATE, key

ENOUGH = 0.5  # the share of the dates that must be left once those with a gap are taken out


def to_returns(prices: pd.DataFrame | ArrayLike, *, across_gaps: bool = False) -> pd.DataFrame:
    """Simple returns, price / previous price - 1, for each date but the first.

    A return needs both prices, so a gap stays a gap: it never becomes a return of 0%.
    With `across_gaps`, the whole move across a gap counts on the date that ends the gap.
    Weekends on which only some assets trade are left out, so that Monday's returns span them.
    """
    prices = _as_table(prices, "prices")
    if len(prices) < 2:
        raise ValueError(f"A return needs prices on at least 2 dates, but there are {len(prices)}.")
    if (prices <= 0).any(axis=None):
        raise ValueError(
            f"Prices must be above zero, but {_first(prices, prices <= 0)}. Make it a gap (NaN) "
            "or, if these are returns already, use Market.from_returns."
        )
    prices = prices[~days_off(prices)]
    previous = prices.ffill().shift(1) if across_gaps else prices.shift(1)
    return (prices / previous - 1).iloc[1:]


def checked_returns(returns: pd.DataFrame | ArrayLike) -> pd.DataFrame:
    """Returns that were given as such, with weekends treated as `to_returns` treats them."""
    returns = _as_table(returns, "returns")
    _check_are_returns(returns)
    off = days_off(returns)
    if not off.any():
        return returns
    growth = 1 + np.where(off[:, None], returns.fillna(0), returns)
    starts = np.flatnonzero(np.r_[True, ~off[:-1]])  # a span starts after each trading day
    spanning = np.multiply.reduceat(growth, starts) - 1
    return pd.DataFrame(spanning, returns.index[~off], returns.columns)


def estimate(returns: pd.DataFrame | ArrayLike) -> tuple[pd.Series, pd.DataFrame]:
    """The sample mean and covariance (divided by T - 1) of T returns, given as decimals.

    All assets are measured on the same dates. Measuring each pair on its own dates would
    use more of the data, but can give a portfolio a negative variance.
    """
    returns = _without_gaps(checked_returns(returns))
    dates, assets = returns.shape
    check_size(assets)
    if assets >= dates:
        say(
            f"There are {assets} assets and only {dates} returns of each, so the covariance is "
            "singular: some mixes of assets will look less risky than they are."
        )
    mean = returns.mean()
    deviations = returns - mean
    return mean, deviations.T @ deviations / (dates - 1)


def _without_gaps(returns: pd.DataFrame) -> pd.DataFrame:
    """Keep the dates on which every asset has a return.

    While that would keep under half of the dates, leave out the asset with most gaps:
    one late listing should not cost all the others their history.
    """
    gaps = returns.isna().to_numpy()
    needed = max(2, ENOUGH * (~gaps).any(axis=1).sum())
    gaps_on_date = gaps.sum(axis=1)
    left_out = []
    for asset in np.argsort(-gaps.sum(axis=0), kind="stable"):
        if (gaps_on_date == 0).sum() >= needed:
            break
        gaps_on_date -= gaps[:, asset]
        left_out.append(asset)
    if len(left_out) == returns.shape[1]:
        raise ValueError(
            "Too little data: a covariance needs returns on at least 2 dates (3 prices), and an "
            "asset with returns on half of them. Choose a span of dates that the assets share or, "
            'if they stamp months differently, use prices.resample("ME").last().'
        )
    if left_out:
        say(
            f"Left out {len(left_out)} of {returns.shape[1]} assets, whose gaps would leave too "
            f"few shared dates: {listing(returns.columns[left_out])}."
        )
    returns = returns.drop(columns=returns.columns[left_out])
    complete = returns.dropna()
    if len(complete) < len(returns):
        say(
            f"Left out {len(returns) - len(complete)} of {len(returns)} dates, for want of a "
            f"return for {listing(returns.columns[returns.isna().any()])}; the rest run from "
            f"{day(complete.index[0])} to {day(complete.index[-1])}."
        )
    return complete


def _check_are_returns(returns: pd.DataFrame) -> None:
    if are_gross(returns.to_numpy()):
        raise ValueError(
            "These look like gross returns, 1 + return: subtract 1. For prices, use from_prices."
        )
    # Nothing gains over 50% in a typical period and never falls, but prices look like that.
    like_prices = (returns.min() > 0) & (returns.median() > 0.5)
    never_falls = (returns.min() > 0).all() and returns.max().max() > 0.05
    long_enough = len(returns) >= 5
    if (
        like_prices.all()
        or (long_enough and like_prices.any())
        or (len(returns) >= 30 and never_falls)
    ):
        raise ValueError(
            f"These look like prices, not returns: {returns.median().idxmax()} is large and never "
            "negative. Drop that column or, if all are prices, use Market.from_prices."
        )
    if (returns < -1).any(axis=None):
        raise ValueError(f"A return cannot be below -1, a total loss, but {_too_low(returns)}")


def _too_low(returns: pd.DataFrame) -> str:
    """The lowest return, and the likeliest cure. Rescaling a code for gaps would make it a loss."""
    worst = returns.min().min()
    like_percent = returns.abs().median().median() > 0.1
    if like_percent and worst not in GAP_CODES:
        remedy = "If these are percentages, divide them by 100."
    elif worst > -9 and worst % 1:
        remedy = "If these are log returns, use np.expm1(returns)."
    else:
        remedy = f"If that marks a gap, use returns.replace({worst}, np.nan)."
    return f"{_first(returns, returns == worst)}. {remedy}"


def _as_table(data: pd.DataFrame | ArrayLike, what: str) -> pd.DataFrame:
    """A table of floats, with a row for each date in order and a column for each asset."""
    unchecked = isinstance(data, pd.DataFrame) and "notes" not in data.attrs  # readers add these
    report = Report(f"Your {what}")
    table = _oldest_first(_labelled_numbers(data, what)).astype(float)
    if unchecked:
        table = _assets_only(table, what, report)
    table = line_up(table, report)
    if (endless := table.abs() == np.inf).any(axis=None):
        raise ValueError(f"The {what} must be finite, but {_first(table, endless)}.")
    if unchecked and what == "prices" and not (table <= 0).any(axis=None):
        report.notes += doubts(table, "price")
        if is_one_asset(table.to_numpy()):
            report.note("they move like one asset's open, close and so on; if so, pass its close.")
    tell([report])
    return table


def _labelled_numbers(data: pd.DataFrame | ArrayLike, what: str) -> pd.DataFrame:
    if not isinstance(data, pd.DataFrame):
        if np.ndim(data) != 2:
            raise ValueError(
                f"The {what} must be a table with a row for each date and a column for each "
                f"asset. To read a file, use read_{what}."
            )
        data = pd.DataFrame(np.asarray(data))
    if data.shape[1] == 0:
        raise ValueError(f"The table of {what} has no assets.")
    _refuse_duplicates(data)
    numeric = data.infer_objects().select_dtypes("number", exclude="timedelta")
    others = [c for c in data.columns if c not in numeric or key(str(c)) in SURELY_DATE]
    if len(data) and others:
        raise ValueError(
            f"The {what} must be numbers, but these columns are not: {listing(others)}. "
            "Dates belong in the index (set_index), and numbers stored as text need converting. "
            f"read_{what} does both for a file."
        )
    return data


def _refuse_duplicates(data: pd.DataFrame) -> None:
    names = data.columns[data.columns.duplicated()].unique()
    if len(names):
        raise ValueError(
            f"Duplicate asset names: {listing(names)}. Give each asset its own, and drop copies."
        )
    dates = data.index[data.index.duplicated()].unique()
    if len(dates):
        raise ValueError(
            f"Duplicate dates: {listing(dates)}. If the rows are different assets, pivot them "
            "into columns. If they are copies, keep one of each."
        )


def _assets_only(data: pd.DataFrame, what: str, report: Report) -> pd.DataFrame:
    """Leave out Open, Volume and the like, and row counters."""
    titles = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in data.columns]
    flat = {j: (title, title) for j, title in enumerate(titles)}
    pairs = flat if are_fields(titles) else split_titles(dict(enumerate(titles))) or {}
    fields = list(dict.fromkeys(field for _, field in pairs.values()))
    if len(fields) > 1:
        field = best_field(fields, "price")
        if what == "returns":
            field = best_field(fields, "return") or field
        if not field:
            raise ValueError(f"No {what} are among {listing(fields)}. Pass one column per asset.")
        report.note(f"used {field}, not {listing(other for other in fields if other != field)}.")
        names = {j: name for j, (name, title) in pairs.items() if title == field}
        data = data.iloc[:, list(names)].set_axis(list(names.values()), axis=1)
    if len(counters := data.columns[counts_rows(data.to_numpy())]):
        report.note(f"ignored {listing(counters)}, which only counts rows.")
    return data.drop(columns=counters)


def _oldest_first(data: pd.DataFrame) -> pd.DataFrame:
    if data.index.inferred_type in ("string", "date") and data.isna().any(axis=None):
        with suppress(ValueError):  # it takes real dates to tell a weekend from a gap
            data = data.set_axis(pd.to_datetime(data.index, format="ISO8601"))
    labels = [str(label) for label in data.index]
    found = [WHOLE.fullmatch(label) for label in labels]
    periods = [int(label[1]) for label in found if label and label[0][0].isalpha()]
    if len(periods) == len(data):  # T1, T2 ... T10 do not sort as text
        return data.iloc[np.argsort(periods, kind="stable")]
    sorted_as_text = data.index.inferred_type == "string" and out_of_order(labels)
    if sorted_as_text or not data.index.is_monotonic_increasing:
        raise ValueError(
            "The dates must be ascending, with none missing. Make the index dates with "
            "pd.to_datetime (dayfirst=True for 31/12/2024), and only then sort it. If the rows "
            "are oldest first already, use reset_index(drop=True)."
        )
    return data


def _first(table: pd.DataFrame, marked: pd.DataFrame) -> str:
    row, column = np.argwhere(marked.to_numpy())[0]
    value = table.to_numpy()[row, column]
    return f"{table.columns[column]} has {value} at {day(table.index[row])}"
