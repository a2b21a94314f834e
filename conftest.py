"""Settings shared by the tests in tests/ and nbval's runs of notebooks/."""

import os

import pytest

from ccpso_lite.data import orlib

os.environ["CCPSO_DATA_URL"] = ""  # no test, and no kernel that one starts, may download

NEEDS = {"08": list(orlib.MARKETS), "10": list(orlib.PRICES)}
SKIPPED = "ccpso/skipped"  # a key in pytest's cache


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--last-skipped",
        action="store_true",
        help="run what the last run skipped, and the lessons that change with the real data",
    )


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if config.getoption("--last-skipped"):
        skipped = set(config.cache.get(SKIPPED, []))
        items[:] = [item for item in items if _worth_another_run(item, skipped)]

    # A lesson's saved numbers can be compared only if its real data is here.
    missing = set(orlib.fetch_all())
    for item in items:
        if item.path.suffix == ".ipynb" and missing & set(NEEDS.get(item.path.name[:2], [])):
            reason = "its saved outputs come from OR-Library files: set CCPSO_DATA"
            item.add_marker(pytest.mark.skip(reason=reason))
        if item.get_closest_marker("weekly") and not os.environ.get("CCPSO_WEEKLY"):
            item.add_marker(pytest.mark.skip(reason="slow, so it runs weekly: set CCPSO_WEEKLY=1"))


def _worth_another_run(item: pytest.Item, skipped: set[str]) -> bool:
    file = item.nodeid.partition("::")[0]
    lesson = item.callspec.params.get("lesson") if hasattr(item, "callspec") else None
    return item.nodeid in skipped or file in skipped or lesson in list(NEEDS)


def pytest_terminal_summary(
    terminalreporter: pytest.TerminalReporter, config: pytest.Config
) -> None:
    is_worker = hasattr(config, "workerinput")
    if hasattr(config, "cache") and not is_worker and not config.getoption("--last-skipped"):
        reports = terminalreporter.stats.get("skipped", [])
        config.cache.set(SKIPPED, [report.nodeid for report in reports])
