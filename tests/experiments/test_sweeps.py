"""Any setting can be swept as c can."""

import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc

pytestmark = pytest.mark.filterwarnings("error")
MARKET = cc.practice_market(20)
GRID = {"k": 4, "seeds": 2, "particles": 8, "iterations": 9, "jobs": 1, "progress": False}


def run(variants, markets=MARKET, **changes):
    return cc.run_experiment(markets, variants, **GRID | changes)


def with_default(f, k, seed, tries=5):
    return cc.random_search(f, k, evaluations=tries, seed=seed)


def without_default(f, k, seed, tries):
    return with_default(f, k, seed, tries)


def with_budget(f, k, seed, budget):
    return with_default(f, k, seed, budget)


@pytest.mark.parametrize(
    ("variant", "name", "values"),
    [
        ("cv", "w", np.array([0.4, 0.7])),
        ("cv", "gamma", [1, 10]),
        ("sv", "bounds", ["clip", "redraw"]),
        ("cv-de", "cr", [0.1, 0.9]),
        ("climb", "iterations", range(3, 5)),
        ("swap", "evaluations", [10, 30]),
        (with_default, "tries", [3, 30]),
        (without_default, "tries", [3, 30]),
        (with_budget, "particles", [3, 8]),
        (with_budget, "budget", [3, 300]),
    ],
)
def test_a_sweep_is_the_same_as_a_call_for_each_value(variant, name, values, tmp_path):
    path = tmp_path / "runs.jsonl"
    first = run({"v": variant}, path=path, **{name: values[:1]})
    swept = run({"v": variant}, path=path, **{name: values})
    assert len(swept.merge(first)) == 2  # with the same seconds, so not run again
    column = "evaluations_setting" if name == "evaluations" else name
    assert swept[column].tolist() == [value for value in values for _ in range(2)]
    apart = pd.concat([run({"v": variant}, **{name: value}) for value in values], ignore_index=True)
    assert swept.drop(columns=[column, "seconds"]).equals(apart.drop(columns="seconds"))
    assert len(apart.drop_duplicates(["gain_values", "evaluations"])) > 2  # the setting mattered
    assert len(cc.load_experiment(path).merge(swept)) == 4
    assert cc.summarise(swept)["runs"].tolist() == [2, 2]


def test_a_variant_without_the_setting_runs_once_and_meets_every_value():
    runs = run(["cv", "random"], w=[0.1, 0.7], bounds=["clip", "reflect"], seeds=8)
    assert runs.groupby("variant").size().to_dict() == {"cv": 32, "random": 8}
    table = cc.head_to_head(runs, "cv", "random", by=["w", "bounds"])
    one = runs.query("w == 0.7 and bounds == 'clip'")["value"]
    rate = cc.mann_whitney(one, runs.query("variant == 'random'")["value"]).win_rate
    assert len(table) == 4 and table.loc[(0.7, "clip"), "win_rate"] == rate


@pytest.mark.parametrize(
    ("then", "now", "message"),
    [
        ({"w": 0.4}, {"w": [0.4, 0.7]}, "w is 0.4 there and swept now"),
        ({"iterations": [3]}, {"iterations": [3], "particles": 9}, "particles is 8 there and 9"),
    ],
)
def test_a_sweep_does_not_let_other_settings_into_a_file(tmp_path, then, now, message):
    variant = "cv" if "w" in now else "climb"
    run(variant, path=tmp_path / "runs.jsonl", **then)
    with pytest.raises(ValueError, match=message):
        run(variant, path=tmp_path / "runs.jsonl", **now)


def test_a_setting_that_is_itself_a_list_arrives_whole():
    def keeps(f, k, start):
        f.of(start)
        return start

    def has_a_default(f, k, start=()):
        return keeps(f, k, start)

    start = [3, 5, 7, 9]
    assert len(run("swap", start=start)) == len(run({"v": has_a_default}, start=start)) == 2
    assert len(run({"v": keeps}, start=tuple(start))) == 2
    with pytest.warns(RuntimeWarning, match="gets the whole list for start"):
        assert set(run({"v": keeps}, start=start)["selection"]) == {tuple(start)}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"w": []}, "w is empty"),
        ({"w": [0.4, -1]}, "w must be"),
        ({"bounds": [lambda x, dice: x, lambda x, dice: x]}, "same name"),
        ({"gamma": [1, 2], "markets": {"u": cc.MeanVariance(MARKET)}}, "objective already"),
    ],
)
def test_a_bad_sweep_is_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        run("cv", **changes)
