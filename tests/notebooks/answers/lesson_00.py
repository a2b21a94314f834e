RUN = "five = cc.cv_pso(utility, k=5, particles=200, iterations=100)"
GAINS = "def count_gains(history):\n    "
NAMES = "def names_held(market, result):\n    "

RIGHT = {
    "five_stocks": [
        RUN,
        'five = cc.cv_pso(utility, 5, c="varying", iterations=100, particles=200, seed=4)',
    ],
    "count_gains": [
        GAINS + "return len(set(history)) - 1",
        GAINS + "return sum(b > a for a, b in zip(history, history[1:]))",
    ],
    "shopping_list": [
        NAMES + "return result.names",
        "import numpy as np\n" + NAMES + "return np.array(market.names)[result.selection]",
        NAMES + "return {market.names[i] for i in result.selection}",
    ],
}
WRONG = {
    "five_stocks": [
        RUN.replace("k=5", "k=10"),
        RUN.replace("cv_", "sv_"),
        RUN.replace("iterations=100", "iterations=200"),
        RUN.replace("particles=200", "particles=100"),
        RUN + ".selection",
    ],
    "count_gains": [
        GAINS + "return (history[1:] >= history[:-1]).sum()",
        GAINS + "return len(set(history))",
        GAINS + "return (history > history[0]).sum()",
        GAINS + "return len(set(history.round(3))) - 1",
        GAINS + "(history[1:] > history[:-1]).sum()",
    ],
    "shopping_list": [
        NAMES + "return [market.names[i + 1] for i in result.selection]",
        NAMES + "return market.names[: len(result.selection)]",
        NAMES + "return result.selection",
        NAMES + "return market.names[result.selection]",
    ],
}
SAYS = {
    "count_gains": [
        (WRONG["count_gains"][0], "Two equal entries"),
        (WRONG["count_gains"][1], "The first entry is not a rise"),
    ],
    "shopping_list": [(NAMES + "return result.selection", "Those are indices")],
}
