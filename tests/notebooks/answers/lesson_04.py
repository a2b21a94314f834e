LOOP = """
def sv_loop(f, k, c=1.5, w=0.4, particles=50, iterations=60, seed=0):
    rng = np.random.default_rng(seed)
    shape = (particles, f.n)
    order = rng.permutation(f.n)
    x = rng.uniform(0, 1, shape)
    v = rng.uniform(-1, 1, shape)
    x = cc.top_k(x, k, order=order)
    p, p_values = x.copy(), f(x)
    history = [p_values.max()]
    for _ in range(iterations):
        g = p[p_values.argmax()]
        r1, r2 = rng.random(shape), rng.random(shape)
        v = (w * v + c * (r1 * (p - x) + r2 * (g - x))).clip(-1, 1)
        x = (x + v).clip(0, 1)
        x = cc.top_k(x, k, order)
        values = f(x)
        better = values > p_values
        p[better], p_values[better] = x[better], values[better]
        history.append(p_values.max())
    return np.flatnonzero(p[p_values.argmax()]), np.array(history)
"""
STOCKS = "np.flatnonzero(p[p_values.argmax()])"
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
    "sv_loop": [
        LOOP.replace("values = f(x)\n", "values = np.array([f(row) for row in x])\n"),
        LOOP.replace(STOCKS, f"set({STOCKS})").replace("values > p", "values >= p"),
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
    "sv_loop": [
        LOOP.replace(*change)
        for change in (
            ("w * v", "0.4 * v"),
            ("c * (r1", "1.5 * (r1"),
            ("append(p_values.max())", "append(values.max())"),
            (STOCKS, "np.flatnonzero(x[0])"),
        )
    ],
}
SAYS = {
    "frozen_margin": [("margin = 0.2", "Here w is 0.3")],
    "sv_move": [
        (MOVE + "cc.top_k(np.clip(x, 0, 1), k, order)", "Add v to x"),
        (MOVE + "cc.top_k(np.clip(x + v, 0, 1), k)", "Give `order` to h"),
        (MOVE + "cc.top_k(x + v, k, order)", "Clip before h:"),
        (MOVE + "np.clip(cc.top_k(x + v, k), 0, 1)", "Clip before h, and give it `order`"),
    ],
    "is_frozen": [
        (FROZEN + "(x == g) & (p == g)", ".all()"),
        (FROZEN + "x == g and p == g", "End each comparison with `.all()`"),
    ],
    "sv_loop": [
        (LOOP.replace(old, new), words)
        for old, new, words in (
            ("values = f(x)", "values = utility(x)", "Score with `f`"),
            (".clip(-1, 1)", ".clip(0, 1)", "may be negative"),
            ("r1 * (p - x) + r2 * (g - x)", "r1 * (g - x) + r2 * (p - x)", "are swapped"),
            ("values > p_values", "values < p_values", "A higher score is better"),
            (".clip(-1, 1)", "", "Clip the velocity to [-1, 1]."),
            (".clip(0, 1)", "", "Clip x to [0, 1] before h"),
            ("w * v + ", "", "lacks its inertia"),
            ("(x + v)", "x", "never move"),
            ("cc.top_k(x, k, order)", "cc.top_k(x, k)", "Give `order` to h"),
            ("cc.top_k(x, k, order=order)", "x", "Map the start"),
            ("cc.top_k(x, k, order)", "x", "replace x with h(x)"),
            ("r2 * (", "r1 * (", "its own random numbers"),
            (STOCKS, "p[p_values.argmax()]", "np.flatnonzero"),
            (STOCKS, "np.flatnonzero(g)", "after the last iteration"),
            (f"{STOCKS}, ", "", "Return two things"),
        )
    ],
}
