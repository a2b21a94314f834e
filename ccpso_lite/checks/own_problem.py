"""Checks for project 2: holding rows back, and the objective of a regression."""

from typing import Any

import numpy as np

from .verdicts import call, exercise, need, number, same


@exercise("hold_back")
def no_row_in_both(answer: Any) -> str:
    need(isinstance(answer, tuple) and len(answer) == 2, "Pass both: (train, test).")
    train, test = map(np.asarray, answer)
    for rows in train, test:
        is_list = rows.ndim == 1 and rows.dtype.kind in "iu"
        need(is_list, "train and test should each be a list of row numbers.")
    shared = len(np.intersect1d(train, test))
    need(not shared, f"{shared} rows are in both train and test. A test row must stay unseen.")
    everything = np.sort(np.concatenate([train, test]))
    need(same(everything, np.arange(len(everything))), "Use each row once, counting from 0.")
    share = len(test) / len(everything)
    need(0.2 <= share <= 0.5, f"You hold back {share:.0%} of the rows. Choose 20% to 50%.")
    return f"The search will see {len(train)} rows, and {len(test)} are held back."


def _r_squared(
    X: np.ndarray, y: np.ndarray, X_new: np.ndarray, y_new: np.ndarray, constant: bool = True
) -> float:
    """By the normal equations. Centring on the means does the work of a constant."""
    x_mean, y_mean = constant * X.mean(axis=0), constant * y.mean()
    centred = X - x_mean
    slopes = np.linalg.solve(centred.T @ centred, centred.T @ (y - y_mean))
    misses = y_new - y_mean - (X_new - x_mean) @ slopes
    return float(1 - np.mean(misses**2) / y_new.var())


@exercise("r_squared")
def fitted_on_some_rows_and_judged_on_others(function: Any) -> str:
    rng = np.random.default_rng(0)
    for chosen in map(np.array, ([0, 2], [1], [1, 3, 4])):
        X, X_new = rng.normal(size=(30, 5)), rng.normal(size=(20, 5))
        slopes = rng.uniform(1, 2, 5)
        y, y_new = (3 + rows @ slopes + rng.normal(size=len(rows)) for rows in (X, X_new))
        got = number(call(function, chosen, X, y, X_new, y_new))
        old, new = (X[:, chosen], y), (X_new[:, chosen], y_new)
        right = _r_squared(*old, *new)
        slips = {
            "Fit a constant too: add a column of ones.": _r_squared(*old, *new, constant=False),
            "Judge the fit on X_new and y_new.": _r_squared(*old, *old),
            "Fit on X and y, and only judge on the new rows.": _r_squared(*new, *new),
            "Use only the chosen columns.": _r_squared(X, y, X_new, y_new),
            "That is the share left unexplained. Subtract it from 1.": 1 - right,
        }
        matches = [advice for advice, value in slips.items() if same(got, value)]
        advice = matches[0] if matches else "Fit the slopes by least squares, on X and y."
        need(
            same(got, right),
            f"On a small test table, yours gives {got:.4f}; it should give {right:.4f}. {advice}",
        )
    return "With this function, any method of the course can choose features."
