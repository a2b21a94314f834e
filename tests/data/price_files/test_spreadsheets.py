"""Students' own spreadsheets, and the remedies that errors name: each is followed."""

import ast
import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from places import FIXTURES
from price_kit import notes, refusal, same, upload

from ccpso_lite import Market, read_prices, read_returns
from ccpso_lite.data.price_files.ranges import column_letters, column_number
from ccpso_lite.experiments.backtest import plan_walk

FILES = FIXTURES / "price_files/spreadsheets"


def expected(name):
    return pd.read_csv(FILES / name, index_col=0, parse_dates=True)


WEEKLY = expected("weekly.expected.csv")
THREE = WEEKLY.iloc[:40, :3]
RETURNS = THREE.pct_change()
SIDE_BY_SIDE = expected("side-by-side.expected.csv")
FROM_LOGS = expected("log-returns-one-crash.expected.csv")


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
    same(read_prices(upload(BLOCKS[kind].to_csv(index=False))), UNEVEN)
    workbook = io.BytesIO()
    BLOCKS[kind].to_excel(workbook, index=False, startrow=2, startcol=1, engine="openpyxl")
    same(read_prices(workbook), UNEVEN)


@pytest.mark.parametrize("gap", ["", "#N/A"])
@pytest.mark.parametrize("name", THREE)
def test_a_table_without_numbers_lends_its_dates_to_no_other(name, gap):
    text = beside(*PARTS).assign(**{name: gap}).to_csv(index=False)
    prices = read_prices(upload(text), date_column="Date")
    same(prices, UNEVEN.drop(columns=name).dropna(how="all"))
    assert "which has no numbers" in notes(prices)


def test_no_option_chooses_between_date_columns_with_one_title():
    text = beside(*PARTS[:2]).drop(columns="ALDER").to_csv(index=False)
    assert "Delete the one" in refusal(read_prices, upload(text), date_column="Date")


def test_dates_that_part_company_far_down_the_sheet():
    table = pd.DataFrame({"A": np.linspace(9.01, 19, 300), "B": np.linspace(7.01, 5, 300)})
    table.index = pd.bdate_range("2020", periods=300, name="Date")
    table.iloc[280, 1] = np.nan
    same(read_prices(upload(beside(table.A, table.B).to_csv(index=False))), table)


def test_nameless_tables_are_named_after_their_columns():
    text = beside(*(part.rename("Close") for part in PARTS)).to_csv(index=False)
    same(read_prices(upload(text)), UNEVEN.set_axis(["column A", "column C", "column E"], axis=1))


def test_a_dividend_and_its_date_are_no_second_table():
    table = pd.DataFrame({"Close": THREE.ALDER, "Paid": THREE.index.shift(3, "D"), "Dividend": 0.5})
    same(read_prices(upload(table)), THREE[["ALDER"]].set_axis(["mine"], axis=1))


# Returns beside prices

WORKED = {
    "a block to the right": THREE.join(RETURNS.add_prefix("r ")),
    "the same titles": pd.concat([THREE, RETURNS], axis=1),
    "in percent": THREE.join(100 * RETURNS.add_prefix("r ")),
    "with % signs": THREE.join(RETURNS.map("{:.2%}".format, na_action="ignore").add_prefix("r ")),
    "log returns": THREE.join(np.log1p(RETURNS).add_prefix("ln ")),
    "gross returns": THREE.join((1 + RETURNS).add_prefix("r ")),
    "cumulative returns": THREE.join((THREE / THREE.iloc[0] - 1).add_prefix("r ")),
    "cumulative log returns": THREE.join(np.log(THREE / THREE.iloc[0]).add_prefix("r ")),
    "one row early": THREE.join(RETURNS.shift(-1).add_prefix("r ")),
    "newest first": THREE.join(RETURNS.add_prefix("r "))[::-1],
    "no titles": pd.concat([THREE, RETURNS.set_axis([""] * 3, axis=1)], axis=1),
    "each titled Return": pd.concat(
        [part for name in THREE for part in (THREE[name], RETURNS[name].rename("Return"))], axis=1
    ),
}


@pytest.mark.parametrize("kind", WORKED)
def test_returns_worked_out_beside_the_prices_are_left_out(kind):
    prices = read_prices(upload(WORKED[kind]))
    same(prices, THREE)
    assert "worked out from the prices" in notes(prices)
    for percent in (None, True, False):
        refusal(read_returns, upload(WORKED[kind]), percent=percent)


def test_the_sample_with_a_return_beside_each_price():
    path = FILES / "price-then-return.csv"
    same(read_prices(path), WEEKLY.iloc[:, :3])
    assert "Use read_prices" in refusal(read_returns, path, percent=True)


@pytest.mark.parametrize("scale", [1, 0.01])
def test_other_returns_among_prices_need_a_range(scale):
    prices = scale * WEEKLY
    file = upload(prices.assign(Mine=WEEKLY.pct_change().mean(axis=1)))
    for options in ({}, {"nonpositive": "missing"}):
        assert re.search("mixes prices.*'Mine'.*cells=", refusal(read_prices, file, **options))
    same(read_prices(file, cells="A:G"), prices)
    assert list(read_returns(file, cells="A:A,H:H")) == ["Mine"]


def test_an_interest_rate_among_returns_is_no_price():
    table = (100 * RETURNS[1:]).assign(RF=np.linspace(0.31, 0.45, 39))
    same(read_returns(upload(table)), table / 100)


def test_a_price_that_starts_with_zeros_is_not_taken_for_a_working():
    steep = THREE.assign(ALDER=THREE.ALDER * 1.4 ** np.arange(40), BIRCH=1.4 ** np.arange(40))
    steep.iloc[:2, 0] = np.nan
    same(read_prices(upload(steep.fillna(0)), nonpositive="missing"), steep)


def test_a_gain_that_was_never_a_loss_is_no_price():
    rising = THREE.assign(ALDER=THREE.ALDER * 1.05 ** np.arange(40))
    gain = rising.ALDER / rising.ALDER.iloc[0] - 1
    assert gain.min() == 0
    same(read_prices(upload(rising.assign(Gain=gain)), nonpositive="missing"), rising)


@pytest.mark.parametrize(
    "extra", [1 + RETURNS.ALDER, (1 + RETURNS.mean(axis=1)).cumprod()], ids=["gross", "growth"]
)
def test_numbers_near_1_among_decimal_returns_are_no_returns(extra):
    file = upload(RETURNS.assign(Mine=extra)[1:])
    for percent in (None, True, False):
        assert "mixes prices ('Mine')" in refusal(read_returns, file, percent=percent)


def test_interest_rates_are_read_if_the_unit_and_the_period_make_them_likely():
    rates = pd.DataFrame({"Bill": np.linspace(0.31, 0.45, 39), "Bank": 0.2}, THREE.index[1:])
    same(read_returns(upload(rates), percent=True), rates / 100)
    same(read_returns(upload(rates / 100), percent=False), rates / 100)
    same(read_returns(upload("In percent\n" + rates.to_csv())), rates / 100)
    assert "like prices" in refusal(read_returns, upload(THREE / THREE.iloc[0]), percent=True)
    table = (700 * RETURNS[1:]).assign(RF=12 * rates.Bill)
    assert "mixes prices" in refusal(read_returns, upload(table), percent=True)
    yearly = table.set_axis(pd.date_range("1980", periods=39, freq="YE"))
    same(read_returns(upload(yearly)), yearly / 100)


def proposed(message):
    return re.search(r'cells="([^"]*)"\.', message)[1]


@pytest.mark.parametrize(("read", "right"), [(read_prices, THREE), (read_returns, RETURNS[1:])])
def test_a_table_of_returns_beside_the_table_of_prices(read, right):
    file = upload(beside(THREE, RETURNS, gap=True).to_csv(index=False))
    same(read(file, cells=proposed(refusal(read, file))), right)
    assert "narrow cells=" in refusal(read, file, cells="A:J")


def test_work_under_a_short_table_does_not_cost_its_neighbour_a_row():
    table = beside(*PARTS)
    table.loc[33, "ALDER"] = 55.5
    message = refusal(read_prices, upload(table.to_csv(index=False)))
    assert re.search("line 35.*empty this table's cells", message) and "skip_lines" not in message


# Work around the table

BOOKS = FIXTURES / "price_files/workbooks"
BOOKS_PRICES = pd.read_csv(BOOKS / "prices.expected.csv", index_col=0, parse_dates=True)
GROSS_BESIDE = pd.concat([THREE, 1 + RETURNS.set_axis([""] * 3, axis=1)], axis=1)
AROUND = {
    "summary rows": (FILES / "summary-rows-unlabelled.xlsx", "A1:G161", WEEKLY),
    "weights beside": (FILES / "working-beside-table.xlsx", "A1:G161", WEEKLY),
    "weights touching": (sheet(THREE, E5="weights", E6=0.25), "A1:D41", THREE),
    "away from A1": (sheet(THREE, 3, 2, D47=0.5, J9=1.5), "C4:F44", THREE),
    "work on the left": (sheet(THREE, 0, 26, A7=0.5), "AA1:AD41", THREE),
    "work above": (sheet(THREE, 4, 0, B1="fee", B2=0.5, C48=1.5), "A5:D45", THREE),
    "saved as CSV": (upload(THREE.to_csv() + ",,,\n,50.1,49.2,51.3\n"), "A1:D41", THREE),
    "untitled returns": (BOOKS / "untitled-returns-touch-table.xlsx", "A1:D61", BOOKS_PRICES),
    "untitled gross returns": (sheet(GROSS_BESIDE, F44=1.01), "A1:D41", THREE),
    "a key beside blocks": (BOOKS / "side-by-side-with-key.xlsx", "A1:H62", BOOKS_PRICES),
    "a mean among the titles": (BOOKS / "labels-touch-table.xlsx", "A1:H61", BOOKS_PRICES),
    "side by side": (
        upload(beside(*PARTS).to_csv(index=False) + ",,,,,\n,50.1,,49.2,,51.3\n"),
        "A1:F41",
        UNEVEN,
    ),
}


@pytest.mark.parametrize("kind", AROUND)
def test_the_error_proposes_the_range_that_reads_the_table(kind):
    source, cells, right = AROUND[kind]
    first_sentence = refusal(read_prices, source).split(" If it is not: ")[0]
    assert first_sentence.endswith(f'pass cells="{cells}".') and "skip_lines" not in first_sentence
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
    assert "cells=" not in refusal(read_prices, upload(text))


@pytest.mark.parametrize(
    "cells", ["C4:F44", "$C$4:$F$44", " c4 : f44 ", "F44:C4", "C:F", "C4:F", "A1:H99", "C:C;D:F"]
)
def test_a_range_as_a_spreadsheet_user_gives_it(cells):
    same(read_prices(sheet(THREE, 3, 2, J9=1.5), cells=cells), THREE)


def test_a_range_picks_rows_and_separate_columns():
    same(read_prices(upload(THREE), cells="A1:A11,C1:D11"), THREE.iloc[:10, 1:])
    assert [column_letters(n) for n in (1, 26, 27, 702, 16384)] == ["A", "Z", "AA", "ZZ", "XFD"]
    assert column_number("XFD") == 16384


@pytest.mark.parametrize("cells", ["", "A1", "1:9", "A0:B9", "Prices!A1:D9", "A1:A9,C2:D9", "K:M"])
def test_a_bad_range_is_named(cells):
    assert "cells=" in refusal(read_prices, upload(THREE), cells=cells)


@pytest.mark.parametrize(
    ("text", "cells", "right"),
    [
        (THREE[::-1].to_csv(), "B:D", THREE),
        (THREE[::-1].to_csv(date_format="%Y%m%d"), "C1:D41", THREE.iloc[:, 1:]),
        (beside(*PARTS).to_csv(index=False), "A:B,D:F", UNEVEN),
        (beside(*PARTS).to_csv(index=False), "B1:F", UNEVEN),
    ],
    ids=range(4),
)
def test_no_range_parts_numbers_from_their_dates(text, cells, right):
    message = refusal(read_prices, upload(text), cells=cells)
    assert "leaves out the dates" in message
    same(read_prices(upload(text), cells=proposed(message)), right)


def test_a_range_may_choose_between_two_columns_of_dates():
    table = THREE.reset_index().set_axis(THREE.index.shift(2, "D").rename("Date"))
    same(read_prices(upload(table), cells="B:E"), THREE)


def test_a_range_without_titles_is_sent_to_them():
    assert "Start cells= at the row of titles" in refusal(read_prices, upload(THREE), cells="A2:D")


def test_a_range_left_over_from_a_smaller_file_says_what_it_cuts_off():
    said = notes(read_prices(upload(THREE), cells="A1:C30"))
    assert "leaves out 'CEDAR'" in said and "dates go on below row 30" in said
    said = notes(read_prices(sheet(THREE, F1="weights", F2=0.5, B42=1.5), cells="A1:D41"))
    assert said.endswith("read only the cells A1:D41.") and "go on" not in said


def test_a_proposed_range_names_the_assets_beyond_an_empty_column():
    spaced = THREE.assign(**{"": np.nan})[["ALDER", "BIRCH", "", "CEDAR"]]
    assert "the rest, with 'CEDAR', is other" in refusal(read_prices, sheet(spaced, B43=1.5))


def test_a_skipped_row_is_quoted_as_the_sheet_shows_it():
    assert "'Mean 0.25'" in notes(read_prices(sheet(THREE, A43="Mean", B43=0.25)))


def test_dayfirst_left_over_from_another_file():
    months = THREE.set_axis(pd.date_range("2020", periods=40, freq="MS"))
    file = upload(months.to_csv(date_format="%m/%d/%Y"))
    assert "check dayfirst=" in notes(read_prices(file, dayfirst=True))
    assert notes(read_prices(file, dayfirst=False)) == ""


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
    same(read_returns(path, log=True), FROM_LOGS, atol=1e-6)
    logs = expected(path.name)
    same(read_returns(upload(100 * logs), log=True, percent=True), FROM_LOGS, atol=1e-6)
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
    same(plan_walk(upload(returns)).returns[1:], right[1:])  # the first has no known start


def test_a_price_that_stands_still(capsys):
    path = FILES / "padded-after-delisting.csv"
    assert re.search(r"stands still.*\(ALDER from 2020-07-31\).*empty", notes(read_prices(path)))
    assert plan_walk(path).suspects == ["ALDER"]
    table = expected(path.name)
    capsys.readouterr()
    Market.from_prices(table)
    assert "stands still" in capsys.readouterr().out
    table.loc["2020-08-01":, "ALDER"] = np.nan
    assert plan_walk(upload(table)).suspects == []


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
        same(returns, SAMPLES[name], atol=1e-6)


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
    assert remedy in refusal(reader, upload(content))
    same(reader(upload(content), **options), right)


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
    assert remedy in refusal(read_returns, upload(content), **wrong)
    same(read_returns(upload(content), **mended), MOVES)


def test_naming_the_encoding():
    right = THREE.rename(columns={"ALDER": "Ørsted"})
    file = io.BytesIO(right.to_csv().encode("cp1252"))
    assert 'encoding="cp1252"' in refusal(read_prices, file, encoding="utf-8")
    same(read_prices(file, encoding="cp1252"), right)
