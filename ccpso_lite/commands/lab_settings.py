"""Settings that make JupyterLab look after a learner.

`ccpso-lite start` uses them for one run. Binder starts JupyterLab itself, so postBuild runs this
module, which writes them into the Python environment.
"""

import json
import os
import sys
from pathlib import Path

from ..support import reminders

LAB_CONFIG = Path("jupyter/labconfig")
STARTUP_FILE = Path("ipython/startup/ccpso-lite.py")

DEFAULTS = {
    # The question about news comes in a box that covers the first lesson.
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false"},
    "@jupyterlab/docmanager-extension:plugin": {
        "autosaveInterval": 2,
        "defaultViewers": {"markdown": "Markdown Preview"},
    },
    "@jupyterlab/notebook-extension:tracker": {"kernelShutdown": True},
}
# Only a kernel that JupyterLab starts has this variable: the grader's and the tests' do not.
STARTUP = """\
if "JPY_SESSION_NAME" in __import__("os").environ and "IPython" in __import__("sys").modules:
    __import__("runpy").run_path({!a})["turn_on"]()
"""


def write(etc: Path) -> None:
    """Fill a folder that is laid out as an environment's etc/."""
    _write(etc / LAB_CONFIG / "default_setting_overrides.json", json.dumps(DEFAULTS))
    _write(etc / STARTUP_FILE, STARTUP.format(reminders.__file__))


def for_one_run(scratch: Path, notebook: Path, cell: str) -> dict[str, str]:
    """Write the settings to an empty folder. Returns the variables that lead Jupyter to it."""
    write(scratch)
    stopped_at = {"ccpsoPath": notebook.as_posix(), "ccpsoCell": cell}  # for widgets/extension
    _write(scratch / LAB_CONFIG / "page_config.json", json.dumps(stopped_at))
    places = [str(scratch / LAB_CONFIG.parent), os.environ.get("JUPYTER_CONFIG_PATH")]
    return {
        "JUPYTER_CONFIG_PATH": os.pathsep.join(filter(None, places)),
        "PYTHONSTARTUP": str(scratch / STARTUP_FILE),
        # No tab is opened again from the last run, since each would start a Python of its own.
        "JUPYTERLAB_WORKSPACES_DIR": str(scratch / "workspaces"),
    }


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="ascii")


if __name__ == "__main__":
    write(Path(sys.prefix) / "etc")
