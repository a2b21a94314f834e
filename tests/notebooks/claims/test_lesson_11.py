"""Lesson 11's conclusions: on seeds that it does not use, and in each half of its stored runs."""

import importlib
from functools import cache

import numpy as np
import pandas as pd
import pytest
from lessons import ROOT, defined

import ccpso_lite as cc
from ccpso_lite import plots
from ccpso_lite.checks.mixed_pso import _loop
from ccpso_lite.experiments import paper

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


@cache
def stored(name):
    return pd.read_csv(cc.data_path(f"mixed_{name}.csv.gz"))


def ends(solver, utility=UTILITY, k=10, seeds=SEEDS, **options):
    return [solver(utility, k, seed=seed, **options).value for seed in seeds]


def win_rate(a, b):
    return cc.mann_whitney(a, b).win_rate


def win_rates(runs, by, half):
    """The mixed swarm's, from the even or the odd seeds: a column for each rival."""
    runs = runs[runs["seed"] % 2 == half]
    rivals = [name for name in runs["variant"].unique() if name != "mixed"]
    return cc.head_to_head(runs, "mixed", rivals, by=by)["win_rate"].unstack()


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
def test_it_beats_swap_search_only_where_a_round_is_over_the_budget(half):
    runs = stored("sizes").assign(round=lambda runs: runs["k"] * (runs["n"] - runs["k"]))
    rates = win_rates(runs, "round", half)
    assert len(rates) == 20
    assert rates.loc[:10_000, "swap"].max() < 0.6
    assert rates.loc[10_000:, "swap"].min() > 0.9
    assert rates["annealing"].max() < 0.6
    assert rates.loc[15_000:, "annealing"].max() < 0.2


@pytest.mark.parametrize(("n", "k", "budget"), [(120, 10, 3000), (500, 30, 30_000)])
def test_the_jump_moves_with_the_budget(n, k, budget):
    """A round fits in the budget on this market, and does not on one four times as large."""
    rates = []
    for size in (n, 4 * n):
        problem = {"utility": cc.MeanVariance(cc.practice_market(size, 3)), "k": k}
        problem["seeds"] = SEEDS[:4]
        mixed = ends(
            cc.mixed_pso, c="varying", particles=50, iterations=budget // 50 - 1, **problem
        )
        rates.append(win_rate(mixed, ends(cc.swap_search, evaluations=budget, **problem)))
    assert rates[0] <= 0.5 and rates[1] > 0.9


def test_the_picture_puts_each_problem_at_its_cost_and_win_rate():
    problem = {"market": "m", "n": 30, "k": 4}
    values = {"mixed": [2, 4], "swap": [1, 3], "annealing": [4, 5]}
    runs = pd.DataFrame(problem | {"variant": v, "value": x} for v in values for x in values[v])
    left, right = plots.round_costs(runs, 100, "").axes
    assert left.lines[0].get_xydata().tolist() == [[104, 75]]
    assert right.lines[0].get_xydata().tolist() == [[104, 12.5]]


@pytest.mark.parametrize("batch", ["contest", "test"])  # two sets of stored runs, on other seeds
def test_in_the_held_out_contest_it_beats_its_parents_and_not_the_simpler_methods(batch):
    runs = stored(batch).query("budget == 10_000 and problem != 'Nikkei, K = 100'")
    last = runs.groupby(["problem", "variant", "seed"]).tail(1)
    table = cc.head_to_head(last, "mixed", ["sv", "cv", "annealing", "swap"], by="problem")
    rates = table["win_rate"].unstack()
    assert rates.drop("Noise")[["sv", "cv"]].min(axis=None) > 0.5
    assert rates.drop("Noise")[["annealing", "swap"]].median().max() <= 0.5
    assert rates.loc["Noise", ["annealing", "swap"]].min() > 0.65


@pytest.mark.parametrize("half", [0, 1])
def test_mutation_is_about_level_except_at_k_100_and_averaging_wins_under_noise(half):
    runs = stored("contest").query("budget == 10_000")
    rates = win_rates(runs[runs["variant"] != "greedy"], "problem", half)
    assert rates.drop("Nikkei, K = 100")["sv-mutation"].median() <= 0.5
    assert rates.loc["Nikkei, K = 100", ["sv-mutation", "swap"]].min() > 0.9
    under_noise = win_rates(runs[runs["problem"] == "Noise"], "problem", half)
    assert under_noise.loc["Noise", "greedy"] < 0.35


@pytest.mark.parametrize("half", [0, 1])
def test_with_a_tenth_of_the_budget_sv_often_wins(half):
    rates = win_rates(stored("contest").query("budget == 1000"), "problem", half)
    assert rates.loc[["Nikkei", "Stylized", "Sensors"], "sv"].max() < 0.4


@pytest.mark.parametrize("bounds", ["clip", "reflect", "redraw"])
def test_the_checks_loop_is_the_packages_swarm(bounds):
    settings = {"c": 1.5, "bounds": bounds, "iterations": 12, "seed": 4}
    assert _loop(UTILITY, 6, **settings) == cc.mixed_pso(UTILITY, 6, particles=10, **settings).value


def test_the_stored_ablation_is_what_the_code_computes(contests):
    own = stored("ablation").query("seed == 1007").reset_index(drop=True)
    pd.testing.assert_frame_equal(own, pd.DataFrame(contests.ablation(1007)), rtol=0, atol=1e-12)


def test_the_stored_sizes_are_what_the_code_computes(contests, monkeypatch):
    monkeypatch.setattr(contests, "SIZES", [("Generated 400", 25)])
    own = stored("sizes").query("n == 400 and k == 25 and seed == 1007").reset_index(drop=True)
    pd.testing.assert_frame_equal(own, pd.DataFrame(contests.sizes(1007)), rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    ("problem", "budget", "variant"),
    [("Noise", 10_000, "greedy"), ("Drawdown", 10_000, "sv-mutation"), ("Sensors", 1000, "mixed")],
)
def test_the_stored_contest_is_what_the_code_computes(contests, problem, budget, variant, orlib):
    if problem == "Noise":
        orlib("port5")
    runs = stored("contest").set_index(["problem", "budget", "variant", "seed"])["value"]
    again = contests.final_value(problem, budget, variant, 1007)
    assert again == pytest.approx(runs[problem, budget, variant, 1007], abs=1e-12)


def test_the_earlier_lessons_runs_are_still_what_the_code_computes(study):
    own = stored("test").query("problem == 'Stylized' and variant == 'annealing' and seed == 107")
    again = study.one_test("Stylized", 10_000, "annealing", 107)
    pd.testing.assert_frame_equal(own.reset_index(drop=True), again, check_dtype=False)


def test_the_settings_that_won_the_stored_tuning(study):
    assert study.chosen("annealing").items() <= cc.annealing.__kwdefaults__.items()
    assert study.chosen("mixed") == {"bounds": "redraw", "c": "varying"}
    tuning = pd.read_csv(cc.data_path("mixed_tuning.csv"), index_col=["variant", "setting"])
    cell = ("sv", "bounds=clip, c=2.0")
    assert study.tuning_gap(*cell) == tuning["gap"][cell]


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
