"""Each lesson's length: its words, and the minutes that it states for its main path.

    python benchmarks/reading.py

The minutes are an estimate by one rule, for a student who meets the ideas for the first time and
does every exercise. Folded answers and solutions count as words.
"""

from collections.abc import Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
WORDS_A_MINUTE = 70
CODE_LINES_A_MINUTE = 3
MINUTES = {"prediction": 3, "exercise": 5}


def parts(cells: Sequence[NotebookNode]) -> tuple[Sequence[NotebookNode], Sequence[NotebookNode]]:
    """The cells of the main path, and those from "Going deeper" on."""
    for i, cell in enumerate(cells):
        if cell.source.startswith("## Going deeper"):
            return cells[:i], cells[i:]
    return cells, []


def words(cells: Sequence[NotebookNode]) -> int:
    return sum(len(cell.source.split()) for cell in cells if cell.cell_type == "markdown")


def code_lines(cells: Sequence[NotebookNode]) -> int:
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    return sum(bool(line.strip()) for line in code.splitlines())


def minutes(cells: Sequence[NotebookNode]) -> float:
    counts = {
        "prediction": sum(cell.source.count("**Predict first") for cell in cells),
        "exercise": sum("exercise" in cell.metadata.get("tags", []) for cell in cells),
    }
    doing = sum(MINUTES[kind] * count for kind, count in counts.items())
    return words(cells) / WORDS_A_MINUTE + code_lines(cells) / CODE_LINES_A_MINUTE + doing


if __name__ == "__main__":
    print("| Notebook | Main path, words | Minutes | Going deeper, words | Minutes | All words |")
    print("|---|--:|--:|--:|--:|--:|")
    for path in sorted([*NOTEBOOKS.glob("[0-9]*.ipynb"), *NOTEBOOKS.glob("workshop.ipynb")]):
        lesson = nbformat.read(path, as_version=4).cells
        sizes = [f"{words(part):,} | {minutes(part):.0f}" for part in parts(lesson)]
        print(f"| {path.stem} | {' | '.join(sizes)} | {words(lesson):,} |")
