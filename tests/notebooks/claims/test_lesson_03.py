"""What lesson 03 says, on seeds that it does not use."""

import lessons
import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite import plots

OWN = lessons.defined("03", "hill", "hills", "fly", "utility_of_amounts")
OWN |= {name: cc.yours_or_ours(name) for name in ("velocity", "remember")}
SEED = 11  # of the lesson's pictures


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
    mine, _ = OWN["fly"](OWN["hills"], 1.5, 1.5, seed=500)
    theirs = cc.pso(OWN["hills"], 2, c=1.5, particles=20, iterations=30, seed=500)
    assert np.allclose(mine, theirs.position)


@pytest.mark.parametrize("c", np.arange(9) / 4)
def test_the_heavy_swarms_check_agrees_with_the_panel(c, capsys):
    cc.check("heavy_swarm", c)
    end = flight(0.8, c, SEED)[-1]
    spread = np.median(np.linalg.norm(end.x - end.g, axis=1))
    passed = capsys.readouterr().out.startswith("✓")
    assert spread < 0.02 if passed else spread > 0.01  # a near miss may pass; a hit never fails


def test_the_pictures_use_the_seed_that_their_rule_gives():
    def needs_the_news(seed):
        (alone, path), (together, _) = (
            OWN["fly"](OWN["hills"], 1.5, c2, seed=seed) for c2 in (0, 1.5)
        )
        start = path[0][OWN["hills"](path[0]).argmax()]
        low, high = OWN["hills"](np.array([alone, together]))
        return np.linalg.norm(start - (0.75, 0.7)) > 0.25 and low < 0.9 < high

    assert next(filter(needs_the_news, range(100))) == SEED
    assert any(f"seed = {SEED} " in cell.source for cell in lessons.cells("03"))


def test_a_pull_of_1_gathers_about_twice_as_fast_as_a_pull_of_2():
    def wait(c, seed):
        frames = flight(0.4, c, seed)
        return [np.median(np.linalg.norm(f.x - f.g, axis=1)) < 0.01 for f in frames].index(True)

    assert 1.5 < wait(2, SEED) / wait(1, SEED) < 3
    assert 1.5 < np.median([wait(2, seed) / wait(1, seed) for seed in range(500, 507)]) < 3


def test_small_settings_gather_and_large_ones_explode():
    assert all(spreads(0.4, c).max() < 0.01 for c in (0.5, 1.5, 2))
    assert spreads(0.4, 3.5).min() > 10 and spreads(0.4, 0).min() > 0.01
    assert all(spreads(1, c).min() > 0.01 for c in (0, 0.25, 1, 2, 4))


@pytest.mark.parametrize(("w", "c"), [(0, 0), (0, 1.25), (0.4, 1.5), (0, 4), (1.1, 4)])
def test_the_spread_curve_stays_within_its_axes(w, c):
    ax = plots.swarm_on_landscape(OWN["hills"], flight(w, c, SEED), 60).axes[1]
    (low, high), curve = ax.get_ylim(), ax.lines[0].get_ydata()
    assert low < curve.min() and curve.max() < high


def test_twenty_particles_gather_on_a_peak_and_usually_the_highest():
    heights = []
    for seed in range(500, 600):
        g, path = OWN["fly"](OWN["hills"], 1.5, 1.5, seed=seed)
        assert np.median(np.linalg.norm(path[-1] - g, axis=1)) < 0.05
        heights.append(OWN["hills"](g[None])[0])
    assert max(0.75, successes((1.5, 0), 20, runs=100)) < np.mean(np.array(heights) > 0.9) < 1


def test_independence_pays_but_silence_does_not():
    silent, equal, independent = (successes(c) for c in ((1.5, 0), (1.5, 1.5), (2.5, 0.5)))
    assert silent < equal < independent
    guesses = np.random.default_rng(500).random((200, 5 * 31, 2))
    assert np.mean([OWN["hills"](x).max() > 0.9 for x in guesses]) > independent


def test_classic_pso_holds_far_more_than_ten_stocks():
    OWN["market"] = cc.practice_market()
    settings = {"c": 1.5, "particles": 100, "iterations": 100, "seed": 500}
    assert (cc.pso(OWN["utility_of_amounts"], 225, **settings).position > 0).sum() > 225 / 2
