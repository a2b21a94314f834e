"""The figure of project 3: portfolios of K stocks under the frontier that has no such limit."""

from collections.abc import Mapping

import numpy as np

from ..market import Market
from .style import CV, GREEN, OPTIMUM, PINK, Picture, picture, styled

__all__ = ["under_the_frontier"]

LOOKS = ((CV, "o"), (GREEN, "D"), (PINK, "s"))


@styled
def under_the_frontier(
    market: Market, curve: tuple[np.ndarray, np.ndarray], found: Mapping[str, np.ndarray]
) -> Picture:
    """`curve` is the frontier's volatilities and means. `found` has each method's weights."""
    figure, ax = picture(f"{market.label}: a dot for each value of λ", height=4.4)
    risk, reward = curve
    ax.plot(100 * risk, 100 * reward, "--", color=OPTIMUM, lw=1.4, label="unconstrained frontier")
    spans = []
    for i, (label, weights) in enumerate(found.items()):
        colour, marker = LOOKS[i % len(LOOKS)]
        volatility = 100 * np.sqrt((weights @ market.cov * weights).sum(axis=1))
        mean = 100 * weights @ market.mean
        ax.plot(volatility, mean, marker, color=colour, ms=5, mec="white", mew=0.5, label=label)
        spans.append(
            f"{label}: volatility from {volatility.min():.1f}% to {volatility.max():.1f}%."
        )
    ax.set(xlabel="volatility (% a week)", ylabel="mean return (% a week)")
    ax.legend(loc="lower right")
    return figure.described(" ".join(["Portfolios lie below a rising curve.", *spans]))
