ROWS = "def h_rows(x, k):\n    "
ONE = "def suspect_h(x, k):\n    "

RIGHT = {
    "one_day": ["largest_k = 5", "largest_k = np.float64(5)"],
    "map_a_swarm": [
        ROWS + "return [h(row, k) for row in x]",
        ROWS + "return x.argsort(axis=1).argsort(axis=1) >= x.shape[1] - k",  # last wins a tie
    ],
    "one_too_many": [
        ONE + "return np.isin(range(len(x)), np.argsort(x)[-k:])",
        ONE + "cut = np.sort(x)[-k]\n    held = x > cut\n"
        "    held[np.flatnonzero(x == cut)[: k - held.sum()]] = True\n    return held.astype(int)",
    ],
}
WRONG = {
    "one_day": [f"largest_k = {k}" for k in (4, 6, 5.5, 225)],
    "map_a_swarm": [
        ROWS + "return (x >= np.sort(x, axis=1)[:, [-k]]).astype(float)",
        ROWS + "return np.argsort(-x, axis=1) < k",
        ROWS + "return x.argsort(axis=1).argsort(axis=1) < k",
        ROWS + "return (-x).argsort(axis=0).argsort(axis=0) < k",
        ROWS + "return np.array([h(x[0], k) for row in x])",
        ROWS + "return cc.top_k(x, k)",
    ],
    "one_too_many": [
        ONE + "return (x > np.sort(x)[-k - 1]).astype(float)",
        ONE + "held = x >= np.sort(x)[-k]\n    return held & (held.cumsum() <= k)",
        ONE + "return np.argsort(-x)[:k]",
        ONE + "return x * np.isin(range(len(x)), np.argsort(x)[-k:])",
    ],
}
SAYS = {"map_a_swarm": [(ROWS + "return np.argsort(-x)[:, :k]", "a 0 or a 1 for every entry")]}
