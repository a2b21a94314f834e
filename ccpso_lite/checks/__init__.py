"""The checks behind the exercises, a file for each lesson. Reading them spoils some answers."""

from ..support import lazy
from .verdicts import check, yours_or_ours

__getattr__ = lazy.on_first_use(__name__, {})
