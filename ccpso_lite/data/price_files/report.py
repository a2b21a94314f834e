"""What the user is told: notes on what was dropped or assumed, and errors that say where."""

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field

from ...support.display import first_few

SHEET_NUMBER = re.compile(r"-?[0-9]+e-[0-9]+")


class HoldsReturns(ValueError):
    """Prices were asked for, but the file holds returns."""


class HoldsPrices(ValueError):
    """Returns were asked for, but the file holds prices."""


class SeveralSheets(ValueError):
    """Several sheets hold a table, and none was asked for."""

    sheets: list[str]


@dataclass
class Report:
    """The notes on one file."""

    name: str
    notes: list[str] = field(default_factory=list)
    side_by_side: bool = False  # each line of the file belongs to several tables

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def leave_out(self, line: int) -> str:
        """How to be rid of a row, without losing the row of a table at its side."""
        if self.side_by_side:
            return "empty this table's cells in that line"
        return f"leave it out with skip_lines=[{line}]"

    def error(
        self, text: str, line: int | None = None, kind: type[ValueError] = ValueError
    ) -> ValueError:
        where = f"{self.name}, line {line}" if line else self.name
        return kind(f"{where}: {text}")


def quote(text: str) -> str:
    """A user's text, short and on one line."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def gist(cells: list[str]) -> str:
    """A row, short and on one line. A workbook's 1234e-3 is shown as 1.234."""
    shown = [f"{float(cell):g}" if SHEET_NUMBER.fullmatch(cell) else cell for cell in cells]
    return quote(" ".join(" ".join(shown).split()))


def listing(items: Iterable[object], most: int = 6) -> str:
    return first_few([day(item) for item in items], most)


def count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def day(label: object) -> str:
    return str(label).removesuffix(" 00:00:00")


def tell(reports: list[Report]) -> list[str]:
    """Print and return the notes, with one line for a note that several files share."""
    files: dict[str, list[str]] = {}
    for report in reports:
        for note in report.notes:
            files.setdefault(note, []).append(report.name)
    return [say(f"{listing(names, 3)}: {note}") for note, names in files.items()]


def say(text: str) -> str:
    """Print one line, whatever characters the console lacks."""
    line = "".join(c if c.isprintable() else " " for c in text)
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding))
    return line
