"""The front page: a page of its own, outside the book, filled in from the notebooks."""

import re
import shutil
from collections.abc import Sized
from dataclasses import dataclass
from pathlib import Path

import jinja2
import numpy as np
from matplotlib.figure import Figure

from ccpso_lite import __version__
from ccpso_lite.plots import style

from . import HERE, hosts, race, sources

TITLE = "Build a swarm that picks stocks"
DESCRIPTION = (
    "Learn particle swarm optimisation by building it, in short Python lessons that run "
    "in your browser. Then change one line, and find out when it matters."
)
ROUTES = {
    "core": ["00", "01", "02", "03", "04", "05", "06"],
    "researcher": ["07", "08", "09", "11"],
    "investor": ["08", "10"],
}
NUMBERS = "no one two three four five six seven eight nine ten eleven twelve"


@dataclass
class Card:
    number: str
    title: str
    question: str
    minutes: int
    routes: list[str]
    page: str
    run: str


def card(name: str) -> Card:
    """What a notebook's first cell says of it, with the course map's shorter question."""
    opening = sources.notebook(name).cells[0].source
    heading = r"# (?:Project )?(\w+) · (.+?)\n\n\*\*(.+?)\*\*\n.*Time:\*\* (?:about )?(\d+)"
    found = re.match(heading, opening, re.S)
    if not found:
        raise ValueError(f"{name} must open with '# NN · Title', a question in bold, and its time.")
    number, title, question, minutes = found.groups()
    return Card(
        number,
        title,
        question=_short_questions().get(number, question),
        minutes=int(minutes),
        routes=[route for route, numbers in ROUTES.items() if number in numbers],
        page=name.replace(".ipynb", ".html"),
        run=sources.run_address(name),
    )


def _short_questions() -> dict[str, str]:
    cells = sources.notebook(sources.lessons()[0]).cells
    text = "\n".join(cell.source for cell in cells)
    return dict(re.findall(r"^\| \[(\d\d) [^|]*\| ([^|]*) \|", text, re.M))


def hours(cards: list[Card]) -> dict[str, str]:
    """Each route's time, to the nearest half hour. A quarter is rounded up."""
    totals = {}
    for route in ROUTES:
        minutes = sum(one.minutes for one in cards if route in one.routes)
        halves = max(1, (minutes + 15) // 30)
        amount = f"{halves // 2 or ''}{'½' if halves % 2 else ''}"
        totals[route] = f"{amount} hours" if halves > 2 else f"{amount} hour"
    return totals


def count(things: Sized, noun: str) -> str:
    """As in "one lesson", "twelve lessons" or "13 lessons"."""
    number = dict(enumerate(NUMBERS.split())).get(len(things), len(things))
    return f"{number} {noun}" if len(things) == 1 else f"{number} {noun}s"


def build(site: Path, repository: str | None, address: str) -> None:
    """Write index.html over the book's own. `address` is the site's, or "" if it is not known."""
    folder = site / "front"
    shutil.copytree(HERE / "front", folder, ignore=shutil.ignore_patterns("*.html"))
    (folder / "race-runs.js").write_text(race.script(), encoding="utf-8")
    preview().savefig(folder / "preview.png", metadata={"Software": None})
    (site / "index.html").write_text(page(repository, address), encoding="utf-8")


def page(repository: str | None, address: str) -> str:
    """The page counts and links only the notebooks that the site has."""
    names = sources.lessons()
    cards = [card(name) for name in names if name != sources.WORKSHOP]
    assignments = {_short(name): name for name in sources.assignments()}
    template = jinja2.Template(
        (HERE / "front" / "index.html").read_text(encoding="utf-8"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    return template.render(
        title=f"{TITLE} · {sources.module() or 'a free Python course'}",
        module=sources.module(),
        version=__version__,
        description=DESCRIPTION,
        address=address,
        source=repository and hosts.github(repository, "CONTRIBUTING.md"),
        count=count,
        first=cards[0],
        core=[one for one in cards if "core" in one.routes],
        later=[one for one in cards if "core" not in one.routes],
        routes={route: [one.number for one in cards if route in one.routes] for route in ROUTES},
        hours=hours(cards),
        projects=[card(name) for name in sources.projects()],
        workshop=sources.WORKSHOP in names and card(sources.WORKSHOP),
        workshop_hosts=hosts.buttons(repository, sources.WORKSHOP),
        assignments={short: sources.run_address(name) for short, name in assignments.items()},
        assignments_in_colab=repository
        and {short: hosts.colab(repository, name) for short, name in assignments.items()},
    )


def _short(assignment: str) -> str:
    """A name for a link: 1_mapping.ipynb becomes 1 Mapping."""
    return Path(assignment).stem.replace("_", " ").title()


def preview() -> Figure:
    """The card that a chat or a social site shows for a link: the title, and the first race."""
    figure = Figure(figsize=(12, 6.3), dpi=100, facecolor="#fbfaf7")
    heading = {"family": "serif", "weight": "bold", "color": style.INK}
    figure.text(0.05, 0.85, "Build a swarm\nthat picks stocks", heading, size=40, va="top")
    pitch = "A free Python course on\nparticle swarm optimisation.\nNothing to install."
    figure.text(0.05, 0.53, pitch, size=23, color=style.INK, va="top", linespacing=1.5)
    figure.text(0.05, 0.12, "ccpso-lite", size=21, color=style.CV, weight="bold")

    ax = figure.add_axes((0.55, 0.12, 0.4, 0.72))
    ax.set_axis_off()
    setting = next(one for one in race.stored() if (one["k"], one["c"]) == (10, 1.5))
    for name, colour in ("sv", style.SV), ("cv", style.CV):
        low, median, high = np.array(setting[name]["quartiles"])
        ax.fill_between(race.MOMENTS, low, high, color=colour, alpha=0.16, linewidth=0)
        ax.plot(race.MOMENTS, median, color=colour, linewidth=6, solid_capstyle="round")
        label = {"size": 22, "weight": "bold", "color": colour, "ha": "right", "va": "bottom"}
        ax.text(race.MOMENTS[-1], median[-1] + 15, name.upper(), label)
    return figure
