"""`ccpso-lite coursework release` and `ccpso-lite coursework grade`."""

import argparse
import re
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from . import extras

SOURCE = Path(__file__).resolve().parents[2] / "notebooks" / "coursework" / "source"


def _sources(folder: Path) -> dict[str, Path]:
    """Each assignment's notebook, which nbgrader's layout puts at NAME/NAME.ipynb."""
    for library in ("nbgrader", "latex2mathml", "nh3"):  # say so now, not after the first notebook
        extras.load(library)
    paths = sorted(folder.glob("*/*.ipynb"))
    if found := {path.stem: path for path in paths if path.stem == path.parent.name}:
        return found
    raise FileNotFoundError(
        f"There are no assignments in {folder}. An installed package has no model answers: "
        "give --source the folder notebooks/coursework/source of a clone of the course."
    )


def _source(name: str, sources: dict[str, Path]) -> Path:
    if name not in sources:
        raise ValueError(f"No assignment is called {name!r}. Try {', '.join(sources)}.")
    return sources[name]


def _release(args: argparse.Namespace) -> int:
    sources = _sources(args.source)
    from .copies import release
    from .trial import faults

    status = 0
    for name, path in {name: _source(name, sources) for name in args.names or sources}.items():
        print(f"Trying {name} with its model answers, and blank...", flush=True)
        if found := faults(path):
            print(f"Not released: {name}. Mend {path}, and release again.", *found, sep="\n  ")
            status = 1
        else:
            status |= release({name: path}, args.out or args.source.parent / "release")
    return status


def _grade(args: argparse.Namespace) -> int:
    source = _source(args.assignment, _sources(args.source))
    from .grading import grade

    if args.timeout < 1:
        raise ValueError(f"--timeout must be 1 second or more; got {args.timeout}.")
    out = (args.out or args.folder.parent / "marks") / args.assignment
    if out.is_relative_to(args.folder):
        raise ValueError(f"The marks would land in {args.folder}. Give --out another folder.")
    options = args.id_pattern, args.timeout, args.again, args.roster, args.handed_out
    with _interrupted_by_kill():
        return grade(source, args.folder, out, *options)


@contextmanager
def _interrupted_by_kill() -> Iterator[None]:
    """Let `kill` do what Ctrl+C does: stop the kernel, and remove the students' files."""
    with ExitStack() as stack:
        with suppress(ValueError):  # only the main thread may
            before = signal.signal(signal.SIGTERM, signal.default_int_handler)
            stack.callback(signal.signal, signal.SIGTERM, before)
        yield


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

    text = "try the checks, make the students' copies, and overwrite nothing"
    release = commands.add_parser("release", help=text, description=text)
    release.set_defaults(func=_release)
    _add_folders(release, default="release")
    release.add_argument("names", nargs="*", metavar="ASSIGNMENT", help="default: all of them")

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
    text = "a copy that you handed out; copies with other questions are put on hold"
    add("--handed-out", type=_path, action="append", default=[], metavar="NOTEBOOK", help=text)
    add("--id-pattern", type=_pattern, metavar="REGEX", help="finds the ID in each file's path")
    add("--timeout", type=int, default=120, metavar="SECONDS", help="for one cell; default: 120")
    add("--again", action="store_true", help="also run the notebooks that have not changed")
