"""Judges the loops of lessons 04 and 05, which draw the same random numbers as the one here."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from ..mapping import top_k
from ..particles import velocity
from .source import names_used
from .verdicts import Case, Wrong, attempted, for_all, need, same, show

Keep = Callable[[np.ndarray, np.ndarray], np.ndarray]
Outcome = tuple[Any, Any]  # the leader's stocks, and its score at each iteration

NO_ORDER = "Give `order` to h, so that it settles the ties."
SCORE_HELD = "Score the portfolio, h(x), and not the position."
REMEMBER_X = "A personal best is a position: remember x, and not its portfolio."
SLIPS = {
    ("start",): "Map the start too, and keep what the swarm would keep after a move.",
    ("no reset",): "After the move, SV must replace x with h(x).",
    ("always reset",): "After the move, let `keep` decide what x becomes.",
    ("score x",): SCORE_HELD,
    ("score first x",): SCORE_HELD,
    ("score first x", "score x"): SCORE_HELD,
    ("remember held",): REMEMBER_X,
    ("remember first held",): REMEMBER_X,
    ("remember first held", "remember held"): REMEMBER_X,
    ("no inertia",): "The velocity lacks its inertia, w * v.",
    ("order",): NO_ORDER,
    ("clip v",): "Clip the velocity to [-1, 1].",
    ("positive v",): "A velocity may be negative. Clip it to [-1, 1], not [0, 1].",
    ("clip x",): "Clip x to [0, 1] before h: the walls make ties.",
    ("clip v", "clip x"): "Clip the velocity to [-1, 1], and x to [0, 1].",
    ("no move",): "The particles never move. Add v to x.",
    ("swap",): "The two pulls are swapped: r1 goes with p, and r2 with g.",
    ("r2",): "The pull to g has its own random numbers, r2.",
    ("r once",): "Draw r1 and r2 again at every iteration.",
    ("g once",): "Find the leader again at every iteration.",
    ("forget",): "The swarm forgets the past. Replace a best only with a better one.",
    ("worse",): "A higher score is better. Yours remembers the lower one.",
    ("not strict",): "Replace a best only when the new score is strictly higher.",
    ("update",): "The bests never change. Update them after each move.",
    ("p only",): "When you replace a personal best, replace its score too.",
}
# stocks, k, c, w, particles, iterations. Small cases are easy to follow; large ones miss nothing.
SIZES = [
    (3, 1, 1.5, 0.4, 2, 2),
    (5, 2, 2, 0.6, 3, 4),
    (9, 3, 1, 0.4, 5, 1),  # it stops while the particles still differ from the leader
    (16, 2, 3, 0.9, 3, 2),  # its leader has more than k stocks tied at the wall
    (12, 4, 3, 0.9, 6, 10),
]
SETTINGS = "c", "w", "particles", "iterations", "seed"


def keep_portfolio(x: np.ndarray, held: np.ndarray) -> np.ndarray:
    return held


def keep_position(x: np.ndarray, held: np.ndarray) -> np.ndarray:
    return x


def loop(
    f: Any,
    k: int,
    keep: Keep = keep_portfolio,
    c: float = 1.5,
    w: float = 0.4,
    particles: int = 50,
    iterations: int = 60,
    seed: int = 0,
    *,
    slips: Sequence[str] = (),
    loyal: bool = False,
) -> Outcome:
    """The exercises' loop, done right or with some `SLIPS`.

    Of two equally good bests, the first particle's leads. A `loyal` swarm stays with the older.
    """
    rng = np.random.default_rng(seed)
    shape = (particles, f.n)
    order = rng.permutation(f.n)
    h = partial(top_k, k=k, order=None if "order" in slips else order)
    x = rng.uniform(0, 1, shape)
    v = rng.uniform(-1, 1, shape)
    held = h(x)
    x = x if "start" in slips else keep(x, held)
    p = (held if "remember first held" in slips else x).copy()
    p_values = f(x if "score first x" in slips else held)
    w = 0 if "no inertia" in slips else w
    history = [p_values.max()]
    g = p[p_values.argmax()].copy()
    for t in range(iterations):
        if t == 0 or "r once" not in slips:
            r1, r2 = rng.random((2, *shape))
        r1, r2 = (r2, r1) if "swap" in slips else (r1, r2)
        v = velocity(v, x, p, g, w, c, c, r1, r1 if "r2" in slips else r2)
        v = v if "clip v" in slips else v.clip(0 if "positive v" in slips else -1, 1)
        x = x if "no move" in slips else x + v
        x = x if "clip x" in slips else x.clip(0, 1)
        held = h(x)
        if "no reset" not in slips:
            x = held if "always reset" in slips else keep(x, held)
        values = f(x if "score x" in slips else held)
        better = _replaced(values, p_values, slips)
        p[better] = (held if "remember held" in slips else x)[better]
        if "p only" not in slips:
            p_values[better] = values[better]
        history.append(p_values.max())
        if "g once" not in slips and not (loyal and history[-1] == history[-2]):
            g = p[p_values.argmax()].copy()
    return np.flatnonzero(h(g)), history


def _replaced(values: np.ndarray, p_values: np.ndarray, slips: Sequence[str]) -> np.ndarray:
    if "forget" in slips or "update" in slips:
        return np.full(len(values), "forget" in slips)
    if "worse" in slips:
        return values < p_values
    return values >= p_values if "not strict" in slips else values > p_values


class _Recorder:
    """An objective that notes what it is asked. No two portfolios have the same worth."""

    def __init__(self, n: int) -> None:
        self.n, self.worth = n, 2.0 ** np.arange(n)
        self.scored: list[tuple[float, ...]] = []

    def __call__(self, x: np.ndarray) -> np.ndarray:
        self.scored.extend(map(tuple, np.atleast_2d(attempted(x)).round(9)))
        return x @ self.worth


def judge_loop(function: Any, keeps: Sequence[Keep] = (), with_stocks: bool = True) -> None:
    """Need an SV loop or, if it takes one of `keeps` as its third argument, a loop for both."""
    need(callable(function), "Pass the function itself, without brackets after its name.")
    need(
        "utility" not in names_used(function),
        "Score with `f`, the function's own argument. `utility` fits only one market.",
    )

    def yours(stocks: int, *arguments: Any) -> tuple[Any, _Recorder]:
        f = _Recorder(stocks)
        got = attempted(function(f, *arguments))
        if not with_stocks:
            return (None, got), f
        is_pair = isinstance(got, tuple | list) and len(got) == 2
        need(is_pair, "Return two things: the leader's stocks, and the history.")
        return got, f

    def judge(got: tuple[Outcome, _Recorder], /, **case: Any) -> None:
        (stocks, history), f = got
        _same_search(history, f, case, loyal=loyal)
        if with_stocks:
            _the_leaders(stocks, history[-1], f, case["k"])

    cases: list[Case] = [
        {"stocks": n, "k": k, **choice, **dict(zip(SETTINGS, (*size, seed), strict=True))}
        for n, k, *size in SIZES
        for choice in [{"keep": keep} for keep in keeps] or [{}]
        for seed in range(12)
    ]
    telling = [case for case in cases if case["stocks"] == SIZES[-1][0]]
    runs = []
    with suppress(Exception):  # `for_all` reports this, with the smallest case
        runs = [(yours(*case.values()), case) for case in telling]

    def acts_like(**how: Any) -> bool:
        with suppress(Wrong):
            for ((_, history), f), case in runs:
                _same_search(history, f, case, **how)
            return bool(runs)
        return False

    loyal = acts_like(loyal=True)
    try:
        for_all(yours, cases, judge)
    except Wrong as wrong:
        if loyal or acts_like():
            raise
        for (slips, advice), older, raw in product(SLIPS.items(), (False, True), (False, True)):
            # Lesson 04's loop scores f(x).
            unmapped = ("score first x", "score x") if raw and not keeps else ()
            if acts_like(slips=slips + unmapped, loyal=older):
                raise Wrong(f"{advice}\n{wrong}") from wrong
        raise


def _same_search(history: Any, f: _Recorder, case: Case, **how: Any) -> None:
    ours = _Recorder(f.n)
    _, right = loop(ours, **{name: case[name] for name in case if name != "stocks"}, **how)
    tried = set(f.scored)
    for place, row in enumerate(ours.scored):
        t, particle = divmod(place, case["particles"])
        if row not in tried:
            raise Wrong(
                f"At iteration {t}, particle {particle} should hold stocks "
                f"{show(np.flatnonzero(row))}, but your loop never scores that portfolio."
            )
    need(
        same(history, right),
        f"Your history is {show(history)}; it should be {show(right)}: the leader's score at the "
        "start, and after each iteration.",
    )


def _the_leaders(stocks: Any, best: float, f: _Recorder, k: int) -> None:
    listed = list(attempted(stocks)) if np.iterable(stocks) else [attempted(stocks)]
    need(
        len(listed) == k and all(np.ndim(stock) == 0 for stock in listed),
        f"The search is right, but it returns {show(stocks)}. List the stocks that the leader "
        f"holds, k = {k} of them. `np.flatnonzero` gives the places of the ones in a portfolio. "
        "If the leader is a position, map it first.",
    )
    worth = f.worth[np.isin(np.arange(f.n), listed)].sum()
    need(
        worth == best,
        f"The search is right, but stocks {show(listed)} score {worth:g}, and the leader "
        f"{best:g}. Find the leader again after the last iteration, and map it with `order`.",
    )
