"""Swarms as learners might write them, right and wrong, for the check of project 1.

Each is source code. Most are one of three styles with a few pieces replaced.
"""

import random

import numpy as np

HEAD = "def my_swarm(f, k, variant, c, particles, iterations, seed):"

TABLES = f"""
def h(x, k):
    held = np.zeros(x.shape)
    np.put_along_axis(held, np.argsort(-x, kind="stable")[..., :k], 1, axis=-1)
    return held

{HEAD}
    rng = np.random.default_rng(seed)
    shape = (particles, f.n)
    x = rng.uniform(0, 1, shape)
    v = rng.uniform(-1, 1, shape)
    if variant == "sv": x = h(x, k)
    p, p_values = x.copy(), f(h(x, k))
    g, g_value = p[p_values.argmax()].copy(), p_values.max()
    for t in range(iterations):
        r1, r2 = rng.random(shape), rng.random(shape)
        v = np.clip(0.4 * v + c * r1 * (p - x) + c * r2 * (g - x), -1, 1)
        x = np.clip(x + v, 0, 1)
        held = h(x, k)
        if variant == "sv": x = held
        values = f(held)
        better = values > p_values
        p[better] = x[better]
        p_values[better] = values[better]
        if values.max() > g_value: g, g_value = x[values.argmax()].copy(), values.max()
    return np.flatnonzero(h(g, k))
"""

# Plain Python, one particle at a time. The leader changes as soon as a particle beats it.
LISTS = f"""
{HEAD}
    dice = random.Random(seed)
    def top(x): return sorted(range(f.n), key=lambda j: x[j])[-k:]
    def h(x):
        chosen = top(x)
        return [int(j in chosen) for j in range(f.n)]
    def score(x): return f([h(x)])[0]
    xs, vs, ps, scores = [], [], [], []
    for i in range(particles):
        x = [dice.random() for j in range(f.n)]
        xs.append(h(x) if variant == "sv" else x)
        vs.append([dice.uniform(-1, 1) for j in range(f.n)])
        ps.append(list(xs[i]))
        scores.append(score(x))
    g = ps[scores.index(max(scores))]
    for t in range(iterations):
        for i in range(particles):
            x, v, p = xs[i], vs[i], ps[i]
            for j in range(f.n):
                pull = c * dice.random() * (p[j] - x[j]) + c * dice.random() * (g[j] - x[j])
                v[j] = max(-1, min(1, 0.4 * v[j] + pull))
                x[j] = max(0, min(1, x[j] + v[j]))
            if variant == "sv": xs[i] = h(x)
            value = score(x)
            if value > scores[i]: ps[i], scores[i] = list(xs[i]), value
            g = ps[scores.index(max(scores))]
    return top(g)
"""

# Score first and move afterwards, with bests that start at minus infinity.
SCORE_FIRST = f"""
{HEAD}
    np.random.seed(seed)
    x = np.random.rand(particles, f.n)
    v = 2 * np.random.rand(particles, f.n) - 1
    p, p_values, best, best_value = np.zeros_like(x), np.full(particles, -np.inf), None, -np.inf
    for t in range(iterations):
        for i in range(particles):
            chosen = np.argpartition(x[i], -k)[-k:]
            held = np.isin(np.arange(f.n), chosen)
            if variant == "sv": x[i] = held
            value = f(held)
            if value >= p_values[i]: p[i], p_values[i] = x[i], value
            if value > best_value: best, best_value = set(chosen), value
        v *= 0.4
        v += c * np.random.rand(*x.shape) * (p - x)
        v += c * np.random.rand(*x.shape) * (p[p_values.argmax()] - x)
        v = v.clip(-1, 1)
        x += v
        x = x.clip(0, 1)
    return best
"""


def edit(source, *changes):
    """Replace each old piece by the new one after it."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in source, old
        source = source.replace(old, new)
    return source


def built(source):
    namespace = {"np": np, "random": random, "__name__": "__main__"}
    exec(source, namespace)
    return namespace["my_swarm"]


RANKING = 'np.argsort(-x, kind="stable")'
RETURN = "return np.flatnonzero(h(g, k))"
NEW_LEADER = "if values.max() > g_value: g, g_value = x[values.argmax()].copy(), values.max()"
DRAWS = "r1, r2 = rng.random(shape), rng.random(shape)"
WALLS = "x = np.clip(x + v, 0, 1)"
RESET = 'if variant == "sv": x = held'
IS_SV = 'variant == "sv"'
SHAPE = "shape = (particles, f.n)"

RIGHT = {
    "tables": TABLES,
    "lists": LISTS,
    "score first": SCORE_FIRST,
    "no seed": edit(TABLES, "default_rng(seed)", "default_rng()"),
    "always the same seed": edit(TABLES, "default_rng(seed)", "default_rng(42)"),
    "old generator": edit(TABLES, "default_rng", "RandomState"),
    "unstable sort": edit(TABLES, RANKING, "np.argsort(x)[..., ::-1]"),
    "argpartition": edit(TABLES, RANKING, "np.argpartition(-x, k - 1)"),
    "shuffled ties": edit(
        TABLES,
        RANKING,
        "(o := np.random.default_rng(1).permutation(x.shape[-1]))"
        '[np.argsort(-x[..., o], kind="stable")]',
    ),
    "start not mapped": edit(TABLES, 'if variant == "sv": x = h(x, k)', "pass"),
    "leader from the bests": edit(TABLES, NEW_LEADER, "g = p[p_values.argmax()]"),
    "scores its bests again": edit(
        TABLES,
        "values > p_values",
        "values > f(h(p, k))",
        NEW_LEADER,
        "g = max(p, key=lambda best: f(h(best, k))).copy()",
    ),
    "keeps old answers": edit(
        LISTS,
        "def score(x): return f([h(x)])[0]",
        "known = {}\n    def score(x):\n        row = tuple(h(x))\n"
        "        if row not in known: known[row] = f(row)\n        return known[row]",
    ),
    "last particle first": edit(
        LISTS,
        "        for i in range(particles):\n",
        "        for i in range(particles)[::-1]:\n",
    ),
    "particles in any order": edit(
        LISTS,
        "        for i in range(particles):\n",
        "        for i in dice.sample(range(particles), particles):\n",
    ),
    "leader once an iteration": edit(LISTS, "            g = ps", "        g = ps"),
    "a sorted tuple": edit(LISTS, "return top(g)", "return tuple(sorted(top(g)))"),
    "what np.where gives": edit(TABLES, RETURN, "return np.where(h(g, k) == 1)"),
    "minimises minus f": edit(
        LISTS,
        "f([h(x)])",
        "-f([h(x)])",
        "max(scores)",
        "min(scores)",
        "value > scores",
        "value < scores",
    ),
    "reflecting walls": edit(TABLES, WALLS, "x = 1 - abs(1 - abs(x + v))"),
    "start not mapped, in lists": edit(LISTS, 'h(x) if variant == "sv" else x', "x"),
    "moves before it scores": edit(TABLES, "f(h(x, k))\n", "np.full(particles, -np.inf)\n"),
    "single precision": edit(TABLES, WALLS, f"{WALLS}.astype(np.float32)"),
}

# What is wrong with each: words that the check must say, and the swarms that it must say them to.
WRONG = {
    "wrong way round": {
        "swapped": edit(TABLES, IS_SV, 'variant == "cv"'),
        "swapped, in lists": edit(LISTS, IS_SV, 'variant != "sv"'),
    },
    "Both variants behave like CV": {
        "never replaces": edit(SCORE_FIRST, IS_SV, "False"),
        "capital letters": edit(TABLES, '"sv"', '"SV"'),
        "replaces only at the start": edit(TABLES, RESET, "pass"),
    },
    "Both variants behave like SV": {
        "always replaces": edit(TABLES, IS_SV, "True"),
        "always replaces, in lists": edit(LISTS, IS_SV, "variant"),
    },
    "CV's bests": {
        "CV remembers selections": edit(
            SCORE_FIRST, "p_values[i] = x[i], value", "p_values[i] = held, value"
        ),
        "selections after a gain": edit(LISTS, "= list(xs[i]), value", "= h(x), value"),
        "selections after a gain, in tables": edit(
            TABLES,
            "= x[better]",
            "= held[better]",
            "= x[values.argmax()]",
            "= held[values.argmax()]",
        ),
        "only p is a selection": edit(TABLES, "p[better] = x[better]", "p[better] = held[better]"),
        "only g is a selection": edit(TABLES, "= x[values.argmax()]", "= held[values.argmax()]"),
    },
    "SV's bests": {
        "SV remembers before it maps": edit(
            SCORE_FIRST,
            'if variant == "sv": x[i] = held',
            "pass",
            "            if value > best_value",
            '            if variant == "sv": x[i] = held\n            if value > best_value',
        ),
    },
    "no memory": {
        "no pull to p": edit(TABLES, "c * r1 * (p - x) + ", ""),
        "both pulls to g": edit(LISTS, "p[j] - x[j]", "g[j] - x[j]"),
        "p is always replaced": edit(TABLES, "p[better] = x[better]", "p = x.copy()"),
    },
    "never replaced": {"p stays at the start": edit(TABLES, "p[better] = x[better]", "pass")},
    "Store a copy": {
        "p is x after a gain": edit(LISTS, "= list(xs[i]), value", "= xs[i], value"),
    },
    "score of a personal best": {
        "old scores, and the leader from them": edit(
            TABLES, "p_values[better] = values[better]", "", NEW_LEADER, "g = p[p_values.argmax()]"
        ),
        "old scores": edit(TABLES, "p_values[better] = values[better]", "pass"),
    },
    "do not follow the leader": {
        "no pull to g": edit(TABLES, " + c * r2 * (g - x)", ""),
        "both pulls to p": edit(LISTS, "g[j] - x[j]", "p[j] - x[j]"),
        "the worst leads": edit(SCORE_FIRST, "argmax", "argmin"),
    },
    "first leader": {
        "g stays at the start": edit(
            TABLES, NEW_LEADER, "pass", RETURN, "return np.flatnonzero(h(p[p_values.argmax()], k))"
        ),
    },
    "guessing": {
        "guesses": edit(TABLES, WALLS, "x = rng.random(shape)"),
        "pushes": edit(TABLES, "(p - x)", "(x - p)", "(g - x)", "(x - g)"),
    },
    "for every coordinate": {
        "one r for all": edit(TABLES, DRAWS, "r1, r2 = rng.random(2)"),
        "one r a particle": edit(TABLES, DRAWS, "r1, r2 = rng.random((2, particles, 1))"),
    },
    "free to be negative": {"v clipped like x": edit(TABLES, "(g - x), -1, 1", "(g - x), 0, 1")},
    "only once, before": {
        "r drawn once": edit(TABLES, DRAWS, "pass", SHAPE, f"{SHAPE}; {DRAWS}"),
        "seeded in the loop": edit(TABLES, DRAWS, f"rng = np.random.default_rng(seed); {DRAWS}"),
    },
    "stand still": {
        "no inertia": edit(TABLES, "0.4 * v + ", ""),
        "starts at rest": edit(TABLES, "rng.uniform(-1, 1, shape)", "np.zeros(shape)"),
    },
    "slow to stop": {
        "full inertia": edit(TABLES, "0.4 * v", "v"),
        "v is never kept": edit(TABLES, "v = np.clip(0.4", "u = np.clip(0.4", "x + v", "x + u"),
    },
    "Use the c": {"its own c": edit(TABLES, SHAPE, f"{SHAPE}; c = 1.5")},
    "never move": {"no move": edit(TABLES, WALLS, "pass")},
    "not the best": {
        "the last position": edit(TABLES, RETURN, "return np.flatnonzero(held[-1])"),
        "the last round's best": edit(TABLES, RETURN, "return held[values.argmax()].nonzero()[0]"),
        "the leader's particle": edit(
            TABLES, RETURN, "return np.flatnonzero(held[p_values.argmax()])"
        ),
        "g forgets": edit(TABLES, "if values.max() > g_value:", "if True:"),
        "p is x": edit(LISTS, "list(xs[i])", "xs[i]"),
        "other ties at the end": edit(TABLES, RETURN, 'return np.argsort(g, kind="stable")[-k:]'),
    },
    "lowest score": {
        "minimises": edit(TABLES, "max()", "min()", " > ", " < "),
    },
    "0/1 vector": {"a mask": edit(TABLES, RETURN, "return h(g, k)")},
    "Return only": {
        "a position": edit(TABLES, RETURN, "return g"),
        "a score": edit(TABLES, RETURN, "return g_value"),
        "a pair": edit(TABLES, RETURN, f"{RETURN}, g_value"),
    },
    "Map a position": {"scores x": edit(TABLES, "f(held)", "f(x)")},
    "even when coordinates tie": {
        "a threshold": edit(
            TABLES, "    return held\n", "    return 1.0 * (x >= np.sort(x)[..., [-k]])\n"
        ),
    },
    "f.n =": {
        "its own n": edit(TABLES, "f.n", "150"),
        "scores indices": edit(SCORE_FIRST, "f(held)", "f(chosen)"),
    },
    "never called": {"its own f": edit(LISTS, "f([h(x)])[0]", "sum(x)")},
    "`return` inside": {"returns early": edit(TABLES, RETURN, f"    {RETURN}")},
    "Use the particles": {
        "its own size": edit(TABLES, "(particles, f.n)", "(30, f.n)"),
        "its own length": edit(TABLES, "range(iterations)", "range(50)"),
    },
}
