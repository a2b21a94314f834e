"""Run one notebook's cells, and draw its figures for a phone and its panels at every setting.

pictures.py starts this in a process of its own, in a copy of the course's files.
"""

import contextlib
import gc
import hashlib
import io
import json
import sys
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from ccpso_lite import DataUnavailable
from ccpso_lite.plots.style import Picture, styled
from ccpso_lite.widgets.panel import Panel, describe

from . import phone


class CannotDraw(Exception):
    pass


def draw(cells: list[dict[str, Any]], folder: Path) -> dict[str, Any]:
    """What each cell shows, by its id. A panel's cell comes with the settings to draw."""
    shell: Any = InteractiveShell.instance()
    shown: list[Any] = []
    for kind in (Picture, Panel):
        shell.display_formatter.ipython_display_formatter.for_type(kind, shown.append)
    drawn = {}
    for cell in cells:
        shown.clear()
        with contextlib.redirect_stdout(io.StringIO()):
            result = shell.run_cell(cell["source"])
        if error := result.error_before_exec or result.error_in_exec:
            raise CannotDraw(f"cell {cell['id']} stopped with {error!r}")
        drawn[cell["id"]] = [
            _panel(thing, cell, folder) if isinstance(thing, Panel) else _still(thing, folder)
            for thing in list(shown)
        ]
    return drawn


def _still(figure: Picture, folder: Path) -> dict[str, Any]:
    return {"alt": figure.alt_text(), "phone": _save(phone.stack(figure), folder)}


def _panel(panel: Panel, cell: dict[str, Any], folder: Path) -> dict[str, Any]:
    if panel.error:
        raise CannotDraw(f"the panel of cell {cell['id']} has no picture: {panel.error!r}")
    first = _still(panel.draw(**_values(panel)), folder)
    if {name: describe(control) for name, control in panel.controls.items()} != cell["controls"]:
        return first  # not the panel that was saved
    for control in panel.controls.values():
        control.unobserve(panel.refresh, "value")
    pictures = [_at(panel, setting, cell["id"], folder) for setting in cell["settings"]]
    return first | {"pictures": pictures}


def _values(panel: Panel) -> dict[str, Any]:
    return {name: control.value for name, control in panel.controls.items()}


def _at(panel: Panel, setting: dict[str, str], cell: str, folder: Path) -> dict[str, Any] | None:
    """Both pictures for one setting, or None if it needs real data that is not here."""
    for name, stop in setting.items():
        control = panel.controls[name]
        if hasattr(control, "options"):
            control.label = stop
        elif "range" in describe(control):
            control.value = type(control.value)(stop)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            figure = panel.draw(**_values(panel))
        return {"wide": _save(figure, folder)} | _still(figure, folder)
    except DataUnavailable:
        return None
    except Exception as error:
        named = (f"{panel.controls[name].description} = {stop}" for name, stop in setting.items())
        where = f"the panel of cell {cell} cannot be drawn at {', '.join(named)}"
        raise CannotDraw(f"{where}: {error!r}") from error


@styled
def _save(figure: Picture, folder: Path) -> tuple[str, int, int]:
    """The file's name, width and height. Its content names it, so no browser has an old one."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    size = canvas.get_width_height()
    image = Image.frombuffer("RGBA", size, canvas.buffer_rgba()).convert("RGB")
    file = io.BytesIO()
    _few_colours(image).save(file, "webp", lossless=True, method=1, quality=20)
    name = f"{hashlib.sha256(file.getvalue()).hexdigest()[:16]}.webp"
    (folder / name).write_bytes(file.getvalue())
    return name, *size


def _few_colours(image: Image.Image) -> Image.Image:
    """A palette halves the file. Its lightest colour is an average, so it is made white again."""
    small = image.quantize(128, Image.Quantize.FASTOCTREE)
    small.putpalette([255 if level > 250 else level for level in small.getpalette() or []])
    return small


if __name__ == "__main__":
    gc.set_threshold(100_000)  # matplotlib makes many small objects, and sweeping them is slow
    out = Path(sys.argv[1])
    try:
        (out / "drawn.json").write_text(json.dumps(draw(json.load(sys.stdin), out)))
    except CannotDraw as error:
        sys.exit(str(error))
