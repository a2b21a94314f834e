"""On one core: each lesson's time and memory.

    python benchmarks/lessons.py [00 06 ...]

Figures are also given as shares of the budgets: 30 s and 400 MB a lesson.
"""

import os
import sys
import time
from pathlib import Path

import nbformat
import psutil
from measuring import PeakMemory
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parent.parent


def run_all(lesson: Path) -> str:
    client = NotebookClient(nbformat.read(lesson, as_version=4))
    started = time.perf_counter()
    with PeakMemory(children=True) as memory:
        client.execute()
    seconds, size = time.perf_counter() - started, memory.megabytes
    return f"{seconds:.0f} s ({seconds / 30:.0%}) | {size:.0f} MB ({size / 400:.0%})"


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if hasattr(psutil.Process, "cpu_affinity"):  # not on macOS
        psutil.Process().cpu_affinity(psutil.Process().cpu_affinity()[:1])
    print("lesson | Run All | kernel's peak memory")
    lessons = sorted(ROOT.glob("notebooks/[0-9w]*.ipynb"))  # and the workshop
    for path in [*lessons, *sorted(ROOT.glob("notebooks/projects/*.ipynb"))]:
        if path.name[:2] in sys.argv[1:] or not sys.argv[1:]:
            print(f"{path.name[:2]} | {run_all(path)}", flush=True)
