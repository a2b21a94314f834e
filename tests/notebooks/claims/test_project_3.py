"""Project 3, solved: its errors against the published ones, its text and its checks."""

import itertools
import os
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from lessons import ROOT, run_cell, solved

import ccpso_lite as cc

PATH = ROOT / "notebooks/projects/3_the_frontier.ipynb"
TEXT = "\n".join(cell.source for cell in nbformat.read(PATH, as_version=4).cells)
# Chang and others' tabu search, from Table I of Kabbani, arXiv 2211.17193: the mean error in %.
TABU = {"port1": 1.1217, "port2": 3.3049, "port3": 1.6080, "port4": 3.3092, "port5": 0.8975}


@pytest.fixture(scope="module")
def project():
    namespace, printed = solved(PATH)
    namespace["printed"] = printed
    return namespace


def test_the_solution_on_the_practice_market(project):
    market, curve, cost = project["market"], project["curve"], project["cost"]
    assert project["printed"].count("✓") == 2
    assert round(project["mean_error"](project["search"], market, curve), 1) == 1.8
    assert 4.5 < project["mean_error"](project["swarm"], market, curve) < 8
    for lam, searched, flown in zip(
        project["LAMBDAS"], project["search"], project["swarm"], strict=True
    ):
        assert cost(searched, market, lam) <= cost(flown, market, lam) + 1e-10


def test_the_weights_are_the_best_of_every_choice_of_stocks_at_the_floor(project):
    market = cc.practice_market(10, seed=3)
    for lam in (0.3, 0.8, 1):
        costs = []
        for free in map(np.array, itertools.product([True, False], repeat=10)):
            if free.any():  # Lagrange's conditions: the free stocks have equal slopes
                system = np.block([[2 * lam * market.cov, np.ones((10, 1))], [np.ones(10), 0]])
                system[:10][~free] = np.eye(11)[:10][~free]
                sides = np.append(np.where(free, (1 - lam) * market.mean, 0.01), 1)
                w = np.linalg.solve(system, sides)[:10]
                costs += [project["cost"](w, market, lam)] if w.min() > 0.01 - 1e-12 else []
        ours = project["best_weights"](market.mean, market.cov, lam)
        assert project["cost"](ours, market, lam) == pytest.approx(min(costs), abs=1e-10)


def test_the_benchmarks_table_beats_the_tabu_search_and_is_the_one_in_the_text(project, orlib):
    for name in TABU:
        orlib(name)
    errors = project["results"]["your error (%)"]
    assert project["PUBLISHED"] == TABU and (errors <= list(TABU.values())).all()
    assert f"| the solutions | {' | '.join(f'{error:.2f}' for error in errors)} |" in TEXT


@pytest.mark.parametrize("name", TABU)
def test_it_also_wins_against_the_published_frontier(project, orlib, name):
    market = orlib(name)
    path = Path(os.environ.get("CCPSO_DATA", "")) / f"portef{name[-1]}.txt"
    if not path.is_file():
        pytest.skip(f"needs OR-Library's {path.name} in CCPSO_DATA")
    mean, variance = np.loadtxt(path).T
    curve = np.sqrt(variance), mean
    errors = [project["mean_error"](w[None], market, curve) for w in project["by_search"](market)]
    assert np.mean(errors) <= TABU[name]
    assert (errors[-1] > 30) == (name in ("port3", "port4"))
    their_medians = {"port1": 1.2181, "port3": 1.0841}  # which we reach exactly: the same measure
    if name in their_medians:
        assert np.median(errors) == pytest.approx(their_medians[name], abs=1e-4)


@pytest.mark.parametrize(
    ("name", "old", "new", "advice"),
    [
        ("weights_from", " + 1e-9", "", "every share 0"),
        ("weights_from", "1 - K * FLOOR", "1", "add up to 1"),
        ("weights_from", "(share + 1e-9)", "(1.1 - share)", "larger `share`"),
        ("weights_from", "(share + 1e-9)", "1", "all equal"),
        ("weights_from", "top_k(choice", "top_k(share", "largest `choice`"),
        ("best_weights", "FLOOR", "0", "under the floor"),
        ("best_weights", "range(1000)", "range(3)", "would still lower the cost"),
        ("best_weights", "slope = 2 * lam", "slope = lam", "would still lower the cost"),
    ],
)
def test_a_slip_is_named(name, old, new, advice, capsys):
    solution = re.search(rf"```python\n(def {name}.*?)```", TEXT, re.S)[1]
    assert old in solution
    run_cell(solution.replace(old, new), namespace := {"np": np, "cc": cc, "K": 10, "FLOOR": 0.01})
    cc.check(name, namespace[name])
    assert re.match(f"✗.*{advice}", capsys.readouterr().out, re.S)
