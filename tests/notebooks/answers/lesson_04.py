LOOP = """
def sv_swarm(f, k, c=1.5, w=0.4, particles=50, iterations=60, seed=0):
    rng = np.random.default_rng(seed)
    shape = (particles, f.n)
    order = rng.permutation(f.n)
    x = rng.uniform(0, 1, shape)
    v = rng.uniform(-1, 1, shape)
    x = cc.top_k(x, k, order=order)
    bests = cc.Bests(x, f(x))
    history = [bests.g_value]
    for _ in range(iterations):
        r1 = rng.random(shape)
        r2 = rng.random(shape)
        v = (w * v + c * (r1 * (bests.p - x) + r2 * (bests.g - x))).clip(-1, 1)
        x = (x + v).clip(0, 1)
        x = cc.top_k(x, k, order)
        bests.update(x, f(x))
        history.append(bests.g_value)
    return np.array(history)
"""
FROZEN, MOVE = "def is_frozen(x, p, g):\n    return ", "def sv_move(x, v, k, order):\n    return "

RIGHT = {
    "frozen_margin": ["margin = 0.4", "margin = 1 - 2 * np.float32(0.3)"],
    "is_frozen": [
        FROZEN + "all(list(row) == list(g) for row in [*x, *p])",
        FROZEN + "np.allclose(x, p) and not (p - g).any()",
    ],
    "sv_move": [
        MOVE + "cc.top_k(np.minimum(np.maximum(x + v, 0), 1), k, order).astype(int)",
        MOVE + "[cc.top_k(row.clip(0, 1), k, order=order) for row in x + v]",
    ],
    "sv_swarm": [
        LOOP,
        LOOP.replace("bests.update(x, f(x))", "bests.update(x, np.array([f(row) for row in x]))"),
        LOOP.replace("append(bests.g_value)", "append(max(history[-1], f(x).max()))"),
    ],
}
WRONG = {
    "frozen_margin": ["margin = 0.7", "margin = 0.3", "margin = 0.2"],
    "is_frozen": [
        FROZEN + "(x == p).all()",
        FROZEN + "(x == g).all()",
        FROZEN + "(p == g).all()",
        FROZEN + "(x == x[0]).all() and (x == p).all()",
        FROZEN + "(x[0] == g).all() and (p[0] == g).all()",
        FROZEN + "x == p == g",
    ],
    "sv_move": [
        MOVE + "np.clip(x + v, 0, 1).round()",
        MOVE + "cc.top_k(x + v, k, order)",
        MOVE + "cc.top_k(np.clip(x + v, 0, 1), k)",
        MOVE + "cc.top_k(np.clip(x + v, 0, 1), 1, order)",
    ],
    "sv_swarm": [
        LOOP.replace(*change)
        for change in (
            ("    x = cc.top_k(x, k, order=order)\n", ""),
            ("        x = cc.top_k(x, k, order)\n", ""),
            ("cc.top_k(x, k, order)", "cc.top_k(x, k)"),
            (".clip(-1, 1)", ""),
            (".clip(0, 1)", ""),
            ("w * v", "0.4 * v"),
            ("c * (r1", "1.5 * (r1"),
            ("r2 * (", "r1 * ("),
            ("bests.update(x, f(x))", "f(x)"),
            ("append(bests.g_value)", "append(f(x).max())"),
            ("return np.array(history)", "pass"),
        )
    ],
}
SAYS = {
    "frozen_margin": [("margin = 0.2", "Here w is 0.3")],
    "sv_move": [
        (MOVE + "cc.top_k(np.clip(x + v, 0, 1), k)", "Give `order` to h"),
        (MOVE + "cc.top_k(x + v, k, order)", "Clip before h:"),
        (MOVE + "np.clip(cc.top_k(x + v, k), 0, 1)", "Clip before h, and give it `order`"),
    ],
    "sv_swarm": [
        (LOOP.replace("bests.update(x, f(x))", "bests = cc.Bests(x, f(x))"), "forgets the past"),
        (LOOP.replace("bests.update(x, f(x))", "f(x)"), "never change"),
        (LOOP.replace(".clip(-1, 1)", ""), "Clip the velocity to [-1, 1]."),
        (LOOP.replace(".clip(0, 1)", ""), "Clip x to [0, 1] before h"),
        (LOOP.replace(".clip(0, 1)", "").replace(".clip(-1, 1)", ""), "and x to [0, 1]"),
        (LOOP.replace(", order=order)", ")").replace(", order)", ")"), "Give `order` to h"),
        (LOOP.replace("cc.top_k(x, k, order)", "cc.top_k(x, k)"), "Give `order` to h"),
        (LOOP.replace("cc.top_k(x, k, order=order)", "x"), "Map the start"),
        (LOOP.replace("cc.top_k(x, k, order)", "x"), "replace x with h(x)"),
        (LOOP.replace("r2 * (", "r1 * ("), "its own random numbers"),
    ],
}
