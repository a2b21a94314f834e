"""For the coursework tests: students' notebooks, and a tiny assignment that runs quickly."""

import csv
import io
import json
import re
import zipfile
from copy import deepcopy

import nbformat
from nbformat import v4
from places import ROOT

from ccpso_lite.commands.main import main
from ccpso_lite.coursework import copies, running, sheet, snippets
from ccpso_lite.coursework.cells import name_of
from ccpso_lite.coursework.copies import read_source, students_copy

COURSEWORK = ROOT / "notebooks" / "coursework"
COPIES = {}  # the students' copies, by their source


def load(kind, name, root=COURSEWORK):
    return nbformat.read(root / kind / name / f"{name}.ipynb", as_version=4)


def save(notebook, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.v4.writes(notebook), encoding="utf-8")


def cell(notebook, name):
    return next(cell for cell in notebook.cells if cell.id == name)


def answered(name, student, edits=(), root=COURSEWORK, edition=None):
    """The students' copy with the model answers typed in, and then these edits made to them."""
    path = f"earlier/{name}.{edition}.ipynb" if edition else f"{name}/{name}.ipynb"
    (source, notebook), edits = read_source(root / "source" / path), dict(edits)
    for mine, model in zip(notebook.cells, source.cells, strict=True):
        mine.source = mine.source.replace('STUDENT_ID = ""', f"STUDENT_ID = {student!r}")
        if mine.metadata.get("nbgrader", {}).get("solution"):
            secret = r"(?s)(=== )?BEGIN MARK SCHEME.*END MARK SCHEME( ===)?|(BEGIN|END) SOLUTION"
            mine.source = re.sub(secret, "", model.source)
            for old in [old for old in edits if old in mine.source]:
                mine.source = mine.source.replace(old, edits.pop(old))
    assert not edits
    return notebook


def stripped(notebook):
    """As an editor that keeps only each cell's text would save it."""
    makers = {"code": v4.new_code_cell, "markdown": v4.new_markdown_cell}
    return v4.new_notebook(cells=[makers[c.cell_type](c.source) for c in notebook.cells])


def zipped(path, files):
    """A ZIP of notebooks, texts or bytes."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, v4.writes(content) if isinstance(content, dict) else content)
    return path


def zip_bytes(files):
    return zipped(io.BytesIO(), files).getvalue()


def table(path):
    header, *lines = sheet.table(path)
    return [dict(zip(header, line, strict=True)) for line in lines]


def remembered_copy(source):
    """nbgrader's check of a source would otherwise take most of the time of a quick test."""
    key = json.dumps(source)
    if key not in COPIES:
        COPIES[key] = students_copy(source)
    return deepcopy(COPIES[key])


def without_kernels(monkeypatch, skipping=()):
    """Run the cells in this process, for tests of what happens before and after a run.

    Returns the list of the notebooks that have been run.
    """
    runs = []

    def run_once(notebook, timeout, files):
        runs.append(notebook)
        scope = {}
        for code in notebook.cells:
            if code.cell_type != "code":
                continue
            code.execution_count = 1
            if name_of(code) in skipping:
                continue
            try:
                if (value := snippets.run(code.source, scope)) is not None:
                    code.outputs = [v4.new_output("execute_result", {"text/plain": repr(value)})]
            except Exception as error:
                name = type(error).__name__
                code.outputs = [v4.new_output("error", ename=name, evalue=str(error))]
        return {}

    monkeypatch.setattr(running, "_run_once", run_once)
    monkeypatch.setattr(copies, "students_copy", remembered_copy)
    return runs


def marks(path):
    """The rows by the platform's name for each student, or else by their ID."""
    return {row.get("platform_id") or row["student_id"]: row for row in table(path)}


def coursework(*args):
    return main(["coursework", *map(str, args)])


class Course:
    def __init__(self, root):
        def made(name, text, make=v4.new_code_cell, solution=False, **points):
            label = {"grade_id": name, "grade": bool(points), "solution": solution, **points}
            label |= {"locked": not solution, "schema_version": 3}
            return make(text, id=name, metadata={"nbgrader": label})

        hidden = "# BEGIN HIDDEN TESTS\nassert {}, 'Not quite.'\n# END HIDDEN TESTS"
        scheme = "=== BEGIN MARK SCHEME ===\nAny reason.\n=== END MARK SCHEME ===\n"
        cells = [
            v4.new_code_cell('STUDENT_ID = "model"', id="who"),
            made(
                "one",
                "def double(x):\n    # BEGIN SOLUTION\n    return 2 * x\n    # END SOLUTION",
                solution=True,
            ),
            made("q1", hidden.format("double(4) == 8"), points=3),
            made("two", "length = len(STUDENT_ID)", solution=True),
            made("q2", hidden.format("length == len(STUDENT_ID)"), points=2),
            made("why", "### Why is $x + x = 2x$?", v4.new_markdown_cell),
            made("essay", scheme + "Because.", v4.new_markdown_cell, solution=True, points=5),
        ]
        self.root, self.sheet = root, root / "marks" / "tiny" / "marks.csv"
        self.download = root / "in"
        self.source = ["--source", root / "source"]
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        notebook = v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
        self.path = root / "source" / "tiny" / "tiny.ipynb"
        save(notebook, self.path)
        assert copies.release({"tiny": self.path}, root / "release") == 0

    def answers(self, student, **cells):
        notebook = answered("tiny", student, root=self.root)
        for name, text in cells.items():
            cell(notebook, name).source = text
        return notebook

    def hand_in(self, name, notebook):
        save(notebook, self.root / "in" / name)

    def download_of(self, files):
        self.download = zipped(self.root / "download.zip", files)

    def uploaded(self, platform):
        """The totals in the platform's file, by its ID for each student."""
        lines = table(self.sheet.parent / "upload" / f"{platform}_marks.csv")
        who = {"moodle": "Identifier", "canvas": "ID", "blackboard": "Username"}[platform]
        total = "Grade" if platform == "moodle" else "tiny"
        return {line[who].removeprefix("Participant "): line[total] for line in lines}

    def fates(self):
        return {line["file"]: line["fate"] for line in table(self.sheet.with_name("files.csv"))}

    def command(self, *options):
        return coursework("grade", "tiny", self.download, *self.source, *options)

    def grade(self, *options):
        assert self.command(*options) == 0
        return marks(self.sheet)

    def feedback(self, row):
        return (self.sheet.parent / "feedback" / row["feedback"]).read_text("utf-8")

    def marking(self):
        return (self.sheet.parent / "marking" / "essay.html").read_text("utf-8")

    def type_in(self, student, delimiter=",", encoding="utf-8", **cells):
        """Change some cells as a spreadsheet would, which drops leading zeros as it goes."""
        rows = marks(self.sheet)
        rows[student] |= cells
        for row in rows.values():
            row["student_id"] = row["student_id"].lstrip("0")
        with self.sheet.open("w", encoding=encoding, newline="") as file:
            writer = csv.DictWriter(file, list(rows[student]), delimiter=delimiter)
            writer.writeheader()
            writer.writerows(rows.values())
