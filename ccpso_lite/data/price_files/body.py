"""Walk down the rows of data, telling them from empty rows, footers and a second table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from . import words
from .columns import Columns
from .header import Header, bad_row, cell_at, is_blank, tidy
from .numerals import is_missing, is_number
from .report import Report, count, gist
from .text import Grid, Row

BLOCK_CELLS = 50_000
BLOCK_ROWS = 500  # more rows alive at once keep the garbage collector busy
KEPT_BACK = 20  # rows that stay out of a block, to compare the last line with
LONGEST_FOOTER = 200
CUT_SHORT = "dropped line {}, the last, which looks cut short; if whole, end it with a line break."
UNSPLIT_ROW = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[;,|\s]+-?\d")


@dataclass
class Body:
    grid: Grid
    header: Header
    columns: Columns
    width: int
    report: Report
    dates: dict[str, int] = field(default_factory=dict)  # each date cell, and its first line

    def blocks(self) -> Iterator[list[Row]]:
        """The rows of data, some thousands of cells at a time, all `width` cells long."""
        date, width, dates = self.header.date, self.width, self.dates
        size = max(40, BLOCK_CELLS // width)
        size = min(size, BLOCK_ROWS)
        block: list[Row] = []
        undated: list[Row] = []  # since the last row of data: a footer, unless data follows
        line = 0
        for row in self.grid.rows:
            line, cells = row
            cell = cells[date] if date < len(cells) else ""
            if cell not in dates and not self.header.is_date(cell):
                self._set_aside(row, undated)
                continue
            if undated:
                last_line = block[-1][0] if block else 0
                ended = self._ends_table(undated, last_line)
                undated = []
                if ended:
                    break
            if len(cells) != width and not self._make_whole(row):
                break
            if len(block) >= size + KEPT_BACK:
                yield block[:size]
                del block[:size]
            dates.setdefault(cell, line)
            block.append(row)
        self._check_footer(undated)
        ends_the_file = block and block[-1][0] == line
        if self.grid.unended and ends_the_file and self._looks_cut(block):
            self._drop_last(block)
        if block:
            yield block

    def _set_aside(self, row: Row, undated: list[Row]) -> None:
        """Keep a row with no date until it is known what follows."""
        if not is_blank(row[1]):
            undated.append(row)
        if len(undated) > LONGEST_FOOTER:
            raise self._no_date(undated[0])

    def _make_whole(self, row: Row) -> bool:
        """Fill up a sheet's short row. False for a text's last line, if that was cut short."""
        line, cells = row
        lacking = self.width - len(cells)
        if lacking > 0 and self.grid.separator is None:
            cells += [""] * lacking  # a sheet stores no empty cells
            return True
        if lacking > 0 and self.grid.unended and not next(self.grid.rows, None):
            self.report.note(CUT_SHORT.format(line))
            return False
        raise self._ragged(line, len(cells))

    def _looks_cut(self, block: list[Row]) -> bool:
        """Whether the file's last cell is wanted, and has fewer digits than all just above it."""
        if self.width - 1 not in self.columns.positions or len(block) < 3:
            return False
        last_rows = block[-KEPT_BACK - 1 :]
        *above, last = [cells[-1].strip() for _, cells in last_rows]
        if any(map(is_missing, above)) or (last and is_missing(last)):
            return False
        if any(map(_decimals, [*above, last])):
            return _decimals(last) < min(map(_decimals, above))
        return len(last) < min(map(len, above))

    def _drop_last(self, block: list[Row]) -> None:
        line, cells = block.pop()
        self.report.note(CUT_SHORT.format(line))
        cell = cells[self.header.date]
        if self.dates[cell] == line:  # no other row has this date
            del self.dates[cell]

    def _no_date(self, row: Row) -> ValueError:
        line, cells = row
        return bad_row(line, cell_at(cells, self.header.date), self.report)

    def _ragged(self, line: int, cells: int) -> ValueError:
        cells -= self.header.added
        width = self.width - self.header.added
        comma = cells > width and self.grid.separator == ","
        cause = " A comma inside a number can do this." if comma else ""
        return self.report.error(
            f"the row has {count(cells, 'cell')} where the table has {width}, so its numbers "
            f"cannot be placed.{cause} Mend it, or {self.report.leave_out(line)}.",
            line,
        )

    def _ends_table(self, undated: list[Row], last_line: int) -> bool:
        """Data follows these rows: they repeat the titles, open a new table, or are a fault."""
        if all(self._repeats_titles(cells) for _, cells in undated):
            self.report.note("skipped column titles that are repeated further down.")
            return False
        first = undated[0]
        for line, cells in undated:
            set_apart = line > last_line + 1
            if set_apart and self._opens_table(cells):
                self._check_footer([row for row in undated if row[0] < line])
                where = f"line {first[0]} ({gist(first[1])})"
                self.report.note(f"read the first table only; another follows from {where}.")
                return True
        raise self._no_date(first)

    def _repeats_titles(self, cells: list[str]) -> bool:
        tidied = list(map(tidy, cells))
        return any(tidied == list(map(tidy, titles)) for _, titles in self.header.above)

    def _opens_table(self, cells: list[str]) -> bool:
        """Whether these could be the titles of a second table."""
        date = self.header.date
        titles = [cell for j, cell in enumerate(cells) if j != date and not is_missing(cell)]
        if titles and self._repeats_titles(cells):
            return True
        labelled = words.key(cell_at(cells, date)) in ("", *words.DATE_TITLES)
        enough = len(set(titles)) >= min(2, self.width - 1)
        return labelled and enough and not any(map(is_number, titles))

    def _check_footer(self, rows: list[Row]) -> None:
        """Refuse a last row of numbers whose date is spoilt; anything else is a footer."""
        for line, cells in rows:
            if not self._is_spoilt_data(cells):
                continue
            if len(cells) < self.width and self.grid.separator:
                raise self._ragged(line, len(cells))
            raise self._no_date((line, cells))
        if rows:
            where = f"line {rows[0][0]}: {gist(rows[0][1])}"
            self.report.note(f"skipped {count(len(rows), 'line')} below the data ({where}).")

    def _is_spoilt_data(self, cells: list[str]) -> bool:
        """Whether a row with no date has numbers, and no word such as Average to explain them."""
        if UNSPLIT_ROW.match(cell_at(cells, 0)):
            return True
        label = cell_at(cells, self.header.date)
        numbers = any(is_number(cell_at(cells, j)) for j in self.columns.positions)
        summary = any(words.key(cell) in words.SUMMARY for cell in cells)
        worded = not is_missing(label) and not re.search(r"\d", label)
        return numbers and not summary and not worded


def _decimals(cell: str) -> int:
    """The length of a number from its last point or comma on; 0 if it has neither."""
    mark = max(cell.rfind("."), cell.rfind(","))
    return len(cell) - mark if mark >= 0 else 0
