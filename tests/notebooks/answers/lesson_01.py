RISK = "def volatility(x, cov):\n    "
UTILITY = "def suspect_utility(x, mean, cov, gamma=10):\n    k = x.sum()\n    "
OWN = "def utility_of(x, mean, cov, gamma=10):\n    a = x / sum(x)\n    return "

RIGHT = {
    "utility_of": [
        OWN + "(a * mean).sum() - 0.5 * gamma * (np.outer(a, a) * cov).sum()",
        OWN + "np.average(mean, weights=x) - gamma * np.dot(a, np.dot(cov, a)) / 2",
    ],
    "undecided_investor": [
        "undecided_gamma = 2.5",
        "undecided_gamma = 2 * np.diff(mean) / np.diff(sd**2)",
    ],
    "portfolio_volatility": [
        RISK + "return (x @ cov @ x) ** 0.5 / sum(x)",
        RISK + "held = np.flatnonzero(x)\n    return np.sqrt(cov[held][:, held].mean())",
    ],
    "risk_that_stays": [
        UTILITY + "return utility_of(x, mean, cov, gamma)",
        UTILITY + "return np.average(mean, weights=x) - gamma * volatility(x, cov) ** 2 / 2",
    ],
}
WRONG = {
    "utility_of": [
        OWN + "a @ mean - 5 * (a @ cov @ a)",
        OWN + "a @ mean - gamma * (a @ cov @ a)",
        OWN + "a @ mean + gamma / 2 * (a @ cov @ a)",
        OWN + "x @ mean - gamma / 2 * (x @ cov @ x)",
        OWN + "x @ mean / len(x) - gamma / 2 * (x @ cov @ x) / len(x) ** 2",
        OWN + "a @ mean - gamma / 2 * np.sqrt(a @ cov @ a)",
        OWN + "a * mean - gamma / 2 * (a @ cov @ a)",
        OWN.replace("=10", "=1") + "a @ mean - gamma / 2 * (a @ cov @ a)",
        OWN.replace("a = x /", "a = x; a /=") + "a @ mean - gamma / 2 * (a @ cov @ a)",
    ],
    "undecided_investor": [f"undecided_gamma = {gamma}" for gamma in (1.25, 0.2, -2.5, "'2.5'")],
    "portfolio_volatility": [
        RISK + "return x @ cov @ x / x.sum() ** 2",
        RISK + "return np.sqrt(x @ cov @ x)",
        RISK + "return np.sqrt(x @ cov @ x) / len(x)",
        RISK + "return np.sqrt(x @ cov.diagonal()) / x.sum()",
        RISK + "return x @ np.sqrt(cov.diagonal()) / x.sum()",
    ],
    "risk_that_stays": [
        UTILITY + "return x @ mean / k - 5 * (x @ cov @ x) / k**2",
        UTILITY + "return (x @ mean - gamma / 2 * (x @ cov @ x)) / k**2",
        UTILITY + "return x @ mean / k - gamma / 2 * (x @ cov @ x) / (2 * k)",
        UTILITY + "return x @ mean / k - gamma / 2 * (x @ cov.diagonal()) / k**2",
    ],
}
SAYS = {
    "utility_of": list(
        zip(
            WRONG["utility_of"],
            ["given", "/ 2", "subtract", "amounts", "total", "root", "each", "=10", "changes x"],
            strict=True,
        )
    ),
    "portfolio_volatility": list(
        zip(
            WRONG["portfolio_volatility"],
            ["the variance", "add up to K", "number of ones", "covariances are", "the average"],
            strict=True,
        )
    ),
    "risk_that_stays": [
        (WRONG["risk_that_stays"][0], "gamma that is given"),
        (UTILITY + "return x @ mean / k - gamma / 2 * (x @ cov @ x) / (k^2)", "written **"),
        (UTILITY + "return (x @ mean - gamma / 2 * (x @ cov @ x)) / k", "by hand"),
    ],
}
