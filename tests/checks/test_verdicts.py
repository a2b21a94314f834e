"""What a learner reads when a check fails."""

import numpy as np
import pytest
from lessons import run_cell

import ccpso_lite as cc
from ccpso_lite.checks import verdicts
from ccpso_lite.checks.source import names_used


@pytest.fixture
def said(monkeypatch, capsys):
    """The verdict on a function `f` that should add up an array."""

    def total(function):
        cases = verdicts.seeded(lambda rng, n: {"x": rng.integers(1, 9, n)}, [5, 2, 1])
        verdicts.agree(function, np.sum, cases, "Add them.", {"That is the mean.": np.mean})
        return "Good."

    def judge(source):
        namespace = {"__name__": "__main__"}
        run_cell(source, namespace)
        cc.check("99.1", namespace["f"])
        return capsys.readouterr().out

    monkeypatch.setitem(verdicts.CHECKERS, "99.1", total)
    monkeypatch.setitem(verdicts._OURS, total, np.sum)
    return judge


def test_a_failure_shows_the_smallest_input_and_whose_value_is_whose(said):
    text = said("def f(x):\n    return x[0]")
    a, b = map(int, text[text.index("[") + 1 : text.index("]")].split(","))
    assert f"Yours gives {a}; it should give {a + b}. Add them." in text


def test_a_known_slip_gets_its_own_advice(said):
    assert "That is the mean." in said("def f(x):\n    return x.mean()")


def test_an_exception_names_the_learners_line(said):
    text = said("import numpy as np\ndef f(x):\n    y = np.stack([x, [1, 2, 3]])\n    return y")
    assert "Your line 3, `y = np.stack([x, [1, 2, 3]])`, raised ValueError" in text


@pytest.mark.parametrize("body", ["return ...", "...", "y = ...  # here\n    return y + 1"])
def test_a_blank_is_not_attempted(said, body):
    assert said(f"def f(x):\n    {body}").startswith("○")


@pytest.mark.parametrize("body", ["x.sum()", "x[..., 0]", "x.sum()  # and so on..."])
def test_a_missing_return_is_wrong(said, body):
    text = said(f"def f(x):\n    {body}")
    assert text.startswith("✗") and "`return` missing" in text


@pytest.mark.parametrize("value", ["'six'", "[x, 1]", "{}", "{1}", "x", "(i for i in x)", "len"])
def test_any_kind_of_value_is_shown(said, value):
    assert "Yours gives" in said(f"def f(x):\n    return {value}")


def test_an_answer_cannot_change_what_it_is_judged_by(said):
    assert said("def f(x):\n    x[:] = 0\n    return 0").startswith("✗")
    assert said("def f(x):\n    total = sum(x)\n    x[:] = 0\n    return total").startswith("✓")


def test_a_slip_that_fits_only_by_chance_is_not_blamed(said):
    """The median of two numbers is their mean, but the median of three is not."""
    text = said("import numpy as np\ndef f(x):\n    return np.median(x)")
    assert text.startswith("✗") and "That is the mean." not in text


def test_a_blank_that_is_left_is_named_by_its_line(said):
    text = said("import numpy\ndef f(x):\n    y = x[...]\n    z = max(y, ...) + 1\n    return z")
    assert text.startswith("○") and "line 3: `y = x[...]`" in text
    text = said("def f(x):\n    y = x + 1\n    ...  # add up\n    return y")
    assert "the ... in line 3: `...  # add up`" in text


def test_dots_in_a_docstring_are_no_blank(said):
    text = said('def f(x):\n    """Add x[0], x[1], ...\n    and so on."""\n    return x[0]')
    assert text.startswith("✗")


def test_names_are_seen_inside_comprehensions_and_inner_functions():
    def f(x):
        return [(lambda row: cc.top_k(row, 1))(row) for row in x]

    assert "top_k" in names_used(f) and "argsort" not in names_used(f)


def test_an_answer_is_used_only_while_its_latest_check_passed(said, capsys):
    def used():
        return cc.yours_or_ours("99.1"), capsys.readouterr().out

    function, text = used()
    assert function is np.sum and text.startswith("Using our")
    said("def f(x):\n    return sum(x)")
    function, text = used()
    assert function.__name__ == "f" and text.startswith("Using your")
    for later in ("return x[0]", "return ..."):
        said("def f(x):\n    return sum(x)")
        said(f"def f(x):\n    {later}")
        assert used()[0] is np.sum


@pytest.mark.parametrize("right", [1, 1e-2, 1e-4])
def test_a_weekly_utility_is_not_too_small_to_be_wrong(right):
    assert verdicts.same(float(np.float32(right)), right)
    assert not verdicts.same(right * 1.001, right)
    assert not verdicts.same([right, 0], [right, right / 1000])
