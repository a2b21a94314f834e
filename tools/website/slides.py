"""The workshop's slides, from teach/slides.md, whose opening comment gives the format."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup
from nbformat import NotebookNode

from . import HERE, excerpts

SOURCE = HERE / "teach" / "slides.md"
PLACEHOLDER = re.compile(r"\{(\w+)(?:: *(.*))?\}")
SLIDE = re.compile(
    r"\s*\*(?P<minutes>\d+) minutes?(?:, (?P<steps>\d+) player steps?)?\*\n"
    r"(?P<text>.*?)(?:^### Notes\n(?P<notes>.*))?",
    re.DOTALL | re.MULTILINE,
)


@dataclass(frozen=True)
class Slide:
    title: str
    part: str  # the notebook's heading
    start: int  # minutes since the workshop began
    minutes: int
    body: Markup
    notes: Markup
    player_steps: int


def read(markdown: str, cells: Sequence[NotebookNode]) -> list[Slide]:
    """The slides of `markdown`, with what they show of the workshop's `cells`."""
    by_id = {cell.id: cell for cell in cells}
    headings = re.findall(r"^## (.*)", "\n".join(cell.source for cell in cells), re.MULTILINE)
    slides: list[Slide] = []
    part = ""
    clock = 0
    for level, title, section in _sections(markdown):
        if level == "#":
            if slides and title not in headings:
                raise ValueError(f"The slides' part {title!r} must be a heading of the workshop.")
            part = title
            continue
        plan = SLIDE.fullmatch(section)
        if not plan:
            raise ValueError(f"The slide {title!r} must start with a line such as '*2 minutes*'.")
        slide = Slide(
            title=title,
            part=part,
            start=clock,
            minutes=int(plan["minutes"]),
            body=_body(title, plan["text"], by_id),
            notes=excerpts.markdown(plan["notes"] or ""),
            player_steps=int(plan["steps"] or 0),
        )
        slides.append(slide)
        clock += slide.minutes
    return slides


def _sections(markdown: str) -> list[tuple[str, str, str]]:
    """Each part's or slide's mark, title and text. A comment in a block of code is no heading."""
    lines = markdown.splitlines(keepends=True)
    tokens = excerpts.MARKDOWN.parse(markdown)
    starts = [t.map[0] for t in tokens if t.map and t.markup in ("#", "##") and t.nesting == 1]
    sections = []
    for start, end in zip(starts, [*starts[1:], None], strict=False):
        level, _, title = lines[start].strip().partition(" ")
        sections.append((level, title, "".join(lines[start + 1 : end])))
    return sections


def _body(title: str, text: str, by_id: Mapping[str, NotebookNode]) -> Markup:
    blocks = []
    for placeholder, lines in groupby(text.splitlines(), PLACEHOLDER.fullmatch):
        if placeholder is None:
            blocks.append(excerpts.markdown("\n".join(lines)))
            continue
        kind, name = placeholder.groups()
        if kind not in excerpts.KINDS or name not in by_id:
            raise ValueError(
                f"The slide {title!r} asks for {placeholder[0]}. Write {{KIND: ID}}, with one of "
                f"{', '.join(excerpts.KINDS)}, and the id of a cell that exists in the workshop."
            )
        blocks.append(excerpts.KINDS[kind](by_id[name]))
    return Markup("\n").join(blocks)
