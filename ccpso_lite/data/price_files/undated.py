"""Supply what a table leaves out: a title over R's row names, row numbers for want of dates."""

import itertools
from collections.abc import Iterator

import pandas as pd

from .dates import WHOLE, looks_like_date
from .header import is_blank
from .numerals import is_fraction, is_missing, is_number
from .report import Report
from .text import Row
from .words import DATE_TITLES, key


def title_row_names(head: list[Row], separator: str, report: Report) -> None:
    """R writes no title over its first column, so the titles stand one cell too far left."""
    if len(head) < 2 or {len(cells) for _, cells in head[1:]} != {len(head[0][1]) + 1}:
        return
    titles, columns = head[0][1], list(zip(*(cells for _, cells in head[1:]), strict=True))
    titled = key(titles[0]) in {"", *DATE_TITLES} and not looks_like_date(columns[1][0])
    split = separator == "," and any("".join(c).isdigit() for c in columns[1:])  # as 1,021.50 is
    unlike_r = _fractions(head[1][1][:1]) or is_blank(list(columns[-1]))
    if not (titled or split or unlike_r or looks_like_date(titles[0])):
        titles.insert(0, "")
        report.note("took the first column for row names, since there is one title too few.")


def number_rows(head: list[Row], rest: Iterator[Row], report: Report) -> Iterator[Row] | None:
    """A table of numbers alone, under titles, with a first column called Period. Else None."""
    data = [(line, cells) for line, cells in head if _is_numbers(cells)]
    if data and _are_array_titles(data[0][1]):
        del data[0]
    dated = any(looks_like_date(cell) for _, cells in head for cell in cells[:12])
    if len(data) < 3 or dated:
        return None
    first_line, first_row = data[0]
    with_fractions = [line for line, cells in head if _fractions(cells) > 1]
    start = min([first_line, *with_fractions])
    above = [row for row in head if row[0] < start]
    firsts = [cells[0].strip() for _, cells in data]
    labelled = _are_labels(firsts)
    if not labelled and _may_be_dates(firsts, above):
        return None
    rows: Iterator[Row] = itertools.chain((row for row in head if row[0] >= start), rest)
    if not labelled:
        rows = _numbered(rows)
    return itertools.chain(_with_titles(above, first_row, labelled, report), rows)


def _are_array_titles(cells: list[str]) -> bool:
    """0, 1, 2 and so on, as pandas titles the columns of an array."""
    return all(cell.strip() == str(j) for j, cell in enumerate(cells))


def _are_labels(firsts: list[str]) -> bool:
    """Whether the first column names the rows, as 1, 2, 3 or T1, T2, T3 do."""
    if not all(map(WHOLE.fullmatch, firsts)):
        return False
    values = pd.Index(pd.to_numeric(firsts, errors="coerce"))
    return bool(_ordered(values) or values.hasnans or values.min() > 10**5)


def _may_be_dates(firsts: list[str], above: list[Row]) -> bool:
    """Whether there seem to be dates in an unknown form, such as 2024.03."""
    titled = any(key(cell) in DATE_TITLES for _, cells in above for cell in cells)
    values = pd.Index(pd.to_numeric(firsts, errors="coerce"))
    return titled or bool(_ordered(values) and values.min() > 1800)


def _ordered(values: pd.Index) -> bool:
    return values.is_monotonic_increasing or values.is_monotonic_decreasing


def _with_titles(
    above: list[Row], first_row: list[str], labelled: bool, report: Report
) -> list[Row]:
    """The rows above the data, ending in titles of which the first is Period."""
    line, last = above[-1] if above else (-1, [])
    caption = len(list(filter(None, last))) == 1 and _fractions(first_row) > 1
    if above and not caption:
        names = last[1:] if labelled else last
        return [*above[:-1], (line, ["Period", *names])]
    report.note("there are no titles, so the assets are called A0, A1 and so on.")
    assets = len(first_row) - 1 if labelled else len(first_row)
    return [*above, (-1, ["Period", *(f"A{j}" for j in range(assets))])]


def _numbered(rows: Iterator[Row]) -> Iterator[Row]:
    periods = itertools.count(1)
    for line, cells in rows:
        label = str(next(periods)) if _is_data(cells) else ""
        yield line, [label, *cells]


def _is_data(cells: list[str]) -> bool:
    return any(map(is_number, cells)) or all(map(is_missing, cells)) and not is_blank(cells)


def _is_numbers(cells: list[str]) -> bool:
    labelled = WHOLE.fullmatch(cells[0].strip()) and not is_number(cells[0])
    wordless = all(is_number(cell) or is_missing(cell) for cell in cells)
    return any(map(is_number, cells)) and bool(labelled or wordless)


def _fractions(cells: list[str]) -> int:
    return sum(map(is_fraction, cells))
