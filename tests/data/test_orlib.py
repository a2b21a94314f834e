"""Loading OR-Library files, with an invented stand-in and a server on loopback."""

import functools
import http.server
import os
import socket
import sys
import threading

import numpy as np
import pytest

import ccpso_lite as cc
from ccpso_lite.data import orlib as loader

TEXT = "2\n -.001 .03\n .002 .05\n 1 1 1.000000\n 1 2 .500000\n 2 2 1.000000\n"
HTML = "<!DOCTYPE html><html>Please log in</html>"


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    numbers = np.array(TEXT.split(), dtype=float)
    monkeypatch.setitem(loader.DIGESTS, "port1", (len(numbers), loader.digest(numbers)))
    monkeypatch.setenv("CCPSO_DATA", str(tmp_path))
    monkeypatch.setenv("CCPSO_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    return tmp_path / "port1.txt"


@pytest.fixture
def troubles():
    """What the mirror does before it works: each is a status to send, or "slow"."""
    return []


@pytest.fixture
def mirror(stand_in, tmp_path, monkeypatch, troubles):
    class Handler(http.server.SimpleHTTPRequestHandler):
        def do_GET(self):
            if not troubles:
                super().do_GET()
            elif (trouble := troubles.pop(0)) == "slow":
                self.rfile.read()  # until the client gives up
            else:
                self.send_response(trouble)
                self.send_header("Retry-After", "3600")
                self.end_headers()

    folder = tmp_path / "mirror"
    folder.mkdir()
    handler = functools.partial(Handler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("CCPSO_DATA_URL", f"http://127.0.0.1:{server.server_port}")
        yield folder / "port1.txt"
        server.shutdown()


@pytest.mark.parametrize(
    "text", [TEXT, "\ufeff" + TEXT.replace("\n", " \r\n").replace(" .", "\t0.")]
)
def test_white_space_does_not_matter(stand_in, text):
    stand_in.write_bytes(text.encode())
    market = cc.load_orlib("port1")
    assert market.mean.tolist() == [-0.001, 0.002]
    assert np.allclose(market.cov, [[0.0009, 0.00075], [0.00075, 0.0025]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT[:30], "truncated"),
        ("", "truncated"),
        (HTML, "HTML page"),
        (TEXT.replace(".05", ".06"), "does not hold the numbers"),
    ],
)
def test_a_bad_file_is_named_and_left_alone(stand_in, text, message):
    stand_in.write_bytes(text.encode())
    with pytest.raises(ValueError, match=f"port1.txt.*{message}.*Replace it"):
        cc.load_orlib("port1")
    assert stand_in.read_bytes() == text.encode()


def test_a_download_is_cached(mirror):
    mirror.write_bytes(TEXT.encode())
    assert cc.load_orlib("port1").n == 2
    mirror.unlink()
    assert cc.load_orlib("port1").n == 2


@pytest.mark.parametrize(("text", "message"), [(HTML, "HTML"), (TEXT[:30], "trunc"), (None, "404")])
def test_a_bad_download_is_not_cached(mirror, text, message):
    if text:
        mirror.write_bytes(text.encode())
    with pytest.raises(cc.DataUnavailable, match=message):
        cc.load_orlib("port1")
    assert not list(loader.cache_folder().glob("*"))


def test_a_silent_server_is_given_up_on(stand_in, monkeypatch):
    monkeypatch.setattr(loader, "TIMEOUT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as server:
        monkeypatch.setenv("CCPSO_DATA_URL", f"http://127.0.0.1:{server.getsockname()[1]}")
        with pytest.raises(cc.DataUnavailable, match="timed out"):
            cc.load_orlib("port1")


@pytest.mark.parametrize("first", [[503], [502, 429], ["slow"]])
def test_a_busy_or_slow_server_gets_another_try(mirror, troubles, monkeypatch, first):
    monkeypatch.setattr(loader, "TIMEOUT_SECONDS", 0.5)
    mirror.write_bytes(TEXT.encode())
    troubles += first
    assert cc.load_orlib("port1").n == 2 and not troubles


@pytest.mark.parametrize(("status", "tries"), [(503, 4), (403, 1)])
def test_tries_are_few(mirror, troubles, monkeypatch, status, tries):
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    troubles += [status] * 9
    with pytest.raises(cc.DataUnavailable, match=str(status)):
        cc.load_orlib("port1")
    assert len(troubles) == 9 - tries


def test_no_network_gets_one_try(mirror, monkeypatch):
    def unreachable(*address):
        tries.append(address)
        raise socket.gaierror("no network")

    tries = []
    monkeypatch.setattr(socket, "getaddrinfo", unreachable)
    with pytest.raises(cc.DataUnavailable, match="no network"):
        cc.load_orlib("port1")
    assert len(tries) == 1


def test_fetch_all_gets_what_it_can_and_waits_for_silence_once(mirror, troubles, monkeypatch):
    monkeypatch.setitem(loader.DIGESTS, "indtrack6", loader.DIGESTS["port1"])
    mirror.with_stem("indtrack6").write_bytes(TEXT.encode())
    assert loader.fetch_all() == [*loader.MARKETS, *loader.PRICES[:5]]
    monkeypatch.setattr(loader, "TIMEOUT_SECONDS", 0.2)
    troubles += ["slow"] * 9
    assert len(loader.fetch_all()) == 10 and len(troubles) >= 7


def test_the_cache_can_be_under_a_tilde_and_others_can_read_it(mirror, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("CCPSO_CACHE", "~/x")
    mirror.write_bytes(TEXT.encode())
    before = os.umask(0o022)
    try:
        assert cc.load_orlib("port1").n == 2
    finally:
        os.umask(before)
    (cached,) = (tmp_path / "x").iterdir()
    assert cached.name == "port1.txt"
    assert sys.platform == "win32" or cached.stat().st_mode & 0o777 == 0o644


def test_with_no_copy_it_says_which_file_to_put_where(stand_in, capsys):
    with pytest.raises(cc.DataUnavailable, match=r"downloading is off.*port1\.txt in .*cache"):
        cc.load_orlib("port1")
    assert "generated" in cc.load_orlib_or_practice("port1").label
    assert "NOTICE" in capsys.readouterr().out


def test_port5_holds_the_log_returns_of_indtrack5(orlib):
    market = orlib()
    try:
        prices, index = cc.load_orlib_prices("indtrack5")
    except cc.DataUnavailable:
        pytest.skip("needs OR-Library's indtrack5.txt in CCPSO_DATA")
    returns = np.diff(np.log(prices), axis=0)
    assert index.shape == (291,)
    assert np.sort(returns.mean(axis=0)) == pytest.approx(np.sort(market.mean), abs=1e-6)
    assert returns.mean(axis=1).var() == pytest.approx(market.cov.mean(), rel=1e-4)
