"""A learner's folder through updates, fresh copies and interruptions."""

import itertools
import json
import os
import shutil
from pathlib import Path

import pytest
from learner_kit import contents, git, needs_git, texts, write
from places import ROOT

from ccpso_lite.commands.folder import Folder
from ccpso_lite.commands.main import main
from ccpso_lite.commands.start import where_they_stopped
from ccpso_lite.support import course

FIRST, THIRD = "notebooks/00_start.ipynb", "notebooks/03_swarm.ipynb"
PROJECT = "notebooks/projects/3_race.ipynb"


def publish(edition):
    for name in FIRST, THIRD, PROJECT:
        write(course.ROOT / name, edition, "answer = ...", runs=[1, 2])


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.setattr(course, "ROOT", tmp_path / "installed")
    publish("old")
    lessons(tmp_path / "mine")
    return tmp_path / "mine"


def lessons(folder, *options):
    return main(["lessons", str(folder), *options])


def test_a_lesson_comes_with_no_output_and_no_run_number(mine):
    cells = json.loads((mine / THIRD).read_bytes())["cells"]
    assert [(cell["outputs"], cell["execution_count"]) for cell in cells] == [([], None)] * 2


@pytest.mark.parametrize(("answer", "runs"), [("answer = 42", None), ("answer = ...", [1, None])])
def test_an_update_keeps_what_was_typed_in_or_run_and_renews_the_rest(mine, capsys, answer, runs):
    theirs = write(mine / THIRD, "old", answer, runs=runs)
    only_opened = json.loads((mine / FIRST).read_bytes()) | {"metadata": {"kernelspec": {}}}
    (mine / FIRST).write_text(json.dumps(only_opened), encoding="utf-8")
    lessons(mine)
    assert "newer edition" not in capsys.readouterr().out

    publish("new")
    for _ in range(2):
        lessons(mine)
        assert (mine / THIRD).read_bytes() == theirs
        assert texts(mine / FIRST)[0] == texts(mine / PROJECT)[0] == "new"
        said = capsys.readouterr().out
        assert f"newer edition:\n  {THIRD}\nFor a fresh copy" in said and "--fresh 03" in said


@pytest.mark.parametrize("record", [b"", b"[]", b'{"began_as": 3, "carried": 4}'])
def test_a_damaged_record_costs_no_work(mine, record):
    theirs = write(mine / THIRD, "old", "answer = 42")
    (mine / ".editions.json").write_bytes(record)
    publish("new")
    assert lessons(mine) == 0
    assert (mine / THIRD).read_bytes() == theirs


@pytest.mark.parametrize("name", ["03", "3", "03_swarm", "03_swarm.ipynb", THIRD])
def test_each_fresh_copy_sets_theirs_aside_under_a_new_name(mine, name):
    for attempt in "first", "second":
        write(mine / THIRD, attempt)
        assert lessons(mine, "--fresh", name) == 0
    lessons(mine, "--fresh", name)  # nothing of theirs is there now
    kept = [texts(path) for path in sorted(mine.glob("notebooks/03*"))]
    assert kept == [["first"], ["second"], ["old", "answer = ..."]]


def test_a_lesson_that_will_not_open_is_named_and_can_be_replaced(mine, capsys):
    (mine / PROJECT).write_bytes(b'{"cells": [')
    lessons(mine)
    said = capsys.readouterr().out
    assert f"will not open:\n  {PROJECT}" in said and "--fresh 3_race" in said
    lessons(mine, "--fresh", "3_race")
    assert texts(mine / PROJECT) == ["old", "answer = ..."]
    assert (mine / "notebooks/projects/3_race-mine-1.ipynb").read_bytes() == b'{"cells": ['


def test_a_mistyped_name_changes_nothing(mine, capsys):
    write(mine / THIRD, "mine")
    before = contents(mine)
    assert lessons(mine, "--fresh", "03", "30") == 1
    assert "no '30'. Choose from 00, 03, 3_race" in capsys.readouterr().err
    assert contents(mine) == before


def test_the_originals_are_never_taken_for_a_learners_folder(capsys, mine):
    (course.ROOT / "ccpso_lite").mkdir()
    (course.ROOT / "ccpso_lite/swarm.py").touch()
    before = contents(course.ROOT)
    assert lessons(course.ROOT) == lessons(course.ROOT, "--fresh", "03") == 1
    assert "holds the course's originals" in capsys.readouterr().err
    assert contents(course.ROOT) == before


@pytest.mark.parametrize("options", [[], ["--fresh", "03"]])
def test_an_interruption_at_any_write_loses_nothing_and_the_next_run_finishes(mine, options):
    theirs = write(mine / THIRD, "old", "answer = 42")
    publish("new")
    write_bytes = Path.write_bytes
    for last in itertools.count():
        folder, writes = shutil.copytree(mine, mine.with_name(f"copy {last}")), itertools.count()

        def cut_short(path, content, last=last, writes=writes):
            if next(writes) == last:
                write_bytes(path, content[:20])
                raise KeyboardInterrupt
            return write_bytes(path, content)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Path, "write_bytes", cut_short)
            if lessons(folder, *options) == 0:
                break
        assert theirs in contents(folder).values()
        assert lessons(folder, *options) == lessons(folder) == 0
        editions = sorted(texts(path)[0] for path in folder.rglob("*.ipynb"))
        assert editions == ["new"] * (3 if options else 2) + ["old"]
    assert last >= 2


def test_they_return_to_the_notebook_and_the_cell_that_they_ran_last(mine):
    assert where_they_stopped(Folder(mine)) == (Path(FIRST), "")
    write(mine / PROJECT, "typed, and never run")
    os.utime(mine / PROJECT, (1000, 1000))
    assert where_they_stopped(Folder(mine)) == (Path(PROJECT), "")
    write(mine / THIRD, "a", "b", "c", runs=[1, 7, 3])
    os.utime(mine / THIRD, (2000, 2000))
    publish("new")  # an update makes the untouched lesson the newest file
    lessons(mine)
    assert where_they_stopped(Folder(mine)) == (Path(THIRD), "cell-1")


@needs_git
@pytest.mark.parametrize("release", ["fa3c367", "28743af", "79ce5e4"])
def test_a_folder_from_a_version_that_kept_no_record_is_updated_too(tmp_path, release):
    archive = tmp_path / "old.zip"
    git(ROOT, "archive", "-0", "-o", archive, release, "notebooks", "docs", "data", status=None)
    if not (archive.exists() and archive.stat().st_size):
        pytest.skip("needs a clone with the course's history")
    old = tmp_path / "old"
    shutil.unpack_archive(archive, old)
    theirs = old / "notebooks/03_classic_pso.ipynb"
    theirs.write_bytes(theirs.read_bytes().replace(b"import numpy", b"import math, numpy"))
    assert Folder(old).update()[1] == [theirs.relative_to(old)]
    assert b"import math, numpy" in theirs.read_bytes()
