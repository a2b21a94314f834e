"""What nbval cannot see: controls away from their first value, and the exercises."""

import gc
import re
import runpy

import ipywidgets
import pytest
from lessons import LESSONS, ROOT, cells, run_cell, tagged

import ccpso_lite as cc
from ccpso_lite import widgets


@pytest.fixture(scope="module", params=LESSONS)
def lesson(request):
    """A lesson's number, its variables after "Run All", and its panels."""
    namespace = {"__name__": "__main__"}
    code = [cell.source for cell in cells(request.param) if cell.cell_type == "code"]
    shown = [run_cell(source, namespace) for source in code]
    return request.param, namespace, [thing for thing in shown if isinstance(thing, widgets.Panel)]


def ends(control):
    if isinstance(control, ipywidgets.Dropdown):
        return [o[1] if isinstance(o, tuple) else o for o in control.options]
    if isinstance(control, ipywidgets.SelectionSlider):
        return [control.options[0], control.options[-1]]
    return [control.min, control.max]


def test_every_control_works_at_its_extremes(lesson):
    panels = lesson[2]
    assert panels
    for panel in panels:
        assert panel.error is None
        for name, control in panel.controls.items():
            first, pictures = control.value, {bytes(panel.image.value)}
            assert not getattr(control, "continuous_update", False)
            for value in ends(control):
                control.value = value
                if isinstance(panel.error, cc.DataUnavailable):
                    assert "port5.txt" in panel.status.value
                    pictures.add(b"a notice")
                else:
                    assert panel.error is None, f"{name} = {value}"
                pictures.add(bytes(panel.image.value))
            assert len(pictures) > 1 or len(ends(control)) == 1, f"{name} changes nothing"
            assert not control.disabled
            control.value = first


def test_all_sliders_at_one_end_together(lesson):
    for panel in lesson[2]:
        for end in (0, -1):
            values = {
                name: control.value
                if isinstance(control, ipywidgets.Dropdown)
                else ends(control)[end]
                for name, control in panel.controls.items()
            }
            assert panel.draw(**values).png().startswith(b"\x89PNG")


def test_right_answers_pass_and_wrong_answers_fail(lesson, capsys):
    number, namespace, _ = lesson
    own, answers = cells(number), runpy.run_path(ROOT / f"tests/answers/lesson_{number}.py")
    pairs = [(cell, own[i + 1]) for i, cell in enumerate(own) if tagged(cell, "exercise")]
    seen, hunts = [], 0

    def verdict(*sources):
        capsys.readouterr()
        for source in sources:
            run_cell(source, namespace)
        return re.search(r"^[✓✗○].*", capsys.readouterr().out, re.M | re.S)[0]

    for cell, folded in pairs:
        start, check = cell.source.rsplit("\n", 1)
        seen.append(name := re.search(r'"([\w.]+)"', check)[1])
        solution = re.search(r"```python\n(.*?)```", folded.source, re.S)[1]
        assert "<summary>Hint" in folded.source and "<summary>Solution" in folded.source
        right, wrong = answers["RIGHT"][name], answers["WRONG"][name]
        assert len(set(right)) >= 2 and len(set(wrong)) >= 3, name
        if not verdict(start, check).startswith("○"):  # a bug hunt starts with a wrong answer
            wrong, hunts = [start, *wrong], hunts + 1
        for code in wrong:
            said = verdict(start, code, check)
            assert said.startswith("✗"), (name, code, said)
            assert "Trying your answer raised" not in said, f"the check of {name} broke: {said}"
        for code, words in answers.get("SAYS", {}).get(name, []):
            said = verdict(start, code, check)
            assert said.startswith("✗") and words in said, (name, code, said)
        for code in [*right, solution]:  # the solution last: later exercises may build on it
            said = verdict(start, code, check)
            assert said.startswith("✓"), (name, code, said)
    assert len(seen) >= 3 and hunts >= 1
    assert answers.get("SAYS", {}).keys() <= set(seen)


@pytest.mark.parametrize("number", LESSONS)
def test_figures_have_alt_text_and_predictions_a_folded_answer(number):
    own = cells(number)
    for i, cell in enumerate(own):
        for output in cell.get("outputs", []):
            if output.get("data", {}).get("text/plain", "").startswith(("<Figure:", "<Panel:")):
                assert output.data["image/png"] and output.metadata["image/png"]["alt"]
        if "**Predict first" in cell.source:
            near = [later for later in own[i : i + 5] if not tagged(later, "solution")]
            assert any("<details>" in later.source for later in near), cell.source


@pytest.mark.parametrize("number", LESSONS)
def test_a_lesson_is_saved_freshly_run_and_clean(number):
    code = [cell for cell in cells(number) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    text = LESSONS[number].read_text(encoding="utf-8")
    for unwanted in (
        "vnd.jupyter.widget",
        "Run this cell in Jupyter",
        '"stderr"',
        '"output_type": "error"',
        'NOTICE: going on with the generated practice market.\\n"',
    ):
        assert unwanted not in text


def test_the_course_map_lists_every_lesson_with_its_own_time():
    course_map = "\n".join(cell.source for cell in cells("00"))
    listed = dict(re.findall(r"^\| \[(\d\d) .*\| (\d+) \|$", course_map, re.M))
    stated = {n: re.search(r"Time:\*\* (\d+)", cells(n)[0].source)[1] for n in LESSONS if n != "00"}
    assert listed == stated


def test_links_lead_somewhere():
    pages = {path: "\n".join(c.source for c in cells(n)) for n, path in LESSONS.items()}
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("data/*.md")]:
        pages[path] = path.read_text(encoding="utf-8")
    for path, text in pages.items():
        for name, anchor in re.findall(r"\]\((?!http)([\w./-]+)#?([\w-]*)\)", text):
            target = path.parent / name
            assert target.exists(), f"{path.name} links to {name}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                assert anchor.lower() in [t.lower().replace(" ", "-") for t in titles], anchor


def test_a_panel_shows_progress_and_errors_as_text(monkeypatch):
    monkeypatch.setattr(widgets.panel, "PATIENCE", -1)
    slider, during, collecting = ipywidgets.IntSlider(), [], []

    def draw(k):
        during.extend(slider.disabled for _ in widgets.panel.with_progress([1, 2]))
        collecting.append(gc.isenabled())
        raise ValueError("<b>")

    panel = widgets.Panel(draw, k=slider)
    assert during == [True, True] and panel.bar.value == 0.5 and not slider.disabled
    assert "&lt;b&gt;" in panel.status.value
    assert collecting == [False]
    assert gc.isenabled()  # back on, even after an error
