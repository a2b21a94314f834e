"""Answers saved in a clone's own notebooks/, through the steps that docs/setup.md gives."""

import re

import pytest
from learner_kit import commit, contents, git, needs_git, texts, write
from places import ROOT

from ccpso_lite.commands.main import main
from ccpso_lite.support import course

pytestmark = needs_git
LESSON = "notebooks/03_swarm.ipynb"
NEW = ["new", "answer = ..."]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """A clone of an old edition, whose lesson has since been changed upstream."""
    upstream, clone = tmp_path / "upstream", tmp_path / "café"
    write(upstream / LESSON, "old", "answer = ...", runs=[1, 2])
    write(upstream / "notebooks/coursework/source/a/a.ipynb", "model answer")
    (upstream / ".gitignore").write_bytes((ROOT / ".gitignore").read_bytes())
    git(upstream, "init")
    commit(upstream)
    git(tmp_path, "clone", upstream, clone)
    write(upstream / LESSON, *NEW, runs=[3, 4])
    commit(upstream)
    monkeypatch.setattr(course, "ROOT", clone)
    return clone


def start(clone, *options):
    assert main(["lessons", str(clone / "my-course"), *options]) == 0
    return {path.name: path.read_bytes() for path in clone.glob("my-course/notebooks/03*")}


def follow_the_manual(clone):
    manual = (ROOT / "docs/setup.md").read_text(encoding="utf-8")
    steps = re.search(r"### Answers saved in.*?```sh\n(.*?)```", manual, re.S)[1].splitlines()
    *git_steps, last = (step.partition("#")[0].split() for step in steps)
    assert last == ["python3", "run.py"]
    for _, *arguments in git_steps:
        git(clone, *arguments)
    return start(clone)


POPPED = ["stash", "pull", "stash pop"]
MERGED = ["commit -am answers", "pull --no-rebase"]
REBASED = ["commit -am answers", "pull --rebase"]
HISTORIES = {
    "the pull aborted": ["pull"],
    "stashed": ["stash"],
    "stashed and pulled": ["stash", "pull"],
    "conflicts": POPPED,
    "conflicts, and started": [*POPPED, "start"],
    "conflicts, added": [*POPPED, "add ."],
    "merged": [*MERGED, "merge --abort", "reset HEAD~"],
    "merged, and started": [*MERGED, "start", "merge --abort", "reset HEAD~"],
    "rebased": [*REBASED, "rebase --abort", "reset HEAD~"],
}


@pytest.mark.parametrize("history", HISTORIES)
def test_answers_come_through_the_upgrade_whole_and_once(clone, history, capsys):
    theirs = write(clone / LESSON, "old", "answer = 42", runs=[8, 9])
    for step in HISTORIES[history]:
        start(clone) if step == "start" else git(clone, *step.split(), status=None)
    if history.startswith("conflicts"):
        assert b"<<<<<<<" in (clone / LESSON).read_bytes()

    assert follow_the_manual(clone) == start(clone) == {"03_swarm.ipynb": theirs}
    assert "newer edition" in capsys.readouterr().out
    assert git(clone, "status", "--porcelain") == ""
    start(clone, "--fresh", "03")
    assert start(clone)["03_swarm-mine-1.ipynb"] == theirs
    assert texts(clone / "my-course" / LESSON) == NEW


def test_answers_are_taken_from_between_the_markers_if_the_stash_has_gone(clone):
    write(clone / LESSON, "old", "answer = 42", runs=[8, 9])
    for step in [*POPPED, "stash drop"]:
        git(clone, *step.split(), status=None)
    assert b"<<<<<<<" in (clone / LESSON).read_bytes()
    assert len(follow_the_manual(clone)) == 1
    assert texts(clone / "my-course" / LESSON)[1] == "answer = 42"


@pytest.mark.parametrize("stash", [[], ["stash", "--include-untracked"]])
def test_their_other_files_come_too_but_not_a_markers(clone, stash):
    theirs = ["Untitled.ipynb", "my_portfolio.csv", "my_uploads/1/é.csv", "results/runs.jsonl"]
    private = ["coursework/submitted/ada.ipynb", ".ipynb_checkpoints/03-checkpoint.ipynb"]
    saved = {name: write(clone / "notebooks" / name, name) for name in theirs + private}
    write(clone / "notebooks/coursework/source/a/a.ipynb", "a new model answer")
    if stash:
        git(clone, *stash)
    start(clone)
    carried = contents(clone / "my-course/notebooks")
    del carried["03_swarm.ipynb"]
    assert carried == {name: saved[name] for name in theirs}

    (clone / "my-course/notebooks/Untitled.ipynb").unlink()
    start(clone)
    assert not (clone / "my-course/notebooks/Untitled.ipynb").exists()


def test_later_work_in_the_clone_goes_beside_the_work_in_their_folder(clone):
    start(clone)
    in_the_folder = write(clone / "my-course" / LESSON, "old", "answer = 1")
    in_the_clone = write(clone / LESSON, "old", "answer = 2")
    assert start(clone) == {"03_swarm.ipynb": in_the_folder, "03_swarm-mine-1.ipynb": in_the_clone}


def test_an_authors_edits_stay_where_they_are(clone):
    edited = write(clone / LESSON, "a better lesson")
    git(clone, "add", ".")
    before = git(clone, "status", "--porcelain")
    start(clone)
    start(clone, "--fresh", "03")
    assert (clone / LESSON).read_bytes() == edited
    assert git(clone, "status", "--porcelain") == before and git(clone, "stash", "list") == ""
    commit(clone)
    start(clone)
    assert texts(clone / "my-course" / LESSON) == ["a better lesson"]


def test_a_folder_for_handing_out_gets_neither_damage_nor_answers(clone, tmp_path, capsys):
    write(clone / LESSON, "answer = 42")
    write(clone / "notebooks/Untitled.ipynb", "private")
    assert main(["lessons", str(tmp_path / "out")]) == 0
    assert [texts(path) for path in tmp_path.glob("out/notebooks/*")] == [["old", "answer = ..."]]
    assert "not committed" in capsys.readouterr().out


def test_without_git_the_lessons_still_come_and_the_learner_is_told(clone, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(clone))
    assert list(start(clone)) == ["03_swarm.ipynb"]
    assert "git does not work here" in capsys.readouterr().out
