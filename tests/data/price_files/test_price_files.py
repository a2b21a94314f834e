"""Each kind of file gives the clean file's result, or an error that names cause and remedy."""

import io

import numpy as np
import pandas as pd
import pytest
from places import FIXTURES
from price_kit import notes, upload

from ccpso_lite.data.price_files import body, read_prices, read_returns, sources

FILES = FIXTURES / "price_files"
CLEAN = pd.read_csv(FILES / "clean.csv", index_col="Date", parse_dates=True)
TEXT = (FILES / "clean.csv").read_text(encoding="utf-8")
HEADER, *LINES = TEXT.splitlines()
NAN = np.nan


def read(text, **options):
    return read_prices(upload(text), **options)


def lines(*rows):
    return "\n".join(rows) + "\n"


def daily(header, *rows):
    """A file whose rows get the dates 13, 14, ... March 2024, with the header's separator."""
    separator = ";" if ";" in header else ","
    return lines(header, *(f"2024-03-{13 + i}{separator}{row}" for i, row in enumerate(rows)))


def redated(dates):
    return lines(HEADER, *(f'"{d}"{line[10:]}' for d, line in zip(dates, LINES, strict=True)))


def same(frame, expected=CLEAN):
    assert list(frame.columns) == list(expected.columns)
    assert list(frame.index) == list(expected.index)
    np.testing.assert_array_equal(frame.to_numpy(), expected.to_numpy())


def long_table(prices=CLEAN):
    return prices.melt(var_name="symbol", value_name="close", ignore_index=False)


# The sample files


def test_a_clean_file_prints_nothing(capsys):
    prices = read_prices(str(FILES / "clean.csv"))
    pd.testing.assert_frame_equal(prices, CLEAN)
    assert prices.attrs["notes"] == []
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("fields-over-tickers.csv", "used 'Close'"),
        ("tickers-over-fields.csv", "used 'Close'"),
        ("long-with-adjusted.csv", "used 'adjusted'"),
        ("one-file-per-asset", "ALDER.csv, BIRCH.csv, CEDAR.csv: used 'Adj Close'"),
        ("semicolon-title-footer.csv", "Angaben ohne Gewähr"),
        ("newest-first-us-dates.csv", "newest first"),
        ("changing-utc-offset.csv", "time zones"),
    ],
)
def test_samples_equal_the_clean_file(name, note, capsys):
    prices = read_prices(FILES / name)
    pd.testing.assert_frame_equal(prices, CLEAN)
    assert note in notes(prices)
    assert capsys.readouterr().out.splitlines() == prices.attrs["notes"]
    assert "price_files" not in notes(prices)


def test_a_late_listing_keeps_its_gaps():
    expected = CLEAN.copy()
    expected.iloc[:3, 2] = NAN
    same(read_prices(FILES / "late-listing.csv"), expected)


def test_ambiguous_dates_need_dayfirst():
    path = FILES / "ambiguous-dates.csv"
    with pytest.raises(ValueError, match=r"^ambiguous-dates.csv, line 2: .*ambiguous.*dayfirst="):
        read_prices(path)
    assert list(read_prices(path, dayfirst=True).index.month) == [1, 2, 4, 6]
    assert list(read_prices(path, dayfirst=False).index.month) == [2, 3, 5, 9]


def test_stacked_percent_returns():
    returns = read_returns(FILES / "percent-returns-stacked.csv")
    assert list(returns.columns) == ["Farm", "Mine", "Rail"]
    assert list(returns.index) == list(pd.date_range("2023-01", periods=4, freq="MS"))
    percent = [[1.25, NAN, -0.4], [-2.1, 3.05, 0.85], [0.6, -1.45, 2.3], [4.15, 0.2, -3.75]]
    np.testing.assert_allclose(returns * 100, percent)
    assert all(word in notes(returns) for word in ("first table", "-99.99", "percent"))


def test_skip_lines_reaches_the_second_table():
    returns = read_returns(FILES / "percent-returns-stacked.csv", skip_lines=range(2, 11))
    assert list(returns.index) == [pd.Timestamp("2023")]
    np.testing.assert_allclose(returns, [[0.113, 0.048, -0.061]])


# The clean table, saved in other ways

FIELDS = pd.concat({"Open": CLEAN - 1, "Close": CLEAN, "Volume": CLEAN * 0}, axis=1)
EUROPEAN = TEXT.replace(",", ";").replace(".", ",")
SAME = {
    **{e: TEXT.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no last line break": TEXT.rstrip(),
    **{f"separator {s!r}": TEXT.replace(",", s) for s in ("\t", ";", "|", ", ", "   ")},
    "sep line": "sep=;\n" + EUROPEAN,
    "trailing separator": TEXT.replace("\n", ",\n"),
    "trailing separator in data only": lines(HEADER, *(line + "," for line in LINES)),
    "empty rows": lines("", HEADER, "", *LINES[:3], ",,,", "  ", *LINES[3:], ",,,"),
    "code fence": lines("```csv", TEXT, "```"),
    "export details": lines("Exported,2024-03-18", "Rate,1.5", "", TEXT),
    "group row": lines(",Shares,,", TEXT),
    "units row": lines(HEADER, ",USD,EUR,GBP", *LINES),
    "total row": TEXT + "Total,8335.00,391.20,59.29\n",
    "repeated header": lines(HEADER, *LINES[:4], HEADER, *LINES[4:]),
    "second table": lines(TEXT, "Volumes", HEADER, "2024-03-18,1,2,3"),
    "shuffled": lines(HEADER, *LINES[4:], *LINES[:4]),
    "repeated row": TEXT + LINES[2] + "\n",
    "holiday row": TEXT + "2024-03-09,null,null,null\n",
    "row numbers": CLEAN.reset_index().to_csv(),
    "calendar column": CLEAN.assign(Year=2024).to_csv(),
    "text column": CLEAN.assign(Remark="fine").to_csv(),
    "empty column": CLEAN.assign(ELM=NAN).to_csv(),
    "date last": CLEAN.assign(when=CLEAN.index).to_csv(index=False),
    "untitled date": TEXT.removeprefix("Date"),
    "spaces in thousands": EUROPEAN.replace(";10", ";1\u00a00"),
    "apostrophes in thousands": TEXT.replace(",10", ",1'0"),
    "currency": TEXT.replace(",10", ",$10").replace(",7.", ",€ 7."),
    "exponent": TEXT.replace("1021.50", "1.0215E+03"),
    "full-width": TEXT.replace("48.20", "４８．２０").replace("ALDER", "ＡＬＤＥＲ"),
    "two header rows": FIELDS.rename_axis(None).to_csv(),
    "two header rows and a remark": FIELDS.to_csv().replace("\n", ",remark\n"),
    "AAA.Close": FIELDS.set_axis([f"{t}.{f}" for f, t in FIELDS], axis=1).to_csv(),
    "Close_AAA": FIELDS.set_axis([f"{f}_{t}" for f, t in FIELDS], axis=1).to_csv(),
    "tuples": FIELDS.set_axis([str(pair) for pair in FIELDS], axis=1).to_csv(),
    "long": long_table().to_csv(),
    "long in capitals": long_table().to_csv().upper(),
    "long with unknown titles": long_table().to_csv().replace("symbol,close", "Aktie,Wert"),
    "long with a repeated row": long_table().to_csv() + "2024-03-06,BIRCH,48.2\n",
    "long with one name in lower case": long_table().to_csv().replace("BIRCH", "birch", 1),
}


@pytest.mark.parametrize("kind", SAME)
def test_other_ways_to_save_the_table(kind):
    same(read(SAME[kind]))


@pytest.mark.parametrize(
    "kind",
    [
        *("export details", "group row", "units row", "total row", "repeated header", "shuffled"),
        *("second table", "repeated row", "holiday row", "row numbers", "calendar column"),
        *("text column", "empty column", "currency", "long with one name in lower case"),
    ],
)
def test_nothing_is_dropped_or_assumed_in_silence(kind):
    assert read(SAME[kind]).attrs["notes"]


@pytest.mark.parametrize(
    "form",
    [
        *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y/%m/%d", "%Y%m%d", "%d %b %Y", "%B %d, %Y"),
        *("%d-%b-%y", "%m/%d/%y", "%a, %d %b %Y", "%Y年%m月%d日", "%d. März %Y"),
        *("%Y-%m-%dT23:30:00-05:00", "%Y-%m-%d 00:00:00+09:00", "%m/%d/%Y 4:00 PM"),
    ],
)
def test_forms_of_date(form):
    text = form.replace("%b", "Mar").replace("%B", "March").replace("%a", "Wed")
    dates = [
        text.replace("%Y", "2024").replace("%y", "24").replace("%m", "03").replace("%d", f"{d:02}")
        for d in CLEAN.index.day
    ]
    same(read(redated(dates)))


def test_serial_and_unix_dates_are_read_with_a_note():
    days = CLEAN.index.day - 6
    for dates, note in [
        (45357 + days, "45357 is 2024-03-06"),
        ([1709683200 + 86400 * int(d) for d in days], "Unix"),
        ([1709683200_000 + 86400_000 * int(d) for d in days], "Unix"),
    ]:
        prices = read(redated(dates))
        same(prices)
        assert note in notes(prices)


def test_two_digit_years_lie_in_the_past():
    text = lines("Date,A", "13/03/62,1", "13/03/99,2", "13/03/05,3")
    for options in ({"dayfirst": True}, {"date_format": "%d/%m/%y"}):
        prices = read(text, **options)
        assert list(prices.index.year) == [1962, 1999, 2005]
        assert "two digits" in notes(prices)


def test_midnight_moved_by_a_clock_change():
    text = lines("Date,A", "2024-03-28 00:00:00+00:00,1", "2024-04-01 23:00:00+00:00,2")
    assert list(read(text).index.day) == [28, 2]


def test_intraday_times_and_row_numbers_are_kept():
    text = lines("Date,A", "2024-03-06 09:30,1", "2024-03-06 10:30,2", "2024-03-06 11:30,3")
    assert list(read(text).index.hour) == [9, 10, 11]
    assert list(read(lines("week,A", "0,5", "1,6", "2,7")).index) == [0, 1, 2]


# Names


@pytest.mark.parametrize(
    "names",
    [
        ["NA", "NULL", "NAN"],
        ["OPEN", "LOW", "AAPL"],
        ["7203", "0005", "200012"],
        ["<b>", "=1+1", "$A$"],
        ["TIME", "DATA", "CODE"],
        ["DAY", "X", "ID"],
        ["BRK.B", "Smith, Jones", "Ørsted"],
    ],
)
def test_names_stay_as_written(names):
    prices = CLEAN.set_axis(names, axis=1)
    same(read(prices.to_csv()), prices)
    same(read(prices.rename_axis(None).to_csv()), prices)
    same(read(long_table(prices).to_csv()), prices)
    fields = pd.concat({"Open": prices - 1, "Close": prices}, axis=1, names=["Price", "Ticker"])
    same(read(fields.to_csv()), prices)
    same(read(fields.swaplevel(axis=1).to_csv()), prices)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Société Générale"),
        ("cp1251", "Сбербанк России"),
        ("cp932", "トヨタ自動車"),
        ("cp1251", "Норильский никель"),
    ],
)
def test_legacy_encodings(encoding, name):
    content = TEXT.replace("ALDER", name).encode(encoding)
    assert read(content).columns[0] == name
    assert "encoding=" in notes(read(content))
    assert read(content, encoding=encoding).attrs["notes"] == []


def test_one_ticker_takes_its_name_from_the_header_or_the_file():
    alder = FIELDS.xs("ALDER", axis=1, level=1, drop_level=False)
    same(read(alder.rename_axis(columns=["Price", "Ticker"]).to_csv()), CLEAN[["ALDER"]])
    same(read(alder.to_csv()), CLEAN[["ALDER"]])
    for unit in ("-", "USD"):
        text = daily("Date,Open,Close", "1.5,1.6").replace("\n", f"\n,{unit},{unit}\n", 1)
        assert read(text).to_dict("list") == {"mine": [1.6]}
    for title in ("Close", "Laatste", "Zamkniecie", "Zamknięcie", "CLOSE*"):
        text = alder.set_axis(["Open", title, "Vol."], axis=1).to_csv()
        same(read_prices(upload(text, "ALDER.csv")), CLEAN[["ALDER"]])


def test_whole_prices_are_not_taken_for_row_numbers():
    assert list(read(daily("Date,X,DAY", "40,4000", "41,4100")).columns) == ["X", "DAY"]


# Numbers


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (daily("Date,A", "1.234", "1.235"), [1.234, 1.235]),
        (daily("Date,A", '"1,234"', "999.5"), [1234, 999.5]),
        (daily("Date;A", "1.234", "999,5"), [1234, 999.5]),
        (daily("Date;A", "1,234", "0,999"), [1.234, 0.999]),
        (daily("Date;A", "1.234.567", "999.000"), [1234567, 999000]),
        (daily("Date,A", '"1,23,456.5"', '"99,456"'), [123456.5, 99456]),
        (daily("Datum,Zuletzt,+/- %", '"71.200","0,45%"', '"71.900","0,98%"'), [71200, 71900]),
    ],
)
def test_the_decimal_mark_is_proven_by_the_file(text, expected):
    assert read(text).iloc[:, 0].tolist() == expected


def test_proof_of_the_decimal_mark_may_come_late(monkeypatch):
    monkeypatch.setattr(body, "BLOCK_ROWS", 10)
    rows = [f"{date:%Y-%m-%d};1.234" for date in pd.date_range("2020", periods=300)]
    assert read(lines("Date;A", *rows, "2024-01-01;999,5"))["A"].tolist() == [1234] * 300 + [999.5]


@pytest.mark.parametrize("gap", ["", "null", "NULL", "#N/A", "NaN", "n/a", "-", ".", "#DIV/0!"])
def test_gaps(gap):
    same(read(TEXT.replace("48.60", gap)), CLEAN.replace(48.6, NAN))


@pytest.mark.parametrize("cut", range(2, len(LINES[-1]) + 1))
def test_a_truncated_last_line_is_dropped_with_a_note(cut):
    prices = read(TEXT[:-cut])
    same(prices, CLEAN.iloc[:-1])
    assert "line 9" in notes(prices)


def test_a_leap_in_price_is_pointed_out():
    assert "BIRCH on 2024-03-08" in notes(read(TEXT.replace("48.60", "4860")))


# What cannot be told: the error, then the option that it names

GAP = CLEAN.replace(48.6, NAN)
NO_ROW = CLEAN.drop(CLEAN.index[2])
BARS = {"Avaus": CLEAN.ALDER.mean(), "Ylin": 1070, "Alin": 1010, "Paatos": CLEAN.ALDER}
MINE = CLEAN[["ALDER"]].set_axis(["mine"], axis=1)
SETTLED = [
    (TEXT.replace("48.60", "halted"), "line 4: under 'BIRCH'", {"missing": ["halted"]}, GAP),
    (TEXT.replace("48.60", "inf"), "line 4: .*not a number", {"missing": ["inf"]}, GAP),
    (TEXT.replace("48.60", "0"), "line 4: 0 under 'BIRCH'", {"nonpositive": "missing"}, GAP),
    (TEXT.replace("48.60", "-1"), "line 4: .*negative", {"nonpositive": "missing"}, GAP),
    (TEXT.replace("48.60,", ""), "line 4: .*3 cells", {"skip_lines": [4]}, NO_ROW),
    (TEXT.replace("1019.75", "1,019.75"), "line 4: .*5 cells", {"skip_lines": [4]}, NO_ROW),
    (TEXT.replace("2024-03-08", "Friday"), "line 4: 'Friday'", {"skip_lines": [4]}, NO_ROW),
    (TEXT.replace("2024-03-08", ""), "line 4: the date is missing", {"skip_lines": [4]}, NO_ROW),
    (TEXT.replace(LINES[2], "\nMarket closed"), "line 5", {"skip_lines": [5]}, NO_ROW),
    (TEXT.replace("2024-03-06", "6 Marhc"), "line 2", {"skip_lines": [2]}, CLEAN.iloc[1:]),
    (TEXT.replace("2024-03-15", "2024-03-l5"), "line 9", {"skip_lines": [9]}, CLEAN.iloc[:-1]),
    (TEXT + "2024-03-18;1;2;3\n", "line 10", {"skip_lines": [10]}, CLEAN),
    (TEXT + "2024-03-08,1,2,3\n", "2024-03-08 .*lines 4, 10", {"duplicates": "first"}, CLEAN),
    (lines(HEADER, "2024-03-06,1,2,3", *LINES), "lines 2, 3", {"duplicates": "last"}, CLEAN),
    (TEXT.replace("CEDAR", "ALDER"), "'ALDER'", {"duplicates": "first"}, CLEAN.iloc[:, :2]),
    (
        long_table().to_csv() + "2024-03-06,BIRCH,50\n",
        "'BIRCH' on 2024-03-06 .*lines 10, 26",
        {"duplicates": "first"},
        CLEAN,
    ),
    (redated(CLEAN.index.strftime("%d/%m/%y")), "year first", {"dayfirst": True}, CLEAN),
    (redated(CLEAN.index.strftime("%y%m%d")), "line 2", {"date_format": "%y%m%d"}, CLEAN),
    (
        CLEAN.set_axis(["Foo", "High", "Volume"], axis=1).to_csv(),
        "'Foo', 'High', 'Volume'",
        {"price_column": "foo"},
        MINE,
    ),
    (pd.DataFrame(BARS).to_csv(), "one asset", {"price_column": "Paatos"}, MINE),
    (
        TEXT.replace("ALDER,BIRCH,CEDAR", "OPEN,HIGH,LOW"),
        "cannot tell",
        {"layout": "wide"},
        CLEAN.set_axis(["OPEN", "HIGH", "LOW"], axis=1),
    ),
    (
        CLEAN.assign(Paid=CLEAN.index.shift(2, "D")).to_csv(),
        "different dates",
        {"date_column": "date"},
        CLEAN,
    ),
]


@pytest.mark.parametrize(("text", "cause", "option", "right"), SETTLED, ids=range(len(SETTLED)))
def test_the_error_names_the_option_that_settles_it(text, cause, option, right):
    with pytest.raises(ValueError, match=f"^mine.csv.*{cause}.*{next(iter(option))}="):
        read(text)
    same(read(text, **option), right)


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)]
)
def test_thousands_or_decimals(cell, point, comma):
    text = daily("Date;A", "987", cell)
    with pytest.raises(ValueError, match="line 3: .*decimal="):
        read(text)
    assert read(text, decimal=".").iloc[1, 0] == point
    assert read(text, decimal=",").iloc[1, 0] == comma


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (HEADER, "no rows of data"),
        (lines(*LINES), "no column titles"),
        (TEXT.replace("BIRCH", ""), "column 3 has numbers but no title"),
        (TEXT.replace(",10", ",1,0"), "4 titles over rows of 5 cells"),
        (TEXT.replace("48.60", '"48,60"'), "line 4: .*decimal mark"),
        (TEXT.replace("48.60", "4_8"), "line 4: .*not a number"),
        (TEXT.replace("48.60", "1e999"), "line 4: .*too large"),
        (TEXT.replace("7.38", '"7.38'), "line 4: a quotation mark"),
        (TEXT.replace("2024-03-08", "2024-02-30"), "line 4: .*not a real date"),
        (TEXT.replace("2024-03-08", "45359"), "line 4: .*other dates"),
        (lines("Date,A", "13/03/2024,1", "03/14/2024,2"), "line 3: .*not a real date"),
        (lines("Date,A", "2024-11-03,1", "2024-12-03,2", "13/03/2024,3"), "swapped day and month"),
        (lines("Date,A", "202312,1", "202313,2"), "line 3: .*202313"),
        (lines("symbol,date,close", "A,oops,1.5", "A,2024-03-06,1.5"), "line 2: 'oops'"),
        (long_table().to_csv().replace("BIRCH", "", 1), "line 10: .*name is missing"),
        (CLEAN.T.to_csv(), "Transpose"),
        (lines("Year,Month,A", "2023,1,1.5", "2023,2,1.6"), "date is split"),
        (daily("Date,Time,A", "09:30,1.5") + "2024-03-13,10:30,1.6\n", "duplicate dates"),
        (daily("Date,Close (USD),Close (EUR)", "1.5,2.5"), "cannot tell"),
        (daily("Date,A,B,Price", "1.5,2.5,3.5"), "cannot tell"),
        (daily("Pvm,Hinta,Vaihto", "1.5,9000", "1.51,4000", "1.5,7000", "1.52,2000"), "one asset"),
        (CLEAN.assign(Note="x").to_csv(index=False), "no column of dates"),
        (CLEAN.pct_change().to_csv(), "read_returns"),
        (daily("Date,A", "1.5%", "2.5%"), "read_returns"),
        (daily("Date,Return", "0.01", "0.02"), "read_returns"),
        (daily("Date,Volume", "100", "200"), "price_column="),
        ("Date,é\n".encode() + b"2024-03-06,1\n\xe9\n", "most lines are UTF-8"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"PK\x03\x04 and no more", "damaged"),
        (bytes(range(256)), "not plain text"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_faults_are_named(content, message):
    with pytest.raises(ValueError, match=f"^mine.csv.*{message}"):
        read(content)


@pytest.mark.parametrize(
    "option",
    [
        *({"decimal": ";"}, {"duplicates": "mean"}, {"encoding": "klingon"}, {"missing": "x"}),
        *({"skip_lines": 3}, {"sheet": 0}, {"separator": "tab"}, {"price_column": "Nope"}),
        *({"date_column": "Nope"}, {"ticker_column": "Nope"}, {"date_format": "%Q"}),
    ],
    ids=str,
)
def test_a_bad_option_is_named(option):
    with pytest.raises((ValueError, TypeError), match=next(iter(option))):
        read(TEXT, **option)


# Returns

RETURNS = CLEAN.pct_change().iloc[1:].round(6)


def test_decimal_returns_are_left_alone():
    returns = read_returns(upload(RETURNS.to_csv()))
    same(returns, RETURNS)
    assert returns.attrs["notes"] == []
    same(read_returns(upload(long_table(RETURNS).to_csv().replace("close", "RET"))), RETURNS)


@pytest.mark.parametrize("form", ["{:.4f}", "{:.4f}%", "{:+.4f} %"])
def test_percent_returns(form):
    returns = read_returns(upload((100 * RETURNS).map(form.format).to_csv()))
    np.testing.assert_allclose(returns, RETURNS)


def test_returns_that_could_be_either_need_percent():
    text = daily("Date,A", "0.3", "-0.2", "0.1")
    with pytest.raises(ValueError, match="percent=True .* percent=False"):
        read_returns(upload(text))
    np.testing.assert_allclose(read_returns(upload(text), percent=True)["A"], [3e-3, -2e-3, 1e-3])
    np.testing.assert_allclose(read_returns(upload(text), percent=False)["A"], [0.3, -0.2, 0.1])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TEXT, {}, "read_prices"),
        (TEXT, {"percent": False}, "read_prices"),
        (long_table().to_csv(), {}, "read_prices"),
        (RETURNS.assign(Level=CLEAN.ALDER).to_csv(), {}, "'Level' .*read_prices"),
        (daily("Date,A", "1.5%", "-0.02"), {}, "% sign"),
        (daily("Date,A", "0.01", "-66", "0.02"), {}, "line 3: -66 .*missing="),
        ("In percent\n" + RETURNS.to_csv(), {}, "a title says percent"),
    ],
    ids=range(7),
)
def test_faults_in_returns(text, options, message):
    with pytest.raises(ValueError, match=message):
        read_returns(upload(text), **options)


@pytest.mark.parametrize(
    ("every", "size", "plain"),
    [("B", 0.045, True), ("B", 0.055, False), ("W", 0.095, True), ("W", 0.105, False)],
)
def test_daily_returns_are_doubted_sooner_than_weekly_ones(every, size, plain):
    dates = pd.date_range("2024-01-01", periods=30, freq=every, name="Date")
    table = pd.DataFrame({"ALDER": [size, -size] * 15, "BIRCH": [-size, size, size] * 10}, dates)
    if plain:
        np.testing.assert_allclose(read_returns(upload(table)), table)
    else:
        with pytest.raises(ValueError, match="cannot tell percent from decimals"):
            read_returns(upload(table))


def test_an_unknown_title_is_not_said_to_hold_returns():
    path = FILES / "workbooks/price-and-return-long.csv"
    with pytest.raises(ValueError, match="'MthRet' holds returns.*'MthPrc'.*price_column="):
        read_prices(path)
    assert list(read_prices(path, price_column="MthPrc").iloc[0]) == [52.65, 46.91, 50.62]


def test_files_must_agree_on_percent():
    calm = daily("Date,Bond", "0.03", "-0.02", "0.01")
    files = [upload((100 * RETURNS).to_csv(), "a.csv"), upload(calm, "b.csv")]
    with pytest.raises(ValueError, match="a.csv .*percent .*b.csv .*percent=True"):
        read_returns(files)
    np.testing.assert_allclose(
        read_returns(files, percent=True)["Bond"].dropna(), [3e-4, -2e-4, 1e-4]
    )


# Sources


def test_uploads_can_be_read_twice_and_stay_open():
    paths = sorted((FILES / "one-file-per-asset").iterdir())
    uploads = [upload(path.read_bytes(), f"C:\\Users\\me\\{path.name}") for path in paths]
    for source in (paths, uploads, uploads):
        prices = read_prices(source)
        same(prices)
        assert "Users" not in notes(prices)


def test_a_folder_lines_files_up_by_date(tmp_path):
    CLEAN[["ALDER"]].to_csv(tmp_path / "a.CSV")
    CLEAN.iloc[:4, 1:].to_csv(tmp_path / "b.tsv", sep="\t")
    CLEAN.iloc[3:, 1:].to_excel(tmp_path / "c.xlsx")
    for name in ("notes.pdf", "~$c.xlsx", ".hidden.csv"):
        (tmp_path / name).write_bytes(b"?")
    prices = read_prices(tmp_path)
    same(prices)
    assert "ignored notes.pdf in" in notes(prices)


def test_files_with_the_same_unknown_title_are_named_after_the_files():
    same(read_prices([upload(CLEAN[n].rename("Wert").to_csv(), f"{n}.csv") for n in CLEAN]))


def test_files_that_disagree():
    with pytest.raises(ValueError, match="'BIRCH' .*a.csv, b.csv.*duplicates="):
        read_prices([upload(TEXT, "a.csv"), upload(TEXT.replace("48.60", "48.61"), "b.csv")])


def test_bad_sources(tmp_path):
    for source, error, message in [
        (tmp_path / "none.csv", FileNotFoundError, "no file 'none.csv'"),
        (tmp_path, ValueError, "holds no file"),
        ([], ValueError, "list is empty"),
        (io.StringIO(TEXT), TypeError, "opened as text"),
        (CLEAN, TypeError, "not DataFrame"),
    ]:
        with pytest.raises(error, match=message):
            read_prices(source)


def test_size_limits(monkeypatch):
    assert sources.MAX_CELLS > 50_000 * 500 and sources.MAX_BYTES > 50_000 * 500 * 50
    monkeypatch.setattr(sources, "MAX_CELLS", 23)
    with pytest.raises(ValueError, match="limit of 23"):
        read(TEXT)
    monkeypatch.setattr(sources, "MAX_BYTES", len(TEXT) + 1)
    with pytest.raises(ValueError, match="2 files: .*MB is over the limit"):
        read_prices([upload(TEXT), upload(TEXT)])


# Workbooks


def workbook(**sheets):
    stream = upload(b"", "mine.xlsx")
    with pd.ExcelWriter(stream, engine="openpyxl") as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, startrow=1, startcol=1)
    return stream


def test_workbooks():
    same(read_prices(workbook(Prices=GAP)), GAP)
    same(read_prices(workbook(Merged=FIELDS)))
    same(read_prices(workbook(Text=CLEAN.map("{:,.2f}".format))))
    same(read_prices(workbook(Notes=pd.DataFrame({"a": ["Invented"]}), Prices=CLEAN)))
    same(read_returns(workbook(Returns=RETURNS / 1e3)).round(12), (RETURNS / 1e3).round(12))
    odd = pd.DataFrame({7203: [1.234, "1,5"], "0005": [2.345, 2.0]}, CLEAN.index[:2])
    prices = read_prices(workbook(Mixed=odd))
    assert prices.to_dict("list") == {"7203": [1.234, 1.5], "0005": [2.345, 2.0]}


def test_error_cells_empty_sheets_and_stray_cells_in_a_workbook():
    import openpyxl

    def saved(book):
        stream = upload(b"", "mine.xlsx")
        book.save(stream)
        return stream

    book = openpyxl.load_workbook(workbook(Prices=CLEAN))
    book.create_sheet("Empty")
    book["Prices"]["C4"] = "#N/A"
    expected = CLEAN.copy()
    expected.iloc[1, 0] = NAN
    same(read_prices(saved(book)), expected)
    book["Prices"]["C4"] = "halted"
    with pytest.raises(ValueError, match="line 4"):
        read_prices(saved(book))
    book["Prices"]["XFD9000"] = "a stray note"
    with pytest.raises(ValueError, match="XFD9000"):
        read_prices(saved(book))


def test_several_sheets_need_a_choice():
    book = workbook(Old=2 * CLEAN, New=CLEAN)
    with pytest.raises(ValueError, match="'Old', 'New'.*sheet="):
        read_prices(book)
    same(read_prices(book, sheet="new"))


def test_a_workbook_is_limited_by_its_unpacked_size(monkeypatch):
    book = workbook(Prices=CLEAN)
    monkeypatch.setattr(sources, "MAX_BYTES", len(book.getvalue()) + 1)
    with pytest.raises(ValueError, match="unpacked is over the limit"):
        read_prices(book)


# Any table


@pytest.mark.parametrize("seed", range(40))
def test_any_table_survives_any_locale(seed):
    rng = np.random.default_rng(seed)
    dates, assets = int(rng.choice([31, 519, 520, 1100])), int(rng.choice([1, 3, 40]))
    digits = int(rng.choice([1, 2, 4]))
    marks, separator = str(rng.choice([",.", ".,", " ,", "'."])), str(rng.choice(list(",;\t")))
    form = str(rng.choice(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y"]))
    numbers = np.round(10 ** rng.uniform(0, 7, (dates, assets)), digits)
    numbers[2:, 1:][rng.random((dates - 2, assets - 1)) < 0.1] = NAN
    prices = pd.DataFrame(numbers, pd.date_range("1999-12-20", periods=dates)).add_prefix("S")
    local = str.maketrans(",.", marks)
    text = prices.map(lambda x: f"{x:,.{digits}f}".translate(local), na_action="ignore")
    same(read(text.to_csv(sep=separator, date_format=form)), prices)
