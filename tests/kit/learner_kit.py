"""Small notebooks, and real git, for the tests of a learner's folder."""

import json
import os
import shutil
import subprocess

import pytest

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def git(folder, *arguments, status=0):
    """Run git in a scratch repository, without this computer's settings."""
    env = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    env |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1", "LC_ALL": "C"}
    command = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", *arguments]
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, encoding="utf-8")
    assert status in (None, done.returncode), done.stdout + done.stderr
    return done.stdout + done.stderr


def commit(folder):
    git(folder, "add", ".")
    git(folder, "commit", "-m", "An edition")


def write(path, *sources, runs=None):
    """Save a notebook of code cells. `runs` gives their run numbers; the default is none."""
    cells = [
        {
            "cell_type": "code",
            "execution_count": run,
            "id": f"cell-{place}",
            "metadata": {},
            "outputs": [{"name": "stdout", "output_type": "stream", "text": ["é"]}] if run else [],
            "source": [source],
        }
        for place, (source, run) in enumerate(zip(sources, runs or [None] * 9, strict=False))
    ]
    notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(json.dumps(notebook, indent=1).encode())
    return path.read_bytes()


def texts(path):
    return ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]]


def contents(folder):
    """Every file but git's own, by its name."""
    paths = (path for path in folder.rglob("*") if path.is_file() and ".git" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
