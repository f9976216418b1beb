"""Panels: stretches of x on which a function is a polynomial in ln x, held by its values.

Arrays of values are indexed [..., panel, node]. The nodes include both edges of a panel, so no
jump can hide between two panels.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .._checks import Array

_SIZE = 24
_POINTS = chebyshev.chebpts2(_SIZE)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_POINTS, _SIZE - 1))
# The nodes of the unit interval, and the matrices that differentiate and integrate there.
UNIT = (_POINTS + 1) / 2
DERIVATIVE = chebyshev.chebval(_POINTS, chebyshev.chebder(_TO_SERIES, scl=2)).T
INTEGRAL = chebyshev.chebval(_POINTS, chebyshev.chebint(_TO_SERIES, lbnd=-1, scl=0.5)).T

GENTLE = 60  # radians: a function that one panel resolves over so many reflects nothing
NARROW = 0.2  # in ln x: no power law needs so narrow a panel, so it marks a feature


def width(a: Array, b: Array) -> Array:
    """ln(b/a), with all its digits."""
    return np.log1p((b - a) / a)


def nodes(a: Array, b: Array, fractions: Array = UNIT) -> Array:
    """The nodes of the panels from `a` to `b`."""
    x = a[:, None] * np.exp(width(a, b)[:, None] * fractions)
    x[:, -1] = b
    return x


def coefficients(values: Array) -> Array:
    """The Chebyshev coefficients of the polynomial through `values`."""
    return values @ _TO_SERIES.T


def interpolate(values: Array, fractions: Array) -> Array:
    """The polynomial through `values`, elsewhere in the unit interval."""
    return coefficients(values) @ chebyshev.chebvander(2 * fractions - 1, _SIZE - 1).T


class Piecewise:
    """A function with several values, held on the quarters of the panels that resolve it."""

    def __init__(self, function: Callable[[Array], tuple[Array, ...]], edges: Array) -> None:
        edges = np.unique(nodes(edges[:-1], edges[1:], np.linspace(0, 1, 5)))
        self.a, self.h = edges[:-1], width(edges[:-1], edges[1:])
        values = function(nodes(edges[:-1], edges[1:]))
        # Taking out each panel's first value spares it the round-off of the transform.
        self.series = [(each[:, 0], coefficients(each - each[:, :1]).T) for each in values]

    def __call__(self, x: Array) -> tuple[Array, ...]:
        i = np.searchsorted(self.a[1:], x, side="right")
        place = 2 * width(self.a[i], x) / self.h[i] - 1
        return tuple(
            first[i] + (chebyshev.chebval(place, c[:, i], tensor=False) if c.any() else 0)
            for first, c in self.series
        )
