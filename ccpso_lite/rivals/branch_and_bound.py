"""The proved optimum of the mean-variance objective, by branch and bound."""

import heapq
import math
import time
from dataclasses import dataclass

import numpy as np

from ..objective import MeanVariance
from ..result import names_of
from ..support import guards
from ..support.display import first_few, html_table
from .baselines import swap_search
from .relaxation import Relaxation


@dataclass(frozen=True, eq=False, repr=False)
class Optimum:
    """The best selection found, and a `bound` that no selection of that size exceeds."""

    selection: np.ndarray
    value: float
    bound: float
    proved: bool  # the bound has come down to the value, up to rounding
    nodes: int  # how many relaxations were solved
    seconds: float
    names: tuple[str, ...]

    def __repr__(self) -> str:
        status = "proved" if self.proved else f"not proved, bound {self.bound:.6g}"
        return f"<Branch and bound: value {self.value:.6g}, {status}>"

    def _repr_html_(self) -> str:
        rows = {
            "holds": first_few(self.names, 20),
            "value": f"{self.value:.6g}",
            "bound": f"{self.bound:.6g}",
            "proved": "yes" if self.proved else "no: time ran out",
        }
        return html_table("Branch and bound", rows)


def exact(utility: MeanVariance, k: int, *, time_limit: float = 60) -> Optimum:
    """Find the best `k` assets and prove it, or stop after about `time_limit` seconds."""
    utility = getattr(utility, "_unwatched", utility)  # an experiment hands a solver a stand-in
    if type(utility) is not MeanVariance:
        raise TypeError(
            "exact relies on the algebra of cc.MeanVariance, so it cannot take another objective. "
            "Use cc.swap_search or a swarm, or cc.brute_force if the problem is small."
        )
    n, k = utility.n, guards.cardinality(k, utility.n)
    if time_limit != math.inf:
        guards.non_negative("time_limit", time_limit)
    guards.fits_in_memory(f"A proof for {n:,} assets", 80 * n * n, "Use cc.swap_search")
    started = time.perf_counter()
    deadline = started + time_limit
    relaxation = Relaxation(utility, k)
    size = np.abs(relaxation.linear) + relaxation.q.diagonal()
    outsize = np.maximum(size / (100 * np.sort(size)[k - 1] + 1e-100), 1)
    start = swap_search(utility, k)
    best, value = start.selection, start.value

    # A node is the set of selections that hold all of `ins` and none of `outs`.
    # The heap hands out the node with the highest ceiling first.
    heap: list[tuple[float, tuple[int, ...], tuple[int, ...]]] = [(-math.inf, (), ())]
    nodes = 0
    while True:
        bound = max(value, -heap[0][0]) if heap else value
        # Rounding is measured by the best selection's own figures, not by the wildest asset's.
        proved = bound - value <= 1e-9 * (abs(value) + abs(utility.market.mean[best].mean()))
        if proved or (nodes and time.perf_counter() > deadline):
            break
        inherited, ins, outs = heapq.heappop(heap)
        low, high = np.zeros(n), np.ones(n)
        low[list(ins)] = 1
        high[list(outs)] = 0

        # Bound: nothing in this node beats its best fractional portfolio.
        x, ceiling = relaxation.solve(low, high, deadline - time.perf_counter())
        ceiling = min(ceiling, -inherited)
        nodes += 1
        preference = x + low + high  # the ins first and the outs last, whatever x is
        rounded = np.sort(np.argsort(-preference)[:k])
        if utility.of(rounded) > value:
            best, value = rounded, utility.of(rounded)

        # Branch on the most undecided asset, unless the node is hopeless or has one member.
        # A sliver of an outsize asset, such as one with a mistyped price, counts for more.
        if ceiling > value and len(ins) < k < n - len(outs):
            doubt = outsize * np.minimum(x, 1 - x)
            asset = int(np.where(low < high, doubt, -1).argmax())
            heapq.heappush(heap, (-ceiling, (*ins, asset), outs))
            heapq.heappush(heap, (-ceiling, ins, (*outs, asset)))

    seconds = time.perf_counter() - started
    return Optimum(best, value, bound, bool(proved), nodes, seconds, names_of(utility, best))
