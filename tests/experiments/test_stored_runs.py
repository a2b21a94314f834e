"""The stored runs and optima are whole, and are what this code computes."""

import json

import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite.experiments import paper
from ccpso_lite.widgets.controls import best_selection, utility_for


@pytest.mark.parametrize("market", paper.KS)
@pytest.mark.parametrize("name", paper.READINGS)
def test_a_sample_reruns_to_the_stored_values(name, market, orlib):
    reading, stored = paper.READINGS[name], paper.stored_runs(market, name)
    counts = stored.groupby(["variant", "k", "c"])["seed"].nunique()
    assert counts.tolist() == [reading.seeds] * 3 * (2 + 5 * len(reading.whole))
    assert set(stored["evaluations"]) == {1000 * 1001}
    if market != "stylized":
        orlib(market)
    rng = np.random.default_rng(len(name))
    for _, runs in stored.groupby("variant"):
        # With a fixed c, a run that has found the optimum need not be followed any further.
        is_best = runs["selection"].map(max) < runs["k"]
        finished = runs[is_best & (runs["c"] != "varying") & (market == "stylized")]
        row = (finished if len(finished) else runs).sample(random_state=rng).iloc[0]
        iterations = row["gain_iterations"][-1] if len(finished) else 1000
        c = row["c"] if row["c"] == "varying" else float(row["c"])
        cell = (market, row["variant"], row["k"], c, [row["seed"]])
        options = reading.options | {"iterations": iterations, "jobs": 1, "progress": False}
        again = cc.run_experiment(*cell, **options).iloc[0]
        assert again["evaluations"] == 1000 * (iterations + 1)
        unlike = ["seconds", "evaluations"]
        assert again.drop(unlike).tolist() == row.drop(unlike).tolist()


@pytest.mark.parametrize("walls", paper.WALLS)
def test_a_run_of_the_wall_contest_reruns(walls, orlib):
    utility = cc.MeanVariance(orlib("port5"))
    variant = "cv" if walls == "reflect" else "sv"
    runs = paper.wall_contest().query("walls == @walls and variant == @variant")
    row = runs.iloc[-1]
    solver = cc.sv_pso if variant == "sv" else cc.cv_pso
    c = row["c"] if row["c"] == "varying" else float(row["c"])
    again = solver(utility, 20, c=c, bounds=walls, seed=int(row["seed"]))
    assert again.value == pytest.approx(row["value"], rel=1e-10)


@pytest.mark.parametrize("market", ["practice", "stylized", "port5"])
def test_the_panels_optima_are_the_proved_ones(market, orlib):
    stored = json.loads(cc.data_path("optimal_selections.json").read_bytes())
    assert [len(stored[f"{market}, K = {k}"]) for k in range(1, 51)] == [*range(1, 51)]
    if market == "port5":
        orlib(market)
    for k in (1, 7, 13, 29, 50, 51):  # the last is not stored
        utility = utility_for(market, k)
        assert utility.of(best_selection(market, k)) == cc.exact(utility, k).value
