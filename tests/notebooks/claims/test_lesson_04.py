"""Lesson 04's claims, on seeds that it does not use, and the rule behind its examples."""

import re
from functools import cache

import numpy as np
import pytest
from lessons import beats, cells

import ccpso_lite as cc

UTILITY = cc.MeanVariance(cc.practice_market())
TINY = cc.MeanVariance(cc.practice_market(8))
SEEDS = range(7000, 7010)


def frames_of(utility, k, **settings):
    frames = []
    cc.sv_pso(utility, k, watch=frames.append, **settings)
    return frames


def frozen(frame):
    return (frame.x == frame.g).all() and (frame.p == frame.g).all()


@cache
def traces(k=10, **settings):
    settings = {"c": 1.5, "particles": 50, "iterations": 60} | settings
    return [cc.trace(cc.sv_pso, UTILITY, k, seed=seed, **settings) for seed in SEEDS]


def diverse_for(runs):
    return np.median([(run.diversity > 1).sum() for run in runs])


def ends(runs):
    return [run.result.value for run in runs]


@pytest.mark.parametrize(
    "call, utility, k, particles, iterations",
    [("step_player", TINY, 3, 4, 12), ("freezing", UTILITY, 10, 50, 15)],
)
def test_an_example_freezes_at_the_median_time(call, utility, k, particles, iterations):
    code = "\n".join(cell.source for cell in cells("04"))
    shown = int(re.search(rf"{call}\(.*seed=(\d+)", code)[1])
    settings = {"c": 1.5, "particles": particles, "iterations": iterations}
    times = [cc.trace(cc.sv_pso, utility, k, seed=s, **settings).frozen_from for s in range(101)]
    assert times[shown] == np.median(times)


def test_no_pull_where_x_p_and_g_agree():
    frames = frames_of(UTILITY, 10, particles=20, iterations=8, seed=7000)
    for old, new in zip(frames, frames[1:], strict=False):
        agree = (old.x == old.p) & (old.x == old.g)
        assert agree.mean() > 0.85 and np.allclose(new.v[agree], 0.4 * old.v[agree])


def test_it_freezes_in_about_ten_iterations_and_short_of_the_optimum():
    assert 6 <= np.median([run.frozen_from for run in traces()]) <= 11
    best = cc.exact(UTILITY, 10).value
    for run in traces():
        assert run.result.history[15] == run.result.value < best


def test_more_particles_find_a_better_leader_but_freeze_almost_as_soon():
    many = traces(particles=200, iterations=20)
    assert diverse_for(many) <= diverse_for(traces()) + 5
    assert beats(ends(many), ends(traces()))


def test_only_a_weak_pull_to_g_puts_the_freeze_off():
    weak = traces(c=0.5)
    assert diverse_for(weak) > 2 * diverse_for(traces(c="varying")) > 3 * diverse_for(traces())
    assert diverse_for(traces(w=0.6, iterations=20)) < 12
    assert diverse_for(traces(c=3, iterations=20)) < 12


def test_a_frozen_swarm_never_thaws():
    for seed in SEEDS:
        frames = frames_of(TINY, 3, c=1.5, w=0.49, particles=4, iterations=60, seed=seed)
        states = [frozen(frame) for frame in frames]
        assert states[12] and states == sorted(states)


def test_some_mutation_helps_and_too_much_is_worse_than_none():
    def mutated(chance, seeds):
        def move(x, dice):
            return np.where(dice.roll(x.shape) < chance, dice.roll(x.shape), x.clip(0, 1))

        settings = {"c": 1.5, "particles": 50, "iterations": 60, "bounds": move}
        return [cc.sv_pso(UTILITY, 10, seed=seed, **settings).value for seed in seeds]

    plain = ends(traces())
    assert min(mutated(0.01, SEEDS[:3]) + mutated(0.1, SEEDS[:3])) > max(plain)
    assert beats(plain, mutated(1, SEEDS))


def test_a_large_inertia_is_no_cure():
    settings = {"c": 1.5, "w": 0.8, "particles": 50, "iterations": 60}
    runs = [cc.trace(cc.sv_pso, UTILITY, 10, seed=seed, **settings) for seed in range(900, 908)]
    assert all(run.frozen_from is not None for run in runs)
