"""Run the lessons of every release against today's package, as learners' copies do.

python tools/run_released_lessons.py [LESSON ...] [--release VERSION]

A lesson is named by the start of its file's name, such as 04 or workshop. Each exercise is run as
it was shipped, and then with its folded solution, which has to pass. This needs git's history.
"""

import argparse
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

ROOT = Path(__file__).resolve().parent.parent
RELEASES = {"0.1.0": "fa3c367", "0.2.0": "28743af", "0.3.0": "79ce5e4"}


def unpack(commit: str, folder: Path) -> None:
    archive = folder / "release.tar"
    git = ["git", "archive", "--output", str(archive), commit, "notebooks", "data"]
    subprocess.run(git, cwd=ROOT, check=True)
    with tarfile.open(archive) as release:
        for member in (member for member in release if member.isfile()):
            target, content = folder / member.name, release.extractfile(member)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content.read() if content else b"")


def add_solutions(notebook: nbformat.NotebookNode) -> None:
    """Append each exercise again, with its solution between the learner's code and the check."""
    for cell, folded in zip(list(notebook.cells), notebook.cells[1:], strict=False):
        start, _, check = cell.source.rpartition("\n")
        solution = re.search(r"```python\n(.*?)```", folded.source, re.S)
        if check.startswith("cc.check(") and solution:
            source = "\n".join([start, solution[1], check])
            notebook.cells.append(nbformat.v4.new_code_cell(source, metadata={"solved": True}))


def faults(path: Path) -> list[str]:
    notebook = nbformat.read(path, as_version=4)
    add_solutions(notebook)
    try:
        NotebookClient(notebook, resources={"metadata": {"path": path.parent}}).execute()
    except CellExecutionError as error:
        return [f"{error.ename}: {error.evalue}"]
    found = []
    for cell in notebook.cells:
        printed = "".join(output.get("text", "") for output in cell.get("outputs", []))
        if cell.metadata.get("solved") and "✓" not in printed:
            found.append(f"a solution was refused: {printed}")
    if "No picture." in str(notebook.metadata.get("widgets")):
        found.append("a panel has no picture")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("lessons", nargs="*", default=[""])
    parser.add_argument("--release", choices=RELEASES)
    asked = parser.parse_args()
    failed = False
    for version in [asked.release] if asked.release else RELEASES:
        with tempfile.TemporaryDirectory() as folder:
            unpack(RELEASES[version], Path(folder))
            for path in sorted(Path(folder).glob("notebooks/*.ipynb")):
                if path.name.startswith(tuple(asked.lessons)):
                    found = faults(path)
                    failed = failed or bool(found)
                    print(version, path.name, "; ".join(found) or "runs", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
