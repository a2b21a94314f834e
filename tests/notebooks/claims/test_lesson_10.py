"""Lesson 10's conclusions, and the stored walks that it draws them from."""

import runpy

import numpy as np
import pandas as pd
import pytest
from lessons import ROOT, cells, defined

import ccpso_lite as cc
from ccpso_lite.checks.backtest import walk_forward
from ccpso_lite.experiments import walks

TOOL = runpy.run_path(str(ROOT / "tools/make_walks.py"))
OWN = defined("10", "optimised", "peeking_walk", "passes")
OWN["walk_forward"] = walk_forward
PRACTICE = cc.practice_market()
TRUTH = cc.MeanVariance(PRACTICE)


@pytest.fixture(scope="module")
def markets():
    try:
        return {name: walks.real_returns(name) for name in walks.SIX}
    except cc.DataUnavailable:
        pytest.skip("needs OR-Library's indtrack1.txt to indtrack6.txt: set CCPSO_DATA")


def earned(rule):
    return np.array([walk["earned"] for walk in walks.stored(rule).values()])


@pytest.mark.parametrize(("rule", "market"), list(zip(TOOL["RULES"], walks.SIX[1:], strict=True)))
def test_a_stored_walk_is_what_the_tool_and_the_lesson_compute(markets, rule, market):
    saved = walks.stored(rule)[market]
    walk = walks.walk_forward(markets[market], TOOL["RULES"][rule]).drop(columns="held")
    np.testing.assert_allclose(walk, saved[walk.columns], atol=1e-8)
    _, own = walk_forward(markets[market], lambda known: TOOL["RULES"][rule](known, 10), 104, 26)
    np.testing.assert_allclose(own, saved["earned"], atol=1e-8)


@pytest.mark.parametrize("past", TOOL["WINDOWS"])
def test_a_stored_window_is_what_the_tool_computes(markets, past):
    saved = pd.read_csv(cc.data_path("walks_by_window.csv"), index_col=[0, 1]).loc[past, "DAX"]
    assert TOOL["gain"](markets["DAX"], past) == pytest.approx(dict(saved), abs=1e-6)


def test_one_year_keeps_less_than_four_with_other_decision_weeks(markets):
    five = [weekly[13:] for weekly in list(markets.values())[:5]]
    short, long = (pd.DataFrame(TOOL["gain"](w, past) for w in five).mean() for past in (52, 208))
    assert short["delivered"] / short["promised"] < 0.2
    assert 0.35 < long["delivered"] / long["promised"] < 0.65


@pytest.mark.parametrize("variant", ["sv", "cv", "swap"])
def test_a_stored_seed_is_what_the_tool_computes(markets, variant):
    runs = pd.read_csv(cc.data_path("walks_by_seed.csv"), index_col=[0, 1, 2])
    run = TOOL["search_walk"]("FTSE", variant, 7)
    saved = runs.loc["FTSE", variant, 7]
    assert [run["promised"], run["delivered"]] == pytest.approx(list(saved), abs=1e-8)


def test_five_markets_deliver_a_quarter_and_the_sixth_a_loss_with_other_decision_weeks(markets):
    gains = pd.DataFrame([TOOL["gain"](weekly[13:], 104) for weekly in markets.values()])
    assert (gains["delivered"] < 0.8 * gains["promised"]).all()
    promised, delivered = gains[:5].mean()
    assert 0.15 < delivered / promised < 0.35
    assert gains["delivered"].iloc[5] < 0


def test_five_markets_move_with_the_same_weeks_of_the_sp_100_and_the_sixth_does_not():
    average = pd.DataFrame(earned("All N").T, columns=walks.SIX)
    chance = 3 / len(average) ** 0.5  # three standard errors
    same_week = average.corrwith(average["S&P 100"])
    assert list(same_week.index[same_week < chance]) == ["S&P 500"]
    for shift in (-1, 1):
        assert average.corrwith(average["S&P 100"].shift(shift)).abs().max() < chance


def test_only_markets_that_move_together_are_resampled_together():
    swap, plain = earned("Swap search"), earned("All N")
    table = walks.stored_leads("Swap search", "All N")
    assert tuple(table.loc["average of these five"]) == walks.lead(swap[:5], plain[:5])
    assert tuple(table.loc["S&P 500"]) == walks.lead(swap[5], plain[5])


@pytest.mark.parametrize("block", [4, 13])
def test_the_intervals_hold_with_other_blocks(block):
    def interval(rule, rival, rows):
        return walks.lead(earned(rule)[rows], earned(rival)[rows], block, seed=100)[1:]

    five = slice(5)
    assert interval("Swap search", "All N", five)[0] > 0
    for undecided in [
        ("Swap search", "All N", 4),
        ("Swap search", "Calmest", five),
        ("Swap search", "Calmest", 5),
        ("Shrunk means", "Swap search", five),
    ]:
        low, high = interval(*undecided)
        assert low < 0 < high, undecided


def test_the_optimiser_collects_luck_and_a_longer_history_helps_slowly():
    medians = {}
    for weeks in (104, 1040):
        rows = []
        for seed in range(200, 215):
            known = cc.simulate_returns(PRACTICE, weeks, seed)
            chosen = OWN["optimised"](known)
            promised = walks.estimated(known).of(chosen) - walks.utility_of(known.mean(axis=1))
            true = TRUTH.of(chosen) - TRUTH.of(np.arange(PRACTICE.n))
            lucky = (known.mean(axis=0) > PRACTICE.mean)[chosen].sum()
            rows.append({"promised": promised, "true": true, "lucky": lucky})
        medians[weeks] = pd.DataFrame(rows).median()
    short, long = medians.values()
    assert short["lucky"] >= 9
    assert short["promised"] > long["promised"] > long["true"] > short["true"]


def test_with_104_weeks_a_strong_pull_beats_none():
    shrunk_means = defined("10", "shrunk_means")["shrunk_means"]
    worth = []
    for seed in range(200, 230):
        known = cc.simulate_returns(PRACTICE, 104, seed)
        worth.append([TRUTH.of(shrunk_means(known, 10, pull)) for pull in (0, 0.75)])
    gained = np.diff(worth)  # in pairs, since both pulls saw the same history
    assert gained.mean() > 2 * gained.std(ddof=1) / len(gained) ** 0.5


def test_a_better_search_promises_more_but_need_not_deliver_more(markets):
    swap, sv = (
        pd.DataFrame(TOOL["search_walk"]("FTSE", variant, seed) for seed in range(300, 310))
        for variant in ("swap", "sv")
    )
    assert cc.mann_whitney(swap["promised"], sv["promised"]).win_rate == 1
    assert 0 < cc.mann_whitney(swap["delivered"], sv["delivered"]).win_rate < 1


def test_only_a_test_in_the_week_of_a_decision_catches_the_peek():
    OWN["weekly"] = cc.simulate_returns(cc.practice_market(30), 160, seed=100)
    weeks = (104, 129, 130, 131, 140, 156)
    assert [week for week in weeks if not OWN["passes"](walk_forward, week)] == []
    caught = [week for week in weeks if not OWN["passes"](OWN["peeking_walk"], week)]
    assert caught == [104, 130, 156]


def test_the_panel_starts_on_the_seed_with_the_median_share_of_lucky_stocks():
    market = cc.practice_market()
    means = [cc.simulate_returns(market, 104, seed).mean(axis=0) for seed in range(21)]
    typical = np.argsort([(mean > market.mean).mean() for mean in means])[10]
    assert any(f"(show_estimates, seed={typical})" in cell.source for cell in cells("10"))
