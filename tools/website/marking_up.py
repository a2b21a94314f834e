"""Mark up a finished page: its exercises, predictions, folded results and calls to run a cell."""

import re
from itertools import takewhile

from bs4 import BeautifulSoup, Tag

from .outputs import CELL, FOLDED

ASKS_TO_RUN = re.compile(
    r"(^|[.:?] )(Run|Now (try|run|change|set)|Try|Change) |\brun (this|the|that) cell\b|, and run "
)
LOOKS_AHEAD = re.compile(r"^(Run|Predict)|\b(this|next|following) cell|\bbelow\b|:$")


def mark_up(page: BeautifulSoup, run_url: str | None) -> None:
    for cell in page.select(f"article .tag_{FOLDED}"):
        _fold(page, cell)
    for cell in page.select("article .tag_exercise"):
        _box(page, "exercise", [*_task_before(cell), cell, *_folds_after(cell)])
    for paragraph in page.select("article section > p") if run_url else []:
        if ASKS_TO_RUN.search(paragraph.text):
            _add_run_link(page, paragraph, str(run_url))
    for opening in page.select("article p > strong:first-child"):
        if opening.text.startswith("Predict first") and opening.parent:
            _box(page, "prediction", [opening.parent])


def _fold(page: BeautifulSoup, cell: Tag) -> None:
    """This cell's result would answer a prediction."""
    if output := cell.select_one(".cell_output"):
        fold = output.wrap(page.new_tag("details", attrs={"class": "result"}))
        fold.insert(0, page.new_tag("summary", string="Make your prediction, then see the result"))


def _add_run_link(page: BeautifulSoup, paragraph: Tag, run_url: str) -> None:
    """To the cell that the paragraph introduces, or else to the one that it follows."""
    above, below = paragraph.find_previous(class_="cell"), paragraph.find_next(class_="cell")
    cell = (below or above) if LOOKS_AHEAD.search(paragraph.text.strip()) else (above or below)
    if not isinstance(cell, Tag) or cell.select(".panel"):  # which moves where it is
        return
    for name in cell.get_attribute_list("class"):
        if name.startswith(f"tag_{CELL}"):
            address = f"{run_url}&cell={bytes.fromhex(name.removeprefix(f'tag_{CELL}')).decode()}"
            link = {"class": "run-here", "href": address}
            paragraph.extend([" ", page.new_tag("a", attrs=link, string="▶ Run it here")])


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
