"""Right and wrong answers to the exercises of lesson 07."""

RUN = "my_run = cc.{}(cc.MeanVariance(cc.stylized_market({})), {})"
SHARE = (
    "def agreement(table, slack):\n    low, high, printed = table.low, table.high, table.paper\n"
)
MOVED = "def shuffled_accuracy(selection, shuffle, k):\n    return "
CHOOSE = "def choose_c(runs):\n    return "
BY_C = ".groupby('c')['value']"
WALLS = """
def keep_inside(x, rule, rng):
    outside = (x < 0) | (x > 1)
    if rule == "redraw":
        x[outside] = rng.uniform(0, 1, outside.sum())
        return x
    return x.clip(0, 1) if rule == "clip" else 2 * x.clip(0, 1) - x
"""
DRAW = "rng.uniform(0, 1, outside.sum())"

RIGHT = {
    "keep_inside": [WALLS, WALLS.replace(DRAW, "[rng.random() for _ in x[outside]]")],
    "choose_c": [
        CHOOSE + f"runs[runs.stage != 'judge']{BY_C}.mean().sort_values().index[-1]",
        CHOOSE + "runs.pivot_table('value', 'c', 'stage')['choose'].idxmax()",
    ],
    "stored_run": [
        RUN.format("sv_pso", "k=15, n=500", "15, seed=7, c='varying', engine='numpy'"),
        RUN.format("sv_pso", 15, "15, seed=7, c='varying', w=0.4, particles=1000"),
    ],
    "agreement": [
        SHARE + "    return 1 - np.mean((printed + slack < low) | (printed - slack > high))",
        "def agreement(rows, e):\n"
        "    inside = [r.low - e <= r.paper <= r.high + e for r in rows.itertuples()]\n"
        "    return sum(inside) / len(inside)",
    ],
    "shuffled_accuracy": [
        MOVED + "np.isin(selection, np.argsort(shuffle)[:k]).mean()",
        MOVED + "len({shuffle[i] for i in selection} & set(range(k))) / k",
    ],
}
WRONG = {
    "keep_inside": [
        WALLS.replace("2 * x.clip(0, 1) - x", "x % 1"),
        WALLS.replace("2 * x.clip(0, 1) - x", "np.where(x > 1, 2 - x, x)"),
        WALLS.replace("(x < 0) | ", ""),
    ],
    "choose_c": [
        CHOOSE + f"runs[runs.stage == 'judge']{BY_C}.mean().idxmax()",
        CHOOSE + f"runs[runs.stage == 'choose']{BY_C}.max().idxmax()",
        CHOOSE + f"runs[runs.stage == 'choose']{BY_C}.mean().idxmin()",
        CHOOSE + "'2'",
    ],
    "stored_run": [
        RUN.format("sv_pso", 15, "15, seed=8, c='varying'"),
        RUN.format("sv_pso", 15, "15, seed=7, c='varying', particles=20, iterations=20"),
        RUN.format("cv_pso", 15, "15, seed=7, c='varying', particles=20, iterations=20"),
        RUN.format("sv_pso", 15, "15, seed=7, particles=20, iterations=20") + ".value",
    ],
    "agreement": [
        SHARE + "    return printed.between(low, high).mean()",
        SHARE + "    return printed.between(low, high + slack).mean()",
        SHARE + "    return printed.between(low - 0.0005, high + 0.0005).mean()",
        SHARE + "    return printed.between(low - slack, high + slack).sum()",
        SHARE + "    return ((printed > low - slack) & (printed < high + slack)).mean()",
        SHARE + "    return table['median'].between(low - slack, high + slack).mean()",
    ],
    "shuffled_accuracy": [
        MOVED + "(selection < k).mean()",
        MOVED + "(shuffle[selection] <= k).mean()",
        MOVED + "(np.argsort(shuffle)[selection] < k).mean()",
        MOVED + "(shuffle[selection] < k).sum()",
    ],
}
SAYS = {
    "keep_inside": [
        (WALLS.replace("(x < 0) | (x > 1)", "(x <= 0) | (x >= 1)"), "exactly on a wall"),
        (WALLS.replace(DRAW, "rng.random()"), "for each coordinate"),
        (WALLS.replace("rng.uniform", "np.random.default_rng(0).uniform"), "at every call"),
        (WALLS.replace("uniform(0, 1", "uniform(0, 0.5"), "equally likely"),
    ],
    "choose_c": [
        (CHOOSE + f"runs{BY_C}.mean().idxmax()", "the runs that will judge it"),
        (CHOOSE + f"runs[runs.stage == 'choose']{BY_C}.mean().max()", "Give the c itself"),
    ],
    "agreement": [
        (SHARE + "    return printed.between(low - slack, high + slack).sum()", "not a count"),
    ],
    "shuffled_accuracy": [(MOVED + "(shuffle[selection] < k).sum()", "not a count")],
}
