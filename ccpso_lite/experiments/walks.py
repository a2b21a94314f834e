"""Lesson 10's walk forward, with what real files need: missing returns, fees and intervals."""

from collections import deque
from collections.abc import Callable

import numpy as np
import pandas as pd

from ..data import orlib
from ..data.generated import practice_market, simulate_returns
from ..market import Market
from ..objective import MeanVariance
from ..rivals.baselines import swap_search
from ..support.course import data_path
from .backtest import Plan

Rule = Callable[[np.ndarray, int], np.ndarray]  # from the known returns and K, the assets to hold

SIX = ["Hang Seng", "DAX", "FTSE", "S&P 100", "Nikkei", "S&P 500"]
HISTORIES = 1000  # of the bootstrap
SHORT_TEST = 60  # periods; with fewer, the bootstrap's intervals are too narrow


def real_returns(name: str) -> np.ndarray:
    """The 290 weekly returns of one of the `SIX` markets: weeks down, stocks across."""
    prices, _ = orlib.load_orlib_prices(f"indtrack{SIX.index(name) + 1}")
    return prices[1:] / prices[:-1] - 1


def real_or_practice(name: str) -> np.ndarray:
    """The real returns if they can be had; if not, a notice and generated ones."""
    try:
        return real_returns(name)
    except orlib.DataUnavailable as error:
        print(f"NOTICE: going on with generated returns in place of the {name}'s.\n{error}")
        return simulate_returns(practice_market(31), 290)


def stored(rule: str) -> dict[str, pd.DataFrame]:
    """A rule's stored walk through each of the six markets, at `walk_forward`'s defaults."""
    table = pd.read_csv(data_path("walks.csv.gz"))
    table = table[table["rule"] == rule]
    return {name: table[table["market"] == name].reset_index(drop=True) for name in SIX}


def utility_of(returns: np.ndarray, gamma: float = 10) -> np.ndarray:
    """The utility of one series of returns, or of each row."""
    return returns.mean(axis=-1) - gamma / 2 * returns.var(axis=-1, ddof=1)


def estimated(known: np.ndarray) -> MeanVariance:
    return MeanVariance(Market(known.mean(axis=0), np.cov(known.T)))


def optimised(known: np.ndarray, k: int) -> np.ndarray:
    return swap_search(estimated(known), k).selection


def calmest(known: np.ndarray, k: int) -> np.ndarray:
    return np.argsort(known.std(axis=0))[:k]


def everything(known: np.ndarray, k: int) -> np.ndarray:
    return np.arange(known.shape[1])


def at_random(seed: int) -> Rule:
    rng = np.random.default_rng(seed)
    return lambda known, k: rng.permutation(known.shape[1])[:k]


RULES: dict[str, Rule] = {"Swap search": optimised, "Calmest": calmest, "All N": everything}


def walk_forward(
    returns: np.ndarray, choose: Rule, k: int = 10, past: int = 104, hold: int = 26
) -> pd.DataFrame:
    """A row for each period after the first `past`: held, promised, earned and traded.

    `traded` is the share of the money that is bought and sold to restore equal weights.
    Money in an asset whose return is missing earns nothing.
    """
    memory = deque(returns[:past], maxlen=past)
    owned = np.zeros(returns.shape[1])
    rows = []
    for age, period in enumerate(returns[past:]):
        if age % hold == 0:
            known = np.array(memory)
            held = _decide(known, choose, k)
            promised = utility_of(known[:, held].mean(axis=1))
            wanted = np.zeros(len(period))
            wanted[held] = 1 / len(held)
        traded = np.abs(wanted - owned).sum()
        grown = wanted * (1 + np.nan_to_num(period))
        rows.append((held.tolist(), promised, grown.sum() - 1, traded))
        owned = grown / grown.sum()
        memory.append(period)
    columns = ["held", "promised", "earned", "traded"]
    return pd.DataFrame(rows, columns=columns, index=range(past, len(returns)))


def _decide(known: np.ndarray, choose: Rule, k: int) -> np.ndarray:
    """A rule is offered only the assets whose known returns are complete."""
    offered = np.flatnonzero(~np.isnan(known).any(axis=0))
    if len(offered) <= k:
        return offered
    return np.sort(offered[choose(known[:, offered], k)])


def net(walk: pd.DataFrame, fee: float) -> np.ndarray:
    """The returns that are left after paying `fee` on everything traded."""
    return (walk["earned"] - fee * walk["traded"]).to_numpy()


def another_history(periods: int, block: int, rng: np.random.Generator) -> np.ndarray:
    """Period numbers, in stretches of `block` that start at random and wrap round the end."""
    starts = rng.integers(periods, size=(periods // block + 1, 1))
    stretches = starts + np.arange(block)
    return stretches.ravel()[:periods] % periods


def lead(
    a: np.ndarray, b: np.ndarray, block: int | None = None, seed: int = 0
) -> tuple[float, float, float]:
    """The utility of returns `a` minus that of `b`, in points, and the ends of its 95% interval.

    Given a row for each of several markets, it averages their leads. They are resampled
    together, which is right only if the rows cover the same periods.
    """

    def during(periods: np.ndarray) -> float:
        ahead = utility_of(a[..., periods]) - utility_of(b[..., periods])
        return 100 * float(np.mean(ahead))

    n = a.shape[-1]
    block = block or round(n ** (1 / 3))  # a rule of thumb: 6 for 186 weeks
    rng = np.random.default_rng(seed)
    leads = [during(another_history(n, block, rng)) for _ in range(HISTORIES)]
    low, high = np.percentile(leads, [2.5, 97.5])
    return during(np.arange(n)), low, high


def stored_leads(rule: str, rival: str) -> pd.DataFrame:
    """`lead` on each stored market, and on the average of the five that share their weeks."""
    a = np.array([walk["earned"] for walk in stored(rule).values()])
    b = np.array([walk["earned"] for walk in stored(rival).values()])
    rows = {name: lead(a[i], b[i]) for i, name in enumerate(SIX[:5])}
    rows["average of these five"] = lead(a[:5], b[:5])
    rows[SIX[5]] = lead(a[5], b[5])
    return pd.DataFrame(rows, index=["delivered", "low", "high"]).T


def report(plan: Plan, fee: float = 0.005) -> tuple[dict[str, np.ndarray], list[np.ndarray]]:
    """Walk through a file, and print what each rule promised and delivered.

    Gives back the returns after fees: of each rule, and of five that choose at random.
    """
    label, returns, k, past, hold = plan
    judged = len(returns) - past
    print(f"Walking forward through {label}: {k} of {returns.shape[1]} assets, fee {fee:.1%},")
    print(f"chosen every {hold} periods on the past {past}, judged on {judged}.")
    if judged < SHORT_TEST:
        print("That is a short test: the true uncertainty is wider than the intervals say.")

    def walk(choose: Rule) -> pd.DataFrame:
        return walk_forward(returns.to_numpy(), choose, k, past, hold)

    walked = {rule: walk(choose) for rule, choose in RULES.items()}
    kept = {rule: net(walked[rule], fee) for rule in RULES}
    print("\nutility (% a period)  promised  delivered   swap search's lead (95% interval)")
    for rule in RULES:
        promised = 100 * walked[rule]["promised"].mean()
        delivered = 100 * utility_of(kept[rule])
        line = f"{rule:20} {promised:9.3f} {delivered:10.3f}"
        if rule != "Swap search":
            ahead, low, high = lead(kept["Swap search"], kept[rule])
            line += f"   {ahead:+.3f} ({low:+.3f} to {high:+.3f})"
        print(line)
    crowd = [net(walk(at_random(seed)), fee) for seed in range(5)]
    return kept, crowd
