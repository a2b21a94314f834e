"""The marker sees what a student's cells showed, and none of it can run or fetch anything."""

import re

import pytest

pytest.importorskip("nbgrader", reason="nbgrader is an extra for instructors")

from coursework_kit import Course, cell
from nbformat import v4

from ccpso_lite.coursework import feedback, inert, outputs, running

PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
)
PICTURE = '<img alt="A figure" src="data:image/png;base64,AA">'
SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="70" height="20">'
    "<script>top.document.title = 1</script><image href='q.png'/><circle r='9'/></svg>"
)
RICH = f"""
import pandas as pd
from IPython.display import HTML, SVG, Markdown
display(SVG({SVG!r}))
display(Markdown("The gap is **small**."))
display(pd.DataFrame({{"gap": [1, 2]}}).style.highlight_max(color="yellow"))
display(HTML("<img src=q.png onerror='document.title = 1'><script>document.title = 1</script>"))
for step in range(3000):
    print("step", step, flush=step < 200)
print("The result is 42.")
"""


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def test_markdown_and_formulas_are_shown_but_do_nothing():
    html = feedback.markdown(
        r"<b>a</b> $\text{<i>b</i>} < \gamma$ $\href{c.html}{\style{color:red}{c}}$ $\frac{<u>$"
        " [d](d.html) ![e](e.png)\n\n$$x^2$$\n\n\\begin{align}y&=1\\end{align}\n\n<p id=f>"
    )
    assert not re.search(r"<(b|i|u|a|img|p id)\b|href=|style=\"color", html)
    assert "&lt;b&gt;a" in html and "<mo>&lt;</mo><mi>γ</mi>" in html and "d (d.html)" in html
    assert "<msup>" in html and "<mtable" in html


@pytest.mark.parametrize(
    ("essay", "formulas", "shown"),
    [
        ("It costs $5 or $6.", 0, "It costs $5 or $6."),
        ("From $5-$6 up to $8", 0, "From $5-$6 up to $8"),
        ("At $5 a trade, $p = 0.2$ and $2^{10}$", 2, "At $5 a trade, <math"),
        ("So $ x $ and $$1 + y$$ cost \\$5, as `$6` says", 2, "$5, as <code>$6</code>"),
    ],
)
def test_a_price_is_not_a_formula(essay, formulas, shown):
    html = inert.markdown(essay)
    assert html.count("<math") == formulas and shown in html


def test_the_marking_page_needs_no_network_and_shows_pictures_and_rich_output(course):
    playwright = pytest.importorskip("playwright.sync_api")
    from browser import CHROMIUM, QUIET

    if not CHROMIUM:
        pytest.skip("no Chromium")
    essay = (
        "$\\frac{1}{2}$ <script>document.title = 'ran'</script> ![](attachment:p.png) ![](q.png)"
    )
    notebook = course.answers("a", essay=essay)
    cell(notebook, "essay").attachments = {"p.png": {"image/png": PIXEL}}
    notebook.cells.append(v4.new_code_cell(RICH))
    course.hand_in("a.ipynb", notebook)
    course.grade()
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page(offline=True)
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((course.sheet.parent / "marking" / "essay.html").as_uri())
        top, bottom = (part.bounding_box() for part in page.locator("mfrac > *").all())
        assert top["y"] + top["height"] <= bottom["y"]
        assert page.title() == "essay" and "<script>" in page.inner_text("body")
        assert page.evaluate("[...document.images].map(image => image.naturalWidth)") == [1, 70]
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        assert page.inner_text(".rich strong") == "small"
        colours = "cells => cells.map(cell => getComputedStyle(cell).backgroundColor)"
        assert page.locator("td").evaluate_all(colours) == ["rgba(0, 0, 0, 0)", "rgb(255, 255, 0)"]
        in_sight = page.inner_text("body")
        assert "step 0" in in_sight and "more lines" in in_sight and "is 42." in in_sight
        assert in_sight.count("step") < 30 and running.CUT in page.content()


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("<a href='a.html' onclick='f()'>a</a>", "a"),
        ("<script>f()</script><style>body { display: none }</style>", "[Not shown: script]"),
        ("<svg><text>a</text></svg>b", "[Not shown: svg]b"),
        ("<meta http-equiv=refresh content=0><form><input></form><!-- <b> -->", ""),
        (
            "</section></details><table><tr><td>1 &lt; 2",
            "<table><tbody><tr><td>1 &lt; 2</td></tr></tbody></table>",
        ),
        ("<h2 id=a class=marks>Bo (008)</h2>", "<h4>Bo (008)</h4>"),
        ("<p style='position: fixed; color: red'>a</p>", '<p style="color: red">a</p>'),
        ("<p style='background: url(a.png); color: red&quot; title=&quot;'></p>", "<p></p>"),
        (
            "<table><td colspan=2 rowspan='1\" title=\"'>",
            '<table><tbody><tr><td colspan="2"></td></tr></tbody></table>',
        ),
        ("<img alt=a style='color: red' src='data:image/png;base64,AA'>", PICTURE),
        ("<img src='<b>.png'>", "[A picture that is not in the notebook: &lt;b&gt;.png]"),
    ],
)
def test_html_keeps_only_its_words_tables_and_colours(given, written):
    assert inert.html(given) == written


def test_whatever_cannot_be_shown_leaves_a_sign():
    data = {"application/vnd.plotly.v1+json": {}, "text/plain": "Figure()"}
    html = outputs.shown([v4.new_output("display_data", data)])
    assert "Figure()" in html and "[Not shown: application/vnd.plotly.v1+json]" in html


@pytest.mark.parametrize("progress", ["<step>\n" * 60, "." * 9000, "\r\x1b[1m<50%>" * 900])
def test_a_result_is_in_sight_after_any_amount_of_progress(progress):
    html = outputs.shown([v4.new_output("stream", text=f"{progress}\nThe result")])
    in_sight = re.sub(r"(?s)<details.*</details>", "", html)
    assert "The result" in in_sight and len(in_sight) < 3200 and in_sight.count("\n") < 30
    assert not re.search("<step>|<50%>|\x1b", html)


def test_a_loop_that_prints_and_draws_keeps_its_start_its_end_and_its_error():
    code = "for i in range(60):\n    print(f'round {i}')\n    shown = display(i, display_id=True)"
    code += "\nshown.update(0)\n1 / 0"
    notebook, _ = running.run(v4.new_notebook(cells=[v4.new_code_cell(code)]), timeout=120)
    assert len(notebook.cells[0].outputs) == 2 * running.MOST_OUTPUTS + 1
    html = feedback.work(notebook)
    start, folded, end = re.split("</?details", html)
    assert "round 0" in start and running.CUT in folded
    assert "round 59" in end and "ZeroDivisionError" in end
