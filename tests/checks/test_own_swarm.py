"""The checks of project 1. tools/measure_swarm_check.py repeats the swarms' on many seeds."""

import numpy as np
import pytest
from own_swarms import RIGHT, WRONG, built

import ccpso_lite as cc
from ccpso_lite.checks.own_swarm import judge

FAULTS = [(name, words) for words, swarms in WRONG.items() for name in swarms]
DISTANCE = np.random.default_rng(1).random((30, 7))


@pytest.fixture
def verdict(capsys):
    def said(name, answer):
        cc.check(name, answer)
        return capsys.readouterr().out

    return said


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_swarm_passes_in_any_style(name, verdict):
    assert verdict("own_swarm", built(RIGHT[name])).startswith("✓")


@pytest.mark.parametrize(("name", "words"), FAULTS, ids=[name for name, _ in FAULTS])
def test_a_wrong_swarm_is_told_what_is_wrong(name, words, verdict):
    said = verdict("own_swarm", built(WRONG[words][name]))
    assert said.startswith("✗") and words in said


def test_a_swarm_that_scores_single_rows_is_warned_about_its_own_f(verdict):
    assert "single rows" in verdict("own_swarm", built(RIGHT["score first"]))
    assert "single rows" not in verdict("own_swarm", built(RIGHT["lists"]))


@pytest.mark.parametrize(("seconds", "words"), [(0.12, "take 8 minutes"), (0.001, "nothing else")])
def test_a_slow_objective_passes_with_a_warning(seconds, words, verdict, monkeypatch):
    def f(rows):
        return np.array([-DISTANCE[row > 0].min(axis=0).mean() for row in rows])

    f.n = len(DISTANCE)
    monkeypatch.setattr("ccpso_lite.checks.blank_page.perf_counter", iter([0, seconds]).__next__)
    said = verdict("own_objective", (f, DISTANCE))
    assert said.startswith("✓") and words in said


def test_the_packages_swarms_behave_well_but_are_not_an_answer(verdict):
    def borrowed(f, k, variant, c, particles, iterations, seed):
        solver = cc.sv_pso if variant == "sv" else cc.cv_pso
        return solver(f, k, c=c, particles=particles, iterations=iterations, seed=seed).selection

    judge(borrowed)
    assert "NumPy alone" in verdict("own_swarm", borrowed)


@pytest.mark.parametrize(
    ("score", "words"),
    [
        (lambda row: -DISTANCE[row > 0].min(axis=0).mean(), "✓"),
        (lambda row: DISTANCE[row > 0].min(axis=0).mean(), "minus the error"),
        (lambda row: -DISTANCE[row > 0].min(axis=0).sum(), "not the sum"),
        (lambda row: -DISTANCE[row > 0].min(axis=1).mean(), "axis=0"),
        (lambda row: -DISTANCE[row > 0].mean(), "only its nearest"),
        (lambda row: -(DISTANCE.T * row).min(axis=1).mean(), "left out"),
        (lambda row: -DISTANCE[row > 0].min(axis=0), "one score for each row"),
    ],
)
def test_the_objective(score, words, verdict):
    def f(rows):
        return np.array([score(row) for row in rows])

    assert verdict("own_objective", (f, DISTANCE)).startswith("✗")  # it has no n yet
    f.n = len(DISTANCE)
    assert words in verdict("own_objective", (f, DISTANCE))


@pytest.mark.parametrize(
    ("rate", "words"),
    [
        (lambda a, b: (1 + np.sign(a[:, None] - b).mean()) / 2, "✓"),
        (lambda a, b: (1 - np.sign(a[:, None] - b).mean()) / 2, "win rate of b"),
        (lambda a, b: (a[:, None] > b).mean(), "as half a win"),
        (lambda a, b: (a[:, None] >= b).mean(), "only half a win"),
        (lambda a, b: (1 + np.sign(a - b[: len(a)]).mean()) / 2, "Pair every score"),
    ],
)
def test_the_win_rate(rate, words, verdict):
    assert words in verdict("own_win_rate", rate)
