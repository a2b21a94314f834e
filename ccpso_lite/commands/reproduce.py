"""The `ccpso-lite reproduce` command: rerun the paper's Tables 1 and 2."""

import argparse
import time
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from ..data import orlib
from ..experiments import load_experiment, paper, run_experiment, summarise

QUICK = {"particles": 100, "iterations": 100}
QUICK_SEEDS = 10
TITLES = {"stylized": "Table 1, accuracy in %", "port5": "Table 2, utility in %"}


def add_command(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "reproduce",
        help="rerun the paper's Tables 1 and 2",
        description="Rerun the paper's grid: 7,200 runs of 1,000 particles for 1,000 iterations. "
        "Each run is saved as it ends; repeat the command to resume.",
    )
    add = parser.add_argument
    add("--quick", action="store_true", help="10 runs a cell of 100 particles for 100 iterations")
    add("--reading", choices=paper.READINGS, default="defaults", help="see lesson 07")
    add("--market", choices=paper.KS, help="only Table 1 (stylized) or Table 2 (port5)")
    add("--seeds", type=int, help="runs a cell (default: as many as the course has stored)")
    add("--jobs", type=int, default=-1, help="processes (default: one per core)")
    add("--out", type=Path, default=Path("results"), help="folder to save in (default: results)")
    parser.set_defaults(func=reproduce)


def reproduce(args: argparse.Namespace) -> int:
    prefix = "quick-" if args.quick else ""
    status = 0
    for market in [args.market] if args.market else paper.KS:
        path = args.out / f"{prefix}{args.reading}-{market}.jsonl"
        started = time.monotonic()
        try:
            _run_grid(market, path, args)
        except orlib.DataUnavailable as error:
            print(f"Table 2 was not run. {error}")
            status = 1
            continue
        runs = load_experiment(path)
        _print_table(market, runs, args.quick)
        print(f"{len(runs)} runs are in {path}; this took {time.monotonic() - started:.0f} s.\n")
    return status


def _run_grid(market: str, path: Path, args: argparse.Namespace) -> None:
    """Run the cells that the course has stored for this reading."""
    reading = paper.READINGS[args.reading]
    options: dict[str, Any] = reading.options | (QUICK if args.quick else {})
    seeds = args.seeds
    if seeds is None:
        seeds = QUICK_SEEDS if args.quick else reading.seeds
    run = partial(run_experiment, market, c=paper.CS, seeds=seeds, path=path, jobs=args.jobs)
    if len(reading.whole) < 2:
        run(k=paper.ONE_K[market], **options)
    if reading.whole:
        run(reading.whole, k=paper.KS[market], **options)


def _print_table(market: str, runs: pd.DataFrame, quick: bool) -> None:
    last = QUICK["iterations"] if quick else paper.ITERATIONS[-1]
    summary = summarise(paper.scores(runs, [last]), ["k", "variant", "c"], "score")
    table = summary["median"].unstack(["variant", "c"])
    table = table.sort_index().sort_index(axis=1)
    print(f"\n{TITLES[market]}: medians at iteration {last}")
    if quick:
        print("Quick version: a far smaller swarm than the paper's, so expect lower figures.")
    digits = 1 if market == "stylized" else 3
    print(table.round(digits).to_string(na_rep=""))
