"""Make the students' copies of the assignments, with nbgrader's own steps."""

import re
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from ..support.course import write_new
from . import extras

ID_LINE = re.compile(r"^STUDENT_ID = .*$", re.MULTILINE)
Edition = tuple[NotebookNode, NotebookNode]


def _step(name: str) -> Any:
    return getattr(extras.load("nbgrader.preprocessors"), name)()


# Those of `nbgrader generate_assignment` that need no database.
STEPS = (
    partial(_step, "LockCells"),
    partial(_step, "ClearSolutions"),
    partial(_step, "ClearOutput"),
    partial(_step, "ClearHiddenTests"),
    partial(_step, "ClearMarkScheme"),
    partial(_step, "CheckCellMetadata"),
)


def students_copy(source: NotebookNode) -> NotebookNode:
    """The notebook without its solutions, hidden tests, mark schemes, outputs and model ID."""
    notebook = deepcopy(source)
    for step in STEPS:
        notebook, _ = step().preprocess(notebook, {})
    for cell in notebook.cells:
        cell.source = ID_LINE.sub('STUDENT_ID = ""', cell.source).rstrip()
    notebook, _ = _step("ComputeChecksums").preprocess(notebook, {})
    return notebook


def read_source(path: Path) -> Edition:
    """An assignment with its model answers, and the students' copy of it."""
    try:
        source = nbformat.read(path, as_version=4)
        return source, students_copy(source)
    except (ValueError, RuntimeError, nbformat.ValidationError) as error:
        raise ValueError(f"nbgrader cannot use {path}: {error}") from None


def release(sources: dict[str, Path], out: Path) -> int:
    """Write the copies that `out` lacks. Returns 1 if a different file was in the way."""
    texts = {name: nbformat.writes(read_source(path)[1]) + "\n" for name, path in sources.items()}
    status = 0
    for name, text in texts.items():
        target = out / name / f"{name}.ipynb"
        if not target.exists():
            write_new(target, text.encode("utf-8"))
            print(f"Written: {target}")
        elif target.read_text(encoding="utf-8", errors="replace") == text:
            print(f"Up to date: {target}")
        else:
            print(f"Kept, as it differs from the new copy: {target}. Move it and release again.")
            status = 1
    return status
