"""The course's figures look the same whatever matplotlib has been told."""

import io

import matplotlib as mpl
import matplotlib.style
import pytest

import ccpso_lite as cc
from ccpso_lite import plots

ODD = {
    "text.usetex": True,
    "font.sans-serif": ["DejaVu Serif"],
    "figure.dpi": 30,
    "axes.grid": True,
}


def figure():
    return plots.market_map(cc.practice_market(20))


def saved():
    """As Jupyter draws any figure once pyplot is in use."""
    file = io.BytesIO()
    figure().savefig(file, format="raw", facecolor="white")
    return file.getvalue()


@pytest.mark.parametrize("theme", ["dark_background", ODD])
def test_a_theme_changes_no_pixel_and_is_still_set_afterwards(theme):
    plain = figure().png(), saved()
    with matplotlib.style.context(theme):
        before = dict(dict.items(mpl.rcParams))
        assert (figure().png(), saved()) == plain
        assert dict(dict.items(mpl.rcParams)) == before
