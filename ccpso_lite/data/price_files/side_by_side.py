"""Find tables that stand side by side, each with a column of dates of its own."""

from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

from . import words
from .columns import are_fields, best_field
from .dates import looks_like_date
from .header import Header, cell_at, header_if_any, tidy
from .numerals import is_missing, is_number
from .options import Options
from .ranges import column_letters
from .text import Grid, Row
from .words import key


class Block(NamedTuple):
    """One of the tables."""

    start: int
    stop: int
    empty: bool = False  # it has dates but no numbers
    name: str = ""  # of its one asset, if its titles only say Close or the like
    name_line: int = 0  # the line of that name, if it stands above the titles

    def cut(self, grid: Grid) -> Grid:
        rows = (row for row in grid.rows if row[0] != self.name_line)
        rows = ((line, cells[self.start : self.stop]) for line, cells in rows)
        return replace(grid, rows=rows, first_column=grid.first_column + self.start)


def find_blocks(head: list[Row], first_column: int, options: Options) -> list[Block]:
    """The tables, if there are several. A second date column with no numbers of its own is none."""
    header = header_if_any(head, options)
    if not header or not header.above or options.ticker_column:
        return []
    above = _down_to_titles(header)
    width = max(len(cells) for _, cells in above + header.sample)
    titles = [tidy(cell_at(above[-1][1], j)) for j in range(width)]
    kinds = [_kind(header, j, titles) for j in range(width)]
    spans = list(pairwise(_edges(kinds)))
    if len(spans) < 2 or any(map(_names_assets, titles, kinds)):
        return []
    own_titles = [[titles[j] for j in range(*span) if kinds[j] == "numbers"] for span in spans]
    if not any(own_titles) or _are_fields_of_one_asset(own_titles, options):
        return []
    blocks = []
    for (start, stop), own in zip(spans, own_titles, strict=True):
        block = Block(start, stop, empty=not own)
        if options.value_column or are_fields(own) or own_titles.count(own) > 1:
            block = _named(block, above, own, first_column)
        blocks.append(block)
    return blocks


def _down_to_titles(header: Header) -> list[Row]:
    """The rows above the data, without any row of units under the one that says Date."""
    for i, (_, cells) in reversed(list(enumerate(header.above))):
        if key(cell_at(cells, header.date)) in words.DATE_TITLES:
            return header.above[: i + 1]
    return header.above


def _kind(header: Header, j: int, titles: list[str]) -> str:
    """What a column's first filled cells hold: dates, numbers, text, gaps or nothing."""
    column = (cell_at(cells, j) for _, cells in header.sample)
    first = list(islice((cell for cell in column if not is_missing(cell)), 5))
    if not first:
        has_own_dates = titles.count(titles[header.date]) > 1
        return "gaps" if titles[j] and has_own_dates else "nothing"
    titled_alike = titles[j] and titles[j] == titles[header.date]
    if j == header.date or titled_alike or _plain(titles[j]) in words.SURELY_DATE:
        return "dates"
    if any(map(is_number, first)):
        return "numbers"
    if any(looks_like_date(cell) or header.is_date(cell) for cell in first):
        return "dates"
    return "text"


def _edges(kinds: list[str]) -> list[int]:
    """Where each table starts, and where the last one stops."""
    used = [kind for kind in kinds if kind in ("dates", "numbers", "gaps")]
    if used[:1] != ["dates"] and used[-1:] == ["dates"]:  # dates to the right of their numbers
        return [len(kinds) - edge for edge in reversed(_edges(kinds[::-1]))]
    assets = [j for j, kind in enumerate(kinds) if kind in ("numbers", "gaps")]
    last_asset = max(assets, default=0)
    edges = [0]
    dated = complete = False
    for j, kind in enumerate(kinds):
        if kind == "dates" and complete and (len(edges) > 1 or j < last_asset):
            edges.append(j)
            complete = False
        dated = dated or kind == "dates"
        complete = complete or (dated and j in assets)
    return [*edges, len(kinds)]


def _names_assets(title: str, kind: str) -> bool:
    """Whether this is the ticker column of a long table, whose further dates are only fields."""
    return key(title) in words.SYMBOL or (key(title) in words.TICKER and kind == "text")


def _are_fields_of_one_asset(own_titles: list[list[str]], options: Options) -> bool:
    """Whether only some tables would have a price, as in Date, Close, Ex-date, Dividend."""
    if not any(map(are_fields, own_titles)):
        return False
    chosen = key(options.value_column or "")
    own_titles = [own for own in own_titles if own]
    priced = [best_field(own, options.kind) or chosen in map(key, own) for own in own_titles]
    return any(priced) and not all(priced)


def _named(block: Block, above: list[Row], own_titles: list[str], first_column: int) -> Block:
    """Name it by the nearest text above its titles, by the title of its dates, or by its place."""
    *higher, (_, titles) = above
    for line, cells in reversed(higher):
        for name in map(tidy, cells[block.start : block.stop]):
            if name:
                return block._replace(name=name, name_line=line)
    for name in map(tidy, titles[block.start : block.stop]):
        if name and name not in own_titles and _plain(name) not in words.DATE_TITLES:
            return block._replace(name=name)
    return block._replace(name=f"column {column_letters(first_column + block.start + 1)}")


def _plain(title: str) -> str:
    """A title's key, without the number that tells Date.1 from Date."""
    return key(title).rstrip("0123456789")
