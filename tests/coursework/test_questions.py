"""The assignments' checks: other correct methods pass, and each mistake loses its own marks.

Cells run in this process, which is quick. test_command.py runs them under nbgrader.
"""

import hashlib
import json
import re
from contextlib import nullcontext
from functools import cache
from statistics import NormalDist

import numpy as np
import pytest
from places import ROOT

import ccpso_lite as cc
from ccpso_lite.coursework import checking, student_market

SOURCE = ROOT / "notebooks" / "coursework" / "source"
FIGURES = {"a1_hold", "a1_race", "a2_early", "a2_late", "a2_medians", "a2_tests"}
FIGURES |= {"q3_5_experiment", "q3_6_evidence"}
RIVALS = {}  # by the market and the rival's code


@pytest.fixture
def shared_rival(monkeypatch):
    """No answer changes the rival's runs, so make them once. Nor may the clock end a match."""
    long_match = checking.long_match

    def match(search, rival, **options):
        key = rival.__globals__["STUDENT_ID"], rival.__code__
        return long_match(search, RIVALS.setdefault(key, cache(rival)), **options)

    monkeypatch.setattr(checking, "long_match", match)
    monkeypatch.setattr(checking, "MOST_SECONDS", 3600)


def failures(*args, **options):
    return set(errors(*args, **options))


def errors(assignment, student="0012345", answers=None, edit=None, only="", path=None):
    """What each failed check raised, with some answers replaced or one (old, new) edit made."""
    notebook = json.loads((path or SOURCE / assignment / f"{assignment}.ipynb").read_bytes())
    code = {c["id"]: "".join(c["source"]) for c in notebook["cells"] if c["cell_type"] == "code"}
    assert set(answers or {}) <= set(code)
    code |= answers or {}
    if edit:
        (name,) = [name for name in code if name.startswith("answer") and edit[0] in code[name]]
        code[name] = code[name].replace(*edit)
    scope, failed = {}, {}
    for name, text in code.items():
        is_check = name.startswith("q")
        if name in FIGURES or (is_check and not name.startswith(only)):
            continue
        if name == "answer_2_6" and not "q2_6".startswith(only):
            continue
        scope["STUDENT_ID"] = student
        try:
            exec(re.sub(r"(?ms)^(plots\.|run = |blind = ).*", "", text), scope)
        except Exception as error:
            if is_check:
                failed[name] = error
    return failed


OTHER_METHODS = {
    "1_mapping": {
        "answer_1_1": """
def shares(held, volatility):
    return np.array([np.where(row, 1 / volatility, 0) / (row @ (1 / volatility)) for row in held])
""",
        "answer_1_2": """
def net_utility(held, market, current, cost, gamma=10):
    return np.array([
        a @ market.mean - gamma * a @ market.cov @ a / 2 - cost * abs(a - current).sum() / 2
        for a in shares(held, market.volatility)
    ])
""",
        "answer_1_3": """
def count_legal(sizes, k, limit):
    if not sizes:
        return int(k == 0)
    takes = range(min(k, limit, sizes[0]) + 1)
    return sum(math.comb(sizes[0], j) * count_legal(sizes[1:], k - j, limit) for j in takes)
""",
        "answer_1_4": """
def h_sectors(x, k, sector, limit, order):
    rank = np.empty(x.shape)
    for row, position in zip(rank, x):
        row[np.lexsort((np.argsort(order), -position))] = np.arange(len(row))
    for s in set(sector):
        inside = rank[:, sector == s]
        rank[:, sector == s] = np.where(inside.argsort().argsort() < limit, inside, np.inf)
    if np.isfinite(rank[0]).sum() < k:
        raise ValueError
    return rank.argsort().argsort() < k
""",
        "answer_1_5": """
def best_legal(f, candidates, k, sector, limit):
    legal = [
        c for c in itertools.combinations(candidates, k)
        if all(list(sector[list(c)]).count(s) <= limit for s in sector[list(c)])
    ]
    return max(legal, key=lambda c: f(cc.indicator([c], len(sector)))[0])
""",
    },
    "2_ring": {
        "answer_2_1": """
def ring(particles, radius):
    seats = range(-radius, radius + 1)
    return np.array([list({(i - d) % particles for d in seats}) for i in range(particles)])
""",
        "answer_2_2": """
def local_bests(p, p_values, neighbours):
    return p[[min(row, key=lambda j: (-p_values[j], j)) for row in neighbours.tolist()]]
""",
        "answer_2_3": """
def news_time(particles, radius):
    return -(-(particles - 1) // (2 * radius))
""",
        "answer_2_4": """
def ring_move(x, v, p, p_values, neighbours, w, c, r1, r2):
    pulls = r1 * (p - x) + r2 * (local_bests(p, p_values, neighbours) - x)
    v = (w * v + c * pulls).clip(-1, 1)
    return (x + v).clip(0, 1), v
""",
        "answer_2_5": """
def ring_pso(f, k, radius, sparse, c=1.5, w=0.4, particles=30, iterations=60, seed=0):
    rng = np.random.default_rng(seed)
    v, x = rng.uniform(-1, 1, (particles, f.n)), rng.random((particles, f.n))
    order, neighbours = rng.permutation(f.n), ring(particles, radius)
    p, p_values, history = x, np.full(particles, -np.inf), []
    for t in range(iterations + 1):
        if t:
            x, v = ring_move(x, v, p, p_values, neighbours, w, c, *rng.random((2, *x.shape)))
        held = cc.top_k(x, k, order)
        x, values = held if sparse else x, f(held)
        if values.max() > p_values.max():
            best = list(np.flatnonzero(held[values.argmax()]))
        p = np.where((values > p_values)[:, None], x, p)
        p_values = np.maximum(values, p_values)
        history.append(p_values.max())
    return best, history
""",
    },
    "3_study": {
        "answer_3_1": """
def kick(held, rate, rng):
    new = np.array(held)
    for row in new:
        if rng.random() < rate:
            row[[rng.choice(np.flatnonzero(row)), rng.choice(np.flatnonzero(row == 0))]] = 0, 1
    return new
""",
        "answer_3_2": """
def sign_test(a, b):
    signs = [1 if x > y else -1 for x, y in zip(a, b) if x != y]
    n = len(signs)
    return sum(math.comb(n, j) for j in range(n + 1) if abs(2 * j - n) >= abs(sum(signs))) / 2**n
""",
        # A particle that repeats a portfolio is sent to a new neighbour of g.
        "answer_3_3": """
def cured_sv(f, k, budget, seed):
    rng, tried = np.random.default_rng(seed), set()

    def treat(x, bests):
        for row in x:
            while tuple(np.flatnonzero(row)) in tried:
                row[:] = bests.g
                row[[rng.choice(np.flatnonzero(row)), rng.choice(np.flatnonzero(row == 0))]] = 0, 1
                if rng.random() < 0.02:  # in case every single swap has been tried
                    row[:] = rng.permutation(row)
            tried.add(tuple(np.flatnonzero(row)))
        return x

    return treated_sv(f, k, budget, seed, treat)
""",
    },
}

CURE = "treated_sv(f, k, budget, seed, never_twice)"

# The assignment, a piece of a model answer, what a student wrote instead, and the checks it fails.
MISTAKES = [
    ("1_mapping", "held / volatility", "held / volatility**2", "q1_1_shares"),
    ("1_mapping", "gamma / 2 * variance", "5 * variance", "q1_2_utility"),
    ("1_mapping", "np.maximum(current - a, 0)", "np.abs(current - a)", "q1_2_cost"),
    ("1_mapping", "ways = [1] +", "ways = [1.0] +", "q1_3_count"),
    (
        "1_mapping",
        "order[np.argsort(-x[:, order],",
        "np.arange(len(order))[np.argsort(-x,",
        "q1_4_ties",
    ),
    (
        "1_mapping",
        "np.minimum(np.bincount(sector), limit).sum()",
        "len(set(sector)) * limit",
        "q1_4_impossible",
    ),
    ("1_mapping", "]] < limit", "]] <= limit", "q1_4_mapping q1_4_ties"),
    ("1_mapping", "for limit in (1, 5)", "for limit in (2, 5)", "q1_5_price"),
    (
        "2_ring",
        "np.unique(np.arange(-radius, radius + 1) % particles)",
        "np.arange(-radius, radius + 1)",
        "q2_1_ring",
    ),
    ("2_ring", "np.sort(neighbours, axis=1)", "neighbours", "q2_2_ties"),
    ("2_ring", "particles // 2", "particles / 2", "q2_3_news"),
    ("2_ring", "r1, r2), -1, 1)", "r1, r2), -9, 9)", "q2_4_move"),
    ("2_ring", "cc.top_k(bests.g, k, order)", "cc.top_k(bests.g, k)", "q2_5_terms"),
    ("2_ring", "ring(particles, radius)\n", "ring(particles, particles)\n", "q2_5_news"),
    ("2_ring", "ring(particles, radius)\n", "ring(particles, 1)\n", "q2_5_news"),
    ("2_ring", "bests.p, bests.p_values, neighbours", "x, values, neighbours", "q2_5_news"),
    ("2_ring", "held if sparse else x", "x", "q2_5_variants"),
    (
        "2_ring",
        "ring_pso(utility,",
        "ring_pso(cc.MeanVariance(student_market('pal')),",
        "q2_6_runs",
    ),
    ("3_study", "held.copy()", "held", "q3_1_kick"),
    ("3_study", "1 + rng.random((len(rows), held.shape[1]))", "1", "q3_1_kick"),
    ("3_study", "n = wins + losses", "n = len(a)", "q3_2_sign_test"),
    ("3_study", "min(1.0, 2 * tail / 2**n)", "2 * tail / 2**n", "q3_2_sign_test"),
    ("3_study", CURE, "plain_sv(f, k, budget, seed)", "q3_3_terms q3_3_cure"),
    ("3_study", CURE, "blind_kicks(f, k, budget, seed, rate=0.1)", "q3_3_cure"),
    ("3_study", CURE, "blind_kicks(f, k, budget, seed, rate=0.5)", "q3_3_cure"),
    ("3_study", CURE, "treated_sv(f, k, budget + 20, seed, never_twice)", "q3_3_terms q3_3_cure"),
    (
        "3_study",
        CURE,
        "cc.swap_search(f, k, evaluations=budget, seed=seed).selection",
        "q3_3_terms q3_3_cure",
    ),
]


@pytest.mark.parametrize("assignment", OTHER_METHODS)
def test_model_answers_pass_on_another_market(shared_rival, assignment):
    assert failures(assignment, "Zoë 7") == set()


@pytest.mark.parametrize("assignment", OTHER_METHODS)
def test_other_correct_methods_pass(shared_rival, assignment):
    assert failures(assignment, answers=OTHER_METHODS[assignment]) == set()


@pytest.mark.parametrize(("assignment", "old", "new", "lost"), MISTAKES)
def test_a_mistake_fails_its_own_checks_and_no_other_of_that_question(
    shared_rival, assignment, old, new, lost
):
    assert failures(assignment, edit=(old, new), only=lost[:4]) == set(lost.split())


# Lesson 11's searches, as a learner might write them, and the mixed swarm begun as plain SV.
MIXED = """
def cured_sv(f, k, budget, seed):
    dice = cc.Dice(seed)
    order = dice.order(f.n)
    x, v = dice.start(20, f.n)
    held = cc.top_k(x, k, order)
    bests = Bests(held, f(held))
    for t in range(1, budget // 20):
        r1, r2 = dice.roll(x.shape), dice.roll(x.shape)
        v = np.clip(cc.velocity(v, held, bests.p, bests.g, 0.4, 1.5, 1.5, r1, r2), -1, 1)
        x = np.clip(held + v, 0, 1) if t <= {plain} else x + v
        x = x if t <= {plain} else {wall}
        held = cc.top_k(x, k, order)
        bests.update(held, f(held))
    return np.flatnonzero(bests.g)
"""
WALLS = [
    "x.clip(0, 1)",
    "1 - abs(1 - abs(x))",
    "np.where(abs(x - 0.5) > 0.5, dice.roll(x.shape), x)",
]
ANNEALING = """
def cured_sv(f, k, budget, seed):
    rng = np.random.default_rng(seed)
    held = best = (rng.permutation(f.n) < k)[None] * 1.0
    value = record = f(held)[0]
    for temperature in np.geomspace(3e-5, 1e-6, budget - 1):
        trial = kick(held, 1, rng)
        if (worth := f(trial)[0]) > record:
            best, record = trial, worth
        if worth > value - temperature * rng.exponential():
            held, value = trial, worth
    return np.flatnonzero(best)
"""


@pytest.mark.parametrize("code", [ANNEALING, *(MIXED.format(plain=0, wall=wall) for wall in WALLS)])
def test_copying_lesson_11_earns_nothing_for_the_cure(code):
    lost = failures("3_study", answers={"answer_3_3": code}, only="q3_3")
    assert lost == {"q3_3_terms", "q3_3_cure"}


def test_a_mixed_swarm_that_keeps_the_terms_misses_the_bar(shared_rival):
    code = MIXED.format(plain=5, wall=WALLS[2])  # redrawing, with which it does best
    assert failures("3_study", answers={"answer_3_3": code}, only="q3_3") == {"q3_3_cure"}


def test_lesson_11s_mutation_misses_the_bar(shared_rival):
    mutated = "np.where(dice.roll(x.shape) < 0.05, dice.roll(x.shape), (held + v).clip(0, 1))"
    code = MIXED.format(plain=5, wall=mutated)
    assert failures("3_study", answers={"answer_3_3": code}, only="q3_3") == {"q3_3_cure"}


ON_G = """
def cured_sv(f, k, budget, seed):
    rng = np.random.default_rng(seed)

    def treat(x, bests):
        idle = (x == bests.g).all(axis=1)
        x[idle] = kick(x[idle], 1, rng)
        return x

    return treated_sv(f, k, budget, seed, treat)
"""


def test_a_cure_from_the_hint_survives_40_unlucky_seeds_in_a_copy_already_handed_out(monkeypatch):
    """On this market it wins 56% on the first 40 seeds, which used to earn nothing."""
    monkeypatch.setattr(checking, "MOST_SECONDS", 3600)
    path = SOURCE / "earlier" / "3_study.2.ipynb"
    assert not failures("3_study", "student 2", {"answer_3_3": ON_G}, only="q3_3_cure", path=path)


def test_the_check_that_students_see_passes_the_model_cure():
    source = json.loads((SOURCE / "3_study" / "3_study.ipynb").read_bytes())
    answers = {c["id"]: "".join(c["source"]) for c in source["cells"] if c["id"][:6] == "answer"}
    path = SOURCE.parent / "release" / "3_study" / "3_study.ipynb"
    assert not failures("3_study", "model", answers, only="q3_3_cure", path=path)


@pytest.mark.parametrize(
    ("true_rate", "fewest", "most"), [(0.5, 0, 9), (0.6, 191, 200), (0.65, 200, 200)]
)
def test_how_often_a_long_match_ends_above_the_bar(true_rate, fewest, most):
    """One normal value beats another with chance Φ(shift / √2)."""
    shift = 2**0.5 * NormalDist().inv_cdf(true_rate)
    rng = np.random.default_rng(0)
    matches = [
        checking.long_match(lambda _: rng.normal(shift), lambda _: rng.normal(), bar=0.55)
        for _ in range(200)
    ]
    assert fewest <= sum(rate >= 0.55 for rate, _ in matches) <= most


@pytest.mark.parametrize(
    ("rate", "runs", "referred"),
    [(0.55, 400, False), (0.51, 400, True), (0.49, 160, False), (0.4, 40, True), (0.3, 40, False)],
)
def test_a_miss_is_left_to_the_marker_if_it_is_near_or_undecided(rate, runs, referred):
    with pytest.raises(checking.TooClose) if referred else nullcontext():
        checking.refer_a_near_miss(rate, runs, bar=0.55)


@pytest.mark.parametrize("name", ["3_study/3_study", "earlier/3_study.1", "earlier/3_study.2"])
def test_every_edition_leaves_a_near_miss_to_the_marker(monkeypatch, name):
    def near_miss(search, rival, bar, **options):
        search(0)
        return bar - 0.01, 1

    monkeypatch.setattr(checking, "long_match", near_miss)
    lost = errors("3_study", only="q3_3_cure", path=SOURCE / f"{name}.ipynb")
    assert isinstance(lost["q3_3_cure"], checking.TooClose)


def test_when_a_long_match_ends(monkeypatch):
    def match(**options):
        return checking.long_match(lambda seed: seed % 2, lambda _: 0, bar=0.75, **options)

    assert match() == (0.75, checking.MOST_RUNS)  # half are wins, and half are ties
    assert match(enough_at_first=0.75) == (0.75, 40)
    monkeypatch.setattr(checking, "MOST_SECONDS", -1)
    assert match() == (0.75, 40)


def test_the_sign_test_may_count_with_numpys_integers():
    edit = ("int(np.sum(a > b)), int(np.sum(a < b))", "np.sum(a > b), np.sum(a < b)")
    assert failures("3_study", edit=edit, only="q3_2") == set()


def test_the_advice_keeps_the_limit_and_no_legal_swap_improves_it():
    notebook = json.loads((SOURCE / "1_mapping" / "1_mapping.ipynb").read_bytes())
    scope = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code" and cell["id"][0] != "q" and cell["id"] != "a1_race":
            exec("".join(cell["source"]), scope)
    market, sector, f = scope["market"], scope["sector"], scope["f"]
    advice = scope["advise"]()["two a sector"]
    best = {market.names.index(name) for name in advice.index[advice > 0]}
    swaps = [
        list(best - {i} | {j}) for i in best for j in range(market.n) if j == i or j not in best
    ]
    legal = [swap for swap in swaps if np.bincount(sector[swap]).max() <= 2]
    assert len(best) == 10 and set(legal[f(cc.indicator(legal, market.n)).argmax()]) == best


def test_typed_numbers_count_on_ones_own_market_only(capsys):
    shown = "f(cc.indicator(best, market.n))"
    failures("1_mapping", "pal", edit=(shown, f"print(*{shown}, sep=', ')"), only="nothing")
    numbers = capsys.readouterr().out.splitlines()[-1]
    typed = {"answer_1_5_price": f"with_rule, without_rule = {numbers}"}
    assert failures("1_mapping", "pal", typed, only="q1_5") == set()
    assert failures("1_mapping", "me", typed, only="q1_5") == {"q1_5_price"}


def test_a_market_never_changes():
    market = student_market("0012345")
    content = np.append(market.mean, market.cov).astype("<f8").tobytes()
    digest = hashlib.sha256(content + " ".join(market.names).encode()).hexdigest()
    assert digest[:16] == "404c6d30726f06e5"


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("ab123", " AB 123\u00a0", True),
        ("Zo\u00eb", "zoe\u0308", True),  # macOS spells file names the second way
        ("123", "\uff11\uff12\uff13\u200b", True),
        ("cs/24/7", "CS_24_7", True),
        ("007", "7", False),
        ("zoë", "zoe", False),
        ("王伟", "王芳", False),
    ],
)
def test_which_ids_share_a_market(one, other, same):
    assert np.array_equal(student_market(one).mean, student_market(other).mean) == same


def test_an_id_must_be_text_and_not_blank():
    with pytest.raises(TypeError, match="in quotes"):
        student_market(12345)
    with pytest.raises(ValueError, match="Type your student ID"):
        student_market(" ")


def test_the_largest_sector_is_booming():
    for student in range(10):
        market = student_market(str(student))
        _, sector = np.unique([name[:4] for name in market.names], return_inverse=True)
        largest = sector == np.bincount(sector).argmax()
        assert largest[cc.swap_search(cc.MeanVariance(market), 10).selection].sum() > 2
