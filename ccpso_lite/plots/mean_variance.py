"""Figures for lesson 01: risk, return and the objective."""

import itertools
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from ..market import Market
from ..rivals.quadratic import frontier
from .style import GREY, INK, OPTIMUM, PALE, UTILITY, Picture, legend_below, picture, styled

__all__ = ["diversification", "half_a_year", "teams", "two_stocks", "under_frontier"]

RISK_AND_RETURN = {"xlabel": "volatility (% a week)", "ylabel": "mean return (% a week)"}


def _stocks(ax: Axes, market: Market, colour: str = PALE, label: str | None = None) -> None:
    ax.scatter(100 * market.volatility, 100 * market.mean, s=14, color=colour, label=label)
    ax.set(**RISK_AND_RETURN)


def _invented(mean: Sequence[float], sd: Sequence[float], rho: float, weeks: int) -> np.ndarray:
    """Returns of Steady and Bold, with exactly these means, volatilities and correlation."""
    first, second = np.random.default_rng(0).normal(size=(2, weeks))
    first = (first - first.mean()) / first.std()
    second -= first * np.mean(first * second)  # now the two are uncorrelated
    second = (second - second.mean()) / second.std()
    steady = mean[0] + sd[0] * first
    bold = mean[1] + sd[1] * (rho * first + np.sqrt(1 - rho**2) * second)
    return np.array([steady, bold])


@styled
def half_a_year(mean: Sequence[float], sd: Sequence[float], rho: float) -> Picture:
    """Invented weeks of Steady and Bold side by side, and of a mix with half in each."""
    steady, bold = 100 * _invented(mean, sd, rho, weeks=26)
    mix = (steady + bold) / 2
    weeks = np.arange(1, 27)
    opposed = weeks[steady * bold < 0]
    title = "Half an invented year. Shaded: one stock rises while the other falls"
    figure, (apart, together) = picture(title, 2, 1, height=4.6, sharex=True, sharey=True)
    apart.bar(weeks - 0.2, steady, 0.4, color=INK, label="Steady")
    apart.bar(weeks + 0.2, bold, 0.4, color="#A0A0A0", label="Bold")
    apart.set_title(f"Steady, volatility {steady.std():.1f}%, and Bold, {bold.std():.1f}%")
    together.bar(weeks, mix, 0.6, color="#606060")
    together.set(title=f"Half in each: volatility {mix.std():.1f}%", xlabel="week")
    for ax in (apart, together):
        ax.set_ylabel("return (%)")
        for week in opposed:
            ax.axvspan(week - 0.5, week + 0.5, color="#FBEFC8", lw=0, zorder=0)
    legend_below(figure, apart)
    return figure.described(
        f"A bar for each week's return. In {len(opposed)} of the 26 weeks the two stocks move in "
        "opposite directions, and the mix has a shorter bar."
    )


@styled
def two_stocks(
    mean: Sequence[float],
    sd: Sequence[float],
    gamma: float,
    rho: float,
    utility_of: Callable[..., float] | None = None,
) -> Picture:
    """Every mix of Steady and Bold: its risk and return, and its utility.

    `utility_of(x, mean, cov, gamma)` is a learner's function, to score the mixes with.
    """
    a = np.linspace(0, 1, 201)
    mix = (1 - a) * mean[0] + a * mean[1]
    variance = ((1 - a) * sd[0]) ** 2 + (a * sd[1]) ** 2 + 2 * a * (1 - a) * rho * sd[0] * sd[1]
    risk = np.sqrt(np.abs(variance))
    utility = mix - gamma / 2 * variance
    if utility_of:
        cov = np.outer(sd, sd) * [[1, rho], [rho, 1]]
        mixes = np.column_stack([1 - a, a])
        utility = np.array([utility_of(x, np.array(mean), cov, gamma) for x in mixes])
    best = utility.argmax()
    star = {"marker": "*", "color": OPTIMUM, "mec": "white", "ms": 19, "clip_on": False}

    title = f"Mixing two stocks: γ = {gamma:g}, ρ = {rho:.2g}"
    figure, (left, right) = picture(title, 1, 2, layout=None)  # fixed margins draw faster
    figure.subplots_adjust(left=0.08, right=0.98, bottom=0.14, top=0.83, wspace=0.24)
    left.plot(100 * risk, 100 * mix, color=GREY)
    for name, end in (("Steady", 0), ("Bold", -1)):
        point = 100 * risk[end], 100 * mix[end]
        left.plot(*point, "o", color=GREY)
        left.annotate(name, point, xytext=(10, -3), textcoords="offset points")
    left.plot(100 * risk[best], 100 * mix[best], **star)
    left.set(title="Risk and return of every mix", xlim=(0, 120 * max(sd)), **RISK_AND_RETURN)
    right.plot(100 * a, 100 * utility, color=GREY)
    right.plot(100 * a[best], 100 * utility[best], **star)
    right.set(title=f"Best mix (star): {a[best]:.0%} in Bold", ylabel=UTILITY)
    right.set_xlabel("weight in Bold (%)")
    for ax in (left, right):
        ax.locator_params(nbins=5)
    return figure.described(
        f"The safest mix has a volatility of {risk.min():.1%}, against Steady's {sd[0]:.1%}. "
        f"Utility peaks with {a[best]:.0%} in Bold."
    )


@styled
def teams(utilities: Mapping[str, np.ndarray]) -> Picture:
    """A histogram of utilities for each way to draw a portfolio, with its average."""
    title = "The utilities of random portfolios"
    figure, axes = picture(title, len(utilities), sharex=True, sharey=True, squeeze=False)
    bins = np.histogram_bin_edges(100 * np.concatenate(list(utilities.values())), 50)
    averages = []
    for ax, (name, values) in zip(axes.flat, utilities.items(), strict=True):
        averages.append(f"{name}: average {values.mean():.3%}")
        ax.hist(100 * values, bins, color=PALE)
        ax.axvline(100 * values.mean(), color=INK)
        ax.set(title=f"{averages[-1]} (the line)", ylabel="portfolios")
    ax.set_xlabel(UTILITY)
    return figure.described(f"Histograms on one scale. {'. '.join(averages)}.")


@styled
def diversification(market: Market) -> Picture:
    """The volatility of random equal-weight portfolios of each size."""
    rng = np.random.default_rng(0)
    sizes = np.arange(1, min(market.n, 50) + 1)
    picks = [rng.permutation(market.n)[:k] for k in sizes.repeat(20)]
    risk = [np.sqrt(market.cov[np.ix_(pick, pick)].mean()) for pick in picks]
    own = market.cov.diagonal().mean()
    shared = market.cov[~np.eye(market.n, dtype=bool)].mean()
    typical = np.sqrt(own / sizes + (1 - 1 / sizes) * shared)
    floor = np.sqrt(shared)

    figure, ax = picture(f"{market.label}: spreading the money")
    ax.scatter(sizes.repeat(20), 100 * np.array(risk), s=7, color=PALE, label="a random portfolio")
    ax.plot(sizes, 100 * typical, color=INK, label="square root of the formula above")
    ax.axhline(100 * floor, color=GREY, ls=":", label=f"its limit as K grows: {floor:.1%}")
    ax.set(xlabel="stocks held, K", ylabel="volatility (% a week)", ylim=(0, None))
    ax.legend()
    return figure.described(
        f"Volatility falls fast from {typical[0]:.1%} for one stock, and levels off at {floor:.1%}."
    )


@styled
def under_frontier(market: Market, gamma: float = 10) -> Picture:
    """Every equal-weight portfolio of a small market, and the efficient frontier."""
    if market.n > 16:
        raise ValueError("This draws every portfolio, so give it a subset of 16 stocks at most.")
    held = np.array(list(itertools.product((0, 1), repeat=market.n))[1:])
    shares = held / held.sum(axis=1, keepdims=True)
    mean = shares @ market.mean
    variance = ((shares @ market.cov) * shares).sum(axis=1)
    figure, ax = picture(f"{market.label}: all portfolios from {market.n} stocks", height=4.2)
    label = f"the {len(held):,} equal-weight portfolios"
    ax.scatter(100 * np.sqrt(variance), 100 * mean, s=5, color=PALE, label=label)
    _stocks(ax, market, GREY, "single stocks")
    risk, reward = frontier(market)
    ax.plot(100 * risk, 100 * reward, color=INK, label="efficient frontier (any weights)")
    best = (mean - gamma / 2 * variance).argmax()
    label = f"best equal weights at γ = {gamma:g}"
    star = 100 * np.sqrt(variance[best]), 100 * mean[best]
    ax.plot(*star, "*", color=OPTIMUM, mec="white", ms=18, label=label)
    figure.legend(loc="outside lower center", ncols=2)
    return figure.described(
        "Every equal-weight portfolio lies on or beneath the frontier. "
        f"The best has a volatility of {star[0]:.1f}% and a mean of {star[1]:.2f}%."
    )
