"""Ranges of cells as a spreadsheet writes them, such as A1:G161: obey one, or propose one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from .dates import looks_like_date
from .header import Header, cell_at, find_header, is_blank, take_head
from .options import Options
from .report import Report
from .text import Grid, Row

AREA = re.compile(r"([A-Z]{1,3})([1-9]\d{0,8})?:([A-Z]{1,3})([1-9]\d{0,8})?")
NO_END = 10**9


class Range(NamedTuple):
    """Rows and columns, both counted from 1."""

    lines: range
    columns: list[int]

    def area(self, column: int) -> str:
        """These rows of one column, as in C1:C161 or C:C."""
        letters = column_letters(column)
        top, bottom = self.lines[0], self.lines[-1]
        if bottom < NO_END:
            return f"{letters}{top}:{letters}{bottom}"
        return f"{letters}{top if top > 1 else ''}:{letters}"


def column_number(letters: str) -> int:
    """1 for A, 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def column_letters(number: int) -> str:
    letters = ""
    while number:
        number, last = divmod(number - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def parse_range(text: str) -> Range:
    """Read "A1:G161", "$A$1:$G$161", "A:G", "A3:G" or, for separate columns, "A:A,F:H"."""
    lines: set[range] = set()
    columns: set[int] = set()
    for area in re.split("[,;]", re.sub(r"[$\s]", "", text.upper())):
        if not (found := AREA.fullmatch(area)):
            raise ValueError(
                f'cells={text!r} is not a range. Write it like cells="A1:G161" or cells="A:G", '
                "and name a sheet with sheet=."
            )
        left, right = sorted([column_number(found[1]), column_number(found[3])])
        top, bottom = sorted([int(found[2] or 1), int(found[4] or NO_END)])
        columns.update(range(left, right + 1))
        lines.add(range(top, bottom + 1))
    if len(lines) > 1:
        raise ValueError(f"The parts of cells={text!r} must all have the same rows.")
    return Range(lines.pop(), sorted(columns))


def crop(grid: Grid, wanted: Range) -> Grid:
    """The rows and columns of the range alone. Lines keep their numbers."""
    positions = [n - 1 - grid.first_column for n in wanted.columns if n > grid.first_column]

    def rows() -> Iterator[Row]:
        for line, cells in grid.rows:
            if line in wanted.lines:
                yield line, [cells[j] for j in positions if j < len(cells)]

    return replace(grid, rows=rows(), first_column=max(grid.first_column, wanted.columns[0] - 1))


def table_range(grid: Grid, options: Options) -> str | None:
    """The range of the dated rows and their titles. None if it is all, or would lose data."""
    rows = list(grid.rows)
    header = find_header(take_head(iter(rows)), options, Report(""))
    if not header.above:
        return None
    titles = header.above[-1]
    left, right = _titled_columns(titles, header.date)
    top = _top_of_titles(header.above, left, right)
    data = [row for row in rows if row[0] > titles[0] and _is_dated(row, header, left, right)]
    bottom = data[-1][0]
    if _runs_on(data, titles, left, right, grid):
        return None
    beside = [cells[:left] + cells[right + 1 :] for _, cells in rows]
    dated_beside = [cells for cells in beside if any(map(looks_like_date, cells))]
    if 2 * len(dated_beside) > len(data):
        return None  # another table stands beside this one
    above_and_below = [cells for line, cells in rows if not top <= line <= bottom]
    if all(map(is_blank, above_and_below + beside)):
        return None
    start = column_letters(grid.first_column + left + 1)
    end = column_letters(grid.first_column + right + 1)
    return f"{start}{top}:{end}{bottom}"


def _is_dated(row: Row, header: Header, left: int, right: int) -> bool:
    _, cells = row
    if header.is_date(cell_at(cells, header.date)):
        return True
    return any(map(looks_like_date, cells[left : right + 1]))  # of a longer table at its side


def _titled_columns(titles: Row, date: int) -> tuple[int, int]:
    """The ends of the unbroken run of titles around the date column."""
    left = right = date
    while left and cell_at(titles[1], left - 1):
        left -= 1
    while cell_at(titles[1], right + 1):
        right += 1
    return left, right


def _top_of_titles(above: list[Row], left: int, right: int) -> int:
    """The first line of the unbroken block of text that ends with the titles."""
    top = above[-1][0]
    for line, cells in reversed(above[:-1]):
        if line < top - 1 or is_blank(cells[left : right + 1]):
            break
        top = line
    return top


def _runs_on(data: list[Row], titles: Row, left: int, right: int, grid: Grid) -> bool:
    """Whether the table goes on past its titles: one is missing, or a comma has split a number."""
    touching = [
        cells
        for _, cells in data
        if cell_at(cells, right + 1) or (left and cell_at(cells, left - 1))
    ]
    too_long = any(len(cells) > len(titles[1]) for cells in touching)
    return 2 * len(touching) > len(data) or (too_long and grid.separator is not None)
