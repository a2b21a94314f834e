"""From one student's files to their automatic marks and the record of their work."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from nbformat import NotebookNode

from . import editions, fates, feedback, likeness, oral, running, sheet, submissions
from .cells import Cell, is_written, name_of, printable, typed_ids
from .copies import Edition
from .rebuilding import rebuild
from .sender import Sender

NOTHING = "nothing handed in"
GRADER = 5  # raise it when a notebook is run or shown in a new way, so that all are run again

Marks = dict[str, float | None]


@dataclass
class Outcome:
    """What came of one student's submission."""

    status: str
    notes: list[str]
    answers: str = ""  # a digest of the notebook that was graded, if one was
    marks: Marks = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)
    work: str = ""
    written: dict[str, tuple[str, str]] = field(default_factory=dict)
    files: str = ""  # a digest of the other files that were used, or not read
    unread: list[str] = field(default_factory=list)  # their names
    handed_out: bool = True  # False for a copy of an edition that this lecturer did not hand out
    pieces: likeness.Pieces = field(default_factory=dict)
    oral: str = ""  # for the marker alone


@dataclass
class Grader:
    editions: list[Edition]  # the newest first
    runs: Path  # where outcomes are stored, so that an unchanged notebook is run only once
    timeout: int
    again: bool
    handouts: list[NotebookNode] = field(default_factory=list)
    oral_script: str = ""

    def outcome(self, sender: Sender) -> Outcome:
        """Grade one student, and record in `sender.fates` what became of their files."""
        if not sender.names:
            return Outcome(NOTHING, [] if sender.notes else ["Their folder has no work in it."])
        try:
            outcome = self._grade(sender)
        except submissions.Refused as refusal:
            status, why = refusal.args
            outcome = Outcome(status, [why])

        unread = fates.unread(sender)
        used = [path for path, fate in sender.fates.items() if fate == fates.USED]
        outcome.unread = [_called(path, sender) for path in unread]
        if unread or used:
            outcome.files = sheet.digest(sorted(map(file_digest, unread + used)))
        if unread:  # an answer that is empty in the notebook may be in one of these
            for cell in filter(is_written, self.editions[0][0].cells):
                outcome.marks[name_of(cell)] = None
        return outcome

    def _grade(self, sender: Sender) -> Outcome:
        blanks = [blank for _, blank in self.editions]
        path, cells = submissions.latest(sender.attempts, blanks[0])
        if sender.platform:
            sender.student_id = next(iter(typed_ids(cells)), "")
        else:
            submissions.refuse_another_id(sender.id, cells)

        fates.account_for(sender, path, cells, blanks)
        passed_over = [
            other.name
            for other in sender.names
            if other.suffix == ".ipynb" and sender.fates.get(other) in (fates.EARLIER, None)
        ]
        if passed_over:
            sender.notes.append(f"Graded {path.name}, and not {', '.join(passed_over)}.")
        edition, handed_out = editions.identify(cells, self.editions, self.handouts or blanks)
        if edition is not self.editions[0]:
            sender.notes.append("Graded by the text and checks of an earlier edition.")
        outcome = self._stored_or_run(sender, cells, edition, sender.files_beside(path))
        outcome.handed_out = handed_out
        return outcome

    def _stored_or_run(
        self, sender: Sender, cells: list[Cell], edition: Edition, files: dict[str, bytes]
    ) -> Outcome:
        source, blank = edition
        student = sender.student_id or sender.id
        settings = [GRADER, source.cells, self.oral_script, self.timeout]
        inputs = sheet.digest([settings, student, cells, files])
        store = (self.runs / sender.key).with_suffix(".json")
        stored = sheet.load(store)
        if stored.get("inputs") == inputs and not self.again:
            return Outcome(**stored["outcome"])

        notebook, notes = rebuild(cells, source, blank, student)
        pieces = likeness.pieces(notebook, blank)
        outcome = self._run(notebook, source, files)
        outcome.pieces = pieces
        outcome.notes = notes + outcome.notes
        outcome.answers = sheet.digest([(cell.name, cell.kind, cell.text) for cell in cells])
        sheet.save(store, json.dumps({"inputs": inputs, "outcome": asdict(outcome)}))
        return outcome

    def _run(
        self, notebook: NotebookNode, source: NotebookNode, files: dict[str, bytes]
    ) -> Outcome:
        notebook = oral.added_to(notebook, self.oral_script)
        notebook, stopped = running.run(notebook, self.timeout, files)
        questions = oral.taken_from(notebook)
        statuses = {status for index, (status, _) in stopped.items() if index < len(notebook.cells)}
        return Outcome(
            status=" and ".join(sorted(statuses)) or "graded",
            notes=feedback.surprises(notebook) + feedback.gaps(notebook),
            marks=running.scores(notebook),
            reasons=feedback.reasons(notebook),
            work=feedback.work(notebook, files),
            written=feedback.written(notebook, source),
            oral=questions,
        )


def _called(path: Path, sender: Sender) -> str:
    """An unread file's name, with a warning if it came after the notebook that was graded."""
    name = printable(sender.names[path] or path.name)
    graded = next((other for other, fate in sender.fates.items() if fate == fates.GRADED), path)
    return f"{name} (handed in later)" if sender.attempts[path] > sender.attempts[graded] else name


def file_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
