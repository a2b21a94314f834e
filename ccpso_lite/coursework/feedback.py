"""A page of feedback. All that a student wrote is shown as plain text, and no test's code is."""

from html import escape

from nbformat import NotebookNode
from nbgrader import utils

from .submissions import name_of

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }
th, td { padding: .2em 1.2em .2em 0; text-align: left; vertical-align: top }
table { border-collapse: collapse } tr { border-bottom: 1px solid #ddd }
h3 { margin-bottom: .3em } img { max-width: 100% }
pre, .prose { white-space: pre-wrap; overflow-wrap: anywhere; padding: .6em; margin: .4em 0 }
pre { font-size: 13px } .code { background: #f4f4f4 } .prose { border-left: 3px solid #0072B2 }
.error { border-left: 3px solid #D55E00 }
"""


def reasons(notebook: NotebookNode) -> dict[str, str]:
    """Why each failed test failed."""
    return {
        name_of(cell): _explain(output)
        for cell in notebook.cells
        if utils.is_grade(cell) and not utils.is_solution(cell)
        for output in cell.get("outputs", [])
        if output.output_type == "error"
    }


def work(notebook: NotebookNode) -> str:
    """The student's own cells, and what the notebook printed and drew when it was run again."""
    parts = []
    for cell in notebook.cells:
        theirs = utils.is_solution(cell) or cell.metadata.get("added")
        if utils.is_grade(cell) and not theirs:
            continue
        if theirs:
            title = name_of(cell) if utils.is_solution(cell) else "An added cell"
            tag, style = ("pre", "code") if cell.cell_type == "code" else ("div", "prose")
            parts.append(f"<h3>{escape(title)}</h3>")
            parts.append(f'<{tag} class="{style}">{escape(cell.source)}</{tag}>')
        parts += map(_show, cell.get("outputs", []))
    return "\n".join(parts)


def page(title: str, remarks: list[str], table: list[tuple[str, str, str]], body: str) -> str:
    """A page that needs no other file. `table` has a question, a mark and a reason in each row."""
    rows = ("".join(f"<td>{escape(text)}</td>" for text in row) for row in table)
    return "\n".join(
        [
            '<!DOCTYPE html><html lang="en"><meta charset="utf-8">',
            f"<title>{escape(title)}</title><style>{STYLE}td:nth-child(2) {{ white-space: pre }}",
            f"</style><h1>{escape(title)}</h1>",
            *(f'<p class="prose">{escape(remark)}</p>' for remark in remarks if remark),
            "<table><tr><th>Question</th><th>Mark</th><th>What the checks said</th></tr>",
            *(f"<tr>{row}</tr>" for row in rows),
            "</table>",
            f"<h2>Your work, run again for marking</h2>\n{body}" if body else "",
            "</html>\n",
        ]
    )


def _explain(error: NotebookNode) -> str:
    if error.ename == "NotImplementedError":
        return "Not attempted, or it needs an answer that was not attempted."
    if error.ename in ("AssertionError", "Stopped") and error.evalue:
        return error.evalue[:1000]
    return f"{error.ename}: {error.evalue[:1000]}"


def _show(output: NotebookNode) -> str:
    if output.output_type == "error":
        return f'<pre class="error">{escape(_explain(output))}</pre>'
    data = output.get("data", {})
    if "image/png" in data:
        return f'<img alt="A figure" src="data:image/png;base64,{escape(str(data["image/png"]))}">'
    return f"<pre>{escape(str(output.get('text') or data.get('text/plain', ''))[:5000])}</pre>"
