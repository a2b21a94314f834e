"""Lesson 07's claims. The contest's "repeat" batch and the runs made here have fresh seeds."""

import math

import numpy as np
import pandas as pd
import pytest
from lessons import beats, defined

import ccpso_lite as cc
from ccpso_lite import plots
from ccpso_lite.experiments import paper

WINNERS = {"clip": "sv", "reflect": "sv", "redraw": "cv"}
PRACTICE = cc.MeanVariance(cc.practice_market())
BATCHES = ("first", "repeat")


def contest(walls, batch, *stages):
    runs = paper.wall_contest(batch)
    return runs[(runs["walls"] == walls) & runs["stage"].isin(stages)]


def chosen(walls, batch):
    means = contest(walls, batch, "choose").pivot_table("value", "variant", "c")
    assert means.shape == (2, 3)  # both variants tried every c
    return means.idxmax(axis="columns").to_dict()


def settings_of(runs):
    return set(zip(runs["variant"], runs["c"], strict=True))


@pytest.mark.parametrize("batch", BATCHES)
@pytest.mark.parametrize("walls", WINNERS)
def test_each_contest_has_its_winner_at_every_c_that_might_be_best(walls, batch):
    assert settings_of(contest(walls, batch, "judge")) == set(chosen(walls, batch).items())
    finalists = contest(walls, batch, "judge", "runner-up")
    for _, sv in finalists.query("variant == 'sv'").groupby("c"):
        for _, cv in finalists.query("variant == 'cv'").groupby("c"):
            rate, p = cc.mann_whitney(cv["value"], sv["value"])
            assert ("cv" if rate > 0.5 else "sv") == WINNERS[walls]
            assert p < 0.005


@pytest.mark.parametrize("walls", WINNERS)
def test_fresh_seeds_repeat_each_choice_of_c_or_find_it_level(walls):
    for batch, other in (BATCHES, BATCHES[::-1]):
        finalists = contest(walls, other, "judge", "runner-up")
        assert set(chosen(walls, batch).items()) <= settings_of(finalists)
        assert walls == "redraw" or contest(walls, batch, "runner-up").empty


@pytest.mark.parametrize("walls", WINNERS)
def test_no_seed_both_chooses_and_judges(walls):
    parts = [contest(walls, batch, stage) for batch in BATCHES for stage in ("choose", "judge")]
    seeds = [set(part["seed"]) for part in parts]
    assert len(set.union(*seeds)) == sum(map(len, seeds))


def test_the_longer_contest_has_the_same_winner_and_k_10_has_none():
    longer = contest("reflect", "longer", "judge")
    assert settings_of(longer) == set(chosen("reflect", "first").items())
    assert 0.25 < cc.head_to_head(longer, "cv", "sv")["win_rate"].item() < 0.35
    at_10 = paper.wall_contest("k10")
    assert (cc.head_to_head(at_10, "cv", "sv", by="walls")["p"] > 0.05).all()
    hits = at_10.assign(hit=np.isclose(at_10["value"], paper.nikkei_optimum(10)))
    assert (hits.groupby(["walls", "variant"])["hit"].mean() > 0.5).all()


def test_the_papers_cv_is_best_at_k_20_and_our_sv():
    shown = plots.paper_and_ours().alt
    assert "paper's results: CV-PSO's best is −0.034%, at c = 2" in shown
    assert "paper's results: SV-PSO's best is −0.035%, at c = varying" in shown
    assert "Our results: SV-PSO's best is −0.038%" in shown and "CV-PSO's best is −0.053%" in shown


@pytest.mark.parametrize(
    "walls, least, most", [("clip", 0, 0), ("reflect", 0, 0), ("redraw", 8, 12)]
)
def test_only_redrawing_keeps_sv_away_from_its_leader(walls, least, most):
    frames = []
    settings = {"c": 2, "particles": 20, "iterations": 300, "seed": 900}
    run = cc.trace(cc.sv_pso, PRACTICE, 20, bounds=walls, **settings)
    cc.sv_pso(PRACTICE, 20, bounds=walls, watch=frames.append, **settings)
    swaps = np.mean(
        [len(set(np.flatnonzero(row)) - set(run.result.selection)) for row in frames[-1].x]
    )
    drawn = plots.swaps_from_leader({walls: run}, "").axes[0].lines[0].get_ydata()
    assert least <= swaps <= most and drawn[-1] == pytest.approx(swaps, abs=1e-4)


def test_a_little_redrawing_beats_none_and_a_lot():
    def tenth(x, dice):
        lucky = ((x < 0) | (x > 1)) & (dice.roll(x.shape) < 0.1)
        return np.where(lucky, dice.roll(x.shape), x.clip(0, 1))

    settings = {"c": 2, "particles": 50, "iterations": 60}
    none, little, lot = (
        [cc.sv_pso(PRACTICE, 20, bounds=walls, seed=s, **settings).value for s in range(900, 906)]
        for walls in ("clip", tenth, "redraw")
    )
    assert beats(little, none) and beats(little, lot)


@pytest.fixture
def nikkei(orlib):
    pytest.importorskip("numba", reason="runs of the paper's size need the fast engine")
    return cc.MeanVariance(orlib("port5"))


@pytest.mark.parametrize("walls", ["clip", "redraw"])
def test_runs_made_now_favour_the_same_variant(walls, nikkei):
    means = {}
    for variant, c in chosen(walls, "first").items():
        solver = cc.sv_pso if variant == "sv" else cc.cv_pso
        settings = {"c": c if c == "varying" else float(c), "bounds": walls}
        runs = [solver(nikkei, 20, seed=seed, **settings) for seed in range(900, 903)]
        means[variant] = np.mean([run.value for run in runs])
    assert max(means, key=means.get) == WINNERS[walls]


def test_at_k_10_a_fresh_redrawing_sv_climbs_at_once_and_reaches_the_optimum(nikkei):
    settings = {"c": 2, "bounds": "redraw", "iterations": 400, "engine": "numba"}
    runs = [cc.sv_pso(nikkei, 10, seed=seed, **settings).history for seed in range(900, 903)]
    median = np.median(runs, axis=0)
    assert median[-1] == pytest.approx(paper.nikkei_optimum(10))
    assert median[50] - median[0] > 0.9 * (median[-1] - median[0])


def test_redrawing_ends_nearest_the_printed_cv_at_one_c_and_furthest_at_another():
    runs = pd.concat(map(paper.wall_contest, BATCHES)).query("variant == 'cv'")
    ours = 100 * runs.pivot_table("value", "walls", "c", aggfunc="median")
    printed = paper.printed("port5").query("variant == 'cv' and k == 20 and iteration == 1000")
    distance = (ours - printed.set_index("c")["paper"]).abs()
    assert distance["2"].idxmin() == "redraw" and distance["2"].idxmax() == "clip"
    assert distance["varying"].idxmax() == "redraw"


@pytest.mark.parametrize("reading", paper.WALLS.values())
def test_under_no_wall_rule_does_sv_wait_and_then_rise(reading):
    runs = paper.stored_runs("port5", reading).query("variant == 'sv' and k == 10 and c == '2'")
    ours = paper.scores(runs, [0, 50, 1000]).groupby("iteration")["score"].median()
    theirs = paper.compare(runs)["paper"].droplevel(["k", "variant", "c"])
    assert ours[50] - ours[0] > 0.9 * (ours[1000] - ours[0])
    assert theirs[500] - ours[0] < 0.5 * (theirs[1000] - ours[0])


def test_our_stagnation_costs_more_with_k_and_the_papers_less():
    table = paper.compare(paper.stored_runs("stylized"))
    sv = table.xs(("sv", 250), level=["variant", "iteration"])
    change = sv.loc[50] - sv.loc[10]
    assert (change["median"] < 0).all() and (change["paper"] > 0).all()


def test_fresh_swarms_also_freeze_at_a_greater_cost_with_k():
    options = {"particles": 100, "iterations": 60, "jobs": 1, "progress": False}
    runs = cc.run_experiment("stylized", "sv", [10, 50], 1.5, range(900, 912), **options)
    scores = paper.scores(runs, [60]).groupby("k")["score"]
    rate, p = cc.mann_whitney(scores.get_group(10), scores.get_group(50))
    assert rate > 0.5 and p < 0.05


def test_first_wins_leaks_and_a_random_order_does_not():
    accuracy = defined("07", "accuracy")["accuracy"]

    def first_against_last(ties):
        places = range(10), range(190, 200)
        sides = ([accuracy(good, ties, seed) for seed in range(900, 920)] for good in places)
        return cc.mann_whitney(*sides)

    leak = first_against_last("first")
    assert leak.win_rate > 0.75 and leak.p < 0.05 < first_against_last("random").p


def test_the_plateau_is_no_higher_than_guessing():
    def chance(good, guesses):  # that the best guess holds at least this many of the ten
        ways = sum(math.comb(10, j) * math.comb(490, 10 - j) for j in range(good, 11))
        return 1 - (1 - ways / math.comb(500, 10)) ** guesses

    plateau = paper.printed("stylized").query("variant == 'sv' and k == 10 and iteration < 1000")
    assert np.isin(plateau["paper"], [20, 30]).all()
    assert chance(2, 1000) - chance(4, 1000) > 0.95
    assert chance(4, 251_000) - chance(5, 251_000) > 0.85
