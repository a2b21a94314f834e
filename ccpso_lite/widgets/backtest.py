"""Panels for lesson 10: walking forward, and a button for the learner's own file."""

import io
from collections.abc import Callable
from pathlib import Path

import ipywidgets as ui
import pandas as pd

from .. import plots
from ..plots import Picture
from ..support.course import data_path
from .controls import steps, whole
from .panel import Panel

__all__ = ["Upload", "length_of_history", "promise_kept"]


def promise_kept() -> Panel:
    """The stored walks through six markets, for each number of weeks that a decision may see."""
    stored = pd.read_csv(data_path("walks_by_window.csv"), index_col=["past", "market"])

    def draw(past: int) -> Picture:
        title = f"Six real markets: K = 10, chosen on the past {past} weeks"
        return plots.share_delivered(stored.loc[[past]].droplevel("past"), title)

    return Panel(draw, past=steps("past", 104, [52, 104, 156, 208]))


def length_of_history(draw: Callable[..., Picture], seed: int = 0) -> Panel:
    """Sliders for a function `draw(weeks, seed)`."""
    weeks = steps("weeks", 104, [26, 52, 104, 260, 520, 1040, 2080])
    return Panel(draw, weeks=weeks, seed=whole("seed", seed, 0, 20))


class Upload(ui.FileUpload):
    """An upload button. It writes to disk only if given `keep_in`: one subfolder per upload."""

    def __init__(self, keep_in: str | Path | None = None) -> None:
        super().__init__(accept=".csv,.tsv,.txt,.xlsx", multiple=True)
        self.kept: list[Path] = []  # the latest upload to an earlier button
        if keep_in:
            folder = Path(keep_in).resolve()
            self.observe(lambda _: self._keep(folder / str(_latest(folder) + 1)), "value")
            self.kept = sorted(folder.glob(f"{_latest(folder)}/[!.]*"))
        if self.kept:
            print(f"Your last upload is still in use: {keep_in}/{self.kept[0].parent.name}")

    def _keep(self, folder: Path) -> None:
        folder.mkdir(parents=True)
        for file in self.files:
            (folder / Path(file.name).name).write_bytes(file.getvalue())

    @property
    def files(self) -> list[io.BytesIO]:
        """What has been uploaded, ready for `read_prices`; empty until then."""
        value = self.value or [{"name": p.name, "content": p.read_bytes()} for p in self.kept]
        if isinstance(value, dict):  # ipywidgets 7, as on Colab
            value = [{"name": name, "content": item["content"]} for name, item in value.items()]
        files = []
        for item in value:
            files.append(io.BytesIO(item["content"]))
            files[-1].name = item["name"]
        return files

    def __repr__(self) -> str:
        return "<Upload button: it appears when this cell is run>"


def _latest(folder: Path) -> int:
    return max((int(path.name) for path in folder.glob("*") if path.name.isdecimal()), default=0)
