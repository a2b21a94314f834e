"""A panel: controls, a status line and a picture that is redrawn when a control is released."""

import gc
import time
from base64 import b64decode
from collections.abc import Callable
from contextvars import ContextVar
from functools import lru_cache
from html import escape
from typing import Any

import ipywidgets as ui
from traitlets import Unicode

from ..plots.style import Picture

PATIENCE = 0.7  # seconds of work before the progress bar appears
REMEMBERED = 64  # pictures kept, so that going back to a setting is instant

_working: ContextVar["Panel | None"] = ContextVar("working", default=None)


class _Image(ui.Image):
    """Its tooltip is its alt text. A browser shows a tooltip only if there is a description."""

    description = Unicode("").tag(sync=True)


class Panel(ui.VBox):
    """Shows `draw(**values)`, where `values` are those of the keyword controls."""

    def __init__(self, draw: Callable[..., Picture], **controls: Any) -> None:
        self.draw, self.controls = draw, controls
        self.error: Exception | None = None
        self.render = lru_cache(REMEMBERED)(lambda **now: self.draw(**now)._repr_mimebundle_())
        self.status = ui.HTML()
        self.bar = ui.FloatProgress(max=1)
        self.image = _Image(format="png", layout={"max_width": "100%", "width": "900px"})
        self.row = ui.HBox(list(controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([self.row, ui.HBox([self.bar, self.status]), self.image])
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.refresh()

    def refresh(self, _change: object = None) -> None:
        values = {name: control.value for name, control in self.controls.items()}
        self.error, self.started = None, time.monotonic()
        self.status.value = "Working…"
        token, collecting = _working.set(self), gc.isenabled()
        gc.disable()  # a search for garbage in mid-drawing can double the wait
        try:
            self.still = self.render(**values)
            self._show_picture(*self.still)
        except Exception as error:  # Jupyter would hide it in the log console
            self.error = error
        finally:
            if collecting:
                gc.enable()
            _working.reset(token)
            self._show_bar(False)
            self.image.layout.visibility = "hidden" if self.error else "visible"
            self.status.value = as_text(f"No picture. {self.error}") if self.error else "&nbsp;"

    def _show_picture(self, data: dict[str, Any], metadata: dict[str, Any]) -> None:
        with self.image.hold_sync():  # one message carries both
            self.image.value = b64decode(data["image/png"])
            self.image.tooltip = metadata["image/png"]["alt"]

    def _show_bar(self, show: bool) -> None:
        """While the bar shows, the controls rest, so that slow requests cannot pile up."""
        self.bar.layout.visibility = "visible" if show else "hidden"
        self.bar.layout.width = "200px" if show else "0"
        for control in self.controls.values():
            control.disabled = show

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The controls, and the picture alone for pages with no kernel, such as GitHub's."""
        data, metadata = ({}, {}) if self.error else self.still
        live = super()._repr_mimebundle_(**options)
        controls = {name: describe(control) for name, control in self.controls.items()}
        return live | data, metadata | {"ccpso_lite": {"panel": True, "controls": controls}}

    def __repr__(self) -> str:
        return f"<Panel: {', '.join(self.controls)}>"


def describe(control: Any) -> dict[str, Any]:
    """What a control offers. It is saved with the picture, and the book plans its sliders by it."""
    about = {"label": getattr(control, "description", "")}
    if hasattr(control, "options"):
        options = [str(o[0] if isinstance(o, tuple | list) else o) for o in control.options]
        menu = not isinstance(control, ui.SelectionSlider)
        return about | {"start": options[control.index], "options": options, "menu": menu}
    if all(hasattr(control, name) for name in ("min", "max", "step")):
        return about | {"start": control.value, "range": [control.min, control.max, control.step]}
    return about | {"start": str(control.value), "options": [str(control.value)], "menu": True}


def as_text(text: str) -> str:
    return f'<span class="tex2jax_ignore mathjax_ignore">{escape(text)}</span>'
