"""Tell columns of prices from columns of returns, in a sheet that has both."""

import numpy as np

ROWS = 300  # the first rows are enough
FEWEST = 8  # numbers in a column; fewer tell too little
COMPARED = 60  # rows in which a column is compared with the changes of others
FEWEST_COMPARED = 12  # with fewer, a large table could hold a match by chance


def like_prices(numbers: np.ndarray, above: float = 2) -> np.ndarray:
    """Mark the positive columns that change slowly. Interest rates do too, but most are below 2."""
    marked = np.zeros(numbers.shape[1], dtype=bool)
    for j, column in _long_columns(numbers):
        if column.min() > 0 and np.median(column) > above:
            marked[j] = np.median(np.abs(np.diff(np.log(column)))) < 0.12
    return marked


def like_returns(numbers: np.ndarray) -> np.ndarray:
    """Mark the columns that often change sign."""
    marked = np.zeros(numbers.shape[1], dtype=bool)
    for j, column in _long_columns(numbers):
        column = column[column != 0]
        turns = np.count_nonzero(column[1:] * column[:-1] < 0)
        varied = len(np.unique(column[column < 0])) > 1  # a code for gaps is always the same
        marked[j] = varied and turns > 0.2 * len(column)
    return marked


def like_gross(numbers: np.ndarray) -> np.ndarray:
    """Mark the columns that jump about near 1, as 1 + return does."""
    marked = np.zeros(numbers.shape[1], dtype=bool)
    for j, column in _long_columns(numbers):
        distance = np.median(np.abs(column - 1))
        marked[j] = distance < 0.25 and np.median(np.abs(np.diff(column))) > 0.6 * distance
    return marked


def all_leap(numbers: np.ndarray) -> bool:
    """Whether every column's size typically changes by half from row to row, as no price's does."""
    sizes = np.where(numbers == 0, np.nan, np.abs(numbers))
    steps = [np.abs(np.diff(np.log(column))) for _, column in _long_columns(sizes)]
    return bool(steps) and all(np.median(step) > np.log(1.5) for step in steps)


def _long_columns(numbers: np.ndarray) -> list[tuple[int, np.ndarray]]:
    """Each column's position and its first numbers, if it has enough."""
    columns = [column[~np.isnan(column)][:ROWS].copy() for column in numbers.T]
    return [(j, column) for j, column in enumerate(columns) if len(column) >= FEWEST]


def worked_returns(numbers: np.ndarray) -> np.ndarray:
    """Mark the columns that hold the changes in another column's prices.

    A correlation finds them in any form: simple, gross or log, decimal or percent. A change may
    stand in the row of its later price, or of its earlier one, or be counted from the first price.
    """
    worked = np.zeros(numbers.shape[1], dtype=bool)
    no_price = (numbers < 0).any(axis=0) | like_gross(numbers[:ROWS])
    positive = ~no_price & (numbers > 0).any(axis=0)
    if not positive.any():
        return worked
    from_zero = numbers[0] == 0  # as a cumulative return is, which may never be negative
    for j in np.flatnonzero(no_price | from_zero):
        first = max(0, int(np.isfinite(numbers[:, j]).argmax()) - 1)
        rows = numbers[first : first + COMPARED]
        column = rows[:, [j]]
        prices = rows[:, positive & (np.arange(len(positive)) != j)]
        prices = np.where(prices > 0, prices, np.nan)
        if no_price[j]:
            worked[j] = _is_change_of_any(column, prices)
        if (column <= 0).any():
            worked[j] |= _is_gain_of_any(column, prices)
    return worked


def _is_change_of_any(column: np.ndarray, prices: np.ndarray) -> bool:
    ratios = prices[1:] / prices[:-1]
    forms = (ratios, 1 / ratios, np.log(ratios), np.diff(prices, axis=0))
    places = (column[1:], column[:-1])
    return any(_in_step(changes, beside).any() for changes in forms for beside in places)


def _is_gain_of_any(column: np.ndarray, prices: np.ndarray) -> bool:
    """Whether it is a cumulative return: one that moves in step with a price itself."""
    steps = np.diff(column, axis=0)
    forms = (np.diff(prices, axis=0), np.diff(np.log(prices), axis=0))
    in_step = np.any([_in_step(form, steps, beyond=0.9999) for form in forms], axis=0)
    return bool(like_prices(prices[:, in_step], above=0).any())


def _in_step(table: np.ndarray, column: np.ndarray, beyond: float = 0.99) -> np.ndarray:
    """Mark the table's columns whose correlation with `column` is beyond this, with either sign."""
    both = np.isfinite(table) & np.isfinite(column)
    pairs = both.sum(axis=0)

    def deviations(numbers: np.ndarray) -> np.ndarray:
        mean = np.where(both, numbers, 0).sum(axis=0) / np.maximum(pairs, 1)
        return np.where(both, numbers - mean, 0)

    a, b = deviations(table), deviations(column)
    close = (a * b).sum(axis=0) ** 2 > beyond**2 * (a * a).sum(axis=0) * (b * b).sum(axis=0)
    return close & (pairs >= FEWEST_COMPARED)
