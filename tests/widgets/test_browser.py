import shutil

import browser
import nbformat
import pytest
from lessons import LESSONS

pytest.importorskip("playwright", reason="needs playwright: pip install -r requirements-dev.txt")
pytestmark = pytest.mark.skipif(not browser.CHROMIUM, reason="needs Chromium on PATH, or CHROMIUM")


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    with browser.jupyterlab(folder) as open_notebook:
        yield folder, open_notebook


def test_moving_k_and_c_changes_the_picture(lab):
    folder, open_notebook = lab
    page = open_notebook(shutil.copy(LESSONS["00"], folder) and LESSONS["00"].name)
    browser.run_all(page)
    image = page.locator(browser.PANEL_IMAGE).first
    pictures = {image.screenshot()}
    for label, fraction in (("K", 0.7), ("c", 1.0)):
        browser.drag(page, label, fraction)
        pictures.add(image.screenshot())
    assert len(pictures) == 3
    assert page.get_by_role("textbox", name="c, as text").first.inner_text() == "varying"
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def run_own_notebook(lab, name, *sources):
    folder, open_notebook = lab
    notebook = nbformat.read(LESSONS["00"], as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(notebook, folder / name)
    page = open_notebook(name)
    browser.run_all(page)
    return page


def test_a_screen_reader_is_told_of_figures_panels_and_sliders(lab):
    browser.check_labels(run_own_notebook(lab, "labels.ipynb", browser.LABELLED))


def test_a_typed_number_is_taken_or_refused(lab):
    browser.check_typing(run_own_notebook(lab, "typed.ipynb", browser.TYPED))


def test_after_an_error_no_picture_shows_until_the_next_good_setting(lab):
    source = (
        "from ccpso_lite import plots, widgets\n"
        "draw = lambda k: plots.mapping([0.1, 0.5, 0.9], k)\n"
        "widgets.Panel(draw, k=widgets.controls.whole('K', 1, 1, 5))"
    )
    page = run_own_notebook(lab, "error.ipynb", source)
    image = page.locator(browser.PANEL_IMAGE)
    image.wait_for(state="visible")
    browser.release(page, "K", 1.0)
    page.get_by_text("No picture.").wait_for()
    assert not image.is_visible()
    browser.drag(page, "K", 0.25)
    image.wait_for(state="visible")
    assert page.locator(".jp-OutputArea img").count() == 1  # not the saved picture as well
