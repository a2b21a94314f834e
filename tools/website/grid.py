"""Which settings of each panel the book draws. It needs only the saved notebook."""

import itertools
import math
import re
from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode

from . import mentions

ALWAYS_MOVE = ("K", "c")
SEEDS = 3  # a few seeds say as much as many
PICTURES = 72  # a grid is filled up to this many settings,
PICTURES_ASIDE = 24  # or this many under "Going deeper",
MOST_PICTURES = 150  # and the text's own settings may take it this far


@dataclass
class Control:
    name: str
    label: str
    options: list[str]
    start: str
    menu: bool
    named: bool = False  # by the text, as something to move
    wanted: set[str] = field(default_factory=set)  # what the text mentions
    stops: list[str] = field(default_factory=list)  # what the book offers

    def add(self, *stops: str) -> None:
        self.stops = [option for option in self.options if option in {*self.stops, *stops}]

    def next_stop(self) -> str | None:
        """The top end, the bottom too if the text names it, then round numbers in wide gaps."""
        free = [option for option in self.options if option not in self.stops]
        if self.label == "seed":
            return free[0] if free and len(self.stops) < SEEDS else None
        ends = [self.options[0], self.options[-1]] if self.named else self.options[-1:]
        taken = [self.options.index(stop) for stop in self.stops]

        def worth(option: str) -> float:
            gap = min(abs(self.options.index(option) - place) for place in taken)
            return gap * _roundness(option)

        return max([end for end in ends if end in free] or free, key=worth, default=None)


Grid = list[Control]


def settings(grid: Grid) -> list[tuple[str, ...]]:
    """Every combination of stops. The last control changes fastest."""
    return list(itertools.product(*(control.stops for control in grid)))


def size(grid: Grid) -> int:
    return math.prod(len(control.stops) for control in grid)


def saved_controls(cell: NotebookNode) -> dict[str, Any]:
    """A notebook's file sorts them by name. Their order is in "<Panel: k, c>"."""
    for output in cell.get("outputs", []):
        if controls := output.get("metadata", {}).get("ccpso_lite", {}).get("controls"):
            names = re.findall(r"\w+", output.data["text/plain"].removeprefix("<Panel"))
            return {name: controls[name] for name in names}
    return {}


def plan(notebook: NotebookNode) -> dict[str, Grid]:
    """A grid for each cell that shows a panel, by the cell's id."""
    grids, aside = {}, False
    for place, cell in enumerate(notebook.cells):
        aside |= cell.cell_type == "markdown" and "## Going deeper" in cell.source
        if controls := saved_controls(cell):
            text = text_around(notebook.cells, place, deepest=3 if aside else 2)
            grids[cell.id] = choose(controls, text, PICTURES_ASIDE if aside else PICTURES)
    return grids


def text_around(cells: list[NotebookNode], place: int, deepest: int) -> str:
    """The prose of a panel's section, and what leads back to it, but none beyond another panel."""

    def prose(side: Any) -> list[str]:
        near = itertools.takewhile(lambda cell: not saved_controls(cell), side)
        return [cell.source for cell in near if cell.cell_type == "markdown"]

    heading = re.compile(rf"^#{{1,{deepest}}} .*", re.M)
    above = mentions.CODE.sub("", "\n\n".join(reversed(prose(reversed(cells[:place])))))
    below = mentions.CODE.sub("", "\n\n".join(prose(cells[place + 1 :])))
    near = [heading.split(above)[-1], heading.split(below)[0]]
    near += [paragraph for paragraph in below.split("\n\n") if "back to the sliders" in paragraph]
    return mentions.prose("\n\n".join(near))


def choose(saved: dict[str, Any], text: str, pictures: int) -> Grid:
    grid = [_control(name, about) for name, about in saved.items()]
    numbers = set(mentions.numbers([control.label for control in grid], text))
    for control in grid:
        control.wanted = {o for o in control.options if _is_mentioned(control, o, text, numbers)}
        control.named = mentions.is_named(control.label, text)
        control.add(control.start, *control.wanted)

    moving = [c for c in grid if _is_central(c) or len(c.stops) > 1]
    for control in moving:
        if len(control.stops) == 1:
            control.add(control.next_stop() or control.start)
    _fill(grid, moving, pictures)
    _fill(grid, grid, pictures)
    return grid


def _is_central(control: Control) -> bool:
    return control.named or control.label in ALWAYS_MOVE


def _fill(grid: Grid, moving: Grid, pictures: int) -> None:
    """Add stops in turn while there is room. A central control gets twice as many."""

    def has_room(control: Control) -> bool:
        stops = len(control.stops)
        return size(grid) // stops * (stops + 1) <= pictures and control.next_stop() is not None

    while growing := list(filter(has_room, moving)):
        control = min(growing, key=lambda c: len(c.stops) / (2 if _is_central(c) else 1))
        control.add(control.next_stop() or control.start)


def _control(name: str, about: dict[str, Any]) -> Control:
    if "options" in about:
        return Control(name, about["label"], about["options"], about["start"], about["menu"])
    low, high, step = about["range"]
    values = {round(low + i * step, 10) for i in range(int((high - low) / step + 1e-9) + 1)}
    options = [f"{value:z.10g}" for value in sorted({*values, round(about["start"], 10)})]
    return Control(name, about["label"], options, f"{about['start']:z.10g}", menu=False)


def _is_mentioned(control: Control, option: str, text: str, numbers: set) -> bool:
    try:
        return (control.label, float(option.replace(",", ""))) in numbers
    except ValueError:
        return mentions.has_option(option, text)


def _roundness(option: str) -> float:
    digits = re.sub(r"\D", "", option).strip("0")
    if option == "0":
        return 2
    return 1 if len(digits) <= 1 else 0.7 if digits.endswith("5") else 0.4


def in_words(grid: Grid) -> str:
    """For an author: each control's stops, with a star on those that the text mentions."""
    lines = [
        f"  {c.label}: " + "  ".join(stop + "*" * (stop in c.wanted) for stop in c.stops)
        for c in grid
    ]
    return "\n".join([f"{size(grid)} settings", *lines])
