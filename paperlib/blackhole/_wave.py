"""The radial equation of a field on a metric. Lengths are in units of the hole's mass."""

import math

import numpy as np

from .._checks import Array
from .._radial import Equation, solve
from ._metric import Metric


class Wave:
    """A field of frequency `omega`, mass `mu` and `spin`. Spin 2 needs Schwarzschild's metric."""

    def __init__(self, omega: float, metric: Metric, mu: float, spin: int = 0) -> None:
        self.omega, self.metric, self.mu, self.spin = omega, metric, mu, spin
        self.k = math.sqrt((omega - mu) * (omega + mu))
        horizon, edges = metric.horizon / metric.mass, metric.edges / metric.mass
        edges = edges[edges < 1e18 / self.k]
        near, power = metric.near / metric.mass, int(spin == 0)
        self.equation = Equation(
            self._coefficients, self.k, edges, metric.roughness, horizon, near, power
        )
        excess, v0, _ = self._coefficients(edges[-1:])
        self.nu = edges[-1] * abs(self.k * excess - v0 / (2 * self.k))[0]
        # No ray is captured whose l is above ω/√V₁ at the top of the barrier. Past that the
        # transmission falls by e^−2π or so with each wave, and ten waves on it is below round-off.
        barrier = self._coefficients(np.geomspace(0.1, 10, 30) * horizon)[2].max()
        self.last_absorbed = math.ceil(omega / math.sqrt(barrier)) + 10

    def _coefficients(self, x: Array) -> tuple[Array, Array, Array]:
        metric = self.metric
        log_a = metric.log_a(x * metric.mass)
        log_b = log_a if metric.log_b is metric.log_a else metric.log_b(x * metric.mass)
        r = metric.horizon / metric.mass + x
        v1 = np.exp(log_a) / r**2
        v0 = -6 * v1 / r if self.spin == 2 else self.mu**2 * np.expm1(log_a)
        return np.expm1(-(log_a + log_b) / 2), v0, v1

    def solve(self, lmax: int) -> tuple[Array, Array, float]:
        """S_l for l ≤ lmax, the share of each wave that crosses the horizon, and the round-off.

        There is no wave with l below the spin, and S_l is given as 1 there.
        """
        l = np.arange(self.spin, max(lmax, self.spin) + 1)
        s, share, round_off, _ = solve(
            self.equation, l, absorbed=self.last_absorbed + 1 - self.spin
        )
        absent = np.zeros(self.spin)
        return np.r_[absent + 1, s][: lmax + 1], np.r_[absent, share][: lmax + 1], round_off
