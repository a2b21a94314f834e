"""Which edition of an assignment a copy is, and whether this lecturer handed it out."""

import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import sheet
from .cells import Cell, is_answer, name_of, read_cells
from .copies import Edition, read_source

# The `fingerprint` of every copy that the course has published.
PUBLISHED = {
    *("578a54fd", "4b1d9e30", "f6cd3d85"),  # 1_mapping
    *("2e700393", "5be05eda", "69d58358"),  # 2_ring
    *("b2342692", "10e5482d", "062bad6f", "7a552946"),  # 3_study
}


def read(path: Path) -> list[Edition]:
    """The source at `path`, then its earlier editions."""
    earlier = sorted(path.parent.parent.glob(f"earlier/{path.stem}.*.ipynb"), reverse=True)
    return [read_source(each) for each in [path, *earlier]]


def fingerprint(blank: NotebookNode) -> str:
    return sheet.digest([cell.source for cell in blank.cells])[:8]


def keep(handout: Path, folder: Path) -> None:
    """Put a copy of what the lecturer says that they handed out where `handed_out` finds it."""
    if not read_cells(handout):
        raise ValueError(f"Cannot read {handout}. Give --handed-out the .ipynb that students got.")
    name = fingerprint(nbformat.read(handout, as_version=4))
    sheet.save(folder / f"{name}.ipynb", handout.read_bytes())


def handed_out(editions: list[Edition], folder: Path) -> list[NotebookNode]:
    """The copies in `folder`, or else those of all the editions.

    Whoever has made an edition of their own is taken not to have handed out the public ones.
    """
    if kept := sorted(folder.glob("*.ipynb")):
        return [nbformat.read(path, as_version=4) for path in kept]
    blanks = [blank for _, blank in editions]
    if fingerprint(blanks[0]) in PUBLISHED:
        return blanks
    return [blank for blank in blanks if fingerprint(blank) not in PUBLISHED]


def identify(
    cells: list[Cell], editions: list[Edition], handouts: list[NotebookNode]
) -> tuple[Edition, bool]:
    """The edition to grade a copy by, and whether the copy has the questions of a handout."""
    texts = {cell.text.strip() for cell in cells}
    matching = [handout for handout in handouts if _asks_the_same(cells, handout)]
    if matching:
        closest = max(matching, key=lambda handout: _shared(texts, handout))
        texts = {cell.source for cell in closest.cells}
    return max(editions, key=lambda edition: _shared(texts, edition[1])), bool(matching)


def _shared(texts: set[str], blank: NotebookNode) -> int:
    return sum(cell.source in texts for cell in blank.cells)


def _asks_the_same(cells: list[Cell], handout: NotebookNode) -> bool:
    """A student may delete a cell of our text, or type into it, but would not reword it."""
    theirs = [(cell.name, _words(cell.text)) for cell in cells if cell.kind == "markdown"]
    for given in handout.cells:
        if given.cell_type != "markdown" or is_answer(given):
            continue
        ours = _words(given.source)
        versions = [
            words for name, words in theirs if name == name_of(given) or _alike(ours, words)
        ]
        if versions and not any(_has_in_order(words, ours) for words in versions):
            return False
    return True


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text)


def _alike(one: list[str], other: list[str]) -> bool:
    return 2 * len({*one} & {*other}) > len({*one, *other})


def _has_in_order(words: list[str], wanted: list[str]) -> bool:
    rest = iter(words)
    return all(word in rest for word in wanted)
