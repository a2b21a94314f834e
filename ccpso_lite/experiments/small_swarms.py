"""Lesson 06's stored runs: 50 particles and 60 iterations, on the practice market."""

from functools import cache

import pandas as pd

from ..support.course import data_path


@cache
def _stored() -> pd.DataFrame:
    return pd.read_csv(data_path("small_swarms.csv.gz"), dtype={"c": str})


def map_runs() -> pd.DataFrame:
    """A row for each run of SV and CV at every K and c of the map."""
    runs = _stored()
    return runs[runs["stage"] == "map"]
