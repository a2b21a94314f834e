"""Mark the exercises and predictions on a lesson's finished page, so that they can be styled."""

from itertools import takewhile
from pathlib import Path

from bs4 import BeautifulSoup, Tag


def mark_up(path: Path) -> None:
    page = BeautifulSoup(path.read_bytes(), "html.parser")
    for cell in page.select("article .tag_exercise"):
        _box(page, "exercise", [*_task_before(cell), cell, *_folds_after(cell)])
    for opening in page.select("article p > strong:first-child"):
        if opening.text.startswith("Predict first") and opening.parent:
            _box(page, "prediction", [opening.parent])
    path.write_text(str(page), encoding="utf-8")


def _task_before(cell: Tag) -> list[Tag]:
    """From the exercise's heading down to its code."""
    heading = cell.find_previous_sibling(["h2", "h3", "h4"])
    if not isinstance(heading, Tag) or not heading.text.startswith("Exercise"):
        return []
    below = takewhile(lambda tag: tag is not cell, heading.find_next_siblings())
    return [heading, *below]


def _folds_after(cell: Tag) -> list[Tag]:
    """The hint and the solution. The prose after them is the lesson again."""
    return list(takewhile(lambda tag: tag.name == "details", cell.find_next_siblings()))


def _box(page: BeautifulSoup, kind: str, parts: list[Tag]) -> None:
    box = page.new_tag("div", attrs={"class": kind})
    parts[0].insert_before(box)
    box.extend(parts)
