BEST, MEDIAN = (
    "def best_of(values, size):\n    return ",
    "def suspect_median(solver, runs):\n    return ",
)

RIGHT = {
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
