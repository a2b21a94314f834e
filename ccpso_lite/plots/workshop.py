"""Figures for the workshop. They are also its slides, so their type is larger than usual."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..experiments.traces import Trace
from .style import CV, INK, SV, UTILITY, Picture, c_label, method, picture, styled

__all__ = ["best_and_diversity", "large", "one_race", "show_of_hands"]

ZOOM = 1.3


def large(figure: Picture) -> Picture:
    """Enlarge a figure's type and lines for the back of a room. Its size in pixels stays."""
    figure.set_layout_engine("constrained")  # fixed margins would now cut the labels off
    return _zoomed(figure)


def _zoomed(figure: Picture) -> Picture:
    figure.set_size_inches(*figure.get_size_inches() / ZOOM)
    figure.set_dpi(ZOOM * figure.dpi)
    return figure


@styled
def best_and_diversity(runs: Sequence[Trace], title: str) -> Picture:
    """For each run: its best utility so far, and how many different portfolios it holds."""
    figure, (best, diversity) = picture(title, 1, 2)
    findings = []
    for run in runs:
        label, colour = method(run.result.method)
        best.plot(100 * run.result.history, color=colour, label=label)
        diversity.plot(run.diversity, color=colour)
        findings.append(
            f"{label} stops improving at iteration {run.result.history.argmax()}, "
            f"at {run.result.value:.3%}. Its different portfolios fall from {run.diversity[0]} "
            f"to {run.diversity[15]} by iteration 15."
        )
    best.set(title="The best portfolio so far", xlabel="iteration", ylabel=UTILITY)
    best.legend(loc="lower right")
    diversity.set(title="Diversity", xlabel="iteration", ylabel="different portfolios")
    diversity.set_ylim(bottom=0)
    return large(figure).described(" ".join(findings))


@styled
def one_race(sv: Sequence[float], cv: Sequence[float], settings: str) -> Picture:
    """The best utility so far of one SV run and one CV run, with the winner in the title."""
    if cv[-1] == sv[-1]:
        verdict = "a tie"
    else:
        verdict = "CV ends higher" if cv[-1] > sv[-1] else "SV ends higher"
    figure, ax = picture(f"{settings}: {verdict}", layout=None)  # fixed margins draw faster
    figure.subplots_adjust(left=0.13, right=0.98, bottom=0.17, top=0.88)
    for name, history in ("sv", sv), ("cv", cv):
        label, colour = method(name)
        ax.plot(100 * np.array(history), color=colour, label=f"{label}: {history[-1]:z.3%}")
    ax.set(xlabel="iteration", ylabel=f"best {UTILITY}")
    ax.legend(loc="lower right")
    return _zoomed(figure).described(
        f"SV reaches its best, {sv[-1]:.3%}, at iteration {np.argmax(sv)}. "
        f"CV reaches its best, {cv[-1]:.3%}, at iteration {np.argmax(cv)}."
    )


@styled
def show_of_hands(leads: Mapping[float, Sequence[float]]) -> Picture:
    """For each c, a bar for each of the seeds 1, 2, 3…: CV's final utility minus SV's."""
    title = "A bar for each seed: up if CV ends higher, down if SV does"
    figure, axes = picture(title, 1, len(leads), sharey=True, squeeze=False)
    counts = []
    for ax, (c, by_seed) in zip(axes.flat, leads.items(), strict=True):
        lead = 100 * np.array(by_seed)
        seeds = np.arange(1, len(lead) + 1)
        counts.append(f"{c_label(c)}: CV wins {(lead > 0).sum()}, SV wins {(lead < 0).sum()}")
        ax.bar(seeds, lead, color=np.where(lead > 0, CV, SV))
        ax.axhline(0, color=INK, lw=1)
        ax.set(title=counts[-1], xlabel="seed", xlim=(0.3, len(lead) + 0.7))
        ax.locator_params(axis="x", integer=True, nbins=7)
    axes[0, 0].set_ylabel("CV's utility minus SV's\n(percentage points)")
    return large(figure).described(" ".join(f"At {count}." for count in counts))
