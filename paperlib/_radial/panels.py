"""Panels: stretches of x on which a function is a polynomial in ln x, held by its values.

Arrays of values are indexed [..., panel, node]. The nodes include both edges of a panel, so no
jump can hide between two panels.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .._checks import EPS, Array, warn

Phase = Callable[[Array], Array]

_SIZE = 24
_POINTS = chebyshev.chebpts2(_SIZE)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_POINTS, _SIZE - 1))
# The nodes of the unit interval, and the matrices that differentiate and integrate there.
UNIT = (_POINTS + 1) / 2
DERIVATIVE = chebyshev.chebval(_POINTS, chebyshev.chebder(_TO_SERIES, scl=2)).T
INTEGRAL = chebyshev.chebval(_POINTS, chebyshev.chebint(_TO_SERIES, lbnd=-1, scl=0.5)).T

FARTHEST = 5000  # radians: no sharp feature is resolved beyond this
_TOLERANCE = 1e-13  # radians, in a panel
_SINGULAR_POINTS = 50  # a function with more is noisy, or interpolates a table


def width(a: Array, b: Array) -> Array:
    """ln(b/a), with all its digits."""
    return np.log1p((b - a) / a)


def nodes(a: Array, b: Array, fractions: Array = UNIT) -> Array:
    """The nodes of the panels from `a` to `b`."""
    x = a[:, None] * np.exp(width(a, b)[:, None] * fractions)
    x[:, -1] = b
    return x


def interpolate(values: Array, fractions: Array) -> Array:
    """The polynomial through `values`, elsewhere in the unit interval."""
    return values @ _TO_SERIES.T @ chebyshev.chebvander(2 * fractions - 1, _SIZE - 1).T


def last_coefficients(values: Array) -> Array:
    """The size of the last Chebyshev coefficients: how much of a function a panel misses."""
    return np.abs(values @ _TO_SERIES[-4:].T).max(axis=-1)


def resolve(
    phase: Phase, edges: Array, nearest: float, farthest: float, name: str, known: float = 0
) -> tuple[Array, float]:
    """Edges on which a function is resolved, and its roughness: the radians that they miss.

    `phase(x)` is the function, scaled so that its integral over ln x is the phase that it gives
    to a wave. From `nearest` outwards it is first surveyed on narrow panels, which find its jumps,
    kinks and thin shells. Only those places are kept as edges, since every panel costs a step.
    Beyond `farthest`, no panel is made narrow. Any roughness already `known` is added.
    """
    survey = np.exp(np.arange(np.log(max(nearest, edges[0])), np.log(30 * farthest), 1 / 16))
    survey, tolerance = np.union1d(edges, survey[1:]), _TOLERANCE
    for _attempt in range(12):
        _, breaks, missed = _split(phase, survey, farthest, tolerance, 8, _SINGULAR_POINTS)
        kept, _, left = _split(phase, np.union1d(edges, breaks), farthest, tolerance, 2, 1000)
        if (roughness := known + tolerance - _TOLERANCE + max(missed, left)) < np.inf:
            break
        # The function is noisy. All that the survey misses, but for a few jumps, is its noise.
        tolerance = max(10 * tolerance, np.sort(_errors(phase, survey[:-1], survey[1:]))[:-4].sum())
    if not roughness < 0.01:
        raise ValueError(f"{name} is too rough to resolve, or is sharp beyond r = {farthest:.3g}")
    if roughness > 1e-9:
        warn(f"the {name} is rough, so its phase shifts are uncertain by {roughness:.1g}")
    return kept, roughness


def _split(
    phase: Phase, edges: Array, farthest: float, tolerance: float, pieces: int, most: int
) -> tuple[Array, Array, float]:
    """Split panels until each is resolved, unless more than `most` of the pieces fail at once.

    Returns all the edges, those of the smallest panels that were split, and the error that is left.
    """
    a, b, parents = edges[:-1], edges[1:], np.empty((0, 2))
    breaks, left = parents, 0.0
    while len(a):
        errors = _errors(phase, a, b)
        fails = (errors > tolerance) & ((a < farthest) | (b - a > farthest / 4))
        left += errors[~fails].sum()
        if len(parents):
            if fails.sum() > most:
                return edges, breaks, np.inf
            breaks = np.r_[breaks, parents[~fails.reshape(-1, pieces).any(axis=1)]]
        cuts = nodes(a[fails], b[fails], np.linspace(0, 1, pieces + 1))
        a, b, parents = cuts[:, :-1].ravel(), cuts[:, 1:].ravel(), cuts[:, [0, -1]]
        edges = np.r_[edges, a]
    return np.unique(edges), breaks, left


def _errors(phase: Phase, a: Array, b: Array) -> Array:
    """The phase that each panel misses, beyond the round-off in the function and in x."""
    values, h = phase(nodes(a, b)), width(a, b)
    missed = last_coefficients(values) - 8 * EPS * np.abs(values).max(axis=-1)
    return h * np.atleast_2d(missed).max(axis=0, initial=0) * (h > 32 * EPS)
