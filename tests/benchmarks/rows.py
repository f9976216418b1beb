"""One measured quantity, with its target."""

from typing import NamedTuple

import numpy as np


class Row(NamedTuple):
    measure: str
    result: str
    target: str = "–"
    met: bool = True


def at_least(measure, value, least, shown=None):
    return Row(measure, shown or f"{value:.2g}×", f"≥ {least:,g}×", bool(value >= least))


def at_most(measure, value, most, style="{:.1f}×"):
    return Row(measure, style.format(value), f"≤ {style.format(most)}", bool(value <= most))


def share(measure, value, least):
    return Row(measure, f"{value:.1%}", f"≥ {100 * least:g}%", bool(value >= least))


def estimate_over_error(s, theta, exact):
    return s.error(theta) / np.maximum(np.abs(s(theta) - exact), 1e-300)


def estimate_rows(name, ratios, covered, median):
    """How well the estimates hold, from `estimate_over_error` of each series."""
    ratios = np.concatenate(ratios)
    yield share(f"{name}: angles covered", np.mean(ratios >= 1), covered)
    yield at_most(f"{name}: median estimate over error", np.median(ratios), median, "{:.0f}×")


def worst_case(name, ratios):
    return share(f"{name}: covered in the worst case", min(np.mean(r >= 1) for r in ratios), 0.8)
