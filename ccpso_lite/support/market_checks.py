"""Checks on what a `Market` is made from."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import guards
from .display import first_few


def check_size(n: int) -> None:
    """Checking a covariance matrix takes room for four copies of it."""
    guards.fits_in_memory(f"A market of {n:,} assets", 4 * 8 * n * n, "Use fewer assets")


def numbers(name: str, values: ArrayLike) -> np.ndarray:
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers only, in rows of one length: {error}") from None
    guards.finite(name, array)
    return array


def match_labels(mean: Any, cov: Any) -> tuple[list[Any], Any]:
    """The assets' labels, if pandas objects bring any, and `cov` in that order."""
    labels = list(mean.index) if hasattr(mean, "loc") else []
    if not hasattr(cov, "columns"):
        return labels, cov
    if _only_numbered(cov.columns, beside=cov.index):
        cov = cov.set_axis(cov.index, axis=1)
    if not labels or _only_numbered(labels, beside=cov.columns):
        labels = list(cov.columns)
    if _only_numbered(cov.columns, beside=labels):
        cov = cov.set_axis(labels, axis=1)
    if _only_numbered(cov.index, beside=cov.columns):
        cov = cov.set_axis(cov.columns, axis=0)
    for side, found in (("rows", list(cov.index)), ("columns", list(cov.columns))):
        check_unique(found)
        if odd := sorted(map(str, set(labels) ^ set(found))):
            raise ValueError(
                f"The labels of mean and of cov's {side} disagree on {first_few(odd, 5)}. "
                "Give both the same assets; their order does not matter."
            )
    return labels, cov.loc[labels, labels]


def _only_numbered(labels: Any, beside: Any) -> bool:
    """Whether these are the 0, 1, 2, … that pandas gives for want of the labels `beside`."""
    return list(labels) == list(range(len(beside))) and set(labels) != set(beside)


def check_unique(names: Sequence[Any]) -> None:
    if twice := [str(name) for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f"Asset names repeat: {first_few(twice, 5)}. Rename or drop the copies.")


def check_covariance(cov: np.ndarray, n: int) -> None:
    if cov.shape != (n, n):
        raise ValueError(f"mean has {n} assets, so cov must be {n} × {n}; got shape {cov.shape}.")
    variances = np.diag(cov).copy()
    for i in range(n):
        mismatch = np.abs(cov[i] - cov[:, i]) > 1e-6 * np.sqrt(np.abs(variances[i] * variances))
        if mismatch.any():
            j = mismatch.argmax()
            raise ValueError(
                f"cov is not symmetric: cov[{i}, {j}] is {cov[i, j]:g} but cov[{j}, {i}] is "
                f"{cov[j, i]:g}. Fill in both triangles with the same numbers."
            )
    # A Cholesky factor exists only if every portfolio has a positive variance. Raising each
    # variance by 0.1% lets singular matrices through, also when their entries were rounded.
    np.fill_diagonal(cov, variances * 1.001 + 1e-30)
    if not _has_cholesky_factor(cov):
        raise ValueError(
            "cov is not positive semidefinite: some portfolio would have a negative variance. "
            "Look for a correlation beyond ±1, or estimate every entry from the same dates."
        )
    np.fill_diagonal(cov, variances)


def _has_cholesky_factor(matrix: np.ndarray) -> bool:
    try:
        factor = np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        return False
    return not np.isnan(factor.diagonal()).any()  # in a browser, NumPy gives NaN and no error
