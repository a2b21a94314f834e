"""The oral on assignment 1. docs/coursework.md says what `questions` is given."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import ccpso_lite as cc


def questions(ours: dict[str, Any], theirs: dict[str, Any]) -> Iterator[tuple[str, str]]:
    market, sector, shortlist = ours["market"], ours["sector"], ours["shortlist"]
    names, volatility = np.array(market.names), market.volatility

    calm, wild = np.array(shortlist)[np.argsort(volatility[shortlist])[[0, -1]]]
    shares = np.asarray(ours["shares"](cc.indicator([[calm, wild]], market.n), volatility))[0]
    yield (
        f"On your market, {names[calm]} has a volatility of {volatility[calm]:.1%} and "
        f"{names[wild]} of {volatility[wild]:.1%}. You hold only these two. Roughly how does your "
        "`shares` split the money? Show me the line that makes the shares add up to 1.",
        f"{shares[calm]:.0%} in {names[calm]} and {shares[wild]:.0%} in {names[wild]}. "
        "They should point to a division by each row's own sum.",
    )

    ranking = sorted(shortlist, key=lambda stock: -market.mean[stock])
    x = np.zeros((1, market.n))
    x[0, ranking] = np.linspace(1, 0.1, len(ranking))
    held = np.asarray(ours["h_sectors"](x, 4, sector, 2, np.arange(market.n)))[0]
    shown = ranking[: max(map(ranking.index, np.flatnonzero(held))) + 2]
    yield (
        f"A position's largest coordinates, in order, are those of {', '.join(names[shown])}. "
        "With K = 4 and a limit of 2, which does your `h_sectors` hold? Take me through your code.",
        f"{', '.join(names[stock] for stock in ranking if held[stock])}. The first four letters "
        "are the sector. They should find where their code passes over a full sector, and where "
        "it stops.",
    )

    best = [ours["best_legal"](ours["f"], shortlist, 5, sector, limit) for limit in (1, 2, 5)]
    one, two, free = ours["f"](cc.indicator([list(each) for each in best], market.n))
    yield (
        f"The best five of your shortlist are worth {one:.3%} a week with a limit of 1, and "
        f"{free:.3%} with no limit. What would you change in your code to try a limit of 2? "
        "What can you say about the result before you run it, and why?",
        f"Only the last argument of `best_legal` changes, and the result is {two:.3%}. It cannot "
        "lie outside the other two: whatever is legal at one limit is legal at a higher one.",
    )
