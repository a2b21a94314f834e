"""A figure in earlier copies of lesson 06."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...experiments.traces import Trace
from ...plots.style import OPTIMUM, Picture, band, method, picture, styled

__all__ = ["dashboard"]


@styled
def dashboard(
    traces: Mapping[str, Sequence[Trace]], target: np.ndarray, optimum: float, title: str
) -> Picture:
    """SV and CV over several seeds: four measures of how a swarm is doing."""
    figure, axes = picture(title, 2, 2, height=5.2, layout=None)  # fixed margins draw faster
    figure.subplots_adjust(0.085, 0.095, 0.975, 0.83, wspace=0.22, hspace=0.5)
    best, accuracy, diversity, moving = axes.flat
    for name, runs in traces.items():
        band(best, [100 * run.result.history for run in runs], name)
        band(accuracy, [100 * run.accuracy(target) for run in runs], name)
        band(diversity, [run.diversity for run in runs], name)
        band(moving, [100 * run.moving for run in runs], name)
    best.axhline(100 * optimum, color=OPTIMUM, ls="--", lw=1.2, label="proved optimum")
    best.set(title="Best so far", ylabel="utility (%)")
    accuracy.set(title="Selection accuracy", ylabel="optimal stocks held (%)", ylim=(0, 103))
    diversity.set(title="Diversity", ylabel="different portfolios", ylim=(0, None))
    moving.set(title="Non-zero velocity", ylabel="coordinates moving (%)", ylim=(-3, 103))
    for ax in axes.flat:
        ax.set_xlabel("iteration")
        ax.xaxis.set_major_locator(MaxNLocator(3))
        ax.yaxis.set_major_locator(MaxNLocator(4))
    place = {"loc": "upper left", "bbox_to_anchor": (0.0, 0.95), "ncols": 3}
    figure.legend(*best.get_legend_handles_labels(), **place)
    ends = [
        f"{method(name)[0]} ends on {np.median([run.result.value for run in runs]):.3%}"
        for name, runs in traces.items()
    ]
    return figure.described(f"In the median, {' and '.join(ends)}; the optimum is {optimum:.3%}.")
