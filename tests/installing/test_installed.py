"""The course, installed from a wheel and from git into clean environments outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from places import ROOT

pytestmark = pytest.mark.skipif(
    os.environ.get("CI", "").lower() not in ("true", "1"),
    reason="installs from the package index and takes minutes; set CI=true to run it",
)

CHECKOUT = ROOT
LESSONS = sorted(
    path.name for path in CHECKOUT.glob("notebooks/[0-9][0-9]_*.ipynb") if "-Copy" not in path.name
) + ["workshop.ipynb"]
PROJECTS = sorted(CHECKOUT.glob("notebooks/projects/[0-9]_*.ipynb"))
LESSONS += [f"projects/{path.name}" for path in PROJECTS]
# One reads the stored runs, and the other the step player's page. The weekly job runs them all.
SAMPLE = ["07_reproducing_a_paper.ipynb", "workshop.ipynb"]
PRIVATE = [
    "notebooks/coursework/source/planted/solution.ipynb",
    "notebooks/coursework/submitted/ada/planted/answer.ipynb",
    "notebooks/coursework/release/planted/.ipynb_checkpoints/answer-checkpoint.ipynb",
    "notebooks/.ipynb_checkpoints/00_start_here-checkpoint.ipynb",
    "notebooks/00_start_here-Copy1.ipynb",
    "notebooks/my_notes.ipynb",
    "notebooks/my_study.csv",
    "notebooks/my_uploads/1/prices.csv",
    "notebooks/results/study.csv",
]
STUDENT_COPY = "notebooks/coursework/release/planted/assignment.ipynb"


def run(*command, **options):
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", errors="replace", timeout=900, **options
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-6000:]
    return done.stdout


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


class Installation:
    """A new environment with the package and a kernel, and the lessons written out beside it."""

    def __init__(self, folder, package):
        self.folder = folder
        self.course = folder / "my course"
        self.scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        venv.create(folder / "env", symlinks=os.name != "nt")

        # Whatever the package asks for comes in the version that the other tests run with.
        pins = (f"{found.name}=={found.version}" for found in metadata.distributions())
        constraints = folder / "constraints.txt"
        constraints.write_text("\n".join(p for p in pins if "ccpso" not in p), encoding="utf-8")
        pip = [sys.executable, "-m", "pip", "--python", folder / "env", "install", "--no-compile"]
        run(*pip, "-c", constraints, package, "ipykernel", "nbclient", cwd=folder)

        # A new home folder has an empty data cache and no kernels of its own.
        dropped = ("CCPSO_", "PYTHON", "JUPYTER", "XDG_", "VIRTUAL_ENV")
        self.env = {name: text for name, text in os.environ.items() if not name.startswith(dropped)}
        self.env["PATH"] = f"{self.scripts}{os.pathsep}{os.environ['PATH']}"
        self.env.update(HOME=str(folder / "home"), CCPSO_DATA_URL="", PYTHONUTF8="1")
        (folder / "home").mkdir()
        self.run("ccpso-lite", "lessons", self.course)

    def run(self, script, *arguments):
        return run(self.scripts / script, *arguments, cwd=self.folder, env=self.env)

    def run_lesson(self, name):
        """Run a lesson in its folder; any cell that raises fails the test."""
        lesson = self.course / "notebooks" / name
        self.run("jupyter-execute", "--timeout=300", "--output=executed", lesson)
        executed = json.loads(lesson.with_name("executed.ipynb").read_bytes())
        assert any(cell.get("outputs") for cell in executed["cells"])


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """A wheel from a copy of the checkout in which a student and an instructor have worked."""
    pytest.importorskip("build.env", reason="needs build: pip install -r requirements-dev.txt")
    copy = tmp_path_factory.mktemp("wheel") / "checkout"
    shutil.copytree(
        CHECKOUT,
        copy,
        ignore=shutil.ignore_patterns(".*", "build", "dist", "site", "wheels", "my-course"),
    )
    for name in [*PRIVATE, STUDENT_COPY]:
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_text("{}", encoding="utf-8")
    run(sys.executable, "-m", "build", "--wheel", cwd=copy)
    (built,) = copy.glob("dist/*.whl")
    return built


@pytest.fixture(scope="module")
def from_wheel(wheel, tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("from_wheel"), wheel)


def test_wheel_carries_the_course_and_nothing_private(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert all(name.startswith(("ccpso_lite/", "ccpso_lite-")) for name in names)
    assert [name for name in names if name.endswith("labextensions/ccpso-lite/package.json")]
    carried = {name.partition("/_course/")[2] for name in names if "/_course/" in name}
    assert {STUDENT_COPY, "docs/setup.md", "notebooks/00_start_here.ipynb"} <= carried
    assert {path.relative_to(ROOT).as_posix() for path in PROJECTS} <= carried
    assert not carried & set(PRIVATE)
    assert not [name for name in names if "coursework/source" in name]

    # The checkout that it was built from hands out the very same files.
    run(sys.executable, "-m", "ccpso_lite", "lessons", tmp_path, cwd=wheel.parents[1])
    assert files_in(tmp_path) == carried | {".editions.json"}


def test_wheel_install_stands_alone_without_numba_or_real_data(from_wheel):
    where = "from ccpso_lite.support.course import data_path; print(data_path('README.md'))"
    assert Path(from_wheel.run("python", "-c", where).strip()).is_relative_to(from_wheel.folder)
    report = from_wheel.run("ccpso-lite", "prepare")
    assert "numba is missing" in report
    assert re.search("Could not get: .*port5", report)


def test_links_between_the_written_files_hold(from_wheel):
    course, links = from_wheel.course, []
    for page in [*course.glob("**/*.md"), *(course / "notebooks" / name for name in LESSONS)]:
        text = page.read_text(encoding="utf-8")
        if page.suffix == ".ipynb":
            cells = (cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "markdown")
            text = "\n".join("".join(cell["source"]) for cell in cells)
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", text, flags=re.DOTALL)
        links += [(page, link) for link in re.findall(r"\]\(([\w./-]+)(?:#[^)]*)?\)", prose)]
    assert links
    broken = [f"{page.name}: {link}" for page, link in links if not (page.parent / link).exists()]
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize("name", LESSONS if os.environ.get("CCPSO_WEEKLY") else SAMPLE)
def test_lesson_runs_from_the_wheel(from_wheel, name):
    from_wheel.run_lesson(name)


@pytest.mark.weekly
def test_first_lesson_runs_from_a_git_install(tmp_path):
    if not (shutil.which("git") and (CHECKOUT / ".git").exists()):
        pytest.skip("needs git and a git clone")
    installation = Installation(tmp_path, f"git+{CHECKOUT.as_uri()}")
    assert not (installation.course / "notebooks/coursework/source").exists()
    installation.run_lesson("00_start_here.ipynb")
