"""The horizons, tortoise coordinate and effective potential."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log1p

from .. import _checks
from .._checks import Array


class Hole:
    """A checked mass and charge, with the radii that follow from them."""

    def __init__(self, mass: float, charge: float) -> None:
        M, Q = _checks.positive(mass, "mass"), abs(_checks.real(charge, "charge"))
        if Q > M:
            raise ValueError(
                f"charge must not exceed mass in size, or there is no horizon; "
                f"got charge = {charge}, mass = {mass}"
            )
        self.M, self.Q = M, Q
        self.gap = 2 * M * math.sqrt((M - Q) / M * (1 + Q / M))  # r+ − r−
        self.outer = M + self.gap / 2
        self.inner = Q * (Q / self.outer)

    def tortoise(self, x: Array) -> Array:
        """r* at r = r+ + x, for real or complex x, in a form that holds as r− → r+."""
        r_star = self.outer + x + 2 * self.M * np.log(x / self.outer)
        if self.gap == 0:
            return r_star - self.M * (self.M / x + 1)
        if self.inner < _checks.EPS * self.outer:  # its term is far below round-off
            return r_star
        logs = log1p(self.gap / x) + math.log1p(self.gap / self.inner)
        return r_star - self.inner * (self.inner / self.gap) * logs

    def outside(self, r: ArrayLike) -> Array:
        radii = _checks.finite(r, "r")
        if radii.dtype.kind == "c" or (radii <= self.outer).any():
            raise ValueError(f"r must be real and outside the horizon at {self.outer:.6g}")
        return radii


def checked_field_mass(field_mass: float) -> float:
    if _checks.real(field_mass, "field_mass") < 0:
        raise ValueError(f"field_mass must not be negative; got {field_mass}")
    return float(field_mass)


def horizons(*, mass: float = 1, charge: float = 0) -> tuple[float, float]:
    r"""The radii of the outer and inner horizons.

    They are :math:`r_\pm = M \pm \sqrt{M^2 - Q^2}`.

    Examples
    --------
    >>> horizons(mass=5, charge=3)
    (9.0, 1.0)
    """
    hole = Hole(mass, charge)
    return hole.outer, hole.inner


def tortoise(r: ArrayLike, *, mass: float = 1, charge: float = 0) -> Array:
    r"""The tortoise coordinate outside the horizon, with the paper's additive constant.

    .. math:: r_* = r + \frac{r_+^2 \ln(r/r_+ - 1) - r_-^2 \ln(r/r_- - 1)}{r_+ - r_-} ,

    or its limit at Q = 0 or Q = M.
    """
    hole = Hole(mass, charge)
    return hole.tortoise(hole.outside(r) - hole.outer)


def potential(
    r: ArrayLike, l: int, *, mass: float = 1, charge: float = 0, field_mass: float = 0
) -> Array:
    r"""The effective potential of the radial equation, which vanishes far away.

    The equation is :math:`d^2\psi/dr_*^2 + (\omega^2 - \mu^2 - V)\,\psi = 0`. With
    :math:`h = 1 - 2M/r + Q^2/r^2`,

    .. math:: V = h \left[\frac{l(l + 1)}{r^2} + \frac{h'}{r}\right] + \mu^2 (h - 1) .
    """
    hole, l, mu = Hole(mass, charge), _checks.count(l, "l"), checked_field_mass(field_mass)
    r = hole.outside(r)
    h = (1 - hole.outer / r) * (1 - hole.inner / r)
    slope = 2 * hole.M / r**2 - 2 * hole.Q**2 / r**3
    return h * (l * (l + 1) / r**2 + slope / r) + mu**2 * (hole.Q**2 / r - 2 * hole.M) / r
