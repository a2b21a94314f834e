"""The marker's page for a five-minute oral with each student.

An assignment's questions come from `oral/NAME.py`, beside its source. That file runs last in the
student's kernel, and what it gives is kept apart from all that the student will see.
"""

import ast
import json
from html import escape
from pathlib import Path

from nbformat import NotebookNode, v4

from . import feedback, sheet
from .inert import markdown
from .sender import Sender

ADVICE = (
    "For the marker only. Let the student see their work below, and keep the answers folded. "
    "Judge the reasoning and whether they know their way round the code, and not the arithmetic."
)


def script_for(source: Path) -> str:
    path = source.parent.parent / "oral" / f"{source.stem}.py"
    return path.read_text("utf-8") if path.exists() else ""


def added_to(notebook: NotebookNode, script: str) -> NotebookNode:
    if script:
        metadata = {"oral": True, "nbgrader": {"grade_id": "the oral"}}
        notebook.cells.append(v4.new_code_cell(script, metadata=metadata))
    return notebook


def taken_from(notebook: NotebookNode) -> str:
    """Remove the oral's cell from a notebook that has run, and return its questions as HTML."""
    if not notebook.cells[-1].metadata.get("oral"):
        return feedback.warning("This assignment has no oral/NAME.py, so ask your own questions.")
    cell = notebook.cells.pop()
    results = [output for output in cell.outputs if output.output_type == "execute_result"]
    if not results:
        return feedback.warning(f"The questions could not be made. {feedback.error_of(cell)}")
    html = ""
    questions = json.loads(ast.literal_eval(results[-1].data["text/plain"]))
    for number, (question, answer) in enumerate(questions, start=1):
        html += f"<h3>Question {number}</h3>{markdown(question)}"
        html += f'<details><summary>Answer</summary><div class="prose">{markdown(answer)}</div>'
        html += "</details>"
    return html


def write(out: Path, title: str, pages: dict[Sender, tuple[str, str]]) -> None:
    """`pages` has the questions and the work of each student."""
    links = ""
    for sender, (questions, work) in pages.items():
        body = f"<p>{ADVICE}</p>{questions}<h2>Their work, run again for marking</h2>{work}"
        sheet.save(out / sender.key, feedback.document(f"Oral on {title}: {sender}", body))
        links += f'<li><a href="{sender.key}">{escape(str(sender))}</a></li>'
    sheet.save(out / "index.html", feedback.document(f"Orals on {title}", f"<ul>{links}</ul>"))
