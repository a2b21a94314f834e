"""What lesson 02 says, on seeds that it does not use."""

import lessons
import numpy as np

import ccpso_lite as cc

OWN = lessons.defined("02", "h", "h_strict", "h_fair", "swaps")


def test_a_push_changes_the_portfolio_only_once_the_cut_is_on_a_wall():
    changes = 0
    for x in np.random.default_rng(500).random((10, 15)):
        for k in range(1, 15):
            for push in np.arange(-20, 21) / 20:
                pushed = np.clip(x + push, 0, 1)
                first_out, last_in = np.sort(pushed)[[-k - 1, -k]]
                held = OWN["h"](pushed, k)
                assert held.sum() == k
                assert (OWN["h_strict"](pushed, k).sum() < k) == (first_out == last_in)
                if (held != OWN["h"](x, k)).any():
                    changes += 1
                    assert first_out == last_in and last_in in (0, 1)
    assert changes


def test_the_pushes_that_the_answer_quotes():
    x = np.random.default_rng(6).random(15).round(2)  # the panel's own position

    before, small, large = (cc.top_k(np.clip(x + push, 0, 1), 4) for push in (0, 0.1, 0.4))
    assert (small == before).all() and (large != before).any()
    assert (x + 0.4 >= 1).sum() == 7


def test_a_straight_walk_swaps_one_stock_at_a_time_and_mostly_none():
    for start, end in np.random.default_rng(500).random((10, 2, 15)):
        held = cc.top_k(np.linspace(start, end, 20_000), 4)
        changed = np.abs(np.diff(held, axis=0)).sum(axis=1)
        assert set(changed) == {0, 2} and np.mean(changed == 0) > 0.99


def test_the_fair_mapping_is_the_packages():
    rng = np.random.default_rng(500)
    for x in rng.integers(0, 3, (50, 9)) / 2:
        k, order = rng.integers(1, 10), rng.permutation(9)
        assert np.array_equal(OWN["h_fair"](x, k, order), cc.top_k(x, k, order))


def test_a_shuffled_order_stops_the_leak():
    rng, blank = np.random.default_rng(500), np.ones(500)
    right = [OWN["h_fair"](blank, 10, rng.permutation(500))[:10].sum() for _ in range(200)]
    assert OWN["h"](blank, 10)[:10].all() and np.mean(right) < 0.4  # chance gives 0.2


def test_no_price_for_variance_mends_the_shortcut():
    market = cc.practice_market()
    utility, values = cc.MeanVariance(market), {}
    for price in np.arange(41) / 2:
        held = np.argsort(market.mean - price / 2 * market.volatility**2)[-10:]
        values[price] = utility.of(held)
        assert utility.of(OWN["swaps"](held, 225)).max() > values[price]
    assert min(values[price] for price in range(3, 8)) > values[10] > max(values[0], values[20])
