"""Lesson 06's stored runs: 50 particles and 60 iterations, on the practice market."""

from functools import cache

import numpy as np
import pandas as pd

from ..support import guards
from ..support.course import data_path


@cache
def _stored() -> pd.DataFrame:
    return pd.read_csv(data_path("small_swarms.csv.gz"), dtype={"c": str})


def map_runs() -> pd.DataFrame:
    """A row for each run of SV and CV at every K and c of the map."""
    runs = _stored()
    return runs[runs["stage"] == "map"]


def tuned_runs(variant: str) -> np.ndarray:
    """Where a variant ended at K = 10 and its best c, on seeds that the map does not use."""
    guards.one_of("variant", variant, ("sv", "cv"))
    return _stored().query("stage == 'final' and variant == @variant")["value"].to_numpy()
