"""On one core: each lesson's time and memory, and its sliders' delay in real JupyterLab.

    python benchmarks/lessons.py [00 06 ...]

Figures are also given as shares of the budgets: 30 s and 400 MB a lesson, 1 s a slider.
"""

import importlib
import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from measuring import PeakMemory
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))
browser = importlib.import_module("browser")

SLIDERS = {"01": "γ", "03": "c"}  # the others move K
STOPS = (0.05, 0.45, 0.6, 0.8, 1.0)  # how far along the slider each move ends


def run_all(lesson: Path) -> str:
    client = NotebookClient(nbformat.read(lesson, as_version=4))
    started = time.perf_counter()
    with PeakMemory(children=True) as memory:
        client.execute()
    seconds, size = time.perf_counter() - started, memory.megabytes
    return f"{seconds:.0f} s ({seconds / 30:.0%}) | {size:.0f} MB ({size / 400:.0%})"


def slide(lesson: Path) -> str:
    """The browser shares the core with the server and the kernel, so this errs on the slow side."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        shutil.copy(lesson, folder)
        with browser.jupyterlab(Path(folder)) as open_notebook:
            page = open_notebook(lesson.name)
            browser.run_all(page)
            label = SLIDERS.get(lesson.name[:2], "K")
            delays = [browser.drag(page, label, stop) for stop in STOPS]
    return f"{label}: median {statistics.median(delays):.2f} s, slowest {max(delays):.2f} s"


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if hasattr(psutil.Process, "cpu_affinity"):  # not on macOS
        psutil.Process().cpu_affinity(psutil.Process().cpu_affinity()[:1])
    print("lesson | Run All | kernel's peak memory | slider release to new picture")
    for path in sorted(ROOT.glob("notebooks/[0-9]*.ipynb")):
        if path.name[:2] in sys.argv[1:] or not sys.argv[1:]:
            print(f"{path.name[:2]} | {run_all(path)} | {slide(path)}", flush=True)
