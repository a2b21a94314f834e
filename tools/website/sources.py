"""The course's pages, and the links between them."""

import posixpath
import re
from collections.abc import Callable

import nbformat

from ccpso_lite.support.course import course_files

from . import ROOT

WORKSHOP = "notebooks/workshop.ipynb"

_CODE_OR_LINK = re.compile(
    r"```.*?```|`[^`\n]*`|\$\$.*?\$\$|(?<!!)\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\(([^()\s]+)\)", re.S
)


def files() -> list[str]:
    """What a learner gets, which is never an assignment's solution."""
    return [path.as_posix() for path in course_files()]


def lessons() -> list[str]:
    """The numbered lessons, and then the workshop."""
    return [name for name in files() if posixpath.dirname(name) == "notebooks"]


def assignments() -> list[str]:
    released = [name for name in files() if name.startswith("notebooks/coursework/")]
    return [name for name in released if name.endswith(".ipynb")]


def run_address(notebook: str) -> str:
    """Where a notebook opens in JupyterLite, from the site's root."""
    return f"run/lab/index.html?path={notebook}"


def manual() -> list[str]:
    """The look-up pages, in the order of the README's last mention of each."""
    readme = text("README.md")
    pages = (name for name in files() if name.endswith(".md") and "notebooks/" not in name)
    return sorted(pages, key=lambda name: readme.rfind(name) % len(readme))


def text(name: str) -> str:
    return (ROOT / name).read_text(encoding="utf-8")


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
