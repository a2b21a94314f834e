"""Climbing, the genetic algorithm and binary PSO, and the rough score that tells them apart."""

import itertools
import json

import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite.experiments.logbook import Logbook
from ccpso_lite.experiments.rough import Rough
from ccpso_lite.rivals import binary, genetic

each_rival = pytest.mark.parametrize("solver", [cc.climb, cc.genetic, cc.binary_pso])


@each_rival
@pytest.mark.parametrize(("k", "budget"), [(4, 777), (4, 1), (4, 7), (1, 120), (29, 120), (30, 1)])
def test_it_keeps_to_the_budget_and_returns_the_best_that_it_saw(utility, solver, k, budget):
    log = Logbook(utility)
    result = solver(log, k, evaluations=budget)
    assert {len(held) for held in log.selections} == {k}
    assert len(log.values) == result.evaluations == budget
    assert result.value == max(log.values) == utility.of(result.selection)
    assert result.history.tolist() == [max(log.values[:spent]) for spent in result.spent]
    assert np.array_equal(result.history, solver(utility, k, evaluations=budget).history)


@each_rival
def test_with_every_item_held_there_is_one_answer(utility, solver):
    assert solver(utility, 30, evaluations=200).selection.tolist() == [*range(30)]


@each_rival
@pytest.mark.parametrize(
    ("name", "k"), [("port1", 5), ("port2", 10), ("port3", 20), ("port4", 30), ("port5", 30)]
)
def test_its_median_run_ends_on_or_very_near_the_optimum(orlib, solver, name, k):
    utility = cc.MeanVariance(orlib(name))
    proved = json.loads(cc.data_path("optimal_selections.json").read_bytes())[f"{name}, K = {k}"]
    median = np.median([solver(utility, k, seed=seed).value for seed in range(700, 703)])
    assert 0 <= 100 * (utility.of(proved) - median) < 0.001


@each_rival
def test_it_finds_what_brute_force_finds_past_a_forbidden_region(utility, solver):
    def without_the_first_twenty(x):
        return np.where(x[:, :20].any(axis=1), -np.inf, utility(x))

    best = cc.brute_force(without_the_first_twenty, 3, n=30).value
    assert solver(without_the_first_twenty, 3, n=30, evaluations=1500).value == best


@pytest.mark.parametrize(
    ("solver", "options"),
    [
        (cc.climb, {"evaluations": 0}),
        (cc.genetic, {"population": 0}),
        (cc.genetic, {"mutation": 1.5}),
        (cc.genetic, {"crossover": -1}),
        (cc.binary_pso, {"limit": -1}),
        (cc.binary_pso, {"pull": "varying"}),
    ],
)
def test_a_bad_setting_is_named(utility, solver, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        solver(utility, 3, **options)


def test_a_child_has_what_both_parents_hold_and_a_fair_share_of_the_rest():
    mothers, fathers = np.tile([0, 1, 2], (4000, 1)), np.tile([0, 3, 4], (4000, 1))
    children = genetic.cross(mothers, fathers, 7, np.random.default_rng(0))
    shares = cc.indicator(children, 7).mean(axis=0)
    assert shares[[0, 5, 6]].tolist() == [1, 0, 0]
    assert shares[1:5] == pytest.approx(0.5, abs=0.03)


def test_a_mutation_is_any_one_swap():
    mutants = genetic.swapped(np.tile([1, 3], (300, 1)), 5, np.random.default_rng(0))
    assert set(map(frozenset, mutants)) == set(map(frozenset, itertools.product((1, 3), (0, 2, 4))))


def test_a_tournament_of_two_favours_the_better_as_it_should():
    winners = genetic.tournaments(np.array([5.0, 1, 3]), 9000, np.random.default_rng(0))
    assert np.bincount(winners) / 9000 == pytest.approx([5 / 9, 1 / 9, 3 / 9], abs=0.02)


def test_copies_survive_once():
    members = np.array([[0, 1], [1, 0], [2, 3], [0, 4]])
    assert genetic.best_different(members, np.array([9, 9, 1, 5]), 2) == [3, 1]


def test_an_item_is_held_with_the_sigmoid_of_its_velocity():
    """Where the chances add up to k, the repair has little to change."""
    v = np.tile(np.linspace(-3, 3, 200), (2000, 1))
    held = cc.indicator(binary.draw(v, 100, np.random.default_rng(0)), 200)
    assert held.mean(axis=0) == pytest.approx(1 / (1 + np.exp(-v[0])), abs=0.045)


def test_a_bump_is_repeatable_and_says_nothing_of_its_neighbours():
    f = Rough(lambda x: np.zeros(len(x)), roughness=2, n=200)
    rng = np.random.default_rng(0)
    selections = np.argsort(rng.random((3000, 200)))[:, :8]
    bumps = f(cc.indicator(selections, 200))
    assert np.array_equal(bumps[::-1], f(cc.indicator(selections[::-1], 200, np.float32)))
    assert bumps.std() == pytest.approx(0.02, rel=0.05)
    neighbours = f(cc.indicator(genetic.swapped(selections, 200, rng), 200))
    assert abs(np.corrcoef(bumps, neighbours)[0, 1]) < 0.06


@pytest.mark.parametrize("solver", [cc.climb, cc.annealing, cc.genetic])
def test_a_rough_scores_shortcuts_give_the_run_of_a_plain_function(utility, solver):
    f = Rough(utility, 0.02)
    quick, plain = (solver(score, 6, n=30, evaluations=600) for score in (f, f.__call__))
    assert np.array_equal(quick.history, plain.history)
