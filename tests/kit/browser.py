"""Real JupyterLab on loopback, driven through headless Chromium."""

import contextlib
import json
import os
import secrets
import shutil
import subprocess
import sys
import time

from places import ROOT

CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ("google-chrome", "chromium", "chromium-browser"))), None
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
SETTINGS = {
    "notebook-extension/tracker": b'{"windowingMode": "none"}',  # draw cells that are off screen
    "apputils-extension/notification": b'{"fetchNews": "false"}',
}
PANEL_IMAGE = "img.widget-image"
LABELS = ROOT / "ccpso_lite" / "widgets" / "extension"


@contextlib.contextmanager
def jupyterlab(folder, height=1100):
    """Serve `folder`; yield a function that opens one of its notebooks and returns the page."""
    from playwright.sync_api import sync_playwright

    private, token = folder / ".jupyter", secrets.token_hex(8)
    for name, content in SETTINGS.items():
        path = private / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    shutil.copytree(LABELS, private / "labextensions" / "ccpso-lite")  # as installing does
    places = {
        "JUPYTER_PATH": private,
        "JUPYTER_RUNTIME_DIR": private,
        "JUPYTER_CONFIG_DIR": private,
        "JUPYTERLAB_SETTINGS_DIR": private / "settings",
        "JUPYTERLAB_WORKSPACES_DIR": private / "workspaces",
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0"]
    command += [f"--IdentityProvider.token={token}", "--expose-app-in-browser", "--allow-root"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    env = os.environ | {name: str(path) for name, path in places.items()}
    with (private / "server.log").open("wb") as log:
        server = subprocess.Popen(command, cwd=folder, env=env, stdout=log, stderr=log)
    try:
        port = _port(private, server)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
            page = browser.new_page(viewport={"width": 1400, "height": height})
            page.set_default_timeout(120_000)
            page.on("dialog", lambda dialog: dialog.accept())

            def open_notebook(name):
                page.goto(f"http://127.0.0.1:{port}/lab/tree/{name}?token={token}&reset")
                page.wait_for_function(
                    "window.jupyterapp?.shell.currentWidget?.sessionContext"
                    "?.session?.kernel?.status === 'idle'"
                )
                return page

            yield open_notebook
            browser.close()
    finally:
        server.terminate()
        server.wait(60)


def _port(private, server):
    for _ in range(1200):
        assert server.poll() is None, (private / "server.log").read_text(encoding="utf-8")
        for info in private.glob("jpserver-*.json"):
            with contextlib.suppress(ValueError):
                return json.loads(info.read_bytes())["port"]
        time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start")


def run_all(page):
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")


def handle(scope, label):
    """A slider's grip and track: the first with that label in a page, or in a part of one."""
    page = getattr(scope, "page", scope)
    slider = scope.locator(".widget-slider", has=page.get_by_text(label, exact=True)).first
    return slider.locator(".noUi-handle"), slider.locator(".noUi-base")


def release(scope, label, fraction):
    """Drag a slider that far along and let go; return the moment of letting go."""
    page, (grip, track) = getattr(scope, "page", scope), handle(scope, label)
    grip.hover()
    box = track.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + fraction * box["width"], box["y"] + box["height"] / 2, steps=4)
    released = time.perf_counter()
    page.mouse.up()
    return released


def drag(scope, label, fraction):
    """Drag a slider that far along; return the seconds from its release to a new picture."""
    image = scope.locator(PANEL_IMAGE).first
    before, element = image.get_attribute("src"), image.element_handle()
    released = release(scope, label, fraction)
    getattr(scope, "page", scope).wait_for_function(
        "([image, old]) => image.src !== old && image.complete", arg=[element, before]
    )
    return time.perf_counter() - released


# A cell with one of each thing that needs a label, for JupyterLab and JupyterLite alike.
LABELLED = """
import ipywidgets
from ccpso_lite import widgets
from ccpso_lite.plots.style import picture

def draw(colour):
    return picture("Paint", height=1)[0].described(f'It is <b>"{colour}"')

display(draw("still"), ipywidgets.Play())
widgets.Panel(draw, colour=widgets.controls.steps("colour", "red", ["red", "blue"]))
"""


def check_labels(page):
    """Find what LABELLED shows as a screen reader would: by role and name."""
    for role, name in [
        ("img", 'Paint. It is <b>"still".'),
        ("img", 'Paint. It is <b>"red".'),
        ("button", "Play or pause"),
        ("textbox", "colour, as text"),
    ]:
        page.get_by_role(role, name=name, exact=True).wait_for()
    slider = page.get_by_role("slider", name="colour", exact=True)
    slider.press("ArrowRight")
    page.get_by_alt_text('Paint. It is <b>"blue".').wait_for()
    assert slider.get_attribute("aria-valuetext") == "blue"


TYPED = """
from ccpso_lite import widgets
from ccpso_lite.plots.style import picture
from ccpso_lite.widgets.controls import c_slider, decimal, steps, whole

def draw(**values):
    return picture("Typed", height=1)[0].described(" ".join(map(str, values.values())))

push, runs = decimal("push", 0, -1, 1, 0.05), steps("runs", 20, [5, 20, 1000])
widgets.Panel(draw, seed=whole("seed", 7, 1, 100), push=push, c=c_slider(), runs=runs)
"""


def check_typing(page):
    """Click a number of TYPED's and type, as a learner does. The picture says what Python got."""

    def enter(label, text, key="Enter"):
        readout = page.get_by_role("textbox", name=f"{label}, as text")
        readout.click()
        page.keyboard.type(text)
        page.keyboard.press(key)
        return readout

    for label, text, key, values in [
        ("seed", "23", "Enter", "23 0.0 1.5 20"),
        ("seed", "4", "Shift+Enter", "4 0.0 1.5 20"),
        ("push", "-0,35", "Tab", "4 -0.35 1.5 20"),
        ("c", "Varying", "Enter", "4 -0.35 varying 20"),
        ("c", "2.0", "Enter", "4 -0.35 2 20"),
        ("runs", "1,000", "Enter", "4 -0.35 2 1000"),
    ]:
        enter(label, text, key)
        page.get_by_alt_text(f"Typed. {values}.").wait_for()
    for label, text, takes, stays in [
        ("seed", "723", "a whole number from 1 to 100", "4"),
        ("seed", "2.5", "a whole number from 1 to 100", "4"),
        ("push", "0.33", "a number from -1 to 1, in steps of 0.05", "−0.35"),
        ("runs", "<b>7", "one of 5, 20, 1000", "1000"),
    ]:
        assert enter(label, text).inner_text().replace("-", "−") == stays
        page.get_by_role("alert").get_by_text(f"{label} takes {takes}, not “{text}”").wait_for()
    enter("runs", "5")
    page.get_by_alt_text("Typed. 4 -0.35 2 5.").wait_for()
    assert not page.get_by_text("It is still").count()
