"""The proof and the efficient frontier, with HiGHS and without."""

import itertools
import os
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc
from ccpso_lite.experiments import paper
from ccpso_lite.rivals import branch_and_bound, quadratic
from ccpso_lite.rivals.quadratic import frontier
from ccpso_lite.rivals.relaxation import Relaxation


@pytest.fixture(params=["highs", "numpy"])
def solver(request, monkeypatch):
    if request.param == "numpy":
        monkeypatch.setitem(sys.modules, "highspy", None)


@pytest.fixture
def worst_start(monkeypatch):
    """Swap search would hand the optimum to the branch and bound, and leave it nothing to find."""

    def worst(utility, k):
        selection = cc.greedy(lambda rows: -utility(rows), k, n=utility.n).selection
        return cc.Result("", selection, utility.of(selection), None, None, ())

    monkeypatch.setattr(branch_and_bound, "swap_search", worst)


def awkward_problems(count, seed=0):
    rng = np.random.default_rng(seed)
    for case in range(count):
        n = int(rng.integers(1, 13))
        returns = rng.normal(0.002, 0.03, (int(rng.choice([2, 4, 14, 40])), n))  # often singular
        returns += rng.normal(0, 0.02, (len(returns), 1)) * rng.normal(size=n)
        if case % 4 == 0:
            returns[:, -1] = returns[:, 0] * (1 + rng.choice([0, 1e-6]))  # twins, or nearly
        if case % 5 == 0:
            returns[:, 0] = 0.001  # cash
        if case % 3 == 0:  # mistyped prices
            returns[0, rng.integers(n, size=2)] = 10 ** rng.uniform(1, 6, 2)
        if case % 7 == 0:
            returns *= 10 ** rng.uniform(-4, 4, n)
        unit = rng.choice([1e-6, 1, 100])
        market = cc.Market(unit * returns.mean(axis=0), unit**2 * np.atleast_2d(np.cov(returns.T)))
        gamma = rng.choice([0, 2, 10, 200]) / unit
        yield cc.MeanVariance(market, gamma), int(rng.integers(1, n + 1))


def optimum(utility, k):
    return utility.of(list(itertools.combinations(range(utility.n), k))).max()


def test_proofs_are_true_at_any_mix_of_scales(solver, worst_start):
    for utility, k in awkward_problems(250):
        truth, best = optimum(utility, k), cc.exact(utility, k)
        assert best.proved and len(best.selection) == k
        assert best.value == utility.of(best.selection) <= truth <= best.bound
        assert best.bound == pytest.approx(best.value, rel=1e-7, abs=0)


def test_a_gain_in_the_seventh_digit_is_found(solver, worst_start):
    rng = np.random.default_rng(0)
    for _ in range(10):
        noise = rng.normal(size=(30, 10))
        utility = cc.MeanVariance(cc.Market(np.ones(10), 1e-6 * np.cov(noise.T)))
        assert cc.exact(utility, 4).value == optimum(utility, 4)


def test_a_bound_is_valid_when_time_runs_out(solver, worst_start):
    unproved = 0
    for utility, k in awkward_problems(60):
        best = cc.exact(utility, k, time_limit=0)
        assert best.value <= optimum(utility, k) <= best.bound < np.inf
        assert best.nodes == 1 and ("not proved" in repr(best)) != best.proved
        assert not best.proved or best.bound == pytest.approx(best.value, rel=1e-7, abs=0)
        unproved += not best.proved
    assert unproved > 5


@pytest.mark.parametrize("factor", [1e3, 1e4])
@pytest.mark.parametrize("weeks", [27, 200])
def test_a_mistyped_price_changes_neither_the_answer_nor_the_effort(solver, factor, weeks):
    returns = np.array(cc.simulate_returns(cc.practice_market(40), weeks))
    clean = cc.Market(returns.mean(axis=0), np.cov(returns.T)).subset(range(1, 40))
    returns[10:12, 0] = factor - 1, 1 / factor - 1
    mistyped = cc.Market(returns.mean(axis=0), np.cov(returns.T))
    before, after = (cc.exact(cc.MeanVariance(m, 100), 3) for m in (clean, mistyped))
    assert after.proved and (after.selection - 1).tolist() == before.selection.tolist()
    assert after.nodes <= 2 * before.nodes + 2


def test_mistyped_prices_in_a_short_history_take_few_nodes(solver):
    returns = cc.simulate_returns(cc.practice_market(40), 26)
    returns[[3, 9, 20], [0, 7, 30]] = 99, 999, 9999
    market = cc.Market(returns.mean(axis=0), np.cov(returns.T))
    assert all(cc.exact(cc.MeanVariance(market), k).nodes < 100 for k in (3, 8))


def test_the_time_limit_reaches_the_relaxation(solver):
    utility, started = cc.MeanVariance(cc.practice_market()), time.perf_counter()
    best = cc.exact(utility, 10, time_limit=0)
    assert 0 < best.seconds <= time.perf_counter() - started
    assert best.bound > Relaxation(utility, 10).solve(np.zeros(225), np.ones(225))[1]


def test_numpy_solves_the_relaxation_as_highs_does(monkeypatch):
    rng, active_set = np.random.default_rng(0), quadratic.active_set
    monkeypatch.setattr(quadratic, "active_set", None)  # on an everyday market HiGHS needs no help
    for k in (2, 10, 40):
        relaxation = Relaxation(cc.MeanVariance(cc.practice_market(80)), k)
        for _ in range(10):
            low, high, order = np.zeros(80), np.ones(80), rng.permutation(80)
            low[order[: rng.integers(k)]], high[order[rng.integers(50, 80) :]] = 1, 0
            x, ceiling = relaxation.solve(low, high)
            ours = active_set(relaxation.linear, relaxation.q, k, low, high, np.inf)
            assert ours == pytest.approx(x, abs=1e-4)
            assert relaxation._ceiling(ours, low, high) == pytest.approx(ceiling, abs=1e-9)


@pytest.mark.parametrize("k", [4, 10, 25])
def test_exact_copes_with_the_stylized_markets_ties(solver, k):
    best = cc.exact(cc.MeanVariance(cc.stylized_market(10)), k)
    assert best.proved and best.nodes == 1
    assert best.value == pytest.approx((0.03 * min(k, 10) - 5 * 0.15**2) / k)


def test_the_practice_market_takes_few_nodes(solver):
    utility = cc.MeanVariance(cc.practice_market())
    assert all(cc.exact(utility, k, time_limit=np.inf).nodes < 40 for k in (5, 10, 30))


@pytest.mark.parametrize("unit", [1e-3, 1, 100])
def test_the_frontier_is_the_closed_form_from_end_to_end_in_any_units(solver, unit):
    mean, cov = np.array([0.01, 0.004]), np.array([[4, 0.5], [0.5, 1]]) * 1e-3
    risk, reward = np.array(frontier(cc.Market(unit * mean, unit**2 * cov), points=33)) / unit
    share = (reward - 0.004) / 0.006
    w = np.column_stack([share, 1 - share])
    assert risk == pytest.approx(np.sqrt(((w @ cov) * w).sum(axis=1)))
    assert len(share) == 33 and share[[0, -1]] == pytest.approx([1, 0.5 / 4], abs=1e-5)
    assert (np.diff(share) < 0).all() and (np.diff(share) > -0.06).all()


def test_no_portfolio_lies_beyond_the_frontier(solver):
    rng = np.random.default_rng(0)
    for utility, _ in awkward_problems(40):
        market = utility.market
        risk, reward = frontier(market, points=8)
        w = np.vstack([np.eye(market.n), rng.dirichlet(np.full(market.n, 0.3), 300)])
        spread = np.sqrt(np.abs(((w @ market.cov) * w).sum(axis=1)))[:, None]
        better = (w @ market.mean)[:, None] > reward + 1e-4 * np.abs(reward)
        assert reward[0] == pytest.approx(market.mean.max(), abs=0)
        assert not (better & (spread < 0.9999 * risk - 1e-7 * np.median(market.volatility))).any()


def test_the_nikkei_optima_are_table_2s_best_entries(solver, orlib):
    utility = cc.MeanVariance(orlib())
    for k, printed in paper.printed("port5").groupby("k")["paper"].max().items():
        best = cc.exact(utility, k)
        assert best.proved and round(100 * best.value, 3) == printed


def test_the_nikkei_optima_match_an_independent_proof(solver, orlib):
    utility = cc.MeanVariance(orlib())
    path = Path(os.environ.get("CCPSO_DATA", "")) / "port5-optima.csv"
    if not path.is_file():
        pytest.skip("needs port5-optima.csv (K, utility in %, stocks from 1) in CCPSO_DATA")
    for k, percent, stocks in pd.read_csv(path).itertuples(index=False):
        best = cc.exact(utility, k)
        assert (best.selection + 1).tolist() == [int(stock) for stock in stocks.split()]
        assert 100 * best.value == pytest.approx(percent, abs=1e-8)


@pytest.mark.parametrize("step", ["passHessian", "changeColsBounds", "run", "getSolution"])
def test_an_exception_from_highs_leaves_the_proof_to_numpy(step, worst_start, monkeypatch):
    def broken(*_):
        raise ValueError("vector::_M_default_append")

    monkeypatch.setattr(pytest.importorskip("highspy").Highs, step, broken)
    utility = cc.MeanVariance(cc.practice_market(14))
    best = cc.exact(utility, 4)
    assert best.proved and best.value == optimum(utility, 4)


def test_a_browser_never_asks_highs(monkeypatch):
    pytest.importorskip("highspy")
    utility = cc.MeanVariance(cc.practice_market(14))
    assert Relaxation(utility, 4).highs is not None
    monkeypatch.setattr(sys, "platform", "emscripten")
    assert Relaxation(utility, 4).highs is None
