"""Lesson 09's claims, on seeds that it does not use, and its stored runs."""

import runpy
from functools import partial

import numpy as np
import pytest
from lessons import ROOT, beats, cells, defined, run_cell

import ccpso_lite as cc
from ccpso_lite.checks.other_problems import mutant, survivors

SEEDS = range(900, 906)
PRACTICE = cc.MeanVariance(cc.practice_market())
TOOL = runpy.run_path(ROOT / "tools/store_de_runs.py")


@pytest.fixture(scope="module")
def lesson():
    """The lesson's own DE and objectives, with their data."""
    namespace = defined("09", "de", "minus_drawdown")
    namespace.update(partial=partial, mutant=mutant, survivors=survivors)
    for cell in cells("09"):
        if "def coverage" in cell.source and cell.cell_type == "code":
            run_cell(cell.source, namespace)
        if cell.source.startswith("returns = "):
            run_cell(cell.source.splitlines()[0], namespace)
    return namespace


def stored(name):
    return cc.load_experiment(cc.data_path(f"runs/{name}.jsonl.gz"))


def histories(solver, objective, iterations, k=10, crossover="binomial"):
    settings = {"particles": 50, "iterations": iterations, "crossover": crossover}
    return np.array([solver(objective, k, seed=seed, **settings).history for seed in SEEDS])


def test_the_verdict_reverses_with_the_budget():
    # SV-DE has frozen long before its last iteration, so that value stands for any later one.
    sv, cv = histories(cc.sv_de, PRACTICE, 200), histories(cc.cv_de, PRACTICE, 1000)
    assert (sv[:, 150] == sv[:, -1]).all()
    assert beats(sv[:, 60], cv[:, 60])
    assert beats(cv[:, -1], sv[:, -1])


def test_sv_de_wins_a_short_race_in_the_town():
    sv, cv = (histories(solver, TOOL["Sensors"](), 60) for solver in (cc.sv_de, cc.cv_de))
    assert beats(sv[:, -1], cv[:, -1])


@pytest.mark.parametrize("half", ["seed < 16", "seed >= 16"])
def test_each_half_of_the_towns_seeds_reverses_after_1000_iterations(half):
    town = stored("long-race").query(f"market == 'sensors' and {half}")
    verdicts = cc.head_to_head(cc.value_at(town, [1000, 3000]), "cv-de", "sv-de", by="iteration")
    assert verdicts["winner"].to_dict() == {1000: "sv-de", 3000: "cv-de"}


def test_in_the_lessons_own_loop_sv_de_wins_the_short_race_and_collapses(lesson):
    last = {}
    for sparse in (True, False):
        runs = [lesson["de"](PRACTICE, PRACTICE.n, 10, sparse, seed=seed) for seed in SEEDS]
        last[sparse] = np.array([history[-1] for _, history in runs])
        assert [PRACTICE.of(chosen) for chosen, _ in runs] == pytest.approx(last[sparse].max(1))
    assert beats(last[True].max(1), last[False].max(1))
    assert np.median([len(set(scores)) for scores in last[True]]) <= 5
    assert min(len(set(scores)) for scores in last[False]) > 45


def test_the_lessons_history_is_the_same_with_an_answer_that_works_in_place(lesson, monkeypatch):
    def in_place(f, h, x, scores, trial, sparse):
        x[:], scores[:] = survivors(f, h, x, scores, trial, sparse)
        return x, scores

    _, right = lesson["de"](PRACTICE, PRACTICE.n, 10, True, iterations=3)
    monkeypatch.setitem(lesson, "survivors", in_place)
    assert np.array_equal(lesson["de"](PRACTICE, PRACTICE.n, 10, True, iterations=3)[1], right)


def test_asking_for_a_backup_leaves_many_homes_with_no_sensor(lesson):
    def twice(held):
        return (held @ lesson["reach"] > 1).mean(axis=1)

    for seed in SEEDS[:3]:
        chosen, _ = lesson["de"](twice, 100, 10, True, seed=seed)
        assert lesson["coverage"](cc.indicator([chosen], 100))[0] < 0.8


def test_swap_search_reaches_cv_des_last_level_with_5000_evaluations():
    last = stored("long-race").query("market == 'practice' and variant == 'cv-de'")["value"]
    swaps = [cc.swap_search(PRACTICE, 10, evaluations=5000, seed=seed).value for seed in SEEDS]
    assert np.median(swaps) == pytest.approx(last.median())


def test_restarts_are_ahead_in_the_town_at_50000_evaluations():
    steady = stored("long-race").query("market == 'sensors' and variant == 'cv-de'")
    settings = {"particles": 50, "iterations": 99, "crossover": "binomial"}
    town = TOOL["Sensors"]()
    short = [cc.sv_de(town, 10, seed=seed, **settings).value for seed in range(900, 940)]
    best_of_ten = np.reshape(short, (4, 10)).max(axis=1)
    assert beats(best_of_ten, cc.value_at(steady, evaluations=[50_000])["value"])


def test_with_short_blocks_cv_de_is_ahead_early():
    solvers = cc.sv_de, cc.cv_de
    sv, cv = (histories(solver, PRACTICE, 200, crossover="block") for solver in solvers)
    assert beats(cv[:, -1], sv[:, -1])


def test_the_crossing_comes_early_at_a_small_k_and_late_at_a_large_one():
    sv, cv = (histories(solver, PRACTICE, 200, k=3) for solver in (cc.sv_de, cc.cv_de))
    assert beats(cv[:, -1], sv[:, -1])
    sv, cv = (histories(solver, PRACTICE, 300, k=30) for solver in (cc.sv_de, cc.cv_de))
    assert beats(sv[:, -1], cv[:, -1])


def test_the_stored_runs_are_whole():
    counts = stored("evolution").groupby(["market", "variant"])["seed"].nunique()
    assert counts.tolist() == [TOOL["SEEDS"]] * 4 * len(TOOL["VARIANTS"])
    counts = stored("long-race").groupby(["market", "variant"])["seed"].nunique()
    assert sorted(counts) == [TOOL["SEEDS"]] * 6 + [TOOL["TOWN_SEEDS"]] * 2


@pytest.mark.parametrize(
    ("file", "problem", "objective"),
    [("long-race", "sensors", "coverage"), ("evolution", "drawdown", "minus_drawdown")],
)
def test_the_stored_runs_are_scored_by_the_lessons_objectives(file, problem, objective, lesson):
    runs = stored(file).query("market == @problem")
    held = cc.indicator(runs["selection"].tolist(), 100)
    assert np.allclose(lesson[objective](held), runs["value"])


def test_a_stored_run_with_restarts_reruns():
    runs = stored("long-race").query("market == 'sensors' and variant == 'SV-DE, restarted'")
    row = runs.query("seed == 5").iloc[0]
    again = TOOL["restarted"](TOOL["Sensors"](), TOOL["K"], seed=5)
    assert again.evaluations == TOOL["MEMBERS"] * TOOL["ITERATIONS"]
    assert tuple(again.selection) == row["selection"]
    assert tuple(again.history[list(row["gain_iterations"])]) == row["gain_values"]


def test_a_stored_run_with_blocks_reruns(orlib):
    runs = stored("evolution").query("market == 'Nikkei' and variant == 'SV-DE, block'")
    row = runs.query("seed == 5").iloc[0]
    sizes = {"particles": TOOL["MEMBERS"], "iterations": TOOL["ITERATIONS"]}
    again = cc.sv_de(cc.MeanVariance(orlib("port5")), TOOL["K"], seed=5, **sizes)
    assert tuple(again.selection) == row["selection"]
    assert tuple(again.history[list(row["gain_iterations"])]) == row["gain_values"]
