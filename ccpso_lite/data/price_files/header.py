"""Find, in a file's first rows, the date column, the first row of data and the titles above it."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from . import words
from .dates import COMPACT, FORMAT_HINT, YEAR, date_test, looks_like_date
from .numerals import CURRENCY, FULL_WIDTH, is_fraction, is_missing, is_number
from .options import Options
from .report import Report, count, gist, listing, quote
from .text import Row
from .words import key

HEAD_ROWS = 200
SURE_FIELDS = words.FIELD - words.TICKER_LIKE


@dataclass
class Header:
    date: int  # the position of the date column
    is_date: Callable[[str], bool]
    above: list[Row]  # all rows above the data
    sample: list[Row]  # the first rows of data
    added: int = 0  # 1 if a column of row numbers was put before the file's own


@dataclass
class Titles:
    line: int
    names: list[str]
    fields: list[str] | None = None  # a second row, of Open, Close and the like


def tidy(cell: str) -> str:
    text = cell.replace("\ufeff", "").replace("\u200b", "").translate(FULL_WIDTH)
    return unicodedata.normalize("NFC", " ".join(text.split()))


def cell_at(cells: list[str], position: int) -> str:
    return cells[position].strip() if position < len(cells) else ""


def is_blank(cells: list[str]) -> bool:
    return not "".join(cells).strip()


def take_head(rows: Iterator[Row]) -> list[Row]:
    return list(islice((row for row in rows if not is_blank(row[1])), HEAD_ROWS))


def header_if_any(head: list[Row], options: Options) -> Header | None:
    """A trial of `find_header`, which leaves no note and raises no error."""
    try:
        return find_header(head, options, Report(""))
    except ValueError:
        return None


def find_header(head: list[Row], options: Options, report: Report) -> Header:
    if not head:
        raise report.error("the file is empty. Save or download it again.")
    for column, first, titled in _date_columns(head, options):
        is_date = date_test(options, whole_numbers=titled)
        dated = [i >= first and is_date(cell_at(row[1], column)) for i, row in enumerate(head)]
        start = _first_row_of_data(head, dated, column, titled)
        if start is not None:
            sample = [row for i, row in enumerate(head) if i >= start and dated[i]]
            return Header(column, is_date, head[:start], sample)
    raise _no_table(head, options, report)


def _first_row_of_data(head: list[Row], dated: list[bool], column: int, titled: bool) -> int | None:
    for start, (_, cells) in enumerate(head):
        others = cells[:column] + cells[column + 1 :]
        if dated[start] and any(map(is_number, others)):
            while start and dated[start - 1] and (titled or len(head[start - 1][1]) > 1):
                start -= 1  # first rows that hold only gaps
            return start
    return None


def _date_columns(head: list[Row], options: Options) -> Iterator[tuple[int, int, bool]]:
    """Likely date columns, best first: position, first possible row, whether numbers may do."""
    early = head[:60]

    def titled(titles: list[str]) -> Iterator[tuple[int, int, bool]]:
        found = [
            (titles.index(title), column, i + 1)
            for i, (_, cells) in enumerate(early)
            for column, cell in enumerate(cells)
            if not cell.lstrip()[:1].isdigit() and (title := key(cell)) in titles
        ]
        return ((column, first, True) for _, column, first in sorted(found))

    if options.date_column is not None:
        yield from titled([key(options.date_column)])
        return
    is_date = date_test(options, whole_numbers=False)
    yield from titled(words.SURELY_DATE)
    dates = Counter(
        column
        for _, cells in head
        for column, cell in enumerate(cells)
        if (column < 12 or column == len(cells) - 1) and is_date(cell)
    )
    named = list(titled(words.DATE_TITLES))
    yield from (found for found in named if dates[found[0]])
    yield from ((column, 0, False) for column, _ in dates.most_common(1))
    yield from named
    yield from ((0, i, True) for i, row in enumerate(head) if COMPACT.fullmatch(cell_at(row[1], 0)))
    for i, (_, cells) in enumerate(head[1:], start=1):
        for column, form in ((0, YEAR), (len(cells) - 1, COMPACT)):  # under an empty title
            if form.fullmatch(cells[column].strip()) and not cell_at(head[i - 1][1], column):
                yield column, i, True


def _no_table(head: list[Row], options: Options, report: Report) -> ValueError:
    for line, cells in head[:20]:
        if sum(map(looks_like_date, cells)) > max(2, len(cells) / 2):
            return report.error("the dates run across the page. Transpose the table.", line)
    line, cells = max(head[:20], key=lambda row: len(row[1]))
    shown = listing(map(quote, cells), 10)
    if len(head) == 1:
        return report.error(f"there are no rows of data, only {shown}.", line)
    asked = [f"{n}={v!r}" for n in ("date_column", "date_format") if (v := getattr(options, n))]
    given = f" for {listing(asked)}" if asked else ""
    return report.error(
        f"found no column of dates with numbers beside it{given}. "
        f"Line {line} reads {shown}. Name the column with date_column=, {FORMAT_HINT}, or set "
        "separator= if the cells are split wrongly. Time must run down the page. "
        "A table with no dates must be all numbers, oldest first."
    )


@dataclass
class _Above:
    """A row above the data: names, fields such as Open and Close, units or a caption."""

    line: int
    cells: list[str]
    filled: list[str]  # the cells that are not empty, outside the date column
    label: str  # the key of its cell in the date column
    labelled: bool  # that cell is a title, such as Date or Ticker
    value_column: str | None

    @property
    def numeric(self) -> bool:
        return 2 * sum(map(is_number, self.filled)) > len(self.filled)

    @property
    def surely_fields(self) -> bool:
        """Whether it has a field's title that cannot be a ticker."""
        return any(key(cell) in SURE_FIELDS for cell in self.filled)

    @property
    def like_fields(self) -> bool:
        keys = [key(cell) for cell in self.filled]
        if self.label in words.SYMBOL:
            return False
        if self.value_column and key(self.value_column) in keys:
            return True
        mostly = 2 * sum(k in words.FIELD for k in keys) >= len(keys)
        repeats = len(set(keys)) < len(keys)
        return mostly and (self.surely_fields or repeats)

    def merit(self) -> tuple[int, ...]:
        """How well it would serve as the row of names. Earlier items count most."""
        textual = self.labelled or not self.numeric
        fields = self.surely_fields and self.like_fields  # Bloomberg titles each field twice
        names = {cell for cell in self.filled if self.labelled or not is_missing(cell)}
        return textual, not fields, len(names), self.label in words.SYMBOL, self.labelled, self.line


def find_titles(header: Header, width: int, options: Options, report: Report) -> Titles:
    """Choose, from the rows above the data, the names and perhaps a row of fields."""
    rows = [_above(row, header.date, width, options) for row in header.above]
    candidates = [row for row in rows if row.filled]
    if not candidates:
        first_line = header.sample[0][0]
        remedy = "Add a row such as Date,A,B."
        if options.cells:
            remedy = "Start cells= at the row of titles, such as Date,A,B, or add such a row."
        raise report.error(f"there are no column titles. {remedy}", first_line)
    names, fields = _names_and_fields(candidates)
    _refuse_spoilt_data(rows, names, fields or names, header.date, report)
    _note_skipped([row for row in rows if row is not names and row is not fields], report)
    return Titles(names.line, names.cells, fields.cells if fields else None)


def _above(row: Row, date: int, width: int, options: Options) -> _Above:
    line, raw = row
    cells = [tidy(cell_at(raw, j)) for j in range(max(width, len(raw)))]
    filled = [cell for j, cell in enumerate(cells[:width]) if cell and j != date]
    label = key(cells[date])
    labels = {*words.DATE_TITLES, *words.TICKER, key(options.date_column or "date")}
    return _Above(line, cells, filled, label, label in labels, options.value_column)


def _names_and_fields(rows: list[_Above]) -> tuple[_Above, _Above | None]:
    """The row of titles and, if that names the assets alone, the row of their fields."""
    field_rows = [row for row in rows if row.like_fields]
    if not field_rows:
        return max(rows, key=_Above.merit), None
    fields = max(field_rows, key=lambda row: (row.surely_fields, row.line))
    others = [row for row in rows if row is not fields]
    names = max(others, key=_Above.merit, default=None)
    if names and _names_the_assets(names, fields):
        return names, fields
    return fields, None


def _names_the_assets(names: _Above, fields: _Above) -> bool:
    """Whether a row beside the fields holds the assets' names, and not units or a caption."""
    if len(set(fields.filled)) < len(fields.filled):
        return True  # a field is repeated, so there are several assets
    if names.line > fields.line and len(names.filled) > len(fields.filled):
        return True  # a merged field spans several names
    if len(set(names.filled)) > 1:
        return False
    name = names.filled[0]
    like_ticker = (name.isupper() or name.isdigit()) and not CURRENCY.search(name)
    over_each = not names.label and len(names.filled) == len(fields.filled)
    return names.label in words.SYMBOL or (like_ticker and over_each)


def _refuse_spoilt_data(
    rows: list[_Above], names: _Above, fields: _Above, date: int, report: Report
) -> None:
    """A first row of data whose date is spoilt must not pass for a title."""
    for row in rows:
        fractions = any(map(is_fraction, row.filled))
        below_titles = row.line > max(names.line, fields.line)
        taken_for_titles = row is names and fractions and row.numeric
        if taken_for_titles or (below_titles and (fractions or row.numeric)):
            raise bad_row(row.line, row.cells[date], report)


def _note_skipped(unused: list[_Above], report: Report) -> None:
    skipped = [row for row in unused if row.filled or not row.labelled]
    if skipped:
        where = f"line {skipped[0].line}: {gist(skipped[0].cells)}"
        report.note(f"skipped {count(len(skipped), 'line')} above the data ({where}).")


def bad_row(line: int, cell: str, report: Report) -> ValueError:
    skip = report.leave_out(line)
    if not cell:
        return report.error(f"the date is missing. Add it or, for other work, {skip}.", line)
    remedy = f"Mend the line, {skip}, or {FORMAT_HINT}."
    return report.error(f"{quote(cell)} is not a date. {remedy}", line)
