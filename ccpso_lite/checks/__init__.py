"""The checks behind the lessons' exercises. Reading them spoils some answers."""

from . import foundations, studies, swarms  # noqa: F401 (importing them lists their exercises)
from .verdicts import check

__all__ = ["check"]
