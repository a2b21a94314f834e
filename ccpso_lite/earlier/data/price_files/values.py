"""Two limits that are now in doubts.py."""

from ....data.price_files.doubts import JUMP, SPLIT

__all__ = ["JUMP", "SPLIT"]
