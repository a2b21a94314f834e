"""Before an assignment is handed out, see that its model answers pass and its blank copy fails."""

from pathlib import Path

from nbformat import NotebookNode

from . import feedback, oral, running
from .cells import Cell, is_answer, is_check, label, name_of
from .copies import read_source
from .rebuilding import rebuild

STUDENTS = ("model", "0012345", "student 2")  # each has a market of their own
TIMEOUT = 120


def faults(path: Path) -> list[str]:
    """What is wrong with the source at `path`, naming each cell. It stops at the first bad run."""
    source, blank = read_source(path)
    for student in STUDENTS:
        notebook = _rebuilt(source, source, blank, student)
        notebook, _ = running.run(oral.added_to(notebook, oral.script_for(path)), TIMEOUT)
        if found := _failures(notebook):
            return [f"The model answers fail {fault} (student ID {student!r})" for fault in found]

    notebook, _ = running.run(_rebuilt(blank, source, blank, STUDENTS[0]), TIMEOUT)
    passed = [name for name, mark in running.scores(notebook).items() if mark]
    return [f"The blank copy passes {name}." for name in passed]


def _rebuilt(
    answers: NotebookNode, source: NotebookNode, blank: NotebookNode, student: str
) -> NotebookNode:
    """The students' copy with the answer cells of `answers`, ready to be marked."""
    cells = []
    for answer, given in zip(answers.cells, blank.cells, strict=True):
        text = answer.source if is_answer(given) else given.source
        cells.append(Cell(name_of(given), given.cell_type, text))
    return rebuild(cells, source, blank, student)[0]


def _failures(notebook: NotebookNode) -> list[str]:
    marks = running.scores(notebook)
    found = []
    for cell in notebook.cells:
        name = name_of(cell)
        if error := feedback.error_of(cell):
            found.append(f"{name}: {error}")
        elif is_check(cell) and marks[name] != label(cell)["points"]:
            found.append(f"{name}: it gives {marks[name]:g} marks.")
    return found
