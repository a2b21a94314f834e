"""The baselines and differential evolution."""

import itertools
import pickle
import random

import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite.experiments.catalogue import SOLVERS
from ccpso_lite.rivals import evolution


def small_markets():
    rng = np.random.default_rng(0)
    for case in range(60):
        n = int(rng.integers(1, 12))
        returns = rng.normal(0.002, 0.03, (int(rng.choice([2, 4, 40])), n))  # often singular
        returns += rng.normal(0, 0.02, (len(returns), 1)) * rng.normal(size=n)
        if case % 4 == 0:
            returns[:, -1] = returns[:, 0]  # twins
        if case % 5 == 0:
            returns[:, 0] = 0.001  # cash
        market = cc.Market(returns.mean(axis=0), np.atleast_2d(np.cov(returns.T)))
        yield cc.MeanVariance(market, rng.choice([0, 2, 10, 200])), int(rng.integers(1, n + 1))


def every_value(utility, k):
    market = utility.market
    return [
        market.mean[list(s)].mean() - utility.gamma / 2 * market.cov[np.ix_(s, s)].mean()
        for s in itertools.combinations(range(utility.n), k)
    ]


def test_brute_force_agrees_with_enumeration():
    for utility, k in small_markets():
        truth = max(every_value(utility, k))
        assert cc.brute_force(utility, k).value == pytest.approx(truth, abs=1e-12)


def test_exact_and_brute_force_refuse_what_they_cannot_do():
    with pytest.raises(TypeError, match="swap_search"):
        cc.exact(lambda x: x.sum(axis=1), 3)
    with pytest.raises(ValueError, match="too many"):
        cc.brute_force(cc.MeanVariance(cc.practice_market()), 10)


def test_swap_search_ends_where_no_swap_helps():
    for utility, k in small_markets():
        result = cc.swap_search(utility, k)
        held = result.selection.tolist()
        assert result.value == utility.of(held)
        for old, new in itertools.product(held, set(range(utility.n)) - set(held)):
            assert utility.of([new if i == old else i for i in held]) <= result.value


def test_greedy_is_exact_for_a_sum_and_can_be_fooled():
    worth = np.array([3.0, 9, 1, 7, 5])
    assert cc.greedy(lambda x: x @ worth, 3, n=5).selection.tolist() == [1, 3, 4]
    assert cc.greedy(lambda x: x @ worth + 20 * x[:, 0] * x[:, 2], 2, n=5).value == 16


@pytest.mark.parametrize(
    ("solver", "budget"),
    [
        (cc.random_search, {"evaluations": 777}),
        (cc.swap_search, {"evaluations": 777}),
        (cc.sv_pso, {"particles": 21, "iterations": 36}),
        (cc.cv_pso, {"particles": 21, "iterations": 36}),
        (cc.sv_de, {"particles": 21, "iterations": 36}),
        (cc.cv_de, {"particles": 21, "iterations": 36, "crossover": "binomial"}),
    ],
)
def test_budgets_are_kept_and_the_best_seen_is_returned(utility, solver, budget):
    seen = []

    def counted(x):
        assert (x.sum(axis=1) == 4).all()
        seen.extend(utility(x))
        return utility(x)

    result = solver(counted, 4, n=30, **budget)
    assert len(seen) == result.evaluations == 777
    assert result.value == max(seen) == utility.of(result.selection)
    assert result.history.tolist() == [max(seen[:spent]) for spent in result.spent]


@pytest.mark.parametrize("solver", [cc.sv_de, cc.cv_de])
@pytest.mark.parametrize("crossover", ["block", "binomial"])
def test_a_typical_run_of_evolution_beats_every_run_of_random_search(solver, crossover):
    utility = cc.MeanVariance(cc.practice_market(60))
    sizes = {"particles": 12, "iterations": 499, "crossover": crossover}
    evolved = [solver(utility, 12, seed=seed, **sizes).value for seed in range(5)]
    drawn = [cc.random_search(utility, 12, evaluations=6000, seed=s).value for s in range(20)]
    assert np.median(evolved) > max(drawn)


@pytest.mark.parametrize(("solver", "sparse"), [(cc.sv_de, True), (cc.cv_de, False)])
def test_only_sv_de_breeds_from_selections_and_a_trial_wins_ties(monkeypatch, solver, sparse):
    mutants, populations = evolution._mutants, []
    monkeypatch.setattr(
        evolution,
        "_mutants",
        lambda rng, x, *rest: populations.append(x.copy()) or mutants(rng, x, *rest),
    )
    result = solver(lambda rows: np.zeros(len(rows)), 4, n=30, particles=10, iterations=20)
    assert result.method == ("SV-DE" if sparse else "CV-DE")
    assert np.isin(populations, (0, 1)).all() == sparse
    assert np.min(populations) >= 0 and np.max(populations) <= 1
    assert len(populations) == 20 and (populations[0] != populations[-1]).any()


@pytest.mark.parametrize("name", SOLVERS)
def test_a_solver_draws_from_its_own_seed_and_from_nothing_else(utility, name):
    def course(seed):
        sizes = {"particles": 10, "iterations": 20, "jobs": 1, "progress": False}
        runs = cc.run_experiment({"u": utility}, name, k=6, seeds=[seed], **sizes)
        return runs.loc[0, ["gain_evaluations", "gain_values", "selection"]].tolist()

    before = pickle.dumps((np.random.get_state(), random.getstate()))  # noqa: NPY002
    assert course(1) == course(1)
    assert (course(1) != course(2)) == (name != "greedy")
    assert pickle.dumps((np.random.get_state(), random.getstate())) == before  # noqa: NPY002


def test_a_block_of_coordinates_is_unbroken_and_of_geometric_length():
    mask = evolution._crossover_mask(np.random.default_rng(0), 20_000, 40, 0.5, "block")
    assert ((mask & ~np.roll(mask, 1, axis=1)).sum(axis=1) == 1).all()
    assert mask.mean(axis=0) == pytest.approx(2 / 40, abs=0.007)


@pytest.mark.parametrize("cr", [0, 0.3, 1])
def test_binomial_crossover_takes_one_coordinate_and_a_share_of_the_rest(cr):
    mask = evolution._crossover_mask(np.random.default_rng(0), 5000, 10, cr, "binomial")
    assert mask.any(axis=1).all() and mask.sum(axis=1).mean() == pytest.approx(1 + 9 * cr, abs=0.1)


@pytest.mark.parametrize("solver", [cc.random_search, cc.swap_search, cc.cv_de])
def test_the_default_seed_is_0(utility, solver):
    sizes = {"particles": 10, "iterations": 20} if solver is cc.cv_de else {}
    default, zero = solver(utility, 6, **sizes), solver(utility, 6, seed=0, **sizes)
    assert default.history.tolist() == zero.history.tolist()


@pytest.mark.parametrize("start", [[0, 1], [0, 1, 1], [0, 1, 30]])
def test_swap_search_begins_at_a_start_that_is_a_selection(utility, start):
    assert cc.swap_search(utility, 3, start=[4, 2, 9]).history[0] == utility.of([2, 4, 9])
    with pytest.raises(ValueError, match="3 different indices from 0 to 29"):
        cc.swap_search(utility, 3, start=start)


def test_evolution_at_the_ends_of_its_settings(utility):
    assert cc.cv_de(utility, 4, particles=3, iterations=0).evaluations == 3
    assert evolution._crossover_mask(np.random.default_rng(0), 50, 10, 1, "block").all()
    with pytest.raises(ValueError, match="probability"):
        cc.cv_de(utility, 4, particles=3, iterations=0, cr=1.1)


def test_a_mutants_partners_are_two_other_members():
    x = np.eye(3)
    for seed in range(20):
        nudge = evolution._mutants(np.random.default_rng(seed), x, np.zeros(3), f=1.0)
        assert (np.sort(nudge) == [-1, 0, 1]).all() and not nudge.diagonal().any()
