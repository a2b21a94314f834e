"""Show what a cell printed and drew. Whatever is folded away or left out leaves a sign."""

import re
from base64 import b64encode
from html import escape

from nbformat import NotebookNode

from . import inert
from .running import shortened

FIRST_LINES, LAST_LINES = 8, 16  # of printed text stay in sight; a result usually comes last
FIRST_OUTPUTS, LAST_OUTPUTS = 4, 6  # of one cell
LINE = re.compile(r".{0,120}\n|.{1,120}")  # a long line wraps, so it counts as several
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


def shown(outputs: list[NotebookNode]) -> str:
    parts = [part for part in map(_output, outputs) if part]
    first, middle, last = _split(parts, FIRST_OUTPUTS, LAST_OUTPUTS)
    if not middle:
        return first
    return first + _fold(f"{len(parts) - FIRST_OUTPUTS - LAST_OUTPUTS} more outputs", middle) + last


def _output(output: NotebookNode) -> str:
    """Of the forms in which an output comes, the richest that is safe."""
    if output.get("output_type") == "stream":
        return _printed(output.text)
    data = {kind: str(content) for kind, content in output.get("data", {}).items()}
    for kind in ("image/png", "image/jpeg", "image/gif"):
        if kind in data:
            return inert.picture(f"data:{kind};base64,{data[kind]}", "A figure")
    if svg := data.get("image/svg+xml"):
        encoded = b64encode(svg.encode("utf-8", "replace")).decode("ascii")
        return inert.picture(f"data:image/svg+xml;base64,{encoded}", "A figure")
    if "text/html" in data:
        return f'<section class="rich">{inert.html(data["text/html"])}</section>'
    if text := data.get("text/markdown") or data.get("text/latex"):
        return f'<section class="rich">{inert.markdown(shortened(text))}</section>'
    signs = [f"[Not shown: {kind}]" for kind in data if kind != "text/plain"]
    return _printed("\n".join([shortened(data.get("text/plain", "")), *signs]))


def _printed(text: str) -> str:
    text = COLOUR_CODE.sub("", text)
    # A progress bar goes back to the start of its line, and writes over it.
    text = "\n".join(line.rstrip("\r").rpartition("\r")[2] for line in text.split("\n"))
    if not text.strip():
        return ""
    lines = [escape(line) for line in LINE.findall(text)]
    first, middle, last = _split(lines, FIRST_LINES, LAST_LINES)
    if not middle:
        return f"<pre>{first}</pre>"
    folded = _fold(f"{len(lines) - FIRST_LINES - LAST_LINES} more lines", f"<pre>{middle}</pre>")
    return f"<pre>{first}</pre>{folded}<pre>{last}</pre>"


def _split(parts: list[str], first: int, last: int) -> tuple[str, str, str]:
    """The start, the middle and the end. All is start, unless folding would save a third."""
    if len(parts) <= 1.5 * (first + last):
        return "".join(parts), "", ""
    return "".join(parts[:first]), "".join(parts[first:-last]), "".join(parts[-last:])


def _fold(summary: str, content: str) -> str:
    return f'<details class="more"><summary>{summary}</summary>{content}</details>'
