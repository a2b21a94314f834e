"""An experiment does not take a user's solver at its word."""

import copy
import json
import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc

pytestmark = pytest.mark.filterwarnings("error")
MARKET = cc.practice_market(20)
UTILITY = cc.MeanVariance(MARKET)
GRID = {"k": 4, "seeds": 2, "particles": 8, "iterations": 9, "jobs": 1, "progress": False}


def run(solver, markets=MARKET, **changes):
    return cc.run_experiment(markets, {"mine": solver}, **GRID | changes).drop(columns="seconds")


def guess(f, k, seed, budget):
    rng = np.random.default_rng(seed)
    return max((rng.permutation(f.n)[:k] for _ in range(budget)), key=f.of)


def test_bare_indices_get_their_value_their_count_and_their_progress():
    for row in run(guess).itertuples():
        rng = np.random.default_rng(row.seed)
        tries = np.array([rng.permutation(20)[:4] for _ in range(80)])
        values = UTILITY.of(tries)
        assert (row.evaluations, row.value) == (80, values.max())
        assert row.selection == tuple(sorted(tries[values.argmax()]))
        curve = cc.value_at(pd.DataFrame([row]), evaluations=range(1, 81))["value"]
        assert curve.tolist() == np.maximum.accumulate(values).tolist()


@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        set,
        pd.Series,
        lambda chosen: chosen.astype(float),
        lambda chosen: (chosen, UTILITY.of(chosen)),
        lambda chosen: (np.float32(UTILITY.of(chosen)), list(chosen)),
    ],
)
@pytest.mark.parametrize("k", [1, 2, 4])
def test_any_plain_form_of_an_answer_will_do(form, k):
    reshaped = run(lambda f, k, seed, budget: form(guess(f, k, seed, budget)), k=k)
    pd.testing.assert_frame_equal(reshaped, run(guess, k=k))


def test_a_result_may_be_made_of_lists():
    def solver(f, k):
        first, second = sorted([[0, 1, 2, 3], [4, 5, 6, 7]], key=UTILITY.of)
        history = [f.of(first), f.of(second)]
        return cc.Result("Mine", second, history[1], history, [1, 2], [])

    assert run(solver)["gain_evaluations"].tolist() == [(1, 2)] * 2


@pytest.mark.parametrize("name", ["sv", "mixed", "cv-de", "annealing", "swap", "greedy", "climb"])
@pytest.mark.parametrize("plain", [False, True])
def test_the_referee_agrees_with_our_own_solvers_records(name, plain):
    solver = cc.experiments.catalogue.SOLVERS[name]
    takes = cc.experiments.catalogue.defaults_of(solver)

    def wrapped(f, k, seed):
        given = {"seed": seed, "particles": 8, "iterations": 9, "evaluations": 80}
        return solver(f, k, **{name: given[name] for name in given if name in takes})

    markets = {"f": (lambda rows: UTILITY(rows)) if plain else UTILITY}
    ours = run(name, markets, n=20).drop(columns="c")
    pd.testing.assert_frame_equal(run(wrapped, markets, n=20).drop(columns="c"), ours)
    bare = run(lambda f, k, seed: wrapped(f, k, seed).selection, markets, n=20)
    columns = ["value", "selection", "evaluations", "gain_evaluations", "gain_values"]
    pd.testing.assert_frame_equal(bare[columns], ours[columns])


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ([0, 1], "chose 2 items, but k is 4"),
        (range(5), "chose 5 items"),
        ([0, 1, 1, 2], r"returned \[0, 1, 1, 2\]"),
        ([0, 1, 2, 20], "from 0 to 19"),
        ([-1, 0, 1, 2], "from 0 to 19"),
        ([0.5, 1, 2, 3], "from 0 to 19"),
        (cc.indicator([0, 1, 2, 3], 20), "flatnonzero"),
        (np.arange(20) < 4, "flatnonzero"),
        (cc.Result("Mine", np.arange(20) < 4, 1.0, [1.0], [1], ()), "flatnonzero"),
        (None, "returned nothing"),
        (0.25, "Return the indices"),
        (["a", "b", "c", "d"], "Return the indices"),
        (([0, 1, 2, 3], 0.5, [0.1, 0.5]), "Return the indices"),
    ],
)
def test_an_answer_that_is_not_k_items_is_refused(answer, message):
    with pytest.raises(ValueError, match=f"Variant 'mine'.*{message}"):
        run(lambda f, k: answer)


def honest(f, k, seed):
    return cc.random_search(f, k, evaluations=80, seed=seed)


def test_an_invented_value_is_replaced_with_one_warning():
    def boastful(f, k, seed):
        result = honest(f, k, seed)
        return replace(result, value=9.0, history=result.history + 9)

    with pytest.warns(RuntimeWarning, match="gave the value 9 for a selection that") as said:
        runs = run(boastful)
    assert len(said) == 1 and said[0].filename == __file__
    assert runs["value"].equals(run(honest)["value"])
    assert runs["gain_values"].map(max).equals(runs["value"])


def test_an_invented_history_is_replaced():
    def early(f, k, seed):
        result = honest(f, k, seed)
        return replace(result, history=[result.value] * 2, spent=[1, 80])

    pd.testing.assert_frame_equal(run(early), run(honest))


def test_an_overspent_budget_is_counted_and_gets_no_silent_verdict():
    def hungry(f, k, seed, population=20, generations=30):
        result = cc.random_search(f, k, evaluations=population * generations, seed=seed)
        return replace(result, spent=result.spent // 100)

    with pytest.warns(RuntimeWarning, match="spent 600 evaluations, over the budget of 80"):
        runs = cc.run_experiment(MARKET, {"mine": hungry, "r": "random"}, **GRID | {"seeds": 20})
    assert set(runs["evaluations"]) == {600, 80}
    for a, b in ("mine", "r"), ("r", "mine"):
        with pytest.warns(RuntimeWarning, match="'mine' beats 'r', but it spent 600 .* against 80"):
            cc.head_to_head(runs, a, b)
    level = cc.head_to_head(cc.value_at(runs, evaluations=100), "mine", "r")
    assert level["winner"].tolist() == ["undecided"]


def test_a_warning_comes_again_when_the_cell_is_run_again():
    with warnings.catch_warnings(record=True, action="default") as said:
        for _ in range(2):
            cc.support.guards.warn("again", stacklevel=1)
    assert len(said) == 2


def test_a_solver_that_scores_elsewhere_is_told_so():
    with pytest.warns(RuntimeWarning, match="never called the objective"):
        runs = run(lambda f, k: cc.exact(f, k))
    assert set(runs["value"]) == {cc.brute_force(UTILITY, 4).value}


def test_only_the_returned_selection_and_rows_of_k_items_count_as_progress():
    best = cc.brute_force(UTILITY, 4).selection

    def careless(f, k):
        f(cc.indicator([0, 1, 2], 20))
        f.of(best)
        return [0, 1, 2, 3]

    row = run(careless).iloc[0]
    assert (row["gain_evaluations"], row["gain_values"]) == ((2,), (UTILITY.of([0, 1, 2, 3]),))


def test_the_stand_in_behaves_like_the_objective():
    def solver(f, k, n):
        assert isinstance(f, cc.MeanVariance) and f.market is MARKET and f.gamma == 10 and n == 20
        assert copy.copy(f)(cc.indicator([0, 1, 2, 3], n)) == UTILITY.of([0, 1, 2, 3])
        with pytest.raises(ValueError, match=r"f\.of\(selection\)"):
            f([0, 1, 2, 3])
        return range(k)

    assert set(run(solver)["evaluations"]) == {1}


def noisy():
    rng = np.random.default_rng(0)
    return {"f": lambda rows: rows @ np.arange(20.0) + rng.normal(size=len(rows))}


def test_a_noisy_objective_gives_the_same_runs_under_the_referee():
    refereed = run(lambda f, k, **settings: cc.cv_pso(f, k, **settings), noisy(), n=20)
    pd.testing.assert_frame_equal(refereed, run("cv", noisy(), n=20))


def test_an_average_of_noisy_scores_is_accepted_and_an_invented_one_is_not():
    def averages(f, k, extra=0):
        return range(k), np.mean([f.of(range(k)) for _ in range(50)]) + extra

    assert run(averages, noisy(), n=20)["value"].tolist() == pytest.approx([6, 6], abs=0.5)
    with pytest.warns(RuntimeWarning, match="gave the value"):
        run(partial(averages, extra=20), noisy(), n=20)


def test_a_file_saved_on_a_solvers_own_word_still_resumes(tmp_path):
    def scores_once_more(f, k, seed):
        result = cc.random_search(f, k, evaluations=79, seed=seed)
        return replace(result, value=f.of(result.selection))

    path = tmp_path / "runs.jsonl"
    assert set(run(scores_once_more, path=path)["evaluations"]) == {80}
    header, *lines = path.read_bytes().splitlines()
    as_released = [json.dumps(json.loads(line) | {"evaluations": 79}).encode() for line in lines]
    path.write_bytes(b"\n".join([header, *as_released]))
    assert run(scores_once_more, path=path, seeds=3)["evaluations"].tolist() == [79, 79, 80]


def test_a_missing_argument_and_a_wish_to_minimise_get_advice():
    with pytest.raises(TypeError, match="needs a value for population"):
        run(lambda f, k, population: None)
    for call in (
        partial(run, "cv"),
        partial(cc.cv_pso, UTILITY, 4),
        partial(cc.one_at_a_time, sum, 9),
    ):
        with pytest.raises(TypeError, match="minus the cost"):
            call(minimize=True)
