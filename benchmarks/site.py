"""In Chromium: what a first visit downloads, and how long the lessons take in JupyterLite.

    CCPSO_PYODIDE=DIR python3 run.py site
    python benchmarks/site.py [all | 00 06 project-1 ...]    a row for each notebook
    python benchmarks/site.py --start                        lesson 00, and opening a second lesson
    python benchmarks/site.py --against OTHER                the same, beside another build's

Each visit is a first one, with an empty cache, to a server on this computer.
"""

import argparse
import importlib
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import psutil

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests/kit"))
site_visitor = importlib.import_module("site_visitor")

FIRST_AND_SLOWEST = ["00", "06", "07", "08", "09", "11"]
STOPS = (0.98, 0.02, 0.7)  # how far along the first panel's first slider each move ends
READING = 10  # seconds spent on a lesson's summary before its link is clicked


def first_visit(visitor: Any, lesson: str) -> dict[str, float]:
    visitor.server.sizes.clear()
    start = time.perf_counter()
    visitor.open_lesson(lesson)
    ready = time.perf_counter()
    visitor.faults += visitor.run_all()
    done = time.perf_counter()
    return {
        "Download, MB": sum(visitor.server.sizes) / 1e6,
        "Ready, s": ready - start,
        "Run All, s": done - ready,
        "Both, s": done - start,
    }


def sliders(visitor: Any) -> dict[str, float]:
    if not visitor.panels().count():
        return {}
    moves = [visitor.move_slider(visitor.panels().first, stop) for stop in STOPS]
    return {"Slider: median, s": statistics.median(moves), "Slowest, s": max(moves)}


def memory() -> float:
    """The resident megabytes of Chromium's largest process, which holds the page."""
    children = psutil.Process().children(recursive=True)
    return max(child.memory_info().rss for child in children) / 1e6


def second_lessons(visitor: Any) -> dict[str, float]:
    """From lesson 00, open lesson 02 with no warning, and then lesson 01 by its link."""
    start = time.perf_counter()
    visitor.open_beside(f"notebooks/{site_visitor.LESSONS['02'].name}")
    visitor.wait_for_python()
    found = {"Another lesson ready, from the file list, s": time.perf_counter() - start}
    found["Memory with two lessons, MB"] = memory()
    visitor.wait_until_saved()
    visitor.command("application:close")

    name = site_visitor.LESSONS["01"].name
    link = visitor.show_link_to(name)
    visitor.page.wait_for_timeout(1000 * READING)
    start = time.perf_counter()
    link.click()
    visitor.wait_for_document(f"notebooks/{name}")
    visitor.wait_for_python()
    return found | {"The next lesson ready, by its link, s": time.perf_counter() - start}


def row(*cells: str | float) -> None:
    texts = (cell if isinstance(cell, str) else f"{cell:.3g}" for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)


def report_faults(visitor: Any) -> None:
    for fault in visitor.faults:
        print(f"FAULT: {fault}")


def each_lesson(site: Path, lessons: list[str]) -> None:
    with site_visitor.visiting(site) as new_visitor:
        for lesson in lessons:
            visitor = new_visitor()
            found = first_visit(visitor, lesson) | sliders(visitor)
            if lesson == lessons[0]:
                row("Lesson", *found)
                print("|---" + "|--:" * len(found) + "|")
            row(lesson, *found.values())
            report_faults(visitor)
            visitor.context.close()


def lesson_00(site: Path, go_on: bool) -> dict[str, float]:
    with site_visitor.visiting(site) as new_visitor:
        visitor = new_visitor()
        found = first_visit(visitor, "00") | {"Memory, MB": memory()}
        if go_on:
            found |= second_lessons(visitor)
        report_faults(visitor)
    return found


def medians(visits: list[dict[str, float]]) -> dict[str, float]:
    return {name: statistics.median(found[name] for found in visits) for name in visits[0]}


def starts(site: Path, other: Path | None, rounds: int) -> None:
    """Each visit is in a new browser, and two sites take turns. The table gives medians."""
    ours, theirs = [], []
    for _ in range(rounds):
        theirs.append(lesson_00(other, go_on=False) if other else {})
        ours.append(lesson_00(site, go_on=True))
    heads = ["This site", "The other", "Ratio"] if other else ["Median"]
    row("Lesson 00", *heads)
    print("|---" + "|--:" * len(heads) + "|")
    for name, here in medians(ours).items():
        if there := medians(theirs).get(name):
            row(name, here, there, f"{here / there:.2f}")
        else:
            row(name, here)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*", default=FIRST_AND_SLOWEST, help="numbers, or all")
    parser.add_argument("--site", type=Path, default=ROOT / "site")
    parser.add_argument("--start", action="store_true", help="measure how Python starts")
    parser.add_argument("--against", type=Path, help="another built site")
    parser.add_argument("--rounds", type=int, default=3, help="visits, with --start or --against")
    args = parser.parse_args()
    for site in filter(None, (args.site, args.against)):
        if not (site / "run" / "pyodide").is_dir():
            sys.exit(f"Build {site} with CCPSO_PYODIDE first: this visitor reaches no other host.")
    if args.start or args.against:
        starts(args.site, args.against, args.rounds)
    elif args.lessons == ["all"]:
        each_lesson(args.site, list(site_visitor.NOTEBOOKS))
    else:
        each_lesson(args.site, args.lessons)


if __name__ == "__main__":
    main()
