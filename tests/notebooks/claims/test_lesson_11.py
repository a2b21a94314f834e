"""Lesson 11's conclusions: on seeds that it does not use, and in each half of its stored runs."""

import importlib
from ast import literal_eval
from functools import cache

import numpy as np
import pandas as pd
import pytest
from lessons import ROOT, defined

import ccpso_lite as cc
from ccpso_lite import plots, widgets
from ccpso_lite.checks.mixed_pso import _approach, mixed_search
from ccpso_lite.experiments import paper
from ccpso_lite.experiments.logbook import Logbook
from ccpso_lite.experiments.rough import Rough

SEEDS = range(500, 512)
UTILITY = cc.MeanVariance(cc.practice_market())
SIZE = {"particles": 50, "iterations": 199}


@pytest.fixture
def study(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    return importlib.import_module("run_mixed_study")


@pytest.fixture
def contests(study):
    return importlib.import_module("run_mixed_contests")


@pytest.fixture
def rough_study(study):
    return importlib.import_module("run_rough_study")


@cache
def stored(name, study="mixed"):
    return pd.read_csv(cc.data_path(f"{study}_{name}.csv.gz"))


def ends(solver, utility=UTILITY, k=10, seeds=SEEDS, **options):
    return [solver(utility, k, seed=seed, **options).value for seed in seeds]


def win_rate(a, b):
    return cc.mann_whitney(a, b).win_rate


def win_rates(runs, by, half, of="mixed"):
    """One method's, from the even or the odd seeds: a column for each rival."""
    runs = runs[runs["seed"] % 2 == half]
    rivals = [name for name in runs["variant"].unique() if name != of]
    return cc.head_to_head(runs, of, rivals, by=by)["win_rate"].unstack()


@pytest.mark.parametrize("half", [0, 1])
def test_redrawing_helps_sv_and_the_mixed_swarm_but_not_cv(half):
    runs = stored("ablation").query(f"seed % 2 == {half}")
    medians = runs.pivot_table("value", "variant", "walls", aggfunc="median")
    helped = medians["redraw"] > medians["clip"]
    assert helped.to_dict() == {"cv": False, "mixed": True, "sv": True}


@pytest.mark.parametrize("half", [0, 1])
def test_it_beats_both_parents_only_with_walls_that_do_not_clip(half):
    rates = win_rates(stored("ablation"), "walls", half)
    assert rates.loc[["reflect", "redraw"]].min(axis=None) > 0.9
    assert rates.loc["clip", "sv"] > 0.85
    assert 0.4 < rates.loc["clip", "cv"] < 0.6
    redrawn = stored("ablation").query("walls == 'redraw' and variant == 'mixed'")
    median = redrawn.loc[redrawn["seed"] % 2 == half, "value"].median()
    assert median == pytest.approx(cc.exact(UTILITY, 10).value, abs=1e-11)


@pytest.mark.parametrize(("k", "c"), [(10, 0.5), (10, 3), (30, 2), (30, 0.5)])
def test_with_redrawing_it_ends_best_across_the_panel(k, c):
    settings = {"k": k, "c": c, "bounds": "redraw", "particles": 50, "iterations": 79}
    mixed = ends(cc.mixed_pso, **settings)
    assert win_rate(mixed, ends(cc.sv_pso, **settings)) > 0.9
    assert win_rate(mixed, ends(cc.cv_pso, **settings)) > 0.9


def test_after_a_thousand_evaluations_sv_is_usually_ahead():
    settings = {"seeds": range(500, 540), "bounds": "redraw", "particles": 50, "iterations": 19}
    assert win_rate(ends(cc.sv_pso, **settings), ends(cc.mixed_pso, **settings)) > 0.7


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_it_settles_slowly_and_then_freezes(seed):
    def lacking(solver, bounds, iterations):
        counts = []
        options = {"particles": 50, "iterations": iterations, "bounds": bounds, "seed": seed}
        solver(UTILITY, 10, watch=lambda s: counts.append(10 - s.held @ s.g), **options)
        return np.mean(counts, axis=1)

    slow = lacking(cc.mixed_pso, "redraw", 600)
    assert slow[10] > slow[50] > 1 > slow[-1] == 0
    assert lacking(cc.mixed_pso, "clip", 50)[-1] == 0
    assert lacking(cc.sv_pso, "redraw", 199)[-1] > 3


@pytest.mark.parametrize("half", [0, 1])
def test_the_top_wall_does_the_work_and_the_queue_does_not(half):
    runs = stored("stories")[stored("stories")["seed"] % 2 == half]
    gaps = cc.exact(UTILITY, 10).value - runs.pivot_table("value", "seed", "walls")
    medians = gaps.median()
    assert medians["redraw at the top"] < medians["clip at both"] / 4
    assert medians["redraw at the bottom"] > medians["clip at both"] / 2
    assert win_rate(gaps["redraw, and shuffle"], gaps["redraw at both"]) < 0.6


@pytest.mark.parametrize(
    ("rule", "walls"),
    [
        ("top_only", "redraw at the top"),
        ("bottom_only", "redraw at the bottom"),
        ("shuffled_queue", "redraw, and shuffle"),
    ],
)
def test_the_lessons_wall_rules_give_the_stored_runs(rule, walls):
    again = ends(cc.mixed_pso, seeds=[1007], bounds=defined("11", rule)[rule], **SIZE)
    row = stored("stories").query("walls == @walls and seed == 1007")
    assert again == pytest.approx(row["value"].tolist(), abs=1e-12)


def test_the_shuffle_reorders_the_queue_and_nothing_else():
    x = np.random.default_rng(0).random((3, 40))
    shuffled = defined("11", "shuffled_queue")["shuffled_queue"](x.copy(), cc.Dice(0))
    held = cc.top_k(x, 10) == 1
    assert np.array_equal(shuffled[held], x[held])
    assert np.array_equal(np.sort(shuffled), np.sort(x))
    assert (shuffled != x)[~held].mean() > 0.8


@pytest.mark.parametrize("half", [0, 1])
def test_on_smooth_scores_climbing_is_level_with_the_best(half):
    smooth = stored("race", "rough").query("roughness == 0")
    rates = win_rates(smooth, ["market", "budget"], half, of="climb")
    assert len(rates) == 4 and rates.min(axis=None) > 0.3
    assert rates[["sv", "cv"]].min(axis=None) > 0.9


@pytest.mark.parametrize("half", [0, 1])
def test_on_rough_scores_the_mixed_swarm_beats_climbing_and_loses_to_the_genetic(half):
    rough = stored("race", "rough").query("roughness == 0.02")
    rates = win_rates(rough, ["market", "budget"], half)
    assert len(rates) == 4 and rates["climb"].min() > 0.85
    assert rates[["annealing", "sv", "cv"]].min(axis=None) > 0.65
    assert rates["genetic"].max() < 0.35
    assert win_rates(rough, ["market", "budget"], half, of="binary")["climb"].min() > 0.85


def test_the_lessons_own_rivals_rank_so_on_another_market():
    lessons = defined("11", "genetic", "binary_pso")
    scores = [Rough(UTILITY, 0.02, seed) for seed in SEEDS[:6]]

    def ends_of(search):
        return [f(cc.indicator(list(search(f, seed)), f.n)) for seed, f in enumerate(scores)]

    climbs = ends_of(lambda f, seed: cc.climb(f, 20, evaluations=3000, seed=seed).selection)
    for population in (
        lambda f, seed: mixed_search(f, 20, 2, 25, 119, seed),
        lambda f, seed: lessons["binary_pso"](f, 20, iterations=119, seed=seed),
        lambda f, seed: lessons["genetic"](f, 20, generations=59, seed=seed),
    ):
        assert win_rate(ends_of(population), climbs) > 0.85


def test_on_a_rough_score_climbs_stop_early_each_on_another_answer():
    for roughness, answers in (0, 1), (0.02, 6):
        climbs = [cc.climb(Rough(UTILITY, roughness), 10, seed=seed) for seed in SEEDS[:6]]
        assert len({tuple(result.selection) for result in climbs}) == answers


@pytest.mark.parametrize("half", [0, 1])
def test_runners_up_move_each_method_most_of_the_way_to_the_other(half):
    runs = stored("reason", "rough").query(f"seed % 2 == {half}")
    medians = runs.groupby("variant")["value"].median()
    middle = medians[["climb", "mixed"]].mean()
    assert medians["Climbing, with runners-up"] > middle > medians["Mixed PSO, leader only"]


@pytest.mark.parametrize("half", [0, 1])
def test_without_bumps_the_populations_win_clearly_only_on_drawdown(half):
    rates = win_rates(stored("problems", "rough"), ["budget", "problem"], half, of="climb")
    populations = rates.loc[10_000, ["genetic", "binary", "mixed"]]
    assert populations.loc["Drawdown"].max() < 0.35
    assert populations.drop(["Drawdown", "DAX, K = 10"]).min(axis=None) > 0.35
    assert rates.loc[1000, "mixed"].drop("Drawdown").min() > 0.7


def test_climbs_end_on_many_answers_on_drawdown_and_on_few_on_the_dax(rough_study, orlib):
    orlib()

    def climbs(name):
        f, n, k = rough_study.other_problems()[name]
        return f, [cc.climb(f, k, evaluations=5000, seed=seed, n=n) for seed in SEEDS[:6]]

    assert len({result.value for result in climbs("Drawdown")[1]}) >= 5
    utility, results = climbs("DAX, K = 10")
    assert len({result.value for result in results}) <= 2
    assert max(result.value for result in results) == cc.exact(utility, 10).value


@pytest.mark.parametrize("half", [0, 1])
def test_where_the_bumps_hide_the_hill_the_swarms_lose_their_lead(half):
    hidden = stored("race", "rough").query("roughness == 0.1 and market == 'S&P'")
    rates = win_rates(hidden, "budget", half, of="climb")
    assert rates[["mixed", "sv", "cv", "binary"]].mean(axis=None) > 0.35


def test_the_panels_path_goes_over_the_top_one_swap_at_a_time():
    path = widgets.mixed_pso._path_over_the_top(20)
    assert (np.abs(np.diff(path, axis=0)).sum(axis=1) == 2).all()
    assert UTILITY(path)[len(path) // 2] == cc.exact(UTILITY, 20).value


def test_the_ranking_puts_the_best_median_at_the_top():
    values = {"climb": [1, 2, 9], "genetic": [3, 3, 3], "sv": [0, 0, 0]}
    runs = pd.DataFrame({"variant": v, "value": x} for v in values for x in values[v])
    _, ax = plots.rough_race(runs, np.zeros(2), np.zeros(2), "").axes
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Genetic", "Climbing", "SV-PSO"]
    assert ax.yaxis_inverted()


def test_a_logbook_gives_the_distances_that_the_swarm_itself_knows():
    log, frames = Logbook(UTILITY), []
    cc.mixed_pso(log, 10, particles=8, iterations=20, watch=frames.append)
    lacking = [np.mean(10 - frames[t].held @ frames[t].g) for t in (4, 20)]
    said = f"lacks {lacking[0]:.1f} of g's stocks at iteration 4, and {lacking[1]:.1f} at the end"
    assert said in plots.distance_to_leader({"": log}, 8).alt


def test_the_checks_swarm_moves_as_the_packages_does():
    def packaged(f, k, c, particles, iterations, seed):
        cc.mixed_pso(f, k, c=c, particles=particles, iterations=iterations, seed=seed)

    assert _approach(mixed_search, 2) == pytest.approx(_approach(packaged, 2), abs=0.2)


def test_the_stored_ablation_is_what_the_code_computes(contests):
    own = stored("ablation").query("seed == 1007").reset_index(drop=True)
    pd.testing.assert_frame_equal(own, pd.DataFrame(contests.ablation(1007)), rtol=0, atol=1e-12)


def test_the_stored_rough_tuning_is_what_the_code_computes(rough_study):
    runs = stored("tuning", "rough")
    assert set(runs.groupby(["budget", "roughness", "variant"])["setting"].nunique()) == {9}
    f = Rough(rough_study.TUNED_ON, 0.02, 3)
    own = runs.query("budget == 1000 and roughness == 0.02 and seed == 3")
    for run in own.groupby("variant").tail(1).itertuples():
        options = rough_study.candidates(run.variant, 1000)[run.setting]
        again = rough_study.search(run.variant, f, 20, 1000, 3, **options)
        assert again.value == pytest.approx(run.value, abs=1e-12) and again.evaluations <= 1000


@pytest.mark.parametrize("name", ["race", "problems"])
def test_the_stored_races_are_what_the_code_computes(rough_study, name, orlib, monkeypatch):
    orlib()
    monkeypatch.setattr(rough_study, "POPULATIONS", {1000: rough_study.POPULATIONS[1000]})
    own = stored(name, "rough").query("budget == 1000 and seed == 1007").reset_index(drop=True)
    again = pd.DataFrame(rough_study.STUDIES[name](1007))
    pd.testing.assert_frame_equal(own, again, rtol=0, atol=1e-12)


def test_the_stored_test_of_the_reason_is_what_the_code_computes(rough_study, orlib):
    f = Rough(cc.MeanVariance(orlib()), 0.02, 2007)
    runs = stored("reason", "rough").query("seed == 2007")
    assert len(runs) == 4
    for run in runs.itertuples():
        again = rough_study.search(run.variant, f, 20, 10_000, 2007, **literal_eval(run.setting))
        assert again.value == pytest.approx(run.value, abs=1e-12)


def test_the_swarms_race_with_the_walls_that_won_the_stored_tuning(study, rough_study):
    tuning = pd.read_csv(cc.data_path("mixed_tuning.csv"), index_col=["variant", "setting"])["gap"]
    for variant, walls in rough_study.WALLS.items():
        assert tuning[variant].idxmin().startswith(f"bounds={walls},")
    cell = ("sv", "bounds=clip, c=2.0")
    assert study.tuning_gap(*cell) == tuning[cell]


@pytest.mark.parametrize("market", paper.KS)
def test_the_stored_grid_is_whole_and_reruns(market, orlib):
    runs = cc.load_experiment(cc.data_path(f"runs/mixed-{market}.jsonl.gz"))
    assert runs.groupby(["k", "c"])["seed"].nunique().tolist() == [20] * 18
    if market == "port5":
        optima = pd.read_csv(cc.data_path("nikkei_optima.csv"), index_col="k")["optimum"]
        assert (runs["value"] > runs["k"].map(optima) - 1e-12).mean() > 0.95
        for k, value in optima.items():
            assert cc.exact(cc.MeanVariance(orlib()), k).value == pytest.approx(value, abs=1e-14)
    row = runs.query("k == 10 and c == '2' and seed == 3").iloc[0]
    again = cc.run_experiment(market, "mixed", 10, 2, [3], jobs=1, progress=False).iloc[0]
    assert again.drop("seconds").tolist() == row.drop("seconds").tolist()
