"""`ccpso-lite coursework release` and `ccpso-lite coursework grade`."""

import argparse
import re
from contextlib import suppress
from pathlib import Path

from . import extras

SOURCE = Path(__file__).resolve().parents[2] / "notebooks" / "coursework" / "source"


def _sources(folder: Path) -> dict[str, Path]:
    """Each assignment's notebook, which nbgrader's layout puts at NAME/NAME.ipynb."""
    for library in ("nbgrader", "latex2mathml"):  # say so now, and not after the first notebook
        extras.load(library)
    paths = sorted(folder.glob("*/*.ipynb"))
    if found := {path.stem: path for path in paths if path.stem == path.parent.name}:
        return found
    raise FileNotFoundError(
        f"There are no assignments in {folder}. An installed package has no model answers: "
        "give --source the folder notebooks/coursework/source of a clone of the course."
    )


def _release(args: argparse.Namespace) -> int:
    sources = _sources(args.source)
    from .copies import release

    return release(sources, args.out or args.source.parent / "release")


def _grade(args: argparse.Namespace) -> int:
    sources = _sources(args.source)
    from .grading import grade

    if not (source := sources.get(args.assignment)):
        raise ValueError(f"No assignment is called {args.assignment!r}. Try {', '.join(sources)}.")
    if args.timeout < 1:
        raise ValueError(f"--timeout must be 1 second or more; got {args.timeout}.")
    out = (args.out or args.folder.parent / "marks") / args.assignment
    if out.is_relative_to(args.folder):
        raise ValueError(f"The marks would land in {args.folder}. Give --out another folder.")
    return grade(source, args.folder, out, args.id_pattern, args.timeout, args.again, args.roster)


def _path(text: str) -> Path:
    return Path(text).expanduser().resolve()


def _pattern(text: str) -> re.Pattern[str]:
    with suppress(re.error):
        if re.compile(text).groups == 1:
            return re.compile(text)
    raise argparse.ArgumentTypeError(r"give a regular expression with one group, such as _(\d+)_")


def _add_folders(command: argparse.ArgumentParser, default: str) -> None:
    add = command.add_argument
    add("--source", type=_path, default=SOURCE, metavar="DIR", help="the model answers")
    add("--out", type=_path, metavar="DIR", help=f"default: {default}, beside the input")


def add_command(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add `ccpso-lite coursework` and its two commands."""
    parser = subparsers.add_parser("coursework", help="for instructors: release and grade")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    text = "make the students' copies, and overwrite nothing"
    release = commands.add_parser("release", help=text, description=text)
    release.set_defaults(func=_release)
    _add_folders(release, default="release")

    text = "RUN THE STUDENTS' CODE, with your permissions, and mark it"
    grade = commands.add_parser("grade", help=text, description=text)
    grade.set_defaults(func=_grade)
    _add_folders(grade, default="marks")
    add = grade.add_argument
    add("assignment", metavar="ASSIGNMENT", help="its name, such as 1_mapping")
    add("folder", type=_path, metavar="DOWNLOAD", help="a platform's ZIP, or a folder of notebooks")
    add(
        "--roster", type=_path, metavar="CSV", help="a class list: who is absent, whose ID is wrong"
    )
    add("--id-pattern", type=_pattern, metavar="REGEX", help="finds the ID in each file's path")
    add("--timeout", type=int, default=120, metavar="SECONDS", help="for one cell; default: 120")
    add("--again", action="store_true", help="also run the notebooks that have not changed")
