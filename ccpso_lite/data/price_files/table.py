"""One file as a frame of dates by assets."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import pandas as pd

from . import words
from .body import Body
from .columns import choose_columns
from .dates import parse_dates
from .header import Header, Titles, find_header, find_titles, take_head, tidy
from .merging import join_files, merge_columns, merge_rows, merge_spellings
from .numerals import Numbers
from .options import Options
from .ranges import column_letters, crop, parse_range, table_range
from .report import HoldsPrices, HoldsReturns, Report, count, listing, quote
from .side_by_side import Block, find_blocks
from .sources import File, check_cells
from .text import Grid, Row, text_grid
from .undated import number_rows, title_row_names
from .values import Values, check_prices, counts_rows, drop_worked_returns, scale_returns
from .workbook import sheet_grid

SMALL_FILE = 5_000_000  # bytes; a larger file is not read twice more to propose a range


@dataclass
class Rows:
    """What each row of data is about."""

    lines: np.ndarray
    dates: pd.Index
    tickers: pd.Categorical | None


def read_file(file: File, options: Options, report: Report) -> tuple[pd.DataFrame, bool]:
    """The file's table, and whether it was written in percent."""
    try:
        return _read(file, options, report)
    except (HoldsPrices, HoldsReturns):
        raise
    except ValueError as error:
        if cells := _range_that_reads(file, options):
            remedy = f'If the table is {cells} and the rest is other work, pass cells="{cells}".'
            raise ValueError(f"{error} {remedy}") from None
        raise


def _range_that_reads(file: File, options: Options) -> str | None:
    """The range of a table that has other work around it, if that range can be read."""
    if options.cells is not None or file.size > SMALL_FILE:
        return None
    unheard = Report(file.name)
    try:
        with _open(file, options, unheard) as grid:
            cells = table_range(grid, options)
        if cells:
            with suppress(HoldsPrices, HoldsReturns):  # the range is right for the other reader
                _read(file, replace(options, cells=cells), unheard)
    except ValueError:
        return None
    return cells


@contextmanager
def _open(file: File, options: Options, report: Report) -> Iterator[Grid]:
    """The file's rows, without those that the options leave out."""
    with file.open() as stream:
        is_workbook = stream.read(4) == b"PK\x03\x04"
        stream.seek(0)
        with (sheet_grid if is_workbook else text_grid)(stream, options, report) as grid:
            skip = set(options.skip_lines)
            yield replace(grid, rows=(row for row in grid.rows if row[0] not in skip))


def _read(file: File, options: Options, report: Report) -> tuple[pd.DataFrame, bool]:
    with _open(file, options, report) as grid:
        if options.cells is not None:
            grid = crop(grid, parse_range(options.cells))
            report.note(f"read only the cells {options.cells}.")
        head = take_head(grid.rows)
        if not head and options.cells:
            raise report.error(f"there is nothing in cells={options.cells!r}. Check the range.")
        blocks = find_blocks(head, grid.first_column, options)
        grid = replace(grid, rows=chain(head, grid.rows))
        if blocks:
            return _read_blocks(grid, blocks, options, report)
        rows, values = _scan(grid, options, report)
    return _finish(rows, values, options, report)


def _read_blocks(
    grid: Grid, blocks: list[Block], options: Options, report: Report
) -> tuple[pd.DataFrame, bool]:
    """Read tables that stand side by side, each by its own dates, and line them up."""
    everything = list(grid.rows)
    options = replace(options, date_column=None)
    frames, places, units = [], [], set()
    for block in blocks:
        part = block.cut(replace(grid, rows=iter(everything)))
        place = f"column {column_letters(part.first_column + 1)}"
        rows, values = _scan(part, options, report)
        if block.name and len(values.names) == 1:
            values.names = [block.name]
        frame, percent = _finish(rows, values, options, report)
        frames.append(frame)
        places.append(place)
        units.add(percent)
    if len(units) > 1:
        raise report.error("only some tables seem to be in percent. Write them all alike.")
    report.note(f"read {len(blocks)} tables side by side, each by its own dates.")
    return join_files(frames, places, options, report), units.pop()


def _finish(
    rows: Rows, values: Values, options: Options, report: Report
) -> tuple[pd.DataFrame, bool]:
    percent = False
    if options.kind == "price":
        check_prices(values, options, report)
    else:
        percent = scale_returns(values, options, report)
    return _arrange(rows, values, options, report), percent


def _scan(grid: Grid, options: Options, report: Report) -> tuple[Rows, Values]:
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
        report.note(
            f"{columns.field} disagrees with {titles.names[columns.returns or 0]} on line "
            f"{listing(odd, 3)}, as after a split. The latter is safer: use read_returns."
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
    assets = pd.Series(0 if rows.tickers is None else rows.tickers.codes, range(len(prices)))
    in_order = pd.Series(prices).where(prices > 0).iloc[rows.dates.argsort()]
    move = (in_order / in_order.groupby(assets).shift() - 1).sort_index()
    return list(rows.lines[np.minimum(abs(move - returns), abs(move - returns / 100)) > 0.05])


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
            f"{width - header.added} cells. Give every column a title, and put quotes round any "
            f"number that holds the separator. For a caption, pass skip_lines=[{titles.line}].",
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
    titled = np.array([bool(name) for name in values.names], dtype=bool)
    for i in np.flatnonzero(~titled):
        if not np.isnan(values.numbers[:, i]).all():
            place = values.positions[i] + offset
            raise report.error(f"column {place} has numbers but no title. Add one.", titles.line)
    values.keep(titled)


def _only_counts(name: str, column: np.ndarray) -> bool:
    if name and words.key(name) not in words.COUNTER or not (column % 1 == 0).all():
        return False
    if words.key(name) in words.PERIOD:
        return bool(((column <= 53) | (np.abs(column - 2000) <= 200)).all())
    return bool((np.abs(np.diff(column)) == 1).all() and (not name or column.min() <= 1))


def _arrange(rows: Rows, values: Values, options: Options, report: Report) -> pd.DataFrame:
    dates = _whole_days(rows, report)
    if rows.tickers is None:
        frame = pd.DataFrame(values.numbers, index=dates, columns=values.names, copy=False)
        frame = merge_columns(frame, options, report)
        frame = merge_rows(frame, rows.lines, options, report)
        if not frame.index.is_monotonic_increasing:
            was = "newest first" if frame.index.is_monotonic_decreasing else "out of order"
            report.note(f"the dates were {was}; sorted them oldest first.")
            frame = frame.sort_index()
    else:
        frame = merge_spellings(_pivot(dates, rows.tickers, values, options, report), report)
    empty = frame.isna()
    if (columns := empty.all()).any():
        report.note(f"dropped assets with no {options.kind}s: {listing(frame.columns[columns])}.")
        frame = frame.loc[:, ~columns]
    if (days := empty.all(axis=1)).any():
        report.note(f"dropped {count(int(days.sum()), 'date')} with no {options.kind}s.")
        frame = frame.loc[~days]
    return frame


def _whole_days(rows: Rows, report: Report) -> pd.Index:
    """Drop the time of day, unless an asset has several times on one day."""
    dates = rows.dates
    if not isinstance(dates, pd.DatetimeIndex) or dates.is_normalized:
        return dates
    tickers = 0 if rows.tickers is None else rows.tickers.codes
    stamps = pd.DataFrame({"time": dates, "day": dates.normalize(), "ticker": tickers})
    repeated = stamps.drop_duplicates().duplicated(["day", "ticker"])
    if repeated.mean() > 0.25:  # fewer are duplicates, such as today's row fetched twice
        return dates
    report.note("ignored the times of day.")
    return dates.normalize()


def _pivot(
    dates: pd.Index, tickers: pd.Categorical, values: Values, options: Options, report: Report
) -> pd.DataFrame:
    if "" in tickers.categories:
        line = int(values.lines[np.argmax(tickers == "")])
        raise report.error(f"a name is missing. Add it, or pass skip_lines=[{line}].", line)
    index, names = dates.unique().sort_values(), tickers.categories
    check_cells(len(index) * len(names), report)
    places = index.get_indexer(dates) * len(names) + tickers.codes
    table = np.full((len(index), len(names)), np.nan)
    table.flat[places] = values.numbers[:, 0]
    if (twice := (np.bincount(places) > 1)[places]).any():
        labels = pd.MultiIndex.from_arrays([dates[twice], tickers[twice].astype(str)])
        repeats = pd.DataFrame(values.numbers[twice], labels)
        merged = merge_rows(repeats, values.lines[twice], options, report)
        table.flat[pd.unique(places[twice])] = merged[0].to_numpy()
    return pd.DataFrame(table, index, names, copy=False)
