COST = "def trading_cost(old, new, fee):\n    return "
KNOWN = "def known_weeks(weekly, now, past):\n    return "

RIGHT = {
    "weeks_needed": ["weeks_needed = 1600", "weeks_needed = 0.04**2 / 0.001**2"],
    "trading_cost": [
        COST + "2 * fee * np.mean(~np.isin(new, old))",
        COST + "fee * np.abs(cc.indicator(old, 99) - cc.indicator(new, 99)).sum() / len(old)",
    ],
    "known_weeks": [
        KNOWN + "weekly[:now][-past:]",
        KNOWN + "[weekly[week] for week in range(now - past, now)]",
    ],
}
WRONG = {
    "weeks_needed": ["weeks_needed = 400", "weeks_needed = 0.16", "weeks_needed = 1 / 1600"],
    "trading_cost": [
        COST + "fee * len(set(new) - set(old)) / len(new)",
        COST + "2 * fee * np.mean(old != new)",
        COST + "2 * fee * np.mean(np.sort(old) != np.sort(new))",
        COST + "2 * fee * len(set(new) - set(old))",
        COST + "2 * 0.01 * len(set(new) - set(old)) / len(new)",
    ],
    "known_weeks": [
        KNOWN + "weekly[now - past + 1 : now]",
        KNOWN + "weekly[now - past : now + 1]",
        KNOWN + "weekly[now - past - 1 : now - 1]",
        KNOWN + "weekly[:now]",
    ],
}
SAYS = {
    "weeks_needed": [
        ("weeks_needed = 4 / 0.1", "square root of the number"),
        ("weeks_needed = 31", "number of years"),
        ("weeks_needed = np.sqrt(4 / 0.1)", "undo a square root"),
    ],
    "trading_cost": [
        (COST + "fee * len(set(new) - set(old)) / len(new)", "again to buy"),
        (COST + "2 * fee * len(set(new) - set(old))", "only 1/K"),
        (COST + "2 * fee * np.mean(old != new)", "change its place"),
    ],
    "known_weeks": [
        (KNOWN + "weekly[now - past : now + 1]", "has not happened"),
        (KNOWN + "weekly[now - past + 1 : now]", "one week too few"),
    ],
}
