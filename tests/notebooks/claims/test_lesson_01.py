"""What lesson 01 says, on seeds that it does not use."""

import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite import plots

MARKET = cc.practice_market()


@pytest.mark.parametrize("rho", [-1, 0.2, 1])
def test_the_invented_weeks_have_exactly_the_stated_numbers(rho):
    axes = plots.half_a_year([0.001, 0.003], [0.03, 0.05], rho).axes
    weeks = np.array([bars.datavalues for ax in axes for bars in ax.containers])
    assert weeks.mean(axis=1) == pytest.approx([0.1, 0.3, 0.2])
    assert weeks.std(axis=1) == pytest.approx([3, 5, (9 + 25 + 2 * rho * 15) ** 0.5 / 2])
    assert np.corrcoef(weeks[:2])[0, 1] == pytest.approx(rho)


def test_the_ends_of_the_sliders():
    def drawn(gamma, rho):
        lines = plots.two_stocks([0.001, 0.003], [0.03, 0.05], gamma, rho).axes[0].lines
        return lines[0].get_xdata(), lines[-1].get_xdata()[0]  # each mix's risk, and the star's

    assert [drawn(0, rho)[1] for rho in (-1, 0, 1)] == pytest.approx([5, 5, 5])
    assert np.allclose(np.diff(drawn(10, 1)[0], 2), 0)
    assert drawn(10, -1)[0].min() < 1e-6


def test_the_panel_draws_with_the_learners_function():
    market = [0.001, 0.003], [0.03, 0.05], 7, -0.4
    ours = cc.yours_or_ours("utility_of")
    plain, own, doubled = (
        plots.two_stocks(*market, function).axes[1].lines[0].get_ydata()
        for function in (None, ours, lambda *given: 2 * ours(*given))
    )
    assert np.allclose(own, plain) and np.allclose(doubled, 2 * plain)


def test_random_stocks_remove_their_own_risk_and_leave_the_shared():
    rng = np.random.default_rng(500)

    def variance(k):
        picks = [rng.permutation(225)[:k] for _ in range(500)]
        return np.mean([MARKET.cov[np.ix_(pick, pick)].mean() for pick in picks])

    shared = MARKET.cov[~np.eye(225, dtype=bool)].mean()
    assert variance(10) - shared < 0.15 * (variance(1) - shared)
    assert variance(100) == pytest.approx(shared, rel=0.03)


def test_teams_from_many_sectors_usually_win_with_no_better_stocks():
    rng, utility = np.random.default_rng(500), cc.MeanVariance(MARKET)
    one = np.array([25 * rng.integers(9) + rng.permutation(25)[:10] for _ in range(2000)])
    many = np.array([rng.permutation(225)[:10] for _ in range(2000)])
    assert all(len({MARKET.names[i][:4] for i in team}) == 1 for team in one)
    assert np.mean(utility.of(many) > utility.of(one)) > 0.8
    alone = utility.of(np.arange(225)[:, None])
    gain = utility.of(many).mean() - utility.of(one).mean()
    assert abs(alone[many].mean() - alone[one].mean()) < gain / 5


def test_equal_weights_cost_less_than_a_poor_choice():
    ax = plots.under_frontier(MARKET.subset(range(0, 225, 19))).axes[0]
    equal, free = ax.collections[0].get_offsets(), ax.lines[0].get_xydata()
    equal, free = (np.asarray(points[:, 1] - points[:, 0] ** 2 / 20) for points in (equal, free))
    assert 0 < free.max() - equal.max() < (equal.max() - np.median(equal)) / 4
