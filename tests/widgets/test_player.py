"""The step player: its recording against the solvers, and its page in a real browser."""

import html
import json
import re

import browser
import nbformat
import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite import widgets
from ccpso_lite.plots import style

TINY = {"particles": 4, "iterations": 12, "engine": "plain"}
needs_chromium = pytest.mark.skipif(not browser.CHROMIUM, reason="needs Chromium on PATH")


def recording(player):
    return json.loads(re.search(r"runs } = (.*);", html.unescape(player.html))[1])["runs"]


@pytest.mark.parametrize("bounds", ["clip", "reflect", "redraw"])
@pytest.mark.parametrize("c, seed", [(1.5, 0), ("varying", 3)])
def test_the_recording_is_the_solvers_and_its_arrows_add_up(bounds, c, seed):
    utility, order = cc.MeanVariance(cc.practice_market(8)), cc.Dice(seed).order(8)
    for run in recording(widgets.step_player(("sv", "cv", "mixed"), bounds, c, seed)):
        frames, solver = [], getattr(cc, f"{run['variant']}_pso")
        solver(utility, 3, c=c, seed=seed, bounds=bounds, watch=frames.append, **TINY)
        for t, (step, frame) in enumerate(zip(run["steps"], frames, strict=True)):
            for name in ("x", "p", "g", "held"):
                assert np.allclose(step[name], getattr(frame, name), atol=1e-4)
            if t:
                assert np.allclose(np.sum(step["terms"], 0).clip(-1, 1), frame.v, atol=2e-4)
                assert np.array_equal(cc.top_k(step["moved"], 3, order), frame.held)
                assert run["variant"] == "sv" or step["moved"] == step["x"]


def test_the_still_says_how_each_run_ends():
    player = widgets.step_player()
    sv, cv = (np.array([frame.held for frame in player.flights[name]]) for name in ("sv", "cv"))
    assert (sv[4:] == [1, 0, 1, 0, 0, 1, 0, 0]).all() and (sv[3] != sv[4]).any()
    assert "SV-PSO: from iteration 4 on, every particle holds stocks 0, 2, 5." in player.still.alt
    assert f"hold {len(set(map(tuple, cv[-1])))} portfolios" in player.still.alt


@pytest.mark.parametrize(
    "bad", [{"variants": ["de"]}, {"variants": []}, {"bounds": "</script>"}, {"seed": None}]
)
def test_a_bad_request_is_refused_by_name(bad):
    with pytest.raises((ValueError, TypeError), match=next(iter(bad)).rstrip("s")):
        widgets.step_player(**bad)


@pytest.fixture
def page():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser.CHROMIUM, args=browser.QUIET)
        yield chromium.new_page(viewport={"width": 390, "height": 700})
        chromium.close()


@needs_chromium
def test_it_steps_and_plays_with_no_kernel(page):
    player = widgets.step_player()
    page.set_content(player.html)
    frame = page.frame_locator("iframe")
    story, (sv, cv) = frame.locator("#story"), (frame.locator("section").nth(i) for i in (0, 1))

    def drawn(section):
        heights = section.locator(".x").evaluate_all("all => all.map(x => x.cy.baseVal.value)")
        low, high = section.locator(".wall").evaluate_all("all => all.map(w => w.getBBox().y)")
        return (np.array(heights) - low) / (high - low)

    frame.locator("#who").select_option("1")
    story.click()
    for key, phase, when, what in (
        ("ArrowRight", "pull", 0, "x"),
        ("ArrowRight", "move", 1, "moved"),
        ("ArrowRight", "map", 1, "x"),
        ("ArrowLeft", "move", 1, "moved"),
    ):
        page.keyboard.press(key)
        assert story.locator("b, [aria-current]").all_inner_texts() == ["Iteration 1", phase]
        assert bool(sv.locator(".arrow").count()) == (phase == "pull")
        assert sv.locator(".cut").count() == (phase == "map")
        assert sv.locator(".best").is_visible() and cv.locator(".best").is_visible()
        for section, run in zip((sv, cv), recording(player), strict=True):
            assert np.allclose(drawn(section), run["steps"][when][what][1], atol=1e-3)
    assert "frozen" not in sv.inner_text()
    page.keyboard.press("End")
    assert "frozen" in sv.inner_text() and "frozen" not in cv.inner_text()
    page.keyboard.press("Space")  # plays again from the start
    frame.get_by_text("Iteration 1", exact=True).wait_for()
    frame.get_by_text("Pause").click()
    assert frame.locator("#play").inner_text() == "Play"
    frame.get_by_role("button", name="Back to the start").click()
    assert story.locator("b").inner_text() == "Iteration 0"


@needs_chromium
def test_one_two_or_three_swarms_share_a_screen_with_their_controls(page):
    for variants in (("sv",), ("sv", "cv"), ("sv", "mixed", "cv")):
        page.set_content(widgets.step_player(variants).html)
        for width, room in ((390, 700), (800, 560), (1280, 560)):
            page.set_viewport_size({"width": width, "height": 720})
            for moment in (1, 3, 36):
                page.frames[1].evaluate(f"show({moment})")
                page.frames[1].wait_for_function(
                    f"""[document.body, ...document.querySelectorAll("nav, section")]
                        .every(part => part.scrollWidth <= part.clientWidth)
                    && document.body.offsetHeight <= innerHeight && innerHeight <= {room}""",
                    timeout=10_000,
                )


@needs_chromium
def test_it_has_the_courses_colours_and_keeps_still_when_asked(page):
    page.set_content(widgets.step_player(("cv",)).html)
    frame = page.frames[1]
    frame.evaluate("show(4)")

    def css(selector, name):
        return frame.locator(selector).first.evaluate(f"part => getComputedStyle(part).{name}")

    for name, colour in (("p", style.OWN), ("g", style.LEADER)):
        rgb = f"rgb{tuple(bytes.fromhex(colour[1:]))}"
        assert css(f"main .level.{name}", "stroke") == css(f"main .arrow.{name}", "stroke") == rgb
    assert css(".x", "animationName") != "none"
    page.emulate_media(reduced_motion="reduce")
    assert css(".x", "animationName") == "none"


@needs_chromium
@pytest.mark.weekly
def test_in_jupyterlab_untrusted_then_run_then_dark(tmp_path):
    pytest.importorskip("playwright")
    player = widgets.step_player()
    cell = nbformat.v4.new_code_cell("from ccpso_lite import widgets\nwidgets.step_player()")
    for data in ({"text/html": player.html}, player.still._repr_mimebundle_()[0]):
        cell.outputs.append(nbformat.v4.new_output("display_data", data))
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), tmp_path / "p.ipynb")
    with browser.jupyterlab(tmp_path) as open_notebook:
        page = open_notebook("p.ipynb")
        page.get_by_text("Run this cell to get the player.").wait_for()
        page.locator(".jp-RenderedImage img").wait_for()
        browser.run_all(page)
        frame = page.frame_locator(".jp-OutputArea iframe")
        frame.locator("#next").click()
        page.keyboard.press("ArrowRight")
        frame.locator("[aria-current]", has_text="move").wait_for()
        frame.locator("html[style*='light']").wait_for()
        page.evaluate(
            "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
        )
        frame.locator("html[style*='dark']").wait_for()
