"""The oral on assignment 3. docs/coursework.md says what `questions` is given."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ccpso_lite.coursework import Recorder


def questions(ours: dict[str, Any], theirs: dict[str, Any]) -> Iterator[tuple[str, str]]:
    market, utility = ours["market"], ours["utility"]

    first, second, third, fourth = (market.names[i] for i in np.argsort(-market.mean)[:4])
    yield (
        f"A particle holds {first}, {second} and {third}, of your {market.n} stocks. At a rate of "
        f"0.5, how likely is your `kick` to swap {first} for {fourth}? Show me where your code "
        "makes each of its random choices.",
        f"One in 2 × 3 × {market.n - 3} = {6 * (market.n - 3)}. The choices are whether to kick, "
        "which stock to drop, and which to take up.",
    )

    def different(search: Any) -> int:
        f = Recorder(utility)
        search(f, 20, 1500, 0)
        return len(np.unique(np.concatenate(f.tables), axis=0))

    # Our cure would say nothing about theirs, so it does not stand in here.
    cure = theirs.get("cured_sv")
    count = f"Theirs scores {different(cure):,}." if cure else "Theirs passed no check."
    yield (
        f"On your market, with K = 20 and seed 0, plain SV scores {different(ours['plain_sv']):,} "
        "different portfolios in 1,500 evaluations. Roughly how many does your cure score? "
        "Show me the lines that make the difference. What would happen without them?",
        f"{count} Without those lines every particle ends on one portfolio, where both pulls are "
        "zero. They should be able to say which particles their cure changes, and when.",
    )

    markets = 5 + int(np.argmax(market.mean)) % 3
    p = ours["sign_test"](np.array([-1.0] + [1.0] * (markets - 1)), np.zeros(markets))
    yield (
        "Point to the part of your figure on which your conclusion rests. Suppose that you repeat "
        f"your study on {markets} other markets, and your cure loses on just one. What does your "
        "`sign_test` give, and what may you then claim?",
        f"p = 2 × (1 + {markets}) / {2**markets} = {p:.2f}. That is undecided, which is not the "
        "same as equal. They should name their own deciding comparison without searching for it.",
    )
