"""Figures for project 1: a picture, painted with a few paints."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from ..objective import checked_selection
from .style import Picture, picture, styled

__all__ = ["painting", "sunset"]


def sunset() -> np.ndarray:
    """An invented view, 24 pixels by 40. A pixel is its red, green and blue, from 0 to 1."""
    down, across = np.mgrid[0:24, 0:40]
    bands = {  # the colour at some rows: sky down to row 15, and then sea
        0: (0.15, 0.15, 0.45),
        5: (0.55, 0.25, 0.6),
        10: (0.95, 0.4, 0.35),
        15: (1.0, 0.75, 0.3),
        16: (0.25, 0.55, 0.7),
        23: (0.05, 0.2, 0.4),
    }
    channels = np.transpose(list(bands.values()))
    view = np.stack([np.interp(down, list(bands), channel) for channel in channels], axis=-1)

    sun = (np.hypot(down - 13, across - 27) < 4.6) & (down <= 15)
    glitter = (down > 15) & (down % 2 == 1) & (abs(across - 27) < 13 - down / 2)
    hill = (down > 8 + (across - 3) ** 2 / 22) & (down <= 15)
    beach = down > 17 + across / 2.5
    view[sun] = (1.0, 0.95, 0.65)
    view[glitter] = (1.0, 0.8, 0.45)
    view[hill] = (0.1, 0.35, 0.2)
    view[beach] = (0.75, 0.6, 0.45)
    return view


def _with_palette(ax: Axes, image: np.ndarray, colours: np.ndarray) -> None:
    height, width, _ = image.shape
    ax.imshow(image, extent=(0, width, 0, height), interpolation="nearest")
    ax.imshow(colours[None], extent=(0, width, -3.5, -1), interpolation="nearest")
    ax.set(xticks=[], yticks=[], ylim=(-3.5, height))
    ax.spines[:].set_visible(False)


@styled
def painting(view: np.ndarray, paints: np.ndarray, chosen: Iterable[int]) -> Picture:
    """A view, and its copy in which each pixel gets the nearest of the chosen paints."""
    bought = checked_selection(np.ravel(list(chosen)), len(paints))
    distance = np.linalg.norm(view[:, :, None] - paints[bought], axis=-1)
    error = distance.min(axis=-1).mean()
    title = f"A copy in {len(bought)} of the {len(paints)} paints"
    figure, (original, copy) = picture(title, 1, 2, height=3.9)
    _with_palette(original, view, paints)
    original.set(title="The view", xlabel="the shop's paints")
    _with_palette(copy, paints[bought][distance.argmin(axis=-1)], paints[bought])
    copy.set(title=f"The copy: its error is {error:.3f}", xlabel="the paints chosen")
    return figure.described(
        f"A sunset over the sea, and its copy in {len(bought)} paints. The error is {error:.3f}."
    )
