"""A check that this Python has what the lessons need."""

import platform
import sys
from importlib import metadata

from .._version import __version__

LIBRARIES = {
    "numpy": "every lesson",
    "pandas": "tables, from lesson 06",
    "matplotlib": "the figures",
    "ipywidgets": "the sliders",
    "highspy": "the proved optimum; a NumPy solver stands in without it",
    "joblib": "experiments, from lesson 06",
    "tqdm": "experiments, from lesson 06",
    "requests": "downloading real markets",
    "python-calamine": "your own Excel files, in lesson 10",
    "charset-normalizer": "your own text files, in lesson 10",
    "babel": "month names in your own files, in lesson 10",
    "numba": "speed only; everything works without it",
}
NOT_IN_A_BROWSER = ("highspy", "joblib", "requests", "numba")


def check_setup() -> None:
    """Print each library's version, or what is lost without it and how to install it."""
    unicode = (getattr(sys.stdout, "encoding", None) or "utf").lower().startswith("utf")
    yes, no = ("✓", "✗") if unicode else ("ok", "NO")
    print(f"{yes} ccpso-lite {__version__}")
    print(f"{yes} Python {platform.python_version()}")
    for name, purpose in LIBRARIES.items():
        try:
            print(f"{yes} {name} {metadata.version(name)}")
        except metadata.PackageNotFoundError:
            if sys.platform != "emscripten" or name not in NOT_IN_A_BROWSER:
                print(f"{no} {name} is missing (needed for {purpose}). Run: %pip install {name}")
