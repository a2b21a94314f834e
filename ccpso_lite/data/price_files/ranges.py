"""Ranges of cells as a spreadsheet writes them, such as A1:G161: obey one, or propose one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from .dates import looks_like_date
from .header import Header, cell_at, header_if_any, is_blank, take_head
from .numerals import is_fraction
from .options import Options
from .text import Grid, Row
from .workings import like_gross, like_returns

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
    header = header_if_any(take_head(iter(rows)), options)
    if not header or not header.above:
        return None
    titles = header.above[-1]
    first_rows = zip(*(cells for _, cells in header.sample[:3]), strict=False)
    dated = [
        j for j, top in enumerate(first_rows) if j == header.date or all(map(looks_like_date, top))
    ]
    left, right = _last_title(titles, min(dated), -1), _last_title(titles, max(dated), 1)
    top = _top_of_titles(header.above, left, right)
    data = [row for row in rows if row[0] > titles[0] and _is_dated(row, header, left, right)]
    bottom = data[-1][0]
    if any(_runs_on(data, titles, j, grid, options) for j in (left - 1, right + 1) if j >= 0):
        return None
    beside = [cells[:left] + cells[right + 1 :] for _, cells in rows]
    if 2 * sum(any(map(looks_like_date, cells)) for cells in beside) > len(data):
        return None  # a table that starts lower down stands beside this one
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


def _last_title(titles: Row, column: int, step: int) -> int:
    """Where the unbroken run of titles ends, going left (-1) or right (1) from a column."""
    while column + step >= 0 and (title := cell_at(titles[1], column + step)):
        if is_fraction(title):
            break
        column += step
    return column


def _top_of_titles(above: list[Row], left: int, right: int) -> int:
    """The first line of the unbroken block of text that ends with the titles."""
    top = above[-1][0]
    for line, cells in reversed(above[:-1]):
        if line < top - 1 or is_blank(cells[left : right + 1]):
            break
        top = line
    return top


def _runs_on(data: list[Row], titles: Row, column: int, grid: Grid, options: Options) -> bool:
    """Whether the table goes on into this column: a title is missing, or a comma split a number."""
    touching = [cells for _, cells in data if cell_at(cells, column)]
    if grid.separator and any(len(cells) > len(titles[1]) for cells in touching):
        return True
    written = [cells[column].replace(",", ".").strip(" %") for cells in touching]
    numbers = pd.to_numeric(written, errors="coerce").astype(float).reshape(-1, 1)
    worked_out = options.kind == "price" and (like_returns(numbers) | like_gross(numbers)).any()
    return 2 * len(touching) > len(data) and not worked_out
