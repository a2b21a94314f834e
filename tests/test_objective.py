import os
from pathlib import Path

import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite.rivals.quadratic import frontier


def test_two_assets_by_hand():
    utility = cc.MeanVariance(cc.Market([0.1, 0.2], [[0.04, 0.01], [0.01, 0.09]]), gamma=4)
    assert utility([[1, 0], [0, 1], [1, 1]]) == pytest.approx([0.02, 0.02, 0.15 - 2 * 0.0375])


@pytest.mark.parametrize("k", [1, 2, 5, 6, 30])
def test_every_route_gives_equation_2_whatever_the_order(utility, k):
    rng, market = np.random.default_rng(k), utility.market
    rows = np.array([rng.permutation(30)[:k] for _ in range(20)])
    textbook = [market.mean[r].mean() - 5 * market.cov[np.ix_(r, r)].mean() for r in rows]
    assert utility.of(rows) == pytest.approx(textbook, abs=1e-14)
    assert np.array_equal(utility.of(rows), utility.of(rows[:, ::-1]))
    assert np.array_equal(utility.of(rows), utility(cc.indicator(rows, 30)))


def test_selections_of_equal_worth_compare_equal():
    rng = np.random.default_rng(0)
    rows = [
        rng.permutation(np.r_[rng.permutation(50)[:23], 50 + rng.permutation(450)[:27]])
        for _ in range(300)
    ]
    assert len(set(cc.MeanVariance(cc.stylized_market(50)).of(rows))) == 1


def test_what_is_not_a_portfolio_is_refused(utility):
    for x in (np.full(30, 0.5), np.ones(29), np.full(30, np.nan)):
        with pytest.raises(ValueError, match="top_k"):
            utility(x)
    with pytest.raises(ValueError, match="holds no asset"):
        utility(np.zeros(30))
    for selection in ([1, 1], [-1], [30], [0.5], []):
        with pytest.raises(ValueError, match="different whole numbers"):
            utility.of(selection)


def test_a_set_is_a_selection_and_a_mask_is_told_so(utility):
    assert utility.of({7, 2, 11}) == utility.of([2, 7, 11])
    with pytest.raises(ValueError, match=r"got \[1.0, 0.0, .*flatnonzero"):
        utility.of(cc.indicator([0, 3], 30))


def test_the_mapping_is_equation_4_when_nothing_ties():
    x = np.random.default_rng(0).random((50, 12))
    for k in range(1, 12):
        assert np.array_equal(cc.top_k(x, k), x > np.sort(x)[:, [12 - k - 1]])


def test_ties_follow_the_order():
    x = [1, 0.5, 1, 1, 0]
    assert cc.top_k(x, 2).tolist() == [1, 0, 1, 0, 0]
    assert cc.top_k(x, 2, order=[4, 3, 1, 0, 2]).tolist() == [1, 0, 0, 1, 0]
    with pytest.raises(ValueError, match="NaN"):
        cc.top_k([1, np.nan], 1)
    with pytest.raises(ValueError, match="each index"):
        cc.top_k(x, 2, order=[0, 0, 1, 2, 3])


def test_the_frontier_is_the_published_one(orlib):
    market, path = orlib("port1"), Path(os.environ.get("CCPSO_DATA", "")) / "portef1.txt"
    if not path.is_file():
        pytest.skip("needs OR-Library's portef1.txt in CCPSO_DATA")
    mean, variance = np.loadtxt(path)[::-1].T
    risk, reward = frontier(market)
    assert risk**2 == pytest.approx(np.interp(reward, mean, variance), rel=1e-3)
    assert reward.max() == pytest.approx(mean.max())


def test_one_absurd_asset_does_not_blur_the_others():
    market = cc.practice_market(20)
    scale = np.r_[1e9, np.ones(19)]
    utility = cc.MeanVariance(cc.Market(market.mean * scale, market.cov * np.outer(scale, scale)))
    held = [3, 8, 15]
    truth = market.mean[held].mean() - 5 * market.cov[np.ix_(held, held)].mean()
    assert utility.of(held) == pytest.approx(truth, rel=1e-5)
    result = cc.annealing(utility, 19, evaluations=300)
    assert result.value == utility.of(range(1, 20))


@pytest.mark.parametrize("sizes", [[1, 1], [10, 10, 10], [200, 200], [3, 5], [7]])
def test_a_browser_gets_the_same_values_without_multiplying_matrices(sizes, monkeypatch):
    utility, rng = cc.MeanVariance(cc.practice_market()), np.random.default_rng(0)
    held = np.array([cc.top_k(rng.random(225), k) for k in sizes])
    table, single = utility(held).tolist(), utility(held[0])
    monkeypatch.setattr("sys.platform", "emscripten")
    assert utility(held).tolist() == table and utility(held[0]) == single
    if len(set(sizes)) == 1:
        monkeypatch.delattr(cc.MeanVariance, "_of_vectors")
        assert utility(held).tolist() == table
