"""Lesson 08's claims, on seeds that neither the lesson nor its stored runs use."""

import importlib
import json
from ast import literal_eval

import numpy as np
import pandas as pd
import pytest
from lessons import ROOT, beats

import ccpso_lite as cc
from ccpso_lite import plots, widgets
from ccpso_lite.checks.optimum import climb, greedy
from ccpso_lite.experiments import paper
from ccpso_lite.rivals.relaxation import Relaxation

SEEDS = range(900, 910)


@pytest.fixture(params=["practice", "port5"])
def utility(request, orlib):
    practice = request.param == "practice"
    return cc.MeanVariance(cc.practice_market() if practice else orlib(request.param))


@pytest.fixture
def study(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    return importlib.import_module("run_optimum_study")


@pytest.mark.parametrize("k", [10, 25])
def test_after_a_thousand_evaluations_the_climber_leads_and_sv_has_stopped(utility, k):
    climbs = [cc.climb(utility, k, evaluations=1000, seed=seed).value for seed in SEEDS]
    sv, cv = (
        np.array([swarm(utility, k, seed=s, **widgets.optimum.SWARM).history for s in SEEDS])
        for swarm in (cc.sv_pso, cc.cv_pso)
    )
    early = 1000 // widgets.optimum.SWARM["particles"]
    assert beats(climbs, sv[:, early]) and beats(climbs, cv[:, early])
    assert np.median(sv[:, -1] - sv[:, early]) < np.median(climbs - sv[:, early]) / 10
    assert cc.greedy(utility, k).value >= np.median(climbs)


def test_the_panel_draws_the_learners_searches():
    utility = cc.MeanVariance(cc.practice_market(30))

    def first_stocks(f, k, *_):
        f.of([0])
        f.of([*range(k)])

    for searches, name in ((first_stocks, greedy), "Climbing"), ((climb, first_stocks), "Greedy"):
        alt = widgets.simple_rivals(utility, *searches).draw(k=5, seed=0).alt
        assert f"{name} {utility.of([*range(5)]):.4%} after 2 evaluations" in alt


def median_gaps(name, by, half):
    runs = pd.read_csv(cc.data_path(name)).query(f"seed % 2 == {half}")
    runs["gap"] = 100 * (runs["optimum"] - runs["value"])
    return runs.pivot_table("gap", by, "variant", aggfunc="median")


@pytest.mark.parametrize("half", [0, 1])
def test_only_on_the_hang_seng_do_the_swarms_usually_reach_the_optimum(half):
    gaps = median_gaps("rivals_race.csv.gz", "market", half)
    assert (gaps.loc["Hang Seng"] == 0).all()
    larger = gaps.drop("Hang Seng")
    simple, swarms = larger[["climb", "greedy", "swap"]], larger[["sv", "cv"]]
    assert (simple.max(axis=1) < swarms.min(axis=1)).all()
    assert 0 <= simple.min(axis=None) <= simple.max(axis=None) < 0.001


def test_the_stored_race_is_what_the_code_computes(study, orlib):
    orlib("port2")
    stored = pd.read_csv(cc.data_path("rivals_race.csv.gz"))
    own = stored.query("market == 'DAX' and seed == 1007").reset_index(drop=True)
    again = study.race_on("port2", range(1007, 1008))
    pd.testing.assert_frame_equal(own, again, check_dtype=False, rtol=1e-9)


def test_the_stored_proofs_have_quick_ones_and_an_unfinished_one():
    proofs = pd.read_csv(cc.data_path("proofs.csv"))
    unfinished = proofs[~proofs["proved"]]
    assert unfinished[["market", "gamma"]].to_numpy().tolist() == [["S&P 500", 100]]
    assert (unfinished["seconds"] >= cc.exact.__kwdefaults__["time_limit"]).all()
    assert (unfinished["bound"] > unfinished["value"] + 0.001).all()
    assert plots.proof_costs(proofs).alt.count("not proved after 60 s") == 1


def test_a_cautious_investor_loosens_the_ceiling(orlib):
    def slack(gamma):
        utility = cc.MeanVariance(orlib("port4"), gamma)
        _, ceiling = Relaxation(utility, 10).solve(np.zeros(utility.n), np.ones(utility.n))
        return ceiling - cc.swap_search(utility, 10).value

    assert slack(100) > 10 * slack(10) > 0


@pytest.mark.parametrize("name", ["port1", "port2", "port3", "port4"])
def test_the_panels_optima_are_stored_and_proved(name, orlib):
    stored = json.loads(cc.data_path("optimal_selections.json").read_bytes())
    assert [len(stored[f"{name}, K = {k}"]) for k in range(1, 31)] == [*range(1, 31)]
    utility = cc.MeanVariance(orlib(name))
    assert utility.of(stored[f"{name}, K = 23"]) == cc.exact(utility, 23).value


def test_a_million_evaluations_seldom_reach_the_optimum_from_k_20_on():
    optima = pd.read_csv(cc.data_path("nikkei_optima.csv"), index_col="k")["optimum"]
    runs = paper.stored_runs("port5")
    runs["optimal"] = runs["value"] > runs["k"].map(optima) - 1e-12
    shares = runs.pivot_table("optimal", "k", ["c", "variant"])
    assert shares.loc[20:].max(axis=None) < 0.2
    assert shares.loc[:10, "varying"].min(axis=None) > 0.5


@pytest.mark.parametrize("half", [0, 1])
def test_noise_puts_the_swarms_ahead_of_climbing_until_every_method_averages(half):
    gaps = median_gaps("noisy_race.csv.gz", "times", half)
    swarms = gaps[["sv", "cv"]]
    assert swarms.loc[1].max() < gaps.loc[1, "climb"]
    assert gaps.loc[16, "climb"] < swarms.min(axis=None)
    assert gaps.loc[4, "greedy"] == gaps.min(axis=None) > 0.05


def test_the_stored_noisy_race_is_what_the_code_computes(study, orlib):
    utility = cc.MeanVariance(orlib())
    runs = pd.read_csv(cc.data_path("noisy_race.csv.gz")).query("times == 4 and seed == 1007")
    assert len(runs) == 5
    for run in runs.itertuples():
        again = study.under_noise(run.variant, utility, 4, 1007, **literal_eval(run.setting))
        assert again == pytest.approx(run.value, abs=1e-12)


def test_a_gap_is_drawn_upwards_from_zero():
    runs = pd.DataFrame({"variant": "sv", "value": [0.001, 0.002, 0.004], "optimum": 0.004})
    (ax,) = plots.final_gaps(runs, "variant", "").axes
    dots, median, *_ = ax.lines
    assert dots.get_ydata() == pytest.approx([0.3, 0.2, 0])
    assert np.allclose(median.get_ydata(), 0.2)
    assert not ax.yaxis_inverted()
