"""The presenter's pages: slides, a handout and a quiz. Each is one file that needs no other.

`python -m tools.website.teaching FOLDER` builds them alone, in a second or two.
"""

import argparse
from pathlib import Path
from typing import Any

import jinja2

import ccpso_lite as cc
from ccpso_lite.plots import style

from . import HERE, excerpts, quiz, slides, sources

QUIZ = "docs/quiz.md"
COLOURS = {
    "sv": style.SV,
    "cv": style.CV,
    "own": style.OWN,
    "leader": style.LEADER,
    "inertia": style.INERTIA,
    "ink": style.INK,
}


def build(site: Path) -> None:
    """Write slides.html, handout.html and quiz.html to the site's teach/ folder."""
    cells = sources.notebook(sources.WORKSHOP).cells
    pages: dict[str, dict[str, Any]] = {
        "slides.html": {"slides": slides.read(slides.SOURCE.read_text("utf-8"), cells)},
        "handout.html": _handout({cell.id: cell for cell in cells}),
        "quiz.html": {"questions": quiz.read(sources.text(QUIZ))},
    }
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE / "teach"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    folder = site / "teach"
    folder.mkdir(parents=True, exist_ok=True)
    for name, contents in pages.items():
        page = templates.get_template(name).render(
            contents, colours=COLOURS, course=sources.title()
        )
        (folder / name).write_text(page, encoding="utf-8")


def _handout(cells: dict[str, Any]) -> dict[str, Any]:
    position = [0.9, 0.2, 0.6, 0.1, 0.8, 0.5]
    return {
        "boxes": excerpts.each_box(cells["line"]),
        "figure": excerpts.figure(cells["cv-run"]),
        "position": position,
        "held": cc.top_k(position, 3).astype(int).tolist(),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Build the slides, the handout and the quiz.")
    parser.add_argument("folder", type=Path, help="the pages go to its teach/ folder")
    site_folder = parser.parse_args().folder
    build(site_folder)
    print(f"The pages are in {site_folder / 'teach'}.")
