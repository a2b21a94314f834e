"""Judge a swarm by its behaviour, in a few short runs against a spy.

Each run is arranged so that one part of the method decides what happens. Every limit lies far
from what right swarms give and from what wrong ones give: tools/measure_swarm_check.py counts
the mistakes. A fault that hardly changes the search, such as a missing clip, is not seen.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .spying import Spy
from .verdicts import call, need, show

N, K, PARTICLES, ITERATIONS = 120, 30, 12, 14
Worth = Callable[[int, np.ndarray], float]
Run = Callable[..., Spy]
# These slips can look alike from outside.
MEMORY = (
    "Store a copy of the position, which cannot move when x does. Update the score of a personal "
    "best too. CV's bests are positions, not selections."
)


def judge(swarm: Any, seed: int = 0) -> Spy:
    """Raise `Wrong` with the first fault of `swarm`, or return the spy of one of its runs.

    Each test relies on those before it.
    """

    def run(variant: str, c: float, worth: Worth = _older, k: int = K) -> Spy:
        f = Spy(N, k, worth)
        answer = call(swarm, f, k, variant, c, PARTICLES, ITERATIONS, seed)
        _returns_its_best(answer, f)
        return f

    run("cv", 1.5, lambda _, row: float(row @ np.sin(np.arange(N) ** 2)))  # an ordinary problem
    run("cv", 2, lambda i, _: i, k=5)  # a late leader, with more than k items tied at the wall

    cv = run("cv", 1.5)
    _keeps_to_its_budget(cv)
    _has_both_pulls(cv)
    _mixes_selections(run("sv", 1.5))
    _has_the_one_line(run)
    _updates_its_bests(run)
    _draws_again(cv)
    _remembers_the_right_thing(run, cv)
    return cv


# What a selection is worth, if i others were seen before it. The first PARTICLES are the starts.


def _older(i: int, _: np.ndarray) -> float:
    """No move is a gain, so each start stays a personal best, and the first one leads."""
    return -i


def _first_moves(i: int, _: np.ndarray) -> float:
    """Each particle's first move is its only gain."""
    return i - 1000 if i < PARTICLES else -i


def _newer(i: int, _: np.ndarray) -> float:
    """Every move is a gain, but the very first move takes the lead and keeps it."""
    return 10_000 if i == PARTICLES else i


def _late(f: Spy) -> np.ndarray:
    return f.seen[-2 * PARTICLES :]


def _likeness(f: Spy, i: int) -> float:
    """How much the late selections share with the i-th one: 1/4 by chance, and 1 for copies."""
    return f.shared(_late(f), f.seen[i]).mean()


def _outsiders(f: Spy, bests: np.ndarray) -> float:
    """The share of the late items that come neither from one of `bests` nor from their first."""
    return 1 - f.shared(_late(f), bests | bests[0]).max(axis=1).mean()


def _selections_each(f: Spy) -> float:
    return len(f.scores) / PARTICLES


def _returns_its_best(answer: Any, f: Spy) -> None:
    need(f.scores, "Your swarm never called the f that it was given. Score with that one.")
    value = f.scores.get(_indices(answer, f), np.nan)
    need(
        value != min(f.scores.values()) or len(f.scores) == 1 or f.worth is _older,
        "Your swarm returns the selection with the lowest score. A larger f is better.",
    )
    need(
        value == max(f.scores.values()),
        "What your swarm returns is not the best selection that it scored. Return the items of "
        "the leader, the best position of the whole run, and map it with the same h as before. "
        f"If you do, look at the memory. {MEMORY}",
    )


def _indices(answer: Any, f: Spy) -> tuple[int, ...]:
    advice = f"Return only the indices of the k = {f.k} items chosen. Yours gives {show(answer)}."
    parts = list(answer) if np.iterable(answer) else [answer]
    need(len(parts) == 1 or all(np.ndim(part) == 0 for part in parts), advice)
    items = np.ravel(parts)
    need(
        len(items) != f.n or not np.isin(items, (0, 1)).all(),
        "Your swarm returns a 0/1 vector. Return the indices of its ones: np.flatnonzero does it.",
    )
    need(len(items) == len(set(items)) == f.k and set(items) <= set(range(f.n)), advice)
    return tuple(sorted(map(int, items)))


def _keeps_to_its_budget(f: Spy) -> None:
    given = f"With {PARTICLES} particles and {ITERATIONS} iterations, your swarm"
    need(
        _selections_each(f) <= ITERATIONS + 2,
        f"{given} scored {len(f.scores):,} different selections, which is too many. "
        "Use the particles and iterations that are passed in.",
    )
    need(
        f.asked >= PARTICLES * ITERATIONS / 2,
        f"{given} asked for only {f.asked} scores. Score every particle after every move. "
        "Is your `return` inside the loop?",
    )
    need(_selections_each(f) > 1, "Your particles never move. Add the velocity to the position.")


def _has_both_pulls(f: Spy) -> None:
    """A particle that never gains should swing between its start and the leader."""
    to_leader = _likeness(f, 0)
    to_own_start = f.shared(_late(f), f.seen[:PARTICLES]).max(axis=1).mean()
    need(
        to_leader > 0.45 or to_own_start > 0.53,
        "Your swarm is only guessing: its new selections are not like its best ones. Each "
        "particle needs a pull along p - x, and a pull along g - x. It keeps only 0.4 * v.",
    )
    need(
        to_leader > 0.45,
        "Your particles do not follow the leader. The velocity needs c * r2 * (g - x), where g "
        "is the best position of the whole run, and r2 has a random number for every coordinate.",
    )
    need(
        to_leader < 0.88,
        "Your particles have no memory: they leave their own bests, and all copy the leader. The "
        "velocity needs c * r1 * (p - x). Keep p as a copy, and replace it only after a gain.",
    )


def _mixes_selections(sv: Spy) -> None:
    need(
        _selections_each(sv) > 0.65 * ITERATIONS,
        "Your SV particles do not go on mixing their own best with the leader. Each needs both "
        "pulls, with r1 and r2 drawn again for every coordinate of every particle at every step. "
        "A velocity must also be free to be negative, down to -1.",
    )


def _has_the_one_line(run: Run) -> None:
    """With too weak a pull to swap an item in one step, only a kept position gets anywhere."""
    coasting = run("cv", 0, k=N // 2)
    need(
        _selections_each(coasting) < 8 or _likeness(coasting, 0) < 0.62,
        "With c = 0, your particles still follow the leader. Use the c that is passed in.",
    )
    need(
        _selections_each(coasting) < 6.4,
        "With c = 0, your particles are slow to stop. The inertia term is 0.4 * v, where v is "
        "the velocity of the step before.",
    )
    sv_keeps, cv_keeps = (_selections_each(run(variant, 0.15)) > 5 for variant in ("sv", "cv"))
    rule = 'After every move, "sv" replaces the position x with h(x), and "cv" keeps x as it is.'
    need(cv_keeps or not sv_keeps, f"Your variants are the wrong way round. {rule}")
    need(cv_keeps, f"Both variants behave like SV. {rule}")
    need(not sv_keeps, f'Both variants behave like CV. {rule} Note the small letters in "sv".')
    need(
        _selections_each(coasting) > 2,
        "With c = 0, your CV particles stand still, but inertia should carry them a little way. "
        "Start v at random between -1 and 1, and keep 0.4 * v in the new velocity.",
    )


def _updates_its_bests(run: Run) -> None:
    f = run("cv", 1.5, _newer)  # p keeps up with x, so nothing holds a particle back
    need(
        _likeness(f, PARTICLES) > 0.8 or _likeness(f, PARTICLES - 1) < 0.8,
        "Your particles follow their first leader even after a better one is found. "
        "Update g in every iteration.",
    )
    need(
        _likeness(f, PARTICLES) > 0.8,
        "Your particles are pulled back to their starts even after they find better places. "
        "A personal best is never replaced. When a particle gains, store its position in p.",
    )
    need(
        _likeness(run("cv", 1.5, _first_moves), PARTICLES) < 0.88,
        f"Your particles give up good places for worse ones. {MEMORY}",
    )


def _draws_again(cv: Spy) -> None:
    """With fixed random factors, a particle settles at one point between its two bests."""
    alike = cv.shared(_late(cv), _late(cv))
    np.fill_diagonal(alike, 0)
    need(
        alike.max(axis=1).mean() < 0.825,
        "Your CV particles settle between their two bests, as if their pulls were always the "
        "same. Draw r1 and r2 inside the loop, and make the generator only once, before it.",
    )


def _remembers_the_right_thing(run: Run, cv: Spy) -> None:
    """A best that is a position also pulls towards items that it nearly holds."""

    def outsiders_after_a_gain(variant: str) -> float:
        f = run(variant, 1.5, _first_moves)
        return _outsiders(f, f.seen[PARTICLES : 2 * PARTICLES])

    rule = "CV's bests, both p and g, must be positions, x, and not their selections, h(x)."
    need(
        _outsiders(cv, cv.seen[:PARTICLES]) > 0.03 and outsiders_after_a_gain("cv") > 0.005,
        f"Your CV can only copy items, as SV does. {rule}",
    )
    # If only one of the two bests is a selection, that one wins most disputes over an item.
    to_leader = _likeness(run("cv", 0.3, _first_moves, k=N // 2), PARTICLES)
    need(0.67 < to_leader < 0.865, f"One of your CV's pulls is much the stronger. {rule}")
    need(
        outsiders_after_a_gain("sv") < 0.04,
        "Your SV is pulled towards items that its bests do not hold. SV's bests must be 0/1 "
        "vectors, so replace x with h(x) before you remember it.",
    )
