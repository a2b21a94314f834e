"""The lessons in JupyterLite: built once, served under a sub-path, and used in Chromium."""
# ruff: noqa: F811

import base64
import gzip
import json
import os
import re
import shutil
import zipfile

import browser
import nbformat
import numpy as np
import pytest
from built_site import new_visitor, visit  # noqa: F401
from lessons import LESSONS, cells, tagged
from site_visitor import NOTEBOOK, ROOM, SUB_PATH, printed

import ccpso_lite as cc
from tools.website import lite, pack, runtime, sources

LAB = "run/lab/index.html?path="
FIRST = f"notebooks/{LESSONS['00'].name}"
WIDGET = "application/vnd.jupyter.widget-view+json"
KERNEL = f"{NOTEBOOK}.sessionContext.session.kernel"
BLANK = '<link rel="icon" href="data:,">'
PHONE = {"viewport": {"width": 390, "height": 800}, "is_mobile": True, "has_touch": True}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("jupyterlite_core", reason="needs: pip install -r requirements-site.txt")
    pytest.importorskip("playwright", reason="needs playwright: see requirements-dev.txt")
    if not browser.CHROMIUM:
        pytest.skip("needs Chromium or Chrome on the PATH")
    if not os.environ.get("CCPSO_PYODIDE"):
        pytest.skip("needs a Pyodide folder: set CCPSO_PYODIDE")
    folder = tmp_path_factory.mktemp("built") / "my site"
    lite.build(tmp_path_factory.mktemp("work"), folder / "run", runtime.local_pyodide())
    return folder


@pytest.fixture(scope="module")
def lab(new_visitor):
    visitor = new_visitor()
    visitor.read("run/lab/index.html")
    visitor.wait_for_python()
    yield visitor
    visitor.context.close()


@pytest.fixture
def scratch(lab):
    """One JupyterLab for several tests, with a notebook of two cells that they may overwrite."""
    path = "notebooks/scratch.ipynb"
    if not stored(lab, path):
        store(lab, path, notebook(code("pass"), code("pass")))
    lab.open_beside(path)
    lab.wait_for_python()
    yield lab
    faults = lab.faults.copy()
    lab.faults.clear()
    assert not faults


code = nbformat.v4.new_code_cell


def notebook(*own):
    kernel = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
    return nbformat.v4.new_notebook(cells=list(own), metadata={"kernelspec": kernel})


def store(visitor, path, content):
    if isinstance(content, str):
        file = {"type": "file", "format": "text", "content": content}
    else:
        file = {"type": "notebook", "format": "json", "content": json.loads(json.dumps(content))}
    save = "([path, file]) => jupyterapp.serviceManager.contents.save(path, file)"
    visitor.page.evaluate(save, [path, file])


def stored(visitor, path):
    """The text of the browser's copy of a file, or of each cell in it, if there is a copy."""
    get = "path => jupyterapp.serviceManager.contents.get(path, {content: true}).catch(() => null)"
    file = visitor.page.evaluate(get, path)
    if file and file["format"] == "text":
        return file["content"]
    return file and ["".join(cell["source"]) for cell in file["content"]["cells"]]


def click(visitor, words):
    visitor.page.get_by_role("button", name=words, exact=words.isupper()).click()


def download(visitor, button=None):
    """Choose File → Download, or press a button; return the file's name and its notebook."""
    with visitor.page.expect_download() as event:
        click(visitor, button) if button else visitor.command("docmanager:download")
    return event.value.suggested_filename, nbformat.read(event.value.path(), as_version=4)


def find(visitor, words):
    matches = (c["cell_type"] == "code" and words in c["source"] for c in visitor.cells())
    return list(matches).index(True)


def asked_for(visitor, name):
    return [path for _, path in visitor.server.requests if name in path]


def solve_first_exercise(visitor, number):
    """Put the folded solution in its cell; return the cell's place, its code and the verdict."""
    own = cells(number)
    index = next(i for i, cell in enumerate(own) if tagged(cell, "exercise"))
    solution = re.search(r"Solution.*?```python\n(.*?)```", own[index + 1].source, re.S)[1]
    start, check = own[index].source.rsplit("\n", 1)
    source = f"{start}\n{solution}\n{check}"
    assert "✓" not in printed(visitor.cells()[index])
    return index, source, visitor.run(index, source)


# The lessons


def test_lesson_00_runs_on_a_phone_and_welcomes_its_learner_back(visit):
    panel = next(c for c in cells("00") if "<Panel" in str(c.get("outputs")))
    visitor = visit(**PHONE)
    page = visitor.read(f"{LAB}{FIRST}&cell={panel.id}")
    page.get_by_text("Loading Python").wait_for()
    visitor.panels().first.wait_for()
    visitor.wait_for_python()
    assert page.locator(".jp-Notebook").bounding_box()["width"] > 330
    assert not visitor.code_cells()[-1]["execution_count"]
    visitor.move_slider(visitor.panels().first, 0.7)

    assert not visitor.run_all()
    for saved, here in zip(cells("00"), visitor.cells(), strict=True):
        if saved.cell_type == "code" and not tagged(saved, "nbval-ignore-output"):
            assert printed(here) == printed(saved)
    assert not asked_for(visitor, ".whl")  # pandas above all
    assert sum(visitor.server.sizes) < 50e6
    index, source, verdict = solve_first_exercise(visitor, "00")
    assert "✓" in verdict

    visitor.wait_until_saved()  # nobody presses Save
    page.reload()
    page.get_by_text("Your edits are kept").wait_for()
    assert visitor.cells()[index]["source"] == source
    assert not any(cell["execution_count"] for cell in visitor.code_cells())
    assert not re.search(r"\d", "".join(page.locator(".jp-OutputPrompt").all_text_contents()))
    assert WIDGET not in json.dumps(visitor.cells())
    assert not page.get_by_text("newer edition").count()
    click(visitor, "Run the cells again")
    page.get_by_text("Running the cells").wait_for()
    visitor.wait_for_python()
    assert all(cell["execution_count"] for cell in visitor.code_cells())
    visitor.move_slider(visitor.panels().first, 0.7)

    name, copy = download(visitor)
    assert (name, copy.cells[index].source) == (LESSONS["00"].name, source)


@pytest.mark.weekly
def test_the_workshop_runs_in_a_room_on_a_pyodide_from_elsewhere(visit, site, monkeypatch):
    """A site without its own Python. Untouched wheels stand in for the standard distribution."""
    runtime.copy_pyodide(runtime.local_pyodide(), site / "elsewhere")
    monkeypatch.setattr(runtime, "STANDARD", f"{SUB_PATH}elsewhere/")
    lite.build(site.parent / "work", site / "plain", None)

    visitor = visit(host=ROOM)
    page = visitor.read("plain/lab/index.html?path=notebooks/workshop.ipynb")
    visitor.wait_for_python()
    assert not page.evaluate("isSecureContext")
    assert not visitor.run_all()
    visitor.move_slider(visitor.panels().first, 0.95)
    assert asked_for(visitor, "elsewhere/numpy") and not asked_for(visitor, "pandas")
    index = find(visitor, "import")
    assert visitor.run(index, "import pandas; print(pandas.Series([1, 2]).sum())") == "3\n"
    without_data = "import os; del os.environ['CCPSO_DATA']; cc.load_orlib_or_practice('port1')"
    assert "going on with the generated practice market" in visitor.run(index, without_data)


@pytest.mark.weekly
def test_lesson_10_reads_a_workbook_that_never_leaves_the_browser(visit, tmp_path):
    workbook = pytest.importorskip("openpyxl").Workbook()
    workbook.active.append(["Data", "ALDER", "BIRCH", "CEDAR", "ELDER"])
    months = "sty lut mar kwi maj cze lip sie wrz paź lis gru".split()  # noqa: SIM905
    prices = 100 * np.exp(np.random.default_rng(0).normal(0, 0.03, (60, 4)).cumsum(axis=0))
    for i, row in enumerate(prices.round(2).tolist()):
        workbook.active.append([f"15 {months[i % 12]} {2015 + i // 12}", *row])
    workbook.save(mine := tmp_path / "private.xlsx")
    assert cc.read_prices(mine).shape == (60, 4)

    visitor = visit()
    page = visitor.open_lesson("10")
    assert not visitor.run_all()
    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    chooser.value.set_files(mine)
    page.get_by_text("Upload (1)").wait_for()
    upload = find(visitor, "Upload(")
    after = next(i for i, c in enumerate(cells("10")) if i > upload and c.cell_type == "code")
    assert re.search(r"private\.xlsx:.* 4 assets", visitor.run(after))
    assert not [o for o in visitor.cells()[after]["outputs"] if o["output_type"] == "error"]
    for method, path in visitor.server.requests:
        assert method in ("GET", "HEAD") and not re.search("private|my_uploads", path)


def test_the_projects_run_and_the_assignments_import_what_they_need(visit):
    visitor = visit()
    visitor.read(LAB + sources.projects()[0])
    visitor.wait_for_python()
    assert not any(cell["outputs"] for cell in visitor.code_cells())
    assert not visitor.run_all()
    place = find(visitor, "import ccpso_lite")
    for path in sources.projects()[1:] + sources.assignments():  # each start takes seconds
        code = [cell.source for cell in sources.notebook(path).cells if cell.cell_type == "code"]
        first = next(i for i, source in enumerate(code) if "import ccpso_lite" in source)
        opening = re.sub(r'STUDENT_ID = ".*"', 'STUDENT_ID = "s1"', "\n".join(code[: first + 1]))
        assert "reached" in visitor.run(place, f"{opening}\nprint('reached')"), path


NO_FOCUS = "HTMLElement.prototype.focus = () => {}"  # as in a tab that opened in the background
HARMLESS_ERROR = """
    const Original = Worker;
    Worker = class extends Original {
        constructor(...options) {
            super(...options);
            const complain = () => setTimeout(() => this.dispatchEvent(new ErrorEvent("error")));
            this.addEventListener("message", complain, { once: true });
        }
    };
"""


def test_a_run_link_works_in_a_background_tab_and_despite_a_stray_error(visit):
    first = next(cell for cell in cells("00") if cell.cell_type == "code")
    visitor = visit()
    visitor.context.add_init_script(NO_FOCUS)
    visitor.context.add_init_script(HARMLESS_ERROR)
    page = visitor.read(f"{LAB}{FIRST}&cell={first.id}")
    page.get_by_text("Loading Python").wait_for()
    visitor.wait_for_python()
    assert not page.get_by_text("Python did not start").count()
    page.wait_for_function(f"[...{NOTEBOOK}.model.cells].some(cell => cell.executionCount)")


# Python


def test_python_starts_from_bytecode_and_fetches_pandas_when_asked(scratch):
    if shutil.which("node"):
        source = "import os, numpy, zipfile; print(os.path.exists(numpy.__cached__), zipfile)"
        assert re.match(r"True .*\.pyc", scratch.run(0, source))
    assert scratch.run(0, "import pandas; print(pandas.Series([1, 2]).sum())") == "3\n"
    assert "✗" not in scratch.run(0, "import ccpso_lite as cc; cc.check_setup()")
    reply = scratch.page.evaluate(f"{KERNEL}.requestComplete({{code: 'cc.cv_p', cursor_pos: 7}})")
    assert any(match.endswith("cv_pso") for match in reply["content"]["matches"])


def test_the_site_is_not_asked_about_the_files_in_a_traceback(scratch):
    scratch.run(0, "import numpy; numpy.stack([])")
    scratch.page.get_by_text("ValueError").first.wait_for()
    scratch.run(0, "pass")
    assert not asked_for(scratch, "resolvePath")


def test_python_shares_the_notebooks_folder(scratch):
    source = "open('mine.py', 'w').write('x = 7'); import mine; print(mine.x)"
    assert scratch.run(0, f"import importlib; importlib.invalidate_caches(); {source}") == "7\n"
    get = "jupyterapp.serviceManager.contents.get('notebooks/mine.py', {content: true})"
    assert base64.b64decode(scratch.page.evaluate(get)["content"]) == b"x = 7"


def test_a_screen_reader_is_told_of_figures_panels_and_sliders(scratch):
    scratch.run(0, browser.LABELLED)
    browser.check_labels(scratch.page)


def test_a_typed_number_is_taken_or_refused(scratch):
    scratch.run(0, browser.TYPED)
    browser.check_typing(scratch.page)


def test_a_cell_that_is_run_too_early_says_what_to_do(scratch):
    scratch.run(0, "not_made_yet")
    scratch.page.get_by_text("Run All Above Selected Cell").first.wait_for()


def test_the_rivals_give_the_same_runs_as_on_a_computer(scratch):
    call = "cc.run_experiment('practice', ['climb', 'genetic', 'binary'], k=5, seeds=1, **small)"
    small = {"particles": 10, "iterations": 10, "progress": False}
    shown = f"print({call}.value.round(9).tolist())"
    values = eval(call, {"cc": cc, "small": small | {"jobs": 1}}).value.round(9).tolist()
    assert scratch.run(0, f"import ccpso_lite as cc; {small = }; {shown}") == f"{values}\n"


def start(visitor, loop):
    """Run `loop` in the second cell, after the first has set a variable."""
    visitor.run(0, "import os, sys, time, js; kept = 5")
    visitor.select(1, f"print('loop', 'ing', sep='')\n{loop}")
    visitor.page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
    visitor.page.get_by_text("looping").wait_for()


def stop(visitor):
    click(visitor, "Interrupt the kernel")
    visitor.page.get_by_text("KeyboardInterrupt").first.wait_for()
    visitor.page.wait_for_function(f"{KERNEL}.status === 'idle'")


@pytest.mark.parametrize("body", ["pass", "time.sleep(1)", "time.sleep(3600)"])
def test_the_stop_button_ends_an_endless_loop_and_keeps_the_variables(scratch, body):
    start(scratch, f"while True: {body}")
    stop(scratch)
    assert scratch.run(1, "print(kept)") == "5\n"


def test_a_sleep_is_as_long_as_was_asked(scratch):
    source = "import time; t = time.monotonic(); time.sleep(0.2); print(time.monotonic() - t)"
    assert float(scratch.run(0, source)) >= 0.2


COUNT_MESSAGES = f"""{{
    window.messages = 0;
    {KERNEL}.iopubMessage.connect(() => messages++);
    window.began = Date.now();
}}"""


def test_a_slow_computer_can_stop_ten_seconds_of_printing(scratch):
    throttle = scratch.context.new_cdp_session(scratch.page)
    scratch.page.evaluate(COUNT_MESSAGES)
    start(scratch, "while True: print(1); time.sleep(0.002)")
    throttle.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    try:
        scratch.page.wait_for_function("Date.now() - began > 10_000", polling=500)
        stop(scratch)
    finally:
        throttle.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    messages, seconds = scratch.page.evaluate("[messages, (Date.now() - began) / 1000]")
    assert messages < 40 + 2 * seconds
    assert scratch.run(1, "print(kept)") == "5\n"


def test_a_flood_of_output_arrives_in_order_up_to_a_limit(scratch):
    lines = "".join(f"{i}\n" for i in range(3000))
    assert scratch.run(0, "for i in range(3000): print(i)") == lines
    for text, shown in ("x" * 99, 2000), ("y", 5000):
        flood = scratch.run(0, f"for i in range(6000): print('{text}')")
        assert flood.count(f"{text}\n") == shown and "printed too much" in flood
    assert "printed too much" in scratch.run(0, "for i in range(400): display(i)")
    assert len(scratch.cells()[0]["outputs"]) < 310


def test_output_that_replaces_itself_has_no_limit(scratch):
    source = (
        "from IPython.display import clear_output\nfor i in range(6000): clear_output(); print(i)"
    )
    assert scratch.run(0, source) == "5999\n"
    scratch.run(0, "shown = display(0, display_id=True)\nfor i in range(600): shown.update(i)")
    assert [o["data"] for o in scratch.cells()[0]["outputs"]] == [{"text/plain": "599"}]


@pytest.mark.parametrize("death", ["os._exit(1)", "js.close()"])
def test_a_python_that_dies_says_so_and_can_be_restarted(scratch, death):
    start(scratch, death)
    scratch.page.get_by_text("Python has stopped working").wait_for()
    click(scratch, "Restart Python")
    click(scratch, "Run the cells above it")
    scratch.page.wait_for_function(f"{NOTEBOOK}.model.cells.get(0).executionCount")
    assert scratch.run(1, "print(kept)") == "5\n"
    assert not scratch.page.get_by_text("Python has stopped working").count()
    scratch.faults.clear()


def test_a_cell_that_will_not_stop_is_offered_a_restart(scratch):
    start(scratch, "sum(iter(int, 1))")  # a loop in C, which sees no interrupt
    click(scratch, "Interrupt the kernel")
    click(scratch, "Restart Python")
    status = scratch.page.locator("#course-status", has_text="Restarting Python")
    status.get_by_role("progressbar").wait_for()
    assert not any(cell["execution_count"] for cell in scratch.code_cells())
    click(scratch, "Run the cells above it")
    scratch.page.wait_for_function(f"{NOTEBOOK}.model.cells.get(0).executionCount")
    assert scratch.run(1, "print(kept)") == "5\n"


@pytest.mark.weekly
def test_the_next_lessons_python_starts_early_and_ends_with_its_tab(scratch):
    page, name = scratch.page, LESSONS["01"].name
    link = nbformat.v4.new_markdown_cell(f"[Next]({name})")
    store(scratch, "notebooks/00_link.ipynb", notebook(link))
    started = []
    page.on("worker", lambda worker: started.append(worker))
    scratch.open_beside("notebooks/00_link.ipynb")
    scratch.wait_for_python()
    if len(started) < 2:
        page.wait_for_event("worker")
    first, spare = started
    spare.evaluate("self.mark = 'the spare'")
    scratch.show_link_to(name).click()
    scratch.wait_for_document(f"notebooks/{name}")
    scratch.wait_for_python()
    assert scratch.run(find(scratch, "import"), "import js; print(js.mark)") == "the spare\n"

    for worker in spare, first:
        scratch.wait_until_saved()
        with worker.expect_event("close"):
            scratch.command("application:close")


@pytest.mark.weekly
def test_a_python_that_cannot_be_fetched_says_so(visit):
    visitor = visit(host=ROOM)  # a service worker would fetch past the route
    visitor.context.route(f"**/{pack.NAME}", lambda route: route.abort())
    page = visitor.read(LAB + FIRST)
    page.get_by_text("Python did not start").wait_for()
    visitor.context.unroute_all()
    click(visitor, "Reload the page")
    page.get_by_text("Loading Python").wait_for()
    visitor.wait_for_python()
    assert visitor.run(find(visitor, "import"), "print(1 + 1)") == "2\n"
    visitor.faults.clear()


def test_without_node_the_libraries_are_packed_as_source(tmp_path, monkeypatch, capsys):
    with zipfile.ZipFile(tmp_path / "a.whl", "w") as wheel:
        wheel.writestr("a/b.py", "x = 1")
    monkeypatch.setenv("PATH", "")
    pack.write(tmp_path, [tmp_path / "a.whl"], [])
    sizes, content = gzip.decompress((tmp_path / pack.NAME).read_bytes()).split(b"\n")
    assert (json.loads(sizes), content) == ([[f"{pack.SITE_PACKAGES}/a/b.py", 5]], b"x = 1")
    assert "Install Node.js" in capsys.readouterr().out


# Saved work


def test_two_tabs_on_one_notebook_lose_nothing(scratch):
    path, copy = "notebooks/scratch.ipynb", "notebooks/scratch (other tab).ipynb"
    scratch.run(0, "'before'")
    scratch.wait_until_saved()
    other = scratch.in_another_tab()
    other.read(LAB + path)
    other.wait_for_python()

    # Running cells is not editing, in either order.
    other.run(0)
    scratch.select(0, "'first tab'")
    other.save()
    scratch.save()  # so soon after, that JupyterLab's own check would take the two for one
    other.run(0)
    other.wait_until_saved()
    assert stored(scratch, path)[0] == "'first tab'" and not stored(scratch, copy)
    other.page.get_by_text("was edited in another tab").wait_for()

    click(other, "Load those edits")
    other.page.locator(".cm-content", has_text="first tab").wait_for()
    other.wait_until_saved()

    scratch.select(0, "'first tab, again'")
    scratch.wait_until_saved()
    other.select(0, "'second tab'")
    other.page.get_by_text("Both versions are kept").wait_for()
    other.select(1, "'and more'")
    other.wait_until_saved()
    assert stored(scratch, path)[0] == "'first tab, again'"
    assert stored(scratch, copy) == ["'second tab'", "'and more'"]
    assert "other%20tab" in other.page.url
    other.page.close()


SAVE_AT = f"""([text, moment]) => {{
    const {{ context }} = {NOTEBOOK};
    window.saved = new Promise(done => setTimeout(done, moment - Date.now())).then(() => {{
        context.model.sharedModel.setSource(text);
        return context.save();
    }});
}}"""


def test_two_tabs_that_save_at_one_moment_keep_both_texts(lab):
    store(lab, "notes.txt", "old")
    lab.open_beside("notes.txt")
    other = lab.in_another_tab()
    other.read(LAB + "notes.txt")
    other.wait_for_document("notes.txt")
    other.wait_for_python()  # it has none, but the banner goes when the page has taken charge

    moment = lab.page.evaluate("Date.now() + 500")
    lab.page.evaluate(SAVE_AT, ["one", moment])
    other.page.evaluate(SAVE_AT, ["two", moment])
    for tab in lab, other:
        tab.page.evaluate("saved")
    assert {stored(lab, "notes.txt"), stored(lab, "notes (other tab).txt")} == {"one", "two"}
    other.page.close()


def test_what_is_typed_during_a_save_is_saved_too(scratch):
    scratch.page.evaluate(
        f"""() => {{
            const saving = {NOTEBOOK}.context.save();
            {NOTEBOOK}.context.saveState.connect(function type(context) {{
                context.saveState.disconnect(type);
                queueMicrotask(() => context.model.cells.get(0).sharedModel.setSource("'late'"));
            }});
            return saving;
        }}"""
    )
    scratch.wait_until_saved()
    assert stored(scratch, "notebooks/scratch.ipynb")[0] == "'late'"


def test_an_assignment_downloads_under_its_students_id(scratch):
    [line] = {
        cell.source
        for path in sources.assignments()
        for cell in sources.notebook(path).cells
        if cell.source.startswith("STUDENT_ID")
    }
    scratch.select(0, line)
    assert download(scratch)[0] == "scratch.ipynb"
    scratch.page.get_by_text("This copy has no student ID").wait_for()
    click(scratch, "OK")
    scratch.select(0, line.replace('""', "' 0012345'"))
    assert download(scratch)[0] == "0012345.ipynb"


def test_running_the_cells_again_goes_past_errors_and_counts_them(lab):
    sources = "kept = 5", "assert False", "1 / 0", "print(kept)"
    mine = [code(source, execution_count=1) for source in sources]
    store(lab, "notebooks/errors.ipynb", notebook(*mine, code("print('never reached')")))
    page = lab.open_beside("notebooks/errors.ipynb")
    click(lab, "Run the cells again")
    page.get_by_text("2 cells ended in an error").wait_for()
    assert [printed(cell) for cell in lab.cells()[3:]] == ["5\n", ""]
    click(lab, "Show the first error")
    assert page.evaluate(f"{NOTEBOOK}.content.activeCellIndex") == 1
    lab.save()
    lab.command("application:close")


def test_a_tab_that_froze_while_saving_does_not_stop_another_from_saving(lab):
    store(lab, "frozen.txt", "old")
    page = lab.open_beside("frozen.txt")
    page.evaluate("void navigator.locks.request('frozen.txt', () => new Promise(() => {}))")
    for text in "new", "newer":
        page.locator(".jp-FileEditor .cm-content:visible").fill(text)
        page.evaluate(f"void (window.saves ??= []).push({NOTEBOOK}.context.save())")
    page.evaluate("Promise.all(saves)")
    page.get_by_text("Both versions are kept").wait_for()
    lab.wait_until_saved()
    assert (stored(lab, "frozen.txt"), stored(lab, "frozen (other tab).txt")) == ("old", "newer")
    assert lab.page.evaluate(f"{NOTEBOOK}.context.path") == "frozen (other tab).txt"


def test_a_save_that_never_ends_is_announced_and_the_work_can_be_downloaded(scratch):
    scratch.wait_until_saved()
    scratch.page.evaluate(
        """() => {
            const { contents } = jupyterapp.serviceManager;
            const woken = new Promise(done => (window.wake = done));
            const save = contents.save.bind(contents);
            contents.save = (...what) => woken.then(() => save(...what));
        }"""
    )
    scratch.select(0, "'unsaved'")
    scratch.page.get_by_text("Your latest edits are not saved").wait_for()
    assert download(scratch, "Download a copy")[1].cells[0].source == "'unsaved'"
    scratch.page.evaluate("wake()")
    scratch.wait_until_saved()
    assert stored(scratch, scratch.page.evaluate(f"{NOTEBOOK}.context.path"))[0] == "'unsaved'"


AS_SAFARI = """
    Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
    navigator.storage.persist = async () => (window.askedToKeep = true);
"""


def test_the_browser_is_asked_to_keep_the_work_and_safaris_user_is_warned_once(visit):
    visitor = visit()
    visitor.context.add_init_script(AS_SAFARI)
    for warnings in 1, 0:
        page = visitor.read(LAB + "LICENSE")
        visitor.wait_for_document("LICENSE")
        visitor.wait_for_python()
        assert not page.evaluate("window.askedToKeep")  # Firefox would put a question
        visitor.save()
        assert page.evaluate("window.askedToKeep")
        assert page.get_by_text("This browser can delete your work").count() == warnings
        if warnings:
            click(visitor, "OK")


# The database, its stores and a record's fields are as the site of release 28743af wrote them.
AS_RELEASED = """([name, file]) => new Promise(done => {
    const request = indexedDB.open(name, 4);
    request.onupgradeneeded = () => {
        for (const store of ["checkpoints", "local-forage-detect-blob-support", "settings"])
            request.result.createObjectStore(store);
        request.result.createObjectStore("files").put(file, file.path);
    };
    request.onsuccess = () => done(request.result.close());
})"""


def test_work_saved_by_the_released_site_is_there_and_can_make_way_for_a_newer_lesson(visit):
    view = {WIDGET: {"version_major": 2, "version_minor": 0, "model_id": "gone"}}
    output = nbformat.v4.new_output("execute_result", view, execution_count=4)
    source = "import pandas as pd\nprint(pd.Series([1, 2]).sum())"
    mine = code(source, execution_count=4, outputs=[output], metadata={"trusted": True})
    file = {
        "content": json.loads(json.dumps(notebook(mine))),
        "created": "2026-12-21T07:23:52.108241Z",
        "format": "json",
        "hash": None,
        "hash_algorithm": None,
        "last_modified": "2026-12-21T07:41:09.217Z",
        "mimetype": "application/x-ipynb+json",
        "name": "00_start_here.ipynb",
        "path": "notebooks/00_start_here.ipynb",
        "size": 500,
        "type": "notebook",
        "writable": True,
    }
    visitor = visit()
    visitor.context.route(
        "**/blank", lambda route: route.fulfill(content_type="text/html", body=BLANK)
    )
    page = visitor.read("blank")
    page.evaluate(AS_RELEASED, [f"JupyterLite Storage - {SUB_PATH}run/", file])
    visitor.context.unroute_all()
    visitor.read(LAB + FIRST)
    visitor.wait_for_python()
    assert [cell["source"] for cell in visitor.cells()] == [source]
    assert not page.get_by_text("Loading widget").count()
    assert visitor.run(0) == "3\n"

    click(visitor, "Open the new edition")
    page.wait_for_function(f"{NOTEBOOK}?.model?.cells.length > 1")
    visitor.wait_for_python()
    assert [cell["source"] for cell in visitor.cells()] == [cell.source for cell in cells("00")]
    assert stored(visitor, "notebooks/00_start_here (my earlier copy).ipynb") == [source]
    assert not page.get_by_text("newer edition").count()
