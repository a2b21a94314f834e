ROWS = "def h_rows(x, k):\n    "
ONE = "def h(x, k):\n    "
FAIR = "def h_fair(x, k, order):\n    return np.isin(range(len(x)), "

RIGHT = {
    "h_fair": [
        FAIR + "sorted(order, key=lambda stock: -x[stock])[:k])",
        FAIR + "np.lexsort((np.argsort(order), -x))[:k])",
    ],
    "one_day": ["largest_k = 5", "largest_k = np.float64(5)"],
    "h_rows": [
        ROWS + "return [h(row, k) for row in x]",
        ROWS + "return x.argsort(axis=1).argsort(axis=1) >= x.shape[1] - k",  # last wins a tie
    ],
    "h": [
        ONE + "return np.isin(range(len(x)), np.argsort(x)[-k:])",
        ONE + "cut = np.sort(x)[-k]\n    held = x > cut\n"
        "    held[np.flatnonzero(x == cut)[: k - held.sum()]] = True\n    return held.astype(int)",
    ],
}
WRONG = {
    "h_fair": [
        FAIR + "np.argsort(-x[order], kind='stable')[:k])",
        FAIR + "np.argsort(-x, kind='stable')[:k])",
        FAIR + "sorted(order, key=lambda stock: x[stock])[-k:])",
    ],
    "one_day": [f"largest_k = {k}" for k in (4, 6, 5.5, 225)],
    "h_rows": [
        ROWS + "return (x >= np.sort(x, axis=1)[:, [-k]]).astype(float)",
        ROWS + "return np.argsort(-x, axis=1) < k",
        ROWS + "return x.argsort(axis=1).argsort(axis=1) < k",
        ROWS + "return (-x).argsort(axis=0).argsort(axis=0) < k",
        ROWS + "return np.array([h(x[0], k) for row in x])",
        ROWS + "return cc.top_k(x, k)",
        ROWS + "return [cc.top_k(row, k) for row in x]",
    ],
    "h": [
        ONE + "return (x > np.sort(x)[-k - 1]).astype(float)",
        ONE + "held = x >= np.sort(x)[-k]\n    return held & (held.cumsum() <= k)",
        ONE + "return np.argsort(-x)[:k]",
        ONE + "return x * np.isin(range(len(x)), np.argsort(x)[-k:])",
    ],
}
SAYS = {
    "h": [
        (ONE + "return x >= np.sort(x)[-k]", "even if some coordinates are equal"),
        (ONE + "held = [0] * len(x)\n    held[np.argsort(x)[-k:]] = 1", "one index at a time"),
        (ONE + "for _ in range(k):\n        x[x.argmax()] = -1\n    return x < 0", "changes x"),
    ],
    "h_rows": [
        (ROWS + "return np.argsort(-x)[:, :k]", "a 0 or a 1 for every entry"),
        (ROWS + "for row in x:\n        row[:] = h(row, k)\n    return x", "changes x"),
    ],
    "h_fair": [(WRONG["h_fair"][0], "places in the shuffled list")],
}
