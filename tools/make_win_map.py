"""Write data/small_swarms.csv.gz: lesson 06's runs of SV and CV on the practice market.

    python tools/make_win_map.py

It takes about two minutes, and resumes from results/small_swarms.jsonl if it was stopped.
The `map` runs try every K and c. Each variant's best c at K = 10 is chosen from them, and the
`final` runs repeat those two settings on fresh seeds.

Earlier copies of the lesson read data/win_map.csv, which `earlier_map` makes.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

import ccpso_lite as cc
from ccpso_lite.engines import warm_up

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "data" / "small_swarms.csv.gz"
PROGRESS = ROOT / "results" / "small_swarms.jsonl"
GRID: dict[str, Any] = {"k": [5, 10, 20, 40], "c": [0.5, 1, 1.5, 2, "varying"]}
MAP_SEEDS = range(200)
FINAL_SEEDS = range(10_000, 16_000)


def runs(seeds: Iterable[int], markets: Any = "practice", **grid: Any) -> pd.DataFrame:
    table = cc.run_experiment(
        markets, seeds=seeds, particles=50, iterations=60, jobs=1, progress=False, **grid
    )
    return table[["market", "k", "c", "variant", "seed", "value"]]


def earlier_map(seeds: Iterable[int] = range(20)) -> pd.DataFrame:
    return runs(seeds, ["practice", "stylized"], k=[5, 20, 40], c=[1.5, 2, "varying"])


def best_c(table: pd.DataFrame, variant: str) -> float | str:
    """The c with the highest median at K = 10."""
    own = table[(table["k"] == 10) & (table["variant"] == variant)]
    c = str(own.groupby("c")["value"].median().idxmax())
    return c if c == "varying" else float(c)


def main() -> None:
    warm_up()
    PROGRESS.parent.mkdir(exist_ok=True)
    grid = runs(MAP_SEEDS, path=PROGRESS, **GRID)
    parts = [grid.assign(stage="map")]
    for variant in ("sv", "cv"):
        c = best_c(grid, variant)
        final = runs(FINAL_SEEDS, variants=[variant], k=10, c=c, path=PROGRESS)
        parts.append(final.assign(stage="final"))
    pd.concat(parts).to_csv(
        TARGET,
        index=False,
        float_format="%.7g",
        lineterminator="\n",
        compression={"method": "gzip", "mtime": 0},
    )


if __name__ == "__main__":
    main()
