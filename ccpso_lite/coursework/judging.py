"""Run the checks inside a student's kernel, so that a mark depends on the answer alone.

A check has global names of its own: Python's, those that our cells set, and the answers. It passes
if it passes in either of two settings:

- the notebook as the student wrote it;
- the notebook *mended*: the names of Python and of our cells mean what they should, our answers
  stand in for earlier ones that failed, and the answer is run again, past any line that fails.
"""

import builtins
import inspect
import json
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, NamedTuple
from unittest import mock

from .checking import TooClose
from .snippets import Names, defined, needed, run, run_past_errors

PYTHONS_OWN = {name for name in vars(builtins) if not name.startswith("_")}


class Step(NamedTuple):
    """One code cell of the assignment."""

    name: str
    kind: str  # "given", "answer" or "check"
    ours: str
    theirs: str


def judge(steps: list[tuple[str, str, str, str]]) -> "Judge":
    """The one judge of the notebook whose cell calls this."""
    theirs = inspect.stack(0)[1].frame.f_globals
    return theirs.setdefault("_ccpso_judge", Judge([Step(*step) for step in steps], theirs))


class Judge:
    def __init__(self, steps: list[Step], theirs: Names) -> None:
        self.steps = [Step("start", "", "", ""), *steps, Step("end", "", "", "")]
        self.theirs = theirs  # the notebook's global names
        self.ours: Names = {}  # those of the checks
        self.given: Names = {}  # what our cells have set
        self.sound: Names = {}  # what the student's answers were when they passed a check
        self.done: set[Step] = set()  # our cells that have run, and the checks that have passed

    def check(self, name: str) -> Any:
        """Raise if the check fails, or return its value, which nbgrader may take as a mark."""
        (check,) = (step for step in self.steps if step.name == name)
        answer = self._judged_by(check)
        # An earlier answer that failed may hang, so it is tried only if ours does not help.
        settings = [True, False] if self._failed(answer, check) else [False, True]
        errors = {}
        for mended in settings:
            try:
                return self._attempt(check, answer, mended)
            except TooClose:
                raise
            except Exception as error:
                errors[mended] = error
        raise errors[True]

    def oral(self, script: str) -> str:
        """The questions of an assignment's oral and their answers, as JSON."""
        names: Names = {}
        run(script, names)
        end = self.steps[-1]
        last_check = next((step for step in reversed(self.steps) if step.kind == "check"), end)
        with self._mended(last_check, self._failed(end, end)):
            return json.dumps(list(names["questions"](self.ours, self.sound)))

    def _attempt(self, check: Step, answer: Step, mended: bool) -> Any:
        with self._mended(check, self._failed(answer, check)) if mended else nullcontext():
            errors = run_past_errors(answer.theirs, self.theirs) if mended else []
            self._catch_up(check)
            try:
                value = run(check.ours, self.ours)
            except NameError as error:
                raise (errors[0] if errors else error) from None  # why the name is missing
            passed_with = _only(defined(answer.ours), self.theirs)

        self.done.add(check)
        self.given |= _only(defined(check.ours), self.ours)
        self.sound |= passed_with
        for name, thing in (self.given | passed_with).items():
            self.theirs.setdefault(name, thing)  # for the figures further down
        return value

    @contextmanager
    def _mended(self, check: Step, failed: list[Step]) -> Iterator[None]:
        with mock.patch.dict(self.theirs):
            for name in PYTHONS_OWN:
                self.theirs.pop(name, None)
            self.theirs |= self.sound
            for answer in failed:
                self._catch_up(answer)
                run_past_errors(answer.ours, self.ours)
                self.theirs |= _only(defined(answer.ours), self.ours)
            self._catch_up(check)
            self.theirs |= _only(set(self.given), self.ours)
            yield

    def _catch_up(self, to: Step) -> None:
        """Make our names afresh for a step, running those of our cells that have not yet run."""
        self.ours.clear()
        self.ours |= _only(self.theirs.keys() - PYTHONS_OWN, self.theirs)
        self.ours |= self.given
        for step in self._above(to):
            if step.kind == "answer":
                self.ours |= _only(defined(step.ours), self.theirs)
            elif step.kind == "given" and step not in self.done:
                self.done.add(step)
                run_past_errors(step.ours, self.ours)
                self.given |= _only(defined(step.ours), self.ours)

    def _judged_by(self, check: Step) -> Step:
        """The last answer that a check uses, by itself or through our cells, or else the start."""
        wanted = needed(check.ours)
        for step in reversed(self._above(check)):
            if defined(step.ours) & wanted:
                if step.kind == "answer":
                    return step
                wanted = wanted | needed(step.ours)
        return self.steps[0]

    def _failed(self, above: Step, before: Step) -> list[Step]:
        """The answers above one step that did not pass a check which stands before another."""
        checks = [step for step in self._above(before) if step.kind == "check"]
        failed = {self._judged_by(check) for check in checks if check not in self.done}
        return [step for step in self._above(above) if step in failed]

    def _above(self, step: Step) -> list[Step]:
        return self.steps[: self.steps.index(step)]


def _only(wanted: set[str], names: Names) -> Names:
    return {name: names[name] for name in wanted if name in names}
