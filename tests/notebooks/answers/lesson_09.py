"""Right and wrong answers to the exercises of lesson 09."""

TWICE = "def double_coverage(held, reach):\n    return "
FALL = "def worst_drawdown(weekly):\n    wealth = np.cumprod(1 + weekly)\n"
PEAK = FALL + "    peak = np.maximum.accumulate(np.maximum(wealth, 1))\n"

RIGHT = {
    "fair_iterations": [
        "fair_iterations = (3050 - 25) / 25",
        "fair_iterations = np.int64(2 * 61 - 1)",
    ],
    "double_coverage": [
        TWICE + "[np.mean(reach[row == 1].sum(axis=0) > 1) for row in held]",
        TWICE + "np.count_nonzero(held.dot(reach) >= 2, axis=1) / reach.shape[1]",
    ],
    "worst_drawdown": [
        PEAK + "    return max((peak - wealth) / peak)",
        FALL + "    return max(1 - w / max(1, *wealth[: i + 1]) for i, w in enumerate(wealth))",
    ],
}
WRONG = {
    "fair_iterations": [
        "fair_iterations = 120",
        "fair_iterations = 3050 // 25",
        "fair_iterations = 60",
    ],
    "double_coverage": [
        TWICE + "(held @ reach == 2).mean(axis=1)",
        TWICE + "(held @ reach > 2).mean(axis=1)",
        TWICE + "(held @ reach >= 2).sum(axis=1)",
        TWICE + "(held @ reach >= 2).mean()",
    ],
    "worst_drawdown": [
        FALL + "    return (1 - wealth / np.maximum.accumulate(wealth)).max()",
        FALL + "    return max(-weekly.min(), 0)",
        PEAK + "    return (peak - wealth).max()",
        PEAK + "    return (wealth / peak - 1).min()",
    ],
}
SAYS = {
    "fair_iterations": [("fair_iterations = 3050 // 25", "starting positions")],
    "double_coverage": [
        (TWICE + "(held @ reach == 2).mean(axis=1)", "Three sensors count"),
        (TWICE + "(held @ reach > 2).mean(axis=1)", "two sensors are enough"),
        (TWICE + "(held @ reach > 0).mean(axis=1)", "One sensor is not"),
    ],
    "worst_drawdown": [
        (FALL + "    return (1 - wealth / max(wealth.max(), 1)).max()", "earlier peak"),
        (FALL + "    return (1 - wealth / np.maximum.accumulate(wealth)).max()", "first peak"),
        (PEAK + "    return (peak - wealth).max()", "Divide"),
        (PEAK + "    return (wealth / peak - 1).min()", "positive"),
    ],
}
