"""Evidence that the work is the student's: notes on answers that are the same, and the oral."""

import pytest

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

from coursework_kit import COURSEWORK, Course, answered, cell, load, without_kernels
from nbformat import v4

from ccpso_lite.coursework import editions, likeness
from ccpso_lite.coursework.sender import Sender

ESSAY = (
    "Adding a number to itself gives two of that number, and two of a number is just what we "
    "mean when we write a 2 in front of it."
)
ORAL = """
def questions(ours, theirs):
    n = len(ours["STUDENT_ID"])
    yield f"What is twice {n}?", f"It is {ours['double'](n)}; theirs: {'double' in theirs}."
"""


@pytest.fixture
def course(tmp_path, monkeypatch):
    without_kernels(monkeypatch)
    return Course(tmp_path)


def same_as(name, notebook):
    known = editions.read(COURSEWORK / "source" / name / f"{name}.ipynb")
    sender = Sender("", "a", "", "a")
    return likeness.matches({sender: likeness.pieces(notebook, known[0][1])}, known)[sender]


def test_a_pasted_answer_is_found_whatever_its_comments_and_spacing_but_a_short_one_is_not():
    edits = {
        "    ways = [1] + [0] * k": '    """My own."""\n\n    ways=[ 1 ]+[0]*k  # mine',
        "    return held\n": "    return held\nprint('trying it')\n",
        "1. On the market": "My own words come first.\n\n1.  On   the\nmarket",
        "variance = ((a @ market.cov) * a).sum(axis=1)": "variance = np.diag(a @ market.cov @ a.T)",
    }
    found = same_as("1_mapping", answered("1_mapping", "a", edits))
    assert set(found.values()) == {likeness.MODEL}
    assert found.keys() >= {"answer_1_3", "answer_1_4", "q1_6_written"}
    assert not found.keys() & {"answer_1_1", "answer_1_2"}
    assert not same_as("2_ring", answered("2_ring", "a")).keys() & {"answer_2_1", "answer_2_3"}


def test_what_was_handed_out_is_no_match():
    blank = load("release", "3_study")
    notebook = answered("3_study", "a")
    cell(notebook, "answer_3_3").source = cell(blank, "a3_plain").source
    cell(notebook, "q3_4_plan").source = cell(blank, "a3_text_17").source
    assert not {"answer_3_3", "q3_4_plan"} & set(likeness.pieces(notebook, blank).values())


def test_the_same_essay_is_noted_for_the_marker_alone_and_costs_nothing(course):
    for student, essay in {"al": ESSAY, "bo": ESSAY.replace(", ", ",\n"), "cy": ESSAY[9:]}.items():
        course.hand_in(f"{student}.ipynb", course.answers(student, essay=essay))
    course.grade()
    course.type_in("al", essay="5")
    rows = course.grade()
    notes = [row["notes"] for row in rows.values()]
    assert notes == ["The same as bo: essay.", "The same as al: essay.", ""]
    assert rows["al"]["total"] == "10" and "same as" not in course.feedback(rows["al"])
    assert course.marking().count("is the same as") == 2


def test_an_added_cell_is_compared_too(course):
    for student in ("al", "bo"):
        notebook = course.answers(student)
        notebook.cells.append(v4.new_markdown_cell(ESSAY))
        course.hand_in(f"{student}.ipynb", notebook)
    assert course.grade()["al"]["notes"] == "The same as bo: A cell added at essay."


def test_the_oral_has_each_students_numbers_and_right_answers_and_is_never_sent(course):
    (script := course.root / "source" / "oral" / "tiny.py").parent.mkdir()
    script.write_text(ORAL, encoding="utf-8")
    files = {
        "Al_1_assignsubmission_file/a.ipynb": course.answers("abc", essay="YOUR ANSWER HERE"),
        "Bo_2_assignsubmission_file/a.ipynb": course.answers("abcde", one="double = abs"),
    }
    course.download_of(files)
    rows = course.grade()
    folder = course.sheet.parent / "oral"
    al, bo = ((folder / row["feedback"]).read_text("utf-8") for row in rows.values())
    assert "twice 3?" in al and "It is 6; theirs: True" in al
    assert "twice 5?" in bo and "It is 10; theirs: False" in bo and "double = abs" in bo
    assert "Bo (abcde)" in (folder / "index.html").read_text("utf-8")
    assert not any("twice" in course.feedback(row) for row in rows.values())

    script.write_text("1 / 0", encoding="utf-8")
    assert course.grade() == rows
    assert "ZeroDivisionError" in (folder / rows["1"]["feedback"]).read_text("utf-8")
