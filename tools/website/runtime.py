"""The Python that runs in the browser: Pyodide, the libraries, the package and its data."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from ccpso_lite.data import orlib

from . import HERE, ROOT, pack, sources

PLATFORM = ["--python-version", "3.14", "--platform", "pyemscripten_2026_0_wasm32"]
ABI = "2026_0"
PYODIDE = "314.0.6"  # the release that the kernel below loads
PINS = {"jupyterlite-pyodide-kernel": "0.8.7", "jupyterlab-widgets": "3.0.17", "comm": "0.2.3"}
EXTENSIONS = ["jupyterlite-pyodide-kernel", "jupyterlab-widgets"]
STANDARD = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
FROM_PYODIDE = ["micropip", "ipython", "numpy", "matplotlib", "tqdm", "platformdirs"]
AT_START = ["comm", "ipywidgets"]
OF_THE_KERNEL = ["piplite", "ipykernel", "pyodide_kernel"]
# in_browser.py fetches these when they are first imported: some of Pyodide's, and some wheels.
POSTPONED = ["pandas", "pytz", "fonttools", "joblib", "charset-normalizer"]
ON_FIRST_USE = ["babel", "python-calamine"]
CORE = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"]
CACHE = ROOT / "build" / "site-wheels"


def local_pyodide() -> Path | None:
    """The distribution that CCPSO_PYODIDE names, if it names one."""
    if not os.environ.get("CCPSO_PYODIDE"):
        return None
    folder = Path(os.environ["CCPSO_PYODIDE"]).expanduser()
    lock = folder / "pyodide-lock.json"
    if not lock.is_file() or json.loads(lock.read_bytes())["info"].get("abi_version") != ABI:
        raise ValueError(
            f"CCPSO_PYODIDE is {folder}, which does not hold Pyodide {PYODIDE}. Unpack "
            f"pyodide-{PYODIDE}.tar.bz2, and name the folder that has pyodide-lock.json in it."
        )
    return folder


def write(out: Path, pyodide: Path | None) -> dict[str, Any]:
    """Put Python's files into the built JupyterLite; return the plan that lab/python.js follows."""
    wheels = write_wheels(out / "wheels")
    for name in OF_THE_KERNEL:
        wheels += out.glob(f"extensions/@jupyterlite/*/static/pypi/{name}-*.whl")
    later = {name.replace("-", "_"): f"../wheels/{wheel(name).name}" for name in ON_FIRST_USE}
    plan: dict[str, Any] = {
        "pyodide": STANDARD,
        "packages": FROM_PYODIDE,
        "wheels": [f"../{path.relative_to(out).as_posix()}" for path in wheels],
        "pack": None,
        "packed": [],
        "postponed": POSTPONED,
        "laterWheels": later,
        "startup": f"{pack.SITE_PACKAGES}/ccpso_browser/start.py",
    }
    if not pyodide:
        return plan

    libraries = copy_pyodide(pyodide, out / "pyodide")
    postponed = [libraries.pop(name) for name in POSTPONED]
    pack.write(out / "pyodide", [*libraries.values(), *wheels], postponed)
    packed = {"pack": f"../pyodide/{pack.NAME}", "packed": list(libraries), "wheels": []}
    return plan | packed | {"pyodide": "../pyodide/"}


def copy_pyodide(source: Path, target: Path) -> dict[str, Path]:
    """Copy the part of a distribution that the course uses; return its libraries' wheels."""
    lock = json.loads((source / "pyodide-lock.json").read_bytes())
    kept, queue = {}, FROM_PYODIDE + POSTPONED
    while queue:
        name = queue.pop().lower().replace("_", "-")
        if name not in lock["packages"]:
            raise ValueError(f"The Pyodide in {source} lacks {name}. Use the full distribution.")
        if name not in kept:
            kept[name] = lock["packages"][name]
            queue += kept[name]["depends"]
    target.mkdir(parents=True)
    for name in [*CORE, *(package["file_name"] for package in kept.values())]:
        shutil.copyfile(source / name, target / name)
    (target / "pyodide-lock.json").write_text(json.dumps(lock | {"packages": kept}), "utf-8")
    return {name: target / package["file_name"] for name, package in kept.items()}


def wheel(name: str) -> Path:
    """A library's wheel for the browser, at the course's version. It is downloaded only once."""
    pins = PINS | dict(re.findall(r"^([\w-]+)==([\w.]+)", sources.text("requirements.txt"), re.M))
    pattern = f"{name.replace('-', '_')}-{pins[name]}-*.whl"
    if not any(CACHE.glob(pattern)):
        pip = [sys.executable, "-m", "pip", "download", "-qq", "--disable-pip-version-check"]
        pip += ["--no-deps", "--only-binary=:all:", *PLATFORM, "--dest", str(CACHE)]
        subprocess.run([*pip, f"{name}=={pins[name]}"], check=True)
    return next(CACHE.glob(pattern))


def real_data() -> dict[str, bytes]:
    """The OR-Library files that are at hand or can be downloaded, with their licence."""
    missing, files = orlib.fetch_all(), {}
    named = os.environ.get("CCPSO_DATA")
    folders = [Path(folder).expanduser() for folder in (named, orlib.cache_folder()) if folder]
    for name in sorted({*orlib.MARKETS, *orlib.PRICES} - {*missing}):
        copies = (folder / f"{name}.txt" for folder in folders)
        files[f"{name}.txt"] = next(copy for copy in copies if copy.is_file()).read_bytes()
    if missing:
        print(f"The site goes without OR-Library's {', '.join(missing)}.")
    if files:
        files["LICENCE.txt"] = (HERE / "orlib-licence.txt").read_bytes()
    return files


def write_wheels(folder: Path) -> list[Path]:
    """Fill `folder`, and return the wheels that every kernel starts with."""
    folder.mkdir(parents=True)
    for name in AT_START + ON_FIRST_USE:
        shutil.copyfile(wheel(name), folder / wheel(name).name)

    content = {
        path.relative_to(ROOT).as_posix(): path.read_bytes()
        for path in sorted((ROOT / "ccpso_lite").rglob("*"))
        if path.suffix in (".py", ".js", ".html", ".css")
    }
    for name in sources.files():
        if name.startswith("data/"):
            content[f"ccpso_lite/_course/{name}"] = sources.content(name)
    for name, data in real_data().items():
        content[f"ccpso_browser/orlib/{name}"] = data
        if name == "LICENCE.txt":
            (folder / "OR-Library-LICENCE.txt").write_bytes(data)
    content["ccpso_browser/start.py"] = (HERE / "in_browser.py").read_bytes()
    info = "ccpso_lite-0.dist-info"
    content[f"{info}/METADATA"] = b"Metadata-Version: 2.1\nName: ccpso-lite\nVersion: 0\n"
    content[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    content[f"{info}/licenses/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    content[f"{info}/RECORD"] = b""

    own = "ccpso_lite-0-py3-none-any.whl"  # one name for good: an open tab outlives a new site
    with zipfile.ZipFile(folder / own, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in content.items():
            archive.writestr(name, data)
    return [*(folder / wheel(name).name for name in AT_START), folder / own]
