"""The site, built once, served under a sub-path, and used in Chromium with no other host."""

import importlib.util
import os
import re
import subprocess
import sys
import zipfile
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from browser import CHROMIUM
from lessons import LESSONS, ROOT, cells, tagged
from site_visitor import visiting

from ccpso_lite.data import orlib
from tools.website import book, front_page, hosts, race, runtime, sources

REPOSITORY = "some-owner/some.course"


def builder(*arguments, **env):
    command = [sys.executable, "-m", "tools.website", *map(str, arguments)]
    env = os.environ | env | {"PYTHONUTF8": "1"}
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, encoding="utf-8")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if not all(map(importlib.util.find_spec, ["myst_nb", "jupyterlite_core"])):
        pytest.skip("needs the site's tools: pip install -r requirements-site.txt")
    folder = tmp_path_factory.mktemp("built") / "my site"
    built = builder("--out", folder, "--repository", REPOSITORY, CCPSO_PYODIDE="")
    assert built.returncode == 0, built.stderr
    assert not re.findall(r".*(?:WARNING|ERROR).*", built.stderr)
    return folder


@pytest.fixture(scope="module")
def pages(site):
    from bs4 import BeautifulSoup

    names = ["index.md", *sources.lessons(), *sources.manual()]
    files = (re.sub(r"\.\w+$", ".html", name) for name in names)
    return {name: BeautifulSoup((site / name).read_bytes(), "html.parser") for name in files}


@pytest.fixture(scope="module")
def new_visitor(site):
    pytest.importorskip("playwright", reason="needs playwright: see requirements-dev.txt")
    if not CHROMIUM:
        pytest.skip("needs Chromium or Chrome on the PATH")
    with visiting(site) as new:
        yield new


@pytest.fixture
def visit(new_visitor):
    """Makes first-time visitors, and fails the test if any of them meets a fault."""
    visitors = []

    def arrive(**options):
        visitors.append(new_visitor(**options))
        visitors[-1].server.requests.clear()
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.context.close()
        assert not visitor.faults


# The builder


def test_a_folder_of_something_else_is_never_replaced(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine", encoding="utf-8")
    assert "was not made by this command" in builder("--out", tmp_path).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


def test_bad_settings_are_named(tmp_path):
    assert "not of the form OWNER/REPO" in builder("--repository", 'a/b"; rm').stderr
    assert "not of the form https://" in builder("--address", "my.site").stderr
    assert "pyodide-lock.json" in builder("--out", tmp_path, CCPSO_PYODIDE=str(tmp_path)).stderr


def test_without_a_repository_nothing_leads_to_one():
    text = "[a](../run.py) [b](setup.md#x) [c](../data/paper_table1.csv) `[d](e)` [f](http://g)"
    assert book.links(text, "docs/site.md", None) == (
        "a [b](setup.md#x) [c](../run/files/data/paper_table1.csv){.external} `[d](e)` [f](http://g)"
    )
    assert "http" not in book.buttons(sources.lessons()[3], None)


def test_a_link_to_part_of_a_lesson_is_spelt_the_books_way():
    text = "[a](#Your-own-file) [b](04_sv_pso.ipynb#Can-it%3F) [c](../docs/setup.md#real-data)"
    assert book.links(text, "notebooks/00_start_here.ipynb", None) == (
        "[a](#your-own-file) [b](04_sv_pso.ipynb#can-it) [c](../docs/setup.md#real-data)"
    )


def test_the_address_of_a_repositorys_pages():
    assert hosts.pages("Ada/course") == "https://ada.github.io/course/"
    assert hosts.pages("Ada/Ada.github.io") == "https://ada.github.io/"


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


def test_colab_copies_install_the_package_and_link_onwards(site, pages):
    for path in [ROOT / name for name in sources.lessons()]:
        install, *rest = nbformat.read(site / "colab" / path.name, as_version=4).cells
        assert f'"ccpso-lite @ git+https://github.com/{REPOSITORY}"' in install.source
        assert len(rest) == len(nbformat.read(path, as_version=4).cells)
        prose = "\n".join(cell.source for cell in rest if cell.cell_type == "markdown")
        assert not re.findall(r"\]\([\w./]+\.(?:ipynb|md)", prose)
        buttons = pages[f"notebooks/{path.stem}.html"].select(".launch a")
        assert all(button["href"].endswith(path.name) for button in buttons)
        assert [button.text for button in buttons][-2:] == ["Binder", "Colab"]
    assert (site / "colab" / "workshop.ipynb").exists()
    assert f"refs/heads/{hosts.COLAB_BRANCH}" in sources.text(".github/workflows/site.yml")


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
    assert len(page.select(".picture + .run-link")) == len(panels) > 0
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
    for name in sources.lessons():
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


def test_search_finds_a_lesson(visit):
    page = visit().read("search.html?q=inertia")
    page.locator(f"#search-results a[href*='{LESSONS['03'].stem}']").first.wait_for()


def test_the_step_player_steps(visit):
    page = visit().read(f"notebooks/{LESSONS['05'].stem}.html")
    player = page.frame_locator("article iframe").first
    before = player.locator("main").inner_html()
    player.locator("#next").click()
    assert player.locator("main").inner_html() != before


# The front page


def test_the_front_page_has_a_card_for_each_lesson_and_one_for_previews(site, pages):
    from PIL import Image

    page = pages["index.html"]
    for card, path in zip(page.select("#lessons .card"), LESSONS.values(), strict=True):
        number = path.name[:2]
        minutes = re.search(r"Time:\*\* (\d+)", cells(number)[0].source)[1]
        assert card.h4.a["href"] == f"notebooks/{path.stem}.html"
        assert card.p.text.endswith("?") and f"{minutes} min" in card.text
        assert card.select(".chip"), number
    assert "free" in page.title.text and page.find("meta", {"name": "description"})["content"]
    picture = page.find("meta", property="og:image")["content"]
    assert picture == "https://some-owner.github.io/some.course/front/preview.png"
    assert Image.open(site / "front" / "preview.png").size == (1200, 630)
    assert "no public address" not in page.text


def test_the_routes_take_the_same_time_wherever_they_are_offered():
    hours = front_page.hours([front_page.card(name) for name in sources.lessons()])
    for text in sources.text("README.md"), "\n".join(cell.source for cell in cells("00")):
        stated = re.findall(r"(core|researcher|investor)[^|]*\|.*about ([\d½]+) hours", text)
        assert dict(stated) == hours


@pytest.mark.parametrize(("width", "height"), [(1366, 640), (390, 664)])
def test_the_first_screen_has_the_pitch_the_button_the_race_and_the_nudge(visit, width, height):
    page = visit(viewport={"width": width, "height": height}).read("index.html")
    for part in ".lead", ".start", "#race-picture", "#race-nudge":
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= height and box["x"] + box["width"] <= width, part
    assert re.search("free Python course.*nothing to install", page.inner_text(".lead"))
    assert "CV wins here" in page.inner_text("#race-verdict")
    page.click("#race-nudge")
    assert "SV wins here" in page.inner_text("#race-verdict")
    page.click("#race-nudge")
    assert "CV wins here" in page.inner_text("#race-verdict")


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_the_race_moves_unless_the_visitor_prefers_stillness(visit, motion):
    page = visit(reduced_motion=motion).read("index.html")
    places = """async () => {
        const seen = new Set();
        for (let frame = 0; frame < 250 && seen.size < 3; frame++) {
            await new Promise(requestAnimationFrame);
            seen.add(document.querySelector("#race .front").getAttribute("cx"));
        }
        return seen.size;
    }"""
    assert page.evaluate(places) == (1 if motion == "reduce" else 3)
    page.click("#race-play")
    assert page.evaluate(places) == (3 if motion == "reduce" else 1)


def test_the_race_follows_its_box_when_only_the_box_changes(visit):
    page = visit(reduced_motion="reduce").read("index.html")
    page.evaluate("document.getElementById('race').style.width = '420px'")
    picture = "document.getElementById('race-picture')"
    page.wait_for_function(f"{picture}.getBBox().width <= {picture}.clientWidth + 1", timeout=9000)


def test_the_race_shows_and_says_what_its_runs_did_at_every_setting(visit):
    stats = pytest.importorskip("scipy.stats")
    shown = (
        visit()
        .read("index.html")
        .evaluate("""() => RACE.settings.map(one => {
        for (const [name, steps] of [["k", RACE.ks], ["c", RACE.cs]]) {
            const slider = document.getElementById(`race-${name}`);
            slider.value = steps.indexOf(one[name]);
            slider.dispatchEvent(new Event("input"));
        }
        return ["picture", "verdict"].map(id => document.getElementById(`race-${id}`).innerHTML);
    })""")
    )
    settings = race.stored()
    assert len({picture for picture, _ in shown}) == len(settings) == len(race.KS) * len(race.CS)
    for one, (picture, verdict) in zip(settings, shown, strict=True):
        assert "NaN" not in picture
        cv, sv = one["cv"]["ends"], one["sv"]["ends"]
        test = stats.mannwhitneyu(cv, sv)
        rate = test.statistic / len(cv) / len(sv)
        ahead, percent = re.search(r"(\w+) beats \w+ in (?:over )?(\d+)%", verdict).groups()
        assert int(percent) == pytest.approx(100 * (rate if ahead == "CV" else 1 - rate), abs=1.1)
        if "wins here" in verdict:
            assert f"{ahead} wins here" in verdict and int(percent) > 50 and test.pvalue < 0.05
        else:
            assert test.pvalue > 0.05 / len(settings)
    assert all(any(f"{name} wins" in verdict for _, verdict in shown) for name in ("SV", "CV"))


def test_the_stored_race_is_what_the_solvers_give():
    stored = next(one for one in race.stored() if (one["k"], one["c"]) == (10, 1.5))
    fresh = race.setting(10, 1.5)
    assert fresh.pop("p") == pytest.approx(stored.pop("p"))
    assert fresh == stored
