"""The one figure style: curves differ in dash and weight as well as in colour."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

# Each method has one colour throughout. Most are from Okabe and Ito's palette for colour-blind
# readers; plum and brown stand out by being dark. Black and grey belong to no method.
BLUE, VERMILION, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
AMBER, PLUM, BROWN, OLIVE = "#E69F00", "#64197F", "#7A4A1E", "#8A8F00"

STYLES: dict[str, dict[str, Any]] = {
    "exact": {"color": "0.72", "linewidth": 4.5, "solid_capstyle": "butt", "zorder": 1.8},
    "pade": {"color": BLUE, "linewidth": 1.6, "zorder": 2.5},
    "resum": {"color": PLUM, "linewidth": 2.0, "zorder": 2.6},
    "levin": {"color": AMBER, "linewidth": 1.6, "linestyle": (0, (2.5, 1.2))},
    "partial": {"color": VERMILION, "linewidth": 1.2, "linestyle": (0, (4, 1.5))},
    "reduction": {"color": GREEN, "linewidth": 1.4, "linestyle": (0, (6, 1.5, 1, 1.5))},
    "filter": {"color": PURPLE, "linewidth": 1.4, "linestyle": (0, (7, 1.5, 1, 1.5, 1, 1.5))},
    "wynn": {"color": BROWN, "linewidth": 1.5, "linestyle": (0, (1, 1.4))},
    "poles": {"color": OLIVE, "linewidth": 1.5, "linestyle": (0, (8, 2))},
    "neutral": {"color": "black", "linewidth": 1.3},
}
ANGLE = "scattering angle θ (degrees)"


def panels(
    ylabels: Sequence[str], columns: int = 1, xlabel: str = ANGLE, height: float | None = None
) -> tuple[Figure, Any]:
    """A figure with a row of panels for each y label, sharing their x axis.

    The background is opaque, so that the figure stays legible on a dark page.
    """
    rows = len(ylabels)
    size = (7.0, height or 1.6 + 1.8 * rows)
    figure = Figure(size, dpi=150, layout="constrained", facecolor="white")
    grid = figure.subplots(rows, columns, sharex=True, sharey="row", squeeze=False)
    axes: Axes
    for axes in grid.flat:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="0.92", linewidth=0.7)
        axes.set_axisbelow(True)
        axes.margins(x=0)
        if xlabel == ANGLE:
            axes.xaxis.set_major_locator(MultipleLocator(30 if columns == 1 else 60))
    for axes, label in zip(grid[:, 0], ylabels, strict=True):
        axes.set_ylabel(label, parse_math=False)
    if columns == 1:
        grid[-1, 0].set_xlabel(xlabel)
    else:
        figure.supxlabel(xlabel, fontsize="medium")
    figure.align_ylabels()
    return figure, grid.item() if grid.size == 1 else grid.squeeze()
