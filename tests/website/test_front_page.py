"""The site's front page, and its race."""

# ruff: noqa: F811
import re

import pytest
from built_site import new_visitor, site, soup, visit  # noqa: F401
from lessons import LESSONS, cells
from places import ROOT

import ccpso_lite as cc
from tools.website import front_page, race, sources


def test_the_front_page_has_a_card_for_each_lesson_and_one_for_previews(site):
    from PIL import Image

    page = soup((site / "index.html").read_bytes())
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
    assert f"ccpso-lite {cc.__version__}" in page.footer.text


def test_the_front_page_leads_to_each_project(site):
    page = soup((site / "index.html").read_bytes())
    projects = sorted(ROOT.glob("notebooks/projects/[0-9]_*.ipynb"))
    assert projects
    for card, path in zip(page.select("#projects .card"), projects, strict=True):
        read, run = (link["href"] for link in card.select("a"))
        assert (site / read).samefile(site / "notebooks/projects" / f"{path.stem}.html")
        assert (site / "run/files" / run.partition("path=")[2]).name == path.name
        assert (site / "run/files/notebooks/projects" / path.name).is_file()


def test_the_routes_take_the_same_time_wherever_they_are_offered():
    hours = front_page.hours([front_page.card(name) for name in sources.lessons()])
    for text in sources.text("README.md"), "\n".join(cell.source for cell in cells("00")):
        stated = re.findall(r"(core|researcher|investor)[^|]*\|.*about ([\d½]+ hours)", text)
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


def test_pause_holds_the_race_where_it_is_and_play_goes_on_from_there(visit):
    visitor = visit(reduced_motion="reduce")
    page = visitor.page
    page.clock.install(time=0)
    page.clock.pause_at(1)
    visitor.read("index.html")

    def front():
        return float(page.locator("#race .front").first.get_attribute("cx"))

    def press_and_wait(milliseconds):
        page.locator("#race-play").dispatch_event("click")
        page.clock.run_for(milliseconds)
        return front()

    end = front()
    midway = press_and_wait(1500)
    assert press_and_wait(1000) == midway < end
    assert midway < press_and_wait(200) < end


def test_after_going_back_the_sliders_the_picture_and_the_words_agree(visit):
    page = visit(reduced_motion="reduce").read("index.html")
    page.click("#race-nudge")
    weak = [page.inner_html(f"#race-{part}") for part in ("picture", "verdict", "c-value")]
    page.click("footer a[href^='docs/']")
    page.go_back()
    page.wait_for_function("document.getElementById('race-c').value === '0'", timeout=9000)
    page.get_by_text("SV wins here").wait_for(timeout=9000)
    assert [page.inner_html(f"#race-{part}") for part in ("picture", "verdict", "c-value")] == weak


def test_varying_c_is_explained_when_it_is_chosen(visit):
    page = visit().read("index.html")
    assert page.is_hidden("#race-varying")
    page.press("#race-c", "End")
    assert page.inner_text("#race-c-value") == "varying c" and page.is_visible("#race-varying")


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
            lines = {name.upper(): one[name]["quartiles"][1][-1] for name in ("sv", "cv")}
            assert lines[ahead] == max(lines.values()), "the other line ends higher"
        else:
            assert test.pvalue > 0.05 / len(settings)
    assert all(any(f"{name} wins" in verdict for _, verdict in shown) for name in ("SV", "CV"))


def test_the_stored_race_is_what_the_solvers_give():
    stored = next(one for one in race.stored() if (one["k"], one["c"]) == (10, 1.5))
    fresh = race.setting(10, 1.5)
    assert fresh.pop("p") == pytest.approx(stored.pop("p"))
    assert fresh == stored
