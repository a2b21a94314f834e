"""`ccpso-lite coursework release` and `ccpso-lite coursework grade`."""

import argparse
import importlib.util
import re
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "notebooks" / "coursework" / "source"


def _sources(folder: Path) -> dict[str, Path]:
    """Each assignment's notebook, which nbgrader's layout puts at NAME/NAME.ipynb."""
    if importlib.util.find_spec("nbgrader") is None:
        raise ImportError("This command needs nbgrader. Run: python -m pip install nbgrader")
    paths = sorted(folder.expanduser().glob("*/*.ipynb"))
    if found := {path.stem: path for path in paths if path.stem == path.parent.name}:
        return found
    raise FileNotFoundError(
        f"There are no assignments in {folder}. An installed package has no model answers: "
        "give --source the folder notebooks/coursework/source of a clone of the course."
    )


def _release(args: argparse.Namespace) -> int:
    sources = _sources(args.source)
    from .copies import release

    return release(sources, (args.out or args.source.resolve().parent / "release").expanduser())


def _grade(args: argparse.Namespace) -> int:
    sources = _sources(args.source)
    if args.assignment not in sources:
        raise ValueError(f"No assignment is called {args.assignment!r}. Try {', '.join(sources)}.")
    if args.timeout < 1:
        raise ValueError(f"--timeout must be 1 second or more; got {args.timeout}.")
    folder = args.folder.expanduser().resolve()
    if not folder.is_dir():
        raise NotADirectoryError(f"{folder} is not a folder. Name the folder of notebooks.")
    out = (args.out or folder.parent / "marks").expanduser().resolve() / args.assignment
    if out.is_relative_to(folder):
        raise ValueError(f"The marks would land in {folder} itself. Give --out another folder.")
    from .grading import grade

    return grade(sources[args.assignment], folder, out, args.id_pattern, args.timeout, args.again)


def _pattern(text: str) -> re.Pattern[str]:
    try:
        pattern = re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from None
    if pattern.groups != 1:
        raise argparse.ArgumentTypeError(r"put one pair of brackets round the ID, as in _(\d+)_")
    return pattern


def add_command(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add `ccpso-lite coursework` and its two commands."""
    parser = subparsers.add_parser("coursework", help="for instructors: release and grade")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    release = commands.add_parser(
        "release",
        help="make the students' copies",
        description="Write each assignment without its solutions, hidden tests and mark "
        "schemes. No file is ever overwritten.",
    )
    release.add_argument("--out", type=Path, metavar="DIR", help="default: release, beside source")
    release.set_defaults(func=_release)

    grade = commands.add_parser(
        "grade",
        help="grade a folder of handed-in notebooks",
        description="Write marks.csv and a page of feedback for each student, keeping whatever "
        "you have typed into marks.csv. This RUNS THE STUDENTS' CODE, with your permissions.",
    )
    add = grade.add_argument
    add("assignment", metavar="ASSIGNMENT", help="its name, such as 1_mapping")
    add("folder", type=Path, metavar="FOLDER", help="holds ID.ipynb or ID/ for each student")
    add("--out", type=Path, metavar="DIR", help="default: marks, beside FOLDER")
    add("--id-pattern", type=_pattern, metavar="REGEX", help="finds the ID in each file's path")
    add("--timeout", type=int, default=120, metavar="SECONDS", help="for one cell; default: 120")
    add("--again", action="store_true", help="also run the notebooks that have not changed")
    grade.set_defaults(func=_grade)

    for command in (release, grade):
        command.add_argument(
            "--source",
            type=Path,
            default=SOURCE,
            metavar="DIR",
            help="the model answers; default: notebooks/coursework/source in this clone",
        )
