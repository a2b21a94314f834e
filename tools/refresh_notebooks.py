"""Run lessons from a fresh kernel and save them with new outputs and no widget state.

python tools/refresh_notebooks.py [NOTEBOOK ...]
"""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

LESSONS = Path(__file__).resolve().parent.parent / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    )
    client.execute()
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        if "hide-output" in cell.metadata.get("tags", []):
            # It would answer a prediction, so it is saved folded. Running the cell opens it.
            cell.metadata.collapsed = True
            cell.metadata.setdefault("jupyter", {})["outputs_hidden"] = True
        for output in cell.get("outputs", []):
            # Without its kernel a widget shows as an error; a panel's picture stays.
            output.get("data", {}).pop(WIDGET, None)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    every_lesson = sorted([*LESSONS.glob("[0-9w]*.ipynb"), *LESSONS.glob("projects/*.ipynb")])
    for lesson in [Path(name) for name in sys.argv[1:]] or every_lesson:
        print(lesson.name, flush=True)
        refresh(lesson)
