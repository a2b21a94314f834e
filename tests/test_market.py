import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc

COV = [[0.04, 0.01], [0.01, 0.09]]


def test_pandas_objects_are_matched_by_label():
    mean = pd.Series({"b": 0.2, "a": 0.1})
    cov = pd.DataFrame(COV, ["a", "b"], ["a", "b"]).iloc[::-1]
    market = cc.Market(mean, cov)
    assert market.names == ("b", "a")
    assert market.cov.tolist() == [[0.09, 0.01], [0.01, 0.04]]


@pytest.mark.parametrize(
    ("mean", "cov", "message"),
    [
        ([0.1, np.nan], COV, r"mean has NaN.*\[1\]"),
        ([0.1, 0.2], [[0.04, np.inf], [0.01, 0.09]], "cov has NaN or infinity"),
        ([0.1, 0.2], [[0.04, 0.02], [0.01, 0.09]], "not symmetric"),
        ([0.1, 0.2], [[0.04, 0.07], [0.07, 0.09]], "not positive semidefinite"),
        ([0.1, 0.2], [[-0.04, 0], [0, 0.09]], "not positive semidefinite"),
        ([0.1, 0.2, 0.3], COV, "must be 3 × 3"),
        ([], [], "one number per asset"),
        (["x", "y"], COV, "numbers only"),
        (pd.Series({"a": 1, "c": 2}), pd.DataFrame(COV, ["a", "b"], ["a", "b"]), "on b, c"),
        (pd.Series([1, 2], ["a", "a"]), COV, "names repeat: a"),
    ],
)
def test_bad_markets_are_named(mean, cov, message):
    with pytest.raises(ValueError, match=message):
        cc.Market(mean, cov)


@pytest.mark.parametrize("numbered", ["mean", "rows", "columns", "mean rows", "rows columns"])
def test_pandas_own_row_numbers_are_no_labels(numbered):
    names, numbers = ["B", "C", "A"], [[4, 1, 0], [1, 5, 2], [0, 2, 6]]
    labels = {side: None if side in numbered else names for side in ("mean", "rows", "columns")}
    mean = pd.DataFrame([0.1, 0.2, 0.3], labels["mean"])  # one column, as read_csv gives it
    market = cc.Market(mean, pd.DataFrame(numbers, labels["rows"], labels["columns"]))
    assert market.names == ("B", "C", "A")
    assert market.mean.tolist() == [0.1, 0.2, 0.3] and market.cov.tolist() == numbers


def test_numbers_that_both_sides_have_are_still_labels():
    cov = pd.DataFrame(np.diag([4, 5]), [1, 0], [1, 0])
    assert cc.Market(pd.Series([0.1, 0.2]), cov).cov.tolist() == [[5, 0], [0, 4]]


def test_singular_covariances_are_fine_even_when_rounded():
    returns = np.random.default_rng(0).normal(0, 0.03, (10, 40))
    returns[:, 0] = 0.001  # cash
    cov = np.cov(returns.T).round(9)
    assert np.linalg.eigvalsh(cov)[0] < 0
    assert np.array_equal(cc.Market(returns.mean(axis=0), cov).cov, cov)


def test_a_market_keeps_its_own_copy():
    cov = np.array(COV)
    market = cc.Market([0.1, 0.2], cov)
    cov[0, 0] = 1
    assert market.cov.tolist() == COV


def test_sizes_past_the_memory_limit_are_refused(monkeypatch, utility):
    with pytest.raises(MemoryError, match="limit is 2000 MB"):
        cc.practice_market(100_000)
    for solver in (cc.cv_pso, cc.cv_de):
        with pytest.raises(MemoryError, match="fewer particles"):
            solver(utility, 3, particles=10**9)
    monkeypatch.setenv("CCPSO_MEMORY_MB", "1")
    with pytest.raises(MemoryError, match="CCPSO_MEMORY_MB"):
        cc.practice_market()


def test_the_stylized_market_is_the_papers():
    market = cc.stylized_market(15)
    assert market.mean.tolist() == [0.03] * 15 + [0] * 485
    assert np.allclose(market.cov, 0.0225 * np.eye(500))


def test_the_practice_market_is_seeded_and_has_sectors():
    market = cc.practice_market()
    assert np.array_equal(market.cov, cc.practice_market().cov)
    assert not np.array_equal(market.cov, cc.practice_market(seed=1).cov)
    rho = market.cov / np.outer(market.volatility, market.volatility)
    assert market.names[24:26] == ("BANK25", "CHEM01")
    assert rho[:12, 12:25].mean() > rho[:25, 25:].mean() + 0.05


def test_simulated_returns_have_the_markets_moments():
    market = cc.practice_market(4)
    returns = cc.simulate_returns(market, 100_000)
    assert np.allclose(returns.mean(axis=0), market.mean, atol=5e-4)
    assert np.allclose(np.cov(returns.T), market.cov, atol=3e-5)


def test_an_impossible_covariance_is_refused_where_numpy_gives_nan_and_no_error(monkeypatch):
    monkeypatch.setattr(np.linalg, "cholesky", lambda matrix: np.full_like(matrix, np.nan))
    with pytest.raises(ValueError, match="not positive semidefinite"):
        cc.Market([0, 0], [[1, 2], [2, 1]])
