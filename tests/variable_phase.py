"""Phase shifts of a short-range potential at k = 1, by another method than the library's.

Unlike the library's, a tiny phase shift keeps its relative digits here. So these also serve as
exact input where an error estimate of 1e-13 is under test.

Write u = A ĵ + B n̂, with the Riccati–Bessel functions ĵ → sin and n̂ → cos. Then A′ = V n̂ u and
B′ = −V ĵ u, which collocation at Chebyshev points carries over one short panel after another.
"""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy.special import spherical_jn, spherical_yn

_WAVES, _NODES = 200, 18
_EDGES = np.r_[np.geomspace(1e-7, 4, 70), np.arange(5, 221)]


@cache
def _panels():
    """For each: its radii, the matrix that integrates over it, ĵ, n̂, and which waves reach it."""
    x = chebyshev.chebpts2(_NODES)
    inverse = np.linalg.inv(chebyshev.chebvander(x, _NODES - 1))
    integral = chebyshev.chebval(x, chebyshev.chebint(inverse, lbnd=-1)).T
    half = np.diff(_EDGES)[:, None] / 2
    r = _EDGES[:-1, None] + half * (x + 1)
    l = np.arange(_WAVES)[:, None]
    j, n = (r[:, None] * f(l, r[:, None]) for f in (spherical_jn, spherical_yn))
    felt = np.abs(j).max(axis=2) > 1e-13  # deeper under the barrier, V changes nothing
    return list(zip(r, half[..., None] * integral, j, -n, felt, strict=True))


def phase_shifts(potential):
    """δ_l for l below 200, folded into ±π/2. V may be complex, and must have died by r = 220."""
    A, B = np.ones(_WAVES, complex), np.zeros(_WAVES, complex)
    for r, integral, j, n, felt in _panels():
        weights, j, n = integral * potential(r), j[felt], n[felt]
        if np.abs(weights).max() < 1e-22 and r[0] > 50:
            continue
        kernel = (j[:, :, None] * n[:, None] - n[:, :, None] * j[:, None]) * weights
        free = A[felt, None] * j + B[felt, None] * n
        u = np.linalg.solve(np.eye(_NODES) - kernel, free[..., None])[..., 0]
        A[felt] += (n * u) @ weights[-1]
        B[felt] -= (j * u) @ weights[-1]
    delta = np.arctan(B / A)
    return delta if np.iscomplexobj(potential(np.ones(1))) else delta.real
