"""A panel's controls, as HTML. They stay hidden until static/panel.js can move the picture."""

import json
from html import escape
from typing import Any

from .grid import Control, Grid


def around(picture: str, grid: Grid, pictures: list[dict[str, Any] | None]) -> str:
    """`pictures` are in the order of `grid.settings`."""
    controls = "".join(_control(control) for control in grid if len(control.stops) > 1)
    listed = json.dumps(pictures, separators=(",", ":")).replace("<", r"\u003c")
    return (
        '<div class="panel mathjax_ignore">'
        f'<div class="controls" role="group" aria-label="Settings" hidden>{controls}</div>'
        f'<p class="notice" role="status"></p>{picture}'
        f'<script type="application/json">{listed}</script></div>'
    )


def _control(control: Control) -> str:
    label, start = escape(control.label), control.stops.index(control.start)
    common = f'aria-label="{label}" data-stops="{escape(json.dumps(control.stops))}"'
    common += ' autocomplete="off"'  # or Back would restore the control without its picture
    if control.menu:
        options = "".join(
            f'<option value="{place}"{" selected" * (place == start)}>{escape(stop)}</option>'
            for place, stop in enumerate(control.stops)
        )
        return f"<label><i>{label}</i><select {common}>{options}</select></label>"
    last = len(control.stops) - 1
    slider = f'<input type="range" max="{last}" value="{start}" {common}>'
    track = f'<span style="--gaps: {last}">{slider}</span>'
    return f"<label><i>{label}</i>{track}<b>{escape(control.start)}</b></label>"
