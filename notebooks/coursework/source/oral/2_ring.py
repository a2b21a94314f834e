"""The oral on assignment 2. docs/coursework.md says what `questions` is given."""

from collections.abc import Iterator
from typing import Any

import numpy as np


def questions(ours: dict[str, Any], theirs: dict[str, Any]) -> Iterator[tuple[str, str]]:
    utility = ours["utility"]

    values = np.array([100 * utility.of(range(i, i + 10)) for i in range(0, 70, 10)]).round(3)
    seats = np.arange(7.0)[:, None]
    leaders = np.asarray(ours["local_bests"](seats, values, np.asarray(ours["ring"](7, 1))))[:, 0]
    far = (values.argmax() + 3) % 7
    yield (
        "Particles 0 to 6 sit in a ring with a radius of 1. On your market their personal bests "
        f"are worth {', '.join(f'{value:.3f}' for value in values)}% a week. Whom does particle "
        f"{far} follow? Show me how your `ring` and `local_bests` find that out.",
        f"Particle {leaders[far]:.0f}, the best of {(far - 1) % 7}, {far} and {(far + 1) % 7}. "
        f"The best of all is particle {values.argmax()}, which it cannot hear.",
    )

    runs = ours["runs"]
    medians = runs[runs["variant"] == "sv"].groupby("radius")[["early", "value"]].median()
    (narrow_early, narrow), (wide_early, wide) = medians.loc[[1, 15]].to_numpy()
    yield (
        f"On your market, SV's median after 5 iterations is {narrow_early:.3%} at radius 1 and "
        f"{wide_early:.3%} at radius 15. Find these in your figure. How long does news take to "
        "reach everyone at each radius? Which radius leads at the end, and why?",
        f"News takes {ours['news_time'](30, 1)} iterations and {ours['news_time'](30, 15)}. At "
        f"the end the medians are {narrow:.3%} at radius 1 and {wide:.3%} at radius 15. Slow news "
        "keeps different portfolios alive, with stocks that SV could not otherwise regain.",
    )

    _, history = ours["ring_pso"](utility, 10, 15, True, iterations=200, seed=0)
    last_gain = np.argmax(history)
    yield (
        "Show me the line of your `ring_pso` that makes it SV. With a radius of 15 and seed 0, "
        f"SV has reached {history[60]:.3%} on your market after 60 iterations. What do you expect "
        "after 200, and why?",
        f"The line replaces x by h(x). After 200 it has {history[200]:.3%}, and its last gain "
        f"came at iteration {last_gain}. Once every particle sits on the same best, both pulls "
        "are zero, and inertia below one half cannot change a portfolio.",
    )
