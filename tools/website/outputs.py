"""A notebook's saved outputs, turned into what a page with no kernel can show."""

import base64
import hashlib
import io
import re
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from PIL import Image

from . import grid, sliders, sources
from .pictures import Drawn

# Sphinx turns a cell's tags into classes, by which marking_up.py finds it on the page.
CELL = "cell-"  # and then the cell's id, in hexadecimal, since a class is not kept as it was spelt
FOLDED = "folded"
PHONE = "(max-width: 700px)"


def for_the_book(notebook: NotebookNode, name: str, drawn: Drawn, figures: Path) -> None:
    """Give figures their alt text and phone picture, panels their sliders, and cells a run link."""
    grids, root = grid.plan(notebook), "../" * name.count("/")
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        address = escape(f"{root}{sources.run_address(name)}&cell={cell.id}")
        link = f'<a class="run-link" href="{address}">▶ {{}}</a>'
        _tag(cell)
        _drop_whose_answer(cell)
        if "exercise" in cell.metadata.tags:
            cell.outputs = [output for output in cell.outputs if not _is_untried(output)]
            invitation = {"text/html": link.format("Try this exercise")}
            cell.outputs.append(nbformat.v4.new_output("display_data", invitation))
        for output in cell.outputs:
            data = output.get("data", {})
            if "image/png" in data:
                fresh = _drawn_again(output, name, cell.id, drawn)
                html = _figure(output, fresh.get("phone"), figures, root)
                if "pictures" in fresh:
                    html = sliders.around(html, grids[cell.id], fresh["pictures"])
                    html += link.format("Run this panel for other settings")
                elif output.metadata.get("ccpso_lite", {}).get("panel"):
                    html += link.format("Run this panel, and move its controls")
            elif "text/html" not in data and _is_widget(data):
                html = link.format("Run the lesson to here, and use this control")
            else:
                continue
            output.data = {"text/html": html}


def _tag(cell: NotebookNode) -> None:
    tags = [FOLDED if tag == "hide-output" else tag for tag in cell.metadata.get("tags", [])]
    cell.metadata.tags = [*tags, CELL + cell.id.encode().hex()]


def _drop_whose_answer(cell: NotebookNode) -> None:
    """A page always shows the course's own answers, so it need not say so."""
    for output in cell.outputs:
        if "text" in output:
            output.text = re.sub(r"(?m)^Using our \w+\. When yours .*\n", "", output.text)
    cell.outputs = [output for output in cell.outputs if output.get("text") != ""]


def _is_untried(output: NotebookNode) -> bool:
    """A check's mark for an empty answer. A bug hunt's verdict stays, since it is the clue."""
    return output.get("text", "").startswith("○")


def _is_widget(data: dict[str, str]) -> bool:
    """A saved widget leaves only its description behind."""
    words = data.get("text/plain", "")
    return "Run this cell" in words or words.startswith(("<Panel", "<Upload", "FileUpload("))


def _alt(output: NotebookNode) -> str:
    return output.metadata.get("image/png", {}).get("alt") or output.data["text/plain"].strip("<>")


def _drawn_again(output: NotebookNode, name: str, cell: str, drawn: Drawn) -> dict[str, Any]:
    """What the build drew for this figure, but only if it is the one that the prose describes."""
    fresh = next((one for one in drawn.get(cell, []) if one["alt"] == _alt(output)), {})
    is_panel = output.metadata.get("ccpso_lite", {}).get("panel")
    if drawn.get(cell) and (not fresh or (is_panel and "pictures" not in fresh)):
        print(
            f"  In {name}, cell {cell} does not draw what was saved, so the saved picture stays. "
            "It may need the real data, or tools/refresh_notebooks.py."
        )
    return fresh


def _figure(output: NotebookNode, phone: list[Any] | None, folder: Path, root: str) -> str:
    png = base64.b64decode(output.data["image/png"])
    name, url = f"{hashlib.sha256(png).hexdigest()[:16]}.png", root + folder.name
    (folder / name).write_bytes(png)
    width, height = Image.open(io.BytesIO(png)).size
    image = (
        f'<img src="{url}/{name}" alt="{escape(_alt(output))}" class="dark-light" '
        f'width="{width}" height="{height}" loading="lazy">'
    )
    if not phone:
        return f'<div class="picture wide">{image}</div>'
    name, width, height = phone
    source = f'<source media="{PHONE}" srcset="{url}/{name}" width="{width}" height="{height}">'
    return f'<div class="picture"><picture>{source}{image}</picture></div>'
