import gzip
import json
import subprocess
import sys
import time
from functools import partial

import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc
from ccpso_lite.commands import main as cli
from ccpso_lite.experiments import paper
from ccpso_lite.experiments.catalogue import objective_for

GRID = {"k": [2, 4], "c": [1.5, "varying"], "seeds": 2, "particles": 8, "iterations": 9}
GRID |= {"jobs": 1, "progress": False}
MARKET = cc.practice_market(20)
STANDARD = ["climb", "genetic", "binary"]


def run(markets=MARKET, **changes):
    return cc.run_experiment(markets, **GRID | changes).drop(columns="seconds")


def test_each_row_is_the_run_that_it_names():
    runs = run()
    assert len(runs) == 16
    histories = cc.value_at(runs, range(10))["value"].to_numpy().reshape(16, 10)
    for row, history in zip(runs.itertuples(), histories, strict=True):
        solver = {"sv": cc.sv_pso, "cv": cc.cv_pso}[row.variant]
        c = 1.5 if row.c == "1.5" else row.c
        own = solver(cc.MeanVariance(MARKET), row.k, c=c, seed=row.seed, particles=8, iterations=9)
        assert (row.value, row.selection) == (own.value, tuple(own.selection))
        assert np.array_equal(history, own.history)
    by_evaluations = cc.value_at(runs, evaluations=[7, 8, 80])["value"].to_numpy().reshape(16, 3)
    assert np.array_equal(by_evaluations.T, [[-np.inf] * 16, histories[:, 0], histories[:, 9]])


def test_rivals_get_equal_evaluations_and_no_c():
    runs = run(variants=["cv", "sv-de", "cv-de", "swap", "random", "annealing", *STANDARD])
    assert set(runs["evaluations"]) == {80}
    assert set(runs.loc[runs["variant"] != "cv", "c"]) == {"none"}


@pytest.mark.parametrize(
    "mixed",
    [
        "mixed",
        partial(cc.mixed_pso, w=0.4),
        lambda f, k, **settings: cc.mixed_pso(f, k, **settings),
    ],
)
@pytest.mark.parametrize("asked", [{}, {"bounds": "clip"}])
def test_the_mixed_swarm_keeps_its_own_walls_unless_told(mixed, asked):
    runs = run(variants={"mixed": mixed, "cv": "cv"}, k=4, c=2, seeds=[3], **asked)
    for row, solver in zip(runs.itertuples(), (cc.mixed_pso, cc.cv_pso), strict=True):
        own = solver(cc.MeanVariance(MARKET), 4, seed=3, particles=8, iterations=9, **asked)
        assert row.gain_values == tuple(np.unique(own.history))


def test_named_markets_are_made_once_and_only_the_stylized_one_for_each_k():
    assert objective_for("practice", 3) is objective_for("practice", 4)
    assert objective_for("practice", 3, gamma=2).gamma == 2
    assert [np.count_nonzero(objective_for("stylized", k).market.mean) for k in (3, 4)] == [3, 4]


def test_results_do_not_depend_on_the_workers():
    markets = {"big": "stylized", "own": lambda x: x[:, ::3].sum(axis=1)}
    pd.testing.assert_frame_equal(run(markets, n=500, jobs=2), run(markets, n=500))


def test_the_same_call_runs_on_a_dask_cluster(tmp_path, engine):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    import joblib

    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **local) as cluster,
        distributed.Client(cluster) as client,
        joblib.parallel_config(backend="dask"),
    ):
        remote = run(jobs=-1, path=tmp_path / "runs.jsonl", engine=engine)
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) >= 16
    pd.testing.assert_frame_equal(remote, run())


def test_a_file_cut_at_any_point_resumes_to_the_same_results(tmp_path):
    path = tmp_path / "runs.jsonl"
    whole = run(path=path)
    content = path.read_bytes()
    header = content.index(b"\n")
    second = content.index(b"\n", header + 1)
    for cut in (0, 9, header, header + 1, header + 3, second, len(content) // 2, len(content) - 2):
        path.write_bytes(content[:cut])
        pd.testing.assert_frame_equal(run(path=path), whole)
        assert path.read_bytes().startswith(content[: content.rfind(b"\n", 0, cut) + 1])
        assert len([json.loads(line) for line in path.read_bytes().splitlines()]) == 17


def test_a_killed_process_loses_no_finished_run(tmp_path):
    path = tmp_path / "runs.jsonl"
    grid = {"markets": "practice", "particles": 8, "iterations": 9, "jobs": 1, "progress": False}
    code = f"import ccpso_lite as cc; cc.run_experiment(seeds=10**5, path={str(path)!r}, **{grid})"
    with subprocess.Popen([sys.executable, "-c", code]) as process:
        while process.poll() is None and (not path.exists() or path.stat().st_size < 5000):
            time.sleep(0.02)
        process.kill()
    saved = cc.load_experiment(path)
    seeds = int(saved["seed"].max()) + 3
    resumed = cc.run_experiment(seeds=seeds, path=path, **grid)
    assert len(resumed.merge(saved)) == len(saved) > 5  # the same seconds, so not run again
    assert resumed["value"].equals(cc.run_experiment(seeds=seeds, **grid)["value"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"particles": 9}, "particles is 8 there and 9 now"),
        ({"bounds": "reflect"}, "bounds is clip there and reflect now"),
        ({"gamma": 5}, "gamma"),
        ({"markets": cc.practice_market(20, seed=1)}, "market Practice"),
        ({"variants": {"sv": "sv", "cv": partial(cc.cv_pso, w=0.5)}}, "variant cv"),
    ],
)
def test_other_settings_are_refused(tmp_path, changes, message):
    path = tmp_path / "runs.jsonl"
    run(path=path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match=message):
        run(path=path, **changes)
    assert path.read_bytes() == before


def test_a_changed_objective_is_refused_and_more_seeds_are_not(tmp_path):
    options = {"path": tmp_path / "runs.jsonl", "n": 12}
    run({"f": lambda x: x[:, 0]}, **options)
    assert len(run({"f": lambda x: x[:, 0]}, seeds=3, w=0.4, engine="numpy", **options)) == 24
    with pytest.raises(ValueError, match="market f"):
        run({"f": lambda x: x[:, 1]}, **options)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: b"my notes", "not a whole ccpso-lite results file"),
        (lambda content: content.replace(b'"version":1', b'"version":2'), "Update ccpso-lite"),
        (lambda content: content.replace(b'"value"', b"oops", 1), "Line 2 .* is damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_left_alone(tmp_path, damage, message):
    path = tmp_path / "runs.jsonl"
    run(path=path)
    path.write_bytes(content := damage(path.read_bytes()))
    with pytest.raises(ValueError, match=message):
        run(path=path)
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"k": [2, 21]}, "from 1 to 20"),
        ({"seeds": []}, "seeds is empty"),
        ({"particle": 3}, "'particle'"),
        ({"variants": ["pso"]}, "'sv', 'cv'"),
        ({"markets": [MARKET, MARKET]}, "same label"),
        ({"variants": ["cv-de"], "crossover": "two-point"}, "'block', 'binomial'"),
    ],
)
def test_a_bad_grid_leaves_no_file_to_trip_over(tmp_path, changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        run(path=tmp_path / "runs.jsonl", **changes)
    assert not list(tmp_path.iterdir())


def test_a_gzipped_file_opens_in_order_but_takes_no_more_runs(tmp_path):
    runs = run(path=tmp_path / "runs.jsonl", variants=["cv", "sv"])
    content = gzip.compress((tmp_path / "runs.jsonl").read_bytes())
    for name in ("runs.jsonl.gz", "renamed.jsonl"):
        (tmp_path / name).write_bytes(content)
        opened = cc.load_experiment(tmp_path / name)
        assert opened.drop(columns="seconds").equals(runs)
        assert opened.attrs["settings"]["variant cv: particles"] == 8
    for name in ("new.jsonl.gz", "renamed.jsonl"):
        with pytest.raises(ValueError, match="uncompressed"):
            run(path=tmp_path / name)


def test_the_medians_interval_uses_the_tabulated_ranks():
    for n, low, high in ((6, 1, 6), (10, 2, 9), (20, 6, 15), (100, 40, 61)):
        assert cc.median_interval(np.arange(n, 0, -1)) == ((n + 1) / 2, low, high)
    assert cc.median_interval([1, 2, 3, 4, 5]) == (3, -np.inf, np.inf)


def test_the_medians_interval_agrees_with_exact_counting():
    for n in [*range(6, 130), 1001, 4000]:
        ways, total, outside = 1, 1, 0
        while 40 * total <= 2**n:
            outside += 1
            ways = ways * (n - outside + 1) // outside
            total += ways
        assert cc.median_interval(np.arange(1, n + 1))[1:] == (outside, n + 1 - outside)


def test_reproduce_prints_table_1_and_says_why_table_2_is_missing(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("CCPSO_DATA", str(tmp_path))
    monkeypatch.setenv("CCPSO_CACHE", str(tmp_path))
    status = cli.main(["reproduce", "--quick", "--seeds=1", "--jobs=1", f"--out={tmp_path}"])
    out = capsys.readouterr().out
    assert status == 1 and "Table 1, accuracy" in out and "Table 2 was not run" in out
    runs = cc.load_experiment(tmp_path / "quick-defaults-stylized.jsonl")
    counted = [100 * np.mean(np.array(row.selection) < row.k) for row in runs.itertuples()]
    assert len(runs) == 36
    assert paper.scores(runs, [100])["score"].tolist() == pytest.approx(counted)


def test_a_solver_with_open_settings_is_handed_the_walls():
    def mine(f, k, **settings):
        assert settings["bounds"] == "clip"
        return cc.cv_pso(f, k, **settings)

    assert len(run(variants={"mine": mine}, k=4, c=2, seeds=1)) == 1
