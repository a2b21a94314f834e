FIT = "def fit(x):\n    errors = x[:, :1] * t + x[:, 1:] - y\n    return "
STEP = "def bests_after_a_step(f, x, v):\n    "
VELOCITY = "def velocity(v, x, p, g, w, c1, c2, r1, r2):\n    return "
KEEP = "def remember(p, p_values, x, values):\n    b = values > p_values\n    "

RIGHT = {
    "remember": [
        KEEP + "p[b], p_values[b] = x[b], values[b]\n    return p, p_values",
        KEEP + "return np.where(b[:, None], x, p), np.maximum(values, p_values)",
    ],
    "heavy_swarm": ["calm_c = 0.25", "calm_c = 1"],
    "fit_a_line": [
        FIT + "-(errors**2).mean(axis=1)",
        FIT + "1 / (1 + np.linalg.norm(errors, axis=1))",
        FIT + "[-sum(row**2) for row in errors]",
    ],
    "lost_memory": [
        STEP + "return [b if f(b[None]) > f(a[None]) else a for a, b in zip(x, x + v)]",
        STEP + "p, x = x, x + v\n    better = f(x) > f(p)\n    p[better] = x[better]\n    return p",
    ],
    "velocity": [
        VELOCITY + "sum([v * w, (p - x) * r1 * c1, (g - x) * r2 * c2])",
        VELOCITY + "w * v + c1 * r1 * p + c2 * r2 * g - (c1 * r1 + c2 * r2) * x",
    ],
}
WRONG = {
    "remember": [
        KEEP + "p[b] = x[b]\n    return p, p_values",
        KEEP + "p_values[b] = values[b]\n    return p, p_values",
        KEEP + "return x, values",
        KEEP.replace(">", ">=") + "p[b], p_values[b] = x[b], values[b]\n    return p, p_values",
        KEEP + "p[b], p_values[b] = x[b], values[b]\n    return p_values, p",
        KEEP + "p[b], p_values[b] = x[b], values[b]\n    return p",
    ],
    "heavy_swarm": [f"calm_c = {c}" for c in (0, 2, 1.75, -1, 1000)],
    "fit_a_line": [
        FIT + "(errors**2).sum(axis=1)",
        FIT + "-(errors**2).sum()",
        FIT + "-errors.sum(axis=1) ** 2",
        FIT + "-abs(errors).sum(axis=1)",
        FIT + "-(errors**2).sum(axis=0)",
        FIT + "np.zeros(len(x))",
    ],
    "lost_memory": [
        STEP + "return x",
        STEP + "return np.where((f(x + v) >= f(x))[:, None], x + v, x)",
        STEP + "return np.maximum(x, x + v)",
        STEP + "p = x[:]\n    x += v\n    return p",
        STEP + "return x + v if f(x + v).max() > f(x).max() else x",
    ],
    "velocity": [
        VELOCITY + "w * v + c1 * r1 * (x - p) + c2 * r2 * (x - g)",
        VELOCITY + "w * v + c1 * r1 * (p - x) + c2 * r1 * (g - x)",
        VELOCITY + "w * v + c1 * r1 * (g - x) + c2 * r2 * (p - x)",
        VELOCITY + "x + w * v + c1 * r1 * (p - x) + c2 * r2 * (g - x)",
        VELOCITY + "0.4 * v + c1 * r1 * (p - x) + c2 * r2 * (g - x)",
        VELOCITY + "np.clip(w * v + c1 * r1 * (p - x) + c2 * r2 * (g - x), -1, 1)",
    ],
}
SAYS = {
    "remember": list(
        zip(
            WRONG["remember"],
            ["height too", "its position", "best stays", "no higher", "p first", "two NumPy"],
            strict=True,
        )
    ),
    "heavy_swarm": [("calm_c = 0", "nothing pulls")],
    "lost_memory": [(STEP + "return x + v", "followed its particle")],
    "velocity": [
        *zip(
            WRONG["velocity"],
            ["point away", "number, r2", "go with p", "new position", "w times v", "not clip"],
            strict=True,
        ),
        (VELOCITY + "w * v + c1 * r1 * (p - x) + c1 * r2 * (g - x)", "strength, c2"),
    ],
}
