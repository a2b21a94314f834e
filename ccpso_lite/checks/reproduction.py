"""Checks for lesson 07: our runs beside the paper's."""

from typing import Any

import numpy as np
import pandas as pd

from ..experiments import paper
from ..result import Result
from .verdicts import Case, agree, call, exercise, for_all, need, same, seeded, show


def our_keep_inside(x: np.ndarray, rule: str, rng: np.random.Generator) -> np.ndarray:
    if rule == "clip":
        return x.clip(0, 1)
    if rule == "reflect":
        return np.where(x > 1, 2 - x, np.abs(x))
    return np.where((x < 0) | (x > 1), rng.random(x.shape), x)


@exercise("keep_inside", ours=our_keep_inside)
def wall_rules(function: Any) -> str:
    need(callable(function), "Pass the function itself, without brackets after its name.")
    rng = np.random.default_rng(0)

    def yours(x: np.ndarray, rule: str) -> Any:
        return function(x, rule, rng)

    def redrawn(got: Any, x: np.ndarray, rule: str) -> None:
        new, inside = np.asarray(got, float), (x >= 0) & (x <= 1)
        need(new.shape == x.shape, f"Yours gives {show(got)}. It should have the shape of x.")
        stay = "A coordinate that is inside, or exactly on a wall, stays where it is."
        need(same(new[inside], x[inside]), f"Yours gives {show(got)}. {stay}")
        between = ((new > 0) & (new < 1))[~inside].all()
        need(between, f"Yours gives {show(got)}. Past either wall, draw a number from 0 to 1.")

    tables = [np.array([[x]]) for x in (0.3, 1.2, -0.3, 0.0, 1.0, -1.0, 2.0)]
    tables += [rng.integers(-100, 201, (3, 4)) / 100]
    hints = {
        "clip": "A coordinate stops at the wall.",
        "reflect": "A coordinate comes back from the wall by as much as it passed it.",
    }
    for rule, hint in hints.items():
        cases = [{"x": x, "rule": rule} for x in tables]
        agree(yours, lambda x, rule: our_keep_inside(x, rule, rng), cases, hint)
    for_all(yours, [{"x": x, "rule": "redraw"} for x in tables], redrawn)

    outside = np.tile([1.2, -0.3], (40, 25))
    first, second = (np.asarray(call(yours, outside, "redraw")) for _ in range(2))
    own_numbers = len(np.unique(first)) > 0.9 * first.size
    need(own_numbers, "Redraw needs a random number for each coordinate: `rng.random(x.shape)`.")
    need(not same(first, second), "Redraw gives the same numbers at every call. Draw from `rng`.")
    quarters = np.histogram(first, bins=4, range=(0, 1))[0] / first.size
    need(quarters.min() > 0.18, "A redrawn coordinate is equally likely anywhere from 0 to 1.")
    return "All three fit the paper's words."


@exercise("07.1", "stored_run")
def rerun_stored(result: Any) -> str:
    need(isinstance(result, Result), "Pass everything that the solver returns.")
    need(result.method == "SV-PSO", f"This ran {result.method}; the stored run is SV-PSO.")
    runs = paper.stored_runs("stylized")
    stored = runs.query("variant == 'sv' and k == 15 and c == 'varying' and seed == 7").iloc[0]
    need(len(result.selection) == 15, f"It holds {len(result.selection)} stocks, not 15.")
    need(result.evaluations == stored["evaluations"], "Use the paper's sizes: the defaults.")
    need(
        same(np.unique(result.history), stored["gain_values"])
        and same(np.flatnonzero(np.diff(result.history)) + 1, stored["gain_iterations"][1:]),
        "Its history differs from the stored one. Check c, the seed, and the market's own k.",
    )
    return "Every improvement matches the stored run."


@exercise("choose_c")
def chosen_apart(function: Any) -> str:
    def experiment(rng: np.random.Generator, repeats: int) -> Case:
        rows = [(stage, c) for stage in ("choose", "judge") for c in ("1.5", "2")] * repeats
        runs = pd.DataFrame(rows, columns=["stage", "c"])
        return {"runs": runs.assign(value=rng.normal(size=len(rows)).round(3))}

    def best(runs: pd.DataFrame) -> Any:
        return runs.groupby("c")["value"].mean().idxmax()

    def judge(got: Any, runs: pd.DataFrame) -> None:
        need(isinstance(got, str), f"Yours gives {show(got)}. Give the c itself, such as '2'.")
        right = best(runs[runs["stage"] == "choose"])
        need(
            got == right,
            f"Yours gives {got!r}. The choosing runs have their best mean at {right!r}.",
        )

    cases = seeded(experiment, [1, 3, 3])
    answers = [call(function, case["runs"]) for case in cases]
    if all(isinstance(answer, str) for answer in answers):
        everyone = [best(case["runs"]) for case in cases]
        need(answers != everyone, "Your choice of c also depends on the runs that will judge it.")
    for_all(function, cases, judge)
    return "A lucky choosing run can no longer count twice."


@exercise("07.2", "agreement")
def share_inside(function: Any) -> str:
    def cells(rng: np.random.Generator, rows: int) -> Case:
        low, width, printed = rng.integers([[-3], [0], [-4]], [[2], [4], [5]], (3, rows))
        table = {"median": low + width / 4, "low": low, "high": low + width, "paper": printed}
        return {"table": pd.DataFrame(table) / 4, "slack": rng.choice([0, 0.3, 0.6])}

    def share(table: pd.DataFrame, slack: float) -> float:
        return table["paper"].between(table["low"] - slack, table["high"] + slack).mean()

    def count(table: pd.DataFrame, slack: float) -> float:
        return len(table) * share(table, slack)

    slips = {"Give a share from 0 to 1, not a count.": count}
    hint = "Compare `paper` with the interval, widened by `slack` at both ends. The ends count."
    agree(function, share, seeded(cells, [1, 1, 1, 2, 7]), hint, slips)
    return "Try it on `paper.compare(nikkei)`: it is the share of tiles that had a dot."


@exercise("07.3", "shuffled_accuracy")
def moved_answer(function: Any) -> str:
    def search(rng: np.random.Generator, n: int) -> Case:
        k = int(rng.integers(1, n))
        return {"selection": np.sort(rng.permutation(n)[:k]), "shuffle": rng.permutation(n), "k": k}

    def accuracy(selection: np.ndarray, shuffle: np.ndarray, k: int) -> float:
        return float(np.mean(shuffle[selection] < k))

    def count(selection: np.ndarray, shuffle: np.ndarray, k: int) -> float:
        return k * accuracy(selection, shuffle, k)

    slips = {"Give a share from 0 to 1, not a count.": count}
    hint = "Which of the original stocks does this selection hold?"
    cases = seeded(search, [3, 4, 6, 20])
    agree(function, accuracy, cases, hint, slips)
    return "If a method's accuracy changes when the answer is moved, something leaks."
