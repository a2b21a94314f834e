"""One look for every figure: colours, sizes and a figure that shows itself in a notebook."""

import base64
import io
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, Self, TypeVar

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

# Okabe and Ito's colour-blind-safe palette.
SV, CV, GREEN, PINK = "#D55E00", "#0072B2", "#009E73", "#CC79A7"
INK, GREY, PALE = "#222222", "#7F7F7F", "#C8C8C8"
OWN, LEADER, INERTIA = PINK, GREEN, GREY  # the pull to p, the pull to g, and w·v
OPTIMUM = INK  # always as a dashed line
METHODS = {
    "sv": ("SV-PSO", SV),
    "cv": ("CV-PSO", CV),
    "mixed": ("Mixed PSO", "#332288"),  # this and the next stay apart from the rest by lightness
    "annealing": ("Annealing", "#E6C800"),
    "sv-mutation": ("SV with mutation", "#882255"),
    "sv-de": ("SV-DE", "#E69F00"),
    "cv-de": ("CV-DE", "#56B4E9"),
    "swap": ("Swap search", GREEN),
    "climb": ("Climbing", "#0B5D26"),
    "genetic": ("Genetic", "#AA4499"),
    "binary": ("Binary PSO", "#44AA99"),
    "greedy": ("Greedy", "#5C3D1E"),
    "random": ("Random search", GREY),
}
UTILITY = "utility (% a week)"
GAP = "gap to the optimum (percentage points)"  # never negative, and smaller is better
STYLE: Any = {
    "font.size": 10,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # left unset, every drawing measures all the tick labels to place a title
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "figure.facecolor": "white",
    "figure.titlesize": 11.5,
    "figure.titleweight": "bold",
    "figure.labelsize": 10,
    "grid.color": "#E8E8E8",
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "lines.linewidth": 2,
    "text.parse_math": False,  # a ticker such as $A$ stays text
}
# STYLE is laid over matplotlib's own defaults, not over whichever theme the learner has set.
DEFAULTS: Any = {
    name: value
    for name, value in dict.items(mpl.rcParamsDefault)  # its own items() may choose a backend
    if name not in ("backend", "interactive")
}

P = ParamSpec("P")
T = TypeVar("T")


def styled(draw: Callable[P, T]) -> Callable[P, T]:
    """Use the course's style while drawing, and leave the learner's own settings alone."""

    @wraps(draw)
    def in_style(*args: P.args, **kwargs: P.kwargs) -> T:
        with mpl.rc_context(DEFAULTS | STYLE):
            return draw(*args, **kwargs)

    return in_style


class Picture(Figure):
    """A matplotlib figure that needs no pyplot, so none is left open in memory."""

    alt = ""

    def described(self, alt: str) -> Self:
        """Say in a sentence what the figure shows, for those who cannot see it."""
        self.alt = alt
        return self

    def alt_text(self) -> str:
        """The title, then the sentence given to `described`, or else what the axes say."""
        parts = []
        for ax in self.axes:
            labels = " against ".join(filter(None, (ax.get_ylabel(), ax.get_xlabel())))
            parts.append(": ".join(filter(None, (ax.get_title("left"), labels))))
        parts = [self.get_suptitle(), *([self.alt] if self.alt else dict.fromkeys(parts))]
        return " ".join(f"{part.rstrip('.')}." for part in parts if part)

    @styled
    def draw(self, renderer: Any) -> None:
        """Ticks and fonts are chosen only now, and `savefig` or pyplot may be the one who asks."""
        super().draw(renderer)

    @styled
    def png(self) -> bytes:
        buffer = io.BytesIO()
        FigureCanvasAgg(self).print_png(
            buffer, metadata={"Software": None}, pil_kwargs={"compress_level": 3}
        )
        return buffer.getvalue()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        png = base64.b64encode(self.png()).decode("ascii")
        return {"image/png": png}, {"image/png": {"alt": self.alt_text()}}

    def __repr__(self) -> str:
        return f"<Figure: {self.get_suptitle()}>"


@styled
def picture(
    title: str, rows: int = 1, columns: int = 1, height: float = 3.6, **options: Any
) -> tuple[Picture, Any]:
    layout = options.pop("layout", "constrained")
    figure = Picture(figsize=(9, height), dpi=100, layout=layout)
    figure.suptitle(title, x=0.01, ha="left")
    return figure, figure.subplots(rows, columns, **options)


def method(name: str) -> tuple[str, str]:
    """The full name and the colour of "sv", "SV-PSO" and so on. Anything else is black."""
    for key, (label, colour) in METHODS.items():
        if name in (key, label):
            return label, colour
        if name.startswith(f"{label}, "):  # such as "SV-DE, binomial"
            return name, colour
    return name, INK


def band(ax: Axes, runs: Any, name: str) -> None:
    """The median over runs as a line, with the middle half of the runs shaded."""
    label, colour = method(name)
    low, middle, high = np.percentile(runs, [25, 50, 75], axis=0)
    ax.fill_between(np.arange(len(middle)), low, high, color=colour, alpha=0.18, linewidth=0)
    ax.plot(middle, color=colour, label=label)


def plain_ticks(axis: Axis) -> None:
    """Label a logarithmic axis 0.1, 1, 10, 1,000."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.set_minor_formatter(NullFormatter())


def power_of_ten(power: float, _position: object = None) -> str:
    """10⁻³ for -3, as plain text. It also serves as an axis's tick formatter."""
    return "10" + str(round(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def legend_below(figure: Figure, ax: Axes, columns: int | None = None) -> None:
    handles, labels = ax.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=columns or len(labels))


def c_label(c: Any) -> str:
    return "varying c" if c == "varying" else f"c = {float(c):g}"
