"""The parts of an experiment that version 0.3.0 let a program call by themselves."""

import pytest

import ccpso_lite as cc
from ccpso_lite.experiments.resuming import check_unchanged, settings_of
from ccpso_lite.experiments.workers import Task, run_all, run_one


def guess(objective, k, seed, tries=20):
    return cc.random_search(objective, k, evaluations=tries, seed=seed)


def test_a_run_is_made_saved_and_checked(utility, tmp_path):
    path = tmp_path / "runs.jsonl"
    cc.run_experiment({"m": utility}, {"guess": guess}, 3, seeds=[4], path=path, jobs=1)
    settings = settings_of({"m": utility}, {"guess": guess}, 10.0, {"guess": {"tries": 20}}, {})
    assert settings == cc.load_experiment(path).attrs["settings"]

    task = Task(("m", "guess", 3, "none", 4), guess, utility, {"seed": None, "tries": 20})
    [run] = run_all([task], jobs=1)
    assert run["value"] == run_one(*task)["value"] == guess(utility, 3, 4).value

    check_unchanged(path, settings, {task.key: run}, [task], 1)
    with pytest.raises(ValueError, match="no longer gives"):
        check_unchanged(path, settings, {task.key: run | {"value": 1.0}}, [task], 1)
