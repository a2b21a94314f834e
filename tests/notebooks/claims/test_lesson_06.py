"""Lesson 06's claims, on seeds that it does not use."""

import runpy
from functools import cache
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from lessons import ROOT, beats

import ccpso_lite as cc
from ccpso_lite import widgets
from ccpso_lite.checks import comparison as checks
from ccpso_lite.engines import running

UTILITY = cc.MeanVariance(cc.practice_market())
SMALL = {"particles": 50, "iterations": 60}
TOOL = runpy.run_path(ROOT / "tools/make_win_map.py")
STORED = pd.read_csv(cc.data_path("small_swarms.csv.gz"), dtype={"c": str})


@cache
def ends(solver, k, c, bounds="clip", runs=20):
    seeds = range(8000, 8000 + runs)
    return [solver(UTILITY, k, c=c, bounds=bounds, seed=seed, **SMALL).value for seed in seeds]


@pytest.mark.parametrize(
    "k, c, bounds, winner",
    [
        (20, 1.5, "clip", "cv"),
        (10, 2, "clip", "cv"),
        (10, 0.5, "clip", "sv"),
        (40, "varying", "clip", "sv"),
        (10, 2, "reflect", "cv"),
        (10, 2, "redraw", "sv"),
        (10, 0.5, "redraw", "cv"),
    ],
)
def test_the_pull_and_the_walls_decide_the_winner(k, c, bounds, winner):
    rate, p = cc.mann_whitney(*(ends(solver, k, c, bounds) for solver in (cc.cv_pso, cc.sv_pso)))
    assert (rate > 0.5) == (winner == "cv") and 7 * p < 0.05


@pytest.mark.parametrize(
    "schedule, helps",
    [
        (lambda t: (1.5, 0.5 + 2 * t), True),
        (lambda t: (2.5 - 2 * t, 1.5), False),
        (lambda t: (0.5 + 2 * t, 2.5 - 2 * t), False),
    ],
    ids=["only the pull to g varies", "only the pull to p varies", "reversed"],
)
def test_varying_c_helps_sv_because_the_pull_to_the_leader_starts_weak(
    schedule, helps, monkeypatch
):
    fixed, varying = (np.median(ends(cc.sv_pso, 40, c)) for c in (1.5, "varying"))
    monkeypatch.setattr(running, "acceleration", lambda c, t, last: schedule(t / last))
    changed = np.median(ends.__wrapped__(cc.sv_pso, 40, 1.5, runs=8))
    assert varying > fixed and (changed > (fixed + varying) / 2) == helps


def test_tuning_the_pulls_separately_improves_both_swarms():
    for solver, c in (cc.sv_pso, (3.5, 0.5)), (cc.cv_pso, (2.5, 1)):
        assert beats(ends(solver, 10, c, runs=40), STORED.query("stage == 'final'")["value"])


@pytest.mark.parametrize("wins, sign", [(13, "✗"), (16, "✗"), (17, "✓")])
def test_svs_territory_needs_two_thirds_of_the_pairings(wins, sign, monkeypatch, capsys):
    values = iter([1] * wins + [-1] * (25 - wins))
    monkeypatch.setattr(checks, "sv_pso", lambda *_, **__: SimpleNamespace(value=next(values)))
    monkeypatch.setattr(checks, "cv_pso", lambda *_, **__: SimpleNamespace(value=0))
    cc.check("sv_territory", {"k": 12, "c": 1})
    said = capsys.readouterr().out
    assert said.startswith(sign) and f"{4 * wins}%" in said


def test_the_panel_takes_its_verdict_from_the_learners_p_and_rounding_does_not_change_it():
    def plain(real, by_luck):
        return (abs(by_luck - 0.5) >= abs(real - 0.5)).mean()

    assert widgets.luck(lambda *_: 0.01).draw(c=1, runs=20).get_suptitle().endswith("SV wins")
    for runs in (3, 5, 10):
        figure = widgets.luck(plain).draw(c=1, runs=runs)
        dark = int(figure.axes[0].get_title("left").split()[0].replace(",", ""))
        assert f"p = {dark / 1000:.3f}" in figure.get_suptitle()


def test_sv_wins_that_cell_on_the_stylized_market():
    runs = TOOL["runs"](range(8000, 8050), "stylized", k=10, c=2)
    assert list(cc.head_to_head(runs, "cv", "sv")["winner"]) == ["sv"]


@pytest.mark.parametrize("half", [0, 1])
def test_each_half_of_the_stored_seeds_repeats_the_map_the_choice_of_c_and_the_contest(half):
    runs = STORED[STORED["seed"] % 2 == half]
    grid = runs[runs["stage"] == "map"]
    winners = cc.head_to_head(grid, "cv", "sv", by=["c", "k"])["winner"]
    assert set(winners["1.5"]) == set(winners["2"]) == {"cv"}
    assert set(winners["0.5"]) == set(winners["varying"][[20, 40]]) == {"sv"}
    assert TOOL["best_c"](grid, "sv") == TOOL["best_c"](grid, "cv") == "varying"
    final = runs[runs["stage"] == "final"]
    assert set(final["c"]) == {"varying"}
    assert final["seed"].min() > grid["seed"].max()
    rate, p = cc.head_to_head(final, "cv", "sv").iloc[0][["win_rate", "p"]]
    assert 0.4 < rate < 0.5 and p < 0.05


def test_fresh_seeds_also_put_cvs_varying_c_above_the_one_that_twenty_seeds_chose():
    assert TOOL["best_c"](STORED[STORED["seed"] < 20], "cv") == 1.5
    varying, fixed = (ends(cc.cv_pso, 10, c, runs=100) for c in ("varying", 1.5))
    rate, p = cc.mann_whitney(varying, fixed)
    assert rate > 0.5 and p < 0.05
    assert cc.mann_whitney(fixed, ends(cc.sv_pso, 10, "varying")).win_rate < 0.4


def test_with_varying_c_cv_wins_at_k_5():
    rate, p = cc.mann_whitney(*(ends(s, 5, "varying", runs=100) for s in (cc.cv_pso, cc.sv_pso)))
    assert rate > 0.5 and p < 0.05


def test_restarts_beat_one_long_sv_run_but_not_cv():
    short = {"c": 1.5, "particles": 50, "iterations": 11}
    values = [cc.sv_pso(UTILITY, 10, seed=seed, **short).value for seed in range(9000, 9500)]
    restarted = np.reshape(values, (-1, 5)).max(axis=1)
    against_sv = cc.mann_whitney(restarted, ends(cc.sv_pso, 10, 1.5, runs=100))
    against_cv = cc.mann_whitney(restarted, ends(cc.cv_pso, 10, 1.5, runs=100))
    assert against_cv.win_rate < 0.5 < against_sv.win_rate
    assert max(against_cv.p, against_sv.p) < 0.05


def test_a_shared_start_hardly_links_the_two_swarms():
    sv, cv = (ends(solver, 10, 1.5, runs=100) for solver in (cc.sv_pso, cc.cv_pso))
    assert abs(np.corrcoef(sv, cv)[0, 1]) < 0.3


@pytest.mark.parametrize(
    "c, runs, verdict", [(1.5, 3, "undecided"), (1, 20, "undecided"), (0.5, 20, "SV wins")]
)
def test_the_panels_shuffles_give_the_p_that_counting_or_the_formula_gives(c, runs, verdict):
    figure = widgets.luck().draw(c=c, runs=runs)
    assert figure.get_suptitle().endswith(verdict)
    own = STORED.query(f"stage == 'map' and k == 10 and c == '{c}' and seed < {runs}")
    cv, sv = (own.loc[own["variant"] == name, "value"].to_numpy() for name in ("cv", "sv"))
    both = np.concatenate([cv, sv])
    rng = np.random.default_rng(8000)
    deals = (rng.permutation(both) for _ in range(2000))
    rates = np.array([cc.mann_whitney(deal[:runs], deal[runs:]).win_rate for deal in deals])
    p = np.mean(abs(rates - 0.5) >= abs(cc.mann_whitney(cv, sv).win_rate - 0.5) - 1e-9)
    shown = int(figure.axes[0].get_title("left").split()[0].replace(",", ""))
    assert shown / 1000 == pytest.approx(p, abs=0.04)


def test_one_comparison_in_twenty_is_a_false_alarm_and_holm_guards_a_whole_table():
    rng = np.random.default_rng(8000)
    tables = rng.normal(size=(200, 10, 20))
    p = np.array([[cc.mann_whitney(a, b).p for a, b in combinations(ten, 2)] for ten in tables])
    assert (p < 0.05).mean() == pytest.approx(0.05, abs=0.015)
    assert (p < 0.05).any(axis=1).mean() > 0.5
    assert np.mean([cc.holm(row).min() < 0.05 for row in p]) <= 0.05


def test_samples_of_the_stored_runs_run_again():
    final = TOOL["runs"]([10_013], k=10, c="varying")
    for again, stored in [
        (pd.concat([TOOL["runs"]([13], **TOOL["GRID"]), final]), STORED),
        (TOOL["earlier_map"]([13]), pd.read_csv(cc.data_path("win_map.csv"))),
    ]:
        both = again.merge(stored, on=["market", "k", "c", "variant", "seed"])
        assert len(both) == len(again)
        assert np.allclose(both["value_x"], both["value_y"], rtol=1e-6, atol=0)
