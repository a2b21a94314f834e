"""Merge the grader's marks with those typed into marks.csv, and hold back the rows in doubt."""

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path

from nbformat import NotebookNode

from ..support.display import first_few, spreadsheet_text
from . import sheet
from .cells import has_marks, is_written, label, name_of
from .outcomes import Marks, Outcome
from .sender import Sender

SETTLED = "settled"  # the column in which the instructor releases a row that is on hold
# Part of the format of the sheets of 0.1.0 and 0.2.0, and their only record of a stale mark.
RELEASED_WARNING = re.compile(r"The notebook has changed since you marked (.+?)\.(?: |$)")

Points = dict[str, dict[str, float]]  # for each of the three sums, what its questions are worth


@dataclass
class Memory:
    """What .last.json keeps of a row from one run to the next."""

    id: str = ""
    marks: Marks = field(default_factory=dict)  # the grader's; any other figure was typed
    answers: str | None = None  # these two are the outcome's digests
    files: str | None = None
    stale: list[str] = field(default_factory=list)  # typed for work that has changed since
    asked: str = ""  # a digest of the work for which the row was put on hold


@dataclass
class Entry:
    """One student's row, once it is merged."""

    row: sheet.Row
    marks: Marks = field(default_factory=dict)  # those that count
    ours: Marks = field(default_factory=dict)  # those that the grader would give
    typed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    on_hold: bool = False


def points_of(source: NotebookNode) -> Points:
    points: Points = {"automatic": {}, "written": {}, "total": {}}
    for cell in filter(has_marks, source.cells):
        for group in ("written" if is_written(cell) else "automatic", "total"):
            points[group][name_of(cell)] = label(cell)["points"]
    return points


class Markbook:
    """marks.csv and .last.json of one marks folder, between reading and writing them."""

    def __init__(self, out: Path, points: Points) -> None:
        self.path = out / "marks.csv"
        self.points = points
        self.rows = sheet.read(self.path)
        self.memory = {}
        for key, stored in sheet.load(out / ".last.json").items():
            self.memory[key] = Memory(**stored)
            if row := self.rows.get(key):
                _upgrade(self.memory[key], row, out / "feedback" / key, points)
                row["student_id"] = spreadsheet_text(self.memory[key].id)
                row["status"] = "missing"  # until `enter` finds otherwise
                row["notes"] = "Not in this download. The marks were kept."

        columns = [*points["total"], *points, "adjustment"]
        numbers = [row.get(column, "") for row in self.rows.values() for column in columns]
        self.decimal_mark = sheet.decimal_mark(self.path, numbers)

    def has_work_from(self, sender: Sender) -> bool:
        """Whether an earlier download had anything of theirs."""
        keys = self.memory.keys() & self.rows.keys() & {sender.key, *sender.other_keys}
        return any(self.memory[key].answers or self.memory[key].files != "" for key in keys)

    def enter(self, sender: Sender, outcome: Outcome, taken: set[str]) -> Entry:
        """Fill in a student's row. `taken` has the keys of everyone in this download."""
        row, last = self._claim(sender, taken)
        entry = Entry(row, ours=dict(outcome.marks), notes=outcome.notes + sender.notes)
        self._merge(entry, last.marks)

        now = Memory(sender.student_id, entry.ours, outcome.answers, outcome.files)
        changed = last.answers not in (None, now.answers) or last.files not in (None, now.files)
        now.stale = [name for name in entry.typed if changed or name in last.stale]
        _hold_if_in_doubt(entry, outcome, last, now)
        self.memory[sender.key] = now

        texts = {"student_id": sender.student_id, "status": outcome.status, sheet.KEY: sender.key}
        if sender.platform:
            texts |= {"platform_name": sender.name, "platform_id": sender.id}
        texts["notes"] = " ".join(entry.notes)
        row.update({column: spreadsheet_text(text) for column, text in texts.items()})
        return entry

    def missing(self, taken: set[str]) -> list[str]:
        """The students of earlier downloads who are not in this one."""
        rows = [row for key, row in self.rows.items() if key in self.memory and key not in taken]
        return [row.get("platform_name") or row["student_id"] or row[sheet.KEY] for row in rows]

    def save(self) -> None:
        rows = list(self.rows.values())
        optional = ("platform_name", "platform_id", "status", SETTLED)
        columns = ["student_id", *(name for name in optional if any(name in row for row in rows))]
        columns += ["total", "automatic", "written", *self.points["written"]]
        columns += ["adjustment", "comment", *self.points["automatic"], "notes", sheet.KEY]
        sheet.write(self.path, columns, rows)
        memory = {key: asdict(kept) for key, kept in self.memory.items()}
        sheet.save(self.path.with_name(".last.json"), json.dumps(memory))

    def _claim(self, sender: Sender, taken: set[str]) -> tuple[sheet.Row, Memory]:
        """A student's row and memory, which may have been made under another name."""
        key = sender.key
        if key not in self.rows:
            unclaimed = (k for k in sender.other_keys if k in self.rows and k not in taken)
            key = next(unclaimed, key)
            self.rows[sender.key] = self.rows.pop(key, {})
        return self.rows[sender.key], self.memory.pop(key, Memory())

    def _merge(self, entry: Entry, last: Marks) -> None:
        """Settle each question's mark, then each sum."""
        for question, most in self.points["total"].items():
            self._merge_cell(entry, question, most, last)
        for group in ("automatic", "written"):
            entry.ours[group] = _sum([entry.marks[question] for question in self.points[group]])
            self._merge_cell(entry, group, sum(self.points[group].values()), last)

        adjustment = sheet.number(entry.row.get("adjustment", "").strip() or "0")
        if adjustment is None:
            entry.notes.append("adjustment must be a number, such as -5.")
        entry.ours["total"] = _sum([entry.marks["automatic"], entry.marks["written"], adjustment])
        most = sum(self.points["total"].values())
        self._merge_cell(entry, "total", most, last)
        total = entry.marks["total"]
        if total is not None and not 0 <= total <= most:
            entry.notes.append(
                f"The total is {total:g} out of {most:g}, which a platform may refuse."
            )

    def _merge_cell(self, entry: Entry, name: str, most: float, last: Marks) -> None:
        """Put in the grader's figure, unless the cell has something that it did not put there."""
        text = entry.row.get(name, "").strip()
        mark = sheet.number(text)
        ours = entry.ours.get(name)
        if not text or (mark is not None and mark == last.get(name)):
            entry.marks[name] = ours
            entry.row[name] = sheet.figure(ours).replace(".", self.decimal_mark)
            return

        entry.typed.append(name)
        may_have_a_bonus = name == "total"
        if mark is None or mark < 0 or (mark > most and not may_have_a_bonus):
            mark = None
            entry.notes.append(f"{name} must be a number from 0 to {most:g}.")
        elif name not in self.points["written"] and ours not in (None, mark):
            entry.notes.append(f"Your mark for {name} was kept; the grader gave {ours:g}.")
        entry.marks[name] = mark


def _hold_if_in_doubt(entry: Entry, outcome: Outcome, last: Memory, now: Memory) -> None:
    """Withhold the total for unread work, other questions or stale marks, until it is settled.

    A yes counts only for the work that it was asked about. Where no notebook could be graded,
    there is no total until marks are typed, so that typing them is what settles it.
    """
    doubts = []
    if outcome.answers and outcome.unread:
        doubts.append(f"Not read: {first_few(outcome.unread, 5)}.")
    if not outcome.handed_out:
        doubts.append("Its questions are not those that you handed out (see --handed-out).")
    if now.stale:
        doubts.append(f"The work has changed since you marked {', '.join(now.stale)}.")
    reply = entry.row.get(SETTLED, "").strip().casefold()
    if not doubts:
        if reply == "no":
            entry.row[SETTLED] = ""
        return

    now.asked = sheet.digest([outcome.answers, outcome.files])
    if reply == "yes" and last.asked == now.asked:
        now.stale = []
        return
    if reply in ("", "yes"):
        entry.row[SETTLED] = "no"
    entry.on_hold = True
    entry.notes += doubts
    entry.marks["total"] = entry.ours["total"] = None
    if "total" not in entry.typed:
        entry.row["total"] = ""


def _upgrade(memory: Memory, row: sheet.Row, page: Path, points: Points) -> None:
    """Add what earlier releases did not keep in .last.json, from where they did leave it."""
    if "total" not in memory.marks:
        memory.marks |= _sums_of_version_1(page, row, points)
    if memory.files is None:
        for names in RELEASED_WARNING.findall(row.get("notes", "")):
            memory.stale += names.split(", ")


def _sums_of_version_1(page: Path, row: sheet.Row, points: Points) -> Marks:
    """The first release did not store its sums, but the student's page shows what they were."""
    text = page.read_text("utf-8", "replace") if page.exists() else ""
    shown = dict(re.findall(r"<tr><td>(.*?)</td><td>(.*?) / ", text)) or row
    sums = {}
    for group, questions in points.items():
        sums[group] = _sum([sheet.number(shown.get(question, "")) for question in questions])
    if "Total" in shown:
        sums["total"] = sheet.number(shown["Total"])
    return sums


def _sum(marks: list[float | None]) -> float | None:
    """The sum as it will be written, or None if a mark is missing."""
    known = [mark for mark in marks if mark is not None]
    if len(known) < len(marks):
        return None
    return sheet.number(sheet.figure(sum(known)))
