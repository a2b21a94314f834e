"""Lay a finished figure out again for a phone: narrow, with its parts one below another."""

import itertools
import textwrap
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import AutoLocator, FixedLocator, MaxNLocator
from matplotlib.transforms import Bbox, blended_transform_factory, offset_copy

from ccpso_lite.plots.style import Picture, styled

DPI = 150  # for a screen with two or three dots to a pixel
WIDTH = 3.8 * DPI  # all lengths are in dots
GAP = 0.07 * DPI
TALLEST_ALONE, TALLEST_STACKED = 2.3 * DPI, 1.5 * DPI  # a part's plotting area


@styled
def stack(figure: Picture) -> Picture:
    """Change the figure in place. Its text keeps its size, so it is larger on a small screen."""
    figure.set_layout_engine("none")
    figure.set_dpi(DPI)
    FigureCanvasAgg(figure)
    bars = [ax for ax in figure.axes if ax.get_label() == "<colorbar>"]
    parts = _in_reading_order([ax for ax in figure.axes if ax not in bars and ax.get_visible()])
    heights = _heights(figure, parts)
    _label_each_part(parts)
    keys = [_turn_on_its_side(figure, bar) for bar in bars]
    heights |= dict.fromkeys(keys, 0.12 * DPI)
    figure.set_size_inches(WIDTH / DPI, figure.get_figheight())

    title = [text for text in figure.texts if text.get_text() == figure.get_suptitle()]
    notes = [text for text in figure.texts if text not in title]
    for text in figure.texts:
        text.set(x=GAP / WIDTH, ha="left", va="top", rotation=0)
        _wrap(text, WIDTH - 2 * GAP)
    legends = [_narrowed(figure, legend) for legend in list(figure.legends)]

    rows: list[Any] = list(title)
    for ax in parts:
        _wrap(ax.yaxis.label, heights[ax] + GAP)
    left, right = _margins(parts)
    for ax in heights:
        _place(ax, left, right, heights[ax])
        _fit_labels(ax)
        _fit_ticks(ax)
        rows += [ax, *_tidy(figure, ax)]
    _pile_up(figure, [*rows, *legends, *notes])
    return figure


def _in_reading_order(parts: list[Axes]) -> list[Axes]:
    """Row by row; but column by column if a column is one thing, with a title at its top."""
    by_column = not any(_title(ax) for ax in parts if _cell(ax)[0] > 0)
    return sorted(parts, key=lambda ax: _cell(ax)[::-1] if by_column else _cell(ax))


def _cell(ax: Axes) -> tuple[int, int]:
    spec = ax.get_subplotspec()
    return (spec.rowspan.start, spec.colspan.start) if spec else (0, 0)


def _box(thing: Any) -> Bbox:
    """With today's renderer: a text remembers the last one, which had another resolution."""
    return thing.get_tightbbox(thing.figure.canvas.get_renderer())


def _title(ax: Axes) -> str:
    return ax.get_title("left") or ax.get_title()


def _heights(figure: Picture, parts: list[Axes]) -> dict[Axes, float]:
    """The parts keep their proportions. One with a row of names keeps the room that they need."""
    wide = {ax: ax.get_position(original=True).height * figure.bbox.height for ax in parts}
    tallest = TALLEST_ALONE if len(parts) == 1 else TALLEST_STACKED
    shrink = min(1, tallest / max(wide.values(), default=1))
    heights = {}
    for ax, height in wide.items():
        rows = len(ax.get_yticks()) if isinstance(ax.yaxis.get_major_locator(), FixedLocator) else 0
        heights[ax] = max(shrink * height, min(height, rows * 0.4 * DPI))
    return heights


def _label_each_part(parts: list[Axes]) -> None:
    """A part that leant on its neighbour's y axis now needs its own."""
    for ax in parts:
        if ax.yaxis.get_visible() and len(ax.get_shared_y_axes().get_siblings(ax)) == 1:
            continue
        if siblings := [s for s in ax.get_shared_y_axes().get_siblings(ax) if s.get_ylabel()]:
            ax.set_ylabel(ax.get_ylabel() or siblings[0].get_ylabel())
        ax.yaxis.set_visible(bool(siblings) or ax.yaxis.get_visible())
        ax.tick_params(labelleft=True)
    for ax in parts:
        for axis in (ax.xaxis, ax.yaxis):
            if type(axis.get_major_locator()) is AutoLocator:
                axis.set_major_locator(
                    MaxNLocator(4 if axis is ax.xaxis else 5, steps=[1, 2, 5, 10])
                )
        if isinstance(ax.yaxis.get_major_locator(), FixedLocator):
            names = [label.get_text() for label in ax.get_yticklabels()]
            if any(len(name) > 14 for name in names):
                ax.set_yticks(ax.get_yticks(), [_fill(name, 14) for name in names])


def _turn_on_its_side(figure: Picture, old: Axes) -> Axes:
    bar = old._colorbar  # type: ignore[attr-defined]
    label, ticks = old.get_ylabel() or old.get_xlabel(), bar.long_axis.get_major_locator()
    names = [name.get_text() for name in bar.long_axis.get_ticklabels()]
    figure.delaxes(old)
    ax = figure.add_axes((0, 0, 1, 1))
    new = figure.colorbar(
        bar.mappable, ax, orientation="horizontal", label=label, extend=bar.extend
    )
    if any(len(name) > 6 for name in names):
        new.set_ticks(ticks(), labels=[_fill(name, 9) for name in names])
    return ax


def _margins(parts: list[Axes]) -> tuple[float, float]:
    """Room for the widest labels, so that the parts line up."""
    left, right = GAP, 2 * GAP
    for ax in (ax for ax in parts if ax.axison):
        ax.apply_aspect()
        if box := _box(ax.yaxis):
            left = max(left, GAP + ax.bbox.x0 - box.x0)
            right = max(right, GAP + box.x1 - ax.bbox.x1)
    return left, right


def _place(ax: Axes, left: float, right: float, height: float) -> None:
    width = WIDTH - left - right
    if ax.get_aspect() != "auto":  # a map keeps its shape, and may be taller
        shape = ax.get_data_ratio() * float(ax.get_aspect())
        height = min(shape * width, 1.15 * TALLEST_ALONE)
        ax.set_anchor("C")
    _move(ax, Bbox.from_bounds(left, 0, width, height))


def _move(ax: Axes, box: Bbox) -> None:
    ax.set_position(box.transformed(ax.figure.transFigure.inverted()))  # type: ignore[union-attr]
    ax.apply_aspect()


def _fit_labels(ax: Axes) -> None:
    """Wrap long labels among the data, and widen the x axis until they are inside it."""
    labels = [text for text in ax.texts if text.get_text() and not ax.images]
    for text in labels:
        _wrap(text, 0.4 * ax.bbox.width)
    for _ in range(4 if labels else 0):
        box = Bbox.union([ax.bbox, *filter(None, map(_box, labels))])
        if box.width < ax.bbox.width + GAP:
            return
        (low, _), (high, _) = ax.transData.inverted().transform(box.get_points())
        ax.set_xticks([x for x in ax.get_xticks() if ax.viewLim.containsx(x)])
        ax.set_xlim(low, high)
        ax.apply_aspect()


def _fit_ticks(ax: Axes) -> None:
    """Ticks that the author chose may be crowded. They get smaller type, and then a slant."""
    if not isinstance(ax.xaxis.get_major_locator(), FixedLocator):
        return
    for remedy in {"size": 8}, {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}:
        names = [name for name in ax.get_xticklabels() if name.get_text()]
        if all(_box(a).x1 + GAP / 2 < _box(b).x0 for a, b in itertools.pairwise(names)):
            return
        for name in names:
            name.set(**remedy)


def _tidy(figure: Picture, ax: Axes) -> list[Legend]:
    """Wrap what is too long. A legend that would hide the data becomes a row of its own."""
    words = _title(ax)
    ax.set_title("", loc="center")
    title = ax.set_title(words, loc="left")
    above = blended_transform_factory(figure.transFigure, ax.transAxes)
    title.set(x=GAP / WIDTH, transform=offset_copy(above, figure, y=5, units="points"))
    _wrap(title, WIDTH - 2 * GAP)
    _wrap(ax.xaxis.label, ax.bbox.width)
    legend = ax.get_legend()
    if legend is None:
        return []
    box = _box(legend)
    if box.x1 <= ax.bbox.x1 and box.width * box.height < 0.14 * ax.bbox.width * ax.bbox.height:
        return []
    return [_narrowed(figure, legend)]


def _narrowed(figure: Picture, old: Legend) -> Legend:
    """The same legend, in as many columns as fit."""
    labels = [_fill(text.get_text(), 40) for text in old.get_texts()]
    old.remove()
    columns = max(1, min(len(labels), 50 // (max(map(len, labels), default=0) + 6)))
    look: Any = {"loc": "upper center", "borderaxespad": 0, "borderpad": 0, "columnspacing": 1}
    title = old.get_title().get_text()
    handles: Any = old.legend_handles
    return figure.legend(handles, labels, ncols=columns, title=title, handlelength=1.6, **look)


def _wrap(text: Text, room: float) -> None:
    words = " ".join(text.get_text().split())
    letters = len(words)
    while words and letters > 8:
        box = _box(text)
        length = box.height if text.get_rotation() == 90 else box.width
        if length <= room:
            return
        letters = min(letters - 1, int(max(map(len, text.get_text().splitlines())) * room / length))
        text.set_text(_fill(words, letters))


def _fill(words: str, letters: int) -> str:
    """Break lines between words, but never inside "K = 10"."""
    glued = words.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
    return textwrap.fill(glued, letters, break_long_words=False, break_on_hyphens=False)


def _pile_up(figure: Picture, rows: list[Any]) -> None:
    """Make the figure as tall as its rows, and put each below the one before."""
    boxes = [_box(row) for row in rows]
    frames = {row: row.bbox.frozen() for row in rows if isinstance(row, Axes)}
    total = GAP + sum(box.height + 1.5 * GAP for box in boxes)
    figure.set_size_inches(WIDTH / DPI, total / DPI)
    top = total - GAP
    for row, box in zip(rows, boxes, strict=True):
        if isinstance(row, Axes):
            frame = frames[row].translated(0, top - box.y1)
            x0, x1 = frame.x0 + max(0, GAP - box.x0), frame.x1 - max(0, box.x1 + GAP / 2 - WIDTH)
            _move(row, Bbox.from_extents(x0, frame.y0, max(x1, x0 + WIDTH / 3), frame.y1))
        elif isinstance(row, Legend):
            row.set_bbox_to_anchor((0.5, top / total))
        else:
            row.set_y(top / total)
        top -= box.height + 1.5 * GAP
