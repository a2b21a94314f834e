"""Real panels that move in Chromium, in a book of two lessons and one made-up project."""
# ruff: noqa: F811

import itertools
import json
import re

import pytest
from built_site import needs_chromium, needs_site_tools, visit  # noqa: F401
from lessons import LESSONS
from nbformat import writes
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from site_visitor import visiting

from tools.website import pictures, sources

DRAWN = ("00", "04")
PAGES = [f"notebooks/{LESSONS[number].stem}.html" for number in DRAWN]
PROJECT = "notebooks/projects/9_made_up"
MODULE = "<b>R&D</b> 101"
PHONE = {"width": 390, "height": 740}
LOADED = "image => image.complete && image.naturalWidth > 0"


def project():
    result = new_output("stream", text="Yes, by far.")
    cells = [
        new_markdown_cell("# Project 9 · Made up\n\n**Predict first.** Will it? Run this cell."),
        new_code_cell("a", id="First_one", outputs=[result], metadata={"tags": ["hide-output"]}),
        new_markdown_cell(
            "It did. Now try `b`.\n\nSee [it](../coursework/release/2_ring/2_ring.ipynb).\n\n"
            "<details><summary>Answer</summary>\n\nA secret.\n\n</details>"
        ),
        new_code_cell("b", id="second"),
    ]
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return writes(new_notebook(cells=cells, metadata={"kernelspec": kernel}))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    needs_site_tools()
    needs_chromium()
    from tools.website import book

    folder = tmp_path_factory.mktemp("book")
    (folder / "project.ipynb").write_text(project(), encoding="utf-8")
    places = {f"notebooks/{LESSONS[number].name}": LESSONS[number] for number in DRAWN}
    places[f"{PROJECT}.ipynb"] = folder / "project.ipynb"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sources, "_places", lambda: places)
        patch.setattr(sources, "CHOICES", sources.Choices(MODULE, None))
        patch.setenv(pictures.SETTING, ",".join(DRAWN))
        book.build(folder / "work", folder / "site", None)
    return folder / "site"


@pytest.fixture(scope="module")
def new_visitor(site):
    with visiting(site) as new:
        yield new


def first_panel(page):
    page.evaluate("document.querySelectorAll('.result').forEach(fold => fold.open = true)")
    panel = page.locator(".panel").first
    panel.scroll_into_view_if_needed()
    return panel


@pytest.mark.parametrize("name", PAGES)
def test_every_setting_shows_the_picture_that_names_it(visit, site, name):
    panel = first_panel(visit().read(name))
    inputs = panel.locator("[data-stops]").all()
    labels = [one.get_attribute("aria-label") for one in inputs]
    stops = [json.loads(one.get_attribute("data-stops")) for one in inputs]
    everywhere = list(itertools.product(*map(range, map(len, stops))))
    shown = panel.evaluate(
        """(panel, everywhere) => everywhere.map(places => {
            panel.querySelectorAll("[data-stops]").forEach((input, i) => input.value = places[i]);
            panel.dispatchEvent(new Event("input"));
            return [panel.querySelector("img").alt, panel.querySelector("img").src];
        })""",
        everywhere,
    )
    assert {"K", "c"} <= set(labels) and len({src for _, src in shown}) == len(everywhere) > 20
    for places, (alt, _) in zip(everywhere, shown, strict=True):
        now = {label: own[place] for label, own, place in zip(labels, stops, places, strict=True)}
        assert re.search(rf"K = {now['K']}\b", alt)
        assert re.search(
            r"varying c" if now["c"] == "varying" else rf"c = {now['c']}(?!\.?\d)", alt
        )
    listed = json.loads(panel.locator("script").text_content())
    for kind in "wide", "phone":
        files = [site / "figures" / one[kind][0] for one in listed if one]
        assert sum(file.stat().st_size for file in files) < 2e6


def test_the_keyboard_moves_it_with_pictures_fetched_just_in_time(visit):
    visitor = visit(viewport=PHONE, color_scheme="dark")
    page, asked = visitor.page, []
    page.on("request", lambda request: asked.append(request.url.rpartition("/")[2]))
    visitor.read(PAGES[1])
    listed = json.loads(page.locator(".panel script").first.text_content())
    phone, wide = ({one[kind][0] for one in listed} for kind in ("phone", "wide"))
    assert len(phone & set(asked)) <= 1

    panel = first_panel(page)
    while len(phone & set(asked)) < 5:
        page.wait_for_event("request")
    page.wait_for_timeout(300)
    ready, image = set(asked), panel.locator("img")
    assert len(phone & ready) < len(phone) / 2 and not wide & ready

    slider, before = panel.get_by_role("slider", name="c", exact=True), image.get_attribute("alt")
    slider.press("Home")
    page.wait_for_function(LOADED, arg=image.element_handle())
    assert slider.get_attribute("aria-valuetext") == "0.5" and "c = 0.5" not in before
    assert "c = 0.5" in image.get_attribute("alt")
    assert image.evaluate("image => image.currentSrc").rpartition("/")[2] in phone & ready
    assert image.evaluate("image => getComputedStyle(image).filter") == "none"
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    visitor.read(PAGES[0]).go_back()
    value = first_panel(page).get_by_role("slider", name="c", exact=True)
    stop = json.loads(value.get_attribute("data-stops"))[int(value.input_value())]
    assert f"c = {stop}" in image.get_attribute("alt")


def test_with_no_script_the_saved_picture_stays_and_no_dead_slider(visit):
    page = visit(java_script_enabled=False).read(PAGES[0])
    assert page.locator(".panel img").first.get_attribute("src").endswith(".png")
    assert page.locator(".panel input").count() and not page.locator(".panel input:visible").count()


def test_every_figure_has_a_picture_for_a_phone(visit):
    for name in PAGES:
        page = visit(viewport=PHONE).read(name)
        assert page.locator(".picture source").count() == page.locator(".picture").count() > 0


def test_a_project_has_a_page_with_folds_and_run_links_under_the_modules_name(visit, site):
    page = visit().read(f"{PROJECT}.html")
    assert page.inner_text(".logo__title") == MODULE and page.title().endswith(MODULE)
    assert not [path for path in site.glob("**/*.html") if b"<b>R" in path.read_bytes()]
    assert "Yes, by far" not in page.inner_text("article")
    page.click(".result > summary")
    assert "Yes, by far" in page.inner_text("article")
    links = page.locator(".run-here").evaluate_all("all => all.map(a => a.getAttribute('href'))")
    assert links == [f"../../run/lab/index.html?path={PROJECT}.ipynb&cell=First_one"] * 2
    assert "See it." in page.inner_text("article") and not page.locator("a[href*=ring]").count()
    index = (site / "searchindex.js").read_text(encoding="utf-8")
    assert "It did." in index and "A secret" not in index and "Yes, by far" not in index
