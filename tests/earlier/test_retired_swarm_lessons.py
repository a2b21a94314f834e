"""The exercises and figures that only earlier copies of lessons 04 to 07 have."""

import runpy

import numpy as np
import pytest
from lessons import ROOT

import ccpso_lite as cc
from ccpso_lite import plots, widgets

LOOP = runpy.run_path(ROOT / "tests/notebooks/answers/lesson_04.py")["LOOP"]


def history_only(old="", new=""):
    namespace = {"np": np, "cc": cc}
    exec(LOOP.replace(old, new), namespace)
    return lambda *arguments: namespace["sv_loop"](*arguments)[1]


@pytest.mark.parametrize(
    "name, answer, words",
    [
        ("sv_swarm", history_only(), "✓"),
        ("04.4", history_only(".clip(-1, 1)", ".clip(0, 1)"), "may be negative"),
        ("sv_swarm", history_only("p_values.max())", "values.max())"), "Your history is"),
        ("overshoot", 0.8, "✓"),
        ("overshoot", 0.7, "That is the velocity"),
        ("reflect", lambda x: 2 * x.clip(0, 1) - x, "✓"),
        ("05.2", lambda x: x % 1, "✗"),
        ("05.4", lambda x, held, variant: np.where(variant == "cv", x, held), "✓"),
        ("05.4", lambda x, held, variant: held if variant == "sv" else x * held, "✗"),
        ("06.1", {"k": 10, "c": 0.5}, "✓"),
        ("06.1", {"k": 20, "c": 0.5}, "on the map"),
    ],
)
def test_an_earlier_exercise_is_judged_as_it_was_set(name, answer, words, capsys):
    cc.check(name, answer)
    assert words in capsys.readouterr().out


def test_the_earlier_figures_draw():
    assert "sawtooth" in plots.small_pushes({"sv": [0, 0.2], "cv": [0, 0.2]}, 0.5).alt
    for panel in widgets.sv_against_cv(), widgets.table_browser("stylized"):
        assert panel.error is None and bytes(panel.image.value).startswith(b"\x89PNG")
