"""Remedies that mean editing the file or the table: each is followed, and gives the right one.

Those that are options are followed in test_price_files.py and test_spreadsheets.py.
"""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from places import FIXTURES
from price_kit import notes, refusal, same, upload

from ccpso_lite import read_prices, read_returns
from ccpso_lite.data.estimation import checked_returns, estimate, to_returns
from ccpso_lite.data.price_files import sources
from ccpso_lite.experiments.backtest import plan_walk

WEEKLY = FIXTURES / "price_files/spreadsheets/weekly.expected.csv"
PRICES = pd.read_csv(WEEKLY, index_col=0, parse_dates=True).iloc[:30, :3]
MOVES = PRICES.pct_change()[1:]
RETURNS = MOVES.round(4)
PERCENT = (100 * RETURNS).round(2)
TEXT = PRICES.to_csv(float_format="%.2f", lineterminator="\n")
DAYS = PRICES.index
ROW = TEXT.splitlines()[3]  # 2020-01-17,50.86,50.78,51.67


def bare(table):
    return table.to_csv(index=False)


def beside(*columns):
    return bare(pd.concat([column.reset_index() for column in columns], axis=1))


# Editing a file

CALENDAR = pd.DataFrame({"Year": DAYS.year, "Month": DAYS.month, "Day": DAYS.day}, DAYS)
SPLIT = CALENDAR.join(PRICES)
LONG = PRICES.melt(var_name="Ticker", value_name="Close", ignore_index=False)
WITH_VOLUME = PRICES.assign(V=9e4, W=8e4, X=7e4)[["ALDER", "V", "BIRCH", "W", "CEDAR", "X"]]
FULL_TITLES = [f"{name} {field}" for name in PRICES for field in ("Close", "Volume")]
SETTLED = PRICES.reset_index()
SETTLED.insert(1, "Date", DAYS.shift(2, "D"), allow_duplicates=True)
COMMAS = PRICES.map("{:.2f}".format).replace(r"\.", ",", regex=True)
COMPACT = PRICES.to_csv(date_format="%Y%m%d")
SWAPPED = TEXT.replace("2020-01-10", "2020-10-01").replace("2020-01-17", "17/01/2020")
FIRST, REST = PRICES[["ALDER"]], PRICES[["BIRCH", "CEDAR"]]

EDITS = {  # the file, the remedy that its error names, and the file once that is done
    "dates across": (PRICES.T.rename_axis("Ticker"), "Transpose", PRICES.rename_axis("Ticker")),
    "numbers for dates across": (
        PRICES.set_axis(DAYS.strftime("%Y%m%d")).T,
        "must run down the page",
        COMPACT.removeprefix("Date"),
    ),
    "no titles": (PRICES.to_csv(header=False), "Add a row such as Date,A,B", TEXT),
    "split dates, joined in front": (bare(SPLIT), "Join them in one column", SPLIT),
    "split dates, joined behind": (bare(SPLIT), "Join them", bare(SPLIT.assign(Date=DAYS))),
    "an untitled average": (
        PRICES.assign(**{"": PRICES.mean(axis=1)}),
        "If it is other work, delete it",
        PRICES.assign(**{"": np.nan}),
    ),
    "titles one cell too far left": (
        TEXT.replace("Date,", "").replace("CEDAR", "CEDAR,"),
        "each title stands over its own numbers",
        TEXT.removeprefix("Date"),
    ),
    "a title lost": (TEXT.replace("BIRCH,", ""), "each title stands over its own numbers", TEXT),
    "decimal commas": (TEXT.replace(".", ","), "put quotes round them", COMMAS),
    "fields without names": (
        WITH_VOLUME.set_axis(["Close", "Volume"] * 3, axis=1),
        "name before every title but the date's, as in 'ALDER Close'",
        WITH_VOLUME.set_axis(FULL_TITLES, axis=1),
    ),
    "two columns of dates": (bare(SETTLED), "Delete the one that does not date", TEXT),
    "one name twice": (TEXT.replace("BIRCH", "ALDER"), "different assets, rename one", TEXT),
    "one date twice": (TEXT.replace("01-17", "01-10"), "one asset, mend them", TEXT),
    "assets stacked without names": (LONG[["Close"]], "If the rows are different assets", LONG),
    "a name missing": (LONG.to_csv().replace("BIRCH", "", 1), "name is missing. Add it", LONG),
    "a date missing": (TEXT.replace("2020-01-17", ""), "date is missing. Add it", TEXT),
    "a word for a date": (TEXT.replace("2020-01-17", "Friday"), "Mend the line", TEXT),
    "no such date": (TEXT.replace("01-17", "01-47"), "not a real date. Mend it", TEXT),
    "no such compact date": (COMPACT.replace("0117", "0147"), "like the rest. Mend it", COMPACT),
    "a serial number among dates": (TEXT.replace("2020-01-17", "43847"), "dates. Mend it", TEXT),
    "day and month swapped": (SWAPPED, "use the original file", TEXT),
    "a cell too many": (TEXT.replace(ROW, ROW.replace(".", ",", 1)), "Mend it, or", TEXT),
    "an open quote": (TEXT.replace(ROW, '"' + ROW), "not closed. Mend the line", TEXT),
    "a damaged name": (
        LONG.assign(Town="Köln").to_csv().encode().replace("ö".encode(), b"\xf6", 1),
        "Retype it",
        LONG.assign(Town="Köln"),
    ),
    "compressed": (gzip.compress(TEXT.encode()), "Save the table as CSV", TEXT),
    "other returns beside": (
        PRICES.assign(Mine=RETURNS.ALDER[::-1].set_axis(DAYS[1:])),
        "Delete the columns of one kind",
        PRICES.assign(Mine=np.nan),
    ),
    "a file without dates": ([FIRST, bare(REST)], "Give every file dates", [FIRST, REST]),
    "two assets with one name": (
        [FIRST, REST.rename(columns={"BIRCH": "ALDER"})],
        "different assets, rename one",
        [FIRST, REST],
    ),
    "an earlier download": ([1.03 * PRICES[:20], PRICES], "keep one file", [PRICES]),
}


@pytest.mark.parametrize("kind", EDITS)
def test_an_edit_gives_the_right_prices(kind):
    before, remedy, after = EDITS[kind]
    assert remedy in refusal(read_prices, upload(before))
    same(read_prices(upload(after)), PRICES)


SIGNED = PERCENT.map("{}%".format)
RETURN_EDITS = {
    "files in two units": (
        [PERCENT[["ALDER"]], RETURNS[["BIRCH", "CEDAR"]]],
        "If so, write them all alike, or read them apart. Only if all have one unit",
        [RETURNS[["ALDER"]], RETURNS[["BIRCH", "CEDAR"]]],
    ),
    "tables in two units": (
        beside(SIGNED.ALDER, RETURNS.BIRCH, RETURNS.CEDAR),
        "write them all alike",
        beside(SIGNED.ALDER, SIGNED.BIRCH, SIGNED.CEDAR),
    ),
    "some % signs": (RETURNS.assign(ALDER=SIGNED.ALDER), "Write them all alike", SIGNED),
    "an index level": (
        RETURNS.assign(Index=np.linspace(900, 990, 29)),
        "Delete the columns",
        RETURNS,
    ),
    "a volume": (RETURNS.assign(Traded=1e4 + 1e6 * RETURNS.ALDER.abs()), "Remove it", RETURNS),
}


@pytest.mark.parametrize("kind", RETURN_EDITS)
def test_an_edit_gives_the_right_returns(kind):
    before, remedy, after = RETURN_EDITS[kind]
    assert remedy in refusal(read_returns, upload(before))
    same(read_returns(upload(after)), RETURNS)


def test_a_row_with_no_date_is_offered_no_date_format():
    """It cannot help, and left in the options it would swap the days and months of US dates."""
    assert "date_format" not in refusal(read_prices, upload(TEXT + ",50.1,49.2,51.3\n"))


# Limits and damage


def workbook(table, **cells):
    stream = io.BytesIO()
    with pd.ExcelWriter(stream, engine="openpyxl") as writer:
        table.to_excel(writer, sheet_name="Prices")
        for cell, value in cells.items():
            writer.sheets["Prices"][cell] = value
    return stream.getvalue()


def zipped(text):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mine.csv", text)
    return stream.getvalue()


def test_the_remedies_for_a_workbook_that_cannot_be_read():
    whole = workbook(PRICES)
    for before, remedy, after in [
        (whole[:-300], "download it again", whole),
        (workbook(PRICES, ZZ900000="stray"), "values into a new workbook", whole),
        (zipped(TEXT), "unpack it", TEXT),
    ]:
        assert remedy in refusal(read_prices, upload(before))
        same(read_prices(upload(after)), PRICES)


@pytest.mark.parametrize("fewer", [PRICES[:15], PRICES[["BIRCH"]]], ids=["dates", "assets"])
@pytest.mark.parametrize(("limit", "size"), [("MAX_BYTES", 700), ("MAX_CELLS", 50)])
def test_saving_fewer(limit, size, fewer, monkeypatch):
    monkeypatch.setattr(sources, limit, size)
    assert "Save fewer" in refusal(read_prices, upload(PRICES))
    same(read_prices(upload(fewer)), fewer)


# Notes


def test_ending_a_whole_last_line():
    text = TEXT + "2020-07-31,50.10,50.20,50"
    assert "end it with a line break" in notes(read_prices(upload(text)))
    assert list(read_prices(upload(text + "\n")).iloc[-1]) == [50.1, 50.2, 50]


@pytest.mark.parametrize("stretch", [slice(0, 12), slice(9, 21), slice(18, 30)], ids=str)
def test_emptying_a_stretch_of_padding(stretch):
    """Prices are padded before a listing and during a suspension, as well as after a delisting."""
    right = PRICES.copy()
    right.iloc[stretch, 0] = np.nan
    padded = right.ffill().bfill()
    assert "empty the cells of that stretch" in notes(read_prices(upload(padded)))
    prices = read_prices(upload(right))
    same(prices, right)
    assert "stands still" not in notes(prices)


def test_a_walk_can_follow_the_note_on_a_split(capsys):
    table = LONG.assign(RET=LONG.groupby("Ticker").Close.pct_change())
    table.loc[table.index > DAYS[15], "Close"] /= 2
    plan_walk(upload(table))
    said = capsys.readouterr().out
    assert "return_column='RET'" in said
    assert "use adjusted prices" in said
    same(plan_walk(upload(table), return_column="RET").returns, MOVES)


# A walk


def test_returns_that_are_seldom_negative_cannot_be_made_into_prices():
    returns = RETURNS.abs() + 0.001
    returns.iloc[3, 1] = -0.01
    assert "Use read_returns" in refusal(read_prices, upload(returns), nonpositive="missing")
    same(plan_walk(upload(returns)).returns, returns)


WALK_EDITS = {
    "gross returns": (1 + MOVES, "Subtract 1", MOVES),
    "one asset": (FIRST, "a column or a file for each asset", [FIRST, REST]),
    "few dates": (PRICES[:20], "Bring more dates", PRICES),
}


@pytest.mark.parametrize("kind", WALK_EDITS)
def test_an_edit_gives_the_right_walk(kind):
    before, remedy, after = WALK_EDITS[kind]
    assert remedy in refusal(plan_walk, upload(before))
    same(plan_walk(upload(after)).returns, MOVES)


def test_keeping_a_shared_span():
    earlier = PRICES.set_axis(DAYS - pd.Timedelta(weeks=60))
    broken = pd.concat([earlier, PRICES]).asfreq("7D").assign(CEDAR=50.0 + np.arange(90) % 3)
    assert "Keep a span of dates" in refusal(plan_walk, upload(broken))
    right = broken.loc[DAYS[0] :]
    same(plan_walk(upload(right)).returns, right.pct_change()[1:])


# A table in pandas

DAY_FIRST = PRICES.set_axis(DAYS.strftime("%d/%m/%Y"))


def dated(table):
    return table.set_axis(pd.to_datetime(table.index, dayfirst=True)).sort_index()


STEPS = {  # the table, the remedy that its error names, and the step that follows it
    "dates in a column": (PRICES.reset_index(), "set_index", lambda t: t.set_index("Date")),
    "numbers as text": (PRICES.astype(str), "need converting", lambda t: t.astype(float)),
    "dates as text": (DAY_FIRST, "dayfirst=True", dated),
    "dates sorted as text": (DAY_FIRST.sort_index(), "only then sort", dated),
    "newest first": (PRICES[::-1], "sort it", dated),
    "a row per asset": (LONG, "pivot", lambda t: t.pivot(columns="Ticker", values="Close")),
    "a row twice": (PRICES.iloc[[0, *range(30)]], "keep one", pd.DataFrame.drop_duplicates),
    "one name for all": (
        PRICES.set_axis(["Close"] * 3, axis=1),
        "Give each asset its own",
        lambda t: t.set_axis(PRICES.columns, axis=1),
    ),
}


@pytest.mark.parametrize("kind", STEPS)
def test_a_step_in_pandas_gives_the_right_returns(kind):
    table, remedy, step = STEPS[kind]
    assert remedy in refusal(to_returns, table)
    same(to_returns(step(table)), MOVES)


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%m/%d/%Y", "%y/%m/%d"])
def test_text_dates_that_are_in_order_are_still_taken(form):
    np.testing.assert_allclose(to_returns(PRICES.set_axis(DAYS.strftime(form))), MOVES)


@pytest.mark.parametrize(("scale", "code"), [(1, -99.99), (1, -66.0), (100, -99.99), (100, -999.0)])
def test_a_code_for_gaps_is_not_rescaled_into_a_loss(scale, code):
    right = RETURNS.copy()
    right.iloc[20, 1] = np.nan
    table = (scale * right).fillna(code)
    assert f"returns.replace({code}, np.nan)" in refusal(checked_returns, table)
    table = table.replace(code, np.nan)
    if scale == 100:
        assert "divide them by 100" in refusal(checked_returns, table)
    same(checked_returns(table / scale), right)


def test_a_zero_price_made_a_gap():
    table = PRICES.copy()
    table.iloc[2, 1] = 0
    assert "Make it a gap (NaN)" in refusal(to_returns, table)
    returns = to_returns(table.replace(0, np.nan))
    same(returns.dropna(), MOVES.drop(DAYS[2:4]))


def test_resampling_months():
    months = PRICES.set_axis(pd.date_range("2020", periods=30, freq="ME"))
    starts = months.ALDER.set_axis(months.index - pd.Timedelta(days=20))
    starts[pd.Timestamp("2020-01-02")] = 49.0  # two prices in a month, so it is not lined up
    table = pd.concat([starts, months.BIRCH, months.CEDAR], axis=1, sort=True)
    assert 'resample("ME").last()' in refusal(estimate, to_returns(table))
    same(to_returns(table.resample("ME").last()), months.pct_change()[1:])
