BEST, MEDIAN = (
    "def best_of(values, size):\n    return ",
    "def suspect_median(solver, runs):\n    return ",
)
RATE, P = "def win_rate(a, b):\n    return ", "def p_value(real, by_luck):\n    return "
PAIRS = "np.mean([{} for x in a for y in b])"

RIGHT = {
    "win_rate": [
        RATE + PAIRS.format("1 if x > y else 0.5 if x == y else 0"),
        RATE + "(1 + np.sign(a[:, None] - b).mean()) / 2",
    ],
    "p_value": [
        P + "sum(abs(rate - 0.5) >= abs(real - 0.5) for rate in by_luck) / len(by_luck)",
        P + "np.mean((by_luck >= max(real, 1 - real)) | (by_luck <= min(real, 1 - real)))",
    ],
    "sv_territory": [
        "sv_territory = {'k': 12, 'c': 0.5}",
        "sv_territory = dict(c=(1.5, 0.5), k=8)",
    ],
    "best_of": [
        BEST + "[max(values[i : i + size]) for i in range(0, len(values), size)]",
        BEST + "np.max(np.split(values, len(values) // size), axis=1)",
    ],
    "suspect_median": [
        MEDIAN + "np.median([solver(utility, 10, seed=s + 1).value for s in range(runs)])",
        MEDIAN + "np.percentile([solver(utility, 10, seed=None).value for _ in range(runs)], 50)",
    ],
}
WRONG = {
    "win_rate": [
        RATE + "(a > b).mean() + (a == b).mean() / 2",
        RATE + "sum((x > y) + (x == y) / 2 for x in a for y in b) / len(a) ** 2",
        RATE + PAIRS.format("0.5 if abs(x - y) < 0.001 else x > y"),
    ],
    "p_value": [
        P + "np.mean((by_luck >= real) | (by_luck <= 1 - real))",
        P + "min(1, 2 * np.mean(by_luck >= real))",
        P + "np.mean(abs(by_luck) >= abs(real - 0.5))",
    ],
    "sv_territory": [
        "sv_territory = {'k': 40, 'c': 'varying'}",
        "sv_territory = {'k': 12, 'c': 1.5}",
        "sv_territory = {'k': 3, 'c': 'varying'}",
    ],
    "best_of": [
        BEST + "values.reshape(size, -1).max(axis=0)",
        BEST + "values.reshape(size, -1).max(axis=1)",
        BEST + "np.sort(values)[-size:]",
        BEST + "values.reshape(-1, size).max(axis=1, initial=0)",
    ],
    "suspect_median": [
        MEDIAN + "np.median([solver(utility, 10).value for seed in range(runs)])",
        MEDIAN + "np.median([solver(utility, 10, seed=runs).value for _ in range(runs)])",
        MEDIAN + "np.mean([solver(utility, 10, seed=s).value for s in range(runs)])",
        MEDIAN + "np.median([solver(utility, 10, seed=s).value for s in range(5)])",
    ],
}
SAYS = {
    "win_rate": [
        (RATE + PAIRS.format("x > y"), "as half a win"),
        (RATE + PAIRS.format("x >= y"), "only half a win"),
        (RATE + PAIRS.format("(x < y) + (x == y) / 2"), "b's win rate"),
    ],
    "p_value": [
        (P + "np.mean(by_luck >= real)", "both sides"),
        (P + "np.mean(abs(by_luck - 0.5) > abs(real - 0.5))", "exactly as far"),
        (P + "np.sum(abs(by_luck - 0.5) >= abs(real - 0.5))", "not a count"),
        (P + "np.sum(abs(by_luck - 0.5) >= abs(real - 0.5)) / 1000", "len(by_luck)"),
    ],
    "sv_territory": [
        ("sv_territory = {'k': 10, 'c': 0.5}", "on the map"),
        ("sv_territory = {'k': 15, 'c': 0.3}", "hardly swap"),
    ],
    "suspect_median": [
        (
            MEDIAN + "np.mean([solver(utility, 10, seed=s).value for s in range(runs)])",
            "That is their mean",
        )
    ],
}
