"""Code written against a release keeps working."""

import importlib
import inspect
import pickle
import re
import subprocess
import sys
from functools import reduce

import pytest
from places import ROOT

import ccpso_lite as cc
from ccpso_lite._moved import MOVES
from ccpso_lite.checks.verdicts import CHECKERS


def released():
    modules = {}
    for path in ROOT.glob("tests/earlier/released_names*.txt"):
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("ccpso_lite"):
                names = modules.setdefault(line, [])
            elif line.startswith(" "):
                names.append(line.strip())
    return modules


RELEASED = released()


@pytest.mark.parametrize("path", sorted(RELEASED))
def test_every_released_name_imports_and_takes_its_arguments(path):
    module = importlib.import_module(path)
    for entry in RELEASED[path]:
        name, bracket, arguments = entry.removesuffix(")").partition("(")
        thing = reduce(getattr, name.split("."), module)
        if not bracket:
            continue
        signature = inspect.signature(thing)
        then = [a for a in arguments.split(", ") if a and not a.startswith("*")]
        names = [a.rstrip("=") for a in then]
        signature.bind(**dict.fromkeys(names))
        signature.bind(**dict.fromkeys(a for a in then if not a.endswith("=")))
        positional = [n for n, p in signature.parameters.items() if p.kind != p.KEYWORD_ONLY]
        kept = [n for n in names if n in positional]
        assert positional[: len(kept)] == kept, f"{path}.{name} reordered its arguments"


def test_old_paths_are_attributes_without_an_import_of_their_own():
    code = (
        "import ccpso_lite as cc; from ccpso_lite import plots, widgets\n"
        "cc.orlib.fetch_all, cc.reading.dates, cc.experiments.ingredients.SOLVERS, cc.state.Swarm\n"
        "plots.inside.walls, plots.solve, widgets.rivals.race, cc.checks.swarms.frozen\n"
        "from ccpso_lite.plots.portfolios import *; solve, market_map"
    )
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)


def test_an_old_path_is_the_same_module_and_old_pickles_open():
    import ccpso_lite.reading.dates

    assert ccpso_lite.reading.dates is cc.data.price_files.dates
    assert cc.data.price_files.dates.__name__ == "ccpso_lite.data.price_files.dates"
    assert pickle.loads(b"cccpso_lite.state\nBests\n.") is cc.Bests


def test_what_never_existed_is_still_an_error():
    assert not hasattr(cc, "no_such_name")
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("ccpso_lite.reading.no_such_module")


def test_lessons_and_docs_use_only_the_new_names():
    inner = "|".join(re.escape(old) for old in MOVES if "." in old)
    outer = "|".join(old for old in MOVES if "." not in old)
    old = re.compile(rf"\b(?:{inner}|(?:cc[.]|ccpso_lite(?:[./]| import (?:\w+, )*))(?:{outer}))\b")
    assert old.search("from ccpso_lite import plots, paper") and old.search("widgets.duel()")
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/**/*.ipynb")]:
        if not any(
            part.startswith(".") or part == "earlier" for part in path.relative_to(ROOT).parts
        ):
            assert not old.findall(path.read_text(encoding="utf-8")), path.name


def test_a_star_import_brings_the_released_names_and_no_module():
    for path in ("ccpso_lite", "ccpso_lite.plots", "ccpso_lite.widgets", "ccpso_lite.experiments"):
        exec(f"from {path} import *", names := {})
        assert names.keys() >= {entry.partition("(")[0] for entry in RELEASED[path]}
        assert not any(map(inspect.ismodule, names.values()))  # such as `market` and `result`


@pytest.mark.parametrize("lesson", range(12))
def test_released_exercise_numbers_still_have_their_checks(lesson):
    files = "first_look mean_variance k_of_n classic_pso sv_pso cv_pso comparison reproduction"
    files += " optimum other_problems backtest mixed_pso"
    count = 4 if lesson in (3, 4, 5, 11) else 3
    checks = {CHECKERS[f"{lesson:02}.{i + 1}"] for i in range(count)}
    assert len(checks) == count
    assert {check.__module__.rpartition(".")[2] for check in checks} == {files.split()[lesson]}


def test_released_exercise_names_still_have_their_checks():
    _, *names = (ROOT / "tests/earlier/released_exercises.txt").read_text("utf-8").splitlines()
    assert names and CHECKERS.keys() >= set(names)


def test_the_data_that_released_lessons_read_is_still_here():
    _, *names = (ROOT / "tests/earlier/released_data.txt").read_text(encoding="utf-8").splitlines()
    assert names and all(cc.data_path(name).stat().st_size for name in names)
