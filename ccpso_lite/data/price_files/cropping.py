"""Obey `cells=`: say what the range leaves out, and never part numbers from their dates."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from .dates import looks_like_date
from .header import Header, cell_at, header_if_any, take_head, tidy
from .numerals import is_number
from .options import Options
from .ranges import Range, column_letters, crop, parse_range
from .report import Report, listing, quote
from .side_by_side import find_blocks
from .text import Grid, Row


def only_the_range(grid: Grid, options: Options, report: Report) -> Grid:
    if options.cells is None:
        return grid
    wanted = parse_range(options.cells)
    rows = _rows_of(grid, wanted, report)
    head = take_head(rows)
    _refuse_lost_dates(head, grid.first_column, wanted, options, report)
    others = columns_left_out(replace(grid, rows=iter(head)), wanted, options)
    without = f", which leaves out {others}" if others else ""
    report.note(f"read only the cells {options.cells}{without}.")
    return crop(replace(grid, rows=chain(head, rows)), wanted)


def columns_left_out(grid: Grid, wanted: Range, options: Options) -> str:
    """The titles of the columns beside the range that are full of numbers, as assets are."""
    head = take_head(row for row in grid.rows if row[0] in wanted.lines)
    header = header_if_any(head, options)
    if not header or not header.above:
        return ""
    _, titles = header.above[-1]
    inside = set(wanted.columns)
    left_out = [
        quote(tidy(title))
        for j, title in enumerate(titles)
        if grid.first_column + j + 1 not in inside
        and tidy(title)
        and 2 * _numbers_in(header, j) > len(header.sample)
    ]
    return listing(left_out)


def _rows_of(grid: Grid, wanted: Range, report: Report) -> Iterator[Row]:
    """The range's rows at their full width. A range meant for a shorter file gets a note."""
    for line, cells in grid.rows:
        if line in wanted.lines:
            yield line, cells
        elif line == wanted.lines.stop and any(map(looks_like_date, cells)):
            report.note(f"the dates go on below row {line - 1}, where cells= ends.")


def _refuse_lost_dates(
    head: list[Row], first_column: int, wanted: Range, options: Options, report: Report
) -> None:
    """Numbers without their dates would get another table's, or be taken for oldest first."""
    blocks = find_blocks(head, first_column, options)
    spans = [slice(block.start, block.stop) for block in blocks] or [slice(0, None)]
    for span in spans:
        header = header_if_any([(line, cells[span]) for line, cells in head], options)
        if not header:
            continue
        leftmost = first_column + span.start + 1
        inside = [n - leftmost for n in wanted.columns if n >= leftmost]
        _, first_row = header.sample[0]
        dated = header.date in inside or any(looks_like_date(cell_at(first_row, j)) for j in inside)
        if not dated and any(_numbers_in(header, j) for j in inside):
            dates = leftmost + header.date
            raise report.error(
                f"the range leaves out the dates of its numbers, in column {column_letters(dates)}."
                f' Pass cells="{wanted.area(dates)},{options.cells}".'
            )


def _numbers_in(header: Header, column: int) -> int:
    return sum(is_number(cell_at(cells, column)) for _, cells in header.sample)
