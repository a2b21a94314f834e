"""Run a rebuilt notebook under nbgrader, whatever its cells do, and score it."""

import logging
import tempfile
from copy import deepcopy
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader import utils
from nbgrader.preprocessors import Execute

from .submissions import name_of

MOST_STOPS = 5  # cells that may hang or crash before the rest of the notebook is given up
MOST_OUTPUTS = 50  # kept for one cell, so that printing for ever cannot fill the memory
MOST_CHARACTERS = 5000  # kept of one piece of printed text

_QUIET = logging.Logger("coursework", logging.CRITICAL)  # hangs and crashes go in the notes


class _Run(Execute):
    current = 0  # the index of the cell being run

    def create_kernel_manager(self) -> Any:
        manager = super().create_kernel_manager()
        # Use this Python, and not one that happens to be registered with Jupyter as "python3".
        manager.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
        if manager.has_trait("transport_encryption"):  # without it, each new kernel warns
            manager.transport_encryption = "auto"
        return manager

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self.current = index
        return super().preprocess_cell(cell, resources, index)

    def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
        content = msg["content"]
        # nbgrader would take a mere warning for a failed test.
        if content.get("name") == "stderr":
            return None
        if len(outs) >= MOST_OUTPUTS and msg["msg_type"] == "stream":
            return None
        if "text" in content:
            content["text"] = content["text"][:MOST_CHARACTERS]
        if len(outs) >= 2 * MOST_OUTPUTS and msg["msg_type"] != "error":
            return None
        return super().output(outs, msg, display_id, cell_index)


def run(notebook: NotebookNode, timeout: int) -> tuple[NotebookNode, dict[int, tuple[str, str]]]:
    """The notebook with its outputs, and a status and a reason for each cell that was stopped.

    After a hang or a crash it starts afresh without that cell, so other questions still count.
    """
    stopped: dict[int, tuple[str, str]] = {}
    while True:
        attempt = deepcopy(notebook)
        for index in stopped:
            attempt.cells[index].metadata.tags = ["skip-execution"]
        runner = _Run(
            kernel_name="python3",
            timeout=timeout,
            interrupt_on_timeout=False,
            shutdown_kernel="immediate",
            raise_on_iopub_timeout=False,
            record_timing=False,
            store_widget_state=False,
            extra_arguments=["--HistoryManager.enabled=False"],
            log=_QUIET,
        )
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            try:
                with utils.setenv(NBGRADER_EXECUTION="autograde"):
                    runner.preprocess(attempt, {"metadata": {"path": scratch}})
                break
            except CellTimeoutError:
                stopped[runner.current] = ("hung", f"was stopped after {timeout} seconds")
            except DeadKernelError:
                stopped[runner.current] = ("crashed", "killed the kernel")
            except RuntimeError as error:
                raise OSError(f"Could not run a Python kernel: {error}") from None
        if len(stopped) == MOST_STOPS:
            break

    for index, cell in enumerate(attempt.cells):
        if index in stopped:
            cell.outputs = [_failure(f"This cell {stopped[index][1]}.")]
        elif cell.cell_type == "code" and cell.source.strip() and cell.execution_count is None:
            cell.outputs = [_failure("Too many earlier cells hung or crashed to reach this one.")]
    return attempt, stopped


def scores(notebook: NotebookNode) -> dict[str, float | None]:
    """nbgrader's mark for each question, or None where a person has to read the answer."""
    added_cells = any(cell.metadata.get("added") for cell in notebook.cells)
    marks: dict[str, float | None] = {}
    for cell in filter(utils.is_grade, notebook.cells):
        # An answer that was left untouched gets 0, unless it could be in a cell of its own.
        unsure = utils.is_solution(cell) and added_cells
        marks[name_of(cell)] = None if unsure else utils.determine_grade(cell)[0]
    return marks


def _failure(reason: str) -> NotebookNode:
    return v4.new_output("error", ename="Stopped", evalue=reason, traceback=[])
