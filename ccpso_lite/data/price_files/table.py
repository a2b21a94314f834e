"""One file as a frame of dates by assets."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from .cropping import columns_left_out, only_the_range
from .header import take_head
from .merging import Table, join_tables, merge_columns, merge_rows, merge_spellings
from .options import Options
from .ranges import column_letters, parse_range, table_range
from .report import HoldsPrices, HoldsReturns, Report, SeveralSheets, count, listing
from .scanning import Rows, scan
from .side_by_side import Block, find_blocks
from .sources import File, check_cells
from .text import Grid, text_grid
from .values import Values, check_prices, scale_returns
from .workbook import sheet_grid

SMALL_FILE = 5_000_000  # bytes; a larger file is not read twice more to propose a range


def read_file(file: File, options: Options, report: Report) -> Table:
    try:
        return _read(file, options, report)
    except (HoldsPrices, HoldsReturns):
        raise
    except SeveralSheets as several:
        return _read_sheets(file, several, options, report)
    except ValueError as error:
        if remedy := _propose_range(file, options):
            cause = str(error).removeprefix(file.name).lstrip(",: ")
            raise ValueError(f"{file.name}: {remedy} If it is not: {cause}") from None
        raise


def _read_sheets(file: File, several: SeveralSheets, options: Options, report: Report) -> Table:
    """A sheet for each asset is read as a file for each asset is."""
    tables: list[Table] = []
    names = [f"{sheet}.xlsx" for sheet in several.sheets]
    for sheet, name in zip(several.sheets, names, strict=True):
        try:
            tables.append(_read(file, replace(options, sheet=sheet), Report(name, report.notes)))
        except ValueError as error:
            kind = ValueError if tables else type(error)
            raise kind(f"{several} Or, if each is one asset, mend the sheet {error}") from None
        if tables[-1][0].shape[1] > 1:
            raise several
    report.note("read each sheet as one asset; sheet= picks a single one.")
    return join_tables(tables, names, options, report)


def _propose_range(file: File, options: Options) -> str | None:
    """Advice for a table that has other work around it, if its range can be read."""
    if options.cells is not None or file.size > SMALL_FILE:
        return None
    unheard = Report(file.name)
    try:
        with _open(file, options, unheard) as grid:
            rows = list(grid.rows)
        cells = table_range(replace(grid, rows=iter(rows)), options)
        if not cells:
            return None
        with suppress(HoldsPrices, HoldsReturns):  # the range is right for the other reader
            _read(file, replace(options, cells=cells), unheard)
    except ValueError:
        return None
    others = columns_left_out(replace(grid, rows=iter(rows)), parse_range(cells), options)
    rest = f"the rest, with {others}," if others else "the rest"
    return f'if the table is {cells} and {rest} is other work, pass cells="{cells}".'


@contextmanager
def _open(file: File, options: Options, report: Report) -> Iterator[Grid]:
    """The file's rows, without those that the options leave out."""
    with file.open() as stream:
        is_workbook = stream.read(4) == b"PK\x03\x04"
        stream.seek(0)
        with (sheet_grid if is_workbook else text_grid)(stream, options, report) as grid:
            skip = set(options.skip_lines)
            yield replace(grid, rows=(row for row in grid.rows if row[0] not in skip))


def _read(file: File, options: Options, report: Report) -> Table:
    with _open(file, options, report) as grid:
        grid = only_the_range(grid, options, report)
        head = take_head(grid.rows)
        if not head and options.cells:
            raise report.error(f"there is nothing in cells={options.cells!r}. Check the range.")
        blocks = find_blocks(head, grid.first_column, options)
        grid = replace(grid, rows=chain(head, grid.rows))
        if blocks:
            return _read_blocks(grid, blocks, options, report)
        return _read_table(grid, options, report)


def _read_blocks(grid: Grid, blocks: list[Block], options: Options, report: Report) -> Table:
    """Read tables that stand side by side, each by its own dates, and line them up."""
    everything = list(grid.rows)
    options = replace(options, date_column=None)
    report.side_by_side = True
    tables, places, areas = [], [], []
    refusals: list[ValueError] = []
    for block in blocks:
        part = block.cut(replace(grid, rows=iter(everything)))
        first = column_letters(part.first_column + 1)
        last = column_letters(grid.first_column + block.stop)
        place = f"column {first}"
        if block.empty:
            report.note(f"ignored the table that starts in {place}, which has no numbers.")
            continue
        try:
            tables.append(_read_table(part, options, report, block.name))
        except (HoldsPrices, HoldsReturns) as error:
            refusals.append(error)
            continue
        places.append(place)
        areas.append(f"{first}:{last}")
    if refusals:
        raise _both_kinds(areas, options, report) if tables else refusals[0]
    report.note("the tables stand side by side; read each by its own dates.")
    return join_tables(tables, places, options, report)


def _both_kinds(areas: list[str], options: Options, report: Report) -> ValueError:
    """The other reader is no remedy: it would refuse the tables that this one has read."""
    cells = ",".join(areas)
    remedy = "narrow cells= to them" if options.cells else f'pass cells="{cells}"'
    return report.error(
        "tables of prices and of returns stand side by side. "
        f"To read the {options.kind}s alone, {remedy}."
    )


def _read_table(grid: Grid, options: Options, report: Report, name: str = "") -> Table:
    rows, values = scan(grid, options, report)
    if name and len(values.names) == 1:
        values.names = [name]
    percent = False
    if options.kind == "price":
        check_prices(values, options, report)
    else:
        percent = scale_returns(values, options, report)
    return _arrange(rows, values, options, report), percent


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
