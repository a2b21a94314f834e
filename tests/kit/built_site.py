"""Fixtures for the tests of the site: one build, and visitors to it in Chromium."""

import functools
import importlib.util
import os
import re
import subprocess
import sys

import pytest
from browser import CHROMIUM
from places import ROOT
from site_visitor import visiting

REPOSITORY = "some-owner/some.course"
DRAWN = "all" if os.environ.get("CCPSO_WEEKLY") else "none"  # the book's panels take minutes


def builder(*arguments, cwd=ROOT, **env):
    command = [sys.executable, "-m", "tools.website", *map(str, arguments)]
    env = os.environ | env | {"PYTHONUTF8": "1"}
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")


@functools.cache  # each file that imports a fixture gets one of its own, whatever its scope
def _build(folder):
    options = ["--out", folder, "--repository", REPOSITORY]
    return builder(*options, CCPSO_PYODIDE="", CCPSO_PICTURES=DRAWN)


def soup(html):
    return pytest.importorskip("bs4", reason="needs the site's tools").BeautifulSoup(
        html, "html.parser"
    )


def needs_site_tools():
    if not all(map(importlib.util.find_spec, ["myst_nb", "jupyterlite_core"])):
        pytest.skip("needs the site's tools: pip install -r requirements-site.txt")


def needs_chromium():
    pytest.importorskip("playwright", reason="needs playwright: see requirements-dev.txt")
    if not CHROMIUM:
        pytest.skip("needs Chromium or Chrome on the PATH")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    needs_site_tools()
    folder = tmp_path_factory.getbasetemp() / "built" / "my site"
    built = _build(folder)
    assert built.returncode == 0, built.stderr
    assert not re.findall(r".*(?:WARNING|ERROR).*", built.stderr)
    return folder


@pytest.fixture(scope="module")
def new_visitor(site):
    needs_chromium()
    with visiting(site) as new:
        yield new


@pytest.fixture
def visit(new_visitor):
    """Makes first-time visitors, and fails the test if any of them meets a fault."""
    visitors = []

    def arrive(**options):
        visitors.append(new_visitor(**options))
        visitors[-1].server.requests.clear()
        visitors[-1].server.sizes.clear()
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.context.close()
        assert not visitor.faults, visitor.faults
