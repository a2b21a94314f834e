"""The pages: one of feedback for each student, and one for marking each written question."""

import re
from html import escape
from itertools import pairwise

from nbformat import NotebookNode

from . import outputs
from .cells import is_answer, is_check, is_task, is_written, name_of
from .inert import LAYOUT as LAYOUT  # a released name
from .inert import markdown

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }
th, td { padding: .2em 1.2em .2em 0; text-align: left; vertical-align: top }
table { border-collapse: collapse } tr { border-bottom: 1px solid #ddd }
h2 { border-top: 2px solid #888; margin-top: 2em } .marks td:nth-child(2) { white-space: pre }
img { max-width: 100% } :is(pre, .prose).error { border-left: 3px solid #D55E00 }
pre, .prose { overflow: auto; overflow-wrap: anywhere; padding: .1em .6em; margin: .4em 0 }
pre { font-size: 13px; white-space: pre-wrap } .code { background: #f4f4f4 }
.prose { border-left: 3px solid #0072B2 } .more > summary { color: #0072B2; padding: 0 .6em }
:is(.prose, .rich) :is(h1, h2, h3, h4) { font-size: 1em; border: 0; margin: .6em 0 }
.rich { max-height: 40em; overflow: auto; margin: .4em 0; padding: 0 .6em; border: 1px solid #ddd }
.rich :is(th, td) { padding: .1em .6em; font-size: 14px }
"""
SCHEME = re.compile(r"BEGIN MARK SCHEME.*?\n(.*)\n.*?END MARK SCHEME[^\n]*(.*)", re.DOTALL)
FOLLOW_THROUGH = "Where an answer failed, later ones were also tried with ours in its place."


def reasons(notebook: NotebookNode) -> dict[str, str]:
    """Why each failed test failed."""
    return {
        name_of(cell): error_of(cell)
        for cell in notebook.cells
        if is_check(cell) and error_of(cell)
    }


def surprises(notebook: NotebookNode) -> list[str]:
    """A note on each error, unless the student left a gap or saw that check fail themselves."""
    cells: dict[str, list[str]] = {}
    for cell in filter(error_of, notebook.cells):
        expected = cell.outputs[-1].get("ename") in ("AssertionError", "NotImplementedError")
        handed_on = is_check(cell) and error_of(cell) in cells and not expected
        if (cell.metadata.get("passed") or not expected) and not handed_on:
            cells.setdefault(error_of(cell), []).append(name_of(cell))
    return [
        f"{', '.join(names)} failed in marking: {error.removesuffix('.')}."
        for error, names in cells.items()
    ]


def gaps(notebook: NotebookNode) -> list[str]:
    """A note on the questions that seem not to have been attempted, in case that is not so."""
    names = []
    for cell in notebook.cells:
        errors = [output.get("ename") for output in cell.get("outputs", [])]
        empty = is_written(cell) and cell.metadata.get("untouched")
        if empty or (is_check(cell) and "NotImplementedError" in errors):
            names.append(name_of(cell))
    return [f"No finished answer was found for {', '.join(names)}."] if names else []


def work(notebook: NotebookNode, files: dict[str, bytes] | None = None) -> str:
    """The student's own cells and Python files, and what was printed and drawn in marking."""
    html = "\n".join(map(_show, notebook.cells))
    for name, content in (files or {}).items():
        if name.endswith(".py"):
            html += f"<h3>{escape(name)}</h3><pre>{escape(content.decode(errors='replace'))}</pre>"
    return html


def written(notebook: NotebookNode, source: NotebookNode) -> dict[str, tuple[str, str]]:
    """Each written question with its rubric, and the part of `work` that its marker needs."""
    empty = {name_of(cell) for cell in notebook.cells if cell.metadata.get("untouched")}
    found = {}
    for question, answer in pairwise([source.cells[0], *source.cells]):
        if not is_written(answer):
            continue
        name = name_of(answer)
        parts = {*answer.metadata.get("show", []), name}
        if not is_task(answer):
            parts.add(name_of(question))
        needed = []
        for cell in notebook.cells:
            may_hold_it = cell.metadata.get("added") or cell.metadata.get("remarks")
            if cell.metadata.get("part") in parts or (name in empty and may_hold_it):
                needed.append(cell)
        found[name] = _asked(question, answer), "\n".join(map(_show, needed))
    return found


def marking_page(title: str, entries: list[tuple[str, str, str, str]]) -> str:
    """Each entry has a student, their page, the question as they were asked it, and the answer."""
    answers: dict[str, str] = {}
    for student, key, asked, answer in entries:
        heading = f'\n<h2><a href="../feedback/{key}">{escape(student)}</a></h2>'
        answers[asked] = answers.get(asked, "") + heading + answer
    editions = [asked + everyones for asked, everyones in answers.items()]
    return document(title, "<h1>As another edition asked it</h1>".join(editions))


def page(title: str, remarks: list[str], table: list[tuple[str, str, str]], body: str) -> str:
    """A page that needs no other file. `table` has a question, a mark and a reason in each row."""
    html = "".join(f'<p class="prose">{escape(remark)}</p>' for remark in remarks if remark)
    html += '<table class="marks"><tr><th>Question<th>Mark<th>Why</tr>'
    for row in table:
        cells = "".join(f"<td>{escape(text)}</td>" for text in row)
        html += f"<tr>{cells}</tr>\n"
    html += "</table>"
    if body:
        if any(why for _, _, why in table):
            html += f"<p>{FOLLOW_THROUGH}</p>"
        html += f"<h2>Your work, run again for marking</h2>\n{body}"
    return document(title, html)


def warning(text: str) -> str:
    return f'<p class="prose error">{escape(text)}</p>'


def _asked(question: NotebookNode, answer: NotebookNode) -> str:
    """A question, its rubric, and the model answer folded away."""
    match = SCHEME.search(answer.source)
    rubric, model = match.groups() if match else ("None was set.", answer.source)
    if is_task(answer):  # which holds its own question
        task = answer.source[: match.start()].rstrip("=# ") if match else answer.source
        return markdown(f"{task}\n\n### Rubric\n\n{rubric}")
    if answer.cell_type == "code":
        rubric = re.sub(r"(?m)^# ?", "", rubric)
        model = f"```\n{model.strip()}\n```"
    html = markdown(f"{question.source}\n\n### Rubric\n\n{rubric}")
    return f"{html}<details><summary>A model answer</summary>{markdown(model)}</details>"


def document(title: str, body: str) -> str:
    return f"""<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>{STYLE}</style><h1>{escape(title)}</h1>{body}</html>"""


def error_of(cell: NotebookNode) -> str:
    error = next((output for output in cell.get("outputs", []) if "ename" in output), None)
    if error is None:
        return ""
    if error.ename == "NotImplementedError":
        return "Not attempted, or it needs an answer that was not attempted."
    if error.ename in ("AssertionError", "Stopped", "TooClose") and error.evalue:
        return error.evalue[:1000]
    return f"{error.ename}: {error.evalue}"[:1000]


def _show(cell: NotebookNode) -> str:
    """Nothing of a check is shown, and of our other cells only the output."""
    if is_check(cell):
        return ""
    html = ""
    if is_answer(cell):
        html += f"<h3>{escape(name_of(cell))}</h3>"
        if cell.cell_type == "markdown":
            html += f'<div class="prose">{markdown(cell.source)}</div>'
        else:
            html += f'<pre class="code">{escape(cell.source)}</pre>'
    html += outputs.shown(cell.get("outputs", []))
    if error := error_of(cell):
        html += f'<pre class="error">{escape(error)}</pre>'
    return html
