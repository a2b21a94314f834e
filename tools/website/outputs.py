"""A lesson's saved outputs, turned into what a page with no kernel can show."""

import base64
import hashlib
import io
from html import escape
from pathlib import Path

import nbformat
from PIL import Image


def for_the_book(cell: nbformat.NotebookNode, figures: Path, run_url: str) -> None:
    """Give figures their alt text, and put a link that runs the cell where controls would be."""
    link = f'<a class="run-link" href="{escape(f"{run_url}&cell={cell.id}")}">▶ {{}}</a>'
    if "exercise" in cell.metadata.get("tags", []):
        cell.outputs = [output for output in cell.outputs if not _is_untried(output)]
        invitation = {"text/html": link.format("Try this exercise")}
        cell.outputs.append(nbformat.v4.new_output("display_data", invitation))
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if "image/png" in data:
            alt = output.metadata.get("image/png", {}).get("alt") or data["text/plain"].strip("<>")
            html = _figure(base64.b64decode(data["image/png"]), alt, figures)
            if output.metadata.get("ccpso_lite", {}).get("panel"):
                html += link.format("Run this panel, and move its controls")
        elif "text/html" not in data and _is_widget(data):
            html = link.format("Run the lesson to here, and use this control")
        else:
            continue
        output.data = {"text/html": html}


def _is_untried(output: nbformat.NotebookNode) -> bool:
    """A check's mark for an empty answer. A bug hunt's verdict stays, since it is the clue."""
    return output.get("text", "").startswith("○")


def _is_widget(data: dict[str, str]) -> bool:
    """A saved widget leaves only its description behind."""
    words = data.get("text/plain", "")
    return "Run this cell" in words or words.startswith(("<Panel", "<Upload", "FileUpload("))


def _figure(png: bytes, alt: str, folder: Path) -> str:
    name = f"{hashlib.sha256(png).hexdigest()[:16]}.png"
    (folder / name).write_bytes(png)
    width, height = Image.open(io.BytesIO(png)).size
    return (
        f'<div class="picture"><img src="../{folder.name}/{name}" alt="{escape(alt)}" '
        f'width="{width}" height="{height}" loading="lazy"></div>'
    )
