"""The paper's experiment: its grid, the tables it printed, and our stored reruns of it."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..support import guards
from ..support.course import data_path
from . import load_experiment, summarise, value_at

KS = {"stylized": (10, 15, 20, 30, 40, 50), "port5": (5, 10, 15, 20, 30, 50)}
ONE_K = {"stylized": 20, "port5": 10}
CS = (1.5, 2.0, "varying")
ITERATIONS = (50, 250, 500, 750, 1000)
CELL = ["k", "variant", "c", "iteration"]


@dataclass(frozen=True)
class Reading:
    """One way to settle what the paper leaves open, and how much of its grid we ran that way."""

    options: dict[str, Any]
    whole: tuple[str, ...] = ()  # the variants run at every K; both are run at ONE_K
    seeds: int = 20


READINGS = {
    "defaults": Reading({}, whole=("sv", "cv"), seeds=100),
    "reflect": Reading({"bounds": "reflect"}, whole=("cv",)),
    "redraw": Reading({"bounds": "redraw"}, whole=("sv", "cv")),
    "first-wins-ties": Reading({"ties": "first"}, whole=("sv", "cv")),
    "draw-per-particle": Reading({"draws": "particle"}),
}
WALLS = {"clip": "defaults", "reflect": "reflect", "redraw": "redraw"}  # each rule's reading


def printed(market: str) -> pd.DataFrame:
    """Table 1 (for "stylized") or Table 2 (for "port5"), one row per cell, in %."""
    guards.one_of("market", market, tuple(KS))
    name = "paper_table1.csv" if market == "stylized" else "paper_table2.csv"
    table = pd.read_csv(data_path(name), dtype={"c": str}, encoding="utf-8")
    return table.rename(columns={"accuracy_pct": "paper", "utility_pct": "paper"})


def stored_runs(market: str, reading: str = "defaults") -> pd.DataFrame:
    """Our runs at the paper's sizes, as `run_experiment` returned them."""
    guards.one_of("market", market, tuple(KS))
    guards.one_of("reading", reading, tuple(READINGS))
    return load_experiment(data_path(f"runs/{reading}-{market}.jsonl.gz"))


def wall_contest(batch: str = "first") -> pd.DataFrame:
    """SV against CV on the Nikkei at K = 20, under each wall rule.

    The runs whose `stage` is "choose" chose each variant's c, and those of "judge" were then
    made at that c. A "runner-up" is a judging run at a c that was not clearly worse.
    The batch "repeat" does all of it again on other seeds. Two batches only judge: "longer" has
    more runs with reflecting, and "k10" is at K = 10.
    """
    guards.one_of("batch", batch, ("first", "repeat", "longer", "k10"))
    runs = pd.read_csv(data_path("wall_contest.csv"), dtype={"c": str}, encoding="utf-8")
    return runs[runs["batch"] == batch].reset_index(drop=True)


def nikkei_optimum(k: int) -> float:
    """The proved optimum at one of Table 2's sizes."""
    optima = pd.read_csv(data_path("nikkei_optima.csv"), index_col="k", encoding="utf-8")
    return float(optima["optimum"][k])


def scores(runs: pd.DataFrame, iterations: Any = ITERATIONS) -> pd.DataFrame:
    """Runs in the tables' units, as a column `score`: accuracy in %, or utility in %.

    On the stylized market all selections have the same variance, so the utility (at gamma = 10)
    tells how many of the K good assets are held.
    """
    table = value_at(runs, iterations)
    mean_return = table["value"] + 10 / 2 * 0.15**2 / table["k"]
    good = (mean_return * table["k"] / 0.03).round()
    accuracy = good / table["k"]
    score = accuracy.where(table["market"] == "stylized", table["value"])
    return table.assign(score=100 * score)


def compare(runs: pd.DataFrame) -> pd.DataFrame:
    """Our median and its 95% interval beside the printed figure, for runs on one market."""
    if runs["market"].nunique() != 1:
        raise ValueError("compare takes the runs of one market. Select its rows first.")
    ours = summarise(scores(runs), CELL, "score")
    theirs = printed(runs["market"].iloc[0]).set_index(CELL)
    return ours.join(theirs["paper"])


def side_by_side(runs: pd.DataFrame) -> pd.DataFrame:
    """The whole of Table 1 or 2 as text: "our median | the printed figure (our interval)"."""
    digits = 0 if runs["market"].iloc[0] == "stylized" else 3
    # With true minus signs and no-break spaces, a narrow column breaks only before the bracket.
    text = compare(runs).map(lambda number: f"{number:.{digits}f}".replace("-", "−"))
    pair = text["median"] + "\u00a0|\u2060\u00a0" + text["paper"]
    entries = pair + " (" + text["low"] + ",\u00a0" + text["high"] + ")"
    return entries.unstack("iteration").sort_index()


def best_c(market: str) -> dict[Any, str]:
    """For each (K, variant), the c with the best printed result; ties go to the faster start."""
    table = printed(market).pivot_table("paper", ["k", "variant", "c"], "iteration")
    ranked = table.sort_values(list(table.columns[::-1]), ascending=False).reset_index()
    return ranked.groupby(["k", "variant"])["c"].first().to_dict()
