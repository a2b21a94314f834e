"""Answer, stop, update, return, break, restore: with run.py, git, JupyterLab and Chromium."""

import contextlib
import os
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from pathlib import Path

import pytest
from browser import CHROMIUM, LABELS, QUIET
from learner_kit import commit, git, needs_git, texts
from places import ROOT

pytestmark = needs_git
FIRST, LESSON = "notebooks/00_start_here.ipynb", "notebooks/03_classic_pso.ipynb"
COURSE = ["run.py", "pyproject.toml", "requirements.txt", ".gitignore", FIRST, LESSON]
OPTIONS = [
    *("--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"),
    *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
PANEL = "window.jupyterapp?.shell.currentWidget"
ANSWER = "print('mine', cc.top_k([0.1, 0.9], 1))"


@pytest.fixture
def page():
    api = pytest.importorskip("playwright.sync_api", reason="needs playwright")
    if not CHROMIUM or os.name == "nt":
        pytest.skip("needs Chromium, and a server that ends with run.py, as on Linux and macOS")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page = browser.new_page()
        page.set_default_timeout(60_000)
        page.on("dialog", lambda dialog: dialog.accept())
        yield page
        browser.close()


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """A clone that run.py finds set up, since its .venv borrows the libraries of these tests."""
    upstream, clone = tmp_path / "upstream", tmp_path / "my clone"
    shutil.copytree(ROOT / "ccpso_lite", upstream / "ccpso_lite")
    (upstream / "notebooks").mkdir()
    for name in COURSE:
        shutil.copy(ROOT / name, upstream / name)
    git(upstream, "init")
    commit(upstream)
    git(tmp_path, "clone", upstream, clone)

    venv.create(clone / ".venv", symlinks=True)
    paths = f"{clone}\n{sysconfig.get_path('purelib')}\n"
    next(clone.glob(".venv/lib/*/site-packages")).joinpath("ours.pth").write_text(paths, "utf-8")
    shutil.copytree(LABELS, clone / ".venv/share/jupyter/labextensions/ccpso-lite")
    script = runpy.run_path(str(clone / "run.py"))
    script["write_stamp"](script["wanted_stamp"]())
    monkeypatch.setenv("JUPYTERLAB_DIR", str(Path(sys.prefix, "share/jupyter/lab")))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    return clone


@contextlib.contextmanager
def a_sitting(clone, page):
    """Start the course and open the address that it prints. Yields what it said."""
    log = clone.with_name("log.txt")
    with log.open("wb") as out:
        command = [sys.executable, clone / "run.py", *OPTIONS]
        server = subprocess.Popen(command, stdout=out, stderr=out)
    try:
        wait_until(lambda: "token=" in log.read_text("utf-8") or server.poll() is not None)
        said = log.read_text("utf-8")
        page.goto(re.findall(r"http://\S+token=\w+", said)[0])
        wait_for_python(page)
        yield said
    finally:
        server.terminate()
        server.wait(60)


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


def wait_for_python(page):
    page.wait_for_function(f"{PANEL}?.sessionContext?.session?.kernel?.status === 'idle'")


def select(page, place):
    page.evaluate(
        "place => { jupyterapp.shell.currentWidget.content.activeCellIndex = place }", place
    )


def command(page, name, **args):
    page.evaluate("async ([n, a]) => { await jupyterapp.commands.execute(n, a) }", [name, args])


def test_a_learners_work_outlasts_a_stop_an_update_and_a_fresh_copy(clone, page):
    mine, upstream = clone / "my-course", clone.with_name("upstream")
    imports = ["import ccpso_lite" in text for text in texts(clone / LESSON)].index(True)
    place = imports + 2  # of a new cell, for the answer

    with a_sitting(clone, page):
        assert page.evaluate(f"{PANEL}.context.path") == FIRST
        command(page, "docmanager:open", path=LESSON)
        page.wait_for_function(f"{PANEL}.context.path.includes('03') && {PANEL}.context.isReady")
        wait_for_python(page)
        select(page, place - 1)
        command(page, "notebook:insert-cell-below")
        page.evaluate(f"void {PANEL}.content.scrollToItem({place})")
        page.locator(".jp-CodeCell.jp-mod-active .cm-content:visible").click()
        page.keyboard.insert_text(ANSWER)
        page.keyboard.press("Control+Enter")
        page.get_by_text("Python does not know cc yet").wait_for()
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-above')")
        page.wait_for_function(f"{PANEL}.content.widgets[{imports}].model.executionCount")
        select(page, place)
        command(page, "notebook:run-cell")
        # Nobody presses Save, and JupyterLab alone would wait for two minutes.
        wait_until(lambda: b"mine [" in (mine / LESSON).read_bytes(), seconds=60)
    assert git(clone, "status", "--porcelain") == ""

    for name in FIRST, LESSON:
        lesson = upstream / name
        lesson.write_bytes(lesson.read_bytes().replace(b'"# 0', b'"# New edition of 0', 1))
    commit(upstream)
    git(clone, "pull")

    with a_sitting(clone, page) as said:
        assert f"newer edition:\n  {LESSON}" in said and "run.py fresh 03" in said
        assert texts(mine / FIRST)[0].startswith("# New edition")
        assert texts(mine / LESSON)[place] == ANSWER
        assert page.evaluate(f"{PANEL}.context.path") == LESSON
        page.wait_for_function(f"{PANEL}.content.activeCellIndex === {place}")
        assert page.evaluate("[...jupyterapp.serviceManager.sessions.running()].length") == 1

        select(page, imports)
        command(page, "notebook:delete-cell")
        wait_until(lambda: texts(mine / LESSON)[place - 1] == ANSWER, seconds=60)
    damaged = (mine / LESSON).read_bytes()

    subprocess.run([sys.executable, clone / "run.py", "fresh", "03"], check=True)
    assert texts(mine / LESSON) == texts(upstream / LESSON)
    assert (mine / "notebooks/03_classic_pso-mine-1.ipynb").read_bytes() == damaged
    assert git(clone, "status", "--porcelain") == ""
