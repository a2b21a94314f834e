"""The front page's race. `python -m tools.website.race` makes its stored runs again."""

import json
from typing import Any

import numpy as np

import ccpso_lite as cc

from . import HERE

STORED = HERE / "race.json"
KS = [2, 3, 5, 7, 10, 15, 20, 30, 40, 50]
CS: list[float | str] = [0.5, 1, 1.5, 2, 2.5, 3, "varying"]
SEEDS = range(100)
PARTICLES = ITERATIONS = 100
MOMENTS = [*range(12), 13, 15, 17, *range(20, ITERATIONS + 1, 5)]  # the iterations drawn
UNIT = 1e-6


def setting(k: int, c: float | str) -> dict[str, Any]:
    """What the page shows of the runs at one setting of its sliders."""
    utility = cc.MeanVariance(cc.practice_market())
    size: dict[str, Any] = {"particles": PARTICLES, "iterations": ITERATIONS}
    shown: dict[str, Any] = {"k": k, "c": c}
    ends = {}
    for name, solver in ("sv", cc.sv_pso), ("cv", cc.cv_pso):
        runs = np.array([solver(utility, k, c=c, seed=seed, **size).history for seed in SEEDS])
        ends[name] = runs[:, -1]
        quartiles = np.percentile(runs[:, MOMENTS], [25, 50, 75], axis=0)
        shown[name] = {
            "quartiles": np.rint(quartiles / UNIT).astype(int).tolist(),
            "ends": np.rint(runs[:, -1] / UNIT).astype(int).tolist(),
            "lastGain": round(np.median(runs.argmax(axis=1))),
        }
    shown["winRate"], shown["p"] = cc.mann_whitney(ends["cv"], ends["sv"])
    return shown


def stored() -> list[dict[str, Any]]:
    return json.loads(STORED.read_bytes())


def script() -> str:
    """The stored runs, judged by the course's rule: Mann–Whitney, with Holm's correction."""
    settings = stored()
    for one, p in zip(settings, cc.holm([one["p"] for one in settings]), strict=True):
        one["winner"] = None if p >= 0.05 else "cv" if one["winRate"] > 0.5 else "sv"
    race = {"ks": KS, "cs": CS, "moments": MOMENTS, "unit": UNIT, "settings": settings}
    return f"const RACE = {json.dumps(race, separators=(',', ':'))};\n"


if __name__ == "__main__":
    lines = (json.dumps(setting(k, c), separators=(",", ":")) for k in KS for c in CS)
    STORED.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")
