"""What git knows of the notebooks in a clone of the course. Nothing here changes the clone."""

import os
import re
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..support import course
from .editions import is_damaged

# What `git stash pop` leaves where it cannot merge. The second side is the learner's.
CONFLICT = re.compile(rb"^<{7} .*?^={7}\r?\n(.*?)^>{7} Stashed changes\r?\n", re.M | re.S)


@dataclass
class Work:
    """One version of a file, and the original that it began as, if there was one."""

    name: Path
    content: bytes
    original: bytes | None = None


def _git(*arguments: str) -> bytes:
    """What git prints. Without a clone, without git, or if it fails, that is nothing."""
    if not (course.ROOT / ".git").exists():
        return b""
    try:
        done = subprocess.run(["git", *arguments], cwd=course.ROOT, capture_output=True)
    except OSError:
        return b""
    return b"" if done.returncode else done.stdout


def _names(command: str, *arguments: str) -> list[Path]:
    """The files that a git command lists in notebooks/, less the hidden ones and a marker's."""
    listed = _git(command, "-z", *arguments, "--", "notebooks").split(b"\0")
    names = (os.fsdecode(name) for name in listed if name)
    return [Path(name) for name in names if not re.search(r"/\.|/coursework/(?!release/)", name)]


def _stored(commit: str, name: Path) -> bytes | None:
    return _git("cat-file", "blob", f"{commit}:{name.as_posix()}") or None


def _differing(*commits: str) -> list[Path]:
    return _names("diff", "--name-only", "--no-renames", "--diff-filter=d", *commits)


def is_closed() -> bool:
    """Is this a clone that git cannot read, or one on a computer with no git command?"""
    return (course.ROOT / ".git").exists() and not _git("rev-parse", "HEAD")


def changed() -> list[Path]:
    """The originals with changes that are not committed."""
    return _differing("HEAD")


def originals() -> dict[Path, bytes]:
    """The course's files. A notebook that has been changed here is taken as it was committed."""
    files = {name: (course.ROOT / name).read_bytes() for name in course.course_files()}
    for name in changed():
        if name in files:
            files[name] = _stored("HEAD", name) or files[name]
    return files


def saved_work() -> list[Work]:
    """All that was saved in notebooks/ and not committed, there or in a stash. Newest first."""
    ours = course.course_files()
    added = [name for name in _names("ls-files", "--others") if name not in ours]
    found = [
        Work(name, (course.ROOT / name).read_bytes(), _stored("HEAD", name))
        for name in changed() + added
        if (course.ROOT / name).is_file()
    ]
    for stash in _git("stash", "list", "--format=%H").decode().split():
        before, untracked = f"{stash}^1", f"{stash}^3"
        for name in _differing(before, stash):
            found.append(Work(name, _stored(stash, name) or b"", _stored(before, name)))
        for name in _names("ls-tree", "-r", "--name-only", untracked):
            found.append(Work(name, _stored(untracked, name) or b""))

    # A failed merge leaves the whole version in the stash. A mended one serves if that has gone.
    whole = _readable(found)
    names = {work.name for work in whole}
    damaged = (work for work in found if work.name not in names)
    return whole + _readable(Work(w.name, CONFLICT.sub(rb"\1", w.content), b"") for w in damaged)


def _readable(versions: Iterable[Work]) -> list[Work]:
    return [work for work in versions if not is_damaged(work.name, work.content)]
