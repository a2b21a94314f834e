"""Project 2, solved: its goal, what its text says, its checks and its further projects."""

import re

import nbformat
import numpy as np
import pytest
from lessons import ROOT, beats, run_cell, solved

import ccpso_lite as cc

PATH = ROOT / "notebooks/projects/2_your_own_problem.ipynb"
CELLS = nbformat.read(PATH, as_version=4).cells
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def project():
    namespace, printed = solved(PATH)
    return namespace | {"printed": printed}


def test_the_solution_passes_its_checks_and_meets_the_goal(project):
    assert project["printed"].count("✓") == 2 and "Goal met!" in project["printed"]
    assert project["verdicts"]["winner"].tolist() == ["mine"] + ["undecided"] * 3
    assert project["runs"]["evaluations"].max() == 1000


def test_the_tuned_settings_are_the_best_of_their_trials(project):
    medians = project["trials"].groupby(["variant", "c", "curiosity"], sort=False)["value"].median()
    assert medians["mine"].idxmax()[1] == project["tuned_mine"].keywords["curiosity"]
    assert medians["cv"].idxmax()[0] == str(project["tuned_cv"].keywords["c"])
    assert not set(project["trials"]["seed"]) & set(project["runs"]["seed"])


def test_the_text_reads_the_table_rightly(project):
    table = project["table"]
    rivals = table.loc[["climb", "genetic", "binary", "greedy"], "training R²"]
    assert (rivals.idxmax(), rivals.idxmin()) == ("climb", "greedy")
    assert table.loc[["climb", "cv"], "true features"].tolist() == [6, 4]
    assert table.loc[["climb", "cv"], "held-back R²"].round(2).tolist() == [0.81, 0.70]
    assert (table["held-back R²"] < table["training R²"]).all()


def test_the_goal_is_met_on_fresh_seeds_and_not_by_the_starting_method(project):
    start = next(cell.source for cell in CELLS if cell.source.startswith("def my_method"))
    run_cell(start, starting := {"np": np, "cc": cc})
    methods = {"mine": project["tuned_mine"], "cv": "cv", "start": starting["my_method"]}
    values = project["race"](methods, range(500, 508)).groupby("variant")["value"].agg(list)
    assert beats(values["mine"], values["cv"]) and not beats(values["start"], values["cv"])


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("np.ones(", "np.zeros(", "Fit a constant"),
        ("lstsq(table, y)", "lstsq(new_table, y_new)", "Fit on X and y"),
        ("[:, chosen]", "", "only the chosen"),
        ("return 1 - ", "return ", "Subtract it from 1"),
    ],
)
def test_a_slip_in_the_objective_is_named(old, new, advice, capsys):
    folded = next(cell.source for cell in CELLS if "```python\ndef r_squared" in cell.source)
    solution = re.search(r"```python\n(.*?)```", folded, re.S)[1]
    run_cell(solution.replace(old, new), namespace := {"np": np})
    cc.check("r_squared", namespace["r_squared"])
    assert re.match(f"✗.*{advice}", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("train", "test", "says"),
    [
        (range(30, 100), range(30), "✓"),
        (range(60), range(50, 100), "10 rows are in both"),
        (range(95), range(95, 100), "You hold back 5%"),
        (range(40), range(50, 100), "each row once"),
        (np.ones((50, 2)), np.ones((50, 2)), "row numbers"),
    ],
)
def test_the_split_is_checked(train, test, says, capsys):
    cc.check("hold_back", (train, test))
    assert says in capsys.readouterr().out


@pytest.mark.parametrize("step", re.findall(r"```python\n(.*?)```", CELLS[-1].source, re.S))
def test_each_further_project_has_a_first_step_that_runs(project, step):
    namespace = dict(project)
    try:
        run_cell(step, namespace)
    except cc.DataUnavailable:
        pytest.skip("needs OR-Library's indtrack1.txt: set CCPSO_DATA")
    f = cc.one_at_a_time(namespace["score"], namespace["N"])
    history = cc.climb(f, namespace["K"], evaluations=100).history
    assert history[-1] > history[0]


def test_the_figure_and_the_table_can_be_taken_away(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_cell(re.search(r"```python\n(.*?)```", CELLS[-2].source, re.S)[1], project)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["my_race.csv", "my_race.pdf"]
