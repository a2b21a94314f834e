"""Workbooks of several sheets."""

import io

import pandas as pd
import pytest
from places import FIXTURES
from price_kit import notes, refusal, same

from ccpso_lite import read_prices, read_returns
from ccpso_lite.experiments.backtest import plan_walk

FILES = FIXTURES / "price_files/workbooks"
PRICES = pd.read_csv(FILES / "prices.expected.csv", index_col=0, parse_dates=True)
RETURNS = PRICES.pct_change()[1:]


def workbook(far=None, **sheets):
    """A sheet for each table. The one called `far` has a note very far from the rest."""
    stream = io.BytesIO()
    with pd.ExcelWriter(stream, engine="openpyxl") as writer:
        for name, table in sheets.items():
            table.to_excel(writer, sheet_name=name)
        if far:
            writer.sheets[far]["XFD9000"] = "a stray note"
    return stream


@pytest.mark.parametrize("options", [{}, {"sheet": "Prices"}])
def test_a_sheet_that_was_not_asked_for_never_refuses_the_workbook(options):
    same(read_prices(FILES / "solver-moved-left.xlsx", **options), PRICES)
    book = workbook("Model", Model=PRICES.cov(), Prices=PRICES)
    prices = read_prices(book, **options)
    same(prices, PRICES)
    assert "left a sheet unread, because it reaches cell XFD9000" in notes(prices)
    assert "XFD9000, over the limit" in refusal(read_prices, book, sheet="Model")


def test_a_sheet_for_each_asset_is_read_as_a_file_for_each_is():
    same(read_prices(FILES / "sheet-per-asset.xlsx"), PRICES)
    same(
        read_prices(FILES / "sheet-per-asset.xlsx", sheet="BIRCH"), one("BIRCH", "sheet-per-asset")
    )
    dotted = {f"{name}.B": one(name, "Close") for name in PRICES}
    same(read_prices(workbook(**dotted)), PRICES.add_suffix(".B"))


def one(name, title):
    return PRICES[[name]].set_axis([title], axis=1)


def test_a_sheet_of_returns_for_each_asset_gets_its_walk():
    book = workbook(**{name: RETURNS[name] for name in RETURNS})
    same(read_returns(book), RETURNS)
    same(plan_walk(book).returns, RETURNS)


def test_sheets_that_are_not_one_asset_each_need_a_choice():
    for other in (PRICES, RETURNS["ALDER"]):
        book = workbook(ALDER=PRICES["ALDER"], Work=other)
        assert "Pick one, as in sheet='ALDER'" in refusal(read_prices, book)


def test_the_option_that_every_sheet_needs_is_named():
    months = PRICES[:12].set_axis(pd.date_range("2020", periods=12, freq="MS"))
    written = months.set_axis(months.index.strftime("%d/%m/%Y")).rename_axis("Date")
    book = workbook(**{name: written[name] for name in written})
    assert "dayfirst=True" in refusal(read_prices, book)
    same(read_prices(book, dayfirst=True), months)
