"""Make a site's own Python quick to start: its libraries in one file, already compiled.

A browser unpacks the pack far faster than Python unpacks wheels. Bytecode has to be made by the
browser's version of Python, so the same Pyodide makes it, in Node.js.
"""

import gzip
import json
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

from . import HERE

NAME = "libraries.pack"  # with .gz, some servers would have the browser unzip it once too often
SITE_PACKAGES = "/lib/python3.14/site-packages"
UNUSED = (".pyi", ".pxd", ".h", ".a")  # for type checkers and compilers


def write(pyodide: Path, wheels: list[Path], postponed: list[Path]) -> None:
    """Pack `wheels` into the folder `pyodide`; add bytecode there, and to the postponed wheels."""
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        for wheel in wheels:
            shutil.unpack_archive(wheel, work / "packed", "zip")
        for wheel in postponed:
            shutil.unpack_archive(wheel, work / "postponed", "zip")
        _compile(pyodide, work)

        _write_pack(pyodide / NAME, _files(work / "packed"))
        _add_bytecode(pyodide / "python_stdlib.zip", work / "stdlib")
        for wheel in postponed:
            _add_bytecode(wheel, work / "postponed")


def _compile(pyodide: Path, work: Path) -> None:
    """Without bytecode the site still works, so a failure here does not stop the build."""
    node = shutil.which("node")
    if not node:
        print("Python will start slowly on this site. Install Node.js, and build it again.")
        return
    paths = [HERE / "bytecode.mjs", pyodide.resolve(), work, HERE / "bytecode.py"]
    command = [node, *map(str, paths)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        print(f"{done.stderr[-2000:]}\nPython will start slowly on this site: Node.js failed.")


def _files(folder: Path) -> dict[str, Path]:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path for path in paths}


def _write_pack(target: Path, files: dict[str, Path]) -> None:
    """One line of JSON, which gives each file's size, and then the files; all of it gzipped."""
    used = {name: path for name, path in files.items() if path.suffix not in UNUSED}
    sizes = [(f"{SITE_PACKAGES}/{name}", path.stat().st_size) for name, path in used.items()]
    with gzip.GzipFile(target, "wb", compresslevel=6, mtime=0) as pack:
        pack.write(json.dumps(sizes).encode() + b"\n")
        for path in used.values():
            pack.write(path.read_bytes())


def _add_bytecode(target: Path, folder: Path) -> None:
    """Add the .pyc files in `folder` that belong to this archive's modules."""
    with zipfile.ZipFile(target, "a", zipfile.ZIP_DEFLATED) as archive:
        held = set(archive.namelist())
        for name, path in _files(folder).items():
            source = name.replace("__pycache__/", "").partition(".")[0] + ".py"
            if path.suffix == ".pyc" and source in held and name not in held:
                archive.write(path, name)
