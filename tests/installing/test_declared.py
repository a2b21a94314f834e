"""What the project declares about itself is true: its libraries, its Pythons, its workflows."""

import ast
import re
import runpy
import subprocess
import sys
import tomllib

import pytest
import yaml
from lessons import ROOT
from packaging.requirements import Requirement

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
DECLARED = [Requirement(line) for line in PROJECT["dependencies"] + EXTRAS]
PYTHONS = [line.split()[-1] for line in PROJECT["classifiers"] if ":: Python ::" in line]
DISTRIBUTIONS = {"bs4": "beautifulsoup4", "mpl_toolkits": "matplotlib", "PIL": "pillow"}


def workflow(name):
    return yaml.safe_load((ROOT / ".github/workflows" / name).read_bytes())["jobs"]


def pins(python):
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    listed = [Requirement(line) for line in lines if line[:1].isalpha()]
    machine = {"python_version": python, "sys_platform": "linux"}
    return [pin for pin in listed if not pin.marker or pin.marker.evaluate(machine)]


def test_every_library_that_the_package_imports_is_declared():
    imported = set()
    for path in ROOT.glob("ccpso_lite/**/*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    libraries = imported - set(sys.stdlib_module_names) - {"ccpso_lite"}
    names = {DISTRIBUTIONS.get(name, name.lower().replace("_", "-")) for name in libraries}
    assert "numpy" in names
    assert names - {requirement.name for requirement in DECLARED} == set()


@pytest.mark.parametrize("python", PYTHONS)
def test_each_python_has_one_pin_for_each_library_and_it_meets_the_floor(python):
    come_with_ipywidgets = ("ipython", "traitlets")
    for needed in map(Requirement, PROJECT["dependencies"]):
        if needed.name in come_with_ipywidgets:
            continue
        (pin,) = [pin for pin in pins(python) if pin.name == needed.name]
        assert str(pin.specifier).removeprefix("==") in needed.specifier


def test_the_same_pythons_are_declared_tested_and_promised():
    assert workflow("ci.yml")["linux"]["strategy"]["matrix"]["python"] == PYTHONS
    newest = runpy.run_path(str(ROOT / "run.py"))["NEWEST_TESTED"]
    assert "{}.{}".format(*newest) == PYTHONS[-1]
    for name in "README.md", "docs/setup.md", "requirements.txt":
        promised = re.findall(r"Python (3\.\d+) to (3\.\d+)", (ROOT / name).read_text("utf-8"))
        assert set(promised) == {(PYTHONS[0], PYTHONS[-1])}, name


def test_the_site_waits_for_the_tests_and_colab_does_not_wait_for_pages():
    assert workflow("ci.yml")["site"]["needs"] == "linux"
    assert "\non: workflow_call\n" in (ROOT / ".github/workflows/site.yml").read_text("utf-8")
    jobs = workflow("site.yml")
    assert jobs["colab"]["needs"] == "build"
    guard = jobs["pages"]["steps"][0]
    assert "has-real-data != 'true'" in guard["if"] and "exit 1" in guard["run"]


def test_importing_the_package_loads_neither_pandas_nor_matplotlib():
    code = """if True:
        import sys, ccpso_lite as cc
        print("pandas" in sys.modules, "matplotlib" in sys.modules, "holm" in dir(cc))
        cc.read_prices
        print("pandas" in sys.modules)"""
    said = subprocess.check_output([sys.executable, "-c", code], text=True, timeout=120)
    assert said.split() == ["False", "False", "True", "True"]
