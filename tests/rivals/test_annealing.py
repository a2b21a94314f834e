import itertools
import math

import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite.coursework import Recorder
from ccpso_lite.rivals.annealing import PROBES


@pytest.mark.parametrize(("k", "evaluations"), [(1, 300), (7, 1), (7, 900), (29, 60), (30, 50)])
def test_the_shortcut_gives_the_run_of_a_plain_function(utility, k, evaluations):
    counted = Recorder(utility)
    slow, fast = (cc.annealing(f, k, evaluations=evaluations, seed=k) for f in (counted, utility))
    assert np.array_equal(slow.history, fast.history) and np.array_equal(slow.spent, fast.spent)
    assert fast.evaluations == counted.evaluations == (evaluations if k < 30 else 1)
    assert fast.value == utility.of(fast.selection) and (np.diff(fast.selection) > 0).all()
    best_so_far = np.maximum.accumulate(np.concatenate(counted.values))
    assert np.array_equal(best_so_far[fast.spent - 1], fast.history)
    assert np.array_equal(np.unique(best_so_far), np.unique(fast.history))


def test_an_equal_value_is_no_improvement():
    result = cc.annealing(lambda x: np.zeros(len(x)), 2, n=9, evaluations=200)
    assert result.spent.tolist() == [1, 200]


def test_an_impossible_budget_is_refused(utility, monkeypatch):
    monkeypatch.setenv("CCPSO_MEMORY_MB", "1")
    with pytest.raises(MemoryError, match="fewer evaluations"):
        cc.annealing(utility, 2, evaluations=50_000)


def test_it_finds_the_optimum_that_random_search_misses():
    hits = 0
    for seed in range(20):
        utility = cc.MeanVariance(cc.practice_market(20, seed))
        best = utility.of(np.array(list(itertools.combinations(range(20), 5)))).max()
        hits += cc.annealing(utility, 5, evaluations=1000, seed=seed).value == best
    assert hits >= 17  # 1,000 guesses would find about 1 in 20


def accepted_losses(**settings):
    """With one of two items held, each trial is the item that is not held."""
    trials = []
    cc.annealing(lambda x: trials.append(x[0, 0]) or 100 + 5 * x[:, 0], 1, n=2, **settings)
    trials = np.array(trials[1 + PROBES :])
    return trials[1:][trials[:-1] == 0]  # after a trial of the worse item: was it taken?


@pytest.mark.parametrize("heat", [0.5, 2])
def test_a_loss_is_accepted_at_the_metropolis_rate(heat):
    rate = accepted_losses(evaluations=6000, hot=heat, cold=heat).mean()
    assert rate == pytest.approx(math.exp(-1 / heat), abs=0.03)


def test_it_cools():
    early, *_, late = np.array_split(accepted_losses(evaluations=4000, hot=10, cold=0.01), 5)
    assert early.mean() > 0.4 and late.mean() == 0


def test_it_walks_out_of_a_forbidden_region(utility):
    def without_the_first_twenty(x):
        return np.where(x[:, :20].any(axis=1), -np.inf, utility(x))

    best = cc.brute_force(without_the_first_twenty, 2, n=30).value
    assert all(
        cc.annealing(without_the_first_twenty, 2, n=30, evaluations=1500, seed=s).value == best
        for s in range(3)
    )


@pytest.mark.parametrize("options", [{"cold": 0}, {"hot": 0.001}, {"evaluations": 0}, {"seed": -1}])
def test_bad_settings_are_named(utility, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        cc.annealing(utility, 3, **options)
