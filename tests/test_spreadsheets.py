"""Students' own spreadsheets, and the remedies that errors name: each is followed."""

import ast
import io
import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ccpso_lite import Market, read_prices, read_returns
from ccpso_lite.data.price_files.ranges import column_letters, column_number
from ccpso_lite.experiments.backtest import plan_walk

FILES = Path(__file__).parent / "price_files/spreadsheets"


def expected(name):
    return pd.read_csv(FILES / name, index_col=0, parse_dates=True)


WEEKLY = expected("weekly.expected.csv")
THREE = WEEKLY.iloc[:40, :3]
RETURNS = THREE.pct_change()
SIDE_BY_SIDE = expected("side-by-side.expected.csv")
FROM_LOGS = expected("log-returns-one-crash.expected.csv")


def csv(content):
    text = content if isinstance(content, str) else content.to_csv()
    stream = io.BytesIO(text.encode())
    stream.name = "mine.csv"
    return stream


def sheet(table, row=0, column=0, **cells):
    """A workbook with the table's corner so far from A1, and some further cells."""
    stream = io.BytesIO()
    table.to_excel(stream, startrow=row, startcol=column, engine="openpyxl")
    book = openpyxl.load_workbook(stream)
    for cell, value in cells.items():
        book.active[cell] = value
    stream = io.BytesIO()
    book.save(stream)
    return stream


def same(frame, right):
    assert list(frame.columns) == list(right.columns)
    assert list(frame.index) == list(right.index)
    np.testing.assert_allclose(frame, right, atol=1e-6)


def notes(frame):
    return "\n".join(frame.attrs["notes"])


def refusal(function, *arguments, **options):
    with pytest.raises(ValueError) as caught:
        function(*arguments, **options)
    return str(caught.value)


# Tables side by side


def beside(*tables, gap=False):
    """Each table from the top of the sheet down, with its own dates."""
    parts = []
    for table in tables:
        parts.append(table.dropna().reset_index())
        if gap:
            parts.append(pd.DataFrame({"": []}))
    return pd.concat(parts, axis=1)


@pytest.mark.parametrize("options", [{}, {"date_column": "Date"}, {"layout": "wide"}])
def test_assets_side_by_side_keep_their_own_dates(options):
    same(read_prices(FILES / "side-by-side-renamed.csv", **options), SIDE_BY_SIDE)
    same(read_prices(FILES / "side-by-side-sheets.csv", **options), SIDE_BY_SIDE)


UNEVEN = THREE.copy()
UNEVEN.iloc[:9, 0] = UNEVEN.iloc[20, 1] = np.nan
PARTS = [UNEVEN[name] for name in UNEVEN]
BLOCKS = {
    "the first is the shortest": beside(*PARTS),
    "empty columns between": beside(*PARTS, gap=True),
    "own date titles": beside(*(part.rename_axis(f"{part.name} day") for part in PARTS)),
    "numbered date titles": beside(*(p.rename_axis(f"Date.{i}") for i, p in enumerate(PARTS))),
    "dates on the right": beside(*PARTS).iloc[:, [1, 0, 3, 2, 5, 4]],
    "name and field": beside(*(part.rename(f"{part.name} Close") for part in PARTS)),
    "names over the dates": beside(*(p.rename_axis(p.name).rename("Close") for p in PARTS)),
}


@pytest.mark.parametrize("kind", BLOCKS)
def test_other_ways_to_stand_side_by_side(kind):
    same(read_prices(csv(BLOCKS[kind].to_csv(index=False))), UNEVEN)
    workbook = io.BytesIO()
    BLOCKS[kind].to_excel(workbook, index=False, startrow=2, startcol=1, engine="openpyxl")
    same(read_prices(workbook), UNEVEN)


@pytest.mark.parametrize("gap", ["", "#N/A"])
@pytest.mark.parametrize("name", THREE)
def test_a_table_without_numbers_lends_its_dates_to_no_other(name, gap):
    text = beside(*PARTS).assign(**{name: gap}).to_csv(index=False)
    prices = read_prices(csv(text), date_column="Date")
    same(prices, UNEVEN.drop(columns=name).dropna(how="all"))
    assert "which has no numbers" in notes(prices)


def test_no_option_chooses_between_date_columns_with_one_title():
    text = beside(*PARTS[:2]).drop(columns="ALDER").to_csv(index=False)
    assert "Delete the one" in refusal(read_prices, csv(text), date_column="Date")


def test_dates_that_part_company_far_down_the_sheet():
    table = pd.DataFrame({"A": np.linspace(9.01, 19, 300), "B": np.linspace(7.01, 5, 300)})
    table.index = pd.bdate_range("2020", periods=300, name="Date")
    table.iloc[280, 1] = np.nan
    same(read_prices(csv(beside(table.A, table.B).to_csv(index=False))), table)


def test_nameless_tables_are_named_after_their_columns():
    text = beside(*(part.rename("Close") for part in PARTS)).to_csv(index=False)
    same(read_prices(csv(text)), UNEVEN.set_axis(["column A", "column C", "column E"], axis=1))


def test_a_dividend_and_its_date_are_no_second_table():
    table = pd.DataFrame({"Close": THREE.ALDER, "Paid": THREE.index.shift(3, "D"), "Dividend": 0.5})
    same(read_prices(csv(table)), THREE[["ALDER"]].set_axis(["mine"], axis=1))


# Returns beside prices

WORKED = {
    "a block to the right": THREE.join(RETURNS.add_prefix("r ")),
    "the same titles": pd.concat([THREE, RETURNS], axis=1),
    "in percent": THREE.join(100 * RETURNS.add_prefix("r ")),
    "with % signs": THREE.join(RETURNS.map("{:.2%}".format, na_action="ignore").add_prefix("r ")),
    "log returns": THREE.join(np.log1p(RETURNS).add_prefix("ln ")),
    "one row early": THREE.join(RETURNS.shift(-1).add_prefix("r ")),
    "newest first": THREE.join(RETURNS.add_prefix("r "))[::-1],
    "no titles": pd.concat([THREE, RETURNS.set_axis([""] * 3, axis=1)], axis=1),
    "each titled Return": pd.concat(
        [part for name in THREE for part in (THREE[name], RETURNS[name].rename("Return"))], axis=1
    ),
}


@pytest.mark.parametrize("kind", WORKED)
def test_returns_worked_out_beside_the_prices_are_left_out(kind):
    prices = read_prices(csv(WORKED[kind]))
    same(prices, THREE)
    assert "worked out from the prices" in notes(prices)
    for percent in (None, True, False):
        refusal(read_returns, csv(WORKED[kind]), percent=percent)


def test_the_sample_with_a_return_beside_each_price():
    path = FILES / "price-then-return.csv"
    same(read_prices(path), WEEKLY.iloc[:, :3])
    assert "Use read_prices" in refusal(read_returns, path, percent=True)


@pytest.mark.parametrize("scale", [1, 0.01])
def test_other_returns_among_prices_need_a_range(scale):
    prices = scale * WEEKLY
    file = csv(prices.assign(Mine=WEEKLY.pct_change().mean(axis=1)))
    for options in ({}, {"nonpositive": "missing"}):
        assert re.search("mixes prices.*'Mine'.*cells=", refusal(read_prices, file, **options))
    same(read_prices(file, cells="A:G"), prices)
    assert list(read_returns(file, cells="A:A,H:H")) == ["Mine"]


def test_an_interest_rate_among_returns_is_no_price():
    table = (100 * RETURNS[1:]).assign(RF=np.linspace(0.31, 0.45, 39))
    same(read_returns(csv(table)), table / 100)


# Work around the table

AROUND = {
    "summary rows": (FILES / "summary-rows-unlabelled.xlsx", "A1:G161", WEEKLY),
    "weights beside": (FILES / "working-beside-table.xlsx", "A1:G161", WEEKLY),
    "weights touching": (sheet(THREE, E5="weights", E6=0.25), "A1:D41", THREE),
    "away from A1": (sheet(THREE, 3, 2, D47=0.5, J9=1.5), "C4:F44", THREE),
    "work on the left": (sheet(THREE, 0, 26, A7=0.5), "AA1:AD41", THREE),
    "work above": (sheet(THREE, 4, 0, B1="fee", B2=0.5, C48=1.5), "A5:D45", THREE),
    "saved as CSV": (csv(THREE.to_csv() + ",,,\n,50.1,49.2,51.3\n"), "A1:D41", THREE),
    "side by side": (
        csv(beside(*PARTS).to_csv(index=False) + ",,,,,\n,50.1,,49.2,,51.3\n"),
        "A1:F41",
        UNEVEN,
    ),
}


@pytest.mark.parametrize("kind", AROUND)
def test_the_error_proposes_the_range_that_reads_the_table(kind):
    source, cells, right = AROUND[kind]
    assert refusal(read_prices, source).endswith(f'pass cells="{cells}".')
    prices = read_prices(source, cells=cells)
    same(prices, right)
    assert f"only the cells {cells}" in notes(prices)


@pytest.mark.parametrize(
    "text",
    [
        THREE.to_csv().replace("BIRCH", ""),
        THREE.to_csv().replace("CEDAR", ""),
        THREE.to_csv().replace(",50.86,", ",50,86,"),
        THREE.to_csv().replace("2020-03-06", "Friday") + "Invented\n",
        beside(*PARTS, gap=True).to_csv(index=False).replace("51.03", "halted"),
    ],
    ids=range(5),
)
def test_no_range_is_proposed_that_would_lose_or_shift_data(text):
    assert "cells=" not in refusal(read_prices, csv(text))


@pytest.mark.parametrize(
    "cells", ["C4:F44", "$C$4:$F$44", " c4 : f44 ", "F44:C4", "C:F", "C4:F", "A1:H99", "C:C;D:F"]
)
def test_a_range_as_a_spreadsheet_user_gives_it(cells):
    same(read_prices(sheet(THREE, 3, 2, J9=1.5), cells=cells), THREE)


def test_a_range_picks_rows_and_separate_columns():
    same(read_prices(csv(THREE), cells="A1:A11,C1:D11"), THREE.iloc[:10, 1:])
    assert [column_letters(n) for n in (1, 26, 27, 702, 16384)] == ["A", "Z", "AA", "ZZ", "XFD"]
    assert column_number("XFD") == 16384


@pytest.mark.parametrize("cells", ["", "A1", "1:9", "A0:B9", "Prices!A1:D9", "A1:A9,C2:D9", "K:M"])
def test_a_bad_range_is_named(cells):
    assert "cells=" in refusal(read_prices, csv(THREE), cells=cells)


def test_a_few_titled_numbers_beside_the_table_get_a_note():
    prices = read_prices(sheet(THREE, F1="weights", F2=0.25, F3=0.75))
    assert re.search("very few numbers under weights.*cells=", notes(prices))


def test_solver_leftovers_on_any_sheet():
    same(read_prices(FILES / "solver-leftovers.xlsx"), WEEKLY)
    prices = read_prices(sheet(THREE, XFD1048550=1e-6, XFD1048575=2))
    same(prices, THREE)
    assert "Solver" in notes(prices)


# Numbers that mislead


def test_log_returns():
    path = FILES / "log-returns-one-crash.csv"
    message = refusal(read_returns, path)
    assert "log returns, pass log=True" in message and "percent" not in message
    same(read_returns(path, log=True), FROM_LOGS)
    logs = expected(path.name)
    same(read_returns(csv(100 * logs), log=True, percent=True), FROM_LOGS)
    assert "np.expm1(returns)" in refusal(Market.from_returns, logs)
    market = Market.from_returns(np.expm1(logs))
    np.testing.assert_allclose(market.mean, FROM_LOGS.mean(), atol=1e-6)


def test_a_walk_and_a_market_get_the_same_returns():
    path = FILES / "coin-beside-stocks.csv"
    prices = read_prices(path)
    right = prices.dropna().pct_change()[1:]
    same(plan_walk(path).returns, right)
    np.testing.assert_allclose(Market.from_prices(prices).mean, right.mean())
    returns = pd.concat([prices[name].dropna().pct_change() for name in prices], axis=1, sort=True)
    same(plan_walk(csv(returns)).returns[1:], right[1:])  # the first has no known start


def test_a_price_that_stands_still(capsys):
    path = FILES / "padded-after-delisting.csv"
    assert re.search(r"stands still.*\(ALDER from 2020-07-31\).*empty", notes(read_prices(path)))
    assert plan_walk(path).suspects == ["ALDER"]
    table = expected(path.name)
    capsys.readouterr()
    Market.from_prices(table)
    assert "stands still" in capsys.readouterr().out
    table.loc["2020-08-01":, "ALDER"] = np.nan
    assert plan_walk(csv(table)).suspects == []


def test_every_split_is_named_the_largest_first():
    assert re.search(r"\((\w+) on 2022-04-22, \1 on", notes(read_prices(FILES / "two-splits.csv")))


# Remedies


def outcomes(source, options):
    """The walks' returns that come of following every option that any error spells out."""
    try:
        return [plan_walk(source, **options).returns]
    except ValueError as error:
        named = re.findall(r"""(\w+)=(True|False|"[^"]*"|'[^']*'|\[[^].]*\])""", str(error))
    found = []
    for name, text in named:
        value = ast.literal_eval(text)
        if name == "skip_lines":
            value += options.get(name, [])
        if options.get(name) != value and (name == "skip_lines" or name not in options):
            found += outcomes(source, options | {name: value})
    return found


SAMPLES = {
    "side-by-side-sheets.csv": SIDE_BY_SIDE.ffill().pct_change()[1:],
    "price-then-return.csv": WEEKLY.iloc[:, :3].pct_change()[1:],
    "summary-rows-unlabelled.xlsx": WEEKLY.pct_change()[1:],
    "working-beside-table.xlsx": WEEKLY.pct_change()[1:],
    "solver-leftovers.xlsx": WEEKLY.pct_change()[1:],
    "log-returns-one-crash.csv": FROM_LOGS,
}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_chain_of_remedies_ends_in_the_right_walk_or_in_an_error(name):
    found = outcomes(FILES / name, {})
    assert found
    for returns in found:
        same(returns, SAMPLES[name])


MOVES = RETURNS[1:].round(4)
PERCENT = (100 * MOVES).round(2)
SOME_SIGNS = PERCENT.assign(ALDER=PERCENT.ALDER.map("{}%".format))
RATE = pd.DataFrame({"RF": np.linspace(0.31, 0.45, 39)}, MOVES.index)
CODED = MOVES.replace(MOVES.iloc[5, 1], -66)
ONE = THREE[["ALDER"]].set_axis(["mine"], axis=1)
LONG = THREE.melt(var_name="Nr", ignore_index=False).replace({"ALDER": 7, "BIRCH": 8, "CEDAR": 9})
FIELDS = pd.concat({"Close": THREE, "Adj Close": THREE[["ALDER"]]}, axis=1)
SERIALS = THREE.set_axis((THREE.index - pd.Timestamp("1899-12-30")).days).rename_axis("When")
SERIALS = SERIALS.reset_index().set_axis(["note"] * 40)
REMEDIES = {  # reader, file, the remedy in the message, the options that follow it, right table
    "some % signs": (read_returns, SOME_SIGNS, "percent=True", {"percent": True}, MOVES),
    "never negative": (read_returns, RATE, "percent=True", {"percent": True}, RATE / 100),
    "a code for gaps": (
        read_returns,
        CODED,
        "missing=",
        {"missing": [-66]},
        CODED.replace(-66, np.nan),
    ),
    "a wrong caption": (
        read_returns,
        "In percent\n" + MOVES.to_csv(),
        "percent=False",
        {"percent": False},
        MOVES,
    ),
    "percentages beside prices": (
        read_prices,
        THREE[["ALDER"]].assign(Yield="2.5%"),
        "price_column=",
        {"price_column": "ALDER"},
        ONE,
    ),
    "assets known by numbers": (
        read_prices,
        LONG,
        "ticker_column=",
        {"ticker_column": "Nr"},
        THREE.set_axis(["7", "8", "9"], axis=1),
    ),
    "a field that some lack": (
        read_prices,
        FIELDS,
        "price_column=",
        {"price_column": "Close"},
        THREE,
    ),
    "an unknown date title": (read_prices, SERIALS, "date_column=", {"date_column": "When"}, THREE),
    "an odd separator": (
        read_prices,
        THREE.to_csv(sep="~"),
        "separator=",
        {"separator": "~"},
        THREE,
    ),
    "an asset called Price": (
        read_prices,
        THREE.rename(columns={"CEDAR": "Price"}),
        'layout="wide"',
        {"layout": "wide"},
        THREE.rename(columns={"CEDAR": "Price"}),
    ),
    "the year first": (
        read_prices,
        THREE[:4].to_csv(date_format="%y/%m/%d"),
        'date_format="%y/%m/%d"',
        {"date_format": "%y/%m/%d"},
        THREE[:4],
    ),
}


@pytest.mark.parametrize("kind", REMEDIES)
def test_a_remedy_gives_the_right_table(kind):
    reader, content, remedy, options, right = REMEDIES[kind]
    assert remedy in refusal(reader, csv(content))
    same(reader(csv(content), **options), right)


@pytest.mark.parametrize(
    ("content", "wrong", "remedy", "mended"),
    [
        (PERCENT, {"percent": False}, "pass percent=True", {"percent": True}),
        (PERCENT.map("{}%".format), {"percent": False}, "Leave out percent=False", {}),
        (MOVES.to_csv(sep=";", decimal=","), {"decimal": "."}, 'decimal=","', {"decimal": ","}),
    ],
    ids=range(3),
)
def test_a_remedy_for_a_wrong_option_gives_the_right_table(content, wrong, remedy, mended):
    assert remedy in refusal(read_returns, csv(content), **wrong)
    same(read_returns(csv(content), **mended), MOVES)


def test_naming_the_encoding():
    right = THREE.rename(columns={"ALDER": "Ørsted"})
    file = io.BytesIO(right.to_csv().encode("cp1252"))
    assert 'encoding="cp1252"' in refusal(read_prices, file, encoding="utf-8")
    same(read_prices(file, encoding="cp1252"), right)
