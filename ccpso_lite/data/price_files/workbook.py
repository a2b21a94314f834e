"""Rows of cells from an xlsx workbook, as text, so that one reader serves both formats."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from .header import header_if_any, take_head
from .options import Options
from .ranges import column_number, crop, parse_range
from .report import Report, SeveralSheets, listing, quote
from .sources import MAX_CELLS, check_bytes
from .text import Grid, Row

DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, IndexError)
LAST_CELL = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>\s*<(?!/c>)')
TOO_FAR = f"over the limit of {MAX_CELLS:,} cells. Paste the table's values into a new workbook."
SOLVER_CELL = re.compile(rb'<c r="[A-Z]{3}1048[45]\d\d"[^>]*(?<!/)>.*?</c>', re.DOTALL)
STAND_IN = (  # a sheet of one cell, in place of one that is too large to load
    '<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>{}</t></is></c></row>'
    "</sheetData></worksheet>"
)
UNREADABLE = (
    "this is not an xlsx workbook, or it is damaged, or it has a cell very far from the rest. "
    "If it opens in a spreadsheet, paste the table's values into a new workbook. "
    "If it is a ZIP archive, unpack it. Otherwise, download it again."
)


@contextmanager
def sheet_grid(stream: IO[bytes], options: Options, report: Report) -> Iterator[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    try:
        stream = _small_enough(stream, report)
        stream.seek(0)
        with CalamineWorkbook.from_filelike(stream) as book:
            names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            sheet = book.get_sheet_by_name(_choose(book, names, options, report))
    except (*DAMAGE, CalamineError):
        raise report.error(UNREADABLE) from None
    if refusal := _refusal(sheet):
        raise report.error(refusal)
    yield _grid(sheet)


def _small_enough(stream: IO[bytes], report: Report) -> IO[bytes]:
    """The workbook, or a copy without the settings that Solver keeps in a sheet's far corner.

    A sheet is loaded as one rectangle, so a far-off cell counts if it holds a value.
    """
    with zipfile.ZipFile(stream) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), report, " unpacked")
        cleaned: dict[str, str | bytes] = {}
        for name in archive.namelist():
            if _may_be_vast(archive, name):
                sheet, removed = SOLVER_CELL.subn(b"", archive.read(name))
                if corner := _too_far(sheet):
                    report.note(f"left a sheet unread, because it reaches cell {corner}.")
                    cleaned[name] = STAND_IN.format(f"a sheet reaches cell {corner}, {TOO_FAR}")
                elif removed:
                    report.note("ignored the settings that Solver left at the foot of a sheet.")
                    cleaned[name] = sheet
        if not cleaned:
            return stream
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as smaller:
            for name in archive.namelist():
                smaller.writestr(name, cleaned.get(name) or archive.read(name))
        return copy


def _may_be_vast(archive: zipfile.ZipFile, name: str) -> bool:
    """Whether this part is a sheet that states a size over the limit, or states none."""
    with archive.open(name) as member:
        corner = LAST_CELL.search(member.read(4096))
    if corner:
        return _area(corner[1], int(corner[2])) > MAX_CELLS
    return "worksheets/" in name


def _too_far(sheet: bytes) -> str:
    """The far corner of the filled cells, if that is over the limit."""
    columns, row = {b"A"}, 1
    for cell in FILLED_CELL.finditer(sheet):
        columns.add(cell[1])
        row = max(row, int(cell[2]))
    column = max(columns, key=_area)
    return f"{column.decode()}{row}" if _area(column, row) > MAX_CELLS else ""


def _refusal(sheet: Any) -> str:
    """What a stand-in says."""
    text = str(sheet.to_python()[0][0]) if sheet.end == (0, 0) else ""
    return text if text.endswith(TOO_FAR) else ""


def _area(column: bytes, rows: int = 1) -> int:
    return rows * column_number(column.decode())


def _choose(book: Any, sheets: list[str], options: Options, report: Report) -> str:
    names = listing(map(quote, sheets), 20)
    if options.sheet is not None:
        for sheet in sheets:
            if sheet.strip().casefold() == options.sheet.strip().casefold():
                return sheet
        raise report.error(f"sheet={options.sheet!r} is not among the sheets: {names}.")
    if len(sheets) == 1:
        return sheets[0]
    tables = [sheet for sheet in sheets if _has_table(book.get_sheet_by_name(sheet), options)]
    tables = tables or [sheet for sheet in sheets if _refusal(book.get_sheet_by_name(sheet))][:1]
    remedy = f"The sheets are {names}. Pick one, as in sheet={(tables or sheets)[0]!r}."
    if not tables:
        raise report.error(f"no sheet seems to hold a table of dates. {remedy}")
    if len(tables) > 1:
        several = SeveralSheets(f"{report.name}: several sheets hold a table of dates. {remedy}")
        several.sheets = tables
        raise several
    report.note(f"read the sheet {quote(tables[0])} alone, of {names}; sheet= picks another.")
    return tables[0]


def _has_table(sheet: Any, options: Options) -> bool:
    grid = _grid(sheet)
    if options.cells is not None:
        grid = crop(grid, parse_range(options.cells))
    return bool(header_if_any(take_head(grid.rows), options))


def _grid(sheet: Any) -> Grid:
    """Empty rows above a sheet's first cell are kept, but empty columns to its left are not."""
    return Grid(_rows(sheet), first_column=sheet.start[1] if sheet.end else 0)


def _rows(sheet: Any) -> Iterator[Row]:
    """A cell that holds an error, such as #N/A, arrives empty."""
    for line, values in enumerate(sheet.iter_rows() if sheet.end else (), start=1):
        cells = [_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        yield line, cells


def _text(value: object) -> str:
    """A cell as text. A true number has no decimal mark to mistake: 1.234 becomes 1234e-3."""
    if not isinstance(value, float):
        return str(value)
    digits, _, exponent = repr(value).removesuffix(".0").partition("e")
    whole, _, fraction = digits.partition(".")
    power = int(exponent or 0) - len(fraction)
    return f"{whole}{fraction}e{power}" if power else whole + fraction
