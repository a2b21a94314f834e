"""marks.csv from one run to the next: typed marks, changed work and the store of runs."""

import errno
import shutil
import stat
import sys

import pytest
from places import FIXTURES

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

import nbformat
from coursework_kit import Course, cell, load, marks, save, without_kernels
from nbformat import v4

from ccpso_lite.coursework import outcomes, running, sheet

VERSION_1 = FIXTURES / "marks_version_1"
VERSION_2 = VERSION_1.with_name("marks_version_2")
VERSION_3 = VERSION_1.with_name("marks_version_3")


@pytest.fixture
def runs(monkeypatch):
    return without_kernels(monkeypatch)


@pytest.fixture
def course(tmp_path, runs):
    return Course(tmp_path)


def test_a_typed_total_is_kept_and_an_impossible_one_is_remarked_on(course):
    course.hand_in("a.ipynb", course.answers("a", one="double = abs"))
    course.grade()
    course.type_in("a", total="9")
    assert course.grade()["a"]["total"] == "9"
    course.type_in("a", written="4")
    row = course.grade()["a"]
    assert row["total"] == "9" and "total was kept; the grader gave 6" in row["notes"]
    assert "Not quite." in course.feedback(row)

    course.type_in("a", total="", written="", essay="5", q1="3", adjustment="2")
    row = course.grade()["a"]
    assert row["total"] == "12" and "12 out of 10" in row["notes"]
    assert "3 / 3</td><td>Set by your marker." in course.feedback(row)
    assert "Not quite." not in course.feedback(row)
    course.type_in("a", adjustment="-0.1")
    assert course.grade()["a"]["total"] == "9.9"


def test_a_marks_folder_of_the_first_release_keeps_all_that_was_typed(course):
    """The release wrote it for these notebooks. After its last run, b's adjustment and c's total
    were typed; the other entries were typed before."""
    shutil.copytree(VERSION_1, course.sheet.parent)
    before = marks(course.sheet)
    course.hand_in("007.ipynb", course.answers("007", two="length = 0"))
    notebook = course.answers("b", one="double = lambda x: mul(x, 2)")
    cell(notebook, "who").source += "\nfrom operator import mul"
    course.hand_in("b.ipynb", notebook)
    course.hand_in("c.ipynb", course.answers("c"))
    rows = course.grade()
    assert list(rows) == list(before) and list(rows["b"]) == list(before["b"])
    for student, row in rows.items():
        for column in ("essay", "q2", "adjustment", "comment", "name"):
            assert row[column] == before[student][column]
        assert "changed since" not in row["notes"]
    assert [row["total"] for row in before.values()] == ["7.5", "6", "8", "7"]
    assert [row["total"] for row in rows.values()] == ["7.5", "8", "8", "7"]
    assert (rows["b"]["notes"], rows["gone"]["status"]) == ("", "missing")
    assert course.grade() == rows


def test_regrading_keeps_what_the_instructor_typed(course, monkeypatch):
    course.hand_in("007.ipynb", course.answers("007", one="double = abs", two="length = 0"))
    assert course.grade()["007"]["total"] == ""

    with monkeypatch.context() as patch:
        patch.delattr(running, "run")  # an unchanged notebook is not run again
        typed = {"essay": "3,5", "q2": "1", "adjustment": "-1", "comment": "Très bien", "x": "=A1"}
        course.type_in("007", ";", "cp1252", **typed)
        row = course.grade()["007"]
        assert row.items() >= typed.items() and row["total"] == "3,5"
        assert "Très bien" in course.feedback(row) and "3.5 / 10" in course.feedback(row)

    course.hand_in("007.ipynb", course.answers("007"))
    row = course.grade()["007"]
    assert (row["q1"], row["q2"], row["total"]) == ("3", "1", "")
    assert "changed since you marked q2, essay" in row["notes"] and "grader gave 2" in row["notes"]
    course.type_in("007", settled="yes")
    assert course.grade()["007"]["total"] == "6.5"

    course.type_in("007", essay="6", q2="")
    row = course.grade()["007"]
    assert (row["essay"], row["q2"], row["total"]) == ("6", "2", "") and "0 to 5" in row["notes"]

    (course.root / "in" / "007.ipynb").rename(course.root / "in" / "008.ipynb")
    course.type_in("007", essay="4")
    row = course.grade()["007"]
    assert (row["status"], row["essay"]) == ("missing", "4")


@pytest.mark.parametrize(
    "content", ["student_id,essay\na,4\n", "feedback,essay\nx,4\nx,5\n", "feedback\nx,a remark\n"]
)
def test_a_sheet_that_cannot_be_merged_is_left_alone(course, content, capsys):
    course.hand_in("a.ipynb", course.answers("a"))
    course.sheet.parent.mkdir(parents=True)
    course.sheet.write_text(content, encoding="utf-8")
    assert course.command() == 1
    assert course.sheet.read_text("utf-8") == content and "marks.csv" in capsys.readouterr().err


def test_a_marks_folder_of_the_second_release_keeps_all_that_was_typed(course):
    """The release wrote it for these files. After its last run, Bo's adjustment and Cy's total
    were typed. It had uploaded Ed's essay as 0, and Flo's mark for an earlier notebook."""
    shutil.copytree(VERSION_2, course.sheet.parent)
    before = marks(course.sheet)
    files = {
        "Zoë_11_assignsubmission_file/a.ipynb": course.answers("007", two="length = 0"),
        "Bo_12_assignsubmission_file/a.ipynb": course.answers("b", one="double = abs"),
        "Cy_13_assignsubmission_file/a.ipynb": course.answers("c"),
        "Di_14_assignsubmission_file/work.pdf": "%PDF",
        "Ed_15_assignsubmission_file/a.ipynb": course.answers("e", essay="YOUR ANSWER HERE"),
        "Ed_15_assignsubmission_file/essay.pdf": "%PDF",
        "Flo_16_assignsubmission_file/a.ipynb": course.answers("f", essay="Second thoughts."),
    }
    course.download_of(files)
    rows = course.grade()
    assert list(rows) == list(before) and course.grade() == rows
    for student, row in rows.items():
        for column in ("q2", "adjustment", "comment", "group"):
            assert row[column] == before[student][column]
        assert row["essay"] == ("" if student == "15" else before[student]["essay"])
    assert course.uploaded("moodle") == {"11": "7.5", "12": "7", "13": "8", "14": "6"}
    assert [student for student, row in rows.items() if row["settled"] == "no"] == ["15", "16"]
    assert (rows["17"]["status"], rows["17"]["total"]) == ("missing", "7")


def test_a_marks_folder_of_the_third_release_keeps_what_was_typed_and_mends_its_own_marks(course):
    """0.3.0 wrote it for these files. Bo's scratch cell had cost him q2, and Cy's wrong answer had
    passed q1 under PYTHONOPTIMIZE. After the last run, Zoë's adjustment and group were typed."""
    shutil.copytree(VERSION_3, course.sheet.parent)
    before = marks(course.sheet)
    scratched = course.answers("b")
    scratched.cells.insert(4, v4.new_code_cell("len = 0", id="scratch"))
    files = {
        "Zoë_11_assignsubmission_file/a.ipynb": course.answers("007", two="length = 0"),
        "Bo_12_assignsubmission_file/a.ipynb": scratched,
        "Cy_13_assignsubmission_file/a.ipynb": course.answers("c", one="double = abs"),
        "Di_14_assignsubmission_file/a.ipynb": course.answers("d"),
        "Di_14_assignsubmission_file/essay.pdf": "%PDF",
        "Ed_15_assignsubmission_file/a.ipynb": course.answers("e", essay="Second thoughts."),
    }
    course.download_of(files)
    rows = course.grade()
    assert list(rows) == list(before) and course.grade() == rows
    for student, row in rows.items():
        for column in ("essay", "adjustment", "comment", "group", "settled"):
            assert row[column] == before[student][column]
    assert [before[student]["total"] for student in ("11", "12", "13")] == ["7.5", "7", "9"]
    assert course.uploaded("moodle") == {"11": "6.5", "12": "9", "13": "6", "14": "7"}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such permissions")
@pytest.mark.parametrize("mode", [0o400, 0o640])
def test_a_private_sheet_stays_private(course, mode):
    course.hand_in("a.ipynb", course.answers("a"))
    course.grade()
    course.sheet.chmod(mode)
    course.grade()
    assert stat.S_IMODE(course.sheet.stat().st_mode) == mode


def test_a_full_disk_names_the_file_and_leaves_it_whole(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    sheet.save(path := tmp_path / "marks.csv", "typed")
    monkeypatch.setattr(shutil, "copymode", full)
    with pytest.raises(OSError, match=r"marks\.csv: No space left on device\. Make room"):
        sheet.save(path, "new")
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"typed"


def test_the_download_is_unpacked_with_the_marks_and_a_killed_runs_copy_is_removed(
    course, monkeypatch
):
    scratch = course.sheet.parent / ".unpacked"
    sheet.save(scratch / "all" / "left by a killed run.ipynb", "")
    course.download_of({"a.ipynb": course.answers("a")})
    seen, run = [], running.run

    def watched(*args):
        seen.extend(path.name for path in scratch.rglob("*.ipynb"))
        return run(*args)

    monkeypatch.setattr(running, "run", watched)
    assert list(course.grade()) == ["a"] and seen == ["a.ipynb"] and not scratch.exists()


@pytest.mark.parametrize("typed", [{"essay": "4"}, {"written": "4"}, {"total": "9"}])
@pytest.mark.parametrize("change", ["notebook", "module", "new file", "unreadable"])
def test_marks_for_work_that_has_changed_are_held_until_settled(course, typed, change):
    def download(**changes):
        notebook = course.answers("a", two="length = len(STUDENT_ID)\nimport helper")
        files = {"a.ipynb": notebook, "helper.py": "A = 1"} | changes
        course.download_of({f"Al_1_assignsubmission_file/{n}": f for n, f in files.items()})

    download()
    course.grade()
    course.type_in("1", **typed, settled="yes")  # a yes in advance settles nothing
    course.grade()
    assert course.uploaded("moodle") == {"1": "9"}

    changes = {
        "notebook": {"a.ipynb": course.answers("a", essay="Second thoughts.")},
        "module": {"helper.py": "A = 2"},
        "new file": {"more.pdf": "%PDF"},
        "unreadable": {"a.ipynb": ""},
    }
    download(**changes[change])
    for _ in range(2):
        row = course.grade()["1"]
        assert "changed since you marked" in row["notes"] and row["settled"] == "no"
        assert row.items() >= typed.items() and course.uploaded("moodle") == {}
    course.type_in("1", settled="Yes ", automatic="5")
    for _ in range(2):
        assert "changed" not in course.grade()["1"]["notes"]
        assert course.uploaded("moodle") == {"1": "9"}


@pytest.mark.parametrize("column", ["q1", "essay", "automatic", "written", "total"])
@pytest.mark.parametrize("text", ["-1", "-0,5", "\u22121", "nan", "inf", "four"])
def test_a_typed_mark_below_zero_or_not_a_number_gives_no_total(course, column, text):
    notebook = course.answers("a", essay="YOUR ANSWER HERE")
    course.download_of({"Al_1_assignsubmission_file/a.ipynb": notebook})
    assert course.grade()["1"]["total"] == "5"
    course.type_in("1", **{column: text})
    row = course.grade()["1"]
    assert row[column] == text and f"{column} must be a number from 0 to" in row["notes"]
    assert course.uploaded("moodle") == {}


@pytest.mark.parametrize(
    ("column", "text", "total"),
    [("essay", "0", "5"), ("essay", "5", "10"), ("essay", "5.01", ""), ("written", "6", "")],
)
def test_the_ends_of_a_marks_range(course, column, text, total):
    course.hand_in("a.ipynb", course.answers("a"))
    course.grade()
    course.type_in("a", **{column: text})
    assert course.grade()["a"]["total"] == total


@pytest.mark.parametrize(
    ("delimiter", "encoding", "typed", "total", "read_as"),
    [
        (";", "cp1252", "3,5", "8,5", "utf-8-sig"),
        (";", "utf-8-sig", "3.5", "8.5", "utf-8-sig"),
        ("\t", "utf-16", "3,5", "8,5", "utf-16"),
        (",", "utf-8", "3.5", "8.5", "utf-8-sig"),
    ],
)
def test_the_sheet_is_written_as_it_was_saved(course, delimiter, encoding, typed, total, read_as):
    course.download_of({"Zoë_1_assignsubmission_file/a.ipynb": course.answers("a")})
    course.grade()
    course.type_in("1", delimiter, encoding, essay=typed)
    for _ in range(2):
        course.grade()
        line = course.sheet.read_text(read_as).splitlines()[1]
        assert line.split(delimiter)[:5] == ["a", "Zoë", "1", "graded", total]
        assert course.uploaded("moodle") == {"1": "8.5"}


@pytest.mark.parametrize("edition", ["tiny/tiny.ipynb", "earlier/tiny.1.ipynb"])
def test_a_corrected_check_or_rubric_reaches_notebooks_that_were_already_run(course, edition):
    course.hand_in("a.ipynb", course.answers("a", one="double = lambda x: x + 4"))
    path = course.root / "source" / edition
    source = load("source", "tiny", course.root)
    save(source, path)
    if "earlier" in edition:
        newer = load("source", "tiny", course.root)
        cell(newer, "why").source += " Be brief."
        save(newer, course.root / "source" / "tiny" / "tiny.ipynb")
    assert course.grade()["a"]["q1"] == "3"

    source = nbformat.read(path, as_version=4)
    cell(source, "q1").source = cell(source, "q1").source.replace("(4) == 8", "(5) == 10")
    save(source, path)
    assert course.grade()["a"]["q1"] == "0"

    cell(source, "essay").source = cell(source, "essay").source.replace("Any", "A sound")
    cell(source, "q2").metadata.nbgrader.points = 1
    save(source, path)
    assert course.grade()["a"]["q2"] == "1" and "A sound reason" in course.marking()


def test_a_notebook_is_run_again_only_when_its_result_could_differ(course, runs, monkeypatch):
    course.hand_in("a/a.ipynb", course.answers("a"))
    course.grade()
    course.grade()
    assert len(runs) == 1
    course.grade("--again")
    assert len(runs) == 2
    (course.download / "a" / "data.csv").write_bytes(b"1")
    course.grade()
    assert len(runs) == 3
    monkeypatch.setattr(outcomes, "GRADER", outcomes.GRADER + 1)
    course.grade()
    assert len(runs) == 4
    course.grade("--timeout", 500)
    assert len(runs) == 5
