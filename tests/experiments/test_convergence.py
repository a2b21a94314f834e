"""The figure of progress against evaluations, and the page that explains experiments."""

import re

import joblib
import numpy as np
import pytest
from matplotlib.colors import to_hex
from places import ROOT

import ccpso_lite as cc
from ccpso_lite import plots


def guess(f, k, seed, tries=40):
    return cc.random_search(f, k, evaluations=tries, seed=seed)


@pytest.fixture(scope="module")
def runs():
    variants = {"$a$": guess, "b": guess, "cv": "cv", "greedy": "greedy"}
    options = {"particles": 10, "iterations": 9, "jobs": 1, "progress": False}
    market = cc.practice_market(20)
    return cc.run_experiment(market, variants, [2, 3, 4], [1, 2], 5, tries=[30, 60], **options)


def test_each_method_and_setting_has_its_own_line_which_ends_at_its_median(runs):
    figure = plots.convergence(runs, scale=100)
    assert [ax.get_title("left")[-5:] for ax in figure.axes] == ["K = 2", "K = 3", "K = 4"]
    lines = figure.axes[2].lines
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert labels[:2] == ["$a$, tries = 30", "$a$, tries = 60"]
    assert labels[4:] == ["CV-PSO, c = 1", "CV-PSO, c = 2", "Greedy"]
    assert len({to_hex(line.get_color()) for line in lines}) == 7
    assert len({line.get_marker() for line in lines}) == 7
    ends = runs.query("k == 4").groupby(["variant", "c", "tries"], sort=False)
    assert [line.get_xdata()[-1] for line in lines] == ends["evaluations"].max().tolist()
    medians = 100 * ends["value"].median()
    assert [line.get_ydata()[-1] for line in lines] == pytest.approx(medians.tolist())
    assert figure.png().startswith(b"\x89PNG") and "Greedy" in figure.alt


@pytest.mark.parametrize("name", ["convergence", "against_evaluations"])
def test_it_draws_a_table_of_moments_too(runs, name):
    moments = cc.value_at(runs.query("k == 3 and c == '2'"), evaluations=[5, 20, 100])
    (line,) = getattr(plots, name)(moments, "Title").axes[0].lines
    assert line.get_xdata().tolist() == [20, 100]  # after 5 evaluations, a swarm has no value yet
    assert line.get_ydata()[0] == pytest.approx(np.median(moments["value"][1::3]))


def test_a_table_with_nothing_to_draw_is_refused(runs):
    with pytest.raises(ValueError, match="evaluations="):
        plots.convergence(cc.value_at(runs, iterations=[1, 2]))
    with pytest.raises(ValueError, match="nothing to draw"):
        plots.convergence(runs.query("k == 99"))


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    page = (ROOT / "docs/experiments.md").read_text(encoding="utf-8")
    own, grid, dask = re.findall(r"```python\n(.*?)```", page, re.S)
    assert "dask" in dask  # test_experiments.py runs that one's pattern
    monkeypatch.chdir(tmp_path)
    namespace = {}
    with joblib.parallel_config(backend="threading"):  # which starts at once
        exec(own, namespace)
        assert set(namespace["runs"]["evaluations"]) == {300}
        exec(grid, namespace)
    assert (tmp_path / "depots.pdf").read_bytes().startswith(b"%PDF")
    assert len(cc.load_experiment("results/first.jsonl")) == 48
