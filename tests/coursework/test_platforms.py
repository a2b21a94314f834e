"""From each learning platform's download to the files that it imports."""

import io
import re
import zipfile
from datetime import datetime

import pytest

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

import nbformat
from coursework_kit import Course, load, table, without_kernels, zip_bytes, zipped

from ccpso_lite.coursework import downloads, running

EARLY, LATE = "attempt_2026-11-30-09-00-00", "attempt_2026-12-01-10-52-30"


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def uploads(course, platform):
    folder = course.sheet.parent / "upload"
    returned = {}
    for path in folder.glob("*.zip"):
        with zipfile.ZipFile(path) as archive:
            returned = {name: archive.read(name) for name in archive.namelist()}
    return table(folder / f"{platform}_marks.csv"), returned


def test_moodle(course, monkeypatch):
    ada = course.answers("007", one="from helper import double")
    files = {
        "Zoë O'Neil_657710_assignsubmission_file/any.ipynb": ada,
        "Zoë O'Neil_657710_assignsubmission_file/as given.ipynb": load(
            "release", "tiny", course.root
        ),
        "Zoë O'Neil_657710_assignsubmission_file/helper.py": "def double(x): return 2 * x",
        "Zoë O'Neil_657710_assignsubmission_onlinetext/onlinetext.html": "Hello",
        "Bo Li_657711_assignsubmission_file/work.pdf": "%PDF",
    }
    course.download_of(files)
    rows = course.grade()
    found = [
        (r["platform_name"], r["student_id"], r["status"], r["automatic"]) for r in rows.values()
    ]
    assert found == [("Bo Li", "", "not a notebook", ""), ("Zoë O'Neil", "007", "graded", "5")]
    assert uploads(course, "moodle") == ([], {})
    assert rows["657710"]["notes"].endswith("Not read: onlinetext.html.")

    monkeypatch.delattr(running, "run")  # unzipped, it has the same students and is not run again
    with zipfile.ZipFile(course.download) as archive:
        archive.extractall(course.root / "in" / "download")
    course.download = course.root / "in"
    course.type_in("657710", essay="4.5", settled="yes")
    assert list(course.grade()) == ["657711", "657710"]
    (row,), returned = uploads(course, "moodle")
    assert (row["Identifier"], row["Grade"]) == ("Participant 657710", "9.5")
    assert datetime.fromisoformat(row["Last modified (grade)"]).tzinfo
    ((name, page),) = returned.items()
    assert name.split("_", 4)[1:] == ["657710", "assignsubmission", "file", "/feedback.html"]
    assert b"9.5 / 10" in page


def test_canvas(course):
    ada = course.answers("007", one="from helper import double")
    files = {
        "lovelaceada_LATE_48211_998_any.ipynb": course.answers("007", one=""),
        "lovelaceada_LATE_48211_9917341_any-1.ipynb": ada,
        "lovelaceada_LATE_48211_9917342_helper-1.py": "def double(x): return 2 * x",
        "libo_48212_text.html": "I was ill.",
    }
    course.download_of(files)
    rows = course.grade()
    assert {who: row["automatic"] for who, row in rows.items()} == {"48211": "5", "48212": ""}
    assert re.search("late.*Graded .*any-1.ipynb, and not .*998_any.ipynb", rows["48211"]["notes"])

    course.type_in("48211", essay="4")
    course.grade()
    (row,), returned = uploads(course, "canvas")
    assert list(row) == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "tiny"]
    assert (row["ID"], row["tiny"]) == ("48211", "9")
    ((name, text),) = returned.items()
    assert name in files and name.endswith(".ipynb")
    nbformat.validate(notebook := nbformat.reads(text.decode(), 4))
    assert "9 / 10" in notebook.cells[0].outputs[0].data["text/html"]


def test_canvas_feedback_has_the_type_of_the_file_that_it_is_named_after(
    course, monkeypatch, capsys
):
    without_kernels(monkeypatch)
    files = {
        "al_1_901_work.ZIP": zip_bytes({"1_mapping.ipynb": course.answers("a")}),
        "bo_2_902_work.html": "<p>An export",
        "cy_3_903_work.pdf": "%PDF",
    }
    course.download_of(files)
    course.grade()
    for student in "123":
        course.type_in(student, total="7")
    course.grade()
    rows, returned = uploads(course, "canvas")
    assert len(rows) == 3 and list(returned) == ["al_1_901_work.ZIP", "bo_2_902_work.html"]
    with zipfile.ZipFile(io.BytesIO(returned["al_1_901_work.ZIP"])) as archive:
        assert b"7 / 10" in archive.read("feedback.html")
    assert returned["bo_2_902_work.html"].startswith(b"<!DOCTYPE html>")
    assert "cannot return a page in bulk to cy (3)" in capsys.readouterr().out


def test_a_canvas_quiz_keeps_its_students_apart(course, monkeypatch):
    without_kernels(monkeypatch)
    files = {
        "lovelace_ada48210_question_771234_9917340_any.ipynb": course.answers("a", essay=""),
        "li_bo48211_question_771234_9917341_any.ipynb": course.answers("b", one=""),
    }
    course.download_of(files)
    course.grade()
    for student in ("48210", "48211"):
        course.type_in(student, essay="1")
    course.grade()
    assert course.uploaded("canvas") == {"48210": "6", "48211": "3"}


def test_names_that_only_look_like_canvass_are_refused_with_a_remedy(course, monkeypatch, capsys):
    without_kernels(monkeypatch)
    names = {"ada": "ada_2026_1201_final.ipynb", "bo": "bo_2026_1202_final.ipynb"}
    course.download_of({name: course.answers(student) for student, name in names.items()})
    assert course.command() == 1 and "--id-pattern" in capsys.readouterr().err
    assert list(course.grade("--id-pattern", "([a-z]+)_")) == ["ada", "bo"]


def test_blackboard(course):
    work = {"work/any.ipynb": course.answers("007", one="from lib.helper import double")}
    work["work/lib/helper.py"] = "def double(x): return 2 * x"
    receipt = "Name: Ada (Augusta) Lovelace (a_love)\r\nAssignment: 1_mapping\r\n"
    files = {
        f"1_mapping_a_love_{EARLY}.txt": receipt,
        f"1_mapping_a_love_{EARLY}_any.ipynb": course.answers("007", one=""),
        f"1_mapping_a_love_{LATE}.txt": receipt,
        f"1_mapping_a_love_{LATE}_all.zip": zip_bytes(work),
        f"1_mapping_b_love_{LATE}_broken.zip": "?",
    }
    course.download_of(files)
    rows = course.grade()
    assert {who: row["automatic"] for who, row in rows.items()} == {"a_love": "5", "b_love": ""}
    assert rows["a_love"]["platform_name"] == "Ada (Augusta) Lovelace"
    assert "broken.zip was not unpacked" in rows["b_love"]["notes"]
    course.type_in("b_love", total="0")
    course.grade()
    assert uploads(course, "blackboard") == ([{"Username": "b_love", "tiny": "0"}], {})


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("Ada L_657710_assignsubmission_file_/a.ipynb", ("moodle", "657710", "Ada L")),
        ("Ada L_657710_assignsubmission_file_a_1_234_b.ipynb", ("moodle", "657710", "Ada L")),
        ("course/Participant_9_assignsubmission_file/b/a.ipynb", ("moodle", "9", "Participant")),
        ("lovelaceada_48211_9917341_0012345_1234_a.ipynb", ("canvas", "48211", "lovelaceada")),
        ("lovelace_ada_48211_9917341_a.ipynb", ("canvas", "48211", "lovelace_ada")),
        ("lovelace_ada48210_question_771234_9917340_a.ipynb", ("canvas", "48210", "lovelace_ada")),
        (". Ada_657702_assignsubmission_file/.a.ipynb", ("moodle", "657702", ". Ada")),
        ("LATE_anon_x7Qk2_9917341_a.ipynb", ("canvas", "anon_x7Qk2", "")),
        (f"Week 1_2026_123456_{LATE}_a_b.ipynb", ("blackboard", "123456", "")),
        ("ada_1234567_1_mapping.ipynb", ("", "ada_1234567_1_mapping", "")),
        ("download/0012345.ipynb", ("", "0012345", "")),
    ],
)
def test_who_a_file_is_from(tmp_path, path, expected):
    archive = zipped(tmp_path / "download.zip", {path: "", "__MACOSX/._a": ""})
    (sender,) = downloads.senders(archive, None, tmp_path)
    assert (sender.platform, sender.id, sender.name) == expected


def test_one_name_that_looks_like_a_platforms_does_not_make_it_so(tmp_path):
    names = ["007/ada_2026_1201_final.ipynb", "008.ipynb", "009.ipynb"]
    senders = downloads.senders(
        zipped(tmp_path / "a.zip", dict.fromkeys(names, "")), None, tmp_path
    )
    assert [sender.student_id for sender in senders] == ["007", "008", "009"]


def test_a_shared_id_is_flagged_and_the_platforms_number_chooses_no_market(course, monkeypatch):
    without_kernels(monkeypatch)
    notebook = course.answers("007", two="length = 3")
    course.download_of(
        {f"{who}_assignsubmission_file/a.ipynb": notebook for who in ("Al_1", "Bo_2")}
    )
    (roster := course.root / "class.csv").write_bytes(
        b"Identifier,Full name,ID number\nParticipant 1,Al,007\nParticipant 2,Bo,008\n"
    )
    al, bo = course.grade("--roster", roster).values()
    assert (al["q2"], al["notes"]) == ("2", "The same ID as Bo (007).")
    assert bo["notes"] == "The same ID as Al (007). The roster gives another ID."
    assert "Al (007)" not in course.feedback(bo)


@pytest.mark.parametrize(
    ("content", "encoding", "notes"),
    [
        ('Student,ID,SIS User ID\n"Lovelace, Ada",48211,S007', "utf-8-sig", []),
        ("Name\tNumber\nLovelace, Ada\ts007", "utf-16", []),
        ("s007\ns008", "ascii", []),
        ("ID;Number\n48211;s008\n48212;s007", "cp1252", ["The roster gives another ID."]),
        ("ID,Number\n48212,s007", "ascii", ["The roster does not show whose ID this is."]),
        ("ID,Number\n48212,s008", "ascii", ["Not in the roster."]),
        ("First name,Last name,ID number\nAda,Lovelace,s007", "ascii", []),
    ],
)
def test_a_roster_can_have_any_layout(tmp_path, content, encoding, notes):
    (tmp_path / "class.csv").write_text(content, encoding=encoding)
    ada = downloads.Sender("canvas", "48211", "lovelaceada", "s007")
    downloads.check_ids([ada], downloads.sheet.table(tmp_path / "class.csv"))
    assert ada.notes == notes


def test_marks_follow_a_student_from_a_renamed_file_to_the_platforms_download(course, monkeypatch):
    without_kernels(monkeypatch)
    course.hand_in("007.ipynb", course.answers("007"))
    course.grade()
    course.type_in("007", essay="4")
    course.download_of({"Al_1_assignsubmission_file/a.ipynb": course.answers("007")})
    assert {who: row["total"] for who, row in course.grade().items()} == {"1": "9"}


@pytest.mark.parametrize("name", ["../out.txt", "a/../../out.txt", "..\\out.txt", "{root}/out.txt"])
def test_a_zip_cannot_write_outside_its_folder(tmp_path, name):
    archive = zipped(tmp_path / "a.zip", {"a.ipynb": "", name.format(root=tmp_path): "hello"})
    with pytest.raises(ValueError, match="outside its folder"):
        downloads.unpack(archive, tmp_path / "into", megabytes=1)
    assert list(tmp_path.iterdir()) == [archive]


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_a_zip_in_which_one_file_would_replace_another_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.ipynb", "first")
        archive.writestr("a.ipynb", "second")
    with pytest.raises(ValueError, match="one name"):
        downloads.unpack(tmp_path / "a.zip", tmp_path / "into", megabytes=1)


def test_zips_within_a_students_zip_share_its_allowance(tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "MOST_MEGABYTES", 10)
    inner = zip_bytes({"big": bytes(600_000)})
    outer = zipped(tmp_path / "a.zip", {"007.zip": zip_bytes({"1.zip": inner, "2.zip": inner})})
    (sender,) = downloads.senders(outer, None, tmp_path)
    assert "007.zip/1.zip/big" in sender.places.values()
    assert [note.partition(":")[0] for note in sender.notes] == ["2.zip was not unpacked"]


@pytest.mark.parametrize(
    "files", [{"a": bytes(1_000_001)}, dict.fromkeys(map(str, range(300)), "")]
)
def test_a_zip_that_is_too_large_is_refused(course, files, monkeypatch, capsys):
    monkeypatch.setattr(downloads, "MOST_MEGABYTES", 1)
    course.download_of(files)
    assert course.command() == 1 and "over 1 MB" in capsys.readouterr().err
    assert not course.sheet.parent.exists()
