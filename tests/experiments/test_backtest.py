"""A learner's own file in lesson 10: a sound walk forward, or a sentence on what it lacks."""

import subprocess
import sys

import browser
import nbformat
import numpy as np
import pandas as pd
import pytest
from lessons import LESSONS, cells, tagged
from price_kit import upload

import ccpso_lite as cc
from ccpso_lite import plots, widgets
from ccpso_lite.experiments import walks
from ccpso_lite.experiments.backtest import Plan, plan_walk


def prices(assets, dates, every="W-FRI", blank=np.s_[:0]):
    market = cc.practice_market(assets)
    index = pd.date_range("2010-01-04", periods=dates, freq=every, name="Date")
    growth = np.cumprod(1 + cc.simulate_returns(market, dates), axis=0)
    growth[blank] = np.nan
    return pd.DataFrame(100 * growth, index, market.names)


def bankrupt():
    returns = prices(2, 101).pct_change().iloc[1:]
    returns.iloc[70] = -1
    return returns


ORDINARY = {  # the table, and the K, past and hold that suit it
    "monthly": (prices(30, 60, "MS"), (10, 24, 6)),
    "four assets": (prices(4, 260), (2, 104, 26)),
    "the least there can be": (prices(2, 25), (1, 12, 3)),
    "daily": (prices(8, 1200, "B"), (4, 522, 130)),
    "late listing": (prices(9, 260, blank=np.s_[:200, 0]), (4, 104, 26)),
    "delisting": (prices(9, 260, blank=np.s_[140:, 0]), (4, 104, 26)),
    "one old asset": (prices(6, 400, blank=np.s_[:300, 1:]), (3, 49, 12)),
    "holidays": (prices(6, 260, blank=np.s_[5::7, :3]), (3, 104, 26)),
    "returns": (prices(6, 61, "MS").pct_change().iloc[1:], (3, 24, 6)),
    "per cent": (100 * prices(6, 61, "MS").pct_change().iloc[1:], (3, 24, 6)),
    "most assets list late": (prices(12, 400, blank=np.s_[:270, 4:]), (2, 104, 26)),
    "most assets leave early": (prices(12, 400, blank=np.s_[130:, 4:]), (2, 104, 26)),
    "few assets at first": (prices(12, 400, blank=np.s_[:30, 4:]), (6, 104, 26)),
    "total loss": (bankrupt(), (1, 50, 12)),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_file_gets_a_walk_with_its_rivals(kind, capsys, monkeypatch):
    monkeypatch.setattr(walks, "HISTORIES", 20)  # the intervals' width has its own test
    table, settings = ORDINARY[kind]
    plan = plan_walk(upload(table))
    assert (plan.k, plan.past, plan.hold) == settings
    assert plan.returns.std().max() < 0.2
    kept, _ = walks.report(plan)
    assert kept["All N"].shape == (len(plan.returns) - plan.past,)
    said = capsys.readouterr().out
    assert "CHECK" not in said or kind == "total loss"
    assert "nan" not in said and all(rule in said for rule in ("Swap search", "Calmest", "All N"))


@pytest.mark.parametrize(
    ("source", "lack"),
    [
        ([], "No file yet"),
        (upload(prices(1, 100)), "mine.csv has only one asset"),
        (upload(1 + prices(5, 100).pct_change()), "Subtract 1"),
        (upload(prices(5, 24)), "only 23 such periods"),
        (upload(prices(2, 260, blank=np.s_[100:110, 0])), "Too few assets"),
    ],
)
def test_a_file_that_will_not_do_is_told_why(source, lack):
    with pytest.raises(ValueError, match=lack):
        plan_walk(source)


def test_a_table_that_is_already_in_python_gets_its_walk():
    table = prices(4, 60)
    for source in (table, table.reset_index(), table.to_numpy(), table.pct_change()):
        np.testing.assert_allclose(plan_walk(source).returns, table.pct_change()[1:], atol=1e-12)


@pytest.mark.filterwarnings("error")  # matplotlib warns of each letter that it draws as a box
def test_names_in_any_script_are_drawn_in_a_font_that_has_them_or_by_their_place():
    names = ["Łódź", "青松", "\U0010fffd"]  # no font has the last
    figure = plots.price_paths(prices(3, 30).set_axis(names, axis=1), "价格.csv", names)
    assert figure.png()
    shown = [text.get_text() for text in figure.legends[0].get_texts()]
    assert shown in (["Łódź", second, "asset number 3"] for second in ("青松", "asset number 2"))


def test_a_move_across_a_gap_is_not_lost():
    table = prices(3, 60, blank=np.s_[20:30, 0])
    growth = (1 + plan_walk(upload(table)).returns).prod()
    np.testing.assert_allclose(growth, table.iloc[-1] / table.iloc[0])


def test_listings_and_delistings_are_met_as_they_happen():
    table = prices(6, 260, blank=np.s_[:40, 0])
    table.iloc[140:, 1] = np.nan
    returns = plan_walk(upload(table)).returns.to_numpy()
    held = walks.walk_forward(returns, walks.everything, k=2)["held"]
    assert held[104] == held[130] == [1, 2, 3, 4, 5]  # nobody knows yet that 1 will go
    assert held[156] == [0, 2, 3, 4, 5]


def test_a_gap_is_filled_from_the_past_alone():
    table = prices(3, 120, blank=np.s_[20:26, 0])
    table.iloc[:10, 1] = np.nan
    returns = plan_walk(upload(table)).returns
    gappy, late = table.columns[:2]
    jump = table[gappy].iloc[26] / table[gappy].iloc[19] - 1
    expected = [0, 0, np.nan, np.nan, np.nan, np.nan, jump]
    np.testing.assert_allclose(returns.loc[table.index[20:27], gappy], expected)
    assert returns[late].first_valid_index() == table.index[11]


def test_a_walk_worked_by_hand():
    """Half in each of two stocks; one gains 50%, so a tenth of the money is sold and rebought."""
    weekly = np.array([[0.1, 0.0], [0.0, 0.1], [0.5, 0.0], [np.nan, 0.2]])
    walk = walks.walk_forward(weekly, walks.everything, k=1, past=2, hold=2)
    np.testing.assert_allclose(
        walk[["promised", "earned", "traded"]], [[0.05, 0.25, 1], [0.05, 0.1, 0.2]]
    )


def test_the_report_pays_its_fees_and_gives_swap_searchs_lead(capsys, monkeypatch):
    """One stock rises and one falls, each by nearly the same amount every week."""
    monkeypatch.setattr(walks, "HISTORIES", 20)
    wobble = np.random.default_rng(0).normal(0, 1e-6, (30, 2))
    plan = Plan("two", pd.DataFrame([0.02, -0.02] + wobble), k=1, past=10, hold=5)
    kept, crowd = walks.report(plan, fee=0.1)
    # All the money is spent in the first week. After that, All N moves 2% of it each week.
    np.testing.assert_allclose(kept["Swap search"], [-0.08] + 19 * [0.02], atol=1e-5)
    np.testing.assert_allclose(kept["All N"], [-0.1] + 19 * [-0.002], atol=1e-5)
    assert all(returns[0] < -0.07 for returns in crowd)

    rows = {line[:11].strip(): line[20:].split() for line in capsys.readouterr().out.splitlines()}
    delivered = {"Swap search": 1.5 - 500 * 0.1**2 / 20, "All N": -0.69 - 500 * 0.098**2 / 20}
    for rule, promised in {"Swap search": 2, "All N": 0}.items():
        printed = [float(number) for number in rows[rule][:2]]
        assert printed == pytest.approx([promised, delivered[rule]], abs=1e-3)
    ahead, low, _, high = (word.strip("()") for word in rows["All N"][2:])
    assert float(ahead) == pytest.approx(delivered["Swap search"] - delivered["All N"], abs=1e-3)
    assert 0 < float(low) <= float(ahead) <= float(high)


def test_the_bootstrap_matches_theory_and_blocks_keep_dependence():
    """With independent weeks, the interval of a small mean is ± 1.96 standard errors."""
    weeks = np.random.default_rng(100).normal(0, 0.001, 900)
    _, low, high = walks.lead(weeks, 0 * weeks, seed=100)
    assert (high - low) / 100 == pytest.approx(2 * 1.96 * 0.001 / 30, rel=0.2)
    sticky = weeks[:300].repeat(3)
    widths = [np.diff(walks.lead(sticky, 0 * sticky, block)[1:])[0] for block in (1, 30)]
    assert widths[1] / widths[0] == pytest.approx(3**0.5, rel=0.2)


WEEKLY = prices(4, 60)
RETURNS = WEEKLY.pct_change().iloc[1:]


@pytest.mark.parametrize(
    ("table", "options", "sentence"),
    [
        (WEEKLY, {"percent": True}, "hold prices, but percent=True is for returns.*remove it"),
        (WEEKLY / 20, {"percent": True}, "hold prices, but percent=True"),
        (WEEKLY / 200, {"percent": False}, "hold prices, but percent=False"),
        (WEEKLY, {"log": True}, "hold prices, but log=True"),
        (RETURNS, {"nonpositive": "missing"}, "hold returns, but nonpositive='missing'"),
        (RETURNS, {"price_column": "Close"}, "price_column='Close' is not among"),
        (RETURNS, {"price_column": "Close", "percent": True}, "is for prices and percent=True"),
        (WEEKLY, {"dayfrist": True}, "no option dayfrist.*dayfirst"),
        (WEEKLY, {"skip_lines": 3}, "skip_lines must be a list"),
        (WEEKLY, {"cells": "K1:M60"}, "nothing in cells="),
    ],
    ids=range(10),
)
def test_an_option_that_does_not_suit_the_file_gets_a_sentence(table, options, sentence):
    with pytest.raises(ValueError, match=sentence):
        plan_walk(upload(table), **options)


def test_what_was_understood_is_said_and_drawn(capsys):
    plan = plan_walk(upload(WEEKLY), dayfirst=True)
    said = capsys.readouterr().out
    assert "Options in use: dayfirst=True" in said
    assert f"mine.csv: 4 assets ({', '.join(WEEKLY.columns)})" in said
    assert "59 returns, about 52 a year, from 2010-01-15 to 2011-02-25" in said
    assert plan.suspects == []
    assert "4 prices" in plots.price_paths(plan.growth, "Mine", plan.suspects).alt


@pytest.mark.parametrize(
    ("odd", "words"),
    [
        (0.44 + RETURNS.iloc[:, 0], "hundreds of per cent"),
        (RETURNS.iloc[:, 0] / 100, "divided by 100"),
        (RETURNS.iloc[:, 0].abs(), "never falls"),
        (RETURNS.iloc[:, 0].where(np.arange(59) < 30, 0), "stands still"),
        (RETURNS.iloc[:, 1], "Is it a copy"),
        (np.log(WEEKLY.iloc[:, 2]).pct_change(), "Is it a copy"),
    ],
    ids=range(6),
)
def test_an_implausible_asset_is_named(odd, words, capsys):
    plan = plan_walk(upload(RETURNS.iloc[:, 1:].assign(ODD=odd)), percent=False)
    [check] = [line for line in capsys.readouterr().out.splitlines() if line.startswith("CHECK")]
    assert check.startswith("CHECK ODD:") and words in check
    assert plan.suspects == ["ODD"]


def test_your_own_file_runs_by_itself(tmp_path):
    """Every code cell between its heading and the next, in a fresh Python."""
    lesson = cells("10")
    headings = [i for i, cell in enumerate(lesson) if cell.source.startswith("### ")]
    start = next(i for i in headings if lesson[i].source.startswith("### Your own file\n"))
    section = lesson[start : headings[headings.index(start) + 1]]
    code = "\n".join(cell.source for cell in section if cell.cell_type == "code")
    code = code.replace("my_path = None", "my_path = 'mine.csv'")
    code = code.replace("save = False", "save = True")
    WEEKLY.to_csv(tmp_path / "mine.csv")
    command = [sys.executable, "-X", "utf8", "-c", f"{code}\n{code}"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=200)
    assert "Walking forward through mine.csv: 2 of 4 assets" in run.stdout, run.stderr
    assert len(pd.read_csv(tmp_path / "my_portfolio.csv")) == 2
    assert len(list(tmp_path.glob("my_portfolio*"))) == 1  # although the cells ran twice
    assert "(#Your-own-file)" in lesson[0].source


def test_the_exercise_that_left_the_lesson_still_checks(capsys):
    cc.check("10.1", 0.216)
    cc.check("10.1", 0.03 * 52)
    assert [line[0] for line in capsys.readouterr().out.splitlines()] == ["✓", "✗"]


def choose_file(button, name, content):
    facts = {"type": "text/csv", "size": len(content), "last_modified": pd.Timestamp(0)}
    button.value = [{"name": name, "content": memoryview(content), **facts}]


def test_a_new_button_has_the_last_upload_and_none_is_overwritten(tmp_path):
    button = widgets.Upload(keep_in=tmp_path / "kept")
    assert button.files == [] and not (tmp_path / "kept").exists()
    for number in range(11):
        choose_file(button, "a.csv", b"%d" % number)
    files = widgets.Upload(keep_in=tmp_path / "kept").files
    assert [(file.name, file.read()) for file in files] == [("a.csv", b"10")]
    assert (tmp_path / "kept/1/a.csv").read_bytes() == b"0"


def test_a_plain_button_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    choose_file(button := widgets.Upload(), "a.csv", b"1")
    assert button.files[0].read() == b"1" and not list(tmp_path.iterdir())


@pytest.mark.skipif(not browser.CHROMIUM, reason="needs Chromium on PATH, or CHROMIUM")
@pytest.mark.weekly
def test_a_real_upload_outlasts_a_restart_and_its_tickers_stay_text(tmp_path):
    pytest.importorskip("playwright", reason="needs playwright")
    notebook = nbformat.read(LESSONS["10"], as_version=4)
    own = [cell.source for cell in notebook.cells if tagged(cell, "own-file")]
    notebook.cells = [nbformat.v4.new_code_cell(source) for source in own]
    notebook.cells.append(nbformat.v4.new_code_cell("plan and plan.returns.head(1)"))
    nbformat.write(notebook, tmp_path / "upload.ipynb")
    table = prices(3, 30).set_axis(["<b>", "=1+1", "$A$"], axis=1)
    (tmp_path / "odd.csv").write_bytes(upload(table).getvalue())

    with browser.jupyterlab(tmp_path) as open_notebook:
        page = open_notebook("upload.ipynb")
        outputs = page.locator(".jp-OutputArea")
        browser.run_all(page)
        outputs.get_by_text("No file yet").wait_for()
        with page.expect_file_chooser() as chooser:
            page.locator(".widget-upload").click()
        chooser.value.set_files(tmp_path / "odd.csv")
        page.get_by_text("Upload (1)").wait_for()
        for _ in range(600):  # until the kernel has it
            if not (tmp_path / "my_uploads/1/odd.csv").exists():
                page.wait_for_timeout(100)
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        browser.run_all(page)
        outputs.get_by_text("Walking forward through odd.csv").wait_for()
        page.locator("table.dataframe th", has_text="$A$").wait_for()
        assert outputs.locator("mjx-container, b").count() == 0
