"""The slides, which live in the workshop notebook so that they cannot drift from it.

A cell's metadata may hold `slides`, a list. Each slide has a `title`, its `minutes`, its `text`
(lines of Markdown) and its `notes` (paragraphs for the speaker). A line of text such as `{figure}`
stands for that part of the cell, and `{figure: ID}` for that part of the cell with that id.
excerpts.py has the kinds. `player_steps` is how many clicks go to the slide's step player.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup
from nbformat import NotebookNode

from . import excerpts

PLACEHOLDER = re.compile(r"\{(\w+)(?:: ([\w-]+))?\}")


@dataclass(frozen=True)
class Slide:
    title: str
    part: str  # the notebook's heading above it
    start: int  # minutes since the workshop began
    minutes: int
    body: Markup
    notes: list[str]
    player_steps: int


def read(cells: Sequence[NotebookNode]) -> list[Slide]:
    by_id = {cell.id: cell for cell in cells}
    slides = []
    part = "Welcome"
    clock = 0
    for cell in cells:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            part = cell.source.splitlines()[0].removeprefix("## ")
        for plan in cell.metadata.get("slides", []):
            slide = Slide(
                title=plan["title"],
                part=part,
                start=clock,
                minutes=plan["minutes"],
                body=_body(plan["text"], cell, by_id),
                notes=plan["notes"],
                player_steps=plan.get("player_steps", 0),
            )
            slides.append(slide)
            clock += slide.minutes
    return slides


def _body(lines: Sequence[str], cell: NotebookNode, by_id: Mapping[str, NotebookNode]) -> Markup:
    blocks = []
    for placeholder, run in groupby(lines, PLACEHOLDER.fullmatch):
        if placeholder is None:
            blocks.append(excerpts.markdown("\n".join(run)))
            continue
        kind, name = placeholder.groups(default=cell.id)
        if kind not in excerpts.KINDS or name not in by_id:
            raise ValueError(
                f"A slide of the workshop's cell {cell.id!r} asks for {placeholder[0]}. Use one of "
                f"{', '.join(excerpts.KINDS)}, and the id of a cell that exists."
            )
        blocks.append(excerpts.KINDS[kind](by_id[name]))
    return Markup("\n").join(blocks)
