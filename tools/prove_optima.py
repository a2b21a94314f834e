"""Write data/optimal_selections.json: the proved optimum wherever a lesson's panel can go.

python tools/prove_optima.py
"""

import json
from pathlib import Path

import ccpso_lite as cc
from ccpso_lite.widgets.controls import utility_for

TARGET = Path(__file__).resolve().parent.parent / "data" / "optimal_selections.json"
LARGEST_K = {"practice": 50, "stylized": 50, "port5": 50}
LARGEST_K |= {"port1": 30, "port2": 30, "port3": 30, "port4": 30}  # only in lesson 08's panel

if __name__ == "__main__":
    lines = []
    for market, largest in LARGEST_K.items():
        for k in range(1, largest + 1):
            best = cc.exact(utility_for(market, k), k, time_limit=float("inf"))
            lines.append(f'"{market}, K = {k}": {json.dumps(best.selection.tolist())}')
    TARGET.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")
