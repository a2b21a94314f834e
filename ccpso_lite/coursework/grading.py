"""Grade a download, and write the marks folder: the sheet, the pages and the uploads."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..support.display import first_few, spreadsheet_text
from . import downloads, editions, fates, feedback, likeness, oral, sheet, uploads
from . import roster as class_list
from .cells import printable
from .markbook import SETTLED, Entry, Markbook, Points, points_of
from .outcomes import Grader, Outcome, file_digest
from .outcomes import Marks as Marks  # a released name
from .sender import Sender


def grade(
    path: Path,
    folder: Path,
    out: Path,
    pattern: re.Pattern[str] | None,
    timeout: int,
    again: bool,
    roster: Path | None = None,
    handed_out: Sequence[Path] = (),
) -> int:
    """Grade a folder or a ZIP against the source at `path`. A bad submission is only reported."""
    sources = editions.read(path)
    for handout in handed_out:
        editions.keep(handout, out / "handed_out")
    handouts = editions.handed_out(sources, out / "handed_out")
    grader = Grader(sources, out / ".runs", timeout, again, handouts, oral.script_for(path))
    listed = sheet.table(roster) if roster else []
    sheet.read(out / "marks.csv")  # if it is damaged, say so before the long wait
    outcomes = {}
    with _scratch(out) as scratch:
        download = downloads.read(folder, pattern, scratch)
        senders = download.senders
        print(f"Grading {path.stem} for {len(senders)} students. This runs their code.", flush=True)
        for sender in senders:
            outcomes[sender] = grader.outcome(sender)
            _copy_unread(sender, out)
            print(f"  {sender}: {outcomes[sender].status}", flush=True)

    book = Markbook(out, points_of(sources[0][0]))
    class_list.check_ids(senders, listed)
    for sender in class_list.absent(senders, listed):
        if not book.has_work_from(sender):
            outcomes[sender] = grader.outcome(sender)

    _note_strays(list(outcomes))
    same = likeness.matches({sender: it.pieces for sender, it in outcomes.items()}, sources)
    for sender, found in same.items():
        sender.notes += likeness.notes(found)
    keys = {sender.key for sender in outcomes}
    entries = {sender: book.enter(sender, outcome, keys) for sender, outcome in outcomes.items()}
    book.save()
    finished = _write_feedback(path.stem, outcomes, entries, book.points, out)
    _write_marking_pages(outcomes, same, book.points, out)
    orals = {sender: (it.oral, it.work) for sender, it in outcomes.items() if it.oral}
    oral.write(out / "oral", path.stem, orals)
    _print_notes(entries, book.missing(keys))
    for platform in {sender.platform for sender in senders} - {""}:
        uploads.write(out / "upload", platform, path.stem, finished)
    _write_list_of_files(download, out)
    _print_what_is_left(list(entries.values()), out)
    return 0


@contextmanager
def _scratch(out: Path) -> Iterator[Path]:
    """Where the download is unpacked: with the marks, in case the grader is killed meanwhile."""
    folder = out / ".unpacked"
    shutil.rmtree(folder, ignore_errors=True)
    new = [parent for parent in folder.parents if not parent.exists()]
    folder.mkdir(mode=0o700, parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        with suppress(OSError):  # only if the download was refused, and nothing was written
            for parent in new:
                parent.rmdir()


def _unread_folder(sender: Sender) -> str:
    return f"unread/{sender.key.removesuffix('.html')}"


def _copy_unread(sender: Sender, out: Path) -> None:
    """Each version gets a name of its own, so that a copy that was annotated is never replaced."""
    for path in fates.unread(sender):
        name = printable(f"{path.stem[:50]}.{file_digest(path)[:6]}{path.suffix[:10]}")
        copy = out / _unread_folder(sender) / name.lstrip(".")
        if not copy.exists():
            sheet.save(copy, path.read_bytes())


def _note_strays(senders: list[Sender]) -> None:
    if any(sender.platform for sender in senders):
        for sender in senders:
            if not sender.platform:
                sender.notes.append(
                    "We lack the platform's ID for this row, so it is not uploaded."
                )


def _write_feedback(
    title: str,
    outcomes: dict[Sender, Outcome],
    entries: dict[Sender, Entry],
    points: Points,
    out: Path,
) -> dict[Sender, tuple[str, str]]:
    """Write each student's page. Returns their totals and pages."""
    finished = {}
    for sender, outcome in outcomes.items():
        entry = entries[sender]
        remarks = [*outcome.notes, entry.row.get("comment", "")]
        table = _table_of_marks(outcome, entry, points)
        page = feedback.page(f"{title}: {sender}", remarks, table, outcome.work)
        sheet.save(out / "feedback" / sender.key, page)
        finished[sender] = sheet.figure(entry.marks["total"]), page
    return finished


def _table_of_marks(outcome: Outcome, entry: Entry, points: Points) -> list[tuple[str, str, str]]:
    table = []
    if adjustment := entry.row.get("adjustment"):
        table.append(("adjustment", adjustment, ""))
    for name, most in [*points["total"].items(), ("total", sum(points["total"].values()))]:
        mark = entry.marks[name]
        overruled = name in points["automatic"] and mark != outcome.marks.get(name)
        why = "Set by your marker." if overruled else outcome.reasons.get(name, "")
        table.append((name, f"{sheet.figure(mark) or 'not yet marked'} / {most:g}", why))
    return table


def _write_marking_pages(
    outcomes: dict[Sender, Outcome], same: dict[Sender, dict[str, str]], points: Points, out: Path
) -> None:
    for question in points["written"]:
        entries = []
        for sender, outcome in outcomes.items():
            if question not in outcome.written:
                continue
            asked, answer = outcome.written[question]
            if whose := same[sender].get(question):
                answer = (
                    feedback.warning(f"This, or a part of it, is the same as {whose}.") + answer
                )
            if outcome.unread:
                names = first_few(outcome.unread, 5)
                where = _unread_folder(sender)
                answer = feedback.warning(f"Also handed in: {names}. See {where}.") + answer
            entries.append((str(sender), sender.key, asked, answer))
        sheet.save(out / "marking" / f"{question}.html", feedback.marking_page(question, entries))


def _write_list_of_files(download: downloads.Download, out: Path) -> None:
    lines = []
    for sender in download.senders:
        for path, place in sender.places.items():
            lines.append((str(sender), sender.fates.get(path, fates.UNREAD), place))
    lines += [("", fates.LITTER, place) for place in download.litter]
    columns = ["student", "fate", "file"]
    rows = [dict(zip(columns, map(spreadsheet_text, line), strict=True)) for line in lines]
    sheet.write(out / "files.csv", columns, rows, like=out / "marks.csv")


def _print_notes(entries: dict[Sender, Entry], missing: list[str]) -> None:
    students: dict[str, list[str]] = {}
    for sender, entry in entries.items():
        for note in entry.notes:
            students.setdefault(note, []).append(str(sender))
    if missing:
        students["In an earlier download or roster only, so not uploaded."] = missing
    for note, names in students.items():
        print(f"Look at {first_few(names, 5)}: {note}")


def _print_what_is_left(entries: list[Entry], out: Path) -> None:
    print(f"Marks: {out / 'marks.csv'}")
    print(f"Written answers: {out / 'marking'}")
    print(f"Orals: {out / 'oral' / 'index.html'}")
    print(f"What became of each file: {out / 'files.csv'}")
    held = sum(entry.on_hold for entry in entries)
    waiting = sum(entry.marks["total"] is None for entry in entries) - held
    if held:
        print(
            f"On hold: {held}. Read their notes and any files in {out / 'unread'}. "
            f"Then type yes under {SETTLED}, and grade again."
        )
    if waiting:
        print(f"Without a total so far: {waiting}. Type their marks, and grade again.")
