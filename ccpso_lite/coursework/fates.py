"""What became of each file. A file is UNREAD unless there is a reason to call it something else."""

import re
from collections import Counter
from pathlib import Path

from nbformat import NotebookNode

from .cells import Cell, code_of, read_cells, typed_ids
from .sender import Sender
from .students import plain_id
from .submissions import is_copy, texts_of

GRADED = "graded"
USED = "used by the notebook"
SAME = "the same as a file that was read"
EARLIER = "replaced by a later attempt"
UNTOUCHED = "the assignment as it was handed out"
UNPACKED = "unpacked"
EMPTY_FORM = "the platform's own, with nothing typed in it"
LITTER = "left by a system or an editor"
UNREAD = "NOT READ"

DATA = {".csv", ".tsv", ".json", ".jsonl", ".npy", ".npz", ".pkl", ".pickle", ".parquet"}
IMPORT = re.compile(r"(?m)(?:^|;)[ \t]*(?:from +([\w.]+) +)?import +([^;#\n]*)")
EMPTY_PAGE = re.compile(r"(?is)<head\b.*?</head>|</?(!doctype|html|body|p|br)\b[^>]*>|&nbsp;|\s")
RECEIPT_LINES = {
    "Submission Field:",
    "There is no student submission text data for this assignment.",
    "Comments:",
    "There are no student comments for this assignment.",
    "Files:",
    "No files were attached to this submission.",
}


def unread(sender: Sender) -> list[Path]:
    return [path for path in sender.places if path not in sender.fates]


def account_for(
    sender: Sender, graded: Path, cells: list[Cell], blanks: list[NotebookNode]
) -> None:
    """Find the fate of each other file, now that `graded` has been chosen."""
    sender.fates[graded] = GRADED
    used = _used(code_of(cells), sender.paths_beside(graded))
    for path in unread(sender):
        if other := read_cells(path):
            fate = _fate_of_notebook(other, cells, sender.replaced(path, graded), blanks)
        else:
            fate = USED if path in used else _fate_of_file(path, sender, used)
        if fate != UNREAD:
            sender.fates[path] = fate


def _fate_of_notebook(
    other: list[Cell], graded: list[Cell], earlier: bool, blanks: list[NotebookNode]
) -> str:
    if texts_of(other) == texts_of(graded):
        return SAME
    for blank in blanks:
        if texts_of(other) == [cell.source for cell in blank.cells if cell.source]:
            return UNTOUCHED
    same_student = set(map(plain_id, typed_ids(other))) <= set(map(plain_id, typed_ids(graded)))
    if earlier and same_student and is_copy(other, blanks[0]):
        return EARLIER
    return UNREAD


def _fate_of_file(path: Path, sender: Sender, used: dict[Path, str]) -> str:
    for other, name in used.items():
        if path.read_bytes() == other.read_bytes():
            return SAME
        if Path(sender.names[path]).name == name and sender.attempts[path] < sender.attempts[other]:
            return EARLIER
    if path.name.endswith("onlinetext.html"):  # Moodle's box for text
        page = path.read_text("utf-8", "replace")
        if not EMPTY_PAGE.sub("", page):
            return EMPTY_FORM
    return UNREAD


def _used(code: str, beside: dict[str, Path]) -> dict[Path, str]:
    """The modules that `code` imports and the data that it names, and those that they do."""
    used: dict[Path, str] = {}
    waiting = [code]
    while waiting:
        code = re.sub(r"(?m)^\s*#.*", "", waiting.pop())
        for name, path in beside.items():
            if path not in used and _refers_to(code, Path(name)):
                used[path] = Path(name).name
                if name.endswith(".py"):
                    waiting.append(path.read_text("utf-8", "replace"))
    return used


def _refers_to(code: str, file: Path) -> bool:
    if file.suffix in DATA:
        return bool(re.search(rf"""["'/]{re.escape(file.name)}["']""", code))
    if file.suffix != ".py":
        return False
    if re.search(rf"(?m)^%run (-\w )*(\./)?{re.escape(file.as_posix())}", code):
        return True
    module = ".".join(file.with_suffix("").parts).removesuffix(".__init__")
    return any(f"{name}.".startswith(f"{module}.") for name in _imported(code))


def _imported(code: str) -> list[str]:
    """The full name of all that `code` imports. It cannot be parsed, as it may have magics."""
    names = []
    for package, listed in IMPORT.findall(code):
        for name in re.findall(r"(?:^|,)[ (]*([\w.*]*)", listed):
            names.append(f"{package}.{name}" if package else name)
    return names


def receipts(sender: Sender) -> list[Path]:
    """Blackboard adds a text file to each attempt, which has no name of the student's."""
    return [path for path, name in sender.names.items() if not name]


def clear_plain_receipts(students: list[Sender]) -> None:
    """A receipt also holds what the student typed into Blackboard's boxes, which may be an answer.

    In another language, its own lines are known by their being in most students' receipts.
    """
    counts: Counter[str] = Counter()
    for student in students:
        counts.update({line for path in receipts(student) for line in _lines_of_boxes(path)})
    common = {line for line, count in counts.items() if count > max(2, len(students) / 2)}
    for student in students:
        for path in receipts(student):
            if _lines_of_boxes(path) <= RECEIPT_LINES | common:
                student.fates[path] = EMPTY_FORM


def _lines_of_boxes(receipt: Path) -> set[str]:
    """The lines after the first paragraph, without the indented list of files at the end."""
    boxes = receipt.read_text("utf-8", "replace").partition("\n\n")[2]
    lines = boxes.splitlines()
    while lines and (lines[-1].startswith("\t") or not lines[-1].strip()):
        lines.pop()
    return {line.strip() for line in lines} - {""}
