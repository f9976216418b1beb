"""A Reissner–Nordström hole, in closed form."""

import math

import numpy as np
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


def checked_field_mass(field_mass: float) -> float:
    if _checks.real(field_mass, "field_mass") < 0:
        raise ValueError(f"field_mass must not be negative; got {field_mass}")
    return float(field_mass)
