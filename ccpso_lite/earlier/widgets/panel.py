"""The progress bar of the slow panels that earlier lessons had."""

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

from ...widgets import panel as panels

T = TypeVar("T")


def with_progress(steps: Sequence[T]) -> Iterator[T]:
    """Loop over `steps`, showing a bar in the panel that is drawing if they take a while."""
    panel = panels._working.get()
    for done, step in enumerate(steps):
        if panel and time.monotonic() - panel.started > panels.PATIENCE:
            panel.bar.value = done / len(steps)
            panel._show_bar(True)
        yield step
