FINAL = "def final_selection(g, k, order):\n    return "
START = """
def one_loop(f, k, keep, c=1.5, w=0.4, particles=50, iterations=60, seed=0):
    rng = np.random.default_rng(seed)
    shape = (particles, f.n)
    order = rng.permutation(f.n)
    x = rng.uniform(0, 1, shape)
    v = rng.uniform(-1, 1, shape)
    held = cc.top_k(x, k, order)
    x = keep(x, held)  # start"""
LOOP = f"""{START}
    bests = cc.Bests(x, f(held))
    history = [bests.g_value]
    for _ in range(iterations):
        r1, r2 = rng.random((2, *shape))
        v = cc.velocity(v, x, bests.p, bests.g, w, c, c, r1, r2).clip(-1, 1)
        x = (x + v).clip(0, 1)
        held = cc.top_k(x, k, order)
        x = keep(x, held)  # step
        bests.update(x, f(held))
        history.append(bests.g_value)
    return np.flatnonzero(cc.top_k(bests.g, k, order)), history
"""
LEADERS = "np.flatnonzero(cc.top_k(bests.g, k, order))"
ONE_BY_ONE = f"""{START}
    p, scores = x.copy(), [f(row) for row in held]
    history = [max(scores)]
    for _ in range(iterations):
        g = p[np.argmax(scores)].copy()
        r1 = rng.uniform(0, 1, shape)
        r2 = rng.uniform(0, 1, shape)
        for i in range(particles):
            v[i] = np.clip(w * v[i] + c * r1[i] * (p[i] - x[i]) + c * r2[i] * (g - x[i]), -1, 1)
            moved = np.clip(x[i] + v[i], 0, 1)
            mine = cc.top_k(moved, k, order)
            x[i] = keep(moved, mine)
            if f(mine) > scores[i]:
                p[i], scores[i] = x[i], f(mine)
        history.append(max(scores))
    best = cc.top_k(p[np.argmax(scores)], k, order)
    return [i for i in range(f.n) if best[i]], history
"""

RIGHT = {
    "one_loop": [LOOP, ONE_BY_ONE],
    "resting_place": ["resting_place = 0.5", "resting_place = 0.1 + 0.24 / (1 - 0.4)"],
    "final_selection": [
        FINAL + "np.flatnonzero(cc.top_k(g, k, order))",
        FINAL + "set(sorted(order, key=lambda stock: -g[stock])[:k])",
    ],
}
WRONG = {
    "one_loop": [
        LOOP.replace("w, c, c", "0.4, c, c"),
        LOOP.replace("history = [bests.g_value]", "history = []"),
        ONE_BY_ONE.replace(".copy()\n        r1", "\n        r1"),  # the leader changes mid-step
    ],
    "resting_place": [f"resting_place = {end}" for end in (1.1, 0.34, 0.4, 0.7)],
    "final_selection": [
        FINAL + "np.flatnonzero(cc.top_k(g, k))",
        FINAL + "np.argsort(-g[order], kind='stable')[:k]",
        FINAL + "np.flatnonzero(g == 1)",
        FINAL + "cc.top_k(g, k, order)",
    ],
}
SAYS = {
    "one_loop": [
        (LOOP.replace("f(held)", "f(x)"), "Score the portfolio"),
        (LOOP.replace("(x, f(held))", "(held, f(held))"), "remember x"),
        (LOOP.replace("keep(x, held)  # step", "held"), "let `keep` decide"),
        (LOOP.replace("keep(x, held)  # step", "x"), "replace x with h(x)"),
        (LOOP.replace("keep(x, held)  # start", "x"), "the start too"),
        (LOOP.replace("bests.update(x, f(held))", "bests = cc.Bests(x, f(held))"), "forgets"),
        (LOOP.replace("(bests.g, k, order)", "(bests.g, k)"), "map it with `order`"),
        (LOOP.replace("update(x, f(held))", "update(x, f(x))"), "Score the portfolio"),
        (LOOP.replace("update(x, f(held))", "update(held, f(held))"), "remember x"),
        (LOOP.replace("cc.top_k(bests.g, k, order)", "bests.g"), "map it first"),
        (LOOP.replace(LEADERS, "np.argsort(bests.g)[-k:]"), "map it with `order`"),
        (ONE_BY_ONE.replace("> scores", ">= scores"), "strictly higher"),
    ],
    "resting_place": [
        ("resting_place = 0.5, False", "Give one number"),
        ("resting_place = 0.34", "after one step"),
    ],
    "final_selection": [
        (FINAL + "cc.top_k(g, k, order)", "0/1 vector"),
        (FINAL + "cc.top_k(g, k, order) > 0", "0/1 vector"),
        (FINAL + "np.flatnonzero(g == 1)", "it should list 2"),
        (FINAL + "order[np.argsort(g[order], kind='stable')[::-1][:k]]", "differ in a tie"),
    ],
}
