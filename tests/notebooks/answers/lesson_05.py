REFLECT, FINAL = "def reflect(x):\n    return ", "def final_selection(g, k, order):\n    return "
LINE = "def the_one_line(x, held, variant):\n    return "

RIGHT = {
    "overshoot": ["landing = 0.8", "landing = 0.6 + 0.4 * np.float32(0.5)"],
    "resting_place": ["resting_place = 0.5", "resting_place = 0.1 + 0.24 / (1 - 0.4)"],
    "reflect": [
        REFLECT + "[-a if a < 0 else 2 - a if a > 1 else a for a in x]",
        REFLECT + "2 * x.clip(0, 1) - x",
    ],
    "final_selection": [
        FINAL + "np.flatnonzero(cc.top_k(g, k, order))",
        FINAL + "set(sorted(order, key=lambda stock: -g[stock])[:k])",
    ],
    "the_one_line": [
        LINE + "{'sv': held, 'cv': x}[variant].copy()",
        LINE + "np.where(variant == 'cv', x, held)",
    ],
}
WRONG = {
    "overshoot": [f"landing = {end}" for end in (0.7, 0.5, 0.94, -0.6)],
    "resting_place": [f"resting_place = {end}" for end in (1.1, 0.34, 0.4, 0.7)],
    "reflect": [
        REFLECT + "np.clip(x, 0, 1)",
        REFLECT + "x % 1",
        REFLECT + "np.where(x > 1, 2 - x, x)",
        REFLECT + "np.where(x > 1, x - 1, np.abs(x))",
    ],
    "final_selection": [
        FINAL + "np.flatnonzero(cc.top_k(g, k))",
        FINAL + "np.argsort(-g[order], kind='stable')[:k]",
        FINAL + "np.flatnonzero(g == 1)",
        FINAL + "cc.top_k(g, k, order)",
    ],
    "the_one_line": [
        LINE + "x if variant == 'sv' else held",
        LINE + "held if variant else x",
        LINE + "held if variant == 'sv' else x * held",
        LINE + "x.round() if variant == 'sv' else x",
    ],
}
SAYS = {
    "overshoot": [
        ("landing = 1.4 * (0.6 - 0.1)", "That is the velocity"),
        ("landing = 0.6", "g itself"),
    ],
    "resting_place": [
        ("resting_place = 0.5, False", "Give one number"),
        ("resting_place = 0.34", "after one step"),
    ],
    "final_selection": [
        (FINAL + "cc.top_k(g, k, order)", "0/1 vector"),
        (FINAL + "cc.top_k(g, k, order) > 0", "0/1 vector"),
        (FINAL + "np.flatnonzero(g == 1)", "it should list 2"),
    ],
}
