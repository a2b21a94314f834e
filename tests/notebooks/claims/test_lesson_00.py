"""What lesson 00 says, on seeds that it does not use."""

import re

import lessons
import numpy as np
import pytest

import ccpso_lite as cc

UTILITY = cc.MeanVariance(cc.practice_market())
SEEDS = range(500, 509)


def runs(solver, k=10, c=1.5, particles=100, iterations=100, seeds=SEEDS):
    settings = {"c": c, "particles": particles, "iterations": iterations}
    return [solver(UTILITY, k, seed=seed, **settings) for seed in seeds]


def typical(results):
    """The median final value, and the median iteration at which it was found."""
    return np.median([(run.value, run.history.argmax()) for run in results], axis=0)


def test_the_first_run_is_the_median_of_101_seeds():
    code = "\n".join(cell.source for cell in lessons.cells("00") if cell.cell_type == "code")
    (seed,) = set(re.findall(r"seed=(\d+)", code))
    values = [run.value for run in runs(cc.cv_pso, seeds=range(101))]
    assert values[int(seed)] == np.median(values)


def test_each_route_takes_as_long_as_its_lessons():
    text = "\n".join(cell.source for cell in lessons.cells("00"))
    routes = re.findall(r"\| ([\d, to]+?)(?:, then project 1)? \| about (\d+)(½?) hours", text)
    assert len(routes) == 3
    for listed, hours, half in routes:
        numbers = listed.replace("00 to 06", "00, 01, 02, 03, 04, 05, 06").split(", ")
        times = [re.search(r"Time:\*\* (\d+)", lessons.cells(n)[0].source)[1] for n in numbers]
        assert abs(sum(map(int, times)) - 60 * int(hours) - 30 * len(half)) <= 15, listed


def test_the_map_lists_every_project_with_its_own_time():
    text = "\n".join(cell.source for cell in lessons.cells("00"))
    listed = dict(re.findall(r"\(projects/(.*)\) \|.*\| (\d+) \|", text))
    for path in lessons.PROJECTS:
        assert listed.pop(path.name) == re.search(r"Time:\*\* (\d+)", path.read_text("utf-8"))[1]
    assert not listed


def test_the_pages_own_seed_is_one_that_cv_loses_at_k_50():
    (sv,), (cv,) = (runs(solver, k=50, seeds=[76]) for solver in (cc.sv_pso, cc.cv_pso))
    assert sv.value > cv.value


def test_a_swarm_does_far_better_than_guessing():
    guesses = [cc.random_search(UTILITY, 10, evaluations=10_100, seed=seed) for seed in SEEDS]
    assert typical(runs(cc.cv_pso))[0] > max(guess.value for guess in guesses)


@pytest.mark.parametrize(
    ("k", "c", "flat_first", "higher"),
    [
        (10, 1.5, "sv", "cv"),
        (10, 0.5, "cv", "sv"),
        (50, 1.5, "sv", "cv"),
        (50, "varying", "sv", "sv"),
    ],
)
def test_the_winner_depends_on_the_pull(k, c, flat_first, higher):
    ends = {"sv": typical(runs(cc.sv_pso, k, c)), "cv": typical(runs(cc.cv_pso, k, c))}
    assert max(ends, key=lambda name: ends[name][0]) == higher
    assert min(ends, key=lambda name: ends[name][1]) == flat_first


def test_a_middling_swarm_spends_a_budget_best():
    few, hundred, thousand, many = (
        typical(runs(cc.cv_pso, particles=p, iterations=10_000 // p - 1, seeds=SEEDS[:5]))[0]
        for p in (10, 100, 1000, 2500)
    )
    assert min(hundred, thousand) > max(few, many) + 0.0002
