"""What a solver returns."""

import warnings
from dataclasses import dataclass

import numpy as np

from .objective import Objective
from .support.display import first_few, html_table


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best selection that a search found, and how it got there."""

    method: str
    selection: np.ndarray  # K indices into the market, ascending, from 0
    value: float  # the objective's value for that selection; larger is better
    history: np.ndarray  # the best value so far at iterations 0…T
    spent: np.ndarray  # how many candidates had been scored by each of those iterations
    names: tuple[str, ...]  # the selected assets' names

    def __post_init__(self) -> None:
        for field in ("selection", "history", "spent"):  # lists will do too
            object.__setattr__(self, field, np.asarray(getattr(self, field)))
        if self.value == -np.inf:
            warnings.warn(
                f"{self.method}: every candidate scored -inf, so this selection is ruled out too. "
                "Search for longer, or use a finite penalty that shrinks as a candidate gets "
                "nearer to being allowed.",
                stacklevel=3,
            )

    @property
    def evaluations(self) -> int:
        """How many candidates the search scored in all."""
        return int(self.spent[-1])

    def __repr__(self) -> str:
        return f"<{self.method}: value {self.value:.6g} with {first_few(self.names, 12)}>"

    def _repr_html_(self) -> str:
        last_gain = int(np.argmax(self.history == self.history[-1]))
        rows = {
            "holds": first_few(self.names, 20),
            "value": f"{self.value:.6g}",
            "found at iteration": f"{last_gain:,} of {len(self.history) - 1:,}",
            "evaluations": f"{self.evaluations:,}",
        }
        return html_table(self.method, rows)


def names_of(objective: Objective, selection: np.ndarray) -> tuple[str, ...]:
    """The selected assets' names, or their indices if the objective has no market."""
    market = getattr(objective, "market", None)
    return tuple(market.names[i] if market else str(i) for i in selection)
