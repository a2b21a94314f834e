"""Right and wrong answers to the exercises of lesson 08."""

SWAPS = """def is_local_optimum(utility, held):
    outsiders = [i for i in range(utility.n) if i not in held]
    swaps = [[new if i == old else i for i in held] for old in held for new in outsiders]
    return """
GAP = "def gap(value, optimum):\n    return "


def climb(
    rng="seed",
    steps="evaluations - 1",
    trial="held.copy()",
    place="rng.integers(k)",
    pool="[i for i in range(utility.n) if i not in held]",
    keep="new > value",
    then="held, value = trial, new",
    answer="held",
):
    return f"""
def climb(utility, k, evaluations, seed):
    rng = np.random.default_rng({rng})
    held = first = list(rng.choice(utility.n, k, replace=False))
    value = utility.of(held)
    for _ in range({steps}):
        trial = {trial}
        trial[{place}] = rng.choice({pool})
        new = utility.of(trial)
        if {keep}:
            {then}
    return {answer}
"""


WITH_SETS = """
import random
def climb(utility, k, evaluations, seed):
    dice = random.Random(seed)
    held = set(dice.sample(range(utility.n), k))
    value = utility(cc.indicator(list(held), utility.n))
    for _ in range(evaluations - 1):
        outside = set(range(utility.n)) - held
        trial = held - {dice.choice(sorted(held))} | {dice.choice(sorted(outside))}
        if (new := utility.of(trial)) >= value:
            held, value = trial, new
    return held
"""


def greedy(pick="max", score="[*held, i]", answer="held"):
    return f"""
def greedy(utility, k):
    held = []
    while len(held) < k:
        outside = [i for i in range(utility.n) if i not in held]
        held.append({pick}(outside, key=lambda i: utility.of({score})))
    return {answer}
"""


RIGHT = {
    "climb": [climb(), climb(answer="np.sort(held)"), WITH_SETS],
    "greedy": [greedy(), greedy(answer="np.array(sorted(held))")],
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
    "climb": [climb(keep="new < value"), climb(keep="True"), climb(answer="trial")],
    "greedy": [greedy(pick="min"), greedy(answer="held[1:]"), greedy(answer="utility.of(held)")],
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
    "climb": [
        (climb(trial="held"), "Swap in a copy"),
        (climb(then="held = trial"), "best value so far"),
        (climb(then="value = new"), "did not go on from it"),
        (climb(keep="new > utility.of(held)"), "Score each trial once"),
        (climb(steps="10**9"), "was stopped"),
        (climb(steps="evaluations"), "The start counts"),
        (climb(steps="100"), "stops early"),
        (climb(pool="utility.n"), "held already"),
        (climb(place="rng.integers(k - 1)"), "never tried"),
        (climb(pool="[i for i in range(utility.n) if i not in held + first]"), "never tried"),
        (climb(answer="value"), "Return the indices"),
        (climb(answer="first"), "a better portfolio"),
        (climb(rng=""), "default_rng(seed)"),
        (climb(rng="0"), "default_rng(seed)"),
    ],
    "greedy": [
        (greedy(score="[i]"), "not alone"),
        (greedy().replace(" if i not in held", ""), "held already"),
        (greedy().replace("held = []", "held = [None]"), "-np.inf"),
    ],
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
