"""JupyterLite: JupyterLab and the lessons, with Python running in the learner's browser."""

import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import nbformat

from . import HERE, ROOT, runtime, sources

LABELS = ROOT / "ccpso_lite" / "widgets" / "extension"
SETTINGS = {
    "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
    "@jupyterlab/docmanager-extension:plugin": {
        "autosaveInterval": 2,
        "defaultViewers": {"markdown": "Markdown Preview"},
        "lastModifiedCheckMargin": 1,  # milliseconds; JupyterLab takes 0 to mean 500
    },
    "@jupyterlab/notebook-extension:tracker": {"kernelShutdown": True, "windowingMode": "none"},
}
# lab/python.js stands in for Pyodide's loader. The kernel installs whatever is not in this list.
LOADED = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
KERNEL = {"pyodideUrl": "./course/python.js", "loadPyodideOptions": {"packages": LOADED}}


def build(work: Path, out: Path, pyodide: Path | None) -> None:
    editions = _gather_files(work / "files")
    _run_jupyterlite(work, out)
    _configure(out, offline=pyodide is not None)
    _add_scripts(out, plan=runtime.write(out, pyodide), site={"editions": editions})
    _add_to_page(out)


def _gather_files(folder: Path) -> dict[str, str]:
    """Copy a learner's files. Returns each lesson's or project's edition, which its copies keep."""
    editions = {}
    for name in [*sources.files(), "LICENSE"]:
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if name not in sources.readable():
            target.write_bytes(sources.content(name))
            continue
        lesson = sources.blank_notebook(name)
        text = json.dumps([cell.source for cell in lesson.cells])
        editions[name] = hashlib.sha256(text.encode()).hexdigest()[:12]
        lesson.metadata["ccpso_lite"] = {"edition": editions[name]}
        nbformat.write(lesson, target)
    return editions


def _run_jupyterlite(work: Path, out: Path) -> None:
    extensions = [*map(runtime.wheel, runtime.EXTENSIONS), LABELS]
    options = {
        "apps": ["lab"],
        "federated_extensions": [str(path) for path in extensions],
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "output_dir": str(out),
    }
    (work / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    subprocess.run(
        [sys.executable, "-m", "jupyterlite_core", "build"],
        cwd=work,
        check=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def _configure(out: Path, offline: bool) -> None:
    """The storage's name is left at JupyterLite's default: learners' saved work is under it."""
    kernel = KERNEL | {"disablePyPIFallback": offline}
    config = json.loads((out / "jupyter-lite.json").read_bytes())
    config["jupyter-config-data"] |= {
        "appName": sources.title(),
        "exposeAppInBrowser": True,
        # A restored tab would start a Python of its own, so no layout is kept between visits.
        "enableMemoryStorage": True,
        "workspacesStorageDrivers": ["memoryStorageDriver"],
        "settingsOverrides": SETTINGS,
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
    }
    (out / "jupyter-lite.json").write_text(json.dumps(config, indent=1), encoding="utf-8")


def _add_scripts(out: Path, **facts: Any) -> None:
    """Copy lab/ to course/, with a module for each of `facts` and one for the kernel's worker."""
    folder = shutil.copytree(HERE / "lab", out / "course")
    for name, fact in facts.items():
        (folder / f"{name}.js").write_text(f"export default {json.dumps(fact)};\n", "utf-8")
    [worker] = out.glob("extensions/@jupyterlite/*/static/comlink.worker.*.js")
    address = f"../{worker.relative_to(out).as_posix()}"
    (folder / "kernel.js").write_text(f'import "{address}";\n', "utf-8")


def _add_to_page(out: Path) -> None:
    """Put lite.html, which loads those scripts, into JupyterLab's page."""
    listings = [path.relative_to(out).as_posix() for path in out.glob("api/contents/**/all.json")]
    ours = (HERE / "lite.html").read_text("utf-8").replace("LISTINGS", json.dumps(sorted(listings)))
    page = out / "lab" / "index.html"
    html = page.read_text("utf-8").replace("</head>", '<link rel="icon" href="favicon.ico"></head>')
    html = html.replace("<html>", '<html lang="en">')
    page.write_text(html.replace("</body>", f"{ours}</body>"), "utf-8")
