"""A lecturer's own edition: what `release` refuses, which copies are held, and task cells."""

import shutil

import pytest

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

from coursework_kit import (
    COURSEWORK,
    Course,
    answered,
    cell,
    coursework,
    load,
    marks,
    save,
    stripped,
    without_kernels,
)
from nbformat import v4

from ccpso_lite.coursework import editions

HELD = "Its questions are not those that you handed out"


@pytest.fixture(autouse=True)
def quickly(monkeypatch):
    without_kernels(monkeypatch, skipping={"a1_hold", "a1_race", "the oral"})


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


@pytest.fixture
def private(tmp_path):
    """A private copy, in which question 1.1 and its check ask for one over the variance."""
    shutil.copytree(COURSEWORK / "source", tmp_path / "source")
    source = load("source", "1_mapping")
    for name, old, new in [
        ("a1_text_06", "one over its volatility", "one over its variance"),
        ("answer_1_1", "held / volatility", "held / volatility**2"),
        ("q1_1_shares", "[2 / 3, 1 / 3, 0]", "[0.8, 0.2, 0]"),
        ("q1_1_shares", "s / sum(1 / volatility[row])", "s**2 / sum(volatility[row] ** -2)"),
    ]:
        assert old in cell(source, name).source
        cell(source, name).source = cell(source, name).source.replace(old, new)
    save(source, tmp_path / "source" / "1_mapping" / "1_mapping.ipynb")
    return tmp_path


def test_release_names_the_checks_that_still_assume_the_old_question(private, capsys):
    assert coursework("release", "1_mapping", "--source", private / "source") == 1
    said = capsys.readouterr().out
    named = [line.split()[4] for line in said.splitlines() if "model answers fail" in line]
    assert named == ["q1_2_utility:", "q1_2_cost:", "q1_5_price:"]
    assert not (private / "release").exists()


@pytest.mark.parametrize(
    ("check", "fault"),
    [
        ("assert callable(double)", "The blank copy passes q1."),
        ("assert double(len(STUDENT_ID)) == 10, 'No.'", "fail q1: No. (student ID '0012345')"),
        ("double(1)", "fail q1: it gives 2 marks."),
    ],
)
def test_release_refuses_a_check_that_is_unfair(course, capsys, check, fault):
    source = load("source", "tiny", course.root)
    cell(source, "q1").source = check
    save(source, course.path)
    assert coursework("release", *course.source, "--out", course.root / "new") == 1
    assert fault in capsys.readouterr().out and not (course.root / "new").exists()


def test_public_copies_are_held_in_a_private_edition_unless_they_were_handed_out(private):
    def held(*options):
        arguments = ["1_mapping", private / "in", "--source", private / "source", *options]
        assert coursework("grade", *arguments) == 0
        rows = marks(private / "marks" / "1_mapping" / "marks.csv")
        assert all((HELD in row["notes"]) == (row["settled"] == "no") for row in rows.values())
        return {student for student, row in rows.items() if row["settled"]}

    copies = {
        "own": answered("1_mapping", "own", root=private),
        "public": answered("1_mapping", "public"),
        "bare": stripped(answered("1_mapping", "bare")),
        "first": answered("1_mapping", "first", edition=1),
    }
    for student, notebook in copies.items():
        save(notebook, private / "in" / f"{student}.ipynb")
    assert held() == {"public", "bare", "first"}
    assert held("--handed-out", private / "in" / "first.ipynb") == {"own", "public", "bare"}
    assert held("--handed-out", private / "in" / "own.ipynb") == {"public", "bare"}


def test_a_student_may_delete_our_text_or_type_into_it():
    known = editions.read(COURSEWORK / "source" / "3_study" / "3_study.ipynb")
    notebook = answered("3_study", "a")
    notebook.cells.remove(cell(notebook, "a3_text_21"))
    question = cell(notebook, "a3_text_23")
    question.source = question.source.replace("answer,", "answer (yes!),\n")
    for copy in (notebook, stripped(notebook)):
        cells = [editions.Cell(c.id, c.cell_type, c.source) for c in copy.cells]
        assert editions.identify(cells, known, [known[0][1]]) == (known[0], True)


def test_the_list_of_published_copies_is_complete():
    paths = (COURSEWORK / "source").glob("[0-9]*/*.ipynb")
    blanks = [blank for path in paths for _, blank in editions.read(path)]
    assert set(map(editions.fingerprint, blanks)) == editions.PUBLISHED


def test_a_task_cell_gets_a_column_and_a_marking_page(course):
    source = load("source", "tiny", course.root)
    label = {"grade_id": "viva", "task": True, "points": 20, "schema_version": 3}
    label |= {"grade": False, "solution": False, "locked": True}
    text = "Come to an oral.\n\n=== BEGIN MARK SCHEME ===\nKnows the code.\n=== END MARK SCHEME ==="
    source.cells.append(v4.new_markdown_cell(text, id="viva", metadata={"nbgrader": label}))
    save(source, course.path)
    course.hand_in("a.ipynb", course.answers("a", essay="YOUR ANSWER HERE"))
    row = course.grade()["a"]
    assert (row["viva"], row["automatic"], row["total"]) == ("", "5", "")
    page = (course.sheet.parent / "marking" / "viva.html").read_text("utf-8")
    assert "Come to an oral." in page and "Knows the code." in page and "===" not in page
    course.type_in("a", viva="15")
    row = course.grade()["a"]
    assert "20 / 30" in course.feedback(row) and "Knows the code" not in course.feedback(row)
