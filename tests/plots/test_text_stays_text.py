"""Awkward tickers in tables, figures and saved files."""

import csv

import numpy as np
import pandas as pd
import pytest

import ccpso_lite as cc
from ccpso_lite import plots

NAMES = ["<b>", "=1+1", "$A$", r"$\frac$", "_x", '@a,"b"', "Zürich"]
MARKET = cc.Market(np.zeros(7), np.eye(7), NAMES, label="<i>$")


def test_tables_escape_names():
    utility = cc.MeanVariance(MARKET)
    for thing in (MARKET, cc.greedy(utility, 7), cc.exact(utility, 7)):
        html = thing._repr_html_()
        assert "&lt;b&gt;" in html and "<b>" not in html and "<i>" not in html
        assert "mathjax_ignore" in html


def test_figures_show_names_as_typed():
    figure = plots.price_paths(pd.DataFrame(np.ones((3, 7)), columns=NAMES), r"$\oops$", NAMES)
    assert figure.png().startswith(b"\x89PNG")  # as mathematics, \frac and \oops would raise
    assert [text.get_text() for text in figure.legends[0].get_texts()] == NAMES


def test_a_saved_portfolio_has_no_formulas(tmp_path):
    path = cc.save_portfolio(MARKET, range(7), tmp_path / "mine.csv")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["asset"] for row in rows] == [f"'{n}" if n[0] in "=@" else n for n in NAMES]
    assert sum(float(row["weight"]) for row in rows) == pytest.approx(1)


def test_saving_never_overwrites(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_bytes(b"my work")
    names = [cc.save_portfolio(MARKET, [0], path).name for _ in range(2)]
    assert names == ["mine-2.csv", "mine-3.csv"] and path.read_bytes() == b"my work"
