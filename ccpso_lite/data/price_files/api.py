"""The two public functions."""

from collections.abc import Collection
from typing import Any, Literal

import pandas as pd

from .calendars import line_up
from .merging import join_tables
from .options import Options
from .report import Report, tell
from .sources import Source, find_files
from .table import read_file
from .values import note_oddities


def read_prices(
    source: Source,
    *,
    price_column: str | None = None,
    date_column: str | None = None,
    ticker_column: str | None = None,
    layout: Literal["wide"] | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    decimal: Literal[".", ","] | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    missing: Collection[str | float] = (),
    skip_lines: Collection[int] = (),
    duplicates: Literal["error", "first", "last"] = "error",
    nonpositive: Literal["error", "missing"] = "error",
) -> pd.DataFrame:
    """Read CSV, TSV or xlsx prices: a row for each date, oldest first, a column for each asset.

    `source` is a path, a folder, a binary file object with a `.name`, or a list of these.
    Gaps stay missing. Whatever is dropped or assumed is printed, and kept in `.attrs["notes"]`.

    Start with no options: where a file is ambiguous, a ValueError names the one to pass.

    price_column   the title of the prices, among Open, Close and the like
    date_column    the title of the dates
    ticker_column  the title of the assets' names, in a table with a row per date and asset
    layout         "wide": every column is an asset, whatever its title
    dayfirst       True if 02/01/2024 is 2 January, False if it is 1 February
    date_format    a `strptime` pattern, such as "%y%m%d"
    decimal        the decimal mark, "." or ","
    separator      the character between cells
    encoding       the text's encoding, such as "cp1250"
    sheet          the name of a workbook's sheet
    cells          the table's range with its titles, as in a spreadsheet: "A1:G161" or "A:G"
    missing        further words or numbers that mark a gap, such as ["halted", -1]
    skip_lines     line numbers to leave out, from 1
    duplicates     which of two clashing numbers to keep, "first" or "last"
    nonpositive    "missing": zero and negative prices are gaps
    """
    return _read("price", **locals())


def read_returns(
    source: Source,
    *,
    percent: bool | None = None,
    log: bool = False,
    return_column: str | None = None,
    date_column: str | None = None,
    ticker_column: str | None = None,
    layout: Literal["wide"] | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    decimal: Literal[".", ","] | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    missing: Collection[str | float] = (),
    skip_lines: Collection[int] = (),
    duplicates: Literal["error", "first", "last"] = "error",
) -> pd.DataFrame:
    """Read simple returns as decimals (0.0125 for 1.25%). -99.99 and -999 are gaps.

    percent        True if the file's 1.25 means 1.25%, False if its 0.0125 does
    log            True if the file holds log returns, which are then turned into simple ones
    return_column  the title of the returns, among other fields

    The source, the result and the other options are as for `read_prices`.
    """
    return _read("return", **locals())


def _read(kind: str, source: Source, **given: Any) -> pd.DataFrame:
    options = Options(kind, value_column=given.pop(f"{kind}_column"), **given)
    overall = Report("")
    files = find_files(source, overall)
    reports = [Report(file.name) for file in files]
    tables = [read_file(file, options, report) for file, report in zip(files, reports, strict=True)]
    frame, _ = join_tables(tables, [file.name for file in files], options, overall)
    frame = line_up(frame, overall)
    frame.index.name = "Date" if isinstance(frame.index, pd.DatetimeIndex) else "Period"
    note_oddities(frame, options, overall)
    frame.attrs["notes"] = tell([*reports, overall])
    return frame
