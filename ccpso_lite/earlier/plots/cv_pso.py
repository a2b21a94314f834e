"""A figure in earlier copies of lesson 05."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...plots.style import GREY, Picture, method, picture, styled

__all__ = ["small_pushes"]


@styled
def small_pushes(paths: Mapping[str, Sequence[float]], rival: float) -> Picture:
    """One coordinate under the same small push, step after step."""
    figure, ax = picture("One stock gets the same small push at every step", height=3)
    for name, path in paths.items():
        label, colour = method(name)
        kept = np.zeros(len(path)) if label == "SV-PSO" else path  # h puts SV's back to 0
        ax.plot(np.arange(len(path)).repeat(2), np.ravel([path, kept], "F"), color=colour)
        ax.plot(path, "o", color=colour, label=f"{label}: what h sees")
    ax.axhline(rival, color=GREY, ls="--", lw=1, label="a rival stock")
    ax.set(xlabel="step", ylabel="coordinate", ylim=(-0.05, 1.05))
    figure.legend(loc="outside lower center", ncols=3)
    return figure.described("CV's coordinate climbs past its rival. SV's is a sawtooth.")
