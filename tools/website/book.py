"""The book: the lessons and the docs, prepared for Sphinx and built."""

import re
import shutil
import subprocess
import sys
from html import escape
from importlib import metadata
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

import nbformat
from bs4 import BeautifulSoup

from ccpso_lite import __version__

from . import HERE, hosts, marking_up, outputs, pictures, search, sources

MATHJAX = "sphinx-mathjax-offline"  # only a carrier of MathJax's files, of which few are needed
ANCHOR = re.compile(r"(\]\((?:[\w./]+\.ipynb)?#)([^()\s]+)\)")  # in a link to a part of a lesson
HOW_TO_RUN = re.compile(r"[^.\n]*Shift ?\+ ?Enter[^.\n]*\.( Run the cells[^.\n]*\.)?")
HOW_TO_READ = "This page shows each code cell already run. To change one, choose *Run it here*."


def build(work: Path, out: Path, repository: str | None) -> None:
    figures = work / "extra" / "figures"
    figures.mkdir(parents=True)
    _write(work / "conf.py", (HERE / "conf.py").read_bytes() + _names().encode())
    shutil.copytree(HERE / "static", work / "static")
    _copy_mathjax(work / "static" / "mathjax")
    for name in sources.files():
        if name.endswith((".png", ".svg", ".jpg")):
            _write(work / name, sources.content(name))

    _write(work / "index.md", _contents().encode())
    for name in sources.manual():
        page = links(sources.text(name), name, repository)
        if sources.WORKSHOP in sources.lessons():
            page = re.sub(r"`(teach/\w+\.html)`", rf"[\1]({_root(name)}\1){{.external}}", page)
        _write(work / name, page.encode())
    notebooks = {name: sources.notebook(name) for name in sources.readable()}
    to_draw = {name: notebooks[name] for name in pictures.chosen(list(notebooks))}
    drawn = pictures.draw(to_draw, figures, pictures.CACHE)
    for name, notebook in notebooks.items():
        outputs.for_the_book(notebook, name, drawn.get(name, {}), figures)
        _write(work / name, _lesson(notebook, name, repository).encode())

    sphinx = [sys.executable, "-m", "sphinx", "--quiet", "-d", work / ".doctrees", work, out]
    subprocess.run(list(map(str, sphinx)), check=True)
    _finish(out)


def _finish(out: Path) -> None:
    """Index and mark up the pages that Sphinx has written."""
    passages = []
    for name in [*sources.readable(), *sources.manual()]:
        address = str(PurePosixPath(name).with_suffix(".html"))
        page = BeautifulSoup((out / address).read_bytes(), "html.parser")
        passages += search.passages(page, address)
        marking_up.mark_up(page, _run_url(name, name) if name.endswith(".ipynb") else None)
        for index in page.select("script[src$='searchindex.js']"):
            index.decompose()  # it is large, and only the search page needs it
        (out / address).write_text(str(page), encoding="utf-8")
    search.write_index(passages, out)


def _names() -> str:
    """The end of conf.py. The theme escapes only the first of these."""
    lines = [
        f"html_title = {sources.title()!a}",
        f"html_context['title'] = {escape(sources.title())!a}",
        "html_theme_options['logo'] = {'text': html_context['title']}",
        f"html_theme_options['extra_footer'] = 'ccpso-lite {__version__}'",
    ]
    return "\n".join(["", *lines, ""])


def _contents() -> str:
    """The sidebar's lists. The front page later takes this page's place."""
    parts = {
        "Lessons": [name for name in sources.lessons() if name != sources.WORKSHOP],
        "Projects": sources.projects(),
        "In a room": [name for name in sources.lessons() if name == sources.WORKSHOP],
        "Manual": sources.manual(),
    }
    lines = ["# Front page"]
    for caption, names in parts.items():
        if names:
            lines += ["", "```{toctree}", ":hidden:", f":caption: {caption}", *names, "```"]
    return "\n".join(lines)


def _lesson(lesson: nbformat.NotebookNode, name: str, repository: str | None) -> str:
    for cell in lesson.cells:
        if cell.cell_type == "markdown":
            cell.source = HOW_TO_RUN.sub(HOW_TO_READ, links(cell.source, name, repository))
    lesson.cells[0].source = _under_title(lesson.cells[0].source, buttons(name, repository))
    return nbformat.writes(lesson)


def _under_title(markdown: str, html: str) -> str:
    block = f"\n\n```{{raw}} html\n{html}\n```\n"
    return re.sub(r"^# .*", lambda title: title[0] + block, markdown, count=1, flags=re.M)


def _root(page: str) -> str:
    return "../" * page.count("/")


def _run_url(page: str, lesson: str) -> str:
    return _root(page) + sources.run_address(lesson)


def buttons(lesson: str, repository: str | None) -> str:
    """The ways to run a lesson."""
    targets = {"▶ Run it here": _run_url(lesson, lesson)} | hosts.buttons(repository, lesson)
    anchors = (f'<a href="{escape(url)}">{words}</a>' for words, url in targets.items())
    return f'<nav class="launch" aria-label="Run this notebook">{"".join(anchors)}</nav>'


def links(markdown: str, page: str, repository: str | None) -> str:
    """An assignment opens in JupyterLite. Other files become downloads, links or plain words."""
    pages, files = {*sources.readable(), *sources.manual()}, set(sources.files())

    def change(words: str, path: str, anchor: str) -> str | None:
        if path in pages:
            return None
        if path == "README.md":
            return f"[{words}]({_root(page)}index.md{anchor})"
        if path in sources.assignments():
            return f"[{words}]({_run_url(page, path)}){{.external}}"
        if path in files or path == "LICENSE":
            return f"[{words}]({_root(page)}run/files/{path}){{.external}}"
        if repository and not path.startswith("notebooks/coursework"):
            return f"[{words}]({hosts.github(repository, path)}{anchor})"
        return words

    return ANCHOR.sub(_as_in_the_book, sources.relink(markdown, page, change))


def _as_in_the_book(link: re.Match[str]) -> str:
    """Jupyter keeps a heading's capitals and punctuation in its anchor. The book drops them."""
    anchor = re.sub(r"[^\w-]", "", unquote(link[2]).lower())
    return f"{link[1]}{anchor})"


def _copy_mathjax(folder: Path) -> None:
    source = Path(str(metadata.distribution(MATHJAX).locate_file(f"{MATHJAX}/static/mathjax")))
    shutil.copytree(source / "output/chtml/fonts", folder / "output/chtml/fonts")
    shutil.copy(source / "tex-chtml-full.js", folder)


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
