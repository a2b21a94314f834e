"""Put a student's own cells, in their order, among clean copies of the assignment's cells."""

import re
from copy import deepcopy
from typing import NamedTuple

from nbformat import NotebookNode, v4

from .cells import TYPED_ID, Cell, is_answer, is_check, label, name_of, named_by_text, typed_ids
from .copies import ID_LINE
from .snippets import defined

INSTALL = re.compile(  # a command, or a call on one line, that adds or removes a package
    r"(?m)^([ \t]*)((?=[%!]|(?:pip3?|conda|mamba|uv) [\w-]|(?:subprocess|os|get_ipython)\W.*\)$"
    r"|await ).*(?:pip|conda|mamba).*install\b(?:.*\\\n)*.*)"
)
MODEL_MARKER = re.compile("BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)")
REMARK = re.compile(r"#[^\n]*|\"{3}.*?\"{3}|'{3}.*?'{3}", re.DOTALL)  # a comment or a long string


class _Placed(NamedTuple):
    cell: Cell
    part: str  # the assignment's cell that this is, or copies, or follows
    added: bool  # False for the one cell that stands for `part`


def rebuild(
    cells: list[Cell], source: NotebookNode, blank: NotebookNode, student: str
) -> tuple[NotebookNode, list[str]]:
    """The notebook to run for marking, and notes on what was mended.

    It has the source's text and checks, and everything that the student wrote. What they typed
    into one of our cells goes just before it. In each cell's metadata, `part` names the cell of
    the source that it belongs with. The source's code cells also have their `place` and `model`.
    """
    named = named_by_text(cells, blank)
    notes = _notes_on(cells, named)
    placed = _place([_without_installs(cell) for cell in named], source)
    placed = _put_back_missing(placed, source)
    extra = [entry.cell.text for entry in placed if entry.added and entry.cell.kind == "code"]

    places = {name_of(model): place for place, model in enumerate(source.cells)}
    # Left alone, exit() would end the kernel during some later, innocent cell.
    rebuilt = [v4.new_code_cell("from sys import exit, exit as quit")]
    restored = []
    for theirs, part, added in placed:
        if added:
            rebuilt.append(_added(theirs.kind, theirs.text, part))
            continue
        model, given = source.cells[places[part]], blank.cells[places[part]]
        if elsewhere := _answered_elsewhere(given, extra):
            if _is_untouched(given, theirs):
                theirs = theirs._replace(text=elsewhere)
                notes.append(f"{part} was taken from an added cell.")
            else:
                notes.append(f"An added cell has another version of {part}.")
        rebuilt += _clean_copy(model, given, theirs, student)
        if model.cell_type == "code":
            rebuilt[-1].metadata.update(place=places[part], model=model.source)
        if _is_locked_code(model) and theirs.text.strip() != given.source:
            restored.append(part)
    if restored:
        notes.append(f"Changed or missing, and put back: {', '.join(restored)}.")
    return v4.new_notebook(cells=rebuilt, metadata=deepcopy(source.metadata)), notes


def _notes_on(cells: list[Cell], named: list[Cell]) -> list[str]:
    notes = []
    if named != cells:
        notes.append("Cells that had lost their labels were found by their text.")
    for cell in cells:
        if cell.kind == "code":
            lines = [line for _, line in INSTALL.findall(cell.text) if "ccpso-lite" not in line]
            notes += [f"Skipped an install: {line}." for line in lines]
    if any(MODEL_MARKER.search(cell.text) for cell in cells):
        notes.append("It has markers that only the model answers have.")
    if not typed_ids(cells):
        notes.append("No STUDENT_ID was typed, so the ID it was handed in under was used.")
    return notes


def _without_installs(cell: Cell) -> Cell:
    if cell.kind != "code":
        return cell
    if not INSTALL.sub("", cell.text).strip():  # as in the first cell of a copy for Colab
        return cell._replace(text="")
    return cell._replace(text=INSTALL.sub(r"\1pass  # an install was skipped", cell.text))


def _place(cells: list[Cell], source: NotebookNode) -> list[_Placed]:
    """Say what each cell is. Of several copies of a cell, the last one counts as the original.

    A copy of a check that passed comes before one that did not: a later one may test a trial.
    """
    checks = {name_of(model) for model in source.cells if is_check(model)}
    originals = {}
    for name in map(name_of, source.cells):
        copies = [index for index, cell in enumerate(cells) if cell.name == name]
        passed = [index for index in copies if name in checks and cells[index].passed]
        if copies:
            originals[name] = (passed or copies)[-1]

    placed = []
    part = name_of(source.cells[0])
    for index, cell in enumerate(cells):
        if cell.name in originals:
            part = cell.name
        added = originals.get(cell.name) != index
        if cell.text.strip() or not added:
            placed.append(_Placed(cell, part, added))
    return placed


def _put_back_missing(placed: list[_Placed], source: NotebookNode) -> list[_Placed]:
    """Add the cells that the student deleted, and move a check that stands above its answer."""
    placed = list(placed)
    previous = answer = ""
    for model in source.cells:
        name = name_of(model)
        index = _index_of(name, placed)
        entry = _Placed(Cell(name, model.cell_type, ""), name, added=False)
        if index >= 0 and is_check(model) and answer:
            answered = any(earlier.cell.name == answer for earlier in placed[:index])
            if not answered:
                entry = placed.pop(index)
                index = -1
        if index < 0:
            index = max(_index_of(previous, placed), _index_of(answer, placed)) + 1
            while previous and index < len(placed) and placed[index].added:
                index += 1  # past the cells that the student added there, which may be the answer
            placed.insert(index, entry)
        previous = name
        if is_answer(model):
            answer = name
    return placed


def _index_of(name: str, placed: list[_Placed]) -> int:
    found = (index for index, entry in enumerate(placed) if entry.part == name and not entry.added)
    return next(found, -1)


def _is_untouched(given: NotebookNode, theirs: Cell) -> bool:
    return theirs.text.split() in ([], given.source.split())


def _answered_elsewhere(given: NotebookNode, extra: list[str]) -> str:
    """The last of the added cells that defines a function which this answer asks for."""
    asked = defined(given.source) if is_answer(given) and given.cell_type == "code" else set()
    return next((code for code in reversed(extra) if asked & defined(code)), "")


def _clean_copy(
    model: NotebookNode, given: NotebookNode, theirs: Cell, student: str
) -> list[NotebookNode]:
    """One cell of the assignment, after a cell with anything that was typed into it."""
    new = deepcopy(given)
    new.metadata.update(part=theirs.name, passed=theirs.passed)
    if is_answer(model):
        new.source = theirs.text
        new.metadata.untouched = _is_untouched(given, theirs)
        if given.cell_type == "code":  # an essay may have been typed as a comment
            remarks = [text for text in REMARK.findall(theirs.text) if text not in given.source]
            new.metadata.remarks = len(" ".join(remarks).split())
        return [new]
    if model.cell_type == "code":
        # Whatever else the notebook does, the checks use this student's market.
        new.source = f"STUDENT_ID = {student!r}\n" + ID_LINE.sub("", model.source)
    if typed := _typed_into(given, theirs):
        return [_added(model.cell_type, typed, theirs.name), new]
    return [new]


def _is_locked_code(model: NotebookNode) -> bool:
    locked = is_check(model) or label(model).get("locked", False)
    return model.cell_type == "code" and locked and not is_answer(model)


def _added(kind: str, text: str, part: str) -> NotebookNode:
    make = v4.new_code_cell if kind == "code" else v4.new_markdown_cell
    own_label = {"grade_id": f"A cell added at {part}", "solution": True}
    return make(text, metadata={"added": True, "part": part, "nbgrader": own_label})


def _typed_into(given: NotebookNode, theirs: Cell) -> str:
    """The words that a student added to our text, or all of our code if they added to that."""
    rest = TYPED_ID.sub("", theirs.text)
    for line in TYPED_ID.sub("", given.source).splitlines():
        rest = rest.replace(line.strip(), "", 1)
    if given.cell_type == "code" and rest.strip():
        return theirs.text
    return rest.strip()
