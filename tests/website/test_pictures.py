"""Drawing a notebook's pictures, laying them out for a phone, and keeping them."""

import itertools
import shutil

import numpy as np
import pytest
from built_site import needs_site_tools
from lessons import run_cell
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from places import ROOT

from ccpso_lite.plots.style import picture
from tools.website import phone, pictures

PAINT = """
from ccpso_lite import DataUnavailable
from ccpso_lite.plots.style import picture
from ccpso_lite.widgets import Panel, controls

def draw(k, colour):
    if (k, colour) == (2, "blue"):
        raise {}("no such paint")
    figure, ax = picture(f"{{k}} {{colour}}", height=1, layout=None)
    ax.set_facecolor(colour)
    return figure

Panel(draw, k=controls.whole("K", 1, 1, 2), colour=controls.menu("paint", ["red", "blue"]))
"""


def painted(error):
    needs_site_tools()
    source = PAINT.format(error)
    panel = run_cell(source, {})
    data, metadata = panel._repr_mimebundle_()
    output = new_output("display_data", data, metadata=metadata)
    cell = new_code_cell(source, id="paint", outputs=[output])
    return {"notebooks/a.ipynb": new_notebook(cells=[new_markdown_cell("Hello."), cell])}


def test_each_setting_gets_its_own_picture_which_is_kept(tmp_path, capsys):
    notebooks, cache = painted("DataUnavailable"), tmp_path / "cache"
    drawn = pictures.draw(notebooks, tmp_path, cache)
    *shown, missing = drawn["notebooks/a.ipynb"]["paint"][0]["pictures"]
    assert [one["alt"] for one in shown] == ["1 red.", "1 blue.", "2 red."] and missing is None
    for one, kind in itertools.product(shown, ["wide", "phone"]):
        name, width, height = one[kind]
        image = Image.open(tmp_path / name).convert("RGB")
        assert image.size == (width, height) and image.getpixel((width - 1, 0)) == (255, 255, 255)
        colour = (255, 0, 0) if "red" in one["alt"] else (0, 0, 255)
        assert image.getpixel((width // 2, height // 2)) == pytest.approx(colour, abs=4)
    assert "4 settings drawn" in capsys.readouterr().out

    notebooks["notebooks/a.ipynb"].cells[0].source = "Other prose."
    assert pictures.draw(notebooks, tmp_path, cache) == drawn
    assert "4 settings kept" in capsys.readouterr().out
    next(cache.glob("**/*.webp")).unlink()
    assert pictures.draw(notebooks, tmp_path, cache) == drawn
    assert "4 settings drawn" in capsys.readouterr().out


def test_a_setting_that_cannot_be_drawn_fails_the_build_with_its_name(tmp_path):
    message = "In notebooks/a.ipynb, .* cell paint cannot be drawn at K = 2, paint = blue.*no such"
    with pytest.raises(ValueError, match=message):
        pictures.draw(painted("KeyError"), tmp_path, tmp_path / "cache")
    assert not (tmp_path / "cache").exists()


def test_whatever_a_picture_depends_on_changes_its_key(tmp_path, monkeypatch):
    files = ["ccpso_lite/plots/style.py", "data/proofs.csv", "tools/website/phone.py"]
    for name in files:
        (tmp_path / name).parent.mkdir(parents=True)
        shutil.copy(ROOT / name, tmp_path / name)
    monkeypatch.setattr(pictures, "ROOT", tmp_path)
    cells = [{"source": "x = 1", "settings": [{"k": "1"}]}]
    keys = [pictures.fingerprint(cells)]
    for change in {"source": "x = 2"}, {"settings": [{"k": "2"}]}:
        keys.append(pictures.fingerprint([cells[0] | change]))
    for name in files:
        (tmp_path / name).write_bytes(b"edited")
        keys.append(pictures.fingerprint(cells))
    assert f"numpy {np.__version__}" in pictures._installed()[1]
    monkeypatch.setattr(pictures, "_installed", list)
    keys.append(pictures.fingerprint(cells))
    assert len(set(keys)) == len(keys)


def test_on_a_phone_the_parts_are_stacked_whole_and_keep_their_labels():
    title = "A title that is far too long for one line of a phone, with K = 10 and c = 1.5"
    figure, axes = picture(title, 1, 3, sharey=True)
    for number, ax in enumerate(axes):
        image = ax.imshow(np.eye(3), aspect="auto")
        ax.plot([0, 1], label=f"a line with a long name, number {number}")
        ax.set(title=f"Part {number}: {title}", xlabel="across")
    axes[0].set_ylabel("up")
    figure.colorbar(image, ax=axes, label="how much")
    figure.legend(loc="outside lower center", ncols=3)
    figure.png()  # as a panel's picture is drawn wide first

    phone.stack(figure).png()
    rows = [*figure.texts, *figure.axes, *figure.legends]
    boxes = [row.get_tightbbox(figure.canvas.get_renderer()) for row in rows]
    assert len(rows) == 6 and figure.get_figwidth() < 4
    assert all(above.y0 >= below.y1 for above, below in itertools.pairwise(boxes))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert all(ax.get_ylabel() == "up" and ax.get_yticklabels() for ax in axes)
