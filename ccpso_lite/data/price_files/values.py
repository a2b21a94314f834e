"""Do the numbers make sense as prices, or as returns?"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, compress

import numpy as np
import pandas as pd

from .calendars import is_daily, usual_step
from .doubts import leaps, standstills
from .options import Options
from .report import HoldsPrices, HoldsReturns, Report, count, day, listing, quote
from .words import FIELD, key
from .workings import all_leap, like_prices, like_returns, worked_returns

GAP_CODES = (-99.99, -999.0)
SAYS_PERCENT = re.compile(
    r"per ?cent\b|prozent|\bpct\b|\bin %|[(\[]%[)\]]|^\s*%\s*$", re.IGNORECASE
)


@dataclass
class Values:
    """A file's numbers, a row for each line of data, and what else bears on their meaning."""

    numbers: np.ndarray
    names: list[str]
    lines: np.ndarray
    percent_signs: np.ndarray
    titles: list[str]
    dates: pd.Index
    guessed_wide: bool = False
    field: str = ""  # the title, such as Close, by which the columns were chosen
    positions: Sequence[int] = ()  # of the columns in the file

    @property
    def says_percent(self) -> bool:
        return any(map(SAYS_PERCENT.search, self.titles))

    def first(self, where: np.ndarray) -> tuple[str, int]:
        """The first marked number, described, and its line."""
        row, column = np.unravel_index(where.argmax(), where.shape)
        text = f"{self.numbers[row, column]:g} under {quote(self.names[column])}"
        return text, int(self.lines[row])

    def keep(self, columns: np.ndarray) -> None:
        """Leave out the columns that are not marked."""
        if not columns.all():
            self.numbers = self.numbers[:, columns]
            self.percent_signs = self.percent_signs[columns]
            self.names = list(compress(self.names, columns))
            self.positions = list(compress(self.positions, columns))

    def listed(self, columns: np.ndarray) -> str:
        return listing(quote(self.names[j]) for j in np.flatnonzero(columns))

    def other_reader(self, kind: str) -> str:
        """The call that reads these same columns as prices or as returns, whatever their title."""
        option = f", {kind}_column={self.field!r}" if self.field else ""
        return f"read_{kind}s(...{option})"

    def sample(self, options: Options, report: Report) -> np.ndarray:
        """The numbers that are present; of a large table, an even spread of them."""
        present = ~np.isnan(self.numbers)
        if not present.any():
            raise report.error(
                f"there are no {options.kind}s in the columns read, only gaps. "
                f"If another column holds them, name it with {options.kind}_column=."
            )
        rows = np.flatnonzero(present.any(axis=1))[:: 1 + self.numbers.size // 500_000]
        return self.numbers[rows][present[rows]]


def check_prices(values: Values, options: Options, report: Report) -> None:
    values.sample(options, report)
    titled = bool(options.value_column) or key(values.field) in FIELD
    _refuse_mixture(values, report)
    _refuse_returns(values, titled, options, report)
    _refuse_mixture(values, report, above=0)  # or nonpositive= would make prices of returns
    _settle_nonpositive(values, titled, options, report)
    if values.guessed_wide and is_one_asset(values.numbers):
        raise report.error(
            "the columns move like the open, close, volume and so on of one asset: "
            f"{listing(map(quote, values.names), 10)}. Pick the price with price_column=, "
            'or pass layout="wide" if each column is an asset.'
        )


def _refuse_mixture(values: Values, report: Report, above: float = 2) -> None:
    """Neither reader may take a table of prices and returns as a whole."""
    if not (values.numbers < 0).any():
        return
    returns = like_returns(values.numbers)
    if not returns.any():
        return
    if np.nanmedian(np.abs(values.numbers[:, returns])) < 0.05:
        above = min(above, 0.5)  # beside decimals, 1.02 is no interest rate in percent
    prices = like_prices(values.numbers, above)
    if prices.any():
        raise report.error(
            f"the table mixes prices ({values.listed(prices)}) with returns "
            f"({values.listed(returns)}). Delete the columns of one kind, or give the dates and "
            'the columns that you want, as in cells="A:D" or cells="A:A,F:H".'
        )


def _refuse_returns(values: Values, titled: bool, options: Options, report: Report) -> None:
    if values.percent_signs.any():
        name = quote(values.names[values.percent_signs.argmax()])
        raise report.error(
            f"{name} holds percentages, which are returns, not prices. Use "
            f"{values.other_reader('return')}, or pick the prices with price_column=.",
            kind=HoldsReturns,
        )
    sample = values.sample(options, report)
    sample = sample[~np.isin(sample, GAP_CODES)]
    negative = int((sample < 0).sum())
    if titled or not negative:
        return
    if all_leap(values.numbers[:1000]):  # returns, even if they are seldom negative
        problem = "these look like returns: they leap about, and some are negative."
        raise report.error(f"{problem} Use read_returns.", kind=HoldsReturns)
    if negative < 0.15 * sample.size:
        return
    first = values.numbers[:1000]
    signs = np.where(np.isin(first, GAP_CODES), np.nan, np.sign(first))
    turns = (signs[1:] * signs[:-1] < 0).sum() / max(1, np.isfinite(signs[1:]).sum())
    restless = negative > 1 and turns > 0.2  # back-adjusted prices stay below zero for long
    if restless or np.abs(sample).max() < 1:
        problem = "these look like returns: they often change sign. Use read_returns."
        raise report.error(problem, kind=HoldsReturns)


def _settle_nonpositive(values: Values, titled: bool, options: Options, report: Report) -> None:
    bad = values.numbers <= 0
    if not bad.any():
        return
    text, line = values.first(bad)
    if options.nonpositive == "error":
        surely_prices = titled or _always_above_1(values.numbers).any()
        hint = "" if surely_prices else " For returns, use read_returns."
        raise report.error(
            f"{text} is zero or negative, which a price cannot be. Mend it, or pass "
            f'nonpositive="missing" to make such cells gaps.{hint}',
            line,
        )
    values.numbers[bad] = np.nan
    cells = count(int(bad.sum()), "zero or negative price")
    report.note(f"read {cells} as missing (line {line}: {text}).")
    values.sample(options, report)


def drop_worked_returns(values: Values, options: Options, report: Report) -> None:
    """Leave out the columns that only hold the changes of another column's prices."""
    worked = worked_returns(values.numbers)
    if not worked.any():
        return
    if options.kind == "return":
        raise report.error(
            f"these are prices, with returns worked out beside them ({values.listed(worked)}). "
            "Use read_prices, which leaves the returns out.",
            kind=HoldsPrices,
        )
    report.note(f"ignored returns that were worked out from the prices: {values.listed(worked)}.")
    values.keep(~worked)


def is_one_asset(numbers: np.ndarray) -> bool:
    """Whether the columns behave like one asset's fields, whatever their titles."""
    if not 2 <= numbers.shape[1] <= 8:
        return False
    rows = numbers[~np.isnan(numbers).any(axis=1)][:200]
    if len(rows) < 4 or len(set(rows[0])) == 1:  # series rebased to 100 start out close
        return False
    step = np.median(np.abs(np.diff(np.log(rows), axis=0)), axis=0)
    volume = (rows % 1 == 0).all(axis=0) & (rows.min(axis=0) > 500) & (step > 0.15)
    if volume.sum() == 1 and step[volume][0] > 8 * step[~volume].max():
        return True
    # Or a high and a low closely enclose two columns that cross.
    for four in combinations(range(rows.shape[1]), 4):
        part = rows[:, four]
        low, a, b, high = part[:, part.mean(axis=0).argsort()].T
        enclosed = (low <= np.minimum(a, b)).all() and (np.maximum(a, b) <= high).all()
        if enclosed and (a > b).any() and np.median(high / low) < 1.2:
            return True
    return False


def scale_returns(values: Values, options: Options, report: Report) -> bool:
    """Bring returns to decimals, in place, and say whether they were in percent."""
    numbers = values.numbers
    for code in GAP_CODES:
        if (gaps := numbers == code).any():
            numbers[gaps] = np.nan
            report.note(f"read {code:g} as missing ({count(int(gaps.sum()), 'cell')}).")
    _refuse_prices(values, options, report)
    percent = _in_percent(values, options, report)
    if not options.log:
        _refuse_impossible_loss(values, percent, options, report)
    if percent:
        numbers /= 100
    if (large := _always_above_1(numbers)).any():
        name = values.names[large.argmax()]
        raise report.error(
            f"{quote(name)} is always above 100%, so it holds prices, not returns. "
            f"Remove it, or use read_prices(..., price_column={values.field or name!r})."
        )
    if options.log:
        np.expm1(numbers, out=numbers)
        report.note("turned the log returns into simple returns.")
    return percent


def _refuse_prices(values: Values, options: Options, report: Report) -> None:
    """Prices are no returns, whatever `percent` says: 44 would become 44% a week."""
    values.sample(options, report)
    if values.percent_signs.all():
        return
    above_rates = max(2, 100 * _high_rate(values.dates))
    _refuse_mixture(values, report, above_rates)
    rates = len(values.names) == 1 or _may_be_rates(values, options)
    slow = like_prices(values.numbers, above=above_rates if rates else 0)
    if slow.all() and not are_gross(values.numbers):
        problem = "these look like prices: none is negative, and they change slowly."
        raise report.error(f"{problem} Use {values.other_reader('price')}.", kind=HoldsPrices)


def _may_be_rates(values: Values, options: Options) -> bool:
    """Whether the unit is stated, and makes the numbers as small as interest rates are."""
    percent = values.says_percent if options.percent is None else options.percent
    if options.percent is None and not percent:
        return False
    highest = pd.DataFrame(values.numbers[:1000]).median().max()
    return bool(highest < _high_rate(values.dates) * (100 if percent else 1))


def _high_rate(dates: pd.Index) -> float:
    """Interest for one period at 10% a year, and for at least a month."""
    return 0.1 * max(1 / 12, usual_step(dates) / 365)


def _refuse_impossible_loss(
    values: Values, percent: bool, options: Options, report: Report
) -> None:
    below = values.numbers < (-100 if percent else -1)
    if not below.any():
        return
    text, line = values.first(below)
    worst = values.numbers[below].min() / (100 if percent else 1)
    if not percent and _typical(values.sample(options, report)) > 0.1:
        hint = "If the file is in percent, pass percent=True."
    elif worst > -9 and worst % 1:
        hint = "A log return can be that low: if these are log returns, pass log=True."
    else:
        hint = "If it marks a gap, list it in missing=[...]."
    raise report.error(f"{text} is a loss of more than 100%. {hint}", line)


def _typical(sample: np.ndarray) -> float:
    return float(np.median(np.abs(sample[sample != 0])))


def _always_above_1(numbers: np.ndarray) -> np.ndarray:
    return ((numbers > 1).sum(axis=0) > 2) & ~(numbers <= 1).any(axis=0)


def _in_percent(values: Values, options: Options, report: Report) -> bool:
    sample = values.sample(options, report)
    if values.percent_signs.any():
        _check_percent_signs(values, options, report)
        return True
    if not sample.any():
        return False
    says_percent = values.says_percent
    _refuse_all_positive(values, sample, says_percent, options, report)
    if options.percent is not None:
        return options.percent
    return _percent_by_size(values, sample, says_percent, report)


def _check_percent_signs(values: Values, options: Options, report: Report) -> None:
    if options.percent is False:
        raise report.error("the numbers have % signs. Leave out percent=False.")
    unsigned = (np.abs(values.numbers) > 0).sum(axis=0) > values.percent_signs
    if unsigned.any() and options.percent is None:
        name = quote(values.names[unsigned.argmax()])
        raise report.error(
            f"some numbers have a % sign, but some under {name} "
            "do not. Write them all alike, or pass percent=True if all are in percent."
        )


def _refuse_all_positive(
    values: Values, sample: np.ndarray, says_percent: bool, options: Options, report: Report
) -> None:
    """Gross returns and prices are never negative, and returns often are."""
    as_prices = values.other_reader("price")
    if not (options.percent or says_percent) and are_gross(values.numbers):
        raise report.error(
            f"these look like gross returns, 1 + return, or like prices. {as_prices} reads them "
            "as they are; subtract 1 for returns. If 1.01 means 1.01%, pass percent=True."
        )
    if sample.min() < 0:
        return
    size = _typical(sample)
    problem = f"these look like prices: none is negative. Use {as_prices}."
    if size > 20:
        raise report.error(problem, kind=HoldsPrices)
    told = options.percent is not None or says_percent
    if not told and (size > 0.25 or sample.size >= 20):
        hint = "If they are returns, pass percent=True or percent=False."
        raise report.error(f"{problem} {hint}", kind=HoldsPrices)


def _percent_by_size(
    values: Values, sample: np.ndarray, says_percent: bool, report: Report
) -> bool:
    size = _typical(sample)
    could_be_decimal = size <= (0.05 if is_daily(values.dates) else 0.1)
    if could_be_decimal and not says_percent:
        return False
    impossible_losses = size > 0.25 and (sample < -1).mean() > 0.02
    if not could_be_decimal and (says_percent or impossible_losses):
        reason = "the file says so" if says_percent else "as decimals, losses would pass 100%"
        report.note(f"read the returns as percent ({reason}) and divided by 100; see percent=.")
        return True
    doubt = ", though a title says percent" if says_percent else ""
    raise report.error(
        f"cannot tell percent from decimals: a typical return is {size:.3g}{doubt}. Pass "
        f"percent=True if that means {size:.3g}%, or percent=False if it means {100 * size:.3g}%."
    )


def are_gross(numbers: np.ndarray) -> bool:
    """Whether the numbers jump about near 1, as 1 + return does. Prices wander off instead."""
    table = pd.DataFrame(numbers[:1000])
    distance = (table - 1).abs().median().max()
    step = table.diff().abs().median().max()
    return bool(distance < 0.25 and step > 0.6 * distance and table.min().min() > 0)


def counts_rows(numbers: np.ndarray) -> np.ndarray:
    """Mark the columns that go up or down by 1 a row, but for a skip or a new year's restart."""
    steps = np.diff(numbers[:1000], axis=0)
    steady = np.maximum((steps == 1).sum(axis=0), (steps == -1).sum(axis=0)) >= 0.8 * len(steps)
    whole = (numbers[:1000] % 1 == 0).all(axis=0)
    from_one = (numbers[:1000] <= 1).any(axis=0) & (len(numbers) >= 3)
    counters = steady & whole & (from_one | (len(numbers) >= 6 and not whole.all()))
    return counters & ~counters.all()


def doubts(frame: pd.DataFrame, kind: str) -> Iterator[str]:
    """Leaps, prices that stand still, and gross returns given as prices."""
    if found := [f"{leap.name} on {day(leap.date)}" for leap in leaps(frame, kind)]:
        remedy = " After a split, use adjusted prices." if kind == "price" else ""
        causes = "a split, a change of unit or a slip"
        yield f"kept leaps ({listing(found)}); check for {causes}.{remedy}"
    if found := [f"{name} from {day(date)}" for name, date in standstills(frame, kind).items()]:
        yield (
            f"a price stands still for a long time ({listing(found)}), and will pass for "
            "riskless. If the asset was not traded then, empty the cells of that stretch."
        )
    if kind == "price" and are_gross(frame.to_numpy()):
        yield "these look like gross returns, 1 + return; if so, use from_returns(table - 1)."


def note_oddities(frame: pd.DataFrame, options: Options, report: Report) -> None:
    """Point out what was kept as it is but may surprise: gaps, leaps and look-alike names."""
    gaps = frame.isna().sum()
    if gaps.any():
        cells = count(int(gaps.sum()), "gap")
        report.note(f"{cells} left as missing, in {listing(gaps.index[gaps > 0])}.")
    if len(frame) >= 20 and (few := frame.count() <= len(frame) / 10).any():
        names = listing(frame.columns[few])
        report.note(f"there are very few numbers under {names}; if that is other work, see cells=.")
    if isinstance(frame.index, pd.DatetimeIndex) and not frame.index.is_normalized:
        report.note("days have several rows, so the times of day are kept.")
    report.notes += doubts(frame, options.kind)
    if (alike := frame.columns.str.casefold().duplicated(keep=False)).any():
        report.note(f"kept names apart that differ only in case: {listing(frame.columns[alike])}.")
