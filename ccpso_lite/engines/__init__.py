"""The swarm's arithmetic, tuned for speed. You need not read this to follow the course.

Two engines do the same float32 operations in the same order on the same random numbers, so
they give the same result bit for bit.
"""

from .vectorised import BOUNDS, NumpyEngine

__all__ = ["BOUNDS", "NumpyEngine", "choose", "warm_up"]

# Loading numba costs about a second and 100 MB. A job of fewer coordinate updates than this
# takes NumPy about that long in all, so "auto" leaves it to NumPy: no slider waits for numba.
WORTH_COMPILING = 10**8


def choose(name: str, updates: int) -> type[NumpyEngine]:
    if name == "numpy" or (name == "auto" and updates < WORTH_COMPILING):
        return NumpyEngine
    try:
        from .compiled import NumbaEngine
    except (ImportError, RuntimeError) as error:  # the latter: nowhere to write its cache
        if name == "auto":
            return NumpyEngine
        raise ImportError(
            f"engine='numba' needs numba, which did not load ({error}). "
            "Run 'pip install numba', or use engine='numpy' for the same result."
        ) from error
    return NumbaEngine


def warm_up() -> bool:
    """Compile the numba engine into its cache on disk. False if numba is not there."""
    return choose("auto", WORTH_COMPILING) is not NumpyEngine
