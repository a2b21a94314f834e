"""What an author's tools see: git's diff of a notebook, and an editor's view of the package."""

import shutil
import subprocess
import sys
from pathlib import Path

import jedi
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from places import ROOT

import ccpso_lite as cc
from ccpso_lite import experiments, plots, widgets
from ccpso_lite.support import lazy


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_git_shows_the_changed_line_of_a_notebook_and_not_its_picture(tmp_path):
    def git(*arguments):
        done = subprocess.run(["git", *arguments], cwd=tmp_path, capture_output=True, check=True)
        return done.stdout.decode("utf-8")

    def save(source, picture):
        shown = new_output("display_data", {"image/png": picture * 999})
        notebook = new_notebook(cells=[new_code_cell(source, outputs=[shown])])
        nbformat.write(notebook, tmp_path / "lesson.ipynb")

    shutil.copy(ROOT / ".gitattributes", tmp_path)
    git("init")
    save("k = 10\nγ = 1", "AAAA")
    git("add", ".")
    save("k = 10\nγ = 2", "BBBB")
    tool = f'"{Path(sys.executable).as_posix()}" "{(ROOT / "tools/notebook_text.py").as_posix()}"'
    diff = git("-c", f"diff.notebook.textconv={tool}", "diff").splitlines()
    assert {" k = 10", "-γ = 1", "+γ = 2"} <= set(diff)
    assert sum("picture" in line for line in diff) == 2 and max(map(len, diff)) < 80


@pytest.mark.parametrize("package", [cc, experiments, plots, widgets], ids=lambda p: p.__name__)
def test_an_editor_finds_every_name_that_is_loaded_on_first_use(package):
    """Jedi reads the source without running it, as editors do."""
    code = f"import {package.__name__} as package\npackage."
    script = jedi.Script(
        code, project=jedi.Project(ROOT), environment=jedi.InterpreterEnvironment()
    )
    offered = {completion.name: completion for completion in script.complete()}
    late = [name for name in dir(package) if name not in vars(package)]
    late = [name for name in late if getattr(package, name).__name__ == name]  # no old spellings
    assert late and set(late) <= offered.keys()
    [definition] = offered[late[0]].goto(follow_imports=True)
    assert definition.module_name == getattr(package, late[0]).__module__


@pytest.mark.parametrize("package", ["plots", "widgets"])
def test_no_two_files_offer_the_same_name(package):
    names = []
    for folder in (f"ccpso_lite.{package}", f"ccpso_lite.earlier.{package}"):
        for file in lazy.lesson_files(folder):
            names += __import__(f"{folder}.{file}", fromlist=["__all__"]).__all__
    assert [name for name in set(names) if names.count(name) > 1] == []
