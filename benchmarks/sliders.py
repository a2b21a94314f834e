"""Seconds from a slider's release to the new picture, for every panel, in real JupyterLab.

python benchmarks/sliders.py [LESSON ...]      such as 00 06; needs Chromium and an idle machine

The server and its kernels share one core, as on Binder; the browser does not. Each lesson gets a
fresh kernel, which runs only the statements that its panels need. No setting is visited twice.
"""

import ast
import runpy
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
import psutil
from playwright.sync_api import TimeoutError as TookTooLong

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests/kit"))
BROWSER = runpy.run_path(str(ROOT / "tests/kit/browser.py"))
LIMIT = 0.5  # seconds, for the K and c sliders
IDLE = "window.jupyterapp.shell.currentWidget.sessionContext.session.kernel.status === 'idle'"


def only_panels(notebook: Any) -> list[str]:
    """Cut a lesson down to its panels and what they use. Returns the panels' calls."""
    kept, calls, needed = [], [], set[str]()
    for cell in reversed([cell for cell in notebook.cells if cell.cell_type == "code"]):
        statements = ast.parse(cell.source).body
        is_panel = any(
            o.get("metadata", {}).get("ccpso_lite", {}).get("panel") for o in cell.outputs
        )
        for statement in reversed(statements):
            shown = is_panel and statement is statements[-1]
            names = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
            made = {name.id for name in names if isinstance(name.ctx, ast.Store)}
            if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                made = {statement.name}
            if shown or made & needed or isinstance(statement, ast.Import | ast.ImportFrom):
                needed |= {name.id for name in names}
                kept.append(ast.unparse(statement))
                calls += [kept[-1].split("(")[0]] if shown else []
    notebook.cells = [nbformat.v4.new_code_cell(source) for source in reversed(kept)]
    return calls[::-1]


def pin_the_server() -> bool:
    """Kernels inherit the core. macOS has no way to choose one."""
    if not hasattr(psutil.Process, "cpu_affinity"):
        return False
    for child in psutil.Process().children(recursive=True):
        if "jupyterlab" in child.cmdline():
            child.cpu_affinity(child.cpu_affinity()[-1:])
    return True


def moves(panel: Any) -> Iterator[tuple[str, float]]:
    """Move K and c three times and other sliders once, or else a menu; time each new picture."""
    image = panel.locator(BROWSER["PANEL_IMAGE"]).element_handle()

    def wait(old: str, since: float) -> float:
        try:
            done = "([image, old]) => image.src !== old && image.complete"
            panel.page.wait_for_function(done, arg=[image, old], timeout=10_000)
        except TookTooLong:
            return float("inf")
        return time.perf_counter() - since

    labels = panel.locator(".widget-slider .widget-label").all_inner_texts()
    for label in sorted(labels, key=lambda label: label not in ("K", "c")):
        grip = BROWSER["handle"](panel, label)[0]
        seen = {grip.get_attribute("aria-valuenow")}
        for fraction in (1, 0.7, 0.35) if label in ("K", "c") else (0.7, 0):
            old, before = image.get_attribute("src"), grip.get_attribute("aria-valuenow")
            released = BROWSER["release"](panel, label, fraction)
            if (now := grip.get_attribute("aria-valuenow")) != before:
                seconds = wait(old, released)
                if now not in seen:  # a setting seen before comes from memory
                    yield label, seconds
                if label not in ("K", "c"):
                    break
            seen.add(now)
    if not labels:
        old, chosen = image.get_attribute("src"), time.perf_counter()
        panel.locator("select").first.select_option(index=1)
        yield "menu", wait(old, chosen)


def main(wanted: list[str]) -> None:
    started, slowest = time.perf_counter(), 0.0
    with tempfile.TemporaryDirectory() as name, BROWSER["jupyterlab"](Path(name)) as open_notebook:
        print("On one core." if pin_the_server() else "Not pinned to one core.")
        print("\n| Lesson | Panel | Median (slowest), seconds |\n|---|---|---|")
        for path in sorted(ROOT.glob("notebooks/[0-9w]*.ipynb")):
            notebook = nbformat.read(path, as_version=4)
            calls = only_panels(notebook)
            if not calls or (wanted and path.name[:2] not in wanted):
                continue
            nbformat.write(notebook, Path(name) / path.name)
            page = open_notebook(path.name)
            BROWSER["run_all"](page)
            panels = page.locator(".jp-OutputArea-output", has=page.locator(BROWSER["PANEL_IMAGE"]))
            panels.nth(len(calls) - 1).wait_for()
            page.wait_for_function(IDLE)
            for call, panel in zip(calls, panels.all(), strict=True):
                times: dict[str, list[float]] = {}
                for label, seconds in moves(panel):
                    times.setdefault(label, []).append(seconds)
                slowest = max([slowest, *times.get("K", []), *times.get("c", [])])
                cells = [f"{n} {statistics.median(t):.2f} ({max(t):.2f})" for n, t in times.items()]
                print(f"| {path.name[:2]} | `{call}` | {', '.join(cells)} |", flush=True)
            page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll?.()")
    verdict = "within" if slowest <= LIMIT else "OVER"
    print(f"\nThe slowest K or c move took {slowest:.2f} s, {verdict} the limit of {LIMIT} s.")
    print(f"Measured in {time.perf_counter() - started:.0f} s.")


if __name__ == "__main__":
    main(sys.argv[1:])
