"""A visitor to the built site: Chromium, which can reach this server and nothing else."""

import contextlib
import copy
import sys
import threading
import time

from browser import CHROMIUM, QUIET
from lessons import LESSONS, PROJECTS, ROOT

sys.path.append(str(ROOT))
from tools.website import serve  # noqa: E402

NOTEBOOKS = LESSONS | {f"project-{path.name[0]}": path for path in PROJECTS}
SUB_PATH = "/some/course/"
ROOM = "laptop.test"  # a name for loopback that, like a room's laptop, is not a secure origin
ONLY_LOOPBACK = [
    f"--host-resolver-rules=MAP {ROOM} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
]
NOTEBOOK = "window.jupyterapp.shell.currentWidget"
MINUTES = 60_000


class Visitor:
    """`faults` gathers console errors, missing files and requests that lead anywhere else."""

    def __init__(self, browser, server, host="127.0.0.1", **options):
        self.server, self.faults = server, []
        self.home = f"http://{host}:{server.server_port}{SUB_PATH}"
        self.context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
        self.context.set_default_timeout(2 * MINUTES)
        self.context.on("request", self._request)
        self.context.on("response", self._response)
        self.context.on("weberror", lambda error: self.faults.append(str(error.error)))
        self._open_page()

    def _open_page(self):
        self.page = self.context.new_page()
        self.page.on("console", self._console)
        self.page.on("dialog", lambda dialog: dialog.accept())

    def in_another_tab(self):
        """The same person, with the same storage."""
        twin = copy.copy(self)
        twin._open_page()
        return twin

    def _request(self, request):
        local = request.url.startswith((self.home, "blob:", "data:"))
        if not local and not request.url.endswith("/api/service-worker-heartbeat"):
            self.faults.append(f"asked for {request.url}")

    def _response(self, response):
        if response.status >= 400:
            self.faults.append(f"{response.status} for {response.url}")

    def _console(self, message):
        # The stop button works by revoking a blob, whose loss the browser reports.
        if message.type == "error" and not message.location["url"].startswith("blob:"):
            self.faults.append(f"{message.text} ({message.location['url']})")

    def read(self, name):
        self.page.goto(self.home + name)
        return self.page

    def open_lesson(self, key):
        self.read(f"run/lab/index.html?path={NOTEBOOKS[key].relative_to(ROOT).as_posix()}")
        return self.wait_for_python()

    def open_beside(self, path):
        """Open a document in a new tab of the JupyterLab that is already there."""
        self.command("docmanager:open", path=path)
        return self.wait_for_document(path)

    def wait_for_document(self, path):
        opened = "window.jupyterapp?.shell.currentWidget?.context"
        self.page.wait_for_function(f"p => {opened}?.path === p && {opened}.isReady", arg=path)
        return self.page

    def save(self):
        self.page.evaluate(f"{NOTEBOOK}.context.save()")

    def wait_until_saved(self):
        self.page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty")

    def show_link_to(self, name):
        """Scroll to the end of the last cell that links to that file; return the link."""
        anchor = f"a[href$='{name}']"
        cell = self.page.locator(".jp-MarkdownCell:visible", has=self.page.locator(anchor)).last
        cell.evaluate("cell => cell.scrollIntoView({block: 'end'})")
        return cell.locator(anchor).last

    def wait_for_python(self):
        self.page.wait_for_function("document.getElementById('course-status')?.hidden")
        return self.page

    def command(self, name, **args):
        execute = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(execute, [name, args])

    def cells(self):
        return self.page.evaluate(f"{NOTEBOOK}.content.model.toJSON().cells")

    def code_cells(self):
        return [cell for cell in self.cells() if cell["cell_type"] == "code"]

    def run_all(self):
        """Run the open lesson; return what went wrong in its cells, warnings included."""
        self.command("notebook:run-all-cells")
        wrong = []
        for cell in self.code_cells():
            for output in cell["outputs"]:
                if output["output_type"] == "error" or output.get("name") == "stderr":
                    wrong.append((cell["source"], output.get("evalue") or output.get("text")))
                elif "<Panel" in str(output.get("data")) and "image/png" not in output["data"]:
                    wrong.append((cell["source"], "the panel has no picture"))
        return wrong or [c["source"] for c in self.code_cells() if not c["execution_count"]]

    def select(self, index, source=None):
        """Go to one cell, and put new code in it if any is given."""
        self.page.evaluate(
            f"""([index, source]) => {{
                const notebook = {NOTEBOOK}.content;
                notebook.deselectAll();
                notebook.activeCellIndex = index;
                if (source) notebook.activeCell.model.sharedModel.setSource(source);
            }}""",
            [index, source],
        )

    def run(self, index, source=None):
        """Run one cell, with new code if any is given, and return what it printed."""
        self.select(index, source)
        self.command("notebook:run-cell")
        return printed(self.cells()[index])

    def move_slider(self, panel, fraction):
        """Drag a panel's first slider; return the seconds from its release to a new picture."""
        grip, image = panel.locator(".noUi-handle").first, panel.locator("img.widget-image").first
        grip.hover()
        box, before = panel.locator(".noUi-base").first.bounding_box(), image.get_attribute("src")
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + fraction * box["width"], box["y"], steps=4)
        released = time.perf_counter()
        self.page.mouse.up()
        self.page.wait_for_function(
            "([image, old]) => image.src !== old && image.complete && image.naturalWidth > 0",
            arg=[image.element_handle(), before],
        )
        return time.perf_counter() - released

    def panels(self):
        return self.page.locator(".jp-OutputArea-output:has(.noUi-handle):has(img.widget-image)")


def printed(cell):
    texts = ("".join(output.get("text") or output.get("evalue", "")) for output in cell["outputs"])
    return "".join(texts)


class _UnderSubPath(serve.Handler):
    def translate_path(self, path):
        inside = path.startswith(SUB_PATH)
        return super().translate_path("/" + path.removeprefix(SUB_PATH) if inside else "/nowhere")

    def parse_request(self):
        parsed = super().parse_request()
        self.server.requests.append((self.command, self.path))
        return parsed

    def send_header(self, keyword, value):
        if keyword == "Content-Length":
            self.server.sizes.append(int(value))
        super().send_header(keyword, value)


@contextlib.contextmanager
def visiting(folder):
    """Serve `folder` under a sub-path; yield a function that makes a first-time visitor."""
    from playwright.sync_api import sync_playwright

    with serve.Server(folder, "127.0.0.1", 0, _UnderSubPath) as server:
        server.requests, server.sizes = [], []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(
                    executable_path=CHROMIUM, args=QUIET + ONLY_LOOPBACK
                )
                yield lambda **options: Visitor(browser, server, **options)
                browser.close()
        finally:
            server.shutdown()
