"""Runs in Pyodide, for pack.py: imports what the lessons import, and saves its bytecode."""

import gc
import importlib
import marshal
import sys
from importlib.machinery import SourceFileLoader
from importlib.util import MAGIC_NUMBER, cache_from_source
from pathlib import Path
from types import CodeType
from zipimport import zipimporter

WORK = Path("/work")
STDLIB = "/lib/python314.zip/"
UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # PEP 552: use this file, whatever its date
MODULES = [
    "pyodide_kernel",
    "piplite",
    "ipywidgets",
    "tqdm.auto",
    "numpy.random",
    "numpy.ma",
    "ccpso_lite.widgets",
    "matplotlib.pyplot",
    "matplotlib_inline.backend_inline",
    "statistics",
    "pandas.io.formats.html",
]


def save(code: CodeType, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(MAGIC_NUMBER + UNCHECKED + marshal.dumps(code))


def compile_and_save(_loader: object, source: bytes, path: str, **_: object) -> CodeType:
    code = compile(source, path, "exec", dont_inherit=True)
    save(code, Path(cache_from_source(path)))
    return code


def main() -> None:
    gc.disable()
    sys.path += [str(WORK / "packed"), str(WORK / "postponed")]
    SourceFileLoader.source_to_code = compile_and_save  # type: ignore[assignment]
    for name in MODULES:
        importlib.import_module(name)
    importlib.import_module("PIL.Image").preinit()  # as saving a figure does

    # The whole course is compiled, but not run.
    for path in (WORK / "packed" / "ccpso_lite").rglob("*.py"):
        compile_and_save(None, path.read_bytes(), str(path))

    # In a zip file, bytecode lies beside its source.
    for module in list(sys.modules.values()):
        spec = getattr(module, "__spec__", None)
        if spec and isinstance(spec.loader, zipimporter) and spec.origin.endswith(".py"):
            target = WORK / "stdlib" / f"{spec.origin.removeprefix(STDLIB)}c"
            save(spec.loader.get_code(spec.name), target)


if __name__ == "__main__":
    main()
