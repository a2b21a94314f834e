"""run.py, with real venv and pip, in a scratch checkout whose one requirement is a stand-in."""

import ast
import filecmp
import http.client
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import tarfile
import time
import zipfile
from pathlib import Path

import pytest
from places import ROOT

RUN = ROOT / "run.py"

# Stands for ccpso_lite, JupyterLab and pytest alike: it reports how it was started.
STAND_IN = """
import json, os, sys
print(json.dumps({
    "module": __spec__.name, "version": VERSION, "arguments": sys.argv[1:], "prefix": sys.prefix,
    "folder": os.getcwd(), "threads": os.environ.get("OPENBLAS_NUM_THREADS"),
}))
sys.exit(3 if "--fail" in sys.argv else 0)
"""

OWN_BACKEND = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'

# A build that holds pip up until the test lets it go.
STALLING_BACKEND = """
import os, time
def build_wheel(*args, **kwargs):
    open("started", "w").close()
    for _ in range(1200):
        if not os.path.exists("started"):
            break
        time.sleep(0.1)
    raise RuntimeError("let go")
"""


def stand_in(checkout, package, version, modules):
    """Write a wheel of stand-ins for these modules, and return the requirement that names it."""
    name = f"{package}-{version}-py3-none-any.whl"
    info = f"{package}-{version}.dist-info"
    with zipfile.ZipFile(checkout / name, "w") as wheel:
        for module in modules:
            wheel.writestr(f"{module}.py", f"VERSION = {version}{STAND_IN}")
        if "ccpso_lite" in modules:  # as the editable install names the course's folder
            wheel.writestr("_ccpso_lite.pth", str(checkout.resolve()).encode())
        metadata = f"Metadata-Version: 2.1\nName: {package}\nVersion: {version}\n"
        wheel.writestr(f"{info}/METADATA", metadata)
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")
    return f"./{name}\n"


def require(checkout, version):
    """Make requirements.txt ask for this version of the stand-in."""
    wheel = stand_in(checkout, "stand_in", version, ["ccpso_lite", "jupyterlab", "pytest"])
    (checkout / "requirements.txt").write_text(wheel, encoding="utf-8")


def set_version(checkout, version):
    (checkout / "ccpso_lite").mkdir(exist_ok=True)
    (checkout / "ccpso_lite/_version.py").write_text(f"__version__ = {version!r}", encoding="utf-8")


def new_checkout(folder):
    folder.mkdir()
    shutil.copy(RUN, folder)
    (folder / "pyproject.toml").touch()
    set_version(folder, "1.0")
    require(folder, 1)
    return folder.resolve()


def start(checkout, *arguments):
    return subprocess.Popen(
        [sys.executable, checkout / "run.py", *arguments],
        cwd=checkout.parent,
        env=dict(os.environ, PIP_NO_INDEX="1", OPENBLAS_NUM_THREADS="7", PYTHONUTF8="1"),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def run(checkout, *arguments, status=0):
    """Return the reports of the modules that were started, and run.py's own messages."""
    process = start(checkout, *arguments)
    out, messages = process.communicate(timeout=300)
    assert process.returncode == status, out + messages
    return [json.loads(line) for line in out.splitlines() if line.startswith("{")], messages


@pytest.fixture(scope="module")
def first_start(tmp_path_factory):
    checkout = new_checkout(tmp_path_factory.mktemp("run") / "my café course")
    reports = run(checkout)[0]
    shutil.copytree(checkout / ".venv", checkout.with_name("as installed"), symlinks=True)
    return checkout, reports


@pytest.fixture
def checkout(first_start):
    """A checkout that is set up. It is shared, since making an environment takes seconds."""
    checkout = first_start[0]
    require(checkout, 1)
    venv, installed = checkout / ".venv", checkout.with_name("as installed")
    if not filecmp.cmp(venv / "ccpso-lite.json", installed / "ccpso-lite.json", shallow=False):
        shutil.rmtree(venv)
        shutil.copytree(installed, venv, symlinks=True)
    return checkout


def test_first_start_installs_prepares_and_opens_the_learners_folder(first_start):
    checkout, (prepare, lab) = first_start
    assert (prepare["module"], prepare["arguments"]) == ("ccpso_lite", ["prepare", "--no-download"])
    assert lab["module"] == "ccpso_lite"
    assert lab["arguments"] == ["start", str(checkout / "my-course")]
    assert Path(lab["prefix"]) == checkout / ".venv"


def test_a_folder_with_an_accent_is_found_in_a_locale_without_any(first_start):
    checkout = first_start[0]
    python = runpy.run_path(str(checkout / "run.py"))["PYTHON"]
    probe = [python, "-Ic", "import sys; print(ascii(sys.path))"]
    said = subprocess.check_output(probe, env=os.environ | {"LC_ALL": "C"})
    assert str(checkout) in ast.literal_eval(said.decode())


def test_a_learner_gets_a_fresh_copy_and_an_author_the_originals(checkout):
    (fresh,), _ = run(checkout, "fresh", "03")
    assert fresh["arguments"] == ["lessons", str(checkout / "my-course"), "--fresh", "03"]
    assert "Say which lesson" in run(checkout, "fresh", status=1)[1]
    (edit,), _ = run(checkout, "edit")
    assert edit["module"] == "jupyterlab"
    assert f"--ServerApp.root_dir={checkout}" in edit["arguments"]


def test_the_version_is_shown_without_any_set_up(tmp_path):
    checkout = new_checkout(tmp_path / "course")
    assert start(checkout, "--version").communicate()[0].split() == ["ccpso-lite", "1.0"]
    assert not (checkout / ".venv").exists()


def test_a_new_version_wants_a_new_install(tmp_path):
    checkout = new_checkout(tmp_path / "course")
    wanted_stamp = runpy.run_path(str(checkout / "run.py"))["wanted_stamp"]
    before = wanted_stamp()
    assert wanted_stamp() == before
    set_version(checkout, "1.1")
    assert wanted_stamp() != before and wanted_stamp()["root"] == before["root"]


@pytest.mark.parametrize(("length", "blamed"), [(97, "network"), (98, "too long for Windows")])
def test_windows_is_told_when_the_folders_path_is_too_long(length, blamed):
    why_it_failed = runpy.run_path(str(RUN))["why_it_failed"]
    why_it_failed.__globals__.update(WINDOWS=True, ROOT="x" * length, is_untested=lambda: False)
    assert blamed in why_it_failed()


def test_an_untested_python_builds_nothing_and_is_told_what_to_install(checkout):
    (checkout / "wheels").mkdir()
    project = checkout / "only_source-1"
    project.mkdir()
    backend = f"open({str(checkout / 'built')!r}, 'w').close()"
    (project / "backend.py").write_text(backend, encoding="utf-8")
    (project / "pyproject.toml").write_text(OWN_BACKEND, encoding="utf-8")
    with tarfile.open(checkout / "wheels" / "only_source-1.tar.gz", "w:gz") as source:
        source.add(project, project.name)
    (checkout / "requirements.txt").write_text("only-source==1", encoding="utf-8")
    script = RUN.read_text(encoding="ascii")
    try:
        outdated = re.sub(r"NEWEST_TESTED = .*", "NEWEST_TESTED = (3, 10)", script)
        (checkout / "run.py").write_text(outdated, encoding="ascii")
        messages = run(checkout, "setup", status=1)[1]
        assert "Install Python 3.10" in messages and "Check the network" not in messages
        assert not (checkout / "built").exists()

        tested = re.sub(r"NEWEST_TESTED = .*", "NEWEST_TESTED = (3, 99)", script)
        (checkout / "run.py").write_text(tested, encoding="ascii")
        assert "Check the network" in run(checkout, "setup", status=1)[1]
        assert (checkout / "built").exists()
    finally:
        shutil.copy(RUN, checkout)
        shutil.rmtree(checkout / "wheels")


def test_second_start_needs_nothing_to_install_from(checkout):
    for wheel in checkout.glob("*.whl"):
        wheel.unlink()
    (lab,), messages = run(checkout, "--port", "9999")
    assert lab["arguments"][-2:] == ["--port", "9999"]
    assert "Installing" not in messages


def test_test_command_passes_on_arguments_and_status(checkout):
    (tests,), _ = run(checkout, "test", "-k", "a or b", "--fail", status=3)
    assert tests["module"] == "pytest"
    assert "--nbval" in tests["arguments"]
    assert tests["arguments"][-3:] == ["-k", "a or b", "--fail"]
    assert (Path(tests["folder"]), tests["threads"]) == (checkout, "1")


def test_changed_requirements_are_installed_in_place(checkout):
    require(checkout, 2)
    reports, messages = run(checkout)
    assert reports[-1]["version"] == 2
    assert "Making" not in messages


def test_folder_of_wheels_stands_in_for_the_network(checkout):
    require(checkout, 3)
    (checkout / "wheels").mkdir()
    shutil.move(checkout / "stand_in-3-py3-none-any.whl", checkout / "wheels")
    (checkout / "requirements.txt").write_text("stand-in==3", encoding="utf-8")
    try:
        assert run(checkout)[0][-1]["version"] == 3
    finally:
        shutil.rmtree(checkout / "wheels")


def test_failed_update_still_opens_the_lessons_but_fails_the_tests(checkout):
    (checkout / "requirements.txt").write_text("./missing-1-py3-none-any.whl", encoding="utf-8")
    (lab,), messages = run(checkout)
    assert lab["version"] == 1
    assert "update failed" in messages
    reports, messages = run(checkout, "test", status=1)
    assert not reports
    assert "install failed" in messages


def test_install_is_not_disturbed_and_repairs_itself_when_killed(checkout):
    stalling = checkout / "stalling"
    stalling.mkdir()
    (stalling / "backend.py").write_text(STALLING_BACKEND, encoding="utf-8")
    (stalling / "pyproject.toml").write_text(OWN_BACKEND, encoding="utf-8")
    (checkout / "requirements.txt").write_text("./stalling\n", encoding="utf-8")
    process = start(checkout)
    try:
        while not (stalling / "started").exists():
            assert process.poll() is None, process.communicate()
            time.sleep(0.1)
        assert "Another run.py" in run(checkout, status=1)[1]
    finally:
        process.kill()
        (stalling / "started").unlink(missing_ok=True)
        process.communicate()

    # A half-written file, in a package that pip believes to be installed.
    next(checkout.glob(".venv/**/jupyterlab.py")).write_text("def (", encoding="utf-8")
    require(checkout, 1)
    assert run(checkout, "edit")[0][-1]["module"] == "jupyterlab"


def test_checkout_in_a_new_place_gets_a_new_environment(checkout, tmp_path):
    moved = shutil.copytree(checkout, tmp_path.resolve() / "moved", symlinks=True)
    stray = moved / ".venv" / "saved here by mistake.ipynb"
    stray.write_text("mine", encoding="utf-8")
    assert "made again" in run(moved)[1]
    pip_script = next(moved.glob(".venv/[bS]*/pip3*"))
    assert os.fsencode(moved) in pip_script.read_bytes()
    assert stray.read_text(encoding="utf-8") == "mine"


def test_environment_made_by_hand_is_used_as_it_is(checkout):
    (checkout / ".venv" / "ccpso-lite.json").unlink()
    theirs = next(checkout.glob(".venv/**/jupyterlab.py")).with_name("their_package.py")
    theirs.touch()
    assert run(checkout, "edit")[0][-1]["module"] == "jupyterlab"
    assert theirs.exists()


@pytest.mark.parametrize("name", [".venv", ".venv/lib/notes.txt"])
def test_what_is_not_an_environment_is_left_alone(tmp_path, name):
    checkout = new_checkout(tmp_path / "course")
    (checkout / name).parent.mkdir(parents=True, exist_ok=True)
    (checkout / name).write_text("mine", encoding="utf-8")
    assert "not a Python environment" in run(checkout, status=1)[1]
    assert (checkout / name).read_text(encoding="utf-8") == "mine"


def test_windows_does_not_delete_the_python_that_is_running(tmp_path, monkeypatch):
    checkout = new_checkout(tmp_path / "course")
    running = checkout / ".venv" / "Scripts" / "python.exe"
    running.parent.mkdir(parents=True)
    running.touch()
    make_venv = runpy.run_path(str(checkout / "run.py"))["make_venv"]
    monkeypatch.setitem(make_venv.__globals__, "WINDOWS", True)
    monkeypatch.setattr(sys, "prefix", str(checkout / ".venv"))
    with pytest.raises(SystemExit, match="Type deactivate"):
        make_venv()
    assert list((checkout / ".venv").rglob("*")) == [running.parent, running]


def test_site_tools_are_installed_on_first_use_only(checkout):
    (checkout / "tools").mkdir()
    (checkout / "tools" / "website.py").write_text(f"VERSION = 0{STAND_IN}", encoding="utf-8")
    (checkout / "requirements-site.txt").write_text("./none-1-py3-none-any.whl", encoding="utf-8")
    assert "site's tools could not be installed" in run(checkout, "site", status=1)[1]

    tools = stand_in(checkout, "site_tools", 1, ["jupyterlite_core"])
    (checkout / "requirements-site.txt").write_text(tools, encoding="utf-8")
    assert "Installing the site's tools" in run(checkout, "site")[1]
    (built,), messages = run(checkout, "site", "--repository", "a/b")
    assert (built["module"], built["arguments"]) == ("tools.website", ["--repository", "a/b"])
    assert "Installing" not in messages


def test_serving_needs_no_environment(tmp_path):
    checkout = new_checkout(tmp_path / "course")
    shutil.copytree(RUN.with_name("tools") / "website", checkout / "tools" / "website")
    assert "Build it with" in run(checkout, "serve", status=1)[1]
    (checkout / "site").mkdir()
    (checkout / "site" / "index.html").write_text("the book", encoding="utf-8")
    if os.name == "nt":
        pytest.skip("the server is a child of run.py there, and would outlive the test")
    process = start(checkout, "serve", "--port", "0")
    try:
        port = re.search(r"localhost:(\d+)", process.stdout.readline())[1]
        connection = http.client.HTTPConnection("127.0.0.1", int(port), timeout=60)
        connection.request("GET", "/")
        assert connection.getresponse().read() == b"the book"
    finally:
        process.kill()
        process.communicate()
    assert not (checkout / ".venv").exists()


def test_mistyped_command_installs_nothing(tmp_path):
    checkout = new_checkout(tmp_path / "course")
    assert "python3 run.py test" in run(checkout, "tset", status=1)[1]
    assert not (checkout / ".venv").exists()


def test_old_python_can_parse_the_script():
    tree = ast.parse(RUN.read_text(encoding="ascii"), feature_version=(3, 4))
    for node in ast.walk(tree):
        assert not isinstance(node, ast.JoinedStr)
        assert not (getattr(node, "annotation", None) or getattr(node, "returns", None))


def test_old_python_is_told_what_to_do(tmp_path):
    checkout = new_checkout(tmp_path / "course")
    pretend = "import sys; sys.version_info = (3, 10, 4); exec(open('run.py').read())"
    done = subprocess.run([sys.executable, "-c", pretend], cwd=checkout, capture_output=True)
    assert done.returncode == 1
    assert b"needs Python 3.11 or newer, and this is Python 3.10" in done.stderr
    assert not (checkout / ".venv").exists()
