"""Rows of cells from a text file: its encoding, its separator and its quotes.

The csv module splits the lines because pandas pads a short row in silence and loses line numbers.
"""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from typing import IO

from .dates import looks_like_date
from .numerals import is_number
from .options import Options
from .report import Report, quote

Row = tuple[int, list[str]]  # a line number, from 1, and the cells on that line

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
ALPHABETS = ["cp1250", "cp1251", "cp1252", "cp1253"]
CODE_PAGES = [*ALPHABETS, "cp932", "gb18030", "big5", "cp949"]
BINARY = "there is a zero byte, so this is not plain text. Save the table as CSV or xlsx."
NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"PAR1": "a Parquet file",
    b"<!doctype html": "a web page, as a failed download leaves",
    b"<html": "a web page, as a failed download leaves",
    b"<?xml": "XML",
    b"{": "JSON",
    b"[{": "JSON",
}


@dataclass
class Grid:
    """The rows of a text file or of a sheet, to be read once."""

    rows: Iterator[Row]
    separator: str | None = None  # None for a sheet
    unended: bool = False  # no line break after the last line, so it may have been cut short
    first_column: int = 0  # how many columns lie to the left of the rows' first cells


@contextmanager
def text_grid(stream: IO[bytes], options: Options, report: Report) -> Iterator[Grid]:
    encoding = _encoding(stream, options, report)
    stream.seek(0, io.SEEK_END)
    stream.seek(max(0, stream.tell() - 4))
    unended = not stream.read().rstrip(b"\0").endswith((b"\n", b"\r"))
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding=encoding)  # type: ignore[type-var]
    try:
        head = list(islice(text, 300)) or [""]
        head[0] = head[0].lstrip("\ufeff")
        for number, line in enumerate(head, start=1):
            if "\0" in line:
                raise report.error(BINARY, number)
        separator = options.separator
        if declared := re.fullmatch(r'"?sep=(.)"?\W*', head[0], re.IGNORECASE):
            separator, head[0] = separator or declared[1], "\n"
        separator = separator or max(",;\t| ", key=lambda mark: _fit(head, mark))
        yield Grid(_rows(chain(head, text), separator, report), separator, unended)
    except UnicodeError:
        remedy = 'Name its encoding, such as encoding="cp1252", or save it again as CSV UTF-8.'
        raise report.error(f"the text is not valid {encoding}. {remedy}") from None
    finally:
        text.detach()


def _encoding(stream: IO[bytes], options: Options, report: Report) -> str:
    start = stream.read(4096)
    for signature, kind in NOT_TEXT.items():
        if start.lstrip().lower().startswith(signature.lower()):
            raise report.error(f"this file is {kind}. Save the table as CSV or xlsx.")
    if options.encoding:
        return options.encoding
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 3:
            return encoding
    stream.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    while block := stream.read(1 << 20):
        try:
            decoder.decode(block)
        except UnicodeDecodeError:
            return _code_page(block, report)
    return "utf-8"


def _code_page(block: bytes, report: Report) -> str:
    """Guess a legacy code page. Digits are the same in all of them, so only names are at risk."""
    if b"\0" in block:
        raise report.error(BINARY)
    lines = [line for line in block.splitlines() if not line.isascii()][:100]
    broken = [line for line in lines if "\ufffd" in line.decode("utf-8", "replace")]
    if broken and 2 * len(broken) <= len(lines):
        text = quote(broken[0].decode("utf-8", "replace"))
        raise report.error(f"most lines are UTF-8, but not {text}. Retype it, or pass encoding=.")
    sample = b"\n".join(lines)
    encoding = "cp1252"
    # Lone accents suit Western text, where a detector has too little to go on.
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        from charset_normalizer import from_bytes

        pages = ALPHABETS if _has_an_alphabet(sample) else CODE_PAGES
        if best := from_bytes(sample, cp_isolation=pages).best():
            encoding = best.encoding
    report.note(f"not UTF-8, so read as {encoding}; if names look wrong, pass encoding=.")
    return encoding


def _has_an_alphabet(sample: bytes) -> bool:
    """Whether the bytes fall into words, each of small letters after at most one capital.

    Cyrillic and Greek names do. A detector can mistake a few of them for Chinese.
    """
    found = re.findall(rb"[\x80-\xff]+", sample)
    shaped = [word for word in found if re.fullmatch(rb"[\xc0-\xff][\xe0-\xff]{2,}", word)]
    return 2 * len(shaped) > len(found)


def _fit(lines: list[str], separator: str) -> float:
    """How much of the text falls into whole numbers and dates when split at this separator."""
    score = 0.0
    for line in lines[:20] + lines[20::20]:
        cells = next(csv.reader([line[:200].strip()], delimiter=separator, skipinitialspace=True))
        cells = [cell for cell in cells if cell.strip()]
        if len(cells) > 1:
            score += sum(is_number(c) or looks_like_date(c) for c in cells) / len(cells)
    return score / 2 if separator == " " else score  # spaces also pad the other separators


def _rows(lines: Iterator[str], separator: str, report: Report) -> Iterator[Row]:
    if separator == " ":
        lines = (line.strip() for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    unclosed = 'a quotation mark (") opens here and is not closed. Mend the line.'
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, separator):
                raise report.error(unclosed, line)
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise report.error(f"a cell is far too long, or {unclosed}", line) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds rows of the table, not just a wrapped text."""
    later = [line.split(separator) for cell in cells for line in cell.split("\n")[1:]]
    return any(len(parts) > 1 and any(map(is_number, parts)) for parts in later)
