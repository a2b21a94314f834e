"""What lesson 03 says, on seeds that it does not use."""

import lessons
import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite import plots

OWN = lessons.defined("03", "hill", "hills", "fly", "utility_of_amounts")


def flight(w, c, seed):
    frames = []
    free = {"particles": 20, "iterations": 60, "bounds": None, "watch": frames.append}
    cc.pso(OWN["hills"], 2, w=w, c=c, seed=seed, **free)
    return frames


def spreads(w, c):
    ends = [flight(w, c, seed)[-1] for seed in range(500, 505)]
    return np.array([np.median(np.linalg.norm(end.x - end.g, axis=1)) for end in ends])


def successes(c, particles=5, iterations=30, runs=200):
    settings = {"c": c, "particles": particles, "iterations": iterations}
    peaks = [cc.pso(OWN["hills"], 2, seed=500 + seed, **settings) for seed in range(runs)]
    return np.mean([peak.value > 0.9 for peak in peaks])


def test_the_lessons_loop_is_the_packages():
    OWN["rule"] = cc.velocity
    mine, _ = OWN["fly"](OWN["hills"], 0.4, 1.5, 1.5, seed=500)
    theirs = cc.pso(OWN["hills"], 2, c=1.5, particles=20, iterations=30, seed=500)
    assert np.allclose(mine, theirs.position)


@pytest.mark.parametrize("c", np.arange(9) / 4)
def test_the_heavy_swarms_check_agrees_with_the_panel(c, capsys):
    cc.check("heavy_swarm", c)
    end = flight(0.8, c, seed=0)[-1]
    gathered = np.median(np.linalg.norm(end.x - end.g, axis=1)) < 0.01
    assert capsys.readouterr().out.startswith("✓") == gathered


def test_small_settings_gather_and_large_ones_explode():
    assert all(spreads(0.4, c).max() < 0.01 for c in (0.5, 1.5, 2))
    assert spreads(0.4, 3.5).min() > 10 and spreads(0.4, 0).min() > 0.01
    assert all(spreads(1, c).min() > 0.01 for c in (0, 0.25, 1, 2, 4))


@pytest.mark.parametrize(("w", "c"), [(0, 0), (0, 1.25), (0.4, 1.5), (0, 4), (1.1, 4)])
def test_the_spread_curve_stays_within_its_axes(w, c):
    ax = plots.swarm_on_landscape(OWN["hills"], flight(w, c, 0), 60).axes[1]
    (low, high), curve = ax.get_ylim(), ax.lines[0].get_ydata()
    assert low < curve.min() and curve.max() < high


def test_twenty_particles_gather_on_a_peak_and_usually_the_highest():
    OWN["rule"] = cc.velocity
    heights = []
    for seed in range(500, 600):
        g, path = OWN["fly"](OWN["hills"], 0.4, 1.5, 1.5, seed=seed)
        assert np.median(np.linalg.norm(path[-1] - g, axis=1)) < 0.05
        heights.append(OWN["hills"](g[None])[0])
    assert 0.75 < np.mean(np.array(heights) > 0.9) < 1


def test_independence_pays_but_silence_does_not():
    silent, equal, independent = (successes(c) for c in ((1.5, 0), (1.5, 1.5), (2.5, 0.5)))
    assert silent < equal < independent
    guesses = np.random.default_rng(500).random((200, 5 * 31, 2))
    assert np.mean([OWN["hills"](x).max() > 0.9 for x in guesses]) > independent


def test_classic_pso_holds_far_more_than_ten_stocks():
    OWN["market"] = cc.practice_market()
    settings = {"c": 1.5, "particles": 100, "iterations": 100, "seed": 500}
    assert (cc.pso(OWN["utility_of_amounts"], 225, **settings).position > 0).sum() > 225 / 2
