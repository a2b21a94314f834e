"""A swarm's state, and its memory of the best places it has been."""

import numpy as np


class Bests:
    """Each particle's personal best `p` and the swarm's best `g`, with their values."""

    def __init__(self, x: np.ndarray, values: np.ndarray) -> None:
        self.p, self.p_values = x.copy(), values.copy()
        self.g, self.g_value = x[values.argmax()].copy(), values.max()

    def update(self, x: np.ndarray, values: np.ndarray) -> None:
        """Keep each new position that is strictly better than the old best."""
        better = values > self.p_values
        self.p[better], self.p_values[better] = x[better], values[better]
        if values.max() > self.g_value:
            self.g, self.g_value = x[values.argmax()].copy(), values.max()


class Swarm(Bests):
    """A swarm at one iteration: positions `x`, velocities `v` and `values`, a row per particle."""

    held: np.ndarray  # h(x) as 0/1 rows, filled in for those who watch SV-PSO or CV-PSO

    def __init__(self, x: np.ndarray, v: np.ndarray, values: np.ndarray) -> None:
        super().__init__(x, values)
        self.iteration, self.x, self.v, self.values = 0, x, v, values

    def remember(self, values: np.ndarray) -> None:
        """End an iteration, given what the new positions are worth."""
        self.iteration += 1
        self.values = values
        self.update(self.x, values)

    def __repr__(self) -> str:
        return f"<{len(self.x)} particles at iteration {self.iteration}, best {self.g_value:.6g}>"
