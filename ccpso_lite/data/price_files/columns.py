"""Decide what the columns are: an asset each, the fields of one asset, or a long table."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from . import words
from .dates import looks_like_date
from .header import Header, Titles, cell_at
from .numerals import is_fraction, is_missing, is_number
from .options import Options
from .report import HoldsPrices, HoldsReturns, Report, listing, quote
from .words import key

SAYS_ADJUSTED = re.compile(
    r"(?=.*(?<!un)(?<!no[nt])adj)(?=.*(clos|price))(?!.*(open|high|low|fac))"
)


@dataclass
class Columns:
    positions: list[int]  # of the columns of numbers to read
    names: list[str]  # one for each position
    ticker: int | None = None  # in a long table, the position of the assets' names
    guessed_wide: bool = False  # the columns were taken for assets for want of any other sign
    field: str = ""  # the title, such as Close, by which they were chosen
    company: int | None = None  # the position of a code that tells companies with one ticker apart
    returns: int | None = None  # the position of returns, to check the prices against


@dataclass
class _Sample:
    """The first rows of data, by column. The date column is kept apart."""

    date: int
    dates: list[str]
    rows: list[list[str]]
    cells: dict[int, list[str]]  # by position, without the empty ones
    text: list[int]
    numeric: list[int]


def choose_columns(header: Header, titles: Titles, options: Options, report: Report) -> Columns:
    sample = _sample(header, titles.names, options)
    _refuse_split_dates(sample, titles, report)
    if titles.fields:
        return _under_two_rows(sample, titles.names, titles.fields, options, report)
    if options.layout is None and (columns := _by_field(sample, titles, options, report)):
        return columns
    _ignore_text(sample, titles.names, options, report)
    names = [titles.names[j] for j in sample.numeric]
    return Columns(sample.numeric, names, guessed_wide=options.layout is None)


def _sample(header: Header, names: list[str], options: Options) -> _Sample:
    rows = [cells for _, cells in header.sample]
    dates = [cell_at(row, header.date) for row in rows]
    sample = _Sample(header.date, dates, rows, cells={}, text=[], numeric=[])
    gaps = {str(word).casefold() for word in options.missing}
    for j, name in enumerate(names):
        if j == header.date:
            continue
        cells = sample.cells[j] = [cell for row in rows if (cell := cell_at(row, j))]
        only_gaps = all(is_missing(cell) or cell.casefold() in gaps for cell in cells)
        wordy = key(name) in words.SURELY_DATE or not any(map(is_number, cells))
        if wordy and not only_gaps:
            sample.text.append(j)
        else:
            sample.numeric.append(j)
    return sample


def _refuse_split_dates(sample: _Sample, titles: Titles, report: Report) -> None:
    calendar = [name for name in titles.names if key(name) in words.PERIOD]
    if len(calendar) > 1 and len(sample.dates[0]) <= 4:
        split = f"the date is split over {listing(map(quote, calendar))}"
        raise report.error(f"{split}. Join them in one column, as in 2024-03-06.", titles.line)


def _under_two_rows(
    sample: _Sample, names: list[str], fields: list[str], options: Options, report: Report
) -> Columns:
    """One row of titles names the assets, and another their fields."""
    pairs = {}
    name = field = ""
    for j, cells in sample.cells.items():
        name = names[j] or name  # the title of a merged cell carries over to its right
        field = fields[j] or field
        if j in sample.numeric and (names[j] or fields[j] or cells):
            pairs[j] = name, field
    either = [name or field for name, field in zip(names, fields, strict=False)]
    _ignore_text(sample, either, options, report)
    return _one_field_each(pairs, options, report)


def _by_field(sample: _Sample, titles: Titles, options: Options, report: Report) -> Columns | None:
    """The columns of a table whose one row of titles names fields. None if it names assets."""
    ticker = _ticker_column(sample, titles.names, options, report)
    named = {j: titles.names[j] for j in sample.cells if titles.names[j] and j != ticker}
    numbers = {j: name for j, name in named.items() if j in sample.numeric}
    if ticker is not None or options.value_column:
        return _one_column(named, numbers, ticker, titles.line, options, report)
    if options.kind == "price" and _assets_and_their_returns(list(numbers.values())):
        return None
    if are_fields(list(numbers.values())):
        return _one_column(named, numbers, None, titles.line, options, report)
    if joined := split_titles(numbers):
        return _one_field_each(joined, options, report)
    if known := [name for name in numbers.values() if key(name) in words.FIELD]:
        report.note(
            f"took {listing(map(quote, known))} for the name of an asset; if this file "
            f"describes one asset, pass {options.kind}_column=."
        )
    return None


def _assets_and_their_returns(titles: list[str]) -> bool:
    """Whether the titles run like ALDER, Return, BIRCH, Return."""
    fields = [key(title) for title in titles if key(title) in words.FIELD]
    only_returns = all(field in words.RETURN for field in fields)
    return only_returns and 1 < len(fields) < len(titles)


def _one_column(
    named: dict[int, str],
    numbers: dict[int, str],
    ticker: int | None,
    line: int,
    options: Options,
    report: Report,
) -> Columns:
    """The one column to read, in a long table or in a file about a single asset."""
    long = ticker is not None
    if long and len(numbers) == 1 and not options.value_column:
        [only] = numbers.values()
        if key(only) not in words.FIELD:
            named = numbers
    titles = list(named.values())
    field = _pick_field(titles, options, report)
    lone = sum(key(title) in words.FIELD for title in titles) == 1
    told = long or options.value_column or "close" in key(field)
    if lone and len(numbers) > 2 and not told:  # perhaps one asset of many is called Price
        raise _cannot_tell(titles, options, report)
    positions = [j for j, title in named.items() if title == field]
    if len(positions) > 1:
        twice = f"several columns are titled {quote(field)}"
        remedy = f"Put the asset's name before every title but the date's, as in 'ALDER {field}'."
        raise report.error(f"{twice}. {remedy}", line)
    others = {key(title): j for j, title in named.items() if j not in positions}
    return Columns(
        positions,
        [field if long else PurePath(report.name).stem],
        ticker,
        field=field,
        company=next((others[word] for word in words.COMPANY if word in others), None),
        returns=next((others[word] for word in words.RETURN if word in others), None),
    )


def _ignore_text(sample: _Sample, names: list[str], options: Options, report: Report) -> None:
    """Leave out columns of text, but do not choose between two columns of dates."""
    for j in sample.text:
        cells = sample.cells[j]
        dated = key(names[j]) in words.SURELY_DATE or any(map(looks_like_date, cells))
        if not dated or cells == sample.dates:
            continue
        problem = f"columns {sample.date + 1} and {j + 1} hold different dates."
        if key(names[j]) == key(names[sample.date]):
            raise report.error(f"{problem} Delete the one that does not date the numbers.")
        if options.date_column is None:
            remedy = "If one of them dates every number, name it with date_column=."
            raise report.error(f"{problem} {remedy}")
    if sample.text:
        report.note(f"ignored columns of text: {listing(quote(names[j]) for j in sample.text)}.")


def are_fields(titles: list[str]) -> bool:
    """Whether these are Open, Close and so on, given that OPEN and LOW are also real tickers."""
    known = [title for title in titles if key(title) in words.FIELD]
    certain = [title for title in known if key(title) not in words.TICKER_LIKE]
    if len(titles) > 20:
        return len(certain) > 1
    if len(titles) == 1:
        return bool(known) and (bool(certain) or not known[0].isupper())
    return bool(certain) or len(known) > 2 or (len(known) == 2 and not "".join(known).isupper())


def _ticker_column(
    sample: _Sample, names: list[str], options: Options, report: Report
) -> int | None:
    if options.ticker_column is not None:
        titles = [names[j] for j in sample.cells]
        return names.index(_named(options.ticker_column, "ticker_column", titles, report))
    dates_repeat = 2 * len(set(sample.dates)) <= len(sample.dates)
    titled = [j for j, cells in sample.cells.items() if cells and key(names[j]) in words.TICKER]
    for j in sorted(titled, key=lambda j: words.TICKER.index(key(names[j]))):
        cells = sample.cells[j]
        codes = not any(map(is_fraction, cells))
        repeats = dates_repeat or len(set(cells)) < len(cells)
        if j in sample.text or key(names[j]) in words.SYMBOL or (codes and repeats):
            return j
    for j in sample.text:
        if dates_repeat and _tells_rows_apart(sample, j):
            report.note(f"took the assets' names from {quote(names[j])}; see ticker_column=.")
            return j
    return None


def _tells_rows_apart(sample: _Sample, j: int) -> bool:
    """Whether the rows of one date all differ in this column, which is not a time of day."""
    if re.match(r"\d\d?:\d\d", sample.cells[j][0]):
        return False
    pairs = {(cell_at(row, sample.date), cell_at(row, j)) for row in sample.rows}
    return len(pairs) == len(sample.rows)


def _named(wanted: str, option: str, titles: list[str], report: Report) -> str:
    for form in (str, str.casefold, key):
        if len(found := {t for t in titles if t and form(t) == form(wanted)}) == 1:
            return found.pop()
    shown = listing(map(quote, titles), 20)
    raise report.error(f"{option}={wanted!r} is not among the columns: {shown}.")


def _pick_field(titles: list[str], options: Options, report: Report) -> str:
    """The title of the column that holds the prices, or the returns."""
    titles = list(dict.fromkeys(titles))
    option = f"{options.kind}_column"
    if options.value_column:
        return _named(options.value_column, option, titles, report)
    other = "return" if options.kind == "price" else "price"
    if field := best_field(titles, options.kind):
        rivals = {t.casefold() for t in titles if key(re.sub(r"\.\d+$", "", t)) == key(field)}
        if len(rivals) > 1:  # Close (USD) and Close (EUR), or Close and Close.1
            raise _cannot_tell(titles, options, report)
    elif found := best_field(titles, other):
        raise report.error(
            f"{quote(found)} holds {other}s, not {options.kind}s. Use read_{other}s, or pick one "
            f"of {listing(map(quote, titles), 20)} with {option}=.",
            kind=HoldsReturns if other == "return" else HoldsPrices,
        )
    elif len(titles) == 1 and key(titles[0]) not in words.OTHER:
        field = titles[0]
    else:
        raise _cannot_tell(titles, options, report)
    if rest := [quote(title) for title in titles if title != field]:
        report.note(f"used {quote(field)}, not {listing(rest)}; {option}= picks another.")
    return field


def best_field(titles: list[str], kind: str) -> str | None:
    """An adjusted close comes before a close, even under a title that no list holds."""
    ranks = {key(title): title for title in reversed(titles)}
    adjusted = [key(title) for title in titles if SAYS_ADJUSTED.match(key(title))]
    wanted = words.RETURN if kind == "return" else words.ADJUSTED + adjusted + words.CLOSE
    return next((ranks[word] for word in wanted if word in ranks), None)


def _cannot_tell(titles: list[str], options: Options, report: Report) -> ValueError:
    return report.error(
        f"cannot tell which column holds the {options.kind}s: {listing(map(quote, titles), 20)}. "
        f'Pick one with {options.kind}_column=, or pass layout="wide" if each column is an asset.'
    )


def split_titles(titles: dict[int, str]) -> dict[int, tuple[str, str]] | None:
    """Asset and field from titles that join them: AAA.Close, Close_AAA or ('Close', 'AAA')."""
    pairs = {j: _asset_and_field(title) for j, title in titles.items()}
    fields = [key(field) for asset, field in pairs.values() if asset]
    every = len(fields) == len(pairs)
    most = len(set(fields)) > 1 and 2 * len(fields) > len(pairs)
    return pairs if (every or most) and set(fields) - words.TICKER_LIKE else None


def _asset_and_field(title: str) -> tuple[str, str]:
    """Cut a title where one side is a field. If there is no such place, the asset is ""."""
    title = re.sub(r"^\('(.*)', '(.*)'\)$", r"\1 \2", title)
    cuts = [(title[: m.start()], title[m.end() :]) for m in re.finditer(r"[ ._:|-]+", title)]
    cuts += [(right, left) for left, right in cuts]
    found = [(asset, field) for asset, field in cuts if key(field) in words.FIELD]
    found.sort(key=lambda cut: (key(cut[1]) in words.TICKER_LIKE, -len(cut[1])))
    return found[0] if found else ("", title)


def _one_field_each(pairs: dict[int, tuple[str, str]], options: Options, report: Report) -> Columns:
    """From columns titled by asset and field, the same field of every asset."""
    field = _pick_field([field for _, field in pairs.values()], options, report)
    chosen = {j: name for j, (name, title) in pairs.items() if title.casefold() == field.casefold()}
    if lacking := sorted({name for name, _ in pairs.values()} - {"", *chosen.values()}):
        raise report.error(
            f"there is no {quote(field)} column for {listing(map(quote, lacking))}. "
            f"Pick a field that every asset has with {options.kind}_column=."
        )
    return Columns(list(chosen), list(chosen.values()), field=field)
