"""`ccpso-lite coursework`, driven as an instructor would, with nbgrader and real kernels."""

import hashlib
import json
import re
import shutil
import subprocess
import sys
from copy import deepcopy

import pytest

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

import nbformat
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
    zipped,
)
from nbformat import v4
from nbgrader.utils import compute_checksum

from ccpso_lite.coursework import copies, running, submissions
from ccpso_lite.coursework.cells import Cell
from ccpso_lite.coursework.copies import read_source

FULL_MARKS = {"1_mapping": "80", "2_ring": "75", "3_study": "40"}
SLOW_FIGURES = {"a1_hold", "a1_race", "a2_early", "a2_late", "q3_5_experiment", "q3_6_evidence"}
SLOW_FIGURES |= {"a2_tests", "the oral"}


# The three assignments


def test_committed_copies_match_their_sources(tmp_path):
    sources = {name: COURSEWORK / "source" / name / f"{name}.ipynb" for name in FULL_MARKS}
    assert copies.release(sources, tmp_path / "release") == 0
    assert {path.name for path in (COURSEWORK / "release").iterdir()} == set(FULL_MARKS)
    for name in FULL_MARKS:
        assert load("release", name, tmp_path) == load("release", name)


@pytest.mark.parametrize("name", FULL_MARKS)
def test_copies_hold_no_answers_and_are_marked_out_of_100(name):
    source, copy = load("source", name), load("release", name)
    for model, given in zip(source.cells, copy.cells, strict=True):
        assert not given.get("outputs") and "BEGIN " not in given.source
        for marker in ("SOLUTION", "HIDDEN TESTS"):
            secret = model.source.partition(f"BEGIN {marker}")[2].partition(f"# END {marker}")[0]
            assert not secret or secret.strip().splitlines()[0] not in given.source
        if model.cell_type == "markdown" and model.metadata.nbgrader.solution:
            assert given.source == "YOUR ANSWER HERE"
        if "nbgrader" in given.metadata:
            assert given.metadata.nbgrader.checksum == compute_checksum(given)
        assert set(model.metadata.get("show", [])) <= {cell.id for cell in source.cells}
    assert sum(c.metadata.get("nbgrader", {}).get("points", 0) for c in copy.cells) == 100


@pytest.mark.parametrize(
    ("name", "edits", "lost", "left"),
    [
        (
            "1_mapping",
            {"np.maximum(current - a, 0)": "np.abs(current - a)", "ways = [1]": "ways = [1.0]"},
            {"q1_2_cost", "q1_3_count"},
            "63",
        ),
        (
            "2_ring",
            {"ring(particles, radius)\n": "ring(particles, 99)\n", "// 2": "/ 2"},
            {"q2_3_news", "q2_5_news"},
            "60",
        ),
        (
            "3_study",
            {"seen.add(x[i].tobytes())": "pass", "n = wins + losses": "n = len(a)"},
            {"q3_2_sign_test", "q3_3_terms", "q3_3_cure"},
            "10",
        ),
    ],
)
def test_model_blank_and_mistaken_answers(tmp_path, monkeypatch, name, edits, lost, left):
    save(answered(name, "s 001"), tmp_path / "in" / "S001.ipynb")
    assert coursework("grade", name, tmp_path / "in") == 0

    without_kernels(monkeypatch, skipping=SLOW_FIGURES)  # the model's run is stored
    save(load("release", name), tmp_path / "in" / "blank.ipynb")
    save(stripped(answered(name, "slips", edits)), tmp_path / "in" / "slips" / f"{name}.ipynb")
    assert coursework("grade", name, tmp_path / "in") == 0

    rows = marks(tmp_path / "marks" / name / "marks.csv")
    model = rows["S001"]
    assert (model["automatic"], model["total"]) == (FULL_MARKS[name], "")
    assert re.fullmatch(r"The same as the model answer: [\w, ]+\.", model["notes"])
    assert rows["blank"]["total"] == "0"
    assert {q for q, mark in rows["slips"].items() if q[0] == "q" and mark == "0"} == lost
    assert rows["slips"]["automatic"] == left
    page = (tmp_path / "marks" / name / "feedback" / model["feedback"]).read_text("utf-8")
    assert "data:image/png" in page and "def check" not in page and 'class="error"' not in page
    oral = (tmp_path / "marks" / name / "oral" / model["feedback"]).read_text("utf-8")
    questions = re.findall(r"<h3>Question \d</h3>(.*?)<details><summary>Answer", oral, re.DOTALL)
    assert len(questions) == 3 and not any(question in page for question in questions)
    assert "data:image/png" in oral and "model answer" not in page

    pages = sorted((tmp_path / "marks" / name / "marking").iterdir())
    assert [page.stem for page in pages] == [q for q in model if q[0] == "q" and not model[q]]
    for path in pages:
        question, *students = path.read_text("utf-8").split("<h2><a ")
        assert f"Question {path.stem[1]}.{path.stem[3]}" in question and "None was" not in question
        assert len(students) == 3 and "MARK SCHEME" not in question
    (slips,) = (student for student in students if "id-slips" in student)
    (model_answer,) = (student for student in students if "id-s001" in student)
    assert "data:image/png" in model_answer
    assert "ID <code>model</code>" in model_answer and "ID <code>model</code>" in slips


@pytest.mark.parametrize(
    ("name", "edition", "digest", "edits"),
    [
        ("1_mapping", 1, "07bdf420f715d9ed", {}),
        # Its text did not say that the velocity is returned clipped.
        ("2_ring", 1, "171385e9b1b86251", {"r1, r2), -1, 1)": "r1, r2), -9, 9)"}),
        # Its text asked only to beat plain SV, and never spoke of overflow.
        (
            "3_study",
            1,
            "e0a67a3895cc508f",
            {"seed, rate=0.5)\n\n": "seed, rate=0.1)\n\n", "int(np.sum(a > b))": "np.sum(a > b)"},
        ),
        ("3_study", 2, "aec548a2572f2dab", {}),
        ("1_mapping", 2, "f48c84503c1e1c4a", {}),
        ("2_ring", 2, "1c7edd4d3c8a8dc3", {}),
        ("3_study", 3, "c459d9e39a5367c9", {}),
    ],
)
def test_earlier_copies_are_graded_by_what_they_asked(
    tmp_path, monkeypatch, name, edition, digest, edits
):
    without_kernels(monkeypatch, skipping=SLOW_FIGURES - {"the oral"})
    _, copy = read_source(COURSEWORK / "source" / "earlier" / f"{name}.{edition}.ipynb")
    cells = json.dumps(
        [(c.id, c.source, c.metadata.get("nbgrader")) for c in copy.cells], sort_keys=True
    )
    assert hashlib.sha256(cells.encode()).hexdigest()[:16] == digest  # of the released file

    save(answered(name, "007", edits, edition=edition), tmp_path / "in" / "007.ipynb")
    assert coursework("grade", name, tmp_path / "in") == 0
    row = marks(tmp_path / "marks" / name / "marks.csv")["007"]
    assert row["automatic"] == FULL_MARKS[name]
    assert row["notes"].startswith("Graded by the text and checks of an earlier edition. The same")
    assert "settled" not in row
    assert "Question 3" in (tmp_path / "marks" / name / "oral" / row["feedback"]).read_text("utf-8")
    pages = (tmp_path / "marks" / name / "marking").iterdir()
    text = "".join(page.read_text("utf-8") for page in pages).lower()
    assert ("this edition" in text) == (edition == 1)
    assert ("missed the 65%" in text) == ((name, edition) == ("3_study", 2))


@pytest.mark.parametrize("name", FULL_MARKS)
def test_answers_are_found_by_their_text_in_their_own_assignment_only(tmp_path, name):
    notebook = stripped(answered(name, "a"))
    notebook.cells = [
        c for c in notebook.cells if c.cell_type == "code" and "check(" not in c.source
    ]
    save(notebook, tmp_path / "a.ipynb")
    assert submissions.choose("a", [tmp_path / "a.ipynb"], load("source", name))
    save(stripped(answered(name, "a")), tmp_path / "a.ipynb")
    for other in FULL_MARKS.keys() - {name}:
        with pytest.raises(submissions.Refused, match=f"no labels.*begins .*Assignment {name[0]}"):
            submissions.choose("a", [tmp_path / "a.ipynb"], load("source", other))


@pytest.mark.filterwarnings("ignore:Object of type .* not in session")  # from its database
def test_nbgraders_own_commands_agree(tmp_path, monkeypatch):
    """These two classes are `nbgrader generate_assignment` and `nbgrader autograde`."""
    from nbgrader.api import Gradebook
    from nbgrader.converters import Autograde, GenerateAssignment
    from nbgrader.coursedir import CourseDirectory
    from traitlets.config import Config

    monkeypatch.setattr("nbgrader.api.get_alembic_version", lambda: "any")  # a slow subprocess
    name = "1_mapping"
    folders = CourseDirectory(root=str(tmp_path), assignment_id=name)
    shutil.copytree(COURSEWORK / "source", tmp_path / "source")
    GenerateAssignment(coursedir=folders).start()
    theirs, ours = (load("release", name, root).cells for root in (tmp_path, COURSEWORK))
    differing = [a.id for a, b in zip(theirs, ours, strict=True) if a.source.strip() != b.source]
    assert differing == ["a1_student_id"]

    save(answered(name, "ada"), tmp_path / "submitted" / "ada" / name / f"{name}.ipynb")
    Autograde(coursedir=folders, config=Config(Execute={"timeout": 300})).start()
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as gradebook:
        assert gradebook.find_submission(name, "ada").score == int(FULL_MARKS[name])


# Everything else, on a tiny assignment whose kernel starts quickly


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def test_release_keeps_a_changed_file(course, capsys, monkeypatch):
    without_kernels(monkeypatch)
    copy = course.root / "release" / "tiny" / "tiny.ipynb"
    copy.write_bytes(copy.read_bytes().replace(b"\n", b"\r\n"))
    assert coursework("release", *course.source) == 0
    copy.write_bytes(b"my changes")
    assert coursework("release", *course.source) == 1
    assert copy.read_bytes() == b"my changes" and "Kept" in capsys.readouterr().out


def test_a_hang_or_a_crash_costs_only_its_own_question(course):
    hang = "import time\ndef double(x):\n    while True: print('.' * 9999); time.sleep(0.01)"
    course.hand_in("a.ipynb", course.answers("a", one=hang))
    course.hand_in("b.ipynb", course.answers("b", one="import os\ndouble = os._exit"))
    course.hand_in("c.ipynb", course.answers("c", one="exit()"))
    rows = course.grade("--timeout", 6)
    found = [(row["status"], row["q1"], row["q2"]) for row in rows.values()]
    assert found == [("hung", "0", "2"), ("crashed", "0", "2"), ("graded", "0", "2")]
    assert "stopped after 6 seconds" in course.feedback(rows["a"])
    assert "q1 failed in marking: This cell killed the kernel" in rows["b"]["notes"]


def test_checks_that_were_never_reached_earn_nothing(course, monkeypatch):
    monkeypatch.setattr(running, "MOST_STOPS", 1)
    course.hand_in("a.ipynb", course.answers("a", one="import os\nos._exit(1)"))
    assert course.grade()["a"]["automatic"] == "0"


def test_what_cannot_be_graded_is_reported(course, monkeypatch):
    without_kernels(monkeypatch)
    course.hand_in("copier.ipynb", course.answers("friend"))
    course.hand_in("7.ipynb", course.answers("007"))
    course.hand_in("lost.ipynb", load("release", "2_ring"))
    course.hand_in("twice/old.ipynb", course.answers("twice", one=""))
    course.hand_in("TWICE.ipynb", course.answers("twice"))
    course.hand_in("fine/work.ipynb", course.answers("fine"))
    course.hand_in("fine/.ipynb_checkpoints/work.ipynb", course.answers("fine", one=""))
    files = {"fine/notes.txt": b"hi", "pdf.pdf": b"%PDF\xff", "empty.ipynb": b""}
    for name, content in (files | {"odd.ipynb": b'{"cells": [3]}', ".DS_Store": b""}).items():
        (course.root / "in" / name).write_bytes(content)
    rows = {name.lower(): row for name, row in course.grade().items()}
    assert {name: (row["status"], row["automatic"]) for name, row in rows.items()} == {
        "copier": ("wrong ID", ""),
        "7": ("wrong ID", ""),
        "lost": ("wrong assignment", ""),
        "twice": ("several notebooks", ""),
        "fine": ("graded", "5"),
        **dict.fromkeys(["pdf", "empty", "odd"], ("not a notebook", "")),
    }
    assert "friend" in rows["copier"]["notes"]


def test_changing_the_checks_gains_nothing(course):
    notebook = course.answers("a", one="double = abs", two="STUDENT_ID += 'bc'\nlength = 3", q1="0")
    cell(notebook, "q1").metadata.nbgrader.points = 50
    cell(notebook, "q1").metadata.tags = ["skip-execution"]
    notebook.cells.append(deepcopy(cell(notebook, "q1")))
    notebook.cells.remove(cell(notebook, "q2"))
    course.hand_in("a.ipynb", notebook)
    row = course.grade()["a"]
    assert (row["q1"], row["q2"]) == ("0", "0") and "put back: q1" in row["notes"]
    assert "Not quite." in course.feedback(row) and "double(4)" not in course.feedback(row)


def test_untidy_work_loses_nothing(course):
    noisy = "import sys\ndef double(x):\n    print('hm', file=sys.stderr)\n    return twice(x)"
    notebook = course.answers("a", one="double = None", essay="YOUR ANSWER HERE")
    notebook.cells.insert(2, deepcopy(cell(notebook, "one")) | {"source": noisy})
    notebook.cells.insert(1, v4.new_code_cell("twice = lambda x: x + x\n1 / 0"))
    notebook.cells.append(v4.new_code_cell("print('a warning', file=sys.stderr)"))
    notebook.cells[2:4] = map(nbformat.from_dict, notebook.cells[2:4])
    notebook.cells.append(v4.new_markdown_cell("My essay is down here."))
    cell(notebook, "two").metadata = {}
    notebook.metadata.kernelspec.name = "my-own-environment"
    course.hand_in("a.ipynb", notebook)
    row = course.grade()["a"]
    assert (row["automatic"], row["essay"]) == ("5", "")
    assert "My essay is down here." in course.feedback(row)
    assert "<pre>a warning" in course.feedback(row)


def with_copies(course, order):
    """A notebook of the named cells. One with a ? is a wrong first try, or a check that failed."""
    notebook = course.answers("a")
    cells = []
    for name in order.split():
        copy = deepcopy(cell(notebook, name.rstrip("?")))
        copy.id = f"pasted{len(cells)}"
        if name == "one?":
            copy.source = "def double(x):\n    return x"
        elif copy.cell_type == "code" and not name.endswith("?"):
            copy.execution_count = 1
        cells.append(copy if name != "who" else cell(notebook, name))
    notebook.cells = cells
    return notebook


@pytest.mark.parametrize(
    ("order", "mark"),
    [
        ("one? who one q1 two q2 why essay", "3"),
        ("who one? one q1 two q2 why essay", "3"),
        ("who one? q1? one q1 two q2 why essay", "3"),
        ("who two one? q2 one q1 why essay", "3"),
        ("who one q1 one? two q2 why essay", "3"),
        ("who one q1 two q2 why essay one? q1?", "3"),
        ("who q1? two q2 why essay one", "3"),
        ("one? who one two why essay", "3"),
        ("one who one? q1? two q2 why essay", "0"),  # the wrong one did run last for the student
    ],
)
def test_cells_run_in_the_students_order(course, monkeypatch, order, mark):
    without_kernels(monkeypatch)
    course.hand_in("a.ipynb", with_copies(course, order))
    row = course.grade()["a"]
    assert (row["q1"], row["q2"]) == (mark, "2")


@pytest.mark.parametrize("keep_labels", [True, False])
def test_a_first_try_above_its_question_runs_before_the_real_answer(keep_labels):
    source, blank = read_source(COURSEWORK / "source" / "2_ring" / "2_ring.ipynb")
    notebook = answered("2_ring", "a")
    real = cell(notebook, "answer_2_1")
    first_try = deepcopy(real)
    first_try.source += "\nring = None"
    notebook.cells.insert(notebook.cells.index(real) - 1, first_try)
    notebook = notebook if keep_labels else stripped(notebook)
    cells = [Cell(submissions.name_of(c), c.cell_type, c.source) for c in notebook.cells]
    rebuilt, _ = submissions.rebuild(cells, source, blank, "a")
    texts = [c.source for c in rebuilt.cells]
    check = rebuilt.cells.index(cell(rebuilt, "q2_1_ring"))
    assert texts.index(first_try.source) < texts.index(real.source) < check


def test_what_passed_for_the_student_passes_or_the_row_says_why(course):
    notebook = course.answers("a", one="double = lambda x: mul(x, helper.TWO)", two="length = n")
    cell(notebook, "who").source += "; from operator import mul\nimport helper"
    cell(notebook, "q1").source = "n = len(STUDENT_ID)"
    course.hand_in("a/work/tiny.ipynb", notebook)
    (course.download / "a" / "work" / "helper.py").write_bytes(b"TWO = 2")
    (course.download / "a" / "work" / "types.py").write_bytes(b"1 / 0")
    lone = course.answers("b", one="from helper import double", two="length = 0")
    cell(lone, "q2").execution_count = 5
    course.hand_in("b.ipynb", lone)
    rows = course.grade()
    assert (rows["a"]["automatic"], rows["b"]["automatic"]) == ("5", "0")
    assert "TWO = 2" in course.feedback(rows["a"])
    assert "one failed in marking: ModuleNotFoundError" in rows["b"]["notes"]
    assert "q2 failed in marking: Not quite." in rows["b"]["notes"]

    (course.download / "a" / "work" / "helper.py").write_bytes(b"TWO = 3")
    assert course.grade()["a"]["automatic"] == "2"


def test_installs_are_skipped_and_the_rest_of_their_cell_is_run(course):
    wheel = course.root / "toy-1-py3-none-any.whl"
    about = {"METADATA": "Metadata-Version: 2.1\nName: toy\nVersion: 1", "RECORD": ""}
    about["WHEEL"] = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any"
    zipped(wheel, {"toy.py": ""} | {f"toy-1.dist-info/{k}": text for k, text in about.items()})
    target = course.root / "installed"
    words = ["install", "--no-index", "--target", str(target), str(wheel)]
    notebook = course.answers("a", one="double = twice")
    command = [sys.executable, "-m", "pip", *words]
    call = f"import subprocess\nsubprocess.check_output(\n{command!r}\n)"
    magic = f"if True:\n    %pip {' '.join(words)}\ntwice = lambda x: 2 * x"
    notebook.cells[:0] = map(v4.new_code_cell, [magic, call])
    course.hand_in("a.ipynb", notebook)
    row = course.grade()["a"]
    assert row["automatic"] == "5" and "Skipped an install: %pip install" in row["notes"]
    assert "Would install toy-1" in course.feedback(row) and not (target / "toy.py").exists()


@pytest.mark.parametrize(
    ("line", "skipped"),
    [
        ('%pip install "ccpso-lite @ git+https://github.com/OWNER/REPO"', True),
        ("!{sys.executable} -m pip -q install \\\n    numpy", True),
        ("pip uninstall -y numpy", True),
        ("%conda install numpy", True),
        ("!uv pip install numpy", True),
        ("subprocess.check_call([sys.executable, '-m', 'pip', 'install', 'numpy'])", True),
        ("await piplite.install('numpy')", True),
        ("%pip list", False),
        ("print('pip install numpy')", False),
        ("pip = install = 3", False),
    ],
)
def test_which_lines_are_installs(line, skipped):
    assert submissions.INSTALL.sub("", line) == ("" if skipped else line)


def test_a_check_that_is_too_close_to_call_is_left_to_the_marker(course, monkeypatch):
    without_kernels(monkeypatch)
    near_miss = "from ccpso_lite.coursework.checking import refer_a_near_miss\n"
    near_miss += "double = lambda x: refer_a_near_miss(0.53, 400, bar=0.55)"
    course.hand_in("a.ipynb", course.answers("a", one=near_miss, essay="YOUR ANSWER HERE"))
    row = course.grade()["a"]
    assert (row["q1"], row["q2"], row["total"]) == ("", "2", "")
    assert "q1 failed in marking: Its win rate is 53.0% over 400 seeds" in row["notes"]
    course.type_in("a", q1="3")
    assert course.grade()["a"]["total"] == "5"


def test_an_answer_typed_into_the_question_reaches_the_marker(course, monkeypatch):
    without_kernels(monkeypatch)
    notebook = course.answers("a", essay="YOUR ANSWER HERE")
    cell(notebook, "why").source += " Since $2 = 1 + 1$, it **is**."
    course.hand_in("a.ipynb", notebook)
    row = course.grade()["a"]
    assert (row["essay"], row["total"]) == ("", "")
    question, answer = course.marking().split("<h2><a ")
    assert "Why is <math" in question and "Any reason." in question
    assert "<mn>1</mn></mrow></math>, it <strong>is</strong>." in answer


def test_students_text_stays_text(course, monkeypatch):
    without_kernels(monkeypatch)
    course.hand_in("=1+1.ipynb", course.answers("=1+1", essay="<b>bold</b>"))
    course.hand_in("王 伟.ipynb", course.answers("<i>王芳"))
    rows = course.grade()
    assert list(rows) == ["'=1+1", "王 伟"] and rows["'=1+1"]["automatic"] == "5"
    assert "&lt;b&gt;bold" in course.feedback(rows["'=1+1"])
    assert "&lt;b&gt;bold" in course.marking()
    assert "&lt;i&gt;王芳" in course.feedback(rows["王 伟"])


def test_ids_from_a_learning_platforms_file_names(course, monkeypatch):
    without_kernels(monkeypatch)
    course.hand_in("Ada L_0042_file/tiny.ipynb", course.answers("0042"))
    assert course.grade("--id-pattern", r"_(\d+)_")["0042"]["automatic"] == "5"


def test_mistaken_commands_say_what_to_do(course, capsys):
    folder = course.root / "in"
    folder.mkdir()
    for args, advice in [
        (["1", folder], "Try 1_mapping"),
        (["1_mapping", folder / "nowhere"], "No such file"),
        (["1_mapping", __file__, "--out", folder], "not a zip file"),
        (["1_mapping", folder], "holds no files"),
        (["1_mapping", folder, "--out", folder], "another folder"),
        (["1_mapping", folder, "--source", folder], "clone of the course"),
    ]:
        assert coursework("grade", *args) == 1
        assert advice in capsys.readouterr().err


def test_students_need_no_nbgrader():
    code = (
        "import sys; sys.modules['nbgrader'] = sys.modules['nbformat'] = None\n"
        "from ccpso_lite import coursework\nfrom ccpso_lite.commands import main as cli\n"
        "print(coursework.student_market('a').n, cli.main(['coursework', 'release']))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert done.stdout.split() == [b"120", b"1"] and b"pip install nbgrader" in done.stderr


def test_every_module_imports_without_the_instructors_libraries():
    code = (
        "import sys; sys.modules['nbgrader'] = sys.modules['latex2mathml'] = None\n"
        "sys.modules['nh3'] = None\n"
        "sys.modules['rfc3987_syntax'] = None\n"  # optional for jsonschema, and slow to import
        "import importlib, pkgutil, ccpso_lite.coursework as package\n"
        "for module in pkgutil.iter_modules(package.__path__, 'ccpso_lite.coursework.'):\n"
        "    importlib.import_module(module.name)\n"
        "package.feedback.markdown('$x$')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=300)
    assert b"in inline_math" in done.stderr and b"pip install nbgrader" in done.stderr
