"""Little memory, a full disk, an old console and a browser."""

import io
import os
import subprocess
import sys
import tracemalloc
from functools import partial
from importlib import metadata

import pytest

import ccpso_lite as cc
from ccpso_lite.rivals.quadratic import frontier
from ccpso_lite.support import guards

posix_limits = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")

UNDER_A_CAP = """
import resource, ccpso_lite as cc
f, small = lambda rows: rows[:, 0], cc.practice_market(20)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000,) * 2)
for call in CALLS:
    try:
        eval(call)
    except MemoryError as error:
        print(call if "the limit is 100 MB" in str(error) else error)
"""
TOO_LARGE = [
    "cc.greedy(f, 3, n=50_000)",
    "cc.swap_search(f, 3, n=50_000)",
    "cc.swap_search(f, 3, n=50_000, evaluations=10_000)",
    "cc.random_search(f, 3, n=10**7)",
    "cc.brute_force(f, 1, n=10**6)",
    "cc.sv_de(f, 3, n=50_000)",
    "cc.cv_pso(f, 3, n=50_000, engine='numpy')",
    "cc.practice_market(10_000)",
    "cc.stylized_market(n=10_000)",
    "cc.simulate_returns(small, 10**7)",
]


@posix_limits
def test_work_is_refused_before_it_meets_a_real_memory_cap():
    code = f"CALLS = {TOO_LARGE}\n{UNDER_A_CAP}"
    env = os.environ | {"CCPSO_MEMORY_MB": "100", "OPENBLAS_NUM_THREADS": "1"}
    said = subprocess.check_output([sys.executable, "-c", code], env=env, text=True, timeout=120)
    assert said.splitlines() == TOO_LARGE


def first_item(rows):
    return rows[:, 0]


LARGE = cc.MeanVariance(cc.practice_market(500))


@pytest.mark.parametrize(
    "work",
    [
        partial(cc.greedy, first_item, 3, n=1000),
        partial(cc.swap_search, first_item, 3, n=1000),
        partial(cc.swap_search, first_item, 3, n=20_000, evaluations=50),
        partial(cc.swap_search, LARGE, 100, evaluations=500),
        partial(cc.random_search, first_item, 3, n=10_000, evaluations=300),
        partial(cc.brute_force, first_item, 1, n=3000),
        partial(cc.sv_de, first_item, 3, n=1000, particles=300, iterations=2),
        partial(cc.simulate_returns, LARGE.market, 2000),
        partial(cc.exact, LARGE, 5, time_limit=0),
        partial(frontier, LARGE.market, 2),
    ],
    ids=lambda work: work.func.__name__,
)
def test_the_guard_asks_for_what_is_used_and_not_far_more(work, monkeypatch):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    monkeypatch.setenv("CCPSO_MEMORY_MB", str(int(peak)))
    with pytest.raises(MemoryError, match="CCPSO_MEMORY_MB"):
        work()
    monkeypatch.setenv("CCPSO_MEMORY_MB", str(int(4 * peak)))
    work()


@pytest.mark.parametrize(
    ("cap", "setting", "limit"),
    [
        ("2147483648\n", "", 1073),
        ("max\n", "", 2000),
        ("9223372036854771712\n", "", 2000),
        ("450000000\n", "3000", 3000),
    ],
)
def test_the_default_limit_follows_a_container(tmp_path, monkeypatch, cap, setting, limit):
    (tmp_path / "cap").write_bytes(cap.encode())
    monkeypatch.setattr(guards, "CONTAINER_CAPS", (tmp_path / "absent", tmp_path / "cap"))
    monkeypatch.setenv("CCPSO_MEMORY_MB", setting)
    guards.fits_in_memory("This", limit * 1e6, "Do less")
    with pytest.raises(MemoryError, match=f"the limit is {limit} MB"):
        guards.fits_in_memory("This", limit * 1e6 + 1, "Do less")


@posix_limits
def test_a_full_disk_leaves_no_half_portfolio(tmp_path):
    code = (
        "import resource, ccpso_lite as cc; resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))\n"
        f"cc.save_portfolio(cc.practice_market(), range(50), {str(tmp_path / 'mine.csv')!r})"
    )
    ended = subprocess.run([sys.executable, "-Bc", code], capture_output=True, timeout=120)
    assert b"File too large" in ended.stderr and not list(tmp_path.iterdir())


@pytest.fixture
def without(monkeypatch):
    def version(name):
        if name in ("numba", "highspy", "joblib", "requests", "babel"):
            raise metadata.PackageNotFoundError(name)
        return "1.0"

    monkeypatch.setattr(metadata, "version", version)


@pytest.mark.parametrize(("encoding", "mark"), [("cp1252", "ok"), ("ascii", "ok"), ("UTF-8", "✓")])
def test_check_setup_suits_the_console(without, monkeypatch, encoding, mark):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    cc.check_setup()
    sys.stdout.seek(0)
    said = sys.stdout.read()
    assert said.startswith(f"{mark} ccpso-lite {cc.__version__}\n")
    assert f"{mark} numpy 1.0" in said and said.count("%pip install") == 5


def test_check_setup_asks_a_browser_only_for_what_it_can_use(without, monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "emscripten")
    cc.check_setup()
    said = capsys.readouterr().out
    assert said.count("%pip install") == 1 and "%pip install babel" in said
