"""Right and wrong answers to the exercises of lesson 11."""

REDRAW = "np.where((x < 0) | (x > 1), rng.random(x.shape), x)"


def loop(
    pulls="held",
    start="x",
    best="held",
    clip=".clip(-1, 1)",
    w=0.4,
    c1="c",
    walls=REDRAW,
    leader="p[p_values.argmax()]",
    answer="np.flatnonzero(cc.top_k(p[p_values.argmax()], k))",
):
    return f"""
def mixed_search(f, k, c, particles, iterations, seed):
    rng = np.random.default_rng(seed)
    v = rng.uniform(-1, 1, (particles, f.n))
    x = rng.random(v.shape)
    held = cc.top_k(x, k)
    p, p_values = {best}.copy(), f(held)
    first = p[p_values.argmax()].copy()
    for _ in range(iterations):
        g = {leader}
        own, social = rng.random(x.shape) * (p - {pulls}), rng.random(x.shape) * (g - {pulls})
        v = ({w} * v + {c1} * own + c * social){clip}
        x = {start} + v
        x = {walls}
        held = cc.top_k(x, k)
        values = f(held)
        better = values > p_values
        p[better], p_values[better] = {best}[better], values[better]
    return {answer}
"""


ONE_PARTICLE_AT_A_TIME = f"""
def mixed_search(f, k, c, particles, iterations, seed):
    rng = np.random.default_rng(seed)
    swarm = [[rng.random(f.n), np.zeros(f.n), None, -np.inf] for _ in range(particles)]
    g, g_value = None, -np.inf
    for _ in range(iterations):
        for particle in swarm:
            x, v, p, p_value = particle
            held = 1.0 * (x >= np.sort(x)[-k])
            value = f(held)
            if value > p_value:
                p, p_value = held, value
            if value > g_value:
                g, g_value = held, value
            r1, r2 = rng.random((2, f.n))
            v = np.clip(0.4 * v + c * r1 * (p - held) + c * r2 * (g - held), -1, 1)
            x = x + v
            particle[:] = {REDRAW}, v, p, p_value
    return [i for i in range(f.n) if g[i]]
"""


def accept(rule):
    return f"import math\ndef accept(change, temperature, u):\n    return {rule}"


def value(rule):
    return f"def tested_value(tuning, test):\n    return {rule}"


RIGHT = {
    "mixed_search": [loop(), ONE_PARTICLE_AT_A_TIME],
    "annealing_rule": [
        accept("u < math.exp(min(0, change) / temperature)"),
        accept("change > temperature * math.log(u)"),
        accept("u < np.exp(change / temperature)"),
        accept("u < math.exp(change / temperature)"),
    ],
    "tested_value": [
        value("max(zip(np.median(tuning, axis=1), np.median(test, axis=1)))[1]"),
        value("pd.DataFrame(test).median(axis=1)[pd.DataFrame(tuning).median(axis=1).idxmax()]"),
    ],
}
WRONG = {
    "mixed_search": [loop(w=1), loop(walls="x"), loop(best="x", clip="")],
    "annealing_rule": [
        accept("change > 0"),
        accept("change >= 0 or u > np.exp(change / temperature)"),
        accept("u < np.exp(-change / temperature)"),
        accept("change >= 0 or u < np.exp(change * temperature)"),
        accept("u < np.exp(-abs(change) / temperature)"),
    ],
    "tested_value": [
        value("np.median(test, axis=1).max()"),
        value("np.median(tuning, axis=1).max()"),
        value("np.median(test[tuning.mean(axis=1).argmax()])"),
        value("np.median(test[tuning.max(axis=1).argmax()])"),
    ],
}
SAYS = {
    "mixed_search": [
        (loop(clip=""), "within [-1, 1]"),
        (loop(w=0), "keeps a share"),
        (loop(c1=0), "its own best"),
        (loop(pulls="x"), "Measure the pulls"),
        (loop(start="held"), "as SV's do"),
        (loop(pulls="x", best="x"), "as CV's do"),
        (loop(best="x"), "A best stores"),
        (loop(walls="x.clip(0, 1)"), "Redraw"),
        (loop(leader="first"), "kept up to date"),
        (loop(answer="p_values.max()"), "Return the indices"),
        (loop(answer="np.flatnonzero(first)"), "a better portfolio"),
    ],
    "annealing_rule": [
        (accept("change >= 0 or u > np.exp(change / temperature)"), "u is below"),
        (accept("change >= 0 or u < np.exp(-change / temperature)"), "no minus sign"),
        (accept("change >= 0 or u < np.exp(change * temperature)"), "Divide"),
    ],
    "tested_value": [
        (value("np.median(test, axis=1).max()"), "Which runs"),
        (value("np.median(tuning, axis=1).max()"), "tuning value"),
        (value("np.median(test[tuning.mean(axis=1).argmax()])"), "not the mean"),
    ],
}
