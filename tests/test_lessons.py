"""What nbval cannot see: controls away from their first value, and the exercises."""

import re

import ipywidgets
import pytest
from lessons import LESSONS, ROOT, cells, run_cell, tagged

import ccpso_lite as cc
from ccpso_lite import widgets
from ccpso_lite.checks.verdicts import CHECKERS

# A typical slip in each solution. A bug hunt's wrong answer is the code that it starts with.
SLIPS = {
    "00.1": ("k=5", "k=10"),
    "00.2": (" > ", " >= "),
    "01.1": ("2 * ", ""),
    "01.2": ("np.sqrt", ""),
    "02.1": ("86_400", "3600"),
    "02.2": ("-x", "x"),
    "03.1": ("0.5", "0"),
    "03.2": ("[-(", "[("),
    "04.1": (" - 0.3) - 0.3", " - 0.3)"),
    "04.2": (" and (p == g).all()", ""),
    "05.1": ("range(1, 21)", "range(21)"),
    "05.2": ("2 - x", "x - 1"),
    "06.1": ('"varying"', "2"),
    "06.2": ("reshape(-1, size).max(axis=1)", "reshape(size, -1).max(axis=0)"),
    "07.1": ("seed=7", "seed=8"),
    "07.2": (" - slack", ""),
    "08.1": ("bold_utility", "cc.MeanVariance(cc.practice_market())"),
    "08.2": (".max()", ".mean()"),
    "09.1": (" - 1", ""),
    "09.2": (">= 2", "== 2"),
    "10.1": ("np.sqrt(52)", "52"),
    "10.2": ("2 * ", ""),
}


@pytest.fixture(scope="module", params=LESSONS)
def lesson(request):
    """A lesson's number, its variables after "Run All", and its panels."""
    namespace = {}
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


def test_solutions_pass_and_wrong_answers_fail(lesson, capsys):
    number, namespace, _ = lesson
    own = cells(number)
    pairs = [(cell, own[i + 1]) for i, cell in enumerate(own) if tagged(cell, "exercise")]
    seen, hunts = [], 0

    def verdict(code, check):
        capsys.readouterr()
        exec(f"{code}\n{check}", namespace)
        return capsys.readouterr().out

    for cell, folded in pairs:
        start, check = cell.source.rsplit("\n", 1)
        seen.append(name := re.search(r'"(\d\d\.\d)"', check)[1])
        solution = re.search(r"```python\n(.*?)```", folded.source, re.S)[1]
        assert "<summary>Hint" in folded.source and "<summary>Solution" in folded.source
        if name in SLIPS:
            assert verdict(start, check).startswith("○"), name
            wrong = solution.replace(*SLIPS[name])
        else:
            wrong, hunts = start, hunts + 1
        complaint = verdict(wrong, check)
        assert complaint.startswith("✗") and "raised" not in complaint, (name, complaint)
        assert verdict(solution, check).startswith("✓"), name
    assert len(seen) >= 3 and hunts >= 1
    assert seen == sorted(name for name in CHECKERS if name.startswith(number))


@pytest.mark.parametrize("number", LESSONS)
def test_a_lesson_is_saved_freshly_run_and_clean(number):
    code = [cell for cell in cells(number) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    text = LESSONS[number].read_text(encoding="utf-8")
    for unwanted in (
        "vnd.jupyter.widget",
        '"stderr"',
        '"output_type": "error"',
        'NOTICE: going on with the generated practice market.\\n"',
    ):
        assert unwanted not in text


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
    slider, during = ipywidgets.IntSlider(), []

    def draw(k):
        during.extend(slider.disabled for _ in widgets.panel.with_progress([1, 2]))
        raise ValueError("<b>")

    panel = widgets.Panel(draw, k=slider)
    assert during == [True, True] and panel.bar.value == 0.5 and not slider.disabled
    assert "&lt;b&gt;" in panel.status.value
