"""Which settings of a panel the book draws, for made-up texts and for the real ones."""

import re

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools.website import grid, mentions, pictures, sources

CONTROLS = {
    "k": {"label": "K", "start": 10, "range": [1, 50, 1]},
    "c": {"label": "c", "start": "1.5", "options": ["0.5", "1.5", "2", "varying"], "menu": False},
    "rho": {"label": "ρ", "start": 0.2, "range": [-1, 1, 0.05]},
    "weeks": {"label": "weeks", "start": "104", "options": ["52", "104", "1040"], "menu": False},
    "walls": {"label": "walls", "start": "clip", "options": ["clip", "reflect"], "menu": True},
}


def notebook(above, below=""):
    shown = {"text/plain": f"<Panel: {', '.join(CONTROLS)}>", "image/png": ""}
    about = {"ccpso_lite": {"panel": True, "controls": dict(sorted(CONTROLS.items()))}}
    panel = new_code_cell("", id="p", outputs=[new_output("display_data", shown, metadata=about)])
    return new_notebook(cells=[new_markdown_cell(above), panel, new_markdown_cell(below)])


def mentioned(above, below=""):
    controls = grid.plan(notebook(above, below))["p"]
    assert [control.name for control in controls] == list(CONTROLS)
    assert all({control.start, *control.wanted} <= set(control.stops) for control in controls)
    return {control.label: control.wanted for control in controls if control.wanted}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Move *K* to 17, or $c$ to 0.5.", {"K": {"17"}, "c": {"0.5"}}),
        ("Drag *K* from 3 to 7 and to 41.", {"K": {"3", "7", "41"}}),
        (r"At $\rho = -0.35$, and at ρ = −1.", {"ρ": {"-0.35", "-1"}}),
        ("With 1,040 weeks in place of 52?", {"weeks": {"1040", "52"}}),
        ("Reflecting helps with varying c.", {"walls": {"reflect"}, "c": {"varying"}}),
        ("At K = 7, 20 runs gain 30%, as in lesson 11.", {"K": {"7"}}),
        ("So `K = 7`.\n\nA 3 by itself.", {}),
        ("K = 7\n\n## Another section\n\nK = 8", {"K": {"8"}}),
    ],
)
def test_the_settings_in_a_text_are_found(text, expected):
    assert mentioned(text) == expected


def test_the_answer_counts_and_the_next_section_does_not():
    assert mentioned("", "<details>K = 7</details>\n\n## Next\n\nK = 8") == {"K": {"7"}}


def test_k_c_and_what_the_text_names_move_and_reach_both_ends():
    k, c, rho, *_ = controls = grid.plan(notebook(r"**Predict first.** Try $\rho$."))["p"]
    assert len(k.stops) > 2 and len(c.stops) > 2
    assert rho.stops[0] == "-1" and rho.stops[-1] == "1"
    assert grid.PICTURES / 2 < grid.size(controls) <= grid.PICTURES


def test_a_text_with_too_many_settings_is_refused_by_name():
    text = "K = 1, 2, 3, 4, 5, 6, 7, 8. c = 0.5, 2 or varying. ρ = -1, -0.5, 0, 0.5, 1."
    with pytest.raises(ValueError, match=r"(?s)In a.ipynb.*cell p mentions too many.*K: 1\*"):
        pictures.job("a.ipynb", notebook(text))


def test_notebooks_are_chosen_by_how_their_names_start(monkeypatch):
    names = ["notebooks/00_a.ipynb", "notebooks/04_b.ipynb", "notebooks/projects/1_c.ipynb"]
    monkeypatch.delenv(pictures.SETTING, raising=False)
    assert pictures.chosen(names) == names
    assert pictures.chosen(names, "none") == []
    assert pictures.chosen(names, "1_c, 04") == names[1:]
    with pytest.raises(ValueError, match="No notebook's name starts with '4'"):
        pictures.chosen(names, "4")


@pytest.mark.parametrize("name", sources.readable())
def test_every_real_panel_has_the_settings_that_its_neighbours_state(name):
    """Read more simply than the book reads them: "K = 5", "*K* to 5", in the cells either side."""
    lesson = sources.notebook(name)
    pictures.job(name, lesson)
    grids = grid.plan(lesson)
    for place, cell in enumerate(lesson.cells):
        if not any("ccpso_lite" in out.get("metadata", {}) for out in cell.get("outputs", [])):
            continue
        assert cell.id in grids, "refresh this notebook"
        above, below = (c.source for c in [*lesson.cells, cell][place - 1 : place + 2 : 2])
        text = mentions.prose(f"{above.split('## ')[-1]} {below.split('## ')[0]}")
        for control in grids[cell.id]:
            label = re.escape(control.label)
            stated = re.findall(rf"\b{label}\*? (?:=|to) (-?\d+(?:,\d\d\d)?(?:\.\d+)?)", text)
            assert control.start in control.stops, (cell.id, label)
            stops = {stop.replace(",", "") for stop in control.stops}
            assert {f"{float(n.replace(',', '')):g}" for n in stated} <= stops, (cell.id, label)
            if control.label in ("K", "c") or f"*{control.label}*" in text:
                assert len(stops) > 1, (cell.id, label)


def test_a_later_section_can_send_the_reader_back_to_the_sliders():
    (controls,) = grid.plan(sources.notebook("notebooks/04_sv_pso.ipynb")).values()
    assert "0.8" in next(control.stops for control in controls if control.label == "w")
