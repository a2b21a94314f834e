"""Find each student's notebook, and put their answers into a clean copy of the assignment."""

import ast
import json
import re
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode, v4
from nbgrader import utils

from .copies import ID_LINE
from .students import plain_id

LITTER = re.compile(r"\..*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|timestamp\.txt")


class Refused(Exception):
    """Why a submission cannot be graded: a short status, then the cause and the remedy."""


class Cell(NamedTuple):
    """All that is taken from a cell that was handed in."""

    name: str
    kind: str
    text: str


def find(folder: Path, pattern: re.Pattern[str] | None) -> dict[str, list[Path]]:
    """Each student's files, under the ID that the name of the file or of its folder gives."""
    spellings: dict[str, str] = {}
    found: dict[str, list[Path]] = {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        if not path.is_file() or any(LITTER.fullmatch(part) for part in name.parts):
            continue
        student = name.parts[0] if len(name.parts) > 1 else name.stem
        if pattern and (match := pattern.search(name.as_posix())):
            student = match[1] or student
        student = spellings.setdefault(plain_id(student), _printable(student).strip())
        found.setdefault(student, []).append(path)
    if not found:
        raise FileNotFoundError(f"{folder} holds no files. Put each student's ID.ipynb in it.")
    return found


def choose(student: str, paths: list[Path], source: NotebookNode) -> list[Cell]:
    """The cells of the one file among `paths` that is this student's copy of this assignment."""
    names = {name_of(cell) for cell in source.cells}
    files = ", ".join(_printable(path.name) for path in paths)
    notebooks = [cells for path in paths if (cells := _read(path)) is not None]
    if not notebooks:
        raise Refused("not a notebook", f"Cannot read {files}. Hand in the .ipynb file itself.")
    ours = [cells for cells in notebooks if names & {cell.name for cell in cells}]
    if not ours:
        raise Refused("wrong assignment", f"No cell of this assignment is in {files}.")
    if any(cells != ours[0] for cells in ours):
        raise Refused("several notebooks", f"Only one of {files} can count. Remove the others.")
    for typed in _typed_ids(ours[0]):
        if plain_id(typed) not in ("", plain_id(student)):
            raise Refused(
                "wrong ID",
                f"Handed in as {student!r}, but STUDENT_ID is {typed!r}. "
                "If that is a slip, correct the file's name or the ID, and grade again.",
            )
    return ours[0]


def name_of(cell: Any) -> str:
    """A cell's nbgrader name, or its Jupyter ID if an editor has dropped that."""
    label = (cell.get("metadata") or {}).get("nbgrader") or {}
    return str(label.get("grade_id") or cell.get("id", ""))


def rebuild(
    cells: list[Cell], source: NotebookNode, blank: NotebookNode, student: str
) -> tuple[NotebookNode, list[str]]:
    """The source's text and tests around the student's own cells, and notes on what was mended.

    A cell that the student added, or a second copy of any cell, stays behind the cell it followed.
    """
    handed_in: dict[str, Cell] = {}
    added: dict[str, list[NotebookNode]] = {name_of(cell): [] for cell in source.cells}
    last = name_of(source.cells[0])
    for cell in cells:
        if cell.name in added and cell.name not in handed_in:
            handed_in[cell.name], last = cell, cell.name
        elif cell.text.strip():
            make = v4.new_code_cell if cell.kind == "code" else v4.new_markdown_cell
            added[last].append(make(cell.text, metadata={"added": True}))

    # Left alone, exit() would end the kernel during some later, innocent cell.
    rebuilt, restored = [v4.new_code_cell("from sys import exit, exit as quit")], []
    for model, given in zip(source.cells, blank.cells, strict=True):
        name, new = name_of(model), deepcopy(given)
        theirs = handed_in.get(name)
        if utils.is_solution(model):
            new.source = theirs.text if theirs else ""
        elif model.cell_type == "code":
            # Whatever else the notebook does, the checks use this student's market.
            new.source = f"STUDENT_ID = {student!r}\n" + ID_LINE.sub("", model.source)
            if utils.is_locked(model) and (not theirs or theirs.text.strip() != given.source):
                restored.append(name)
        rebuilt += [new, *added[name]]
    notes = [f"Changed or missing, and put back: {', '.join(restored)}."] if restored else []
    if any("BEGIN SOLUTION" in cell.text or "BEGIN HIDDEN TESTS" in cell.text for cell in cells):
        notes.append("It has markers that only the model answers have.")
    if not any(map(plain_id, _typed_ids(cells))):
        notes.append("No STUDENT_ID was typed, so the ID it was handed in under was used.")
    notebook = v4.new_notebook(metadata=deepcopy(source.metadata))
    notebook.cells = rebuilt
    return notebook, notes


def _read(path: Path) -> list[Cell] | None:
    """A notebook's cells, or None for any other file. Outputs and settings are left behind."""
    try:
        return [
            Cell(name_of(cell), str(cell["cell_type"]), _printable("".join(cell["source"])))
            for cell in json.loads(path.read_bytes())["cells"]
        ]
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None


def _typed_ids(cells: list[Cell]) -> list[str]:
    """The values given to STUDENT_ID, found without running anything."""
    code = "\n".join(cell.text for cell in cells if cell.kind == "code")
    values = re.findall(r"""^STUDENT_ID\s*=\s*(".*?"|'.*?'|\d+)""", code, re.MULTILINE)
    typed = []
    for value in values:
        try:
            typed.append(value if value.isdecimal() else _printable(ast.literal_eval(value)))
        except (SyntaxError, ValueError):
            typed.append(value[1:-1])
    return typed


def _printable(text: str) -> str:
    return text.encode("utf-8", "replace").decode("utf-8").replace("\r\n", "\n")
