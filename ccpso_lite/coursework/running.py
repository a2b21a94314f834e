"""Run a rebuilt notebook under nbgrader, whatever its cells do, and score it."""

import logging
import os
import tempfile
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any
from unittest import mock

from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from . import extras, sheet
from .cells import has_marks, is_answer, is_check, is_task, name_of
from .checking import TooClose

MOST_STOPS = 5  # cells that may hang or crash before the rest of the notebook is given up
ESSAY = 20  # words of comment in a code answer, from which it may hold a written one

# So that printing for ever cannot fill the memory, only the start and the end are kept.
MOST_OUTPUTS = 50  # at each end of one cell
MOST_CHARACTERS = 10_000  # at each end of one piece of text
CUT = "[There was more here, which was too long to keep.]"

# Of the marker's settings for Python and its libraries, a kernel gets only where they are found.
SETTINGS = ("PYTHON", "IPYTHON", "MPL", "MATPLOTLIB", "NPY_", "PANDAS_")
PLACES = ("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE", "PYTHONNOUSERSITE", "MPLCONFIGDIR")

Stops = dict[int, tuple[str, str]]  # a status and a reason, by the index of the cell


def run(
    notebook: NotebookNode, timeout: int, files: dict[str, bytes] | None = None
) -> tuple[NotebookNode, Stops]:
    """The notebook with its outputs, and a status and a reason for each cell that was stopped.

    After a hang or a crash it starts afresh without that cell, so other questions still count.
    """
    stopped: Stops = {}
    while len(stopped) < MOST_STOPS:
        attempt = deepcopy(notebook)
        for index in stopped:
            attempt.cells[index].metadata.tags = ["skip-execution"]
        _hand_to_the_judge(attempt)
        stop = _run_once(attempt, timeout, files or {})
        if not stop:
            break
        stopped |= stop

    for index, cell in enumerate(attempt.cells):
        if index in stopped:
            _fail(cell, stopped[index][1])
        elif cell.cell_type == "code" and cell.source.strip() and cell.execution_count is None:
            _fail(cell, "came after too many that were stopped")
    return attempt, stopped


def scores(notebook: NotebookNode) -> dict[str, float | None]:
    """nbgrader's mark for each question, or None where a person has to read the answer."""
    # An answer that was left untouched gets 0, unless it could be in another cell.
    cells = [cell.metadata for cell in notebook.cells]
    unsure = any(cell.get("added") or cell.get("remarks", 0) >= ESSAY for cell in cells)
    marks: dict[str, float | None] = {}
    for cell in filter(has_marks, notebook.cells):
        too_close = any(out.get("ename") == TooClose.__name__ for out in cell.get("outputs", []))
        if too_close or is_task(cell) or (unsure and is_answer(cell)):
            marks[name_of(cell)] = None
        else:
            marks[name_of(cell)], _ = extras.load("nbgrader.utils").determine_grade(cell)
    return marks


def shortened(text: str) -> str:
    if len(text) <= 2 * MOST_CHARACTERS:
        return text
    return f"{text[:MOST_CHARACTERS]}\n{CUT}\n{text[-MOST_CHARACTERS:]}"


def _hand_to_the_judge(notebook: NotebookNode) -> None:
    """Put a call to `judging` in the place of each check, and of the oral."""
    steps = []
    ours = [cell for cell in notebook.cells if "place" in cell.metadata]
    for cell in sorted(ours, key=lambda cell: cell.metadata.place):
        # What hung or crashed is not run by the judge either.
        code = "" if "skip-execution" in cell.metadata.get("tags", []) else cell.source
        if is_answer(cell):
            steps.append((name_of(cell), "answer", cell.metadata.model, code))
        elif is_check(cell):
            steps.append((name_of(cell), "check", cell.source, ""))
        else:
            steps.append((name_of(cell), "given", code, ""))

    judge = f"from ccpso_lite.coursework import judging as _judging\n_judging.judge({steps!r})"
    for cell in filter(is_check, ours):
        cell.source = f"{judge}.check({name_of(cell)!r})"
    for cell in notebook.cells:
        if cell.metadata.get("oral"):
            cell.source = f"{judge}.oral({cell.source!r})"


def _environment(scratch: str) -> dict[str, str]:
    kept = [name for name in os.environ if name in PLACES or not name.startswith(SETTINGS)]
    return {name: os.environ[name] for name in kept} | {
        "IPYTHONDIR": str(Path(scratch, ".ipython")),  # so that no start-up file runs
        "MATPLOTLIBRC": os.devnull,
        "PYTHONHASHSEED": "0",  # which fixes the order of a set
        "PYTHONUTF8": "1",
        "NBGRADER_EXECUTION": "autograde",
        "PIP_DRY_RUN": "1",
    }


def _run_once(notebook: NotebookNode, timeout: int, files: dict[str, bytes]) -> Stops:
    """Run it in a new folder that holds `files`. Returns the cell that ended the run, if any."""
    started: list[int] = []
    runner = _runner()(
        kernel_name="python3",
        timeout=timeout,
        on_cell_start=lambda cell, cell_index: started.append(cell_index),
        interrupt_on_timeout=False,
        shutdown_kernel="immediate",
        raise_on_iopub_timeout=False,
        record_timing=False,
        store_widget_state=False,
        extra_arguments=["--HistoryManager.enabled=False"],
        log=logging.Logger("quiet", logging.CRITICAL),  # hangs and crashes go in the notes
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for name, content in files.items():
            sheet.save(Path(scratch, name), content)
        try:
            with mock.patch.dict(os.environ, _environment(scratch), clear=True):
                runner.preprocess(notebook, {"metadata": {"path": scratch}})
        except CellTimeoutError:
            return {started[-1]: ("hung", f"was stopped after {timeout} seconds")}
        except DeadKernelError:
            return {started[-1]: ("crashed", "killed the kernel")}
        except RuntimeError as error:
            raise OSError(f"Could not run a Python kernel: {error}") from None
    return {}


def _fail(cell: NotebookNode, why: str) -> None:
    cell.outputs = [v4.new_output("error", ename="Stopped", evalue=f"This cell {why}.")]


@cache
def _runner() -> Any:
    """nbgrader's class for running a notebook, with our choice of kernel and limits on output."""
    execute: Any = extras.load("nbgrader.preprocessors").Execute

    class Runner(execute):
        def create_kernel_manager(self) -> Any:
            manager = super().create_kernel_manager()
            # Use this Python, and not one that happens to be registered with Jupyter as "python3".
            manager.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
            if manager.has_trait("transport_encryption"):  # without it, each new kernel warns
                manager.transport_encryption = "auto"
            return manager

        def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
            if msg["content"].get("name") == "stderr":  # nbgrader would take it for a failure
                msg["content"]["name"] = "stdout"
            new = super().output(outs, msg, display_id, cell_index)
            if new and new.output_type == "stream":
                _join_printed(outs)
            if len(outs) > 2 * MOST_OUTPUTS + 1:
                outs[MOST_OUTPUTS : MOST_OUTPUTS + 2] = [v4.new_output("stream", text=CUT)]
                self.clear_display_id_mapping(cell_index)  # it holds places in `outs`
            return new

    return Runner


def _join_printed(outputs: list[NotebookNode]) -> None:
    """Add the newest piece of printed text to the one before it, and shorten the result."""
    if len(outputs) > 1 and outputs[-2].output_type == "stream":
        newest = outputs.pop()
        outputs[-1].text += newest.text
    outputs[-1].text = shortened(outputs[-1].text)
