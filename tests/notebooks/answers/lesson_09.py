"""Right and wrong answers to the exercises of lesson 09."""

MUTANT = "def mutant(x, g, a, b, F):\n    return "


def survivors(kept="h(trial) if sparse else trial", new="f(h(trial))", wins="new >= scores"):
    return f"""def survivors(f, h, x, scores, trial, sparse):
    kept, new = {kept}, {new}
    wins = {wins}
    x[wins], scores[wins] = kept[wins], new[wins]
    return x, scores"""


IN_A_LOOP = """def survivors(f, h, x, scores, trial, sparse):
    members, best = [], []
    for old, score, new, held, worth in zip(x, scores, trial, h(trial), f(h(trial))):
        members.append(old if worth < score else held if sparse else new)
        best.append(max(score, worth))
    return members, best"""
TWICE = "def double_coverage(held, reach):\n    return "
FALL = "def worst_drawdown(weekly):\n    wealth = np.cumprod(1 + weekly)\n"
PEAK = FALL + "    peak = np.maximum.accumulate(np.maximum(wealth, 1))\n"

RIGHT = {
    "mutant": [MUTANT + "(1 - F) * x + F * (g + a - b)", MUTANT + "x + F * (g - x + a - b)"],
    "survivors": [survivors(), IN_A_LOOP],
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
    "mutant": [MUTANT + wrong for wrong in ("x + F * (a - b)", "g + F * (a - b)", "x + g + a - b")],
    "survivors": [
        survivors(wins="new <= scores"),
        survivors(wins="new >= scores.max()"),
        survivors().replace("return x, scores", "return x, new"),
        survivors().replace("return x, scores", "return x"),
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
    "mutant": [
        (MUTANT + "x + F * (g - x) + F * (b - a)", "difference is a - b"),
        (MUTANT + "F * (g - x) + F * (a - b)", "Add it to x"),
        (MUTANT + "x + 0.8 * (g - x + a - b)", "F that is given"),
    ],
    "survivors": [
        (survivors(kept="trial if sparse else h(trial)"), "SV-DE keeps h(trial)"),
        (survivors(kept="trial"), "SV-DE keeps h(trial)"),
        (survivors(new="f(trial)"), "give it h(trial)"),
        (survivors(wins="new > scores"), "in a tie"),
        (survivors(wins="new > -1"), "scores worse"),
    ],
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
