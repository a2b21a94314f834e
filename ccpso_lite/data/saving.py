"""Save a chosen portfolio as a CSV file."""

import csv
import io
import itertools
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..market import Market
from ..objective import checked_selection
from ..support.course import write_new
from ..support.display import spreadsheet_text


def save_portfolio(
    market: Market, selection: ArrayLike, path: str | Path = "portfolio.csv", again: bool = True
) -> Path:
    """Write each selected asset's name, weight, mean and volatility; return the file's path.

    Nothing is overwritten: if portfolio.csv exists, the new file is portfolio-2.csv, and so on.
    With `again=False`, no new file is made if one of those already holds the same.
    """
    chosen = np.ravel(checked_selection(selection, market.n))
    writer = csv.writer(text := io.StringIO(), quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["asset", "weight", "mean_per_period", "volatility_per_period"])
    for i in chosen:
        figures = 1 / len(chosen), float(market.mean[i]), float(market.volatility[i])
        writer.writerow([spreadsheet_text(market.names[i]), *figures])
    content = text.getvalue().encode("utf-8-sig")  # -sig: Excel sees UTF-8

    wanted = target = Path(path).expanduser()
    copies = itertools.count(2)
    while target.exists():
        if not again and target.is_file() and target.read_bytes() == content:
            return target
        target = wanted.with_stem(f"{wanted.stem}-{next(copies)}")
    write_new(target, content)
    return target
