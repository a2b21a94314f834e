"""Resuming never mixes two experiments, and never refuses the same one."""

import errno
import os
import shutil
import subprocess
import sys
import threading
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import version_1_runs as version_1

import ccpso_lite as cc
from ccpso_lite.experiments import storage
from ccpso_lite.support import guards

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
MARKET = cc.practice_market(20)
GRID = {"k": 4, "seeds": 3, "particles": 8, "iterations": 9, "jobs": 1, "progress": False}
INERTIA = 0.4


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results" / "runs.jsonl"


def run(path, markets=MARKET, variants="cv", **changes):
    return cc.run_experiment(markets, variants, path=path, **GRID | changes)


def assert_refused(path, *arguments, match="no longer gives", **changes):
    before = path.read_bytes()
    with pytest.raises(ValueError, match=match):
        run(path, *arguments, **changes)
    assert path.read_bytes() == before


def reads_a_global(objective, k, **settings):
    return cc.cv_pso(objective, k, **settings | {"w": INERTIA})


def with_inertia(w):
    return {"mine": lambda objective, k, **settings: cc.cv_pso(objective, k, **settings | {"w": w})}


@pytest.mark.parametrize("request_now", [{"seeds": 5}, {"seeds": 1}, {"k": 6}, {"c": 1.5}])
def test_a_changed_global_is_refused_whatever_is_asked_for(path, monkeypatch, request_now):
    run(path, MARKET, {"mine": reads_a_global})
    monkeypatch.setitem(globals(), "INERTIA", 0.9)
    assert_refused(path, MARKET, {"mine": reads_a_global}, **request_now)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_changed_closure_is_refused_and_rewritten_code_is_not(path, jobs):
    first = run(path, MARKET, with_inertia(0.4), jobs=jobs)
    assert_refused(path, MARKET, with_inertia(0.9), seeds=5, jobs=jobs)
    more = run(path, MARKET, {"mine": reads_a_global}, seeds=5, jobs=jobs)
    assert len(more) == 5 and len(more.merge(first)) == 3  # the same seconds: the saved runs


def test_a_change_at_one_k_only_is_refused(path):
    def solver(at):
        return {"mine": lambda f, k, **s: cc.cv_pso(f, k, **s | {"w": 0.9 if k == at else 0.4})}

    run(path, MARKET, solver(None), k=[3, 5, 7])
    for at in (3, 5, 7):
        assert_refused(path, MARKET, solver(at), k=[3, 5, 7])


def test_an_objective_that_changed_for_any_one_saved_selection_is_refused(path):
    utility = cc.MeanVariance(MARKET)
    tiny = {"n": 20, "seeds": 6, "particles": 2, "iterations": 1}
    for selection in run(path, {"f": lambda x: utility(x)}, **tiny)["selection"]:
        held = cc.indicator(np.array([selection]), 20)
        changed = {"f": lambda x, held=held: utility(x) * (1 + 1e-6 * (x == held).all(axis=1))}
        assert_refused(path, changed, **tiny)


def test_last_digits_and_addresses_are_not_changes(path):
    def call(scale):
        variants = {"mine": partial(cc.cv_pso, watch=lambda swarm: None)}
        kept.append(variants)  # so that the next function has another address
        return run(path, {"f": lambda x: x @ np.arange(20.0) * scale}, variants, n=20)

    kept = []
    pd.testing.assert_frame_equal(call(1), call(1 + 1e-14))


def test_checking_costs_one_run_a_cell_and_nothing_for_the_packages_own(path):
    starts = []
    options = {"k": [3, 4], "seeds": 5}
    variants = {"cv": "cv", "mine": lambda f, k, **s: starts.append(k) or cc.sv_pso(f, k, **s)}
    run(path, MARKET, variants, **options)
    starts.clear()
    run(path, MARKET, variants, **options)
    assert sorted(starts) == [3, 4]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ccpso_lite.experiments.workers.carry_out", None)
        assert len(run(path, MARKET, "cv", **options)) == 10


@pytest.mark.parametrize(
    ("then", "now"),
    [
        ("cv", "sv"),
        ("cv", reads_a_global),
        (partial(cc.cv_pso, w=0.4), partial(cc.cv_pso, w=0.4 + 1e-12)),
        (partial(cc.cv_pso, w=0.4), partial(cc.sv_pso, w=0.4)),
    ],
)
def test_a_change_that_shows_without_a_run_is_named(path, then, now):
    run(path, MARKET, {"mine": then})
    assert_refused(path, MARKET, {"mine": now}, match="variant mine is .* there")


def test_a_solver_and_its_name_are_the_same_variant(path):
    pd.testing.assert_frame_equal(run(path), run(path, MARKET, {"cv": cc.cv_pso}))


@pytest.mark.parametrize("other", [cc.practice_market(20, seed=1), MARKET])
def test_another_utility_is_refused(path, other):
    run(path, {"u": cc.MeanVariance(MARKET)})
    gamma = 11 if other is MARKET else 10
    assert_refused(path, {"u": cc.MeanVariance(other, gamma)}, match="market u is")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_noisy_objective_resumes_with_a_warning(path, jobs):
    rng = np.random.default_rng(0)
    noisy = {"f": lambda x: x @ np.arange(20.0) + rng.normal(size=len(x))}
    first = run(path, noisy, n=20, jobs=jobs)
    with pytest.warns(UserWarning, match="cannot be checked"):
        assert len(run(path, noisy, n=20, seeds=5, jobs=jobs).merge(first)) == 3
    assert_refused(path, {"f": lambda x: x @ np.arange(20.0)}, n=20, match="market f is noisy")


@pytest.mark.filterwarnings("ignore:.*over the budget")
def test_an_unseeded_solver_resumes_with_a_warning_unless_its_code_changed(path):
    def edited(objective, k):
        return cc.random_search(objective, k, evaluations=3000, seed=None)

    run(path, "practice", {"mine": version_1.unseeded})
    with pytest.warns(UserWarning, match="cannot be checked"):
        assert len(run(path, "practice", {"mine": version_1.unseeded}, seeds=4)) == 4
    assert_refused(path, "practice", {"mine": edited})


@pytest.mark.parametrize("name", version_1.CALLS)
def test_the_first_releases_files_open_and_resume(tmp_path, name, recwarn):
    path = Path(shutil.copy(version_1.FOLDER / f"{name}.jsonl", tmp_path))
    saved, call = cc.load_experiment(path), version_1.CALLS[name] | version_1.GRID | {"seeds": 3}
    resumed = cc.run_experiment(**call, path=path)
    assert len(resumed.merge(saved)) == len(saved) == len(resumed) * 2 / 3
    assert bool(recwarn) == (name == "unseeded")
    if name != "unseeded":
        fresh = cc.run_experiment(**call)
        pd.testing.assert_frame_equal(*(t.drop(columns="seconds") for t in (resumed, fresh)))


def test_the_first_releases_files_are_checked_too(tmp_path):
    path = Path(shutil.copy(version_1.FOLDER / "function.jsonl", tmp_path))
    assert_refused(path, MARKET, with_inertia(0.6), bounds="reflect")
    with pytest.raises(ValueError, match="bounds is reflect there and clip now"):
        cc.run_experiment(MARKET, {"mine": version_1.restless}, path=path, **version_1.GRID)


def test_each_run_is_forced_to_disk_as_it_ends(path, monkeypatch):
    lines = []
    monkeypatch.setattr(os, "fsync", lambda _: lines.append(path.read_bytes().count(b"\n")))
    run(path)
    assert lines == [2, 3, 4]


def never(objective, k):
    pytest.fail("a run was started")


def test_a_file_in_the_folders_place_is_reported_before_any_run(path):
    path.parent.write_bytes(b"mine")
    with pytest.raises(OSError, match=r"Cannot save .*runs\.jsonl"):
        run(path, MARKET, {"mine": never})


def test_a_read_only_folder_is_reported_before_any_run(path, monkeypatch):
    tries = []

    def refuse(file, mode):  # permissions would not stop an administrator
        tries.append(file.parent)
        raise PermissionError(errno.EACCES, "Permission denied")

    with monkeypatch.context() as patch, pytest.raises(PermissionError, match="jsonl: Permission"):
        patch.setattr(storage.Path, "open", refuse)
        patch.setattr(guards, "CONTAINER_CAPS", ())
        run(path, MARKET, {"mine": never})
    assert tries == [path.parent]


@pytest.mark.parametrize("late", [False, True])
def test_two_calls_that_start_together_never_share_a_header(path, late):
    def other_call_gets_there_first(f, k, seed):
        if not path.exists():
            run(path, particles=5)
        return range(k)

    with pytest.raises(ValueError, match="Another call"), warnings.catch_warnings(action="ignore"):
        run(path, MARKET, {"mine": other_call_gets_there_first})
    if late:  # both found the file empty, so the loser's header is in it too
        header, runs = path.read_bytes().split(b"\n", 1)
        path.write_bytes(b"\n".join([header, header.replace(b":5", b":8"), runs]))
    assert cc.load_experiment(path)["evaluations"].tolist() == [50] * 3
    assert len(run(path, particles=5, seeds=4)) == 4


def test_a_finished_file_need_not_be_writable(path, monkeypatch):
    first = run(path)
    monkeypatch.setattr(storage, "check_writable", None)
    pd.testing.assert_frame_equal(run(path), first)


def test_workers_end_with_a_killed_parent(path):
    psutil = pytest.importorskip("psutil")
    grid = GRID | {"seeds": 10**4, "jobs": 2, "path": str(path)}
    code = f"import ccpso_lite as cc; cc.run_experiment('practice', engine='numpy', **{grid})"
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.DEVNULL) as parent:
        while parent.poll() is None and not path.exists():
            time.sleep(0.02)
        workers = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()

    def alive(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 60
    while (left := list(filter(alive, workers))) and time.monotonic() < deadline:
        time.sleep(0.1)
    for worker in left:
        worker.kill()
    assert len(workers) >= 2 and not left


def test_a_browser_needs_neither_processes_nor_threads(path, monkeypatch, capsys):
    expected = run(None)["value"]
    monkeypatch.setattr(sys, "platform", "emscripten")
    monkeypatch.setitem(sys.modules, "joblib", None)
    monkeypatch.setattr(threading.Thread, "start", never)
    monkeypatch.delattr(os, "fork", raising=False)
    assert run(path, jobs=-1, progress=True)["value"].equals(expected)
    assert run(path, jobs=-1, progress=True, seeds=5).shape[0] == 5
    assert "5/5" in capsys.readouterr().err
