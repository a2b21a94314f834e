#!/usr/bin/python3
# Not "env python3": some of Windows' py launchers follow that to the Microsoft Store.
"""Set up the course in .venv, if that is not done yet, and start it.

    python3 run.py [JupyterLab options]     open your lessons, in my-course/, where you stopped
    python3 run.py fresh 03                 get a fresh copy of a lesson, and keep yours beside it
    python3 run.py edit                     for authors: open the originals, in notebooks/
    python3 run.py test [pytest options]    run the tests, the lessons among them
    python3 run.py setup                    only set up
    python3 run.py site [--help]            build the course's web site, in site/
    python3 run.py serve [--room]           show that site, on this computer or to a room
    python3 run.py --version

On Windows, type py for python3.
"""

# An old Python has to parse this whole file before it can print the message below.
# Hence no f-strings, and types in comments.
import sys

if sys.version_info < (3, 11):
    sys.exit(
        "ccpso-lite needs Python 3.11 or newer, and this is Python {}.{}.\n"
        "Install Python 3.15 from https://www.python.org/downloads/ and start again with it:\n"
        "    python3.15 run.py        (on Windows: py -3.15 run.py)".format(*sys.version_info[:2])
    )

import hashlib
import json
import os
import runpy
import shutil
import signal
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
MY_COURSE = ROOT / "my-course"
WINDOWS = os.name == "nt"
PYTHON = VENV / "Scripts" / "python.exe" if WINDOWS else VENV / "bin" / "python"
# All that venv and pip put in an environment. Nothing else is ever deleted.
VENV_PARTS = "bin etc include Include lib Lib lib64 Scripts share pyvenv.cfg".split()  # noqa: SIM905
# Says where and from what the environment was made, or that an install is under way.
STAMP = VENV / "ccpso-lite.json"
UNFINISHED = {"root": "unfinished"}
SITE_STAMP = VENV / "ccpso-lite-site.txt"  # a copy of the site's requirements, once installed

NEWEST_TESTED = (3, 15)
# Windows allows 259 characters to a path, of which JupyterLab's longest file needs the rest.
LONGEST_ON_WINDOWS = 97

COMMANDS = ("lab", "fresh", "edit", "test", "setup", "site", "serve")
EDIT = ["jupyterlab", "--ServerApp.root_dir=" + str(ROOT)]
# With no path given, pytest takes tests/ and notebooks/ from pyproject.toml.
TEST = ["pytest", "--nbval", "--nbval-current-env", "--nbval-sanitize-with", "tests/nbval.cfg"]
# loadscope keeps the cells of a notebook in one worker, in order.
TEST += ["-n", "2", "--dist", "loadscope", "--no-loadscope-reorder"]
ONE_THREAD = "OMP_NUM_THREADS OPENBLAS_NUM_THREADS MKL_NUM_THREADS VECLIB_MAXIMUM_THREADS"


def say(message):
    # type: (str) -> None
    sys.stderr.write(message + "\n")
    sys.stderr.flush()


def environment():
    # type: () -> dict[str, str]
    """Return the variables of an activated .venv, less any that lead to other packages."""
    env = dict(os.environ, VIRTUAL_ENV=str(VENV), JUPYTER_PREFER_ENV_PATH="1", PIP_USER="0")
    env["PATH"] = str(PYTHON.parent) + os.pathsep + env.get("PATH", "")
    env.pop("PYTHONHOME", None)
    env.pop("PYTHONPATH", None)
    return env


def succeeds(*arguments):
    # type: (str) -> bool
    """Run the environment's Python, and say whether all went well."""
    try:
        return subprocess.call([str(PYTHON)] + list(arguments), env=environment()) == 0
    except OSError:
        return False


def has(*modules):
    # type: (str) -> bool
    """Say whether the environment's Python starts, is new enough and can find these modules."""
    probe = (
        "import sys; sys.version_info >= (3, 11) or sys.exit(1); import importlib.util as u; "
        "sys.exit(not all(map(u.find_spec, sys.argv[1:])))"
    )
    return succeeds("-I", "-c", probe, *modules)


def is_untested():
    # type: () -> bool
    """Say whether the environment's Python is newer than any that the course is tested on."""
    probe = "import sys; sys.exit(sys.version_info[:2] <= {})".format(NEWEST_TESTED)
    return succeeds("-I", "-c", probe)


def version():
    # type: () -> str
    return runpy.run_path(str(ROOT / "ccpso_lite" / "_version.py"))["__version__"]


def wanted_stamp():
    # type: () -> dict[str, str]
    """A new version is installed too, since pip keeps copies of its number and its extension."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    return {"root": str(ROOT), "recipe": hashlib.sha256(recipe).hexdigest(), "version": version()}


def read_stamp():
    # type: () -> dict[str, str] | None
    """Return the stamp, or None if this script has never worked on .venv."""
    if not STAMP.is_file():
        return None
    try:
        return dict(json.loads(STAMP.read_bytes()))
    except (ValueError, TypeError):
        return UNFINISHED


def write_stamp(stamp):
    # type: (dict[str, str]) -> None
    STAMP.write_text(json.dumps(stamp), encoding="utf-8")


def is_ready():
    # type: () -> bool
    return read_stamp() == wanted_stamp() and has("ccpso_lite", "jupyterlab", "pytest")


def lock(descriptor):
    # type: (int) -> None
    """Keep a second start out of an install. The system frees the lock however this one ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        sys.exit("Another run.py is installing the course here. Let it finish, then start again.")
    except OSError:
        pass  # Some network drives have no locks.


def make_venv():
    # type: () -> None
    """Make an empty environment, in place of any that is there."""
    if VENV.is_symlink():
        sys.exit("{} links to an environment that cannot be used. Remove the link.".format(VENV))
    if WINDOWS and Path(sys.prefix).resolve() == VENV:
        sys.exit(
            "{} has to be made again, but this very Python runs from it, and Windows cannot\n"
            "delete a running program. Type deactivate, or open a new terminal, and start again.\n"
            "Nothing was changed.".format(VENV)
        )
    say("Making a Python environment in {}".format(VENV))
    VENV.mkdir(exist_ok=True)
    write_stamp(UNFINISHED)
    for part in (VENV / name for name in VENV_PARTS):
        if part.is_symlink() or part.is_file():
            part.unlink()
        elif part.is_dir():
            shutil.rmtree(part)
    # If .venv was active, sys.executable has just been deleted.
    base_python = getattr(sys, "_base_executable", sys.executable)
    if subprocess.call([base_python, "-m", "venv", str(VENV)]) != 0:
        sys.exit(
            "Python could not make an environment. On Debian or Ubuntu, run\n"
            "    sudo apt install python{}.{}-venv\nand start again.".format(*sys.version_info[:2])
        )


def pip_install(requirements):
    # type: (str) -> bool
    pip = ["-m", "pip", "install", "--disable-pip-version-check", "-r", requirements]
    if (ROOT / "wheels").is_dir():
        pip += ["--no-index", "--find-links", "wheels"]
    if is_untested():
        pip += ["--only-binary", ":all:"]  # a build from source is slow, and needs a compiler
    installed = succeeds(*pip)
    shorten_path_file()
    return installed


def shorten_path_file():
    # type: () -> None
    """Let .venv name the course's folder by a relative path, which has no accents.

    The install writes that path in UTF-8. Python 3.11 reads it in the locale's encoding, and
    cannot even start if that fails.
    """
    if str(ROOT).isascii():
        return
    for file in VENV.glob("[Ll]ib/**/site-packages/*ccpso_lite*.pth"):
        file.write_text(os.path.relpath(ROOT, file.parent) + "\n", encoding="ascii")


def why_it_failed():
    # type: () -> str
    if WINDOWS and len(str(ROOT)) > LONGEST_ON_WINDOWS:
        return (
            "The install failed; pip's reason is above. If it names a file that it cannot find,\n"
            "this folder's path is too long for Windows: it has {} characters, and {} is the\n"
            "limit. Move the folder, for example to C:\\ccpso-lite, and start again."
        ).format(len(str(ROOT)), LONGEST_ON_WINDOWS)
    if not is_untested():
        return (
            "The install failed; pip's reason is above. Check the network and the free disk\n"
            "space, and start again."
        )
    return (
        "The install failed. This Python is newer than any that the course is tested on. If pip\n"
        'says "No matching distribution" above, a library has no ready-made package for it yet.\n'
        "Install Python {0} from https://www.python.org/downloads/, delete the folder .venv,\n"
        "and start again with it:\n"
        "    python{0} run.py        (on Windows: py -{0} run.py)"
    ).format("{}.{}".format(*NEWEST_TESTED))


def install(allow_outdated):
    # type: (bool) -> None
    """Bring .venv up to date, starting afresh if it is unfinished, moved or broken."""
    stamp, wanted = read_stamp(), wanted_stamp()
    is_venv = stamp is not None or (VENV / "pyvenv.cfg").is_file()
    if not is_venv and VENV.exists() and (VENV.is_file() or any(VENV.iterdir())):
        sys.exit("{} is not a Python environment. Rename it, and start again.".format(VENV))

    reusable = is_venv and (stamp is None or stamp.get("root") == wanted["root"]) and has()
    if not reusable:
        if is_venv:
            say("The environment is unfinished, moved or broken, so it will be made again.")
        make_venv()
    elif not has("pip"):
        succeeds("-m", "ensurepip")

    if (ROOT / "wheels").is_dir():
        say("Installing the course from wheels/. To use the network instead, rename that folder.")
    else:
        say("Installing the course. The first time, this needs a network and a few minutes.")
    write_stamp(UNFINISHED)
    if pip_install("requirements.txt"):
        write_stamp(wanted)
        if not succeeds("-m", "ccpso_lite", "prepare", "--no-download"):
            say("The fast engine could not be prepared; going on without that step.")
        return

    # pip gave up in good order, so whatever worked before still does.
    if reusable:
        write_stamp({"root": wanted["root"]})
        if allow_outdated and has("ccpso_lite", "jupyterlab"):
            say("The update failed (see above). Going on with the libraries already installed.")
            return
    sys.exit(why_it_failed())


def install_site_tools():
    # type: () -> None
    wanted = (ROOT / "requirements-site.txt").read_bytes()
    if SITE_STAMP.is_file() and SITE_STAMP.read_bytes() == wanted and has("jupyterlite_core"):
        return
    say("Installing the site's tools. The first time, this needs a network.")
    if not pip_install("requirements-site.txt"):
        sys.exit("The site's tools could not be installed; pip's reason is above.")
    SITE_STAMP.write_bytes(wanted)


def hand_over(arguments, env, python=PYTHON):
    # type: (list[str], dict[str, str], Path) -> int
    """Run a module, leaving Ctrl-C for it to handle."""
    command = [str(python), "-m"] + arguments
    if not WINDOWS:
        os.execve(command[0], command, env)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, env=env)


def main(arguments):
    # type: (list[str]) -> int
    if arguments[:1] in (["-h"], ["--help"], ["help"]):
        print(__doc__)
        return 0
    if arguments == ["--version"]:
        print("ccpso-lite " + version())
        return 0
    command = arguments.pop(0) if arguments and not arguments[0].startswith("-") else "lab"
    if command not in COMMANDS or (command == "setup" and arguments):
        sys.exit("run.py does not understand {!r}.\n\n{}".format(" ".join(sys.argv[1:]), __doc__))
    if command == "fresh" and not arguments:
        sys.exit("Say which lesson, as in: run.py fresh 03")

    os.chdir(ROOT)
    if command == "serve":  # needs no set-up, and so no network
        return hand_over(
            ["tools.website.serve"] + arguments, dict(os.environ), Path(sys.executable)
        )
    if not is_ready():
        with open(ROOT / ".venv.lock", "ab") as file:
            lock(file.fileno())
            install(allow_outdated=command in ("lab", "fresh", "edit"))

    env = environment()
    if command == "site":
        with open(ROOT / ".venv.lock", "ab") as file:
            lock(file.fileno())
            install_site_tools()
        return hand_over(["tools.website"] + arguments, env)
    if command == "test":
        env.update(dict.fromkeys(ONE_THREAD.split(), "1"))
        return hand_over(TEST + arguments, env)
    if command == "lab":
        return hand_over(["ccpso_lite", "start", str(MY_COURSE)] + arguments, env)
    if command == "fresh":
        return hand_over(["ccpso_lite", "lessons", str(MY_COURSE), "--fresh"] + arguments, env)
    if command == "edit":
        say("Opening the originals. What you save here changes the course itself.")
        as_root = sys.platform != "win32" and os.geteuid() == 0
        return hand_over(EDIT + (["--allow-root"] if as_root else []) + arguments, env)
    say("The course is set up.")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Start again, and the set-up will repair itself.")
    except OSError as error:
        sys.exit(
            "run.py: {}\nIt needs the whole course, in a folder it can write to, "
            "with no JupyterLab running from it during an install.".format(error)
        )
