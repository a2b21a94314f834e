"""One student of a download, with all that they handed in."""

import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

from . import sheet

RESERVED = {"", ".", "..", "ccpso_lite", *sys.stdlib_module_names}  # no helper may replace these


@dataclass(eq=False)
class Sender:
    """One student. With no platform, `id` is the student ID that names their file or folder."""

    platform: str
    id: str
    name: str
    student_id: str
    names: dict[Path, str] = field(default_factory=dict)  # each file, as the student called it
    attempts: dict[Path, str] = field(default_factory=dict)  # later ones sort last
    notes: list[str] = field(default_factory=list)  # for the instructor alone
    other_keys: list[str] = field(default_factory=list)  # rows that may have been made for them
    places: dict[Path, str] = field(default_factory=dict)  # in the download, for litter too
    fates: dict[Path, str] = field(default_factory=dict)  # what became of each, once it is known

    def __str__(self) -> str:
        number = self.student_id or self.id
        return f"{self.name} ({number})" if self.name and self.name != number else self.id

    @property
    def key(self) -> str:
        return sheet.key_for(self.id, self.platform or "id")

    def files_beside(self, notebook: Path) -> dict[str, bytes]:
        """The other files, by their place in the notebook's folder. The latest of each counts."""
        return {name: path.read_bytes() for name, path in self.paths_beside(notebook).items()}

    def paths_beside(self, notebook: Path) -> dict[str, Path]:
        home = self.names[notebook].removesuffix(Path(self.names[notebook]).name)
        others = self.names.keys() - {notebook}
        found = {}
        for path in sorted(others, key=lambda path: (self.attempts[path], path)):
            name = self.names[path].removeprefix(home)
            module = re.split(r"\.py$|/", name)[0]
            if module in RESERVED:
                continue
            found[name] = path
            if self.platform == "canvas":
                found[_without_counter(name)] = path
        return found

    def replaced(self, old: Path, new: Path) -> bool:
        """Whether `new` is from a later attempt than `old`.

        Canvas numbers files and not attempts, so there it must also have the same name.
        """
        same_name = _without_counter(self.names[old]) == _without_counter(self.names[new])
        return self.attempts[old] < self.attempts[new] and (same_name or self.platform != "canvas")

    def take_over(self, other: "Sender") -> None:
        self.names |= other.names
        self.attempts |= other.attempts
        self.places |= other.places
        self.fates |= other.fates
        self.notes += other.notes


def _without_counter(name: str) -> str:
    """Canvas adds -1 to a name that it has seen before."""
    return re.sub(r"-\d+(\.\w+)$", r"\1", name)
