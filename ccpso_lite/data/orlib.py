"""Real markets from J. E. Beasley's OR-Library: finding, downloading and reading its files."""

import hashlib
import os
import uuid
from pathlib import Path

import numpy as np

from ..market import Market
from ..support import guards
from ..support.course import write_new
from .generated import practice_market

HOME = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/"
TIMEOUT_SECONDS = 5
BUSY = (429, 500, 502, 503, 504)
MARKETS = {
    "port1": "Hang Seng",
    "port2": "DAX",
    "port3": "FTSE",
    "port4": "S&P",
    "port5": "Nikkei",
}
PRICES = tuple(f"indtrack{i}" for i in range(1, 7))

# Copies of these files differ in white space, so the digests are of the numbers in them.
DIGESTS = {
    "port1": (1551, "a8d2a317b6be68e841ab94a26659cf76"),
    "port2": (11136, "ae3659718062755df9eac9d18252ec5e"),
    "port3": (12194, "04a6f925d3205fa710821b6b354b6e12"),
    "port4": (14750, "944062fc758bc3f4cfd5c7fe2da24948"),
    "port5": (76726, "cc8b157b9477fb2564c8ebf5b09b5ff3"),
    "indtrack1": (9314, "b2c5adf5b77979250d6692ecd4331d5b"),
    "indtrack2": (25028, "40f92e2a05adb13a07099814554916b3"),
    "indtrack3": (26192, "cc958ec6e7c47126cede0cfdef9051ea"),
    "indtrack4": (28811, "5c2caf9e7e669fa360da33d149317363"),
    "indtrack5": (65768, "853b707fae9790fcaf291023d69dd5ff"),
    "indtrack6": (133280, "918c91c9711711cb9ccd45ed5b89c995"),
}


class DataUnavailable(FileNotFoundError):
    """There is no copy of an OR-Library file here, and none could be downloaded."""


def load_orlib(name: str = "port5") -> Market:
    """Weekly means and covariances: "port1" to "port5" are Hang Seng, DAX, FTSE, S&P, Nikkei.

    The files do not name their stocks, so each is named by its number in the file, from 1.
    """
    guards.one_of("name", name, tuple(MARKETS))
    numbers = _numbers(name)
    n = int(numbers[0])
    mean, volatility = numbers[1 : 1 + 2 * n].reshape(n, 2).T
    i, j, rho = numbers[1 + 2 * n :].reshape(-1, 3).T
    i, j = i.astype(int) - 1, j.astype(int) - 1
    correlation = np.empty((n, n))
    correlation[i, j] = correlation[j, i] = rho
    cov = correlation * np.outer(volatility, volatility)
    return Market(mean, cov, [f"S{i + 1}" for i in range(n)], label=MARKETS[name])


def load_orlib_prices(name: str = "indtrack5") -> tuple[np.ndarray, np.ndarray]:
    """Weekly prices (weeks down, stocks across) and the index, for "indtrack1" to "indtrack6".

    These are the markets of the port files and then the S&P 500, with stocks in another order.
    """
    guards.one_of("name", name, PRICES)
    numbers = _numbers(name)
    series = numbers[2:].reshape(int(numbers[0]) + 1, int(numbers[1]) + 1)
    return series[1:].T, series[0]


def fetch_all() -> list[str]:
    """Fill the cache with the files that the lessons use; return the names it could not get."""
    missing, answering = [], True
    for name in (*MARKETS, *PRICES):
        try:
            _numbers(name, download=answering)
        except (OSError, ValueError) as error:
            missing.append(name)
            if _is_timeout(error):  # wait for a silent server only once
                answering = False
    return missing


def _is_timeout(error: BaseException | None) -> bool:
    """Whether a timeout lies behind this error, however many libraries have wrapped it."""
    if error is None:
        return False
    return isinstance(error, TimeoutError) or _is_timeout(error.__cause__ or error.__context__)


def cache_folder() -> Path:
    from platformdirs import user_cache_dir

    return Path(os.environ.get("CCPSO_CACHE") or user_cache_dir("ccpso-lite")).expanduser()


def _numbers(name: str, download: bool = True) -> np.ndarray:
    """Look in the folder that CCPSO_DATA names, then in the cache, then download."""
    folder = os.environ.get("CCPSO_DATA")
    path = Path(folder or "").expanduser() / f"{name}.txt"
    if not (folder and path.is_file()):
        path = cache_folder() / path.name
        if download and not path.is_file():
            _download(name, path)
    try:
        return _parse(name, path.read_bytes())
    except ValueError as error:
        raise ValueError(f"{path}: {error}. Replace it with {HOME}{path.name}") from None


def _download(name: str, path: Path) -> None:
    source = os.environ.get("CCPSO_DATA_URL", HOME)
    reason = "downloading is off, because CCPSO_DATA_URL is empty"
    cause = None
    if source:
        try:
            content = _fetch(f"{source.rstrip('/')}/{path.name}")
            _parse(name, content)  # a bad file never reaches the cache, and nor does half a file
            part = path.with_suffix(f".{uuid.uuid4()}.part")
            write_new(part, content)
            part.replace(path)
            return
        except (OSError, ImportError, ValueError) as error:
            reason, cause = f"the download failed: {error}", error
    raise DataUnavailable(
        f"There is no copy of {path.name} here, and {reason}. Save {HOME}{path.name} "
        f"in {path.parent}, or in a folder that the environment variable CCPSO_DATA names."
    ) from cause


def _fetch(url: str) -> bytes:
    """A busy or slow server gets more tries. One that cannot be reached does not."""
    from requests import Session, adapters

    retry = adapters.Retry(3, connect=0, read=1, status_forcelist=BUSY, backoff_factor=0.5)
    retry.respect_retry_after_header = False  # which may ask for an hour
    with Session() as session:
        session.mount(url, adapters.HTTPAdapter(max_retries=retry))
        response = session.get(url, timeout=(TIMEOUT_SECONDS, 2 * TIMEOUT_SECONDS))
    response.raise_for_status()
    return response.content


def _parse(name: str, content: bytes) -> np.ndarray:
    words = content.removeprefix(b"\xef\xbb\xbf").split()
    if words and words[0].startswith(b"<"):
        raise ValueError("the file is an HTML page, not data (perhaps a login or an error page)")
    try:
        numbers = np.array(words, dtype=float)
    except ValueError:
        raise ValueError(
            "the file holds something other than numbers, or ends inside one"
        ) from None
    count, expected = DIGESTS[name]
    if len(numbers) < count:
        raise ValueError(f"the file is truncated: it has {len(numbers):,} of {count:,} numbers")
    if digest(numbers) != expected:
        raise ValueError(f"the file does not hold the numbers of OR-Library's {name}")
    return numbers


def digest(numbers: np.ndarray) -> str:
    return hashlib.sha256((numbers + 0.0).astype("<f8").tobytes()).hexdigest()[:32]


def load_orlib_or_practice(name: str = "port5") -> Market:
    """The real market if it can be had; if not, a notice and the practice market."""
    try:
        return load_orlib(name)
    except DataUnavailable as error:
        print(f"NOTICE: going on with the generated practice market.\n{error}")
        return practice_market()
