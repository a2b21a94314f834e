"""Find the course's files, however it was installed."""

from collections.abc import Iterable
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

# A wheel carries the course inside the package; in a checkout it sits beside the package.
ROOT = _PACKAGE / "_course" if (_PACKAGE / "_course").is_dir() else _PACKAGE.parent

# What a learner gets. The wheel's patterns in pyproject.toml pick the same files.
_WANTED = (
    "notebooks/[0-9][0-9]_*.ipynb",
    "notebooks/workshop.ipynb",
    "notebooks/projects/[0-9]_*.ipynb",
    "notebooks/coursework/release/**/*",
    "data/**/*",
    "docs/**/*",
)
_UNWANTED = (".*", "*-Copy[0-9]*", "__pycache__")


def data_path(name: str) -> Path:
    """Return the path of a file or folder in the course's `data/`, however it was installed."""
    folder = ROOT / "data"
    path = folder / name
    if not path.exists():
        known = ", ".join(sorted(entry.name for entry in folder.glob("[!.]*"))) or "nothing"
        raise FileNotFoundError(f"The course's data has no {name!r}. {folder} holds: {known}.")
    return path


def course_files() -> list[Path]:
    """List the files that a learner gets, relative to the course's root."""
    return files_like(ROOT, _WANTED)


def files_like(folder: Path, patterns: Iterable[str]) -> list[Path]:
    """List a folder's files that fit any of the patterns, less what tools leave behind."""
    found = (path for pattern in patterns for path in folder.glob(pattern) if path.is_file())
    return sorted(
        name
        for name in (path.relative_to(folder) for path in found)
        if not any(Path(part).match(pattern) for part in name.parts for pattern in _UNWANTED)
    )


def write_new(target: Path, content: bytes) -> None:
    """Create a file, leaving no fragment that a later run would take for a learner's work."""
    target.parent.mkdir(parents=True, exist_ok=True)
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()
        raise
