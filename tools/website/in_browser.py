"""Runs in the browser's kernel as it starts, and leaves no name among the learner's."""


def _prepare() -> None:
    import importlib
    import inspect
    import io
    import json
    import os
    import sys
    import time
    import zipfile
    from pathlib import Path

    import tqdm

    js = importlib.import_module("js")
    here = Path(os.environ["PYTHONSTARTUP"]).parent
    os.environ.update(CCPSO_DATA=str(here / "orlib"), CCPSO_CACHE="/drive/orlib", CCPSO_DATA_URL="")
    tqdm.tqdm.monitor_interval = 0  # its monitor is a thread, and a browser has none

    # Jedi is slow to load and is left out. IPython completes names without it.
    importlib.import_module("IPython").get_ipython().Completer.use_jedi = False

    # The stop button is heard only while Python is running lines, so a sleep is many short ones.
    # Pyodide's own sleep hands over to its event loop, which would swallow the interrupt.
    nap = inspect.unwrap(time.sleep)

    def sleep(seconds: float, /) -> None:
        end = time.monotonic() + seconds
        nap(min(seconds, 0.005))
        while (left := end - time.monotonic()) > 0:
            nap(min(left, 0.005))

    time.sleep = sleep  # type: ignore[assignment]

    # Every look into the learner's folder is a request to the page, so imports try it last.
    sys.path[:] = [*filter(None, sys.path), ""]

    # Libraries that few lessons need are listed as installed, and fetched when first imported.
    later = json.loads(importlib.import_module("ccpso_later").wheels)
    for address in later.values():
        name, version, *_ = address.rpartition("/")[2].split("-")
        info = here.parent / f"{name}-{version}.dist-info"
        info.mkdir(exist_ok=True)
        (info / "METADATA").write_text(f"Name: {name}\nVersion: {version}\n")

    class Fetcher:
        def find_spec(self, module: str, *_: object, **__: object) -> None:
            if module not in later:
                return
            request = js.XMLHttpRequest.new()
            request.open("GET", later[module], False)
            request.responseType = "arraybuffer"
            try:
                request.send()
                wheel = zipfile.ZipFile(io.BytesIO(request.response.to_bytes()))
            except Exception:
                raise ImportError(
                    f"{module} could not be fetched. Check the connection, and run the cell again."
                ) from None
            wheel.extractall(here.parent)
            importlib.invalidate_caches()
            del later[module]

    sys.meta_path.insert(0, Fetcher())
    importlib.import_module("ccpso_lite.support.reminders").turn_on()
    importlib.import_module("ccpso_lite.widgets")  # slow, and the page still says it is loading


_prepare()
del _prepare
