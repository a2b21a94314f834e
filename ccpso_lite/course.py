"""Find the course's files, and write the lessons out to a folder of the learner's own."""

import argparse
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries the course inside the package; in a checkout it sits beside the package.
_ROOT = _PACKAGE / "_course" if (_PACKAGE / "_course").is_dir() else _PACKAGE.parent

# What a learner gets. The wheel's patterns in pyproject.toml pick the same files.
_WANTED = (
    "notebooks/[0-9][0-9]_*.ipynb",
    "notebooks/coursework/release/**/*",
    "data/**/*",
    "docs/**/*",
)
_UNWANTED = (".*", "*-Copy[0-9]*", "__pycache__")


def data_path(name: str) -> Path:
    """Return the path of a file or folder in the course's `data/`, however it was installed."""
    folder = _ROOT / "data"
    path = folder / name
    if not path.exists():
        known = ", ".join(sorted(entry.name for entry in folder.glob("[!.]*"))) or "nothing"
        raise FileNotFoundError(f"The course's data has no {name!r}. {folder} holds: {known}.")
    return path


def _course_files() -> list[Path]:
    """List the files that a learner gets, relative to the course's root."""
    found = (path for pattern in _WANTED for path in _ROOT.glob(pattern) if path.is_file())
    return sorted(
        name
        for name in (path.relative_to(_ROOT) for path in found)
        if not any(Path(part).match(pattern) for part in name.parts for pattern in _UNWANTED)
    )


def _write_new(target: Path, content: bytes) -> None:
    """Create a file, leaving no fragment that a later run would take for a learner's work."""
    target.parent.mkdir(parents=True, exist_ok=True)
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()
        raise


def _lessons(args: argparse.Namespace) -> int:
    """Write the files that the folder lacks, and name those that were kept."""
    folder = Path(args.folder).expanduser()
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Name a folder, new or existing.")
    names = _course_files()
    lessons = [name for name in names if name.parent == Path("notebooks")]
    if not lessons:
        raise FileNotFoundError(f"There are no lessons in {_ROOT}. Install ccpso-lite again.")

    written, kept = 0, []
    for name in names:
        target, content = folder / name, (_ROOT / name).read_bytes()
        if not target.exists() and not target.is_symlink():
            _write_new(target, content)
            written += 1
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(name)

    same = len(names) - written - len(kept)
    print(f"Files in {folder}: {written} written, {same} already up to date, {len(kept)} kept.")
    if kept:
        print("These differ from the course's copies, and were kept as they are:")
        print(*(f"  {name.as_posix()}" for name in kept), sep="\n")
        print("For a fresh copy, rename yours and run this command again.")
    print(f"To begin, run `jupyter lab` in that folder and open {lessons[0].as_posix()}.")
    return 0


def add_command(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add `ccpso-lite lessons DIR`."""
    parser = subparsers.add_parser(
        "lessons",
        help="write the lessons, their data and the docs to a folder",
        description="Write DIR/notebooks, DIR/data and DIR/docs. No file is ever overwritten.",
    )
    parser.add_argument("folder", metavar="DIR", help="where to write; made if it is missing")
    parser.set_defaults(func=_lessons)
