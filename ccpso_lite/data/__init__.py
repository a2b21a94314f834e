"""Where markets come from: generated, OR-Library, estimates and users' files."""

from ..support import lazy

__getattr__ = lazy.on_first_use(__name__, {})
