"""What project 1 says: with its own solution, and on seeds and shops that it does not use."""

import re
import subprocess
import sys

import highspy
import lessons
import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite import plots

PATH = lessons.ROOT / "notebooks/projects/1_blank_page.ipynb"
COLOURS, PIXELS = np.unique(plots.sunset().reshape(-1, 3), axis=0, return_counts=True)
SEEDS = range(500, 520)


@pytest.fixture(scope="module")
def solution():
    return lessons.solved(PATH)


class Shop:
    """The project's objective, made quick by scoring each colour once. Its own shop is 0."""

    n = 150

    def __init__(self, seed=0):
        paints = np.random.default_rng(seed).random((self.n, 3))
        self.distance = np.linalg.norm(paints[:, None] - COLOURS, axis=2)

    def of(self, chosen):
        return -np.average(self.distance[chosen].min(axis=-2), axis=-1, weights=PIXELS)

    def __call__(self, rows):
        return self.of(rows.nonzero()[1].reshape(len(rows), -1))


def cv_wins(f, k=10, iterations=50, **settings):
    settings |= {"particles": 30, "iterations": iterations, "engine": "numpy"}
    cv, sv = (
        np.array([solver(f, k, seed=seed, **settings).value for seed in SEEDS])
        for solver in (cc.cv_pso, cc.sv_pso)
    )
    return (1 + np.sign(cv[:, None] - sv).mean()) / 2


def test_the_solution_passes_and_the_pull_turns_its_race_round(solution):
    own, printed = solution
    assert re.findall("[✓✗○]", printed) == ["✓"] * 4
    weak, strong = map(int, re.findall(r"win rate is (\d+)%", printed))
    assert abs(weak - 15) <= 15 and abs(strong - 90) <= 15
    rows = cc.indicator([own["chosen"]], 150)
    assert own["f"](rows) == pytest.approx(Shop()(rows))
    assert (
        f"{-own['f'](rows)[0]:.3f}" in plots.painting(own["view"], own["paints"], own["chosen"]).alt
    )


def test_the_solutions_swarm_repeats_that_on_other_seeds(solution):
    own, f = solution[0], Shop()

    def ends(variant, c):
        return f.of(np.array([own["my_swarm"](f, 10, variant, c, 30, 50, s) for s in SEEDS]))

    assert own["win_rate"](ends("cv", 0.5), ends("sv", 0.5)) < 0.35
    assert own["win_rate"](cv := ends("cv", 2), ends("sv", 2)) > 0.75
    guesses = [cc.random_search(f, 10, evaluations=1530, seed=seed).value for seed in SEEDS[:9]]
    assert -np.median(cv) == pytest.approx(0.15, abs=0.007)
    assert -np.median(guesses) == pytest.approx(0.18, abs=0.007)


def test_it_holds_in_another_shop_but_not_with_other_walls():
    assert cv_wins(Shop(1), k=20, c=0.5) < 0.35 < 0.65 < cv_wins(Shop(1), k=20, c=2)
    redrawn = [cv_wins(Shop(), c=c, bounds="redraw") for c in (2, 0.5)]
    assert redrawn[0] < 0.35 < 0.65 < redrawn[1]


def test_the_best_possible_error():
    """A bound from the linear relaxation, which ten whole paints reach."""
    shop, model = Shop(), highspy.Highs()
    model.silent()
    bought = model.addVariables(shop.n, ub=1)
    model.addConstr(bought.sum() == 10)
    for distance, share in zip(shop.distance.T, PIXELS / PIXELS.sum(), strict=True):
        used = model.addVariables(shop.n, obj=list(share * distance))
        model.addConstr(used.sum() == 1)
        model.addConstrs(used <= bought)
    model.run()
    chosen = np.argsort(model.vals(bought))[-10:]
    assert -shop.of(chosen) == pytest.approx(model.getObjectiveValue())
    assert f"The best possible error is {-shop.of(chosen):.3f}" in PATH.read_text("utf-8")


def test_it_never_loads_pandas():
    code = "\n".join(lessons.solved_code(PATH))
    names = set(re.findall(r"\b(?:cc|plots)\.\w+", code))
    checks = [f"cc.check({name}, ...)" for name in re.findall(r'cc.check.("\w+")', code)]
    imports = re.findall(r"^(?:import|from) .*", code, re.M)
    lines = [*imports, *names, *checks, "import sys", "assert 'pandas' not in sys.modules"]
    assert len(checks) == 4
    subprocess.run([sys.executable, "-X", "utf8", "-c", "\n".join(lines)], check=True)
