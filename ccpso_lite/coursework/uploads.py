"""The marks in the form that each platform imports, and the feedback named for bulk return."""

import csv
import io
import re
import zipfile
from datetime import UTC, datetime
from pathlib import Path

from nbformat import v4

from ..support.display import first_few, spreadsheet_text
from . import sheet
from .downloads import CANVAS_QUIZ, parse
from .sender import Sender

PYTHON = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}


def write(out: Path, platform: str, title: str, finished: dict[Sender, tuple[str, str]]) -> None:
    """`finished` has the total and the page of each student. Those with no total are left out."""
    totals = {sender: total for sender, (total, _) in finished.items() if sender.platform and total}
    sheet.save(out / f"{platform}_marks.csv", _marks(platform, title, totals))
    print(f"To upload to {platform.title()}, for {len(totals)} students: {out}")
    if platform == "blackboard":  # which has no bulk return
        return

    as_returned = _for_moodle if platform == "moodle" else _for_canvas
    files: dict[str, str | bytes] = {}
    left_out = []
    for sender in totals:
        _, page = finished[sender]
        returned = as_returned(sender, page)
        files |= returned
        if not returned:
            left_out.append(str(sender))
    sheet.save(out / f"{platform}_feedback.zip", _zipped(files))
    if left_out:
        names = first_few(left_out, 5)
        print(f"Canvas cannot return a page in bulk to {names}. Send theirs from feedback/.")


def _marks(platform: str, title: str, totals: dict[Sender, str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(_row(platform, title, "", "", ""))
    for sender, total in totals.items():
        name, number = spreadsheet_text(sender.name), spreadsheet_text(sender.id)
        writer.writerow(_row(platform, title, name, number, total).values())
    return text.getvalue()


def _row(platform: str, title: str, name: str, number: str, total: str) -> dict[str, str]:
    if platform == "moodle":  # its grading worksheet, which keeps any mark given after this time
        now = datetime.now(UTC).isoformat(timespec="seconds")
        return {"Identifier": f"Participant {number}", "Grade": total, "Last modified (grade)": now}
    if platform == "canvas":
        unknown = dict.fromkeys(["SIS User ID", "SIS Login ID", "Section"], "")
        return {"Student": name, "ID": number, **unknown, title: total}
    return {"Username": number, title: total}


def _for_moodle(sender: Sender, page: str) -> dict[str, str | bytes]:
    """Its older versions need the last underscore."""
    name = re.sub(r"[/\\]", "", spreadsheet_text(sender.name))  # a roster's name may have these
    return {f"{name}_{sender.id}_assignsubmission_file_/feedback.html": page}


def _for_canvas(sender: Sender, page: str) -> dict[str, str | bytes]:
    """Canvas names feedback after a file that was handed in, so it has to be of that type."""
    own = [path for path in sender.names if parse("canvas", path.name).get("id") == sender.id]
    own = [path for path in own if not re.fullmatch(CANVAS_QUIZ, path.name)]
    own.sort(key=sender.attempts.__getitem__)
    latest = {path.suffix.lower(): path.name for path in own}
    if ".ipynb" in latest:
        cell = v4.new_code_cell(outputs=[v4.new_output("display_data", {"text/html": page})])
        return {latest[".ipynb"]: v4.writes(v4.new_notebook(cells=[cell], metadata=PYTHON))}
    if ".zip" in latest:
        return {latest[".zip"]: _zipped({"feedback.html": page})}
    if ".html" in latest:
        return {latest[".html"]: page}
    return {}


def _zipped(files: dict[str, str | bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()
