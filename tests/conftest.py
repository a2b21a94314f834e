import pytest

import ccpso_lite as cc


@pytest.fixture
def orlib():
    """Loads a real market, or skips the test if its file is not here."""

    def load(name="port5"):
        try:
            return cc.load_orlib(name)
        except cc.DataUnavailable:
            pytest.skip(f"needs OR-Library's {name}.txt: set CCPSO_DATA to a folder that has it")

    return load


@pytest.fixture(params=["numpy", "numba"])
def engine(request):
    if request.param == "numba":
        pytest.importorskip("numba", reason="the fast engine needs numba")
    return request.param


@pytest.fixture(scope="session")
def utility():
    return cc.MeanVariance(cc.practice_market(30))
