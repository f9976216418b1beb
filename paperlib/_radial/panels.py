"""Panels: stretches of x on which a function is a polynomial in ln x, held by its values.

Arrays of values are indexed [..., panel, node]. The nodes include both edges of a panel, so no
jump can hide between two panels.
"""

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
