"""A market: the mean and covariance of the returns of N named assets."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .support.display import first_few, html_table
from .support.market_checks import check_covariance, check_size, check_unique, match_labels, numbers


class Market:
    """Mean returns and their covariance, per period and as decimals (0.01 is 1%).

    `mean` and `cov` are arrays, or pandas objects, which are matched by label.
    `label` names the market in tables and figures.
    """

    def __init__(
        self,
        mean: ArrayLike,
        cov: ArrayLike,
        names: Sequence[Any] | None = None,
        *,
        label: str = "Your market",
    ) -> None:
        labels, cov = match_labels(mean, cov)
        self.mean = numbers("mean", mean)
        if hasattr(mean, "columns") and self.mean.shape[1] == 1:  # as pandas reads a file of means
            self.mean = self.mean[:, 0]
        if self.mean.ndim != 1 or self.mean.size == 0:
            raise ValueError(f"mean must list one number per asset; got shape {self.mean.shape}.")
        self.n = self.mean.size
        check_size(self.n)
        self.cov = numbers("cov", cov)
        check_covariance(self.cov, self.n)
        self.cov += self.cov.T  # removes any asymmetry left by rounding
        self.cov /= 2
        self.mean.flags.writeable = self.cov.flags.writeable = False
        if names is None:
            names = labels or [f"A{i}" for i in range(self.n)]
        self.names = tuple(str(name) for name in names)
        if len(self.names) != self.n:
            raise ValueError(
                f"There are {self.n} assets but {len(self.names)} names. Give one each."
            )
        check_unique(self.names)
        self.label = label

    @classmethod
    def from_returns(cls, returns: Any, *, label: str = "Your market") -> "Market":
        """Estimate a market from a table of returns, dates down and assets across."""
        from .data.estimation import estimate

        return cls(*estimate(returns), label=label)

    @classmethod
    def from_prices(cls, prices: Any, *, label: str = "Your market") -> "Market":
        """Estimate a market from a table of prices, dates down and assets across."""
        from .data.estimation import to_returns

        return cls.from_returns(to_returns(prices), label=label)

    @property
    def volatility(self) -> np.ndarray:
        """Each asset's standard deviation."""
        return np.sqrt(np.diag(self.cov))

    def subset(self, indices: ArrayLike) -> "Market":
        """The market of just the assets at these indices, in this order."""
        keep = np.arange(self.n)[np.asarray(indices)]
        names = [self.names[i] for i in keep]
        return Market(self.mean[keep], self.cov[np.ix_(keep, keep)], names, label=self.label)

    def __repr__(self) -> str:
        return f"<{self.label}: {self.n} assets>"

    def _repr_html_(self) -> str:
        rows = {
            "assets": f"{self.n}: {first_few(self.names, 4)}",
            "mean return": f"{self.mean.min():.2%} to {self.mean.max():.2%} a period",
            "volatility": f"{self.volatility.min():.2%} to {self.volatility.max():.2%} a period",
        }
        return html_table(self.label, rows)
