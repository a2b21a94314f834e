"""Lets earlier copies of the workshop go on whether or not their last exercise is solved."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...checks import cv_pso

__all__ = ["line_to_race"]


def line_to_race(notebook: Mapping[str, Any]) -> Callable[..., np.ndarray]:
    """The notebook's `the_one_line` if it passes its check, or else a ready-made one.

    This takes the notebook's variables because a typing mistake leaves the function undefined.
    """
    try:
        cv_pso.the_one_line(notebook["the_one_line"])
    except Exception:  # whatever is wrong, the exercise's own cell has said so
        print("Racing a ready-made line. When exercise 3 says ✓, run this cell again for yours.")
        return _ready_made
    print("Racing your own line.")
    return notebook["the_one_line"]


def _ready_made(x: np.ndarray, held: np.ndarray, variant: str) -> np.ndarray:
    return held if variant == "sv" else x
