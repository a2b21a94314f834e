"""Addresses on GitHub, Binder and Colab, for a site that knows its repository."""

import argparse
import re
from pathlib import Path

import nbformat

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


def colab(repository: str, lesson: str) -> str:
    copy = f"{repository}/blob/{COLAB_BRANCH}/{Path(lesson).name}"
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
    """Each lesson with a cell that installs the package, and with links that work from Colab."""
    lessons = sources.lessons()

    def absolute(words: str, path: str, anchor: str) -> str:
        if path in lessons:
            return f"[{words}]({colab(repository, path)})"
        return f"[{words}]({github(repository, path)}{anchor})"

    install = (
        "# Run this first, in each new Colab session.\n"
        f'%pip install -q "ccpso-lite @ git+https://github.com/{repository}"'
    )
    folder.mkdir()
    for name in lessons:
        lesson = sources.blank_notebook(name)
        for cell in lesson.cells:
            if cell.cell_type == "markdown":
                cell.source = sources.relink(cell.source, name, absolute)
        lesson.cells.insert(0, nbformat.v4.new_code_cell(install, id="install"))
        nbformat.write(lesson, folder / Path(name).name)
