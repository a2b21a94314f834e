"""A learner's own folder of lessons. Only a file that they have not touched is ever replaced."""

import itertools
import json
import os
from pathlib import Path

from ..support import course
from . import clone
from .editions import UNRECORDED, fingerprint, for_a_learner, is_damaged

RECORD = ".editions.json"


class Folder:
    """Each step leaves the folder whole, so a command may be interrupted anywhere."""

    def __init__(self, path: Path) -> None:
        if path.exists() and not path.is_dir():
            raise NotADirectoryError(f"{path} is a file. Name a folder, new or existing.")
        if (path / "ccpso_lite" / "swarm.py").exists():
            raise ValueError(f"{path} holds the course's originals. Name another, as my-course.")
        self.path = path
        self.files = {name: for_a_learner(name, file) for name, file in clone.originals().items()}
        self.lessons = [name for name in self.files if name.parent == Path("notebooks")]
        if not self.lessons:
            missing = f"There are no lessons in {course.ROOT}. Install ccpso-lite again."
            raise FileNotFoundError(missing)

        self.began_as: dict[str, str] = {}  # for each file, the print of the edition it came from
        self.carried: list[str] = []  # what has been copied from the clone
        try:
            record = json.loads((path / RECORD).read_bytes())
            self.began_as, self.carried = dict(record["began_as"]), list(record["carried"])
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            pass  # without a record, more is taken for the learner's work, never less

    def update(self) -> tuple[list[Path], list[Path]]:
        """Write what is missing or untouched and out of date. Returns that, and what was kept."""
        written, kept = [], []
        for name, content in self.files.items():
            edition = fingerprint(name, content)
            if self._print_of(name) == edition:
                self.began_as[name.as_posix()] = edition
            elif self.is_theirs(name):
                kept.append(name)
            else:
                self._hand_out(name)
                written.append(name)
        self._save_record()
        return written, kept

    def fresh(self, name: Path) -> Path | None:
        """Write the course's copy of a file. Returns where theirs was moved to, if they had one."""
        aside = None
        if self.is_theirs(name):
            aside = self._beside(name)
            (self.path / name).rename(self.path / aside)
        self._hand_out(name)
        return aside

    def carry_over(self) -> list[Path]:
        """Copy in the work that was saved in the clone, each version once. Returns the copies."""
        copies = []
        for work in clone.saved_work():
            name, version = work.name, fingerprint(work.name, work.content)
            key = name.as_posix() if work.original is None else version
            only_opened = work.original and version == fingerprint(name, work.original)
            if key in self.carried or only_opened:
                continue
            if self._print_of(name) != version:
                copies.append(self._beside(name) if self.is_theirs(name) else name)
                if copies[-1] == name:
                    edition = for_a_learner(name, work.original or b"")
                    self.began_as[name.as_posix()] = fingerprint(name, edition)
                self._write(copies[-1], work.content)
            self.carried.append(key)
            self._save_record()
        return copies

    def is_theirs(self, name: Path) -> bool:
        """Is there anything under this name but an edition as the course wrote it?"""
        if not os.path.lexists(self.path / name):
            return False
        editions = [self._edition(name), self.began_as.get(name.as_posix()), *UNRECORDED]
        return self._print_of(name) not in [edition for edition in editions if edition]

    def is_outdated(self, name: Path) -> bool:
        return self.began_as.get(name.as_posix()) != self._edition(name)

    def is_damaged(self, name: Path) -> bool:
        return (self.path / name).is_file() and is_damaged(name, (self.path / name).read_bytes())

    def _edition(self, name: Path) -> str | None:
        return fingerprint(name, self.files[name]) if name in self.files else None

    def _print_of(self, name: Path) -> str | None:
        file = self.path / name
        return fingerprint(name, file.read_bytes()) if file.is_file() else None

    def _beside(self, name: Path) -> Path:
        """A free name in the same folder, where the notebook's links still work."""
        names = (name.with_stem(f"{name.stem}-mine-{number}") for number in itertools.count(1))
        return next(name for name in names if not os.path.lexists(self.path / name))

    def _hand_out(self, name: Path) -> None:
        self._write(name, self.files[name])
        self.began_as[name.as_posix()] = fingerprint(name, self.files[name])
        self._save_record()

    def _save_record(self) -> None:
        record = {"began_as": self.began_as, "carried": self.carried}
        self._write(Path(RECORD), json.dumps(record, indent=1).encode())

    def _write(self, name: Path, content: bytes) -> None:
        """A file appears whole or not at all."""
        target = self.path / name
        target.parent.mkdir(parents=True, exist_ok=True)
        unfinished = target.with_name(f".{target.name}.part")
        try:
            unfinished.write_bytes(content)
            unfinished.replace(target)
        finally:
            unfinished.unlink(missing_ok=True)
