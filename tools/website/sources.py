"""The files that the site carries, and the links between them."""

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import nbformat

from ccpso_lite.support.course import course_files, files_like

from . import ROOT

WORKSHOP = "notebooks/workshop.ipynb"
PROJECTS = "notebooks/projects"
ASSIGNMENTS = "notebooks/coursework/release"

_CODE_OR_LINK = re.compile(
    r"```.*?```|`[^`\n]*`|\$\$.*?\$\$|(?<!!)\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\(([^()\s]+)\)", re.S
)
_FOR_MARKERS = re.compile(rb"BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)")


@dataclass
class Choices:
    """What a lecturer may change. The command sets them once, before anything is built."""

    module: str = ""
    assignments: Path | None = ROOT / ASSIGNMENTS


CHOICES = Choices()


def module() -> str:
    """The name of the lecturer's module, or "". It is plain text, not HTML."""
    return CHOICES.module


def title() -> str:
    return module() or "ccpso-lite"


def _places() -> dict[str, Path]:
    """Each file's name on the site, and where it is read from."""
    names = (path.as_posix() for path in course_files())
    places = {name: ROOT / name for name in names if not name.startswith(ASSIGNMENTS)}
    if folder := CHOICES.assignments:
        for path in files_like(folder, ["**/*"]):
            places[f"{ASSIGNMENTS}/{path.as_posix()}"] = folder / path
    return places


def files() -> list[str]:
    """What a learner gets, which is never an assignment's solution."""
    return sorted(_places())


def lessons() -> list[str]:
    """The numbered lessons, and then the workshop."""
    return [name for name in files() if posixpath.dirname(name) == "notebooks"]


def projects() -> list[str]:
    return [name for name in files() if posixpath.dirname(name) == PROJECTS]


def readable() -> list[str]:
    """The notebooks that have a page in the book."""
    return lessons() + projects()


def assignments() -> list[str]:
    return [name for name in files() if name.startswith(ASSIGNMENTS) and name.endswith(".ipynb")]


def check_assignments() -> None:
    """Refuse a folder that holds anything but students' copies and the files beside them."""
    folder = CHOICES.assignments
    if folder is None:
        return
    remedy = "Give --assignments the folder that `ccpso-lite coursework release` wrote, or none."
    for name in files_like(folder, ["**/*"]):
        path = folder / name
        if path.suffix == ".ipynb" and _FOR_MARKERS.search(path.read_bytes()):
            raise ValueError(f"{path} holds model answers or hidden checks. {remedy}")
        if not (folder / name.parts[0] / f"{name.parts[0]}.ipynb").is_file():
            raise ValueError(f"{path} is not in an assignment's folder. {remedy}")
    if folder != ROOT / ASSIGNMENTS and not assignments():
        raise ValueError(f"There are no assignments in {folder}. {remedy}")


def run_address(notebook: str) -> str:
    """Where a notebook opens in JupyterLite, from the site's root."""
    return f"run/lab/index.html?path={quote(notebook)}"


def manual() -> list[str]:
    """The look-up pages, in the order of the README's last mention of each."""
    readme = text("README.md")
    pages = (name for name in files() if name.endswith(".md") and "notebooks/" not in name)
    return sorted(pages, key=lambda name: readme.rfind(name) % len(readme))


def content(name: str) -> bytes:
    """A file as the site has it. A link to a notebook that is not there becomes plain words."""
    places = _places()
    original = places.get(name, ROOT / name).read_bytes()
    if name.startswith(ASSIGNMENTS):
        return original  # the grader knows an assignment by its text

    def unlink(words: str, path: str, _anchor: str) -> str | None:
        return words if path.endswith(".ipynb") and path not in places else None

    if name.endswith(".md"):
        return relink(original.decode(), name, unlink).encode()
    if name.endswith(".ipynb"):
        lesson = nbformat.reads(original.decode(), as_version=4)
        for cell in lesson.cells:
            if cell.cell_type == "markdown":
                cell.source = relink(cell.source, name, unlink)
        return nbformat.writes(lesson).encode()
    return original


def text(name: str) -> str:
    return content(name).decode().replace("\r\n", "\n")


def notebook(name: str) -> nbformat.NotebookNode:
    return nbformat.reads(text(name), as_version=4)


def blank_notebook(name: str) -> nbformat.NotebookNode:
    """A lesson without its outputs: every result that the learner sees is then their own."""
    lesson = notebook(name)
    for cell in lesson.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return lesson


def relink(markdown: str, page: str, change: Callable[[str, str, str], str | None]) -> str:
    """Replace each link to a file by `change(words, path from the root, "#anchor")`, if any."""

    def replace(match: re.Match[str]) -> str:
        words, target = match.groups()
        if target is None or re.match(r"#|\w+:", target):
            return match[0]
        path, mark, anchor = target.partition("#")
        path = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
        return change(words, path, mark + anchor) or match[0]

    return _CODE_OR_LINK.sub(replace, markdown)
