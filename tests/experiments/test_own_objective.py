"""An objective from a function of one selection."""

import itertools
import pickle
import sys

import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc
from ccpso_lite.experiments import own_objective

UTILITY = cc.MeanVariance(cc.practice_market(20))
SMALL = {"particles": 10, "iterations": 30}


@pytest.mark.parametrize("engine", ["plain", "numpy"])
@pytest.mark.parametrize("noisy", [False, True])
def test_it_gives_the_same_search_and_scores_each_selection_once(engine, noisy):
    seen = []

    def score(chosen):
        assert chosen.dtype.kind == "i"
        seen.append(tuple(chosen))
        value = UTILITY.of(chosen)
        chosen[:] = 0  # which must harm nothing
        return value

    f = cc.one_at_a_time(score, 20, noisy=noisy)
    result, expected = (cc.sv_pso(g, 4, engine=engine, **SMALL) for g in (f, UTILITY))
    assert result.history.tolist() == expected.history.tolist()
    assert (f.best.value, f.best.selection.tolist()) == (result.value, result.selection.tolist())
    assert all(list(chosen) == sorted(chosen) for chosen in seen)
    assert (f.asked, f.scored) == (310, len(seen))
    assert len(seen) == (310 if noisy else len(set(seen))) and len(set(seen)) < 310


def test_its_memory_keeps_within_its_share_of_the_limit(monkeypatch):
    monkeypatch.setenv("CCPSO_MEMORY_MB", "1")
    f = cc.one_at_a_time(sum, 20)
    for chosen in itertools.combinations(range(20), 3):
        assert f.of(chosen) == sum(chosen) and f.of([0, 1, 2]) == 3
    assert f.scored == 1140  # the one in constant use was never forgotten
    size = sys.getsizeof(f._known) + sum(map(sys.getsizeof, [*f._known, *f._known.values()]))
    assert 30_000 < size < 130_000


def test_an_interrupt_leaves_the_best_so_far(capsys):
    values = []

    def score(chosen):
        if len(values) == 25:
            raise KeyboardInterrupt
        values.append(UTILITY.of(chosen))
        return values[-1]

    f = cc.one_at_a_time(score, 20)
    with pytest.raises(KeyboardInterrupt):
        cc.cv_pso(f, 4, **SMALL)
    assert f.best.value == max(values) == UTILITY.of(f.best.selection)
    assert "25 selections scored" in (said := capsys.readouterr().out) and ".best" in said


def test_the_best_is_not_a_smaller_selection_that_greedy_passed():
    f = cc.one_at_a_time(lambda chosen: -chosen.sum(), 20)
    cc.greedy(f, 3)
    assert f.best.selection.tolist() == [0, 1, 2]


@pytest.mark.parametrize("progress", [True, False])
def test_a_long_search_reports_less_and_less_often(monkeypatch, capsys, progress):
    monkeypatch.setattr(own_objective.time, "perf_counter", itertools.count().__next__)
    f = cc.one_at_a_time(sum, 30, progress=progress)
    f(np.eye(30))
    counts = [int(line.split()[0]) for line in capsys.readouterr().out.splitlines()]
    assert counts == ([3, 6, 12, 24] if progress else [])


@pytest.mark.parametrize("answer", [None, np.nan, "1", [1, 2], np.ones(2)])
def test_a_score_that_is_not_a_number_names_its_selection(answer):
    with pytest.raises(ValueError, match=r"selection \[2, 5\].*one number"):
        cc.one_at_a_time(lambda chosen: answer, 9).of({5, 2})


TABLE = pd.DataFrame(np.ones((3, 20)))


@pytest.mark.parametrize(
    "score",
    [
        lambda chosen: TABLE.to_numpy()[:, chosen].sum(),
        lambda chosen: TABLE.iloc[:, chosen].sum().sum(),
        lambda chosen: sum([1.0, 2.0][i] for i in chosen),
        lambda chosen: len(set(chosen)),
        lambda chosen: chosen.sum(),
    ],
)
def test_a_function_of_one_selection_is_pointed_here(score):
    with pytest.raises(Exception) as caught:
        cc.cv_pso(score, 4, n=20, **SMALL)
    assert str(caught.value).count("cc.one_at_a_time(f, n=20)") == 1


def test_a_copy_for_another_process_carries_no_memory():
    f = cc.one_at_a_time(sum, 20)
    cc.random_search(f, 4, evaluations=500)
    assert len(sent := pickle.dumps(f)) < 300 and pickle.loads(sent).of([1, 2]) == 3


def test_a_saved_experiment_scores_only_its_runs_and_notices_new_data(tmp_path):
    def run(lift):
        def score(chosen):
            assert len(chosen) == 4
            return UTILITY.of(chosen) + lift

        options = {"path": tmp_path / "runs.jsonl", "jobs": 1, "progress": False, **SMALL}
        return cc.run_experiment({"f": cc.one_at_a_time(score, 20)}, "cv", 4, seeds=2, **options)

    pd.testing.assert_frame_equal(run(0), run(0))
    with pytest.raises(ValueError, match="no longer gives"):
        run(1)
