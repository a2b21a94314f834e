"""The ccpso-lite command, and finding the course's files."""

import subprocess
import sys

import pytest
from places import ROOT

from ccpso_lite import __version__
from ccpso_lite.commands.main import main
from ccpso_lite.support import course

CHECKOUT = ROOT

HANDED_OUT = {
    "notebooks/00_start.ipynb",
    "notebooks/10_end.ipynb",
    "notebooks/workshop.ipynb",
    "notebooks/projects/1_first.ipynb",
    "notebooks/coursework/release/one/one.ipynb",
    "data/table.csv",
    "data/samples/prices.csv",
    "docs/setup.md",
}
HELD_BACK = {
    "notebooks/coursework/source/one/one.ipynb",
    "notebooks/coursework/submitted/ada/one/one.ipynb",
    "notebooks/coursework/release/one/.ipynb_checkpoints/one-checkpoint.ipynb",
    "notebooks/.ipynb_checkpoints/00_start-checkpoint.ipynb",
    "notebooks/00_start-Copy1.ipynb",
    "notebooks/Untitled.ipynb",
    "notebooks/projects/1_first-Copy1.ipynb",
    "notebooks/my_study.csv",
    "notebooks/results/study.csv",
    "data/.DS_Store",
    "tests/test_it.py",
}


def files_in(folder):
    found = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    return found - {".editions.json"}


def fill(folder, names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(name.encode() + b"\r\n\xe9")


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A small course in a checkout that has been worked in."""
    root = tmp_path / ".local" / "course"  # only names inside the course are filtered
    fill(root, HANDED_OUT | HELD_BACK)
    monkeypatch.setattr(course, "ROOT", root)
    return root


@pytest.fixture
def out(tmp_path):
    return tmp_path / "new" / "my course"


def test_lessons_are_written_without_solutions_or_leftovers(source, out):
    assert main(["lessons", str(out)]) == 0
    assert files_in(out) == HANDED_OUT
    assert all((out / name).read_bytes() == (source / name).read_bytes() for name in HANDED_OUT)


def test_changed_file_is_kept_and_named_and_a_missing_one_restored(source, out, capsys):
    main(["lessons", str(out)])
    (out / "notebooks/10_end.ipynb").write_bytes(b"my work")
    (out / "data/table.csv").unlink()
    capsys.readouterr()

    assert main(["lessons", str(out)]) == 0
    assert (out / "notebooks/10_end.ipynb").read_bytes() == b"my work"
    assert files_in(out) == HANDED_OUT
    report = capsys.readouterr().out
    assert "1 written, 6 already up to date, 1 kept" in report
    assert "  notebooks/10_end.ipynb\n" in report


def test_folder_in_a_lessons_place_is_kept(source, out, capsys):
    fill(out, ["docs/setup.md/notes.txt"])
    assert main(["lessons", str(out)]) == 0
    assert (out / "docs/setup.md/notes.txt").exists()
    assert "  docs/setup.md\n" in capsys.readouterr().out


def test_failed_write_leaves_no_fragment(tmp_path):
    with pytest.raises(TypeError):
        course.write_new(tmp_path / "lesson.ipynb", "text cannot be written as bytes")
    assert not files_in(tmp_path)


@pytest.mark.parametrize("name", ["notes.txt", "notes.txt/inside"])
def test_file_for_a_folder_is_a_one_line_error(source, tmp_path, capsys, name):
    (tmp_path / "notes.txt").write_bytes(b"mine")
    assert main(["lessons", str(tmp_path / name)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "notes.txt" in line
    assert (tmp_path / "notes.txt").read_bytes() == b"mine"


def test_install_without_lessons_says_so(tmp_path, out, monkeypatch, capsys):
    monkeypatch.setattr(course, "ROOT", tmp_path)
    assert main(["lessons", str(out)]) == 1
    assert "Install ccpso-lite again" in capsys.readouterr().err


def test_data_path_works_from_any_folder(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert course.data_path("samples/prices.csv") == source / "data/samples/prices.csv"
    with pytest.raises(FileNotFoundError, match=r"no 'tabel\.csv'.*samples, table\.csv"):
        course.data_path("tabel.csv")


def test_real_course_writes_every_lesson(out):
    assert main(["lessons", str(out)]) == 0
    assert "00_start_here.ipynb" in files_in(out / "notebooks")
    assert (out / "docs/setup.md").read_bytes() == (CHECKOUT / "docs/setup.md").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "compiled", "missing", "said", "downloads"),
    [
        ([], True, [], "data is ready", 1),
        ([], True, ["port5", "indtrack5"], "Could not get: port5, indtrack5", 1),
        (["--no-download"], True, [], "compiled and cached", 0),
        (["--no-download"], False, [], "NumPy engine", 0),
    ],
)
def test_prepare_reports(monkeypatch, capsys, arguments, compiled, missing, said, downloads):
    calls = []
    monkeypatch.setattr("ccpso_lite.engines.warm_up", lambda: compiled)
    monkeypatch.setattr("ccpso_lite.data.orlib.fetch_all", lambda: calls.append(1) or missing)
    assert main(["prepare", *arguments]) == 0
    assert said in capsys.readouterr().out
    assert len(calls) == downloads


def test_no_command_lists_the_commands(capsys):
    assert main([]) == 0
    assert {"lessons", "prepare"} <= set(capsys.readouterr().out.split())


def test_runs_as_a_module(tmp_path):
    command = [sys.executable, "-m", "ccpso_lite", "--version"]
    said = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    assert said.split() == ["ccpso-lite", __version__]
