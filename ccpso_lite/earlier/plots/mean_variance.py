"""Figures of earlier editions of lesson 01."""

from collections.abc import Sequence

import numpy as np

from ...plots.mean_variance import _invented
from ...plots.style import GREY, Picture, picture, styled

__all__ = ["two_years", "weekly_returns"]


@styled
def weekly_returns(series: dict[str, np.ndarray]) -> Picture:
    figure, axes = picture("Two simulated years", 1, len(series), height=2.9, sharey=True)
    for ax, (name, returns) in zip(axes, series.items(), strict=True):
        ax.bar(np.arange(len(returns)), 100 * returns, color=GREY, width=0.9)
        ax.set(title=f"{name}: volatility {returns.std():.1%}", xlabel="week")
    axes[0].set_ylabel("return (%)")
    swings = ", ".join(f"{name} {returns.std():.1%}" for name, returns in series.items())
    return figure.described(f"A bar for each week's return. The volatilities are: {swings}.")


def two_years(mean: Sequence[float], sd: Sequence[float], rho: float) -> Picture:
    """Invented weeks of Steady and Bold, with exactly these means, volatilities and correlation."""
    steady, bold = _invented(mean, sd, rho, weeks=104)
    return weekly_returns({"Steady": steady, "Bold": bold, "Half each": (steady + bold) / 2})
