"""Poles that lie on the real interval of angles, where they spoil an approximant."""

from functools import cache

import numpy as np

from .._checks import Array
from .._series import Basis, combine

_ENDS = np.radians(5)  # a pole this near 0° or 180° stands for a real singularity there
_OFF_AXIS = 1e-4  # radians: a pole with less imaginary part than this counts as real
_SCREENED = 15  # denominators up to this size are screened on a grid before finding roots


@cache
def _grid(basis: Basis) -> Array:
    theta = np.linspace(basis.start + _ENDS / 2, np.pi - _ENDS / 2, 256)
    return basis.functions(theta, _SCREENED)


def real_poles(basis: Basis, b: Array) -> Array:
    """The real angles, away from forward and backward, at which the denominator b vanishes."""
    basis = basis.denominator
    if len(b) <= _SCREENED:  # a zero shows as a change of sign, or as a sharp dip in the modulus
        q = combine(b, _grid(basis))
        size = np.abs(q)
        dips = size[:-2] + size[2:] > 4 * size[1:-1]
        if not dips.any() and (q[1:] * q[:-1].conj()).real.min() > 0:
            return np.empty(0)
    theta = basis.angle(basis.roots(b))
    inside = np.abs(np.abs(theta.real) - np.pi / 2) < np.pi / 2 - _ENDS
    return np.sort(theta.real[inside & (np.abs(theta.imag) < _OFF_AXIS)])
