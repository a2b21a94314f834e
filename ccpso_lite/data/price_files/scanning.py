"""One pass down a table: its titles, and then the dates, names and numbers of its rows."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import pandas as pd

from . import words
from .body import Body
from .columns import choose_columns
from .dates import parse_dates
from .header import Header, Titles, find_header, find_titles, take_head, tidy
from .numerals import Numbers, is_fraction
from .options import Options
from .report import Report, count, listing, quote
from .sources import check_cells
from .text import Grid, Row
from .undated import number_rows, title_row_names
from .values import Values, counts_rows, drop_worked_returns


@dataclass
class Rows:
    """What each row of data is about."""

    lines: np.ndarray
    dates: pd.Index
    tickers: pd.Categorical | None


def scan(grid: Grid, options: Options, report: Report) -> tuple[Rows, Values]:
    header, data = _split_off_header(grid, options, report)
    width = _width(header, grid)
    titles = find_titles(header, width, options, report)
    _check_width(header, titles, width, grid, report)
    titles.names = titles.names[:width]
    columns = choose_columns(header, titles, options, report)
    body = Body(replace(grid, rows=data), header, columns, width, report)
    rows, values, returns = _collect(body, options, report)
    if columns.ticker is None:
        offset = grid.first_column + 1 - header.added
        _drop_counters(values, offset, report)
        drop_worked_returns(values, options, report)
        _drop_untitled(values, titles, offset, report)
    if returns is not None and (odd := _disagreeing(rows, values.numbers[:, 0], returns)):
        title = titles.names[columns.returns or 0]
        report.note(
            f"{columns.field} disagrees with {title} on line {listing(odd, 3)}, as after a split. "
            f"The latter is safer: use read_returns(..., return_column={title!r})."
        )
    return rows, values


def _split_off_header(grid: Grid, options: Options, report: Report) -> tuple[Header, Iterator[Row]]:
    """The header, and the rows from the first row of data on. Undated rows get numbers."""
    head, rest = take_head(grid.rows), grid.rows
    if grid.separator:
        title_row_names(head, grid.separator, report)
    try:
        header = find_header(head, options, report)
    except ValueError:
        dated = options.date_column or options.date_format
        if dated or not (numbered := number_rows(head, rest, report)):
            raise
        original = dict(head)
        head, rest = take_head(numbered), numbered
        header = find_header(head, options, report)
        line, cells = header.sample[0]
        header.added = len(cells) - len(original[line])
    return header, chain(head[len(header.above) :], rest)


def _collect(
    body: Body, options: Options, report: Report
) -> tuple[Rows, Values, np.ndarray | None]:
    """Read every row of data. The last item is a column of returns that stands beside prices."""
    header, columns = body.header, body.columns
    numbers = Numbers(columns.names, options, report)
    company = None if options.ticker_column else columns.company
    labels = [j for j in (header.date, columns.ticker, company) if j is not None]
    seen: list[dict[str, int]] = [{} for _ in labels]
    lines, codes, returns, size = [], [], [], 0
    for block in body.blocks():
        size += len(block) * len(columns.positions)
        check_cells(size, report)
        lines.append(np.array([line for line, _ in block], dtype=np.int32))
        numbers.add(lines[-1], [cells[j] for _, cells in block for j in columns.positions])
        codes.append([_codes(block, j, s) for j, s in zip(labels, seen, strict=True)])
        if (j := columns.returns) is not None and options.kind == "price":
            returns.append(pd.to_numeric([cells[j] for _, cells in block], errors="coerce"))
    if not lines:
        raise report.error("there is no whole row of data. Save or download the file again.")

    unused = set(range(body.width)) - {header.date, columns.ticker, *columns.positions}
    others = (cells[j] for _, cells in header.sample for j in unused if j < len(cells))
    table = numbers.finish(others, body.grid.separator)
    dates = parse_dates(body.dates, options, report)
    coded = np.concatenate(codes, axis=1)
    rows = Rows(np.concatenate(lines), dates.take(coded[0]), None)
    if columns.ticker is not None:
        rows.tickers = _tickers(coded[1:], seen[1:], report)
    above = [cell for _, cells in header.above for cell in cells]
    values = Values(table, columns.names, rows.lines, numbers.percent_signs, above, dates)
    values.guessed_wide = columns.guessed_wide
    values.field = columns.field
    values.positions = columns.positions
    return rows, values, np.concatenate(returns) if returns else None


def _codes(block: list[Row], column: int, seen: dict[str, int]) -> np.ndarray:
    """Number each distinct cell of a column in the order of its first appearance."""
    return np.array([seen.setdefault(cells[column], len(seen)) for _, cells in block], np.int32)


def _tickers(codes: np.ndarray, seen: list[dict[str, int]], report: Report) -> pd.Categorical:
    """Each row's asset. A ticker that several companies have used gets each one's code."""
    tickers = list(map(tidy, seen[0]))
    companies = list(map(tidy, seen[-1]))  # the tickers again, if the file has no codes
    pair_of_row = codes[0].astype(np.int64) * len(companies) + codes[-1]
    places, pairs = pd.factorize(pair_of_row)
    assets = [(tickers[pair // len(companies)], companies[pair % len(companies)]) for pair in pairs]
    coded = {(name.upper(), code) for name, code in assets if code not in ("", name)}
    users = Counter(name for name, _ in coded)
    if reused := sorted(name for name, n in users.items() if n > 1):
        report.note(f"kept apart the companies that share a ticker: {listing(reused)}.")
    names = [f"{name} ({code})" if name.upper() in reused else name for name, code in assets]
    return pd.Categorical(names, categories=list(dict.fromkeys(names))).take(places)


def _disagreeing(rows: Rows, prices: np.ndarray, returns: np.ndarray) -> list[int]:
    """The lines on which the price's move is far from the return, as a decimal or in percent."""
    codes = 0 if rows.tickers is None else rows.tickers.codes
    assets = pd.Series(codes, range(len(prices)))
    in_order = pd.Series(prices).where(prices > 0).iloc[rows.dates.argsort()]
    previous = in_order.groupby(assets).shift()
    move = (in_order / previous - 1).sort_index()
    miss = np.minimum(abs(move - returns), abs(move - returns / 100))
    return list(rows.lines[miss > 0.05])


def _width(header: Header, grid: Grid) -> int:
    if grid.separator is None:
        return max(len(cells) for _, cells in header.above + header.sample)
    lengths = Counter(len(cells) for _, cells in header.sample)
    if header.above and (titled := len(header.above[-1][1])) in lengths and titled > 1:
        return titled
    return lengths.most_common(1)[0][0]


def _check_width(header: Header, titles: Titles, width: int, grid: Grid, report: Report) -> None:
    """Titles and rows may differ in length only by empty cells at their ends."""
    titled = len(dict(header.above)[titles.line])
    spare = (any(map(str.strip, cells[titled:])) for _, cells in header.sample)
    if grid.separator and (any(titles.names[width:]) or titled < width and any(spare)):
        raise report.error(
            f"found {count(titled - header.added, 'title')} over rows of "
            f"{width - header.added} cells. If numbers hold the separator, as 1,021.50 does, put "
            "quotes round them. If not, see that each title stands over its own numbers. "
            f"For a caption, pass skip_lines=[{titles.line}].",
            titles.line,
        )


def _drop_counters(values: Values, offset: int, report: Report) -> None:
    """Leave out row numbers and calendar columns. A position plus `offset` is a column's number."""
    counters = counts_rows(values.numbers) & values.guessed_wide
    for i, name in enumerate(values.names):
        if counters[i] or _only_counts(name, values.numbers[:, i]):
            counters[i] = True
            title = quote(name) if name else values.positions[i] + offset
            report.note(f"ignored column {title}, which only counts rows or periods.")
    values.keep(~counters)


def _drop_untitled(values: Values, titles: Titles, offset: int, report: Report) -> None:
    """Leave out empty columns with no title, such as the one after a last separator."""
    few = 10 * np.isfinite(values.numbers).sum(axis=0) <= len(values.numbers)
    stray = few & np.array(
        list(map(is_fraction, values.names)), dtype=bool
    )  # a lone result in the row of titles
    titled = ~stray & np.array(list(map(bool, values.names)), dtype=bool)
    for i in np.flatnonzero(~titled).tolist():
        if not np.isnan(values.numbers[:, i]).all():
            place = values.positions[i] + offset
            raise report.error(
                f"column {place} has numbers but no title. If it is other work, delete it. "
                "If it is an asset, see that each title stands over its own numbers.",
                titles.line,
            )
    values.keep(titled)


def _only_counts(name: str, column: np.ndarray) -> bool:
    if name and words.key(name) not in words.COUNTER or not (column % 1 == 0).all():
        return False
    if words.key(name) in words.PERIOD:
        return bool(((column <= 53) | (np.abs(column - 2000) <= 200)).all())
    return bool((np.abs(np.diff(column)) == 1).all() and (not name or column.min() <= 1))
