"""What nbval cannot see: controls away from their first value, and the exercises."""

import gc
import io
import re
import runpy
import subprocess
import sys
from contextlib import redirect_stdout
from urllib.parse import unquote

import ipywidgets
import nbformat
import pytest
from lessons import LESSONS, PROJECTS, ROOT, cells, run_cell, solved_code, tagged

import ccpso_lite as cc
from ccpso_lite import plots, widgets
from ccpso_lite.checks import verdicts

READING = runpy.run_path(str(ROOT / "benchmarks" / "reading.py"))


@pytest.fixture(scope="module", params=LESSONS)
def lesson(request):
    """A solved lesson's number, variables, panels and figures, and what it printed.

    nbval runs it with nothing attempted.
    """
    namespace = {"__name__": "__main__"}
    with redirect_stdout(io.StringIO()) as printed:
        shown = [run_cell(source, namespace) for source in solved_code(LESSONS[request.param])]
    panels = [thing for thing in shown if isinstance(thing, widgets.Panel)]
    figures = [thing for thing in shown if isinstance(thing, plots.Picture)]
    return request.param, namespace, panels, figures, printed.getvalue()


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
            picture = panel.draw(**values)
            assert picture.png().startswith(b"\x89PNG") and picture.alt


def test_the_main_path_goes_on_with_the_learners_own_function(lesson):
    number, *_, printed = lesson
    main, _ = READING["parts"](cells(number))
    code = "\n".join(cell.source for cell in main if cell.cell_type == "code")
    used = re.findall(r'cc.yours_or_ours."(\w+)"', code)
    assert used or number == "00"
    for name in used:
        assert f'cc.check("{name}"' in code and f"Using your {name}." in printed
    assert "Using our" not in printed and "✗" not in printed and "○" not in printed


def test_our_answers_pass_their_own_checks(capsys):
    names = {checker: name for name, checker in verdicts.CHECKERS.items()}
    for checker, ours in verdicts._OURS.items():
        cc.check(names[checker], ours)
        assert capsys.readouterr().out.startswith("✓"), names[checker]


def test_every_figure_says_what_it_shows(lesson):
    assert lesson[3]
    assert [figure for figure in lesson[3] if len(figure.alt.split()) < 8] == []


def test_right_answers_pass_and_wrong_answers_fail(lesson, capsys):
    number, namespace, *_ = lesson
    own, answers = (
        cells(number),
        runpy.run_path(ROOT / f"tests/notebooks/answers/lesson_{number}.py"),
    )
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
            # A panel waits for its slider. Any other cell shows its result at once.
            run = next((later for later in near[1:] if later.cell_type == "code"), None)
            answered = "<details>" in "".join(c.source for c in near[: near.index(run or near[-1])])
            if run and not answered and "<Panel:" not in str(run.outputs):
                assert tagged(run, "hide-output") or not run.outputs, cell.source
        if tagged(cell, "hide-output"):
            assert cell.metadata.jupyter.outputs_hidden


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


@pytest.mark.parametrize("number", LESSONS)
def test_a_main_path_is_light_and_ends_before_going_deeper(number):
    main, deeper = READING["parts"](cells(number))
    assert deeper and main[-1].source.startswith("## What you learned")
    assert "**Next" in main[-1].source or number == max(LESSONS)
    stated = int(re.search(r"Time:\*\* (\d+)", main[0].source)[1])
    assert stated <= 55 and abs(stated - READING["minutes"](main)) <= 4


@pytest.mark.parametrize("number", LESSONS)
def test_exercises_are_numbered_in_order(number):
    prose = "\n".join(cell.source for cell in cells(number) if cell.cell_type == "markdown")
    count = sum(tagged(cell, "exercise") for cell in cells(number))
    assert re.findall(r"^#+ Exercise (\S+)", prose, re.M) == [str(i + 1) for i in range(count)]


def test_each_swarm_has_one_boxed_sentence_everywhere():
    text = "\n".join(map(prose_of, ROOT.glob("notebooks/[0-9w]*.ipynb")))
    for name in "SV-PSO", "CV-PSO":
        assert len(set(re.findall(rf"^> \*\*{name}\.\*\*.*", text, re.M))) == 1


def test_the_early_lessons_never_load_pandas():
    code = """if True:
        import re, sys
        from lessons import cells
        import ccpso_lite as cc
        from ccpso_lite import plots, widgets
        for number in "00 01 02 03 04 05".split():
            for cell in (cell for cell in cells(number) if cell.cell_type == "code"):
                for name in re.findall(r"\\b(?:cc|plots|widgets)\\.\\w+", cell.source):
                    eval(name)
                for name in re.findall(r'cc.check."(\\w+)"', cell.source):
                    cc.check(name, ...)
        assert "ccpso_lite.plots.cv_pso" in sys.modules and "pandas" not in sys.modules"""
    subprocess.run([sys.executable, "-X", "utf8", "-c", code], cwd=ROOT / "tests/kit", check=True)


def prose_of(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    notebook = nbformat.read(path, as_version=4)
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def anchors_of(path):
    """Jupyter only joins a heading's words. GitHub also drops capitals and punctuation."""
    titles = [title.replace(" ", "-") for title in re.findall(r"^#+ (.*)", prose_of(path), re.M)]
    if path.suffix == ".ipynb":
        return titles
    return [re.sub(r"[^\w-]", "", title.lower()) for title in titles]


def test_links_lead_somewhere():
    pages = [*LESSONS.values(), *PROJECTS, ROOT / "notebooks" / "workshop.ipynb"]
    pages += [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("data/*.md")]
    for path in pages:
        for name, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([^()\s]*)\)", prose_of(path)):
            target = path.parent / name if name else path
            assert target.exists(), f"{path.name} links to {name}"
            assert not anchor or unquote(anchor) in anchors_of(target), (path.name, anchor)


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
