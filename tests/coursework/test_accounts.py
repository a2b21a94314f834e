"""The rule: every person and every file of a download is accounted for, and a row with work that
was not read has no total, and is not uploaded, until the instructor settles it.
"""

import random
from dataclasses import dataclass, field

import pytest

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

from coursework_kit import Course, load, table, without_kernels, zip_bytes
from nbformat import v4

from ccpso_lite.coursework import fates, roster, sheet
from ccpso_lite.coursework.sender import Sender

NAMES = ["Ada L", ". Bo", ".Cy", "Di .", "王 伟", "=Ed", "Flo_Li", "O'Neil"]
LITTER = [".DS_Store", "._work.ipynb", "Thumbs.db", ".ipynb_checkpoints/work-checkpoint.ipynb"]
UNREADABLE = ["essay.pdf", "work.html", "work.py", ".answer.txt", "photo.JPG", "all.7z", "bad.zip"]
UNREADABLE += ["cut.ipynb", "essay.docx", "no ending", "results.csv"]
RECEIPT = (
    "Name: {name} ({user})\r\nAssignment: tiny\r\n\r\nSubmission Field:\r\n{text}\r\n\r\n"
    "Comments:\r\nThere are no student comments for this assignment.\r\n\r\n"
    "Files:\r\n\tOriginal filename: {user}.ipynb\r\n"
)
NO_TEXT = "There is no student submission text data for this assignment."


@pytest.fixture
def course(tmp_path, monkeypatch):
    without_kernels(monkeypatch)
    return Course(tmp_path)


@dataclass
class Person:
    """What a generated student handed in. The generator knows which files can be read."""

    number: str
    name: str
    files: dict = field(default_factory=dict)  # as they stand in the download
    places: set = field(default_factory=set)  # of every file, those inside ZIPs too
    unread: set = field(default_factory=set)
    has_notebook: bool = False

    def hand_in(self, platform, rng, attempt, name, content, unread=False):
        """Add a file, which may be inside a ZIP or two."""
        wraps = rng.choice([0, 0, 0, 1, 2])
        if platform in ("canvas", "quiz", "blackboard") and name in LITTER:
            wraps = 1  # these platforms put their own text before a file's name
        inside = [name]
        for _ in range(wraps):
            content = zip_bytes({inside[0]: content})
            inside.insert(0, f"{len(self.places)}{len(inside)}.zip")
        upload = 1000 * attempt + len(self.files)
        prefix = {
            "moodle": f"{self.name}_{self.number}_assignsubmission_file/",
            "canvas": f"{self.name}_{self.number}_{upload}_",
            "quiz": f"{self.name}x{self.number}_question_771234_{upload}_",
            "blackboard": f"tiny_{self.number}_attempt_2026-12-0{attempt}-10-00-00_",
            "": f"{self.number}/",
        }[platform]
        self.files[prefix + inside[0]] = content
        places = [prefix + "/".join(inside[: depth + 1]) for depth in range(len(inside))]
        self.places.update(places)
        if unread:
            self.unread.add(places[-1])
        elif name in LITTER and wraps:  # a ZIP with no work in it may be an upload gone wrong
            self.unread.add(places[-2])


def generated_person(course, platform, rng, number, name):
    person = Person(number, name)
    person.has_notebook = rng.random() < 0.7
    if person.has_notebook:
        # It has a total at once, since an untouched written answer gets 0.
        notebook = course.answers(number, essay="YOUR ANSWER HERE")
        person.hand_in(platform, rng, 2, rng.choice(["work.ipynb", ".w.ipynb", "w.txt"]), notebook)
        if rng.random() < 0.3:
            person.hand_in(platform, rng, rng.choice([1, 3]), "twin.ipynb", notebook)
        if rng.random() < 0.3:
            blank = load("release", "tiny", course.root)
            person.hand_in(platform, rng, rng.choice([1, 3]), "given.ipynb", blank)
        if rng.random() < 0.3 and platform not in ("moodle", ""):
            draft = course.answers(number, one="")
            person.hand_in(platform, rng, 1, "draft.ipynb", draft, unread=platform != "blackboard")
        if rng.random() < 0.15:
            person.hand_in(platform, rng, 3, "no id.ipynb", course.answers(""), unread=True)
    for file in rng.sample(UNREADABLE, rng.choice([0, 0, 1, 2])):
        person.hand_in(platform, rng, rng.choice([1, 2, 3]), file, f"{{ {file}", unread=True)
    if rng.random() < 0.25:
        person.hand_in(platform, rng, 2, rng.choice(LITTER), "litter")
    return person


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("form", ["moodle", "canvas", "quiz", "blackboard", ""])
def test_the_rule_holds_for_generated_downloads(course, form, seed):
    rng = random.Random(f"{form} {seed}")
    people = [generated_person(course, form, rng, f"48{i}", name) for i, name in enumerate(NAMES)]
    files = {"__MACOSX/._x": "", ".DS_Store": ""}
    places = set(files)
    for person in people:
        files |= person.files
        places |= person.places
    course.download_of(files)
    listed = course.root / "class.csv"
    listed.write_text("".join(f"{p.number},{p.name}\n" for p in people), encoding="utf-8")

    def totals(rows):
        found = {number: row["total"] for number, row in rows.items() if row["total"]}
        if form:
            assert course.uploaded("canvas" if form == "quiz" else form) == found
        return found

    clear = {p.number: "5" for p in people if p.has_notebook and not p.unread}
    for _ in range(2):  # running it again settles nothing
        rows = course.grade("--roster", listed)
        assert sorted(rows) == [person.number for person in people]
        assert totals(rows) == clear
    assert len(table(course.sheet.with_name("files.csv"))) == len(places)
    found = {place.lstrip("'"): fate for place, fate in course.fates().items()}
    assert found.keys() == places
    unread = {place for place, fate in found.items() if fate == fates.UNREAD}
    assert unread == {place for person in people for place in person.unread}

    held = [person.number for person in people if person.has_notebook and person.unread]
    for number in held:
        assert "Not read" in rows[number]["notes"] and rows[number]["essay"] == ""
        course.type_in(number, essay="2")
    assert totals(course.grade("--roster", listed)) == clear  # nor do marks alone

    without = [person.number for person in people if not person.has_notebook]
    for number in held:
        course.type_in(number, settled="yes")
    for number in without:
        assert rows[number]["notes"]
        course.type_in(number, total="1")
    everyone = clear | dict.fromkeys(held, "7") | dict.fromkeys(without, "1")
    assert totals(course.grade("--roster", listed)) == everyone


def blackboard(day, name, user="al"):
    return f"tiny_{user}_attempt_2026-12-0{day}-10-00-00{name}"


@pytest.mark.parametrize("later", ["final.html", "final.py", "final.pdf", "final.ipynb"])
def test_a_draft_is_not_uploaded_in_place_of_a_later_attempt_that_cannot_be_read(course, later):
    draft = course.answers("a", one="", essay="YOUR ANSWER HERE")
    course.download_of({blackboard(1, "_a.ipynb"): draft, blackboard(2, f"_{later}"): "My work"})
    row = course.grade()["al"]
    assert f"Not read: {later} (handed in later)." in row["notes"]
    assert (row["total"], row["settled"], course.uploaded("blackboard")) == ("", "no", {})


def test_a_later_attempt_in_a_zip_within_a_zip_is_the_one_graded(course):
    final = zip_bytes({"inner.zip": zip_bytes({"a.ipynb": course.answers("a")})})
    draft = course.answers("a", one="")
    course.download_of({blackboard(1, "_a.ipynb"): draft, blackboard(2, "_outer.zip"): final})
    assert course.grade()["al"]["automatic"] == "5"
    assert course.fates()[blackboard(1, "_a.ipynb")] == fates.EARLIER


def test_an_earlier_notebook_with_another_id_is_not_taken_for_a_draft(course):
    files = {
        blackboard(1, "_a.ipynb"): course.answers("b"),
        blackboard(2, "_a.ipynb"): course.answers("a"),
    }
    course.download_of(files)
    assert course.grade()["al"]["settled"] == "no"


@pytest.mark.parametrize(("second", "uploaded"), [("trial", {}), ("final-1", {"7": "2"})])
def test_in_canvas_only_a_file_of_the_same_name_is_a_later_attempt(course, second, uploaded):
    worse = course.answers("a", one="", essay="YOUR ANSWER HERE")
    files = {"al_7_901_final.ipynb": course.answers("a"), f"al_7_902_{second}.ipynb": worse}
    course.download_of(files)
    course.grade()
    assert course.uploaded("canvas") == uploaded


def test_with_no_platform_a_file_that_has_a_students_id_in_its_name_is_theirs(course):
    files = {f"{who}.ipynb": course.answers(who, essay="YOUR ANSWER HERE") for who in "abcd"}
    files |= {"Essay_A.pdf": "%PDF", "b (1).ipynb": course.answers("b")}
    files |= {"c-2.ipynb": course.answers("c-2"), "dd.pdf": "%PDF"}  # two other students
    course.download_of(files)
    rows = course.grade()
    assert sorted(rows) == ["a", "b", "c", "c-2", "d", "dd"]
    assert [rows[who]["total"] for who in "abcd"] == ["", "", "5", "5"]
    assert "Not read: Essay_A.pdf" in rows["a"]["notes"]
    assert rows["b"]["status"] == "several notebooks" and course.fates().keys() == files.keys()


def test_a_second_copy_of_the_graded_notebook_needs_no_note(course):
    notebook = course.answers("a")
    course.download_of({"a/a.ipynb": notebook, "a/a.zip": zip_bytes({"a.ipynb": notebook})})
    assert course.grade()["a"]["notes"] == ""


def test_the_marker_is_led_to_an_answer_beside_the_notebook(course):
    notebook = course.answers("a", essay="YOUR ANSWER HERE", two="length = 1\n# See 'essay.pdf'")
    course.download_of({"a/a.ipynb": notebook, "a/all.zip": zip_bytes({"essay.pdf": "%PDF"})})
    course.grade()
    assert "Also handed in: essay.pdf. See unread/id-a." in course.marking()
    (copy,) = (course.sheet.parent / "unread" / "id-a").iterdir()
    assert copy.suffix == ".pdf" and copy.read_bytes() == b"%PDF"

    copy.write_bytes(b"%PDF with the marker's remarks")
    course.type_in("a", settled="yes")
    assert course.grade()["a"]["total"] == ""  # the essay still needs a mark
    assert b"remarks" in copy.read_bytes()


def test_a_yes_does_not_cover_a_file_that_arrives_after_it(course):
    files = {"a/a.ipynb": course.answers("a"), "a/essay.pdf": "%PDF"}
    course.download_of(files)
    course.grade()
    course.type_in("a", settled="yes", total="8")
    course.download_of(files | {"a/essay.pdf": "%PDF, mended"})
    row = course.grade()["a"]
    assert (row["settled"], row["total"]) == ("no", "8")
    assert "not yet marked / 10" in course.feedback(row)


@pytest.mark.parametrize(
    ("code", "unread"),
    [
        ("from lib.helper import double", {"other.py"}),
        ("import numpy, other; from lib import helper", set()),
        ("# import other\nprint('other', 'runs.csv')", {"other.py", "lib/helper.py", "deep.py"}),
        ("%run other.py\nimport lib.helper as h", set()),
        (
            "from numpy.lib import other as deep",
            {"other.py", "lib/helper.py", "deep.py", "runs.csv"},
        ),
        ("import random", {"other.py", "lib/helper.py", "deep.py", "runs.csv"}),
    ],
)
def test_a_file_is_used_only_if_code_that_runs_refers_to_it(course, code, unread):
    files = {"lib/helper.py": "import deep", "deep.py": "open('runs.csv')", "runs.csv": "1"}
    files |= {"other.py": "", "random.py": "A = 1", "a.ipynb": course.answers("a", one=code)}
    course.download_of({f"a/{name}": content for name, content in files.items()})
    course.grade()
    found = {place[2:] for place, fate in course.fates().items() if fate == fates.UNREAD}
    assert found == unread | {"random.py"}  # which is never put in the place of Python's own


def test_one_student_under_two_titles_is_not_merged_in_silence(course, capsys):
    files = {}
    for title in ("tiny", "renamed"):
        start = f"{title}_al_attempt_2026-12-01-10-00-00"
        files[f"{start}.txt"] = RECEIPT.format(name="Al", user="al", text=NO_TEXT)
        files[f"{start}_a.ipynb"] = course.answers("a", essay=title)
    course.download_of(files)
    assert course.command() == 1 and "two titles" in capsys.readouterr().err


def test_a_notebook_of_workings_is_not_passed_over(course):
    workings = v4.new_notebook(cells=[v4.new_markdown_cell("My essay")])
    course.download_of({"a/a.ipynb": course.answers("a"), "a/workings.ipynb": workings})
    assert "Not read: a/workings.ipynb" in course.grade()["a"]["notes"]


@pytest.mark.parametrize("nothing", [NO_TEXT, "Es gibt keinen Text."])
def test_text_typed_into_blackboards_box_is_work(course, nothing):
    files = {}
    for user, text in {"al": "My essay", "bo": nothing, "cy": nothing, "di": nothing}.items():
        files[blackboard(1, ".txt", user)] = RECEIPT.format(name=user.title(), user=user, text=text)
        files[blackboard(1, "_a.ipynb", user)] = course.answers(user)
    course.download_of(files)
    assert [row["settled"] for row in course.grade().values()] == ["no", "", "", ""]


def test_text_typed_into_moodles_box_is_work(course):
    files = {}
    for who, text in {"Al_1": "<p>My essay</p>", "Bo_2": '<p dir="ltr"><br></p>'}.items():
        head = '<head><meta charset="UTF-8"><title>Online text</title></head>'
        page = f"<!DOCTYPE html><html>{head}<body>{text}</body></html>"
        files[f"{who}_assignsubmission_onlinetext/onlinetext.html"] = page
        files[f"{who}_assignsubmission_file/a.ipynb"] = course.answers(who)
    course.download_of(files)
    assert [row["settled"] for row in course.grade().values()] == ["no", ""]


def test_an_empty_folder_and_a_stray_file_get_rows(course):
    files = {"Al_1_assignsubmission_file/": "", "c.ipynb": course.answers("c")}
    course.download_of(files | {"Bo_2_assignsubmission_file/a.ipynb": course.answers("b")})
    rows = course.grade()
    assert rows["1"]["status"] == "nothing handed in" and "not uploaded" in rows["c"]["notes"]


def test_a_folder_is_not_taken_for_one_of_the_files_that_macos_adds(course):
    folder = "._1_assignsubmission_file"
    course.download_of({f"{folder}/a.ipynb": course.answers("a"), f"._{folder}": ""})
    assert [row["automatic"] for row in course.grade().values()] == ["5"]


def test_a_workbook_is_refused_as_a_roster_before_it_makes_any_rows(course, capsys):
    course.hand_in("a.ipynb", course.answers("a"))
    (listed := course.root / "class.xlsx").write_bytes(zip_bytes({"xl/workbook.xml": ""}))
    assert course.command("--roster", listed) == 1 and not course.sheet.exists()
    assert "save it as CSV" in capsys.readouterr().err


def test_someone_absent_who_hands_in_late_keeps_one_row_and_is_not_uploaded_as_0(course):
    listed = course.root / "class.csv"
    listed.write_bytes(b"Identifier,Full name,Number\nParticipant 1,Al,a\nParticipant 2,Bo,b\n")
    al = {"Al_1_assignsubmission_file/a.ipynb": course.answers("a")}
    course.download_of(al)
    bo = course.grade("--roster", listed)["2"]
    assert (bo["platform_name"], bo["student_id"], bo["status"]) == ("Bo", "b", "nothing handed in")
    course.type_in("2", total="0")
    course.grade("--roster", listed)
    assert course.uploaded("moodle") == {"2": "0"}

    course.download_of({"Bo_2_assignsubmission_file/a.ipynb": course.answers("b")})
    rows = course.grade("--roster", listed)
    assert (rows["2"]["settled"], course.uploaded("moodle")) == ("no", {})
    assert (len(rows), rows["1"]["status"], rows["1"]["automatic"]) == (2, "missing", "5")


@pytest.mark.parametrize(
    ("content", "absent"),
    [
        ("s008\ns007", ["s008"]),
        ("Class list 2026\nID\ns007\ns008", ["s008"]),
        ("Finance, autumn\n\nNom;Numéro\nLovelace, Ada;s007\nLi;s008", ["Li (s008)"]),
        ("Module,FIN3020\nName,Student ID\nLovelace Ada,s007\nLi,s008", ["Li (s008)"]),
        ("s008\nabc\ns007", ["s008", "abc"]),
        ("Matrikelnummer\ns007\n\ns008", ["s008"]),
        ('"Li, Bo"\n"Lovelace, Ada"', ["Li Bo"]),
        ('Student,ID\n  Points Possible,\n"Lovelace, Ada",48211\n"Li, Bo",5', ["Li, Bo (5)"]),
        ("Name;Number\nLovelace, Ada;s007\nLovelace, Ada;s009", ["Lovelace, Ada (s009)"]),
        ("ID,Number\n48211,s008\n48212,s007", ["48212"]),  # she typed the absent student's ID
        ("First name,Last name,ID\nAda,Lovelace,s008\nBo,Li,s007", ["Bo Li s007"]),  # here too
    ],
)
def test_who_is_absent_from_a_roster_of_any_layout(tmp_path, content, absent):
    (tmp_path / "class.csv").write_text(content, encoding="utf-8")
    ada = Sender("canvas", "48211", "lovelaceada", "s007")
    found = roster.absent([ada], sheet.table(tmp_path / "class.csv"))
    assert [str(sender) for sender in found] == absent
