import shutil

import browser
import nbformat
import pytest
from lessons import LESSONS, cells

pytest.importorskip("playwright", reason="needs playwright: pip install -r requirements-dev.txt")
pytestmark = pytest.mark.skipif(not browser.CHROMIUM, reason="needs Chromium on PATH, or CHROMIUM")


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    with browser.jupyterlab(folder) as open_notebook:
        yield folder, open_notebook


def test_moving_k_and_c_changes_the_picture(lab):
    folder, open_notebook = lab
    page = open_notebook(shutil.copy(LESSONS["06"], folder) and LESSONS["06"].name)
    browser.run_all(page)
    image = page.locator(browser.PANEL_IMAGE)
    pictures = {image.screenshot()}
    for label, fraction in (("K", 0.7), ("c", 1.0)):
        browser.drag(page, label, fraction)
        pictures.add(image.screenshot())
    assert len(pictures) == 3
    assert page.locator(".widget-readout").nth(1).inner_text() == "varying"
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def test_an_uploaded_file_is_used_and_its_tickers_stay_text(lab):
    folder, open_notebook = lab
    code = [cell.source for cell in cells("10") if cell.cell_type == "code"]
    upload = next(i for i, source in enumerate(code) if "Upload" in source)
    wanted = [*code[:2], *code[upload : upload + 2], "my_prices"]
    notebook = nbformat.read(LESSONS["10"], as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(source) for source in wanted]
    nbformat.write(notebook, folder / "upload.ipynb")
    rows = [f"2024-03-{11 + i},{10 + i % 3},{20 + i % 2},{30 - i}" for i in range(6)]
    (folder / "odd.csv").write_bytes("\n".join(["Date,<b>,=1+1,$A$", *rows, ""]).encode())

    page = open_notebook("upload.ipynb")
    browser.run_all(page)
    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    chooser.value.set_files(folder / "odd.csv")
    page.get_by_text("Upload (1)").wait_for()
    page.evaluate("window.jupyterapp.shell.currentWidget.content.activeCellIndex = 3")
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-below')")
    page.get_by_role("cell", name="<b>, =1+1, $A$").wait_for()
    page.locator("table.dataframe th", has_text="$A$").wait_for()
    assert page.locator(".jp-OutputArea mjx-container, .jp-OutputArea b").count() == 0
