"""Checks on arguments, each with an error that says what to do."""

import math
import numbers
import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

DEFAULT_MEMORY_MB = 2000
CONTAINER_CAPS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def whole_number(name: str, value: Any, least: int) -> int:
    """Return `value` as an int, if it is a whole number no smaller than `least`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, {least} or more; got {value!r}.")
    return int(value)


def non_negative(name: str, value: Any) -> float:
    """Return `value` as a float, if it is a finite number that is not negative."""
    if not isinstance(value, numbers.Real) or not 0 <= float(value) < math.inf:
        raise ValueError(f"{name} must be a finite number, 0 or more; got {value!r}.")
    return float(value)


def cardinality(k: Any, n: int) -> int:
    """Return `k` as an int, if that many of `n` assets can be held."""
    if isinstance(k, bool) or not isinstance(k, numbers.Integral) or not 1 <= int(k) <= n:
        raise ValueError(f"k must be a whole number from 1 to {n}, the market's size; got {k!r}.")
    return int(k)


def one_of(name: str, value: Any, choices: Sequence[str]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}.")


def finite(name: str, array: np.ndarray) -> None:
    if not np.isfinite(array).all():
        where = np.argwhere(~np.isfinite(array))[0].tolist()
        raise ValueError(f"{name} has NaN or infinity, first at {where}. Fill or drop that entry.")


def advice_on(unknown_setting: str) -> str:
    """A sentence, after a space, for a setting that other libraries have; otherwise nothing."""
    if re.match("m(in|ax)imi[sz]e|direction|sense", unknown_setting):
        return " Larger is always better here. To minimise a cost, return minus the cost."
    if unknown_setting in ("budget", "evaluations"):
        return " A swarm's budget is particles × (iterations + 1)."
    return ""


def warn(message: str, stacklevel: int) -> None:
    """Warn every time. Python would stay silent when the same cell is run again."""
    with warnings.catch_warnings():  # on the way in, it forgets which warnings it has shown
        warnings.warn(message, RuntimeWarning, stacklevel=stacklevel + 1)


def memory_limit() -> int:
    """In megabytes: CCPSO_MEMORY_MB, or else what suits this computer."""
    caps = [Path(name).read_bytes().strip() for name in CONTAINER_CAPS if os.access(name, os.R_OK)]
    halves = [int(cap) // 2_000_000 for cap in caps if cap.isdigit()]  # Jupyter needs room too
    setting = os.environ.get("CCPSO_MEMORY_MB") or str(min([DEFAULT_MEMORY_MB, *halves]))
    if not setting.isdecimal():
        raise ValueError(f"CCPSO_MEMORY_MB must be a whole number of megabytes; got {setting!r}.")
    return int(setting)


def fits_in_memory(what: str, size_in_bytes: float, remedy: str) -> None:
    """Refuse work that would need more than CCPSO_MEMORY_MB, before any of it is allocated."""
    limit = memory_limit()
    if size_in_bytes > limit * 1e6:
        raise MemoryError(
            f"{what} would need about {size_in_bytes / 1e6:,.0f} MB; the limit is {limit} MB. "
            f"{remedy}, or set the environment variable CCPSO_MEMORY_MB to a higher limit."
        )
