"""marks.csv, which both the grader and the instructor write to."""

import csv
import hashlib
import io
import json
import math
import re
import shutil
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from typing import Any

from .students import plain_id

KEY = "feedback"  # names each row: a spreadsheet would turn the ID 007 into 7

Row = dict[str, str]


def key_for(student: str, prefix: str = "id") -> str:
    """The name of a student's page: one that every system accepts, and no other ID shares."""
    plain = plain_id(student)
    safe = re.sub(r"[^a-z0-9_-]", "", plain)[:40]
    if safe != plain:
        safe += f".{digest(plain)[:8]}"
    return f"{prefix}-{safe}.html"


def table(path: Path) -> list[list[str]]:
    """The lines of a CSV file, also after a spreadsheet has saved it in its own way."""
    text = _text(path)
    if "\0" in text:  # as in any workbook
        raise ValueError(f"{path} is not CSV. Open it in a spreadsheet, and save it as CSV.")
    try:
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter(path))) or [[]]
    except csv.Error as error:
        raise ValueError(f"{path} is not CSV ({error}). Save it as CSV again.") from None


def delimiter(path: Path) -> str:
    """What most of a file's first lines have between their cells. A new file gets commas."""
    lines = (_text(path) if path.exists() else "").split("\n")[:10]
    return max(",;\t", key=lambda mark: (sum(mark in line for line in lines), lines[0].count(mark)))


def read(path: Path) -> dict[str, Row]:
    """The rows by their key."""
    header, *lines = table(path) if path.exists() else [[KEY]]
    if KEY not in header:
        raise ValueError(f"{path} has lost its column {KEY!r}. Put it back, or move the file.")
    rows: dict[str, Row] = {}
    for number, line in enumerate(lines, start=2):
        filled = [(column, text) for column, text in zip_longest(header, line) if text]
        row = {column: text for column, text in filled if column}
        if len(row) < len(filled):
            raise ValueError(f"A column of {path} needs a heading of its own: see row {number}.")
        key = row.get(KEY, f"row {number}")  # one with no key is the instructor's
        if key in rows:
            raise ValueError(f"{path} has two rows for {key}. Delete one of them.")
        if row:
            rows[key] = dict.fromkeys(filter(None, header), "") | row
    return rows


def write(path: Path, columns: list[str], rows: list[Row], like: Path | None = None) -> None:
    """Write `columns`, then any that the instructor added, as their spreadsheet saved it.

    `like` is the file that shows how it saves, if that is not `path` itself.
    """
    like = like or path
    text = io.StringIO()
    every = dict.fromkeys([*columns, *(column for row in rows for column in row)])
    writer = csv.DictWriter(text, list(every), delimiter=delimiter(like))
    writer.writeheader()
    writer.writerows(rows)
    encoding = "utf-16-le" if like.exists() and _is_utf16(like) else "utf-8"
    save(path, f"\ufeff{text.getvalue()}".encode(encoding, "replace"))  # the mark is for Excel


def decimal_mark(path: Path, numbers: list[str]) -> str:
    """The point or the comma that the instructor's spreadsheet takes, to judge by `numbers`.

    Where there are no decimals to go by, semicolons between the cells mean a decimal comma.
    """
    typed = "".join(text for text in numbers if number(text) is not None)
    if delimiter(path) == ",":
        return "."
    if "," in typed or (delimiter(path) == ";" and "." not in typed):
        return ","
    return "."


def _is_utf16(path: Path) -> bool:
    return path.read_bytes().startswith(b"\xff\xfe")


def _text(path: Path) -> str:
    content = path.read_bytes()
    try:
        return content.decode("utf-16" if _is_utf16(path) else "utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def save(path: Path, text: str | bytes) -> None:
    """Replace a file all at once or not at all, and keep its permissions."""
    draft = path.with_name(f".{path.name}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.unlink(missing_ok=True)
        with draft.open("wb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(text.encode("utf-8", "replace") if isinstance(text, str) else text)
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        locked = isinstance(error, PermissionError)
        remedy = "Close it or allow writing" if locked else "Make room or give another --out"
        message = f"Cannot write {path}: {error.strerror}. {remedy}, and grade again."
        raise type(error)(message) from None


def load(path: Path) -> dict[str, Any]:
    return json.loads(path.read_bytes()) if path.exists() else {}


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, default=bytes.hex).encode("ascii")).hexdigest()


def number(text: str) -> float | None:
    """The number in a cell, with a decimal point or a decimal comma, if there is one."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def figure(value: float | None) -> str:
    return "" if value is None else f"{value:g}"
