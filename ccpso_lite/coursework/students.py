"""From a student ID to that student's own market."""

import hashlib
import re
import unicodedata

import numpy as np

from ..data.generated import SECTORS
from ..market import Market

SECTOR_SIZES = (24, 20, 18, 16, 12, 10, 8, 6, 6)


def plain_id(student_id: str) -> str:
    """One spelling for each ID: case and spaces do not count, and leading zeros do.

    A character that a file's name cannot hold counts as an underscore.
    """
    text = unicodedata.normalize("NFKC", student_id).casefold()
    text = "".join(c for c in text if not c.isspace() and unicodedata.category(c)[0] != "C")
    return re.sub(r'[/\\:*?"<>|]', "_", text)


def student_market(student_id: str) -> Market:
    """A market of 120 invented stocks, built like the practice market but from a student ID.

    The first four letters of a stock's name are its sector. The sectors differ in size, their
    stocks are listed in no particular order, and one of them is booming.
    """
    if not isinstance(student_id, str):
        raise TypeError('Put your student ID in quotes, leading zeros and all, like "0012345".')
    if not plain_id(student_id):
        raise ValueError("Type your student ID between the quotes above, and run that cell again.")
    n = sum(SECTOR_SIZES)

    def uniform(what: str, low: float = 0, high: float = 1, size: int = n) -> np.ndarray:
        # NumPy may change its random numbers between versions. A hash never changes.
        digest = hashlib.shake_256(f"{what}:{plain_id(student_id)}".encode()).digest(4 * size)
        return low + (high - low) * (np.frombuffer(digest, "<u4") / 2**32)

    sector = np.repeat(np.arange(len(SECTORS)), SECTOR_SIZES)
    sector = sector[np.argsort(uniform("listing"), kind="stable")]
    titles = np.argsort(uniform("titles", size=len(SECTORS)), kind="stable")
    with_market = uniform("market", 0.012, 0.030)
    with_sector = uniform("sector", 0.010, 0.022)
    alone = uniform("alone", 0.018, 0.042)
    mean = uniform("mean", -0.001, 0.002) + uniform("luck", -0.001, 0.002) + 0.003 * (sector == 0)

    cov = np.outer(with_sector, with_sector) * (sector[:, None] == sector)
    cov += np.outer(with_market, with_market) + np.diag(alone * alone)
    names = []
    for stock, its_sector in enumerate(sector):
        number = np.sum(sector[: stock + 1] == its_sector)
        names.append(f"{SECTORS[titles[its_sector]]}{number:02d}")
    return Market(mean, cov, names, label=f"Market of {student_id.strip()} (generated)")
