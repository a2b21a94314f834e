"""Addresses on GitHub, Binder and Colab, for a site that knows its repository."""

import argparse
import re
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat
from nbformat import NotebookNode

from . import sources

# Colab opens notebooks from GitHub, not from a site, so the workflow pushes its copies here.
COLAB_BRANCH = "colab-copies"


def repository_name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]*/(?!\.+$)[A-Za-z0-9_.-]+", name):
        raise argparse.ArgumentTypeError(f"{name!r} is not of the form OWNER/REPO")
    return name.removesuffix(".git")


def github(repository: str, path: str) -> str:
    return f"https://github.com/{repository}/blob/HEAD/{path}"


def binder(repository: str, lesson: str) -> str:
    return f"https://mybinder.org/v2/gh/{repository}/HEAD?urlpath=lab/tree/{lesson}"


def _copy_of(lesson: str) -> str:
    return lesson.removeprefix("notebooks/")


def colab(repository: str, lesson: str) -> str:
    copy = f"{repository}/blob/{COLAB_BRANCH}/{quote(_copy_of(lesson))}"
    return f"https://colab.research.google.com/github/{copy}"


def buttons(repository: str | None, lesson: str) -> dict[str, str]:
    if not repository:
        return {}
    return {"Binder": binder(repository, lesson), "Colab": colab(repository, lesson)}


def pages(repository: str) -> str:
    """The address that GitHub Pages gives a repository's site."""
    owner, name = repository.split("/")
    host = f"{owner.lower()}.github.io"
    return f"https://{host}/" if name.lower() == host else f"https://{host}/{name}/"


def site_address(address: str) -> str:
    if not re.fullmatch(r"https?://[^\s?#]+", address):
        raise argparse.ArgumentTypeError(f"{address!r} is not of the form https://HOST/FOLDER/")
    return address.rstrip("/") + "/"


def write_colab_copies(folder: Path, repository: str) -> None:
    """Each notebook with a cell that installs the package, and with links that work from Colab."""
    install = (
        "# Run this first, in each new Colab session.\n"
        f'%pip install -q "ccpso-lite @ git+https://github.com/{repository}"'
    )
    readable = sources.readable()
    copies = {name: sources.blank_notebook(name) for name in readable + sources.assignments()}
    for name, copy in copies.items():
        for cell in copy.cells:
            if "id" in cell:
                cell.metadata.id = cell.id  # where Colab keeps a cell's id
            if cell.cell_type == "markdown" and name in readable:
                cell.source = _for_colab(cell.source, name, copies, repository)
        copy.cells.insert(0, nbformat.v4.new_code_cell(install, id="install"))
        target = folder / _copy_of(name)
        target.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(copy, target)


def _for_colab(markdown: str, page: str, copies: dict[str, NotebookNode], repository: str) -> str:
    def absolute(words: str, path: str, anchor: str) -> str:
        if path in copies:
            return f"[{words}]({colab(repository, path)}{_scroll_to(copies[path], anchor)})"
        return f"[{words}]({github(repository, path)}{anchor})"

    def inside(link: re.Match[str]) -> str:
        return f"]({_scroll_to(copies[page], link[1]) or link[1]})"

    return re.sub(r"\]\((#[^()\s]+)\)", inside, sources.relink(markdown, page, absolute))


def _scroll_to(notebook: NotebookNode, anchor: str) -> str:
    """Jupyter's links name a heading, but Colab's name a cell. "" if there is no such heading."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and "id" in cell:
            for heading in re.findall(r"^#+ (.+)", cell.source, re.M):
                if unquote(anchor) == "#" + heading.strip().replace(" ", "-"):
                    return f"#scrollTo={cell.id}"
    return ""
