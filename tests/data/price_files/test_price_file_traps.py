"""Tables that are easy to misread in silence, as files and as DataFrames; remedies are followed."""

import io
import re
import subprocess
import sys
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from babel.dates import format_date
from places import FIXTURES
from price_kit import notes, refusal, same, upload

from ccpso_lite import Market, read_prices, read_returns, to_returns
from ccpso_lite.data.price_files import words

FILES = FIXTURES / "price_files"
TWO = pd.DataFrame(
    {
        "ALDER": [40.1, 40.55, 40.2, 40.9, 41.3, 41.05],
        "BIRCH": [120.4, 119.85, 121.1, 122.0, 121.45, 122.6],
    },
    pd.bdate_range("2024-03-11", periods=6, name="Date"),
)


def walk(dates, names=("ALDER", "BIRCH"), seed=0):
    steps = np.random.default_rng(seed).normal(0, 0.02, (len(dates), len(names)))
    return pd.DataFrame(50 * np.exp(steps.cumsum(axis=0)), dates, list(names)).round(4)


def estimates(market, prices):
    """The market is the one that NumPy gets from these gapless prices."""
    assert market.names == tuple(prices.columns)
    returns = prices.to_numpy()[1:] / prices.to_numpy()[:-1] - 1
    np.testing.assert_allclose(market.mean, returns.mean(axis=0))
    np.testing.assert_allclose(market.cov, np.atleast_2d(np.cov(returns.T)))


@pytest.mark.parametrize(
    ("name", "suffix", "note"),
    [
        ("counter-as-asset.csv", "", "'nr arkusza', which only counts"),
        ("two-clocks.csv", "", "lined them up by day"),
        ("three-header-rows.csv", " US Equity", "used 'PX_LAST'"),
        ("r-row-names.txt", "", "row names"),
    ],
)
def test_samples(name, suffix, note):
    prices = read_prices(FILES / name)
    same(prices, TWO.add_suffix(suffix))
    assert note in notes(prices) and "times of day" not in notes(prices)


# Counters and fields


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "counter", [range(6), range(169, 175), range(6, 0, -1), [251, 252, 1, 2, 3, 4]]
)
def test_a_counter_is_no_asset(place, counter, capsys):
    table = TWO.copy()
    table.insert(place, "Lfd", list(counter))
    same(read_prices(upload(table.to_csv())), TWO)
    estimates(Market.from_prices(table), TWO)
    assert capsys.readouterr().out.count("only counts") == 2


def test_a_counter_beside_returns():
    table = TWO.pct_change().assign(Lfd=range(6))
    estimates(Market.from_returns(table), TWO)
    estimates(Market.from_returns(read_returns(upload(table.to_csv()))), TWO)


@pytest.mark.parametrize("extra", [{"ELM": range(70, 76)}, {"Volume": TWO.ALDER * 3}])
def test_layout_wide_holds_all_the_way_to_the_market(extra):
    table = TWO.assign(**extra)
    estimates(Market.from_prices(read_prices(upload(table.to_csv()), layout="wide")), table)


FIELDS = pd.concat({"Open": TWO - 1, "Close": TWO + 2, "Adj Close": TWO, "Volume": TWO * 0}, axis=1)
JOINED = FIELDS.set_axis([f"{ticker}.{field}" for field, ticker in FIELDS], axis=1)


@pytest.mark.parametrize(
    "table",
    [
        FIELDS,
        FIELDS.swaplevel(axis=1),
        FIELDS.rename(columns={"Open": "Odd"}),
        JOINED.assign(Odd=2.5),
    ],
)
def test_fields_are_no_assets(table, capsys):
    estimates(Market.from_prices(table), TWO)
    assert "used Adj Close, not" in capsys.readouterr().out
    estimates(Market.from_returns(table / table.shift() - 1), TWO)
    same(read_prices(upload(table.to_csv())), TWO)


def test_frames_of_fields(capsys):
    frame = pd.read_csv(FILES / "fields-frame.csv", header=[0, 1], index_col=0, parse_dates=True)
    estimates(Market.from_prices(frame), TWO)
    one = frame.xs("ALDER", axis=1, level=1)
    estimates(Market.from_prices(one), one[["Close"]])
    assert "Open, Volume" in refusal(to_returns, one.drop(columns="Close"))
    assert "set_index" in refusal(to_returns, one.assign(date=range(20240311, 20240317)))
    to_returns(one.set_axis(["Paatos", "Avaus", "Vaihto"], axis=1))
    assert "one asset's open" in capsys.readouterr().out


def test_tickers_that_look_like_fields_stay(capsys):
    table = TWO.set_axis(["OPEN", "LOW"], axis=1)
    estimates(Market.from_prices(table), table)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "title",
    ["Adjusted Close Price", "Adj. Closing Price", "Split-adjusted close", "Cierre ajustado"],
)
def test_the_adjusted_close_wins_under_any_title(title):
    text = (FILES / "adjusted-close-price.csv").read_text().replace("Adjusted Close Price", title)
    same(read_prices(upload(text, "ALDER.csv")), TWO[["ALDER"]])


@pytest.mark.parametrize("title", ["Unadjusted Close", "Price Adjustment Factor", "Adj Open Price"])
def test_what_is_not_an_adjusted_close(title):
    text = TWO.set_axis(["Close", title], axis=1).to_csv()
    same(read_prices(upload(text, "ALDER.csv")), TWO[["ALDER"]])


# Tables without dates

PERIODS = walk(range(1, 13))
LABELLED = PERIODS.rename(index="T{}".format)
UNTITLED = PERIODS.set_axis(["A0", "A1"], axis=1)
UNDATED = {
    "labels": (LABELLED.to_csv(index_label="Forest"), PERIODS),
    "labels sorted as text": (LABELLED.sort_index().to_csv(), PERIODS),
    "weeks": (PERIODS.rename(index="Week {}".format).to_csv(index_label="Week"), PERIODS),
    "titles": (PERIODS.to_csv(index=False), PERIODS),
    "titles, caption and footer": (f"Weekly\n{PERIODS.to_csv(index=False)}Invented\n", PERIODS),
    "row numbers": (PERIODS.to_csv(), PERIODS),
    "R's row numbers": (PERIODS.to_csv(sep=" ", index_label=False), PERIODS),
    "row numbers last": (PERIODS.assign(n=range(12)).to_csv(index=False), PERIODS),
    "row numbers, no titles": (PERIODS.to_csv(header=False), UNTITLED),
    "labels, no titles": (LABELLED.to_csv(header=False), UNTITLED),
    "bare": (PERIODS.to_csv(header=False, index=False, sep=" "), UNTITLED),
    "bare, in a code fence": (f"```\n{PERIODS.to_csv(header=False, index=False)}```\n", UNTITLED),
    "labels and remarks": (LABELLED.assign(Remark="fine").to_csv(), PERIODS),
    "labels and units": (LABELLED.to_csv().replace("\n", "\n-,-,-\n", 1), PERIODS),
    "bare European": (PERIODS.to_csv(header=False, index=False, sep=";", decimal=","), UNTITLED),
    "an array's titles": (
        PERIODS.to_csv(header=["0", "1"], index=False),
        PERIODS.set_axis(["0", "1"], axis=1),
    ),
}


@pytest.mark.parametrize("kind", UNDATED)
def test_tables_without_dates(kind):
    text, expected = UNDATED[kind]
    prices = read_prices(upload(text))
    same(prices, expected)
    assert "no dates" in notes(prices)


def test_undated_samples_returns_and_workbooks(tmp_path):
    same(
        read_prices(FILES / "bare-matrix.txt"),
        pd.DataFrame(np.loadtxt(FILES / "bare-matrix.txt"), range(1, 7)).add_prefix("A"),
    )
    frame = pd.read_csv(FILES / "t-labels.csv", index_col=0)
    estimates(Market.from_prices(read_prices(FILES / "t-labels.csv")), frame)
    estimates(Market.from_prices(frame), frame)
    estimates(Market.from_prices(frame.sort_index()), frame)
    prices = walk(range(700))
    prices.pct_change().iloc[1:].to_excel(tmp_path / "r.xlsx", header=False, index=False)
    estimates(
        Market.from_returns(read_returns(tmp_path / "r.xlsx")),
        prices.set_axis(["A0", "A1"], axis=1),
    )


@pytest.mark.parametrize(
    ("labels", "title", "form"),
    [
        (["Jun-24", "May-24", "Apr-24", "Mar-24", "Feb-24", "Jan-24"], "", "%b-%y"),
        ([240318, 240315, 240314, 240313, 240312, 240311], "Pvm", "%y%m%d"),
        ([12042024, 11042024, 28032024, 27032024, 26032024, 25032024], "Pvm", "%d%m%Y"),
        ([2024.06, 2024.05, 2024.04, 2024.03, 2024.02, 2024.01], "Date", "%Y.%m"),
        ([2024.06, 2024.05, 2024.04, 2024.03, 2024.02, 2024.01], "Pvm", "%Y.%m"),
    ],
)
def test_unknown_dates_are_never_taken_for_no_dates(labels, title, form):
    file = upload(TWO[::-1].set_axis(labels).to_csv(index_label=title))
    assert "date_format=" in refusal(read_prices, file)
    np.testing.assert_array_equal(read_prices(file, date_format=form), TWO)


def test_faults_in_undated_tables():
    rows = PERIODS.to_csv(header=False, index=False).splitlines(keepends=True)
    short = upload("".join([*rows[:4], "7.5\n", *rows[4:]]))
    assert re.search(r"1 cell where the table has 2.*skip_lines=\[5\]", refusal(read_prices, short))
    same(read_prices(short, skip_lines=[5]), UNTITLED)
    caption = upload("".join(["Weekly,closing,prices\n", *rows]))
    assert re.search(r"3 titles over rows of 2.*skip_lines=\[1\]", refusal(read_prices, caption))
    same(read_prices(caption, skip_lines=[1]), UNTITLED)
    spoilt = upload("".join(["halted,1.5,2.5\n", *(row.replace(",", ",3.5,") for row in rows)]))
    assert "missing=['halted']" in refusal(read_prices, spoilt)
    assert read_prices(spoilt, missing=["halted"]).count().tolist() == [12, 13, 13]
    assert "no column of dates" in refusal(read_prices, upload(LABELLED.T.to_csv()))
    assert "1 title over" in refusal(read_prices, upload("Preis\n40,1\n41,55\n39,2\n", "a.csv"))


def test_other_text_labels_are_never_to_be_sorted():
    frame = TWO.set_axis(["one", "two", "three", "four", "five", "six"])
    message = refusal(Market.from_prices, frame)
    assert "reset_index(drop=True)" in message and "sort_index" not in message
    estimates(Market.from_prices(frame.reset_index(drop=True)), TWO)


def test_r_row_numbers_beside_dates():
    same(read_prices(upload(TWO.reset_index().to_csv(sep=" ", index_label=False))), TWO)
    same(read_prices(upload(TWO.to_csv(index_label=False))), TWO)


# Splits and tickers


def test_prices_that_disagree_with_returns():
    path = FILES / "split-beside-returns.csv"
    assert re.search("PRC disagrees with RET on line 4.*read_returns", notes(read_prices(path)))
    assert read_returns(path).loc["2024-03-13", "ALDR"] == pytest.approx(0.0123, abs=1e-4)


@pytest.mark.parametrize("scale", [1, 100])
def test_prices_that_agree_with_returns(scale):
    prices = walk(pd.bdate_range("2024", periods=40)) ** 3
    table = pd.concat({"PRC": prices.stack(), "RET": scale * prices.pct_change().stack()}, axis=1)
    text = table.sample(frac=1, random_state=0).to_csv(index_label=["date", "TICKER"], na_rep="C")
    assert "disagrees" not in notes(read_prices(upload(text)))


@pytest.mark.parametrize("factor", [1 / 2, 2 / 3, 1 / 3, 1 / 4, 1 / 20, 2, 5])
def test_a_move_the_size_of_a_split_gets_a_note(factor, capsys):
    table = TWO.copy()
    table.iloc[3:, 1] *= factor
    read_prices(upload(table.to_csv()))
    to_returns(table)
    assert capsys.readouterr().out.count("(BIRCH on 2024-03-14); check for a split") == 2


def test_two_companies_with_one_ticker():
    path = FILES / "ticker-reused.csv"
    counts = {"ALDR (70001)": 3, "ALDR (70003)": 3, "BRCH": 6}
    assert read_prices(path).count().to_dict() == counts
    respelt = upload(path.read_text().replace("ALDR", "aldr", 1))
    assert read_prices(respelt).count().to_dict() == counts
    assert list(read_prices(path, ticker_column="PERMNO")) == ["70001", "70003", "70002"]
    assert list(read_prices(path, ticker_column="TICKER")) == ["ALDR", "BRCH"]


# Prices, returns or gross returns


def test_gross_returns(capsys):
    path = FILES / "gross-returns.csv"
    frame = pd.read_csv(path, index_col=0, parse_dates=True)
    for options in ({}, {"percent": False}):
        assert "gross returns" in refusal(read_returns, path, **options)
    assert "subtract 1" in refusal(Market.from_returns, frame)
    to_returns(frame)
    assert "gross returns" in capsys.readouterr().out
    assert "from_returns(table - 1)" in notes(read_prices(path))
    np.testing.assert_allclose(Market.from_returns(read_prices(path) - 1).mean, frame.mean() - 1)
    np.testing.assert_allclose(read_returns(path, percent=True), frame / 100)


def test_prices_that_start_at_1_are_not_gross_returns():
    prices = walk(pd.bdate_range("2024", periods=100))
    assert notes(read_prices(upload((prices / prices.iloc[0]).to_csv()))) == ""


def test_negative_prices():
    path = FILES / "negative-adjusted.csv"
    back_adjusted = walk(pd.bdate_range("2020", periods=200)).add(
        np.linspace(-140, 90, 200), axis=0
    )
    for source in (path, upload(back_adjusted.assign(ELM=20.5).to_csv())):
        message = refusal(read_prices, source)
        assert 'nonpositive="missing"' in message and "read_returns" not in message
        assert read_prices(source, nonpositive="missing").min().min() > 0
    assert read_prices(path, nonpositive="missing").iloc[:, 0].tolist() == [0.05, 0.4, 0.8, 0.55]


@pytest.mark.parametrize("nonpositive", ["error", "missing"])
def test_returns_with_one_over_100(nonpositive):
    path = FILES / "returns-one-over-100.csv"
    assert "these look like returns" in refusal(read_prices, path, nonpositive=nonpositive)
    assert read_returns(path).loc["2024-04-01", "Mine"] == 1.255


@pytest.mark.parametrize(
    ("first", "second", "table", "option"),
    [
        (read_returns, read_prices, {"Return": TWO.ALDER}, {"price_column": "Return"}),
        (read_returns, read_prices, {"Ret": 1 + TWO.ALDER.pct_change()}, {"price_column": "Ret"}),
        (
            read_prices,
            read_returns,
            {"Close": TWO.ALDER.map("{}%".format)},
            {"return_column": "Close"},
        ),
        (
            read_returns,
            read_prices,
            TWO.pct_change().assign(Level=TWO.ALDER, ELM=-0.01),
            {"price_column": "Level"},
        ),
    ],
)
def test_the_other_reader_takes_what_it_is_sent(first, second, table, option):
    file = upload(pd.DataFrame(table).to_csv())
    [(name, title)] = option.items()
    assert f"{second.__name__}(..., {name}={title!r})" in refusal(first, file)
    assert second(file, **option).shape[1] == 1


# Clocks and calendars


def test_weekend_moves_are_kept():
    prices = read_prices(FILES / "seven-day-week.csv")
    for table in (prices, pd.read_csv(FILES / "seven-day-week.csv", index_col=0)):
        market = Market.from_prices(table)
        estimates(market, prices.dropna())
        np.testing.assert_allclose(market.mean, [0.0129, 0.0057], atol=5e-5)


@pytest.mark.parametrize("week", ["Mon Tue Wed Thu Fri", "Sun Mon Tue Wed Thu"])
def test_weekends_and_holidays_in_prices_and_in_returns(week):
    coin = walk(pd.date_range("2024-01-01", "2024-03-28"), ["COIN"])
    days = pd.bdate_range(
        "2024-01-01", "2024-03-28", freq="C", weekmask=week, holidays=["2024-02-19"]
    )
    stocks = walk(days, seed=1)
    estimates(Market.from_prices(coin.join(stocks)), coin.join(stocks).dropna())
    returns = coin.pct_change().join(stocks.pct_change())
    estimates(Market.from_returns(returns), coin.join(stocks).dropna())


def test_an_ordinary_gap_is_not_bridged():
    prices = walk(pd.bdate_range("2024", periods=30))
    prices.iloc[[7, 12], 0] = np.nan
    same(to_returns(prices), (prices / prices.shift() - 1).iloc[1:])


@pytest.mark.parametrize("zone", ["Europe/London", "Asia/Tokyo"])
def test_two_exchanges_midnights(zone):
    prices = walk(pd.bdate_range("2024-03-01", "2024-04-30"))
    parts = [prices.ALDER.tz_localize("America/New_York"), prices.BIRCH.tz_localize(zone)]
    table = pd.concat([part.tz_convert("UTC") for part in parts], axis=1, sort=True)
    estimates(Market.from_prices(table), prices)
    same(read_prices(upload(table.to_csv())), prices)


@pytest.mark.parametrize("stamps", [("MS", "ME"), ("BME", "ME"), ("W-MON", "W-FRI"), ("QS", "QE")])
def test_periods_stamped_at_their_start_or_end(stamps):
    dates = [pd.date_range("2024", periods=12, freq=stamp) for stamp in stamps]
    prices = walk(dates[1])
    parts = [prices.ALDER.set_axis(dates[0]), prices.BIRCH]
    same(read_prices([upload(part.to_csv(), f"{part.name}.csv") for part in parts]), prices)
    estimates(Market.from_prices(pd.concat(parts, axis=1, sort=True)), prices)


def test_months_that_cannot_be_lined_up():
    prices = walk(pd.date_range("2024", periods=12, freq="ME"))
    starts = prices.ALDER.set_axis(pd.date_range("2024", periods=12, freq="MS"))
    starts[pd.Timestamp("2024-12-20")] = starts.iloc[-1]
    table = pd.concat([starts, prices.BIRCH], axis=1, sort=True)
    assert 'resample("ME").last()' in refusal(Market.from_prices, table)
    estimates(Market.from_prices(table.resample("ME").last()), prices)


# Month names


@pytest.mark.parametrize("language", words.LANGUAGES.split())
def test_month_names(language):
    prices = walk(pd.date_range("2023-01-01", periods=12, freq="ME"))
    for form in ("long", "d MMM y", "d LLLL y"):
        dates = [format_date(date, form, language) for date in prices.index]
        same(read_prices(upload(prices.set_axis(dates).to_csv())), prices)


def test_english_files_do_not_load_babel():
    code = (
        "import sys, io, ccpso_lite as cc\n"
        "cc.read_prices(io.BytesIO(b'Date,S1000\\n6 Sept 2024,1.5\\n7 Oct 2024,1.6\\n'))\n"
        "assert 'babel' not in sys.modules\n"
        "sys.modules['babel'] = None\n"
        "cc.read_prices(io.BytesIO(b'Date,FTSE 2024\\n6 May 2024,1.5\\n7 June 2024,1.6\\n'))\n"
    )
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)


# Sizes


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream


@pytest.fixture
def book():
    stream = io.BytesIO()
    TWO.to_excel(stream, sheet_name="Prices", engine="openpyxl")
    book = openpyxl.load_workbook(stream)
    book.create_sheet("Notes")["A1"] = "Invented"
    return book


@pytest.mark.parametrize("sheet", ["Prices", "Notes"])
def test_a_formatted_empty_cell_far_away_is_harmless(book, sheet):
    book[sheet]["XFD1048576"].number_format = "0.00"
    same(read_prices(saved(book)), TWO)


def resized(book, dimension):
    """The workbook, with each sheet's statement of its own size replaced."""
    stream = io.BytesIO()
    with zipfile.ZipFile(saved(book)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"<dimension [^>]*>", dimension, old.read(name)))
    return stream


def test_a_sheet_that_hides_its_size_is_too_large_and_not_damaged(book):
    book["Prices"]["XFD900000"] = "stray"
    message = refusal(read_prices, resized(book, b""))
    assert re.search("XFD900000, over the limit.*new workbook", message)


def test_a_far_cell_in_a_sheet_that_understates_its_size_does_not_abort_python(book, tmp_path):
    """Only python-calamine can catch this one, and its older versions abort."""
    book["Prices"]["XFD900000"] = "stray"
    path = tmp_path / "far.xlsx"
    path.write_bytes(resized(book, b'<dimension ref="A1:C7"/>').getvalue())
    code = "import sys, ccpso_lite as cc; cc.read_prices(sys.argv[1])"
    run = subprocess.run([sys.executable, "-c", code, path], capture_output=True, timeout=120)
    assert re.search(rb"ValueError: far.xlsx: .*very far.*new workbook", run.stderr)


@pytest.mark.parametrize(("build", "level"), [(Market.from_prices, 50), (Market.from_returns, 0)])
def test_too_many_assets_are_refused_before_the_covariance_is_built(build, level, monkeypatch):
    monkeypatch.setenv("CCPSO_MEMORY_MB", "100")
    table = np.random.default_rng(0).normal(level, 0.01, (12, 3000))  # a covariance of 72 MB
    tracemalloc.start()
    try:
        with pytest.raises(MemoryError, match="3,000 assets"):
            build(table)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()
