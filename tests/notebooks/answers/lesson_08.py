"""Right and wrong answers to the exercises of lesson 08."""

SWAPS = """def is_local_optimum(utility, held):
    outsiders = [i for i in range(utility.n) if i not in held]
    swaps = [[new if i == old else i for i in held] for old in held for new in outsiders]
    return """
GAP = "def gap(value, optimum):\n    return "

RIGHT = {
    "bolder_investor": [
        "best_k = 1 + np.argmax([cc.exact(bold_utility, size).value for size in range(1, 11)])",
        "best_k = max((cc.swap_search(bold_utility, i).value, i) for i in range(1, 11))[1] * 1.0",
    ],
    "local_optimum": [
        SWAPS + "not any(utility.of(swap) > utility.of(held) + 1e-12 for swap in swaps)",
        "def is_local_optimum(f, held):\n"
        "    return cc.swap_search(f, len(held), start=held).value <= f.of(held)",
    ],
    "gap_in_points": [
        GAP + "100 * optimum - 100 * value",
        GAP + "round(abs(value - optimum) / 0.01, 9)",
    ],
}
WRONG = {
    "bolder_investor": [
        "best_k = 8  # the peak for gamma = 10",
        "best_k = 0",
        "best_k = 10",
        "best_k = [3]",
    ],
    "local_optimum": [
        SWAPS + "utility.of(swaps).mean() <= utility.of(held)",
        SWAPS + "utility.of(swaps).max() < utility.of(held)",
        SWAPS + "utility.of(swaps[: len(outsiders)]).max() <= utility.of(held)",
        SWAPS + "cc.brute_force(utility, len(held)).value <= utility.of(held)",
    ],
    "gap_in_points": [
        GAP + "100 * (optimum - value) / abs(optimum)",
        GAP + "optimum - value",
        GAP + "100 * (value - optimum)",
        GAP + "100 * abs(abs(optimum) - abs(value))",
    ],
}
SAYS = {
    "local_optimum": [
        (SWAPS + "utility.of(swaps).max() < utility.of(held)", "only ties"),
        (SWAPS + "utility.of(swaps).max() > utility.of(held)", "True when no swap helps"),
        (SWAPS + "utility.of(swaps).mean() <= utility.of(held)", "One better swap"),
        (SWAPS + "cc.brute_force(utility, len(held)).value <= utility.of(held)", "single swaps"),
    ],
    "gap_in_points": [
        (GAP + "100 * (optimum - value) / optimum", "sign of the optimum"),
        (GAP + "100 * (optimum - value) / abs(optimum)", "a share of the optimum"),
        (GAP + "optimum - value", "decimals"),
        (GAP + "100 * (value - optimum)", "other way round"),
    ],
}
