"""A dozen Legendre series with closed-form sums, singular or sharply peaked at θ = 0."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from .. import scattering
from .._checks import Array


class Series(NamedTuple):
    """`coefficients(n)` gives the first n terms, and `exact(theta)` the sum of all."""

    coefficients: Callable[[int], Array]
    exact: Callable[[Array], Array]


def _of_l(term: Callable[[Array], Array], exact: Callable[[Array], Array]) -> Series:
    return Series(lambda n: term(np.arange(n, dtype=float)), exact)


def coulomb(k: float) -> Series:
    """The divergent series for the potential 1/r."""
    return Series(
        lambda n: scattering.coulomb_coefficients(k, n - 1),
        lambda theta: scattering.coulomb_amplitude(theta, k),
    )


def rounded(c: Array, digits: int | None) -> tuple[Array, Array | None]:
    """Coefficients as a table with so many significant digits gives them, and their noise."""
    if digits is None:
        return c, None
    unit = 10 ** (np.floor(np.log10(np.maximum(np.abs(c), 1e-290))) + 1 - digits)
    return np.round(c / unit) * unit, unit / 2


def _power(p: float) -> Series:
    """sin^p(θ/2)."""

    def term(l: Array) -> Array:
        ratios = (l[:-1] - p / 2) / (l[:-1] + 2 + p / 2)
        return (2 * l + 1) * np.cumprod(np.r_[1 / (1 + p / 2), ratios])

    return _of_l(term, lambda theta: np.sin(theta / 2) ** p)


def _distance(t: float, theta: Array) -> Array:
    return np.sqrt((1 - t) ** 2 + 4 * t * np.sin(theta / 2) ** 2)


def _henyey_greenstein(g: float) -> Series:
    """The phase function of radiative transfer."""
    return _of_l(lambda l: (2 * l + 1) * g**l, lambda theta: (1 - g * g) / _distance(g, theta) ** 3)


def _gaussian(width: float, background: float) -> Series:
    """A diffraction peak exp((cos θ − 1)/width²) on a flat background."""
    z = width**-2
    return _of_l(
        lambda l: (
            (2 * l + 1) * np.sqrt(np.pi / (2 * z)) * special.ive(l + 0.5, z) + background * (l == 0)
        ),
        lambda theta: np.exp(-2 * z * np.sin(theta / 2) ** 2) + background,
    )


#: The series by name.
SERIES = {
    "Σ Pₗ": _of_l(np.ones_like, lambda theta: 1 / (2 * np.sin(theta / 2))),
    "Σ Pₗ/(l+1)": _of_l(lambda l: 1 / (l + 1), lambda theta: np.log1p(1 / np.sin(theta / 2))),
    "Σ 0.95ˡ Pₗ": _of_l(lambda l: 0.95**l, lambda theta: 1 / _distance(0.95, theta)),
    "1 − ln sin²(θ/2)": _of_l(
        lambda l: np.where(l, (2 * l + 1) / np.maximum(l * (l + 1), 1), 2),
        lambda theta: 1 - 2 * np.log(np.sin(theta / 2)),
    ),
    "sin(θ/2)": _power(1),
    "sin(θ/2)^(−3/2)": _power(-1.5),
    "Coulomb, k = 0.2": coulomb(0.2),
    "Coulomb, k = 1": coulomb(1),
    "Coulomb, k = 5": coulomb(5),
    "Henyey–Greenstein, g = 0.85": _henyey_greenstein(0.85),
    "Henyey–Greenstein, g = 0.95": _henyey_greenstein(0.95),
    "Gaussian peak": _gaussian(0.15, 0.01),
}
