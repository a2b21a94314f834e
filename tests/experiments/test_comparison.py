"""Comparing, summarising and tracing runs, against scipy, counting and hand-worked values."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc
from ccpso_lite.particles import Swarm


def test_it_agrees_with_scipy_ties_and_all():
    stats = pytest.importorskip("scipy.stats")
    rng = np.random.default_rng(0)
    for _ in range(200):
        levels = rng.choice([3, 10, 10**6])
        a, b = (
            rng.integers(0, levels, rng.integers(5, 40)) + lift for lift in (0, rng.integers(2))
        )
        theirs = stats.mannwhitneyu(a, b, method="asymptotic")
        ours = cc.mann_whitney(a, b)
        assert ours == pytest.approx((theirs.statistic / a.size / b.size, theirs.pvalue))


@pytest.mark.parametrize("levels", [6, 1000])
def test_p_is_near_the_share_of_all_deals_that_are_as_uneven(levels):
    rng = np.random.default_rng(1)
    hands = cc.indicator(list(combinations(range(16), 8)), 16)
    for lift in (0, 1, 2, 3):
        pooled = rng.integers(0, levels, 16) + np.repeat([lift * levels // 6, 0], 8)
        wins = (np.sign(np.subtract.outer(pooled, pooled)) + 1) / 2
        rates = ((hands @ wins) * (1 - hands)).sum(axis=1) / 64  # the first is the real deal
        exact = (abs(rates - 0.5) >= abs(rates[0] - 0.5)).mean()
        rate, p = cc.mann_whitney(pooled[:8], pooled[8:])
        assert rate == rates[0] and p == pytest.approx(exact, rel=0.15, abs=0.01)


def test_runs_that_all_tie_are_undecided_and_no_runs_are_refused():
    assert cc.mann_whitney([3] * 9, [3] * 20) == (0.5, 1)
    assert cc.mann_whitney([-np.inf] * 9, [0] * 9).win_rate == 0
    for bad in ([], [1, np.nan]):
        with pytest.raises(ValueError, match="each side"):
            cc.mann_whitney(bad, [1, 2])


def test_holm_rejects_what_the_step_down_procedure_rejects():
    assert cc.holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])
    rng = np.random.default_rng(2)
    for _ in range(200):
        p, level, rejected = rng.random(rng.integers(1, 9)) ** 4, rng.random() / 5, set()
        for place, i in enumerate(np.argsort(p)):
            if p[i] > level / (len(p) - place):
                break
            rejected.add(i)
        assert set(np.flatnonzero(cc.holm(p) <= level)) == rejected


@pytest.mark.parametrize("bad", [[0.01, np.nan], [5, 0.1], [[0.1, 0.2]], 0.1])
def test_holm_refuses_what_is_not_a_list_of_p_values(bad):
    with pytest.raises(ValueError, match="from 0 to 1"):
        cc.holm(bad)


def table(lifts):
    rows = [
        {"k": k, "variant": variant, "seed": seed, "value": seed + lift * (variant == "cv")}
        for k, lift in lifts.items()
        for variant in ("sv", "cv")
        for seed in range(20)
    ]
    return pd.DataFrame(rows)


def test_head_to_head_corrects_for_all_its_rows():
    verdicts = cc.head_to_head(table({1: 20, 2: -20, 3: 4.5, 4: 0}), "cv", "sv", by="k")
    assert list(verdicts["winner"]) == ["cv", "sv", "undecided", "undecided"]
    assert list(verdicts["win_rate"]) == [1, 0, 0.7, 0.5]
    assert list(cc.head_to_head(table({3: 4.5}), "cv", "sv")["winner"]) == ["cv"]


def test_head_to_head_refuses_mixed_settings_and_missing_variants():
    with pytest.raises(ValueError, match="a seed repeats"):
        cc.head_to_head(table({1: 0, 2: 0}), "cv", "sv")
    with pytest.raises(ValueError, match="'de'.*has none"):
        cc.head_to_head(table({1: 0}), "cv", "de")


def three_variants():
    """By `value`, a > b > c at K = 1 and the reverse at K = 2. By `score`, b > c > a throughout."""
    levels = {
        (1, "a"): (200, 0),
        (1, "b"): (100, 200),
        (1, "c"): (0, 100),
        (2, "a"): (0, 0),
        (2, "b"): (100, 200),
        (2, "c"): (200, 100),
    }
    rows = [
        {"k": k, "variant": name, "seed": seed, "value": value + seed, "score": score + 2 * seed}
        for (k, name), (value, score) in levels.items()
        for seed in range(9)
    ]
    return pd.DataFrame(rows)


@pytest.mark.parametrize(
    "a, b, column, rates, winners",
    [
        ("a", "b", "value", [1, 0], "ab"),
        ("b", "a", "value", [0, 1], "ab"),
        ("a", "c", "value", [1, 0], "ac"),
        ("a", "b", "score", [0, 0], "bb"),
        ("c", "a", "score", [1, 1], "cc"),
        ("b", ["a", "c"], "value", [0, 1, 1, 0], "abbc"),
        ("c", ["b", "a"], "score", [0, 1, 0, 1], "bcbc"),
    ],
)
def test_head_to_head_follows_its_variants_and_its_column(a, b, column, rates, winners):
    verdicts = cc.head_to_head(three_variants(), a, b, by="k", column=column)
    assert list(verdicts["win_rate"]) == rates
    assert "".join(verdicts["winner"]) == winners
    # Nine runs a side that never overlap: z = (81 - 40.5 - 0.5) / sqrt(81 * 19 / 12) = 3.532.
    assert list(verdicts["p"]) == pytest.approx([0.000412] * len(rates), rel=0.01)
    assert list(verdicts["p_holm"]) == pytest.approx(verdicts["p"] * len(rates))


def test_head_to_head_labels_its_rows_by_group_and_rival():
    runs = three_variants().assign(market="m")
    assert list(cc.head_to_head(runs, "a", "b", by="k").index) == [1, 2]
    assert list(cc.head_to_head(runs, "a", "b", by=["market", "k"]).index) == [("m", 1), ("m", 2)]
    assert list(cc.head_to_head(runs, "a", ["c"], by="k").index) == [(1, "c"), (2, "c")]
    assert list(cc.head_to_head(runs.query("k == 1"), "a", ["c", "b"]).index) == ["c", "b"]


def test_summarise_follows_its_groups_and_its_column():
    runs = three_variants()
    # Of nine sorted runs, the 2nd and the 8th enclose the median: 2 * (1 + 9) / 512 is under 5%.
    by_value = cc.summarise(runs, by=["k", "variant"])
    assert list(by_value.columns) == ["median", "low", "high", "runs"]
    assert list(by_value.loc[1, "a"]) == [204, 201, 207, 9]
    assert list(by_value.loc[2, "a"]) == [4, 1, 7, 9]
    by_score = cc.summarise(runs, by=["k", "variant"], column="score")
    assert list(by_score.loc[1, "a"]) == [8, 2, 14, 9]
    # Of 27, the 8th and the 20th do.
    assert list(cc.summarise(runs, by="k").loc[1]) == [104, 7, 201, 27]
    whole_key = cc.summarise(runs.assign(market="m", c="2"))
    assert set(whole_key.index.names) == {"market", "variant", "k", "c"}
    assert list(whole_key["median"]) == [204, 104, 4, 4, 104, 204]


def test_value_at_reads_iterations_and_evaluations_from_their_own_columns():
    runs = pd.DataFrame(
        {
            "seed": [0, 1],
            "gain_iterations": [[0, 3], [0, 10]],
            "gain_evaluations": [[5, 20], [5, 55]],
            "gain_values": [[1.0, 2.0], [3.0, 4.0]],
        }
    )
    by_iteration = cc.value_at(runs, iterations=[2, 3, 20])
    assert by_iteration.to_dict("list") == {
        "seed": [0, 0, 0, 1, 1, 1],
        "iteration": [2, 3, 20, 2, 3, 20],
        "value": [1, 2, 2, 3, 3, 4],
    }
    by_budget = cc.value_at(runs, evaluations=[4, 19, 20])
    assert list(by_budget["evaluations"]) == [4, 19, 20] * 2
    assert list(by_budget["value"]) == [-np.inf, 1, 2, -np.inf, 3, 3]
    for moments in ({}, {"iterations": [1], "evaluations": [1]}):
        with pytest.raises(ValueError, match="either"):
            cc.value_at(runs, **moments)


def test_a_trace_measures_a_swarm_worked_by_hand():
    def solver(objective, k, watch):
        def swarm_of(rows, values):
            x = cc.indicator(rows, 5)
            return x, np.zeros_like(x), np.array(values, float)

        swarm = Swarm(*swarm_of([[0, 1], [2, 3]], [1, 2]))
        for t, (rows, values) in enumerate(
            [
                ([[0, 1], [2, 3]], [1, 2]),
                ([[2, 4], [0, 3]], [0, 0]),  # 4 is new to the first, and 0 to the second
                ([[0, 1], [0, 4]], [1, 3]),  # the first goes back to its p; 4 is new to the second
                ([[0, 4], [0, 4]], [3, 3]),
                ([[0, 4], [0, 4]], [3, 3]),
            ]
        ):
            x, v, values = swarm_of(rows, values)
            v[0, :t] = 0.1
            swarm.update(x, values)
            watch(swarm.at(t, x, v, x, values).copy())

    run = cc.trace(solver, None, 2)
    assert list(run.diversity) == [2, 2, 2, 1, 1]
    assert list(run.newcomers) == [0, 2, 1, 0, 0]
    assert list(run.moving) == [0, 0.1, 0.2, 0.3, 0.4]
    assert list(run.holdings[2]) == [1, 0.5, 0, 0, 0.5]
    assert list(run.accuracy([0, 4])) == [0, 0, 1, 1, 1]
    assert list(run.accuracy([0, 2])) == [0.5] * 5
    assert run.frozen_from == 3


def test_a_swarm_that_thaws_is_not_called_frozen():
    tiny = cc.MeanVariance(cc.practice_market(8))
    frames = []
    settings = {"particles": 2, "iterations": 40, "bounds": "redraw", "seed": 1}
    cc.sv_pso(tiny, 3, watch=frames.append, **settings)
    still = [(frame.x == frame.g).all() and (frame.p == frame.g).all() for frame in frames]
    last_move = max(t for t, is_still in enumerate(still) if not is_still)
    assert any(still[:last_move])
    expected = None if last_move == 40 else last_move + 1
    assert cc.trace(cc.sv_pso, tiny, 3, **settings).frozen_from == expected
