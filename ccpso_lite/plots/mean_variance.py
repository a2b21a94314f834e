"""Figures for lesson 01: risk, return and the objective."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ..market import Market
from ..rivals.quadratic import frontier
from .style import GREEN, GREY, INK, PALE, PINK, UTILITY, Picture, picture, styled

__all__ = ["diversification", "two_stocks", "under_frontier", "weekly_returns"]

RISK_AND_RETURN = {"xlabel": "volatility (% a week)", "ylabel": "mean return (% a week)"}


def _stocks(ax: Axes, market: Market, colour: str = PALE, label: str | None = None) -> None:
    ax.scatter(100 * market.volatility, 100 * market.mean, s=14, color=colour, label=label)
    ax.set(**RISK_AND_RETURN)


@styled
def weekly_returns(series: dict[str, np.ndarray]) -> Picture:
    figure, axes = picture("Two simulated years", 1, len(series), height=2.9, sharey=True)
    for ax, (name, returns) in zip(axes, series.items(), strict=True):
        ax.bar(np.arange(len(returns)), 100 * returns, color=GREY, width=0.9)
        ax.set(title=f"{name}: volatility {returns.std():.1%}", xlabel="week")
    axes[0].set_ylabel("return (%)")
    swings = ", ".join(f"{name} {returns.std():.1%}" for name, returns in series.items())
    return figure.described(f"A bar for each week's return. The volatilities are: {swings}.")


@styled
def two_stocks(mean: Sequence[float], sd: Sequence[float], gamma: float, rho: float) -> Picture:
    """Every mix of Steady and Bold: its risk and return, and its utility."""
    a = np.linspace(0, 1, 201)
    mix = (1 - a) * mean[0] + a * mean[1]
    variance = ((1 - a) * sd[0]) ** 2 + (a * sd[1]) ** 2 + 2 * a * (1 - a) * rho * sd[0] * sd[1]
    risk, utility = np.sqrt(np.abs(variance)), mix - gamma / 2 * variance
    best = utility.argmax()
    figure, (left, right) = picture(f"Mixing two stocks: γ = {gamma:g}, ρ = {rho:.2g}", 1, 2)
    left.plot(100 * risk, 100 * mix, color=INK)
    for name, end in (("Steady", 0), ("Bold", -1)):
        point = 100 * risk[end], 100 * mix[end]
        left.plot(*point, "o", color=INK)
        left.annotate(name, point, xytext=(9, -3), textcoords="offset points")
    left.plot(100 * risk[best], 100 * mix[best], "*", color=GREEN, ms=16)
    left.set(title="Risk and return of every mix", xlim=(0, 115 * max(sd)), **RISK_AND_RETURN)
    right.plot(100 * a, 100 * utility, color=INK)
    right.plot(100 * a[best], 100 * utility[best], "*", color=GREEN, ms=16)
    right.set(title=f"Best mix (star): {a[best]:.0%} in Bold", ylabel=UTILITY)
    right.set_xlabel("weight in Bold (%)")
    return figure.described(
        f"Risk, return and utility of each mix. The best is {a[best]:.0%} Bold."
    )


@styled
def diversification(market: Market) -> Picture:
    """The volatility of random equal-weight portfolios of each size."""
    rng = np.random.default_rng(0)
    figure, ax = picture(f"{market.label}: spreading the money")
    sizes = np.arange(1, min(market.n, 50) + 1)
    picks = [rng.permutation(market.n)[:k] for k in sizes.repeat(20)]
    risk = [np.sqrt(market.cov[np.ix_(pick, pick)].mean()) for pick in picks]
    ax.scatter(sizes.repeat(20), 100 * np.array(risk), s=7, color=PALE, label="a random portfolio")
    own = market.cov.diagonal().mean()
    shared = market.cov[~np.eye(market.n, dtype=bool)].mean()
    typical = np.sqrt(own / sizes + (1 - 1 / sizes) * shared)
    ax.plot(sizes, 100 * typical, color=INK, label="square root of the formula above")
    floor = f"its limit as K grows: {np.sqrt(shared):.1%}"
    ax.axhline(100 * np.sqrt(shared), color=GREEN, ls="--", label=floor)
    ax.set(xlabel="stocks held, K", ylabel="volatility (% a week)", ylim=(0, None))
    ax.legend()
    return figure.described("As stocks are added, volatility falls fast and then levels off.")


@styled
def under_frontier(market: Market, gamma: float = 10) -> Picture:
    """Every equal-weight portfolio of a small market, and the efficient frontier."""
    if market.n > 16:
        raise ValueError("This draws every portfolio, so give it a subset of 16 stocks at most.")
    held = np.array(list(itertools.product((0, 1), repeat=market.n))[1:])
    shares = held / held.sum(axis=1, keepdims=True)
    mean, variance = shares @ market.mean, ((shares @ market.cov) * shares).sum(axis=1)
    figure, ax = picture(f"{market.label}: all portfolios from {market.n} stocks", height=4.2)
    label = f"the {len(held):,} equal-weight portfolios"
    ax.scatter(100 * np.sqrt(variance), 100 * mean, s=5, color=PALE, label=label)
    _stocks(ax, market, INK, "single stocks")
    risk, reward = frontier(market)
    ax.plot(100 * risk, 100 * reward, color=PINK, label="efficient frontier (any weights)")
    best = (mean - gamma / 2 * variance).argmax()
    label = f"best equal weights at γ = {gamma:g}"
    ax.plot(100 * np.sqrt(variance[best]), 100 * mean[best], "*", color=GREEN, ms=15, label=label)
    figure.legend(loc="outside lower center", ncols=2)
    return figure.described("A cloud of portfolios, risk against return, beneath the frontier.")
