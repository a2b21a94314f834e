"""Lesson 08's claims, on seeds that neither the lesson nor its stored runs use."""

import importlib
import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
from lessons import ROOT, defined

import ccpso_lite as cc
from ccpso_lite import plots
from ccpso_lite.experiments import paper
from ccpso_lite.rivals.relaxation import Relaxation

SEEDS = range(900, 910)
OPTIONS = {"particles": 100, "iterations": 99, "jobs": 1, "progress": False}


@pytest.fixture(params=["practice", "port5"])
def utility(request, orlib):
    practice = request.param == "practice"
    return cc.MeanVariance(cc.practice_market() if practice else orlib(request.param))


@pytest.fixture(scope="module")
def noisy_race():
    namespace = defined("08", "noisy", "averaged", "noisy_race")
    namespace["pd"] = pd
    return namespace["noisy_race"]


@pytest.fixture
def study(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    return importlib.import_module("run_optimum_study")


@pytest.mark.parametrize(("k", "early"), [(10, 1000), (25, 2500)])
def test_the_swarms_lead_for_half_a_round_and_then_lose_to_swap_search(utility, k, early):
    variants = {"sv": "sv", "cv": "cv", "swap": partial(cc.swap_search, evaluations=None)}
    runs = cc.run_experiment({"": utility}, variants, k, "varying", SEEDS, **OPTIONS)
    moments = cc.value_at(runs, evaluations=[early, 10**6])
    table = cc.head_to_head(moments, "swap", ["sv", "cv"], by="evaluations")
    assert table["winner"].tolist() == ["sv", "cv", "swap", "swap"]


def test_only_on_the_hang_seng_do_the_swarms_usually_reach_the_optimum():
    stored = pd.read_csv(cc.data_path("optimum_race.csv.gz"))
    stored["gap"] = 100 * (stored["optimum"] - stored["value"])
    assert stored["gap"].min() == 0
    for _, half in stored.groupby(stored["seed"] % 2):  # each half must say the same
        gaps = half.pivot_table("gap", "market", "variant", aggfunc="median")
        assert (gaps.loc["Hang Seng", ["sv", "cv"]] == 0).all()
        larger = gaps.drop("Hang Seng")
        simple, swarms = larger[["greedy", "swap"]], larger[["sv", "cv"]]
        assert (simple.max(axis=1) < swarms.min(axis=1)).all()
        assert simple.max(axis=None) < 0.002
        assert (larger["sv"] < larger["cv"]).all()


def test_the_stored_race_is_what_the_code_computes(study, orlib):
    orlib("port2")
    stored = pd.read_csv(cc.data_path("optimum_race.csv.gz"))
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


def test_under_noise_swap_search_is_worst_and_greedy_with_averaging_best(utility, noisy_race):
    runs = noisy_race(utility, 0.001, 6700, range(900, 920))
    ranked = runs.groupby("variant")["value"].median().sort_values().index
    assert (ranked[0], ranked[-1]) == ("swap", "Greedy, averaging")


def test_with_a_larger_budget_averaging_still_wins(noisy_race):
    runs = noisy_race(cc.MeanVariance(cc.practice_market(60)), 0.001, 17_000, SEEDS)
    assert cc.head_to_head(runs, "Greedy, averaging", ["sv", "cv"])["win_rate"].min() > 0.85


def test_a_gap_is_drawn_upwards_from_zero():
    runs = pd.DataFrame({"variant": "sv", "value": [0.001, 0.002, 0.004], "optimum": 0.004})
    (ax,) = plots.final_gaps(runs, "variant", "").axes
    dots, median, *_ = ax.lines
    assert dots.get_ydata() == pytest.approx([0.3, 0.2, 0])
    assert np.allclose(median.get_ydata(), 0.2)
    assert not ax.yaxis_inverted()
