import numpy as np
import pandas as pd
import pytest

from ccpso_lite.data.estimation import estimate, to_returns

NAN = np.nan


def random_returns(dates, assets, seed=0):
    numbers = np.random.default_rng(seed).normal(0.001, 0.02, (dates, assets))
    return pd.DataFrame(numbers, pd.date_range("2024", periods=dates)).add_prefix("S")


def test_returns_by_hand():
    prices = pd.DataFrame({"A": [100, 110, 99], "B": [8, 4, 5]}, index=[1, 2, 3])
    expected = pd.DataFrame({"A": [0.1, -0.1], "B": [-0.5, 0.25]}, index=[2, 3])
    pd.testing.assert_frame_equal(to_returns(prices), expected)
    np.testing.assert_allclose(to_returns(prices.to_numpy()), expected)


def test_a_gap_is_never_a_return_of_zero():
    returns = to_returns([[NAN], [10], [11], [NAN], [12], [6]])
    np.testing.assert_allclose(returns[0], [NAN, 0.1, NAN, NAN, -0.5])


def test_estimates_agree_with_numpy_and_print_nothing(capsys):
    returns = random_returns(50, 4)
    for data in (returns, returns.to_numpy(), returns.astype("Float64")):
        mean, cov = estimate(data)
        np.testing.assert_allclose(mean, returns.to_numpy().mean(axis=0))
        np.testing.assert_allclose(cov, np.cov(returns, rowvar=False, ddof=1))
    assert list(mean.index) == list(cov.index) == list(cov.columns) == list(returns.columns)
    assert capsys.readouterr().out == ""


def test_a_short_gap_costs_dates(capsys):
    returns = random_returns(20, 3)
    returns.iloc[:10, 2] = NAN
    np.testing.assert_allclose(estimate(returns)[1], np.cov(returns[10:], rowvar=False))
    out = capsys.readouterr().out
    assert "10 of 20 dates" in out and "S2" in out and "2024-01-11" in out


def test_a_long_gap_costs_the_asset(capsys):
    returns = random_returns(20, 3)
    returns.iloc[:11, 1] = NAN
    mean, cov = estimate(returns)
    assert list(mean.index) == ["S0", "S2"]
    np.testing.assert_allclose(cov, np.cov(returns[["S0", "S2"]], rowvar=False))
    assert "1 of 3 assets" in (out := capsys.readouterr().out) and "S1" in out


@pytest.mark.parametrize("seed", range(5))
def test_gaps_never_give_a_negative_variance(seed):
    returns = random_returns(30, 25, seed)
    returns = returns.mask(np.random.default_rng(seed).random(returns.shape) < 0.1)
    assert np.linalg.eigvalsh(returns.cov()).min() < -1e-6  # as pair-by-pair estimates do
    mean, cov = estimate(returns)
    assert np.linalg.eigvalsh(cov).min() > -1e-15
    assert len(returns[mean.index].dropna()) >= 15


def test_more_assets_than_dates(capsys):
    _, cov = estimate(random_returns(5, 12))
    assert cov.shape == (12, 12) and np.linalg.matrix_rank(cov) == 4
    assert "singular" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("function", "data", "message"),
    [
        (to_returns, pd.DataFrame({"A": [1, 0]}), "above zero, but A has 0.0 at 1"),
        (to_returns, random_returns(9, 2), "from_returns"),
        (to_returns, [[1, 2]], "at least 2 dates"),
        (to_returns, [1, 2, 3], "a column for each asset"),
        (to_returns, "mine.csv", "read_prices"),
        (to_returns, [[1], [np.inf]], "finite"),
        (to_returns, pd.DataFrame({"A": [1, 2]}, [2, 1]), "ascending"),
        (to_returns, pd.DataFrame({"A": [1, 2]}, [7, 7]), "Duplicate dates: 7"),
        (to_returns, pd.DataFrame([[1, 2], [3, 4]], columns=["A", "A"]), "Duplicate asset"),
        (to_returns, random_returns(3, 2).abs().reset_index(), "not: index.*set_index"),
        (estimate, [[0.1, 0.2]], "at least 2 dates"),
        (estimate, pd.DataFrame(index=[1, 2]), "no assets"),
        (estimate, [[0.1, NAN], [NAN, 0.1]], "Too little data"),
        (estimate, 100 + random_returns(4, 2), "from_prices"),
        (estimate, 0.2 + random_returns(40, 2), "from_prices"),
        (estimate, random_returns(9, 2).assign(Level=100), "Level"),
        (estimate, 100 * random_returns(20, 2), "divide them by 100"),
    ],
)
def test_bad_input(function, data, message):
    with pytest.raises(ValueError, match=message):
        function(data)
