"""The sentence under a cell that ran too early, or whose names were given away."""

import subprocess
import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from ccpso_lite.commands import lab_settings
from ccpso_lite.support import reminders

OPENING = "import ccpso_lite as cc\nmarket = cc.practice_market(5)\ndef h(x): return x\nk = 3"


@pytest.fixture
def advice(monkeypatch, tmp_path):
    """Runs cells in a new IPython, and returns what was shown under the last."""
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell(config=Config(HistoryManager={"enabled": False}))
    monkeypatch.setattr("IPython.get_ipython", lambda: shell)
    shown = []
    monkeypatch.setattr(shell, "showtraceback", lambda *_, **__: None)
    monkeypatch.setattr(shell.display_pub, "publish", lambda data: shown.append(data["text/plain"]))
    reminders.turn_on()
    reminders.turn_on()

    def run(*cells):
        for cell in cells:
            shown.clear()
            shell.run_cell(cell, store_history=True)
        return shown

    return run


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (["cc.practice_market()"], "does not know cc yet"),
        (["def f(): return market", "f()"], "does not know market yet"),
        ([OPENING, "cc = 1.5", "cc.top_k([1, 2], 1)"], "cc was a module"),
        ([OPENING, "market = 'Nikkei'", "cc.MeanVariance(market)"], "market was the lesson's"),
        ([OPENING, "market = 'Nikkei'", "cc.MeanVariance(\n  market,\n)"], "market was"),
        ([OPENING, "def f(): return h(1)", "h = 0.1", "f()"], "h was a function"),
    ],
)
def test_the_cause_and_the_remedy_are_given_once(advice, cells, said):
    (sentence,) = advice(*cells)
    assert said in sentence and "Run All Above" in sentence


@pytest.mark.parametrize(
    "cells",
    [
        ["cc = 1.5"],
        ["k = 'three'", "k + 1"],
        ["cc.top_k(market, k, 3, 4)"],
        ["market = 'Nikkei'", "len(3)"],
        ["market = 'Nikkei'", "len(market=3)"],
        ["h = 0.1", "def f(h): return h + 'a'", "f(1)"],
        ["cc = 1.5", OPENING, "cc.nothing"],
        ["def f():\n  x += 1", "f()"],
        ["def ("],
    ],
)
def test_other_mistakes_are_not_blamed_on_the_order_of_the_cells(advice, cells):
    assert advice(OPENING, *cells) == []


@pytest.mark.parametrize("in_jupyterlab", [True, False])
def test_a_kernel_starts_with_it_only_in_jupyterlab(tmp_path, monkeypatch, in_jupyterlab):
    lab_settings.write(tmp_path)
    monkeypatch.delenv("JPY_SESSION_NAME", raising=False)
    if in_jupyterlab:
        monkeypatch.setenv("JPY_SESSION_NAME", "lesson.ipynb")
    kernel = """if True:
        import sys, types
        hooks = []
        events = types.SimpleNamespace(register=lambda event, hook: hooks.append(event))
        shell = types.SimpleNamespace(events=events)
        sys.modules["IPython"] = types.SimpleNamespace(get_ipython=lambda: shell)
        names = {}
        exec(open(sys.argv[1]).read(), names)
        print(len(hooks), *names, "numpy" in sys.modules)"""
    command = [sys.executable, "-c", kernel, tmp_path / lab_settings.STARTUP_FILE]
    said = subprocess.check_output(command, text=True).split()
    assert said == [str(int(in_jupyterlab)), "__builtins__", "False"]
