"""Lesson 05's claims, on seeds that it does not use, and the rules behind its examples."""

import base64
import io
import re
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from lessons import LESSONS, ROOT, beats, cells, defined, solved_code
from matplotlib.image import imread

import ccpso_lite as cc
from ccpso_lite import widgets
from ccpso_lite.checks.swarm_loop import keep_portfolio, keep_position, loop
from ccpso_lite.engines import Settings
from ccpso_lite.swarm import fly

UTILITY = cc.MeanVariance(cc.practice_market())
SMALL = {"particles": 50, "iterations": 60}
SEEDS = range(7000, 7020)
BOTH = cc.sv_pso, cc.cv_pso


def frames_of(solver, k=10, seed=7000, **settings):
    frames = []
    solver(UTILITY, k, seed=seed, watch=frames.append, **SMALL | settings)
    return frames


@cache
def ends(solver, c):
    return [solver(UTILITY, 10, c=c, seed=seed, **SMALL).value for seed in range(7000, 7040)]


def the_one_line(x, held, variant):
    return held if variant == "sv" else x


def shown_seed(pattern):
    code = "\n".join(cell.source for cell in cells("05"))
    return int(re.search(pattern, code)[1])


def results(utility, k, **settings):
    """A row for each of the seeds 0 to 100: SV's value, then CV's."""
    return np.array(
        [
            [solver(utility, k, c=1.5, seed=seed, **settings).value for solver in BOTH]
            for seed in range(101)
        ]
    )


def changed(variant, c, runs, *, move=None, choose=None):
    """Final values of a swarm with one part changed.

    `move(x, lowest, highest)` changes the new position, given the range of the old x, p and g.
    `choose(x, held, known, rng)` replaces h; `known` marks what x, p or g held.
    """
    values = []
    for seed in range(7000, 7000 + runs):
        rng = np.random.default_rng(seed)
        x = rng.random((50, 225))
        v = rng.uniform(-1, 1, x.shape)
        held = h(x)
        x = the_one_line(x, held, variant)
        bests = cc.Bests(x, UTILITY(held))
        portfolios = cc.Bests(held, UTILITY(held))
        for _ in range(60):
            r1, r2 = rng.random((2, *x.shape))
            v = cc.velocity(v, x, bests.p, bests.g, 0.4, c, c, r1, r2).clip(-1, 1)
            points = np.broadcast_arrays(x, bests.p, bests.g)
            x = (x + v).clip(0, 1)
            x = move(x, np.min(points, axis=0), np.max(points, axis=0)) if move else x
            known = held + portfolios.p + portfolios.g > 0
            held = choose(x, held, known, rng) if choose else h(x)
            x = the_one_line(x, held, variant)
            bests.update(x, UTILITY(held))
            portfolios.update(held, UTILITY(held))
        values.append(bests.g_value)
    return values


def h(x):
    """A quick top 10. The practice market's order favours no stock, so it can settle ties."""
    return cc.indicator(np.argpartition(np.arange(225) * 1e-12 - x, 10)[:, :10], 225)


def test_the_players_seed_gives_cv_its_median_lead():
    sv, cv = results(cc.MeanVariance(cc.practice_market(8)), 3, particles=4, iterations=12).T
    assert (cv - sv)[shown_seed(r"step_player\(seed=(\d+)")] == np.median(cv - sv) > 0


def test_the_typical_run_is_closest_to_both_medians():
    values = results(UTILITY, 10, **SMALL)
    closest = np.abs(values - np.median(values, axis=0)).sum(axis=1).argmin()
    assert closest == shown_seed(r'"seed": (\d+)') == shown_seed(r"pull\(seed=(\d+)")


@pytest.mark.parametrize("variant, keep", [("sv", keep_portfolio), ("cv", keep_position)])
def test_the_solution_is_our_loop_and_the_packages_but_for_ties_for_the_lead(variant, keep):
    lesson = {"np": np, "cc": cc}
    exec(next(code for code in solved_code(LESSONS["05"]) if "def one_loop" in code), lesson)
    stocks, history = lesson["one_loop"](UTILITY, 10, keep, seed=7000)
    assert history == loop(UTILITY, 10, keep, seed=7000)[1]
    assert UTILITY.of(stocks) == pytest.approx(history[-1])

    rng = np.random.default_rng(7000)
    dice = SimpleNamespace(roll=rng.random)
    dice.start = lambda *shape: (rng.uniform(0, 1, shape), rng.uniform(-1, 1, shape))
    flight = fly(UTILITY, 10, variant, Settings(c=1.5, **SMALL), dice, rng.permutation(225))
    assert loop(UTILITY, 10, keep, seed=7000, loyal=True)[1] == [swarm.g_value for swarm in flight]


def test_svs_few_newcomers_come_by_inertia():
    with_it, without = (cc.trace(cc.sv_pso, UTILITY, 10, c=1.5, w=w, **SMALL) for w in (0.4, 0))
    assert with_it.newcomers.sum() > without.newcomers.sum() == 0


def test_cv_wins_at_the_papers_c_and_sv_with_a_weak_pull():
    assert beats(ends(cc.cv_pso, 1.5), ends(cc.sv_pso, 1.5))
    assert beats(ends(cc.sv_pso, 0.5), ends(cc.cv_pso, 0.5))
    assert beats(ends(cc.sv_pso, 0.5), ends(cc.sv_pso, 1.5))
    assert beats(ends(cc.cv_pso, 1.5), ends(cc.cv_pso, 0.5))


@pytest.mark.parametrize("k, c, iterations, winner", [(10, 1.5, 4, "sv"), (1, 0.5, 60, "cv")])
def test_the_winner_changes_in_a_short_race_and_at_k_1(k, c, iterations, winner):
    size = {"c": c, "particles": 50, "iterations": iterations}
    seeds = range(7000, 7040)
    sv, cv = ([solver(UTILITY, k, seed=s, **size).value for s in seeds] for solver in BOTH)
    assert beats(sv, cv) if winner == "sv" else beats(cv, sv)


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_diversity_and_newcomers_follow_the_pull(seed):
    sv, cv = (
        {c: cc.trace(solver, UTILITY, 10, c=c, seed=seed, **SMALL) for c in (0.5, 1.5, 2)}
        for solver in BOTH
    )
    assert sv[1.5].diversity[15] == sv[2].diversity[15] == 1
    assert min(sv[0.5].diversity[15], cv[1.5].diversity[15]) > 5
    assert sv[1.5].newcomers[:4].sum() > sv[1.5].newcomers[4:].sum()
    assert 20 * sv[1.5].newcomers.sum() < cv[0.5].newcomers.sum()
    assert cv[0.5].newcomers.sum() < cv[1.5].newcomers.sum() < cv[2].newcomers.sum()


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_the_random_start_gives_the_first_newcomers_and_the_pulls_the_later_ones(seed):
    none, weak, strong = (
        cc.trace(cc.cv_pso, UTILITY, 10, c=c, seed=seed, **SMALL).newcomers for c in (0, 0.5, 1.5)
    )
    assert none[:3].sum() > 0.7 * max(weak[:3].sum(), strong[:3].sum())
    assert none[10:].sum() < 5 and strong[10:].sum() > max(300, weak[10:].sum())


def test_cv_does_worse_without_its_queue_or_newcomers_or_overshoot():
    erase_queue = defined("05", "erase_queue")["erase_queue"]
    erased = [loop(UTILITY, 10, erase_queue, seed=seed)[1][-1] for seed in SEEDS]
    banned = changed("cv", 1.5, 30, choose=lambda x, held, known, rng: h(x - 2 * ~known))
    held_back = changed("cv", 1.5, 10, move=np.clip)
    sv, cv = ends(cc.sv_pso, 1.5), ends(cc.cv_pso, 1.5)
    assert beats(changed("cv", 1.5, 10), sv)  # unchanged, this loop does have the lead
    for values in (erased, banned, held_back):
        assert beats(cv, values)
    assert np.median(erased) < (np.median(sv) + np.median(cv)) / 2


def test_a_shuffled_queue_repairs_a_weak_pull_and_spoils_a_strong_one():
    lesson = defined("05", "shuffle_queue")
    lesson["shuffler"] = np.random.default_rng(7000)

    def shuffled(c):
        line = lesson["shuffle_queue"]
        return [loop(UTILITY, 10, line, c, seed=seed)[1][-1] for seed in SEEDS[:6]]

    assert beats(shuffled(0.5), ends(cc.cv_pso, 0.5))
    assert beats(ends(cc.cv_pso, 1.5), shuffled(1.5))


def test_sv_gains_by_copying_one_stock_at_a_time():
    def one_swap(x, held, known, rng):
        change = (h(x) - held) * rng.uniform(0.5, 1, x.shape)
        rows = np.flatnonzero(change.any(axis=1))
        held = held.copy()
        held[rows, change[rows].argmax(axis=1)] = 1
        held[rows, change[rows].argmin(axis=1)] = 0
        return held

    assert beats(changed("sv", 1.5, 8, choose=one_swap), ends(cc.sv_pso, 1.5))
    assert beats(ends(cc.sv_pso, (1.5, 0.5)), ends(cc.sv_pso, 1.5))
    held = np.array([frame.held for frame in frames_of(cc.sv_pso, c=0.5, iterations=10)])
    assert 0.5 < (held[1:] > held[:-1]).sum(axis=2).mean() < 1.6


@pytest.mark.parametrize(
    "k, c, bounds, common",
    [
        (10, 2, "clip", True),
        (50, 2.5, "clip", True),
        (50, 1.5, "clip", False),
        (30, 1, "clip", False),
        (30, "varying", "clip", False),
        (1, 3, "reflect", False),
        (10, 2, "reflect", False),
    ],
)
def test_where_ties_come(k, c, bounds, common):
    last = [frames_of(cc.cv_pso, k, seed, c=c, bounds=bounds)[-1].x for seed in SEEDS[:3]]
    queues = np.sort(np.concatenate(last))
    share = (queues[:, -k] == queues[:, -k - 1]).mean()
    assert share > 0.9 if common else share < 0.05


def test_from_its_own_start_the_walls_panel_shows_what_the_answer_says():
    panel = widgets.walls()
    start = {name: control.value for name, control in panel.controls.items()}

    def ties(**moved):
        return panel.draw(**start | moved).axes[-1].lines[0].get_ydata().mean()

    assert max(ties(k=50), ties(c=1)) < 25 < 50 < min(ties(), ties(k=50, c=2))


def test_the_readmes_picture_is_the_lessons():
    cell = next(cell for cell in cells("05") if "plots.life_of_swarm" in cell.source)
    lesson = imread(io.BytesIO(base64.b64decode(cell.outputs[0].data["image/png"])))
    readme = imread(ROOT / "docs/sv-against-cv.png")
    same = lesson.shape == readme.shape and np.abs(lesson - readme).mean() < 0.01
    assert same, "Save lesson 05's life_of_swarm figure as docs/sv-against-cv.png."
