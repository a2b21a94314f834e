"""The `ccpso-lite lessons` command: keep the lessons in a folder of the learner's own."""

import argparse
import os
from collections.abc import Iterable
from pathlib import Path

from ..support import course
from . import clone
from .folder import Folder

IN_A_CLONE = "my-course"  # the folder that run.py uses


def bring_up_to_date(path: Path) -> Folder:
    """Make or update a learner's folder, and say what they need to know."""
    folder = Folder(path)
    if _belongs_to_the_clone(folder):
        _list(f"Work saved in the clone's notebooks/ was copied to {path}:", folder.carry_over())
    if clone.is_closed():
        print("Answers saved in the clone's notebooks/ or in a stash cannot be looked for, because")
        print("git does not work here. If you have any, make `git status` work, and start again.\n")
    if clone.changed():
        print("The originals in the clone's notebooks/ have changes that are not committed.")
        print("Those stay as they are, and fresh copies go without them. If they are answers,")
        print("see 'Updating' in docs/setup.md before your next `git pull`.\n")

    written, kept = folder.update()
    same = len(folder.files) - len(written) - len(kept)
    print(f"Files in {path}: {len(written)} written, {same} already up to date, {len(kept)} kept.")
    damaged = [name for name in kept if folder.is_damaged(name)]
    outdated = [name for name in kept if folder.is_outdated(name) and name not in damaged]
    _list("These are damaged, and will not open:", damaged)
    _list("These have your work in them, and the course has a newer edition:", outdated)
    if damaged or outdated:
        example = _short_name((damaged + outdated)[0])
        print(f"For a fresh copy, with yours beside it: {_fresh_command(folder)} {example}")
    return folder


def _belongs_to_the_clone(folder: Folder) -> bool:
    """Any other folder may be for handing out, and so gets nobody's answers."""
    return folder.path.resolve() == (course.ROOT / IN_A_CLONE).resolve()


def _fresh_command(folder: Folder) -> str:
    if _belongs_to_the_clone(folder):
        return f"{'py' if os.name == 'nt' else 'python3'} run.py fresh"
    return f'ccpso-lite lessons "{folder.path}" --fresh'


def _list(heading: str, names: Iterable[Path]) -> None:
    if lines := [f"  {name.as_posix()}" for name in names]:
        print(heading, *lines, sep="\n")


def _short_name(name: Path) -> str:
    """03 for a lesson, 2_ring for another notebook, and the path for any other file."""
    if name.suffix != ".ipynb":
        return name.as_posix()
    return name.stem[:2] if name.stem[:2].isdigit() else name.stem


def _find(folder: Folder, wanted: str) -> Path:
    for name in folder.files:
        if wanted.zfill(2) in (_short_name(name), name.stem, name.name) or Path(wanted) == name:
            return name
    known = ", ".join(_short_name(name) for name in folder.files if name.suffix == ".ipynb")
    raise ValueError(f"The course has no {wanted!r}. Choose from {known}.")


def _lessons(args: argparse.Namespace) -> int:
    path = Path(args.folder).expanduser()
    if not args.fresh:
        bring_up_to_date(path)
        print(f'To begin, run: ccpso-lite start "{path}"')
        return 0

    folder = Folder(path)
    names = [_find(folder, wanted) for wanted in args.fresh]
    if _belongs_to_the_clone(folder):
        folder.carry_over()  # or it would later take the fresh copy's place
    for name in names:
        aside = folder.fresh(name)
        print(f"{path / name} is a fresh copy.")
        if aside:
            print(f"Yours is beside it, as {aside.name}.")
    print("If it is open in JupyterLab, choose File > Reload Notebook from Disk.")
    return 0


def add_command(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add `ccpso-lite lessons DIR`."""
    parser = subparsers.add_parser(
        "lessons",
        help="write the lessons, their data and the docs to a folder, or update them",
        description="Write DIR/notebooks, DIR/data and DIR/docs. A file that you have not "
        "touched becomes the new edition. Your work is never overwritten.",
    )
    parser.add_argument("folder", metavar="DIR", help="where to write; made if it is missing")
    parser.add_argument(
        "--fresh",
        nargs="+",
        metavar="LESSON",
        help="write a fresh copy of a lesson, such as 03, and keep yours beside it",
    )
    parser.set_defaults(func=_lessons)
