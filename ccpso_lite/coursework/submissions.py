"""Find each student's files, and the notebook among them that is to be graded."""

import re
from pathlib import Path

from nbformat import NotebookNode

from .cells import CLUE as CLUE  # each `X as X` is a released name
from .cells import TYPED_ID as TYPED_ID
from .cells import (
    Cell,
    has_marks,
    is_answer,
    name_of,
    named_by_text,
    printable,
    read_cells,
    typed_ids,
)
from .copies import students_copy
from .rebuilding import INSTALL as INSTALL
from .rebuilding import rebuild as rebuild
from .students import plain_id

# What systems and editors leave behind. A leading dot is no sign: a person's name may have one.
LITTER = re.compile(
    r"\._.*|\.DS_Store|__MACOSX|Thumbs\.db|desktop\.ini|timestamp\.txt|\.~lock\..*|__pycache__"
    r"|\.(ipynb_checkpoints|virtual_documents|jupyter|git|gitignore|gitattributes|venv|idea|vscode)"
    r"|\.\w+_cache"
)


class Refused(Exception):
    """Why a submission cannot be graded: a short status, then the cause and the remedy."""


def is_litter(name: Path) -> bool:
    folders = [part for part in name.parts[:-1] if not part.startswith("._")]  # macOS's are files
    return any(LITTER.fullmatch(part) for part in [*folders, name.name])


def every_file_in(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.rglob("*")) if path.is_file()]


def files_in(folder: Path) -> list[Path]:
    return [path for path in every_file_in(folder) if not is_litter(path.relative_to(folder))]


def find(folder: Path, pattern: re.Pattern[str] | None) -> dict[str, list[Path]]:
    """Each student's files, under the ID that the name of the file or of its folder gives."""
    if not (paths := files_in(folder)):
        raise FileNotFoundError("The download holds no files. Give the one with the notebooks.")
    return by_student(paths, folder, pattern)


def by_student(
    paths: list[Path], folder: Path, pattern: re.Pattern[str] | None
) -> dict[str, list[Path]]:
    spellings: dict[str, str] = {}
    found: dict[str, list[Path]] = {}
    for path in paths:
        name = path.relative_to(folder)
        student = name.stem if len(name.parts) == 1 and path.is_file() else name.parts[0]
        if pattern and (match := pattern.search(name.as_posix())):
            student = match[1] or student
        student = spellings.setdefault(plain_id(student), printable(student).strip())
        found.setdefault(student, []).append(path)
    return found


def latest(attempts: dict[Path, str], blank: NotebookNode) -> tuple[Path, list[Cell]]:
    """The last attempt that is a copy of this assignment, with an ID typed in it if any has."""
    copies = _copies(list(attempts), blank)
    rank = {path: (bool(typed_ids(cells)), attempts[path]) for path, cells in copies.items()}
    best = max(rank, key=rank.__getitem__)
    rivals = [path for path in copies if rank[path] == rank[best]]
    if any(texts_of(copies[path]) != texts_of(copies[best]) for path in rivals):
        raise Refused(
            "several notebooks",
            f"Only one of {_listed(rivals)} can count. Remove the others, or, if they are from "
            "different students, grade the folder that holds them.",
        )
    return best, copies[best]


def choose(student: str, paths: list[Path], source: NotebookNode) -> list[Cell]:
    """The cells of the one file among `paths` that is this student's copy of this assignment."""
    _, cells = latest(dict.fromkeys(paths, ""), students_copy(source))
    refuse_another_id(student, cells)
    return cells


def refuse_another_id(student: str, cells: list[Cell]) -> None:
    for typed in typed_ids(cells):
        if plain_id(typed) != plain_id(student):
            why = f"Handed in as {student!r}, but STUDENT_ID is {typed!r}."
            raise Refused("wrong ID", f"{why} If that is a slip, correct one and grade again.")


def is_copy(cells: list[Cell], blank: NotebookNode) -> bool:
    """Whether a notebook has two of this assignment's answers or checks, by label or by text."""
    telling = {name_of(cell) for cell in blank.cells if is_answer(cell) or has_marks(cell)}
    names = {cell.name for cell in named_by_text(cells, blank)}
    return bool(cells) and len(names & telling) >= min(2, len(telling))


def texts_of(cells: list[Cell]) -> list[str]:
    return [cell.text.strip() for cell in cells if cell.text.strip()]


def _copies(paths: list[Path], blank: NotebookNode) -> dict[Path, list[Cell]]:
    """The files that are copies of this assignment. Having none is a refusal."""
    notebooks = {path: cells for path in paths if (cells := read_cells(path))}
    if not notebooks:
        why = f"Cannot read {_listed(paths)}. Hand in the .ipynb file itself."
        raise Refused("not a notebook", why)
    if copies := {path: cells for path, cells in notebooks.items() if is_copy(cells, blank)}:
        return copies
    path, cells = next(iter(notebooks.items()))
    status = "wrong assignment" if b'"grade_id"' in path.read_bytes() else "no labels"
    why = f"No answer or check of this assignment, by label or by text, is in {_listed(paths)}"
    raise Refused(status, f"{why}, which begins {cells[0].text[:50]!r}.")


def _listed(paths: list[Path]) -> str:
    return ", ".join(printable(path.name) for path in paths)
