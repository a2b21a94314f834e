"""A mark depends on the answer alone, and a slip is paid for once."""

import pytest

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

from coursework_kit import (
    Course,
    answered,
    cell,
    coursework,
    load,
    marks,
    save,
    without_kernels,
)
from nbformat import v4

FIGURES = {"a1_hold", "a1_race", "the oral"}
SQUARED = {"held / volatility": "held / volatility**2"}
ESSAY = "It holds since adding a number to itself is what doubling means, " * 2


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


@pytest.fixture
def graded(tmp_path, monkeypatch):
    """Grade a copy of assignment 1, and return its row and the checks that it lost."""
    without_kernels(monkeypatch, skipping=FIGURES)

    def grade(notebook):
        save(notebook, tmp_path / "in" / "a.ipynb")
        assert coursework("grade", "1_mapping", tmp_path / "in") == 0
        row = marks(tmp_path / "marks" / "1_mapping" / "marks.csv")["a"]
        return row, {column for column, mark in row.items() if column[0] == "q" and mark == "0"}

    return grade


def before(notebook, name, code):
    notebook.cells.insert(notebook.cells.index(cell(notebook, name)), v4.new_code_cell(code))
    return notebook


@pytest.mark.parametrize(
    ("place", "scratch"),
    [
        ("answer_1_1", "list = [0.02, 0.04]\nsum = 0"),
        ("answer_1_1", "from numpy import *"),
        ("answer_1_2", "np = cc = math = market = sector = student_market = shares = 1.5"),
    ],
)
def test_the_students_other_names_cost_nothing(graded, place, scratch):
    row, _ = graded(before(answered("1_mapping", "a"), place, scratch))
    assert row["automatic"] == "80"


def test_an_answer_may_rely_on_the_students_own_names(graded):
    notebook = answered("1_mapping", "a", {"calm.sum(axis=1,": "sum(calm, axis=1,"})
    row, _ = graded(before(notebook, "answer_1_1", "from numpy import sum"))
    assert (row["q1_1_shares"], row["q1_2_utility"]) == ("10", "8")


def test_other_names_cannot_make_a_wrong_answer_pass(graded):
    notebook = answered("1_mapping", "a", {"limit in (1, 5)": "limit in (2, 5)"})
    assert graded(before(notebook, "q1_5_price", "abs = lambda _: 0"))[1] == {"q1_5_price"}


@pytest.mark.parametrize(
    ("edits", "lost"),
    [
        (SQUARED, {"q1_1_shares"}),
        ({"calm = held": "calm = = held"}, {"q1_1_shares"}),
        ({"np.argmax(f(": "np.argmin(f("}, {"q1_5_search"}),
        (SQUARED | {"gamma / 2 *": "5 *"}, {"q1_1_shares", "q1_2_utility"}),
        ({"def shares(": "from google.colab import drive\ndef shares("}, set()),
    ],
)
def test_a_slip_is_paid_for_once(graded, edits, lost):
    assert graded(answered("1_mapping", "a", edits))[1] == lost


def test_a_later_answer_that_makes_up_for_the_slip_keeps_its_marks(graded):
    edits = {
        "return calm /": "return 100 * calm /",
        "market.volatility)": "market.volatility) / 100",
    }
    assert graded(answered("1_mapping", "a", edits))[1] == {"q1_1_shares"}


def test_an_answer_above_its_untouched_stub_counts_and_the_row_says_so(graded):
    notebook = answered("1_mapping", "a")
    before(notebook, "answer_1_3", cell(notebook, "answer_1_3").source)
    cell(notebook, "answer_1_3").source = cell(load("release", "1_mapping"), "answer_1_3").source
    row, lost = graded(notebook)
    assert not lost and "answer_1_3 was taken from an added cell." in row["notes"]


def test_a_crash_in_an_earlier_answer_is_not_met_again(course):
    source = load("source", "tiny", course.root)
    cell(source, "two").source = "def triple(x):\n    return double(x) + x"
    cell(source, "q2").source = "assert triple(1) == 3"
    save(source, course.path)
    course.hand_in("a.ipynb", course.answers("a", one="import os\ndouble = os._exit"))
    row = course.grade()["a"]
    assert (row["status"], row["q1"], row["q2"]) == ("crashed", "0", "2")


def test_the_markers_environment_changes_no_mark(course, monkeypatch):
    startup = course.root / "ipython" / "profile_default" / "startup"
    startup.mkdir(parents=True)
    (startup / "mine.py").write_bytes(b"double = lambda x: 2 * x")
    monkeypatch.setenv("IPYTHONDIR", str(course.root / "ipython"))
    monkeypatch.setenv("PYTHONOPTIMIZE", "1")
    monkeypatch.setenv("PYTHONWARNINGS", "error::UserWarning")
    needs_both = "import warnings\nlength = warnings.warn('hm') or int(__debug__)"
    course.hand_in("a.ipynb", course.answers("a", one="pass", two=needs_both))
    row = course.grade()["a"]
    assert (row["q1"], row["q2"]) == ("0", "2")


def test_a_check_may_give_part_of_its_marks(course, monkeypatch):
    without_kernels(monkeypatch)
    source = load("source", "tiny", course.root)
    cell(source, "q1").source = "1 + 2 * (double(4) == 8)"
    save(source, course.path)
    course.hand_in("a.ipynb", course.answers("a", one="double = abs"))
    assert course.grade()["a"]["q1"] == "1"


@pytest.mark.parametrize(
    ("remark", "mark"), [(f"# {ESSAY}", ""), (f'"""{ESSAY}"""', ""), ("# It holds.", "0")]
)
def test_an_essay_in_a_code_answer_reaches_the_marker(course, monkeypatch, remark, mark):
    without_kernels(monkeypatch)
    course.hand_in("a.ipynb", course.answers("a", two=remark, essay="YOUR ANSWER HERE"))
    row = course.grade()["a"]
    assert row["essay"] == mark and "No finished answer was found for essay" in row["notes"]
    assert "It holds" in course.marking()


def test_code_under_a_forgotten_raise_gets_a_note(course, monkeypatch):
    without_kernels(monkeypatch)
    unfinished = "def double(x):\n    raise NotImplementedError()\n    return 2 * x"
    course.hand_in("a.ipynb", course.answers("a", one=unfinished))
    assert course.grade()["a"]["notes"] == "No finished answer was found for q1."


def test_a_copy_for_colab_is_graded_like_any_other(course, monkeypatch):
    runs = without_kernels(monkeypatch)
    notebook = course.answers("a", essay="YOUR ANSWER HERE")
    notebook.cells.insert(0, v4.new_code_cell('%pip install -q "ccpso-lite @ git+x"', id="install"))
    course.hand_in("a.ipynb", notebook)
    row = course.grade()["a"]
    assert row["total"] == "5" and "install" not in row["notes"] + str(runs)
