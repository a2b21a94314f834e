def walk(known="now - past : now", ahead="now : now + hold", end="len(weekly)", add="extend"):
    return f"""def walk_forward(weekly, choose, past, hold):
    portfolios, earned = [], []
    for now in range(past, {end}, hold):
        portfolios.append(choose(weekly[{known}]))
        earned.{add}(weekly[{ahead}][:, portfolios[-1]].mean(axis=1))
    return portfolios, earned"""


WEEK_BY_WEEK = """def walk_forward(weekly, choose, past, hold):
    portfolios, earned = [], []
    for week in range(past, len(weekly)):
        if (week - past) % hold == 0:
            portfolios.append(list(choose(weekly[:week][-past:])))
        earned.append(sum(weekly[week][i] for i in portfolios[-1]) / len(portfolios[-1]))
    return [portfolios, np.array(earned)]"""
COST = "def trading_cost(old, new, fee):\n    return "
KNOWN = "def known_weeks(weekly, now, past):\n    return "

RIGHT = {
    "walk_forward": [walk(), WEEK_BY_WEEK],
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
    "walk_forward": [
        walk(ahead="now - hold : now"),
        walk(ahead="now : now + hold - 1"),
        walk().replace("return portfolios, earned", "return earned"),
        walk().replace(".mean(", ".sum("),
    ],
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
    "walk_forward": [
        (walk(known="now - past + 1 : now + 1"), "has not happened"),
        (walk(known=":now"), "should see the latest"),
        (walk(end="len(weekly) - hold"), "once before each"),
        (walk(add="append"), "one number for each week"),
    ],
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
