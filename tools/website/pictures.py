"""Draw the notebooks' pictures for the book, and keep them between builds. See docs/book.md."""

import functools
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path, PurePosixPath
from typing import Any

from nbformat import NotebookNode

from ccpso_lite.data import orlib

from . import ROOT, grid

CACHE = ROOT / "build" / "pictures"
SETTING = "CCPSO_PICTURES"
MOST_PROCESSES = 4
DRAWING_CODE = ("pictures.py", "drawing.py", "phone.py")

Drawn = dict[str, list[dict[str, Any]]]  # for each cell's id, what drawing.py says that it shows


def chosen(names: list[str], wanted: str | None = None) -> list[str]:
    """All the notebooks, "none", or those whose names start as in "00,04,workshop"."""
    wanted = wanted or os.environ.get(SETTING) or "all"
    if wanted in ("all", "none"):
        return names if wanted == "all" else []
    picked = set()
    for start in wanted.split(","):
        found = {name for name in names if PurePosixPath(name).name.startswith(start.strip())}
        if not found:
            raise ValueError(
                f"No notebook's name starts with {start!r}. "
                f"Set {SETTING} to all, to none, or to a list such as 00,04."
            )
        picked |= found
    return [name for name in names if name in picked]


def draw(notebooks: dict[str, NotebookNode], out: Path, cache: Path) -> dict[str, Drawn]:
    """Put each notebook's pictures in `out`, drawing only those that the cache lacks."""
    jobs = {name: job(name, notebook) for name, notebook in notebooks.items()}
    longest_first = sorted(jobs, key=lambda name: -_count(jobs[name]))
    done: dict[str, Drawn] = {}

    def one(name: str) -> None:
        started = time.monotonic()
        done[name], how = _fetch(name, jobs[name], out, cache)
        took = f"{_count(jobs[name])} settings {how} in {time.monotonic() - started:.0f} s"
        print(f"  Pictures, {len(done)} of {len(jobs)}: {name}, {took}", flush=True)

    if jobs:
        _installed()  # which fetches the real data, once
        print(f"Drawing the panels. It takes minutes the first time; {SETTING}=none skips it.")
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_PROCESSES)) as pool:
        list(pool.map(one, longest_first))
    return done


def job(name: str, notebook: NotebookNode) -> list[dict[str, Any]]:
    """The code as far as the last figure, and the settings at which to draw each panel."""
    grids, cells = grid.plan(notebook), []
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    while code and not any("image/png" in output.get("data", {}) for output in code[-1].outputs):
        code.pop()
    for cell in code:
        controls = grids.get(cell.id, [])
        if grid.size(controls) > grid.MOST_PICTURES:
            raise ValueError(
                f"In {name}, the text around cell {cell.id} mentions too many settings. "
                f"The book draws at most {grid.MOST_PICTURES}, and these make "
                f"{grid.in_words(controls)}"
            )
        names = [control.name for control in controls]
        settings = [dict(zip(names, stops, strict=True)) for stops in grid.settings(controls)]
        panel = {"controls": grid.saved_controls(cell), "settings": settings if names else []}
        cells.append({"id": cell.id, "source": cell.source} | panel)
    return cells


def _count(cells: list[dict[str, Any]]) -> int:
    return sum(len(cell["settings"]) for cell in cells)


def _fetch(name: str, cells: list[dict[str, Any]], out: Path, cache: Path) -> tuple[Drawn, str]:
    key = fingerprint(cells)
    kept = cache / PurePosixPath(name).stem / key
    if _is_whole(kept):
        return _copy(kept, out), "kept"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "pictures"
        run(name, cells, folder)
        if fingerprint(cells) == key:  # or something was edited meanwhile
            shutil.rmtree(kept.parent, ignore_errors=True)
            shutil.copytree(folder, kept, dirs_exist_ok=True)
            (kept / "count").write_text(str(len(list(folder.iterdir()))))
        return _copy(folder, out), "drawn"


def _is_whole(kept: Path) -> bool:
    count = kept / "count"
    return count.exists() and count.read_text() == str(len(list(kept.iterdir())) - 1)


def _copy(folder: Path, out: Path) -> Drawn:
    for picture in folder.glob("*.webp"):
        (out / picture.name).write_bytes(picture.read_bytes())
    return json.loads((folder / "drawn.json").read_bytes())


def fingerprint(cells: list[dict[str, Any]]) -> str:
    """Of all that a picture can depend on: cells, package, data, libraries and the drawing code."""
    digest = hashlib.sha256(json.dumps([cells, _installed()]).encode())
    files = [*ROOT.glob("ccpso_lite/**/*.py"), *ROOT.glob("data/**/*")]
    for path in sorted([*files, *(ROOT / "tools/website" / name for name in DRAWING_CODE)]):
        if path.is_file():
            digest.update(path.relative_to(ROOT).as_posix().encode())
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:20]


@functools.cache
def _installed() -> list[Any]:
    """Python, its libraries, and the real data that is missing. The rest has a known checksum."""
    libraries = sorted({f"{each.name} {each.version}" for each in metadata.distributions()})
    return [sys.version, libraries, orlib.fetch_all()]


def run(name: str, cells: list[dict[str, Any]], folder: Path) -> Drawn:
    """Lessons write files, so they run in a copy of the course."""
    course = folder.with_name("course")
    shutil.copytree(ROOT / "data", course / "data")
    (course / name).parent.mkdir(parents=True)
    folder.mkdir()
    env = os.environ | {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(course), "PYTHONUTF8": "1"}
    env |= {"MPLBACKEND": "agg", "OPENBLAS_NUM_THREADS": "1", "CCPSO_DATA_URL": ""}
    if real_data := env.get("CCPSO_DATA"):
        env["CCPSO_DATA"] = str(Path(real_data).resolve())
    ran = subprocess.run(
        [sys.executable, "-m", f"{__package__}.drawing", str(folder)],
        input=json.dumps(cells),
        cwd=(course / name).parent,
        env=env,
        capture_output=True,
        encoding="utf-8",
    )
    if ran.returncode:
        raise ValueError(f"In {name}, {ran.stderr.strip()}")
    return json.loads((folder / "drawn.json").read_bytes())
