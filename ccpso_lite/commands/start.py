"""The `ccpso-lite start` command: open a learner's folder in JupyterLab, where they stopped."""

import argparse
import os
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from ..support.course import files_like
from . import editions, lab_settings
from .folder import Folder
from .lessons import bring_up_to_date


def where_they_stopped(folder: Folder) -> tuple[Path, str]:
    """The notebook last worked in, or else the first lesson; and the id of the cell last run."""
    notebooks = files_like(folder.path, ["notebooks/**/*.ipynb"])
    notebooks.sort(key=lambda name: (folder.path / name).stat().st_mtime, reverse=True)
    for name in notebooks:
        cells = editions.cells((folder.path / name).read_bytes())
        if cells and folder.is_theirs(name):
            last = max(cells, key=lambda cell: cell.get("execution_count") or 0)
            return name, last.get("id", "") if last.get("execution_count") else ""
    return folder.lessons[0], ""


def _start(args: argparse.Namespace) -> int:
    if not find_spec("jupyterlab"):
        raise ImportError("JupyterLab is missing. Run: python -m pip install jupyterlab")
    folder = bring_up_to_date(Path(args.folder).expanduser().absolute())
    name, cell = where_they_stopped(folder)
    print(f"\nOpening {name.name}. If no browser opens, use an address below. Ctrl-C stops it.")
    sys.stdout.flush()

    ours = [
        f"--ServerApp.root_dir={folder.path}",
        f"--LabApp.default_url=/lab/tree/{quote(name.as_posix())}",
    ]
    if not args.options:
        ours.append("--ServerApp.log_level=ERROR")  # or its log would bury what was said above
    if sys.platform != "win32" and os.geteuid() == 0:
        ours.append("--allow-root")

    os.chdir(folder.path)
    with tempfile.TemporaryDirectory(prefix="ccpso-lite-") as scratch:
        os.environ.update(lab_settings.for_one_run(Path(scratch), name, cell))
        from jupyterlab.labapp import main  # it reads some of those variables as it is imported

        main(argv=ours + args.options)
    return 0


def add_command(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add `ccpso-lite start DIR`."""
    parser = subparsers.add_parser(
        "start",
        help="do as `lessons` does, and open JupyterLab where you stopped",
        description="Bring the lessons in DIR up to date, and open the one that you last worked "
        "in. JupyterLab saves your edits every two seconds.",
    )
    parser.add_argument("folder", metavar="DIR", help="your folder; made if it is missing")
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on to JupyterLab")
    parser.set_defaults(func=_start)
