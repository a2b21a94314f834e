"""Who handed in which files, from the names in a learning platform's bulk download."""

import re
from dataclasses import dataclass
from os.path import commonprefix
from pathlib import Path
from tempfile import mkdtemp

from . import fates, sheet, submissions
from .archives import megabytes_in, unpack
from .cells import read_cells, typed_ids
from .roster import check_ids as check_ids  # a released name
from .sender import RESERVED as RESERVED  # a released name
from .sender import Sender
from .students import plain_id

MOST_MEGABYTES = 1000  # in a download once unpacked; a tenth of it in a student's own ZIP
MOST_ZIPS = 20  # that one ZIP of a student's may hold, at any depth

# What each platform makes of a file's path. Canvas's form is the loosest, so it comes last.
FORMS = {
    "moodle": r"(?P<name>[^/]*)_(?P<id>\d+)_assignsubmission_[a-z]+_?/?(?P<file>.*)",
    "blackboard": r"(?P<id>[^/]+)_[^_/]+_(?P<attempt>\d{4}(-\d\d){5})(\.txt|_(?P<file>[^/]+))",
    "canvas": r"((?P<name>[^/]*?)_)??(?P<late>LATE_)?(?P<id>[1-9]\d*|anon_[^_/]+)_"
    r"((?P<attempt>\d{3,})_(?P<file>[^/]+)|text\.html|link\.html)",
}
CANVAS_QUIZ = r"(?P<name>[^/]*?)(?P<id>[1-9]\d*)_question_\d+_(?P<attempt>\d+)_(?P<file>[^/]+)"


@dataclass
class Download:
    senders: list[Sender]
    litter: list[str]  # the files that are nobody's


def senders(folder: Path, pattern: re.Pattern[str] | None, scratch: Path) -> list[Sender]:
    """Each student once, with all their files. Any ZIP is unpacked in `scratch`."""
    return read(folder, pattern, scratch).senders


def read(folder: Path, pattern: re.Pattern[str] | None, scratch: Path) -> Download:
    """Give every file of a folder or a ZIP to a student, except litter that is nobody's."""
    top = root = folder
    if not folder.is_dir():
        root = scratch / "all"
        top = unpack(folder, root, MOST_MEGABYTES)
    with_files = submissions.find(top, pattern)
    platform = "" if pattern else _platform_of(with_files, top)

    found: dict[tuple[str, str], Sender] = {}
    for student, paths in submissions.by_student(_entries(top), top, pattern).items():
        for path in paths:
            name = path.relative_to(top)
            parts = parse(platform, name.as_posix())
            nameless = (platform and not parts) or (pattern and not pattern.search(name.as_posix()))
            if nameless and (path.is_dir() or submissions.is_litter(name)):
                continue
            sender = _sender(found, platform, parts, student)
            if path.is_file():
                _take(sender, path, name, parts, scratch)

    everyone = _without_extras(list(found.values()))
    _name_blackboards_students(everyone)
    _refuse_a_shared_row(everyone)
    taken = {path for sender in everyone for path in sender.places}
    left = [path for path in submissions.every_file_in(root) if path not in taken]
    return Download(everyone, [path.relative_to(root).as_posix() for path in left])


def parse(platform: str, name: str) -> dict[str, str]:
    """The parts of a path in that platform's form, or none if it has another form."""
    forms = [CANVAS_QUIZ, FORMS[platform]] if platform == "canvas" else [FORMS.get(platform)]
    for form in filter(None, forms):
        if match := re.fullmatch(f"(.*/)??{form}", name):
            return match.groupdict("")
    return {}


def _entries(folder: Path) -> list[Path]:
    """Files and empty folders, since even these show that somebody was there."""
    entries = []
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        if submissions.is_litter(name) and submissions.LITTER.fullmatch(name.parts[0]):
            continue
        if path.is_file() or (path.is_dir() and (path.is_symlink() or not any(path.iterdir()))):
            entries.append(path)
    return entries


def _platform_of(groups: dict[str, list[Path]], folder: Path) -> str:
    """The first platform whose form fits at least half of the students."""
    for platform in FORMS:
        fitting = 0
        for paths in groups.values():
            fitting += any(parse(platform, path.relative_to(folder).as_posix()) for path in paths)
        if 2 * fitting >= len(groups):
            return platform
    return ""


def _sender(
    found: dict[tuple[str, str], Sender], platform: str, parts: dict[str, str], student: str
) -> Sender:
    """The sender that a path's `parts` name, who is added to `found` if they are new."""
    if parts:
        new = Sender(platform, parts["id"], parts.get("name", ""), student_id="")
    else:
        new = Sender("", student, "", student_id=student)
    sender = found.setdefault((new.platform, new.id), new)
    if sender.platform == "canvas" and sender.name != new.name:
        raise ValueError(
            f"The files' names look like Canvas's, but {sender.name} and {new.name} would both be "
            f"its student {new.id}. Say where the student ID is with --id-pattern."
        )
    sender.other_keys.append(sheet.key_for(student))
    if parts.get("late") and sender is new:
        sender.notes.append("Canvas calls it late.")
    return sender


def _take(sender: Sender, path: Path, place: Path, parts: dict[str, str], scratch: Path) -> None:
    """Give the sender a file, and all that is in it if it is a ZIP."""
    attempt = parts.get("attempt", "").zfill(20)
    megabytes: float = MOST_MEGABYTES // 10
    zips = 0
    waiting = [(path, place, parts.get("file", place.as_posix()))]
    while waiting:
        path, place, name = waiting.pop(0)
        sender.places[path] = place.as_posix()
        if submissions.is_litter(place):
            sender.fates[path] = fates.LITTER
            continue
        sender.names[path] = name
        sender.attempts[path] = attempt
        if path.suffix.lower() != ".zip" or zips == MOST_ZIPS:
            continue

        zips += 1
        into = Path(mkdtemp(dir=scratch))
        try:
            top = unpack(path, into, megabytes)
        except ValueError as error:
            sender.notes.append(str(error))
            continue
        finally:
            megabytes -= megabytes_in(into)
        if submissions.files_in(into):  # an empty one may be an upload that went wrong
            sender.fates[path] = fates.UNPACKED
        for inner in submissions.every_file_in(into):
            name = inner.relative_to(top if inner.is_relative_to(top) else into).as_posix()
            waiting.append((inner, place / inner.relative_to(into), name))


def _without_extras(everyone: list[Sender]) -> list[Sender]:
    """With no platform, 007_essay.pdf and "007 (1).ipynb" are not students: give them to 007."""
    typed = {sender: _ids_typed_by(sender) for sender in everyone if not sender.platform}
    named = [sender for sender, ids in typed.items() if ids == {plain_id(sender.id)}]
    students = list(everyone)
    for extra, ids in typed.items():
        owners = [owner for owner in named if ids <= typed[owner] and _mentions(extra.id, owner.id)]
        if len(owners) == 1 and extra not in named:
            owners[0].take_over(extra)
            students.remove(extra)
    return students


def _ids_typed_by(sender: Sender) -> set[str]:
    return {plain_id(typed) for path in sender.names for typed in typed_ids(read_cells(path))}


def _mentions(name: str, student: str) -> bool:
    """Whether the ID is in the name, with no letter or digit next to it."""
    return bool(re.search(rf"(?i)(?<![^\W_]){re.escape(student)}(?![^\W_])", name))


def _name_blackboards_students(everyone: list[Sender]) -> None:
    """Its TITLE_USER could be split at any underscore. A receipt has "Name: NAME (USER)"."""
    students = [sender for sender in everyone if sender.platform == "blackboard"]
    title = commonprefix([sender.id for sender in students])
    for sender in students:
        sender.id = sender.id[title.rfind("_") + 1 :]
        for receipt in fates.receipts(sender):
            if match := re.match(r".*?: (.*) \((.+)\)", receipt.read_text("utf-8", "replace")):
                sender.name, sender.id = match.groups()
    fates.clear_plain_receipts(students)


def _refuse_a_shared_row(everyone: list[Sender]) -> None:
    keys = [sender.key for sender in everyone]
    for sender in everyone:
        if keys.count(sender.key) > 1:
            raise ValueError(
                f"The download has files from {sender} under two titles or spellings. "
                "Unzip it, give their names the same beginning, and grade the folder."
            )
