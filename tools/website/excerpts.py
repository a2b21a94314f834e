"""The parts of a notebook's cell that a slide or the handout can show, as HTML."""

import re
from collections.abc import Callable

import pygments
from markdown_it import MarkdownIt
from markupsafe import Markup
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

MARKDOWN = MarkdownIt()


def markdown(text: str) -> Markup:
    return Markup(MARKDOWN.render(text))


def inline(text: str) -> Markup:
    return Markup(MARKDOWN.renderInline(text))


def figure(cell: NotebookNode) -> Markup:
    output = _saved(cell, "image/png")
    png = output.data["image/png"].strip()
    alt = output.metadata["image/png"]["alt"]
    return Markup('<img src="data:image/png;base64,{}" alt="{}">').format(png, alt)


def player(cell: NotebookNode) -> Markup:
    frame = Markup(_saved(cell, "text/html").data["text/html"])
    return Markup('<div class="player">{}</div>').format(frame)


def printed(cell: NotebookNode) -> Markup:
    streams = [output.text for output in cell.outputs if output.output_type == "stream"]
    text = _found(streams, cell, "printed output")[0]
    return Markup("<pre><samp>{}</samp></pre>").format(text.strip())


def code(cell: NotebookNode) -> Markup:
    return _python(re.sub(r"\n{3,}", "\n\n", cell.source))


def steps(cell: NotebookNode) -> Markup:
    """The lines of a loop that end in a numbered comment, each under its comment."""
    lines = _matches(r"^ *(\S.*?)  (# \d\. .*)$", cell, "numbered steps")
    return _python("\n".join(f"{comment}\n{line}" for line, comment in lines))


def each_box(cell: NotebookNode) -> dict[str, Markup]:
    """The boxed sentences, under "sv" and "cv"."""
    quotes = _matches(r"^> (\*\*(SV|CV)-PSO.*)$", cell, "boxed sentence")
    return {variant.lower(): inline(sentence) for sentence, variant in quotes}


def boxes(cell: NotebookNode) -> Markup:
    box = Markup('<blockquote class="{}">{}</blockquote>')
    return Markup().join(box.format(*pair) for pair in each_box(cell).items())


def prediction(cell: NotebookNode) -> Markup:
    return markdown(_matches(r"^\*\*Predict first.*$", cell, "prediction")[0])


def answer(cell: NotebookNode) -> Markup:
    text = _matches(r"(?s)<summary>Answer</summary>(.*?)</details>", cell, "folded answer")[0]
    return _held_back(markdown(text))


def solution(cell: NotebookNode) -> Markup:
    source = _matches(r"(?s)```python\n(.*?)```", cell, "solution")[0]
    return _held_back(_python(source))


KINDS: dict[str, Callable[[NotebookNode], Markup]] = {
    kind.__name__: kind
    for kind in (figure, player, printed, code, steps, boxes, prediction, answer, solution)
}


def _held_back(html: Markup) -> Markup:
    """The slides show this at the next click."""
    return Markup('<div class="reveal">{}</div>').format(html)


def _python(source: str) -> Markup:
    coloured = pygments.highlight(source, PythonLexer(), HtmlFormatter(nowrap=True))
    return Markup("<pre><code>{}</code></pre>").format(Markup(coloured.rstrip()))


def _saved(cell: NotebookNode, mime: str) -> NotebookNode:
    outputs = [output for output in cell.get("outputs", []) if mime in output.get("data", {})]
    return _found(outputs, cell, f"saved {mime} output")[0]


def _matches(pattern: str, cell: NotebookNode, what: str) -> list:
    return _found(re.findall(pattern, cell.source, re.MULTILINE), cell, what)


def _found(things: list, cell: NotebookNode, what: str) -> list:
    if not things:
        raise ValueError(
            f"The workshop's cell {cell.id!r} has no {what} to show. "
            "Refresh the notebook with tools/refresh_notebooks.py, or change the slide."
        )
    return things
