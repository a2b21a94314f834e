"""Rows of cells from an xlsx workbook, as text, so that one reader serves both formats."""

import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import IO, Any

from .header import find_header, take_head
from .options import Options
from .report import Report, listing, quote
from .sources import check_bytes
from .text import Grid, Row

DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, SyntaxError)
UNREADABLE = "this is not an xlsx workbook, or it is damaged. Save the table as CSV or xlsx."


@contextmanager
def sheet_grid(stream: IO[bytes], options: Options, report: Report) -> Iterator[Grid]:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        try:
            with zipfile.ZipFile(stream) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
        except DAMAGE:
            raise report.error(UNREADABLE) from None
        check_bytes(unpacked, report, " unpacked")
        try:
            book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        except (*DAMAGE, ValueError, TypeError):
            raise report.error(UNREADABLE) from None
        with closing(book):
            yield Grid(_rows(_choose(book.worksheets, options, report), report))


def _choose(sheets: list[Any], options: Options, report: Report) -> Any:
    if not sheets:
        raise report.error(UNREADABLE)
    names = listing((quote(sheet.title) for sheet in sheets), 20)
    if options.sheet is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == options.sheet.strip().casefold():
                return sheet
        raise report.error(f"sheet={options.sheet!r} is not among the sheets: {names}.")
    if len(sheets) == 1:
        return sheets[0]
    tables = [sheet for sheet in sheets if _has_table(sheet, options)]
    if len(tables) != 1:
        problem = "several sheets hold" if tables else "no sheet seems to hold"
        example = (tables or sheets)[0].title
        raise report.error(
            f"{problem} a table of dates. The sheets are {names}. "
            f"Pick one, as in sheet={example!r}."
        )
    report.note(f"read the sheet {quote(tables[0].title)} alone, of {names}; sheet= picks another.")
    return tables[0]


def _has_table(sheet: Any, options: Options) -> bool:
    scratch = Report("")
    try:
        find_header(take_head(_rows(sheet, scratch)), options, scratch)
    except ValueError:
        return False
    return True


def _rows(sheet: Any, report: Report) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs record a wrong size, which would hide rows
    try:
        for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            cells = [_text(value) for value in values]
            while cells and not cells[-1]:
                cells.pop()
            yield line, cells
    except (*DAMAGE, ValueError, IndexError):
        raise report.error(UNREADABLE) from None


def _text(value: object) -> str:
    """A cell as text. A true number has no decimal mark to mistake: 1.234 becomes 1234e-3."""
    if not isinstance(value, float):
        return "" if value is None else str(value)
    digits, _, exponent = repr(value).removesuffix(".0").partition("e")
    whole, _, fraction = digits.partition(".")
    power = int(exponent or 0) - len(fraction)
    return f"{whole}{fraction}e{power}" if power else whole + fraction
