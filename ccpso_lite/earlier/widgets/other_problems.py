"""A panel of lesson 09 in versions 0.1.0 and 0.2.0."""

from collections.abc import Sequence

from ... import plots
from ...experiments import head_to_head
from ...objective import Objective, size_of
from ...plots.style import UTILITY, Picture
from ...widgets.controls import k_slider, menu, run_quietly, steps
from ...widgets.panel import Panel

__all__ = ["de_against_pso"]


def de_against_pso(
    objective: Objective,
    title: str,
    n: int | None = None,
    xlabel: str = UTILITY,
    rivals: Sequence[str] = ("sv", "cv", "swap"),
) -> Panel:
    """Both kinds of DE, and their `rivals`, on any objective: eight short runs each."""
    n = size_of(objective, n)

    def draw(k: int, crossover: str, cr: float) -> Picture:
        options = {"particles": 50, "iterations": 60, "crossover": crossover, "cr": cr, "n": n}
        variants = ["sv-de", "cv-de", *rivals]
        runs = run_quietly({"": objective}, variants, k, "varying", 8, **options)
        rate, p, *_ = head_to_head(runs, "cv-de", "sv-de").iloc[0]
        panels = {f"CV-DE beats SV-DE in {rate:.0%} of pairings (p = {p:.2g})": runs}
        setting = f"K = {k}, {crossover} crossover, CR = {cr:g}, 60 iterations"
        return plots.final_values(panels, f"{title}: {setting}", xlabel=xlabel)

    crossover = menu("crossover", ["block", "binomial"])
    cr = steps("CR", 0.5, [0.1, 0.3, 0.5, 0.7, 0.9, 0.99])
    return Panel(draw, k=k_slider(min(n, 30)), crossover=crossover, cr=cr)
