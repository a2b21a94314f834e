"""The book, built once, served under a sub-path, and used in Chromium with no other host."""
# ruff: noqa: F811

import os
import re
import zipfile
from urllib.parse import unquote, urlsplit

import pytest
from built_site import needs_site_tools, new_visitor, site, visit  # noqa: F401
from lessons import LESSONS, cells, tagged

import ccpso_lite as cc
from ccpso_lite.data import orlib
from tools.website import runtime, sources


@pytest.fixture
def book():
    needs_site_tools()
    from tools.website import book

    return book


@pytest.fixture(scope="module")
def pages(site):
    from bs4 import BeautifulSoup

    names = ["index.md", *sources.readable(), *sources.manual()]
    files = (re.sub(r"\.\w+$", ".html", name) for name in names)
    return {name: BeautifulSoup((site / name).read_bytes(), "html.parser") for name in files}


# The builder


def test_without_a_repository_nothing_leads_to_one(book):
    text = "[a](../run.py) [b](setup.md#x) [c](../data/paper_table1.csv) `[d](e)` [f](http://g)"
    assert book.links(text, "docs/site.md", None) == (
        "a [b](setup.md#x) [c](../run/files/data/paper_table1.csv){.external} `[d](e)` [f](http://g)"
    )
    assert "http" not in book.buttons(sources.lessons()[3], None)


def test_a_link_to_part_of_a_lesson_is_spelt_the_books_way(book):
    text = "[a](#Your-own-file) [b](04_sv_pso.ipynb#Can-it%3F) [c](../docs/setup.md#real-data)"
    assert book.links(text, "notebooks/00_start_here.ipynb", None) == (
        "[a](#your-own-file) [b](04_sv_pso.ipynb#can-it) [c](../docs/setup.md#real-data)"
    )


def test_without_real_data_none_is_carried(tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("CCPSO_DATA", raising=False)
    monkeypatch.setenv("CCPSO_CACHE", str(tmp_path))
    assert runtime.real_data() == {}
    assert "goes without" in capsys.readouterr().out


def test_real_data_travels_with_its_licence(site):
    if orlib.fetch_all():
        pytest.skip("needs OR-Library's files: set CCPSO_DATA")
    with zipfile.ZipFile(next(site.glob("run/wheels/ccpso_lite*"))) as wheel:
        assert b"J E Beasley" in wheel.read("ccpso_browser/orlib/LICENCE.txt")
        for name in (*orlib.MARKETS, *orlib.PRICES):
            assert wheel.read(f"ccpso_browser/orlib/{name}.txt")


def test_no_solution_of_an_assignment_is_published(site):
    assert not list(site.glob("**/coursework/source"))
    with zipfile.ZipFile(next(site.glob("run/wheels/ccpso_lite*"))) as wheel:
        assert not [name for name in wheel.namelist() if name.endswith(".ipynb")]
    for path in site.glob("**/*.ipynb"):
        assert not re.search(b"### BEGIN (SOLUTION|HIDDEN)", path.read_bytes()), path


# The book


def test_no_link_is_broken(site, pages):
    for name, page in pages.items():
        for tag in page.select("a[href], link[href], [src]"):
            url = urlsplit(tag.get("href") or tag["src"])
            if url.scheme:
                continue
            target = ((site / name).parent / unquote(url.path or name.split("/")[-1])).resolve()
            assert target.is_relative_to(site.resolve()) and target.is_file(), (name, url)
            if url.fragment:
                other = pages[target.relative_to(site.resolve()).as_posix()]
                assert other.find(id=unquote(url.fragment)), (name, url)
            if lesson := re.match("path=([^&]+)", url.query):
                assert (site / "run" / "files" / lesson[1]).is_file()


@pytest.mark.parametrize("number", LESSONS)
def test_a_lesson_has_its_figures_panels_and_folded_solutions(pages, number):
    page = pages[f"notebooks/{LESSONS[number].stem}.html"].article
    saved = [output for cell in cells(number) for output in cell.get("outputs", [])]
    figures = [output for output in saved if "image/png" in output.get("data", {})]
    assert len(page.select(".picture img")) == len(figures)
    assert all(len(image["alt"]) > 10 for image in page.select("img"))
    panels = [figure for figure in figures if "ccpso_lite" in figure.metadata]
    assert len(page.select(":is(.picture, .panel) + .run-link")) == len(panels) > 0
    if os.environ.get("CCPSO_WEEKLY") and not orlib.fetch_all():  # everything has been drawn
        assert len(page.select(".panel")) == len(panels)
        assert not page.select(".picture.wide")
    assert "Run this cell in Jupyter" not in page.text
    solutions = [s for s in page.select("details:not([open]) > summary") if "Solution" in s.text]
    assert len(solutions) >= sum(tagged(cell, "exercise") for cell in cells(number))


@pytest.mark.parametrize("number", LESSONS)
def test_exercises_and_predictions_are_boxed_whole(pages, number):
    page = pages[f"notebooks/{LESSONS[number].stem}.html"].article
    boxes = page.select(".exercise")
    assert len(boxes) == sum(tagged(cell, "exercise") for cell in cells(number))
    for box in boxes:
        parts = box.find_all(recursive=False)
        assert parts[0].text.startswith("Exercise") and parts[-1].name == "details"
        assert "&cell=" in box.select_one(".run-link")["href"]
    predictions = sum(cell.source.count("**Predict first") for cell in cells(number))
    assert len(page.select(".prediction")) == predictions
    assert page.select("#going-deeper > section")


def test_the_book_does_not_talk_as_if_it_ran(pages):
    for name in sources.readable():
        text = pages[name.replace(".ipynb", ".html")].article.text
        assert not re.search(r"Not attempted yet|Shift ?\+ ?Enter", text), name


def test_assignments_open_in_jupyterlite_and_never_as_raw_files(pages):
    everywhere = [a["href"] for page in pages.values() for a in page.select("a[href]")]
    assert not [url for url in everywhere if re.search(r"run/files/.*\.ipynb", url)]
    on_the_front = {a["href"] for a in pages["index.html"].select("#teach a")}
    assert len(sources.assignments()) == 3
    assert on_the_front >= {f"run/lab/index.html?path={name}" for name in sources.assignments()}


def test_a_lessons_parts_look_different_and_its_code_can_be_read_and_copied(visit):
    visitor = visit(permissions=["clipboard-read", "clipboard-write"])
    page = visitor.read(f"notebooks/{LESSONS['05'].stem}.html")

    def style(selector, name):
        return page.locator(selector).first.evaluate(f"tag => getComputedStyle(tag).{name}")

    kinds = ["article section", ".exercise", ".prediction"]
    assert len({style(kind, "backgroundColor") for kind in kinds}) == 3
    assert style("#going-deeper > h2", "color") != style("article h2", "color")
    assert float(style(".cell_input pre", "fontSize").removesuffix("px")) >= 14
    page.locator(".cell_input .copybtn").first.click()
    first = next(cell for cell in cells("05") if cell.cell_type == "code")
    assert page.evaluate("navigator.clipboard.readText()").strip() == first.source


def test_every_page_fits_a_phone_and_draws_its_formulas(visit, pages):
    visitor = visit(viewport={"width": 360, "height": 740}, color_scheme="dark")
    for name, built in pages.items():
        page = visitor.read(name)
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        drawn = page.locator("article mjx-container").count()
        assert drawn == len(built.select("article .math")), name
        assert not page.locator("mjx-merror").count(), name
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, name
        background = page.evaluate("getComputedStyle(document.body).backgroundColor")
        assert max(map(int, re.findall(r"\d+", background)[:3])) < 60, name


def test_a_page_does_not_ask_its_reader_to_pass_a_check(pages):
    shown = "".join(
        output.text for output in pages["notebooks/01_objective.html"].select(".stream")
    )
    assert "Half each" in shown and "Using our" not in shown


def test_a_lesson_opens_without_the_search_index(pages):
    assert not pages["notebooks/04_sv_pso.html"].select("script[src*=searchindex]")


def test_a_page_names_the_version(pages):
    assert cc.__version__ in pages["docs/setup.html"].select_one(".bd-footer-content").text


def test_a_result_that_answers_a_prediction_is_folded(pages):
    for name in sources.readable():
        hidden = [c for c in sources.notebook(name).cells if tagged(c, "hide-output") and c.outputs]
        folds = pages[name.replace(".ipynb", ".html")].select("details:not([open]) > .cell_output")
        assert len(folds) == len(hidden), name


def test_on_a_phone_a_wide_table_says_so_and_no_button_covers_code(visit):
    page = visit(viewport={"width": 390, "height": 740}).read("docs/reference.html")
    tables = page.locator(".pst-scrollable-table-container")
    page.locator(".scroll-hint:visible").first.wait_for()
    scrolls = tables.evaluate_all("all => all.map(box => box.scrollWidth > box.clientWidth + 1)")
    says = tables.evaluate_all("all => all.map(box => !box.previousElementSibling.hidden)")
    assert says == scrolls

    page.goto(page.url.replace("docs/reference", f"notebooks/{LESSONS['01'].stem}"))
    button = page.locator(".cell_input .copybtn").first.bounding_box()
    first_word = page.locator(".cell_input pre span:not(:empty)").first.bounding_box()
    assert button["y"] + button["height"] <= first_word["y"] + 1


@pytest.mark.parametrize(
    ("query", "lesson", "word"),
    [("inertia", "03", "inertia"), ("freeze", "04", "fr(oz|eez)"), ("Win rates", "06", "win")],
)
def test_search_lands_where_a_term_is_defined_and_marks_it(visit, query, lesson, word):
    page = visit(viewport={"width": 390, "height": 740}).read(f"search.html?q={query}")
    assert not re.search(r"\\[a-z(]", page.inner_text(".passages"))  # no raw TeX
    page.locator(".passages a").first.click()
    mark = page.locator("article strong mark").first
    assert re.match(word, mark.inner_text(), re.I) and LESSONS[lesson].stem in page.url
    page.wait_for_function(
        "mark => (top => top > 50 && top < innerHeight)(mark.getBoundingClientRect().top)",
        arg=mark.element_handle(),
    )


def test_search_takes_any_text_as_text(visit):
    page = visit().read("search.html?q=<img src=x> (zzz")
    assert page.inner_text("#search-results") == "No passage has all of these words."


def test_the_step_player_steps(visit):
    page = visit().read(f"notebooks/{LESSONS['05'].stem}.html")
    player = page.frame_locator("article iframe").first
    before = player.locator("main").inner_html()
    player.locator("#next").click()
    assert player.locator("main").inner_html() != before
