"""Running a linear recurrence at the speed of compiled code."""

import numpy as np
from scipy.linalg import get_lapack_funcs

from .._checks import Array


def by_angle(size: int, angles: int) -> bool:
    """Whether a table of basis functions is filled more quickly by `recur` than row by row."""
    return size > max(400, 20 * angles)


def recur(p: Array, start: Array, q: Array | float = 0) -> Array:
    """The entries that follow `start`, if p[n, 0] y_n + ... + p[n, r] y_(n+r) = q[n] for each n.

    That is a banded triangular system, whose first r equations restate the `start`.
    If a p[n, r] is zero, the result is NaN.
    """
    order = len(start)
    band = np.zeros((order + len(p), order + 1), np.result_type(p, start, q))
    band[:order, order], band[order:] = 1, p
    right = np.zeros(len(band), band.dtype)
    right[:order], right[order:] = start, q
    y, singular = get_lapack_funcs("tbtrs", (band,))(band.T, right, uplo="U", trans="T")
    return y[order:] * np.nan if singular else y[order:]
