"""Hold a download against a class list, which may be a table of any layout."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from . import sheet
from .sender import Sender
from .students import plain_id

HEADING = re.compile(r"(student|user|full|first|last|sur|sisuser)?_?(id|name|number|identifier)?")
CANVAS_EXTRAS = {"pointspossible", "manualposting"}  # lines of its gradebook that are not people
MOST_TITLES = 5  # lines above the header

Line = list[str]


def check_ids(students: list[Sender], roster: list[Line]) -> None:
    """Note an ID that is shared, or that is not in the student's row of a table of any layout."""
    for student in students:
        if student.name:  # a roster of names may have given them a row before they handed in
            student.other_keys.append(sheet.key_for(student.name.replace(",", "")))
        if not student.student_id:
            continue
        typed = plain_id(student.student_id)
        twins = [str(s) for s in students if s != student and plain_id(s.student_id) == typed]
        if twins:
            student.notes.append(f"The same ID as {', '.join(twins)}.")
        else:
            student.other_keys.insert(0, sheet.key_for(typed))
        own = _own_lines(student, roster)
        if not roster or any(typed in _words(line) for line in own):
            continue
        if own:
            student.notes.append("The roster gives another ID.")
        elif any(typed in _words(line) for line in roster):
            student.notes.append("The roster does not show whose ID this is.")
        else:
            student.notes.append("Not in the roster.")


def absent(students: list[Sender], roster: list[Line]) -> list[Sender]:
    """A sender with no files for each person of the roster who is not among `students`.

    The lines of those who did hand in show which column is which.
    """
    matches = []
    for student in students:
        typed = plain_id(student.student_id)
        own = _own_lines(student, roster) or [line for line in roster if typed in _words(line)]
        if len(own) > 1:  # namesakes, whom only the typed ID can tell apart
            own = [line for line in own if typed in _words(line)]
        matches += [(student, line) for line in own]
    claimed = [line for _, line in matches]

    platform = next((student.platform for student in students if student.platform), "")
    columns = (
        _column(matches, lambda student: student.id if student.platform else ""),
        _column(matches, lambda student: student.name),
        _column(matches, lambda student: student.student_id),
    )
    found = {}
    for line in _people(roster):
        if line not in claimed:
            sender = _absentee(line, platform, columns)
            found[sender.key] = sender
    present = {student.key for student in students}
    return [sender for key, sender in found.items() if key not in present]


def _absentee(line: Line, platform: str, columns: tuple[int | None, ...]) -> Sender:
    cells = {column: text.strip() for column, text in enumerate(line)}
    number, name, student_id = ("" if c is None else cells.get(c, "") for c in columns)
    if number:
        sender = Sender(platform, number.removeprefix("Participant "), name, student_id)
    else:
        known_as = student_id or name.replace(",", "") or " ".join(line).strip()
        sender = Sender("", known_as, name if student_id else "", known_as)
    sender.other_keys.append(sheet.key_for(sender.student_id))
    sender.notes.append("In the roster, but no work could be matched to them.")
    return sender


def _column(matches: list[tuple[Sender, Line]], value: Callable[[Sender], str]) -> int | None:
    """The column in which the students' lines most often have that value."""
    votes: Counter[int] = Counter()
    for student, line in matches:
        if wanted := _word(value(student)):
            spellings = {wanted, f"participant{wanted}"}
            votes.update(column for column, text in enumerate(line) if _word(text) in spellings)
    return max(votes, key=votes.__getitem__, default=None)


def _own_lines(student: Sender, roster: list[Line]) -> list[Line]:
    """The lines with the platform's number for a student, or else with their name or ID alone."""
    for word in (f"participant{student.id}", _word(student.id), _word(student.name)):
        if lines := [line for line in roster if word in _words(line)]:
            return lines
    if lines := [line for line in roster if _word(student.name) in _full_names(line)]:
        return lines
    return [line for line in roster if _words(line) == {plain_id(student.student_id)}]


def _full_names(line: Line) -> set[str]:
    """What a first name and a last name would make, if they stand in columns side by side."""
    names = set()
    for left, right in pairwise(filter(None, map(_word, line))):
        names |= {left + right, right + left}
    return names


def _people(roster: list[Line]) -> list[Line]:
    lines = [line for line in roster if _words(line) and not _words(line) & CANVAS_EXTRAS]
    headers = [
        number for number in range(min(len(lines), MOST_TITLES + 1)) if _heads(lines, number)
    ]
    return lines[headers[-1] + 1 :] if headers else lines


def _heads(lines: list[Line], number: int) -> bool:
    """Whether this line is the header, with nothing but titles above it."""
    titles, words, below = lines[:number], _words(lines[number]), lines[number + 1 :]
    headings = sum(bool(HEADING.fullmatch(word)) for word in words)
    if 2 * headings > len(words):
        return True
    has_digits = [bool(re.search(r"\d", "".join(line))) for line in [lines[number], *below]]
    stands_out = bool(below) and not has_digits[0] and all(has_digits[1:])
    return (headings > 0 or stands_out) and all(len(_words(line)) < len(words) for line in titles)


def _words(line: Line) -> set[str]:
    return set(map(_word, line)) - {""}


def _word(text: str) -> str:
    return plain_id(text).replace(",", "")
