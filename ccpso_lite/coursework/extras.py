"""The libraries that only an instructor installs, imported at the moment they are used."""

from importlib import import_module
from typing import Any


def load(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError as error:
        raise ImportError(
            f"Releasing and grading need the instructor's libraries ({error}). "
            "First run: python -m pip install nbgrader latex2mathml nh3"
        ) from None
