"""Say what to do when a cell fails because it ran too early, or because a name was given away.

This runs as a kernel starts, before the package is imported, so it needs only Python itself.
"""

import dis
import re
import sys
from types import FunctionType, ModuleType, TracebackType
from typing import Any

REMEDY = "choose *Run → Run All Above Selected Cell*"
READS_A_NAME = ("LOAD_NAME", "LOAD_GLOBAL")


def turn_on(remedy: str = REMEDY) -> None:
    """Watch the cells that this kernel runs from now on."""
    shell = sys.modules["IPython"].get_ipython()
    if not hasattr(shell, "ccpso_reminders"):
        shell.ccpso_reminders = Reminders(shell, remedy)
        shell.events.register("post_run_cell", shell.ccpso_reminders.after_cell)


class Reminders:
    def __init__(self, shell: Any, remedy: str) -> None:
        self.shell = shell
        self.remedy = remedy
        self.tools: dict[str, str] = {}  # each name that has held a tool, and what that was

    def after_cell(self, result: Any) -> None:
        for name, value in list(self.shell.user_ns.items()):
            if tool := _as_a_tool(value):
                self.tools[name] = tool
        error = result and result.error_in_exec
        if error and (advice := self.advice(error)):
            plain = re.sub("[*`]", "", advice)
            self.shell.display_pub.publish({"text/markdown": advice, "text/plain": plain})

    def advice(self, error: BaseException) -> str:
        if type(error) is NameError and error.name:
            return (
                f"**Python does not know `{error.name}` yet.** If a cell above makes it, "
                f"click this cell, {self.remedy}, and then run this cell again."
            )
        if not isinstance(error, AttributeError | TypeError | ValueError):
            return ""
        names = self.shell.user_ns
        for name in self._names_on_the_failing_lines(error):
            if name in self.tools and name in names and _is_plain(names[name]):
                return (
                    f"**`{name}` was {self.tools[name]}, but a cell has given that name to "
                    f"something else.** If that was yours, rename it. Then click this cell, "
                    f"{self.remedy}, and run this cell again."
                )
        return ""

    def _names_on_the_failing_lines(self, error: BaseException) -> list[str]:
        found = []
        step = error.__traceback__
        while step:
            if step.tb_frame.f_globals is self.shell.user_ns:
                found += _names_read(step)
            step = step.tb_next
        return found


def _names_read(step: TracebackType) -> list[str]:
    """The notebook's names that are read on the lines of the expression that failed."""
    code = step.tb_frame.f_code
    first, last, *_ = list(code.co_positions())[step.tb_lasti // 2]
    lines = range(first or 0, (last or 0) + 1)
    reads = (one for one in dis.get_instructions(code) if one.opname in READS_A_NAME)
    return [one.argval for one in reads if one.positions and one.positions.lineno in lines]


def _as_a_tool(value: object) -> str:
    """Describe a module, a function or one of the course's objects. Anything else gives ""."""
    kind = type(value)
    if issubclass(kind, ModuleType):
        return "a module"
    if kind is FunctionType:
        return "a function"
    if str(kind.__module__).startswith("ccpso_lite."):
        return f"the lesson's `{kind.__name__}`"
    return ""


def _is_plain(value: object) -> bool:
    return not _as_a_tool(value) and not callable(value)
