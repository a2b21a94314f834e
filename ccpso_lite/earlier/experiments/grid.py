"""Version 0.2.0 had `Task` here."""

from .workers import Task

__all__ = ["Task"]
