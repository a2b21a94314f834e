"""What a cell is: its nbgrader label, and the little that is taken from one that was handed in."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from .students import plain_id

TYPED_ID = re.compile(r"""(?m)^STUDENT_ID[:\w ]*=\s*(?:str\()?(?:"(.*?)"|'(.*?)'|(\d+))""")
CLUE = re.compile(r"(?m)^(def \w+\(|STUDENT_ID =).*|.*(YOUR \w+ HERE|NotImplementedError).*")


class Cell(NamedTuple):
    """All that is taken from a cell that was handed in."""

    name: str
    kind: str
    text: str
    passed: bool = False  # it was saved as having run without an error


def label(cell: Any) -> dict[str, Any]:
    return (cell.get("metadata") or {}).get("nbgrader") or {}


def name_of(cell: Any) -> str:
    """A cell's nbgrader name, or its Jupyter ID if an editor has dropped that."""
    return str(label(cell).get("grade_id") or cell.get("id", ""))


def is_answer(cell: NotebookNode) -> bool:
    return bool(label(cell).get("solution"))


def is_task(cell: NotebookNode) -> bool:
    """Work that is done outside the notebook, such as an oral."""
    return bool(label(cell).get("task"))


def has_marks(cell: NotebookNode) -> bool:
    return bool(label(cell).get("grade")) or is_task(cell)


def is_check(cell: NotebookNode) -> bool:
    return has_marks(cell) and not is_written(cell)


def is_written(cell: NotebookNode) -> bool:
    """An answer or a task that a person marks."""
    return is_task(cell) or (has_marks(cell) and is_answer(cell))


def read_cells(path: Path) -> list[Cell]:
    """A notebook's cells, or none for any other file. Outputs and settings are left behind."""
    try:
        return [_cell(cell) for cell in json.loads(path.read_bytes())["cells"]]
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return []


def typed_ids(cells: list[Cell]) -> list[str]:
    """The values given to STUDENT_ID, found without running anything."""
    found = TYPED_ID.findall(code_of(cells))
    typed = ("".join(groups).replace("\\\\", "\\").strip() for groups in found)
    return list(filter(plain_id, typed))


def code_of(cells: list[Cell]) -> str:
    return "\n".join(cell.text for cell in cells if cell.kind == "code")


def named_by_text(cells: list[Cell], blank: NotebookNode) -> list[Cell]:
    """Give each lost name to the unnamed cell that has most of its text."""
    cells = list(cells)
    names = {name_of(given) for given in blank.cells}
    for given in blank.cells:
        if any(cell.name == name_of(given) for cell in cells):
            continue
        clues = [line.strip() for line in CLUE.sub(r"\1", given.source).splitlines()]
        candidates = [
            (sum(len(clue) for clue in clues if clue in cell.text), cell.passed, index)
            for index, cell in enumerate(cells)
            if cell.name not in names and cell.kind == given.cell_type
        ]
        shared, _, best = max(candidates, default=(0, False, 0))
        if shared > 0.6 * sum(map(len, clues)):
            cells[best] = cells[best]._replace(name=name_of(given))
    return cells


def printable(text: str) -> str:
    return text.encode("utf-8", "replace").decode("utf-8").replace("\r\n", "\n")


def _cell(cell: dict[str, Any]) -> Cell:
    text = "".join(cell["source"])
    for name, picture in (cell.get("attachments") or {}).items():
        for kind, data in picture.items():
            text = text.replace(f"attachment:{name}", f"data:{kind};base64,{''.join(data).strip()}")
    failed = any(output.get("output_type") == "error" for output in cell.get("outputs") or [])
    passed = bool(cell.get("execution_count")) and not failed
    return Cell(name_of(cell), str(cell["cell_type"]), printable(text), passed)
