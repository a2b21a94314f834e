"""marks.csv, which both the grader and the instructor write to."""

import csv
import io
import math
from pathlib import Path

KEY = "feedback"  # names each row: a spreadsheet would turn the ID 007 into 7

Row = dict[str, str]


def read(path: Path) -> dict[str, Row]:
    """The rows by their key, also after a spreadsheet has saved them in its own way."""
    if not path.exists():
        return {}
    try:
        text = path.read_bytes().decode("utf-8-sig")
    except UnicodeDecodeError:
        text = path.read_bytes().decode("cp1252", errors="replace")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    try:
        header, *lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)) or [
            []
        ]
    except csv.Error as error:
        raise ValueError(f"{path} is not CSV ({error}). Save it as CSV again.") from None
    if KEY not in header:
        raise ValueError(f"{path} has lost its column {KEY!r}. Put it back, or move the file.")
    rows: dict[str, Row] = {}
    for number, line in enumerate(lines, start=2):
        row: Row = {}
        for i, value in enumerate(line):
            column = header[i] if i < len(header) else ""
            if value and (not column or column in row):
                raise ValueError(f"Column {i + 1} of {path} needs a heading of its own. Add one.")
            if column:
                row.setdefault(column, value)
        if any(line):
            key = row.get(KEY) or f"row {number}"  # a row that the instructor added
            if key in rows:
                raise ValueError(f"{path} has two rows for {key}. Delete one of them.")
            rows[key] = row
    return rows


def write(path: Path, columns: list[str], rows: list[Row]) -> None:
    """Write `columns`, then any that the instructor added. The mark at its start is for Excel."""
    text = io.StringIO()
    every = dict.fromkeys([*columns, *(column for row in rows for column in row)])
    writer = csv.DictWriter(text, list(every))
    writer.writeheader()
    writer.writerows(rows)
    save(path, "\ufeff" + text.getvalue())


def save(path: Path, text: str) -> None:
    """Replace a file all at once or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.new")
    draft.write_bytes(text.encode("utf-8", "replace"))
    try:
        draft.replace(path)
    except PermissionError:
        draft.unlink()
        raise PermissionError(
            f"Cannot write {path}. Close it in your spreadsheet and grade again; "
            "no notebook will have to be run twice."
        ) from None


def number(text: str) -> float | None:
    """The number in a cell, with a decimal point or a decimal comma, if there is one."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def figure(value: float | None) -> str:
    return "" if value is None else f"{value:g}"
