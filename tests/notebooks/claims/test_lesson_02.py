"""What lesson 02 says, on seeds that it does not use."""

import lessons
import numpy as np

import ccpso_lite as cc
from ccpso_lite import plots

OWN = lessons.defined("02", "h_strict", "swaps")


def test_a_push_changes_the_portfolio_only_once_the_cut_is_on_a_wall():
    changes = 0
    for x in np.random.default_rng(500).random((10, 15)):
        for k in range(1, 15):
            for push in np.arange(-20, 21) / 20:
                pushed = np.clip(x + push, 0, 1)
                first_out, last_in = np.sort(pushed)[[-k - 1, -k]]
                held = cc.top_k(pushed, k)
                assert held.sum() == k
                assert (OWN["h_strict"](pushed, k).sum() < k) == (first_out == last_in)
                if (held != cc.top_k(x, k)).any():
                    changes += 1
                    assert first_out == last_in and last_in in (0, 1)
    assert changes


def test_the_pushes_that_the_answer_quotes():
    x = np.random.default_rng(6).random(15).round(2)  # the panel's own position

    before, small, large = (cc.top_k(np.clip(x + push, 0, 1), 4) for push in (0, 0.1, 0.4))
    assert (small == before).all() and (large != before).any()
    assert (x + 0.4 >= 1).sum() == 7

    def drawn(h):
        return plots.mapping(np.clip(x + 0.4, 0, 1), 4, h=h).alt

    last_wins = drawn(lambda x, k: cc.top_k(x, k, np.arange(15)[::-1]))
    assert "[4, 5, 6, 8]" in drawn(cc.top_k) and "[8, 11, 13, 14]" in last_wins


def test_a_straight_walk_swaps_one_stock_at_a_time_and_mostly_none():
    for start, end in np.random.default_rng(500).random((10, 2, 15)):
        held = cc.top_k(np.linspace(start, end, 20_000), 4)
        changed = np.abs(np.diff(held, axis=0)).sum(axis=1)
        assert set(changed) == {0, 2} and np.mean(changed == 0) > 0.99


def test_the_check_of_earlier_editions_still_wants_exactly_k(capsys):
    cc.check("one_too_many", lambda x, k: x >= np.sort(x)[-k])
    cc.check("02.3", cc.top_k)
    assert [line[0] for line in capsys.readouterr().out.splitlines()] == ["✗", " ", "✓"]


def test_a_shuffled_order_stops_the_leak():
    rng, blank = np.random.default_rng(500), np.ones(500)
    right = [cc.top_k(blank, 10, rng.permutation(500))[:10].sum() for _ in range(200)]
    assert cc.top_k(blank, 10)[:10].all() and np.mean(right) < 0.4  # chance gives 0.2


def test_no_price_for_variance_mends_the_shortcut():
    market = cc.practice_market()
    utility, values = cc.MeanVariance(market), {}
    for price in np.arange(41) / 2:
        held = np.argsort(market.mean - price / 2 * market.volatility**2)[-10:]
        values[price] = utility.of(held)
        assert utility.of(OWN["swaps"](held, 225)).max() > values[price]
    assert min(values[price] for price in range(3, 8)) > values[10] > max(values[0], values[20])
