"""Count the mistakes of cc.check("own_swarm", …), on right and wrong swarms over many seeds.

    python tools/measure_swarm_check.py [SEEDS]

A learner's swarm may ignore its seed, so the verdict must hold whatever the random numbers are.
"""

import runpy
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from ccpso_lite.checks.own_swarm import judge
from ccpso_lite.checks.verdicts import Wrong

SWARMS = runpy.run_path(str(Path(__file__).resolve().parent.parent / "tests/kit/own_swarms.py"))


def verdict(swarm: Any, seed: int) -> str:
    try:
        judge(swarm, seed)
    except Wrong as fault:
        return str(fault)
    return "passed"


def measure(name: str, source: str, words: str, seeds: range) -> list[str]:
    """The verdicts that lack the expected words. They are also printed."""
    swarm = SWARMS["built"](source)
    mistakes = [said for seed in seeds if words not in (said := verdict(swarm, seed))]
    for said, times in Counter(mistakes).items():
        print(f"  {name}, {times} times: {said[:70]}")
    return mistakes


if __name__ == "__main__":
    seeds = range(1000, 1000 + int(sys.argv[1] if len(sys.argv) > 1 else 50))
    right = [measure(name, source, "passed", seeds) for name, source in SWARMS["RIGHT"].items()]
    print(f"{len(right)} right swarms, {len(seeds)} seeds each: {sum(map(len, right))} failed")
    wrong = [
        measure(name, source, words, seeds)
        for words, swarms in SWARMS["WRONG"].items()
        for name, source in swarms.items()
    ]
    passed = sum(mistakes.count("passed") for mistakes in wrong)
    misled = sum(map(len, wrong)) - passed
    print(f"{len(wrong)} wrong swarms: {passed} passed, and {misled} got another fault's advice")
