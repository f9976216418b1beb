"""The radial equation of a potential or of a metric."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .panels import FARTHEST, width


@dataclass(frozen=True)
class Equation:
    """ρ⁻² d/dr* (ρ² dR/dr*) + (k² − V₀ − λV₁) R = 0, where λ = l(l + 1) and ρ = r^`power`.

    The variable is x = r − `horizon`, and dr* = n dx. Far away n tends to 1, V₀ and V₁ tend to 0,
    and the waves ψ = ρR tend to exp(±iφ), with φ = kr + ν ln 2kr.
    """

    coefficients: Callable[[Array], tuple[Array, Array, Array]]  # n − 1, V₀ and V₁ at x
    k: float
    edges: Array  # of panels that resolve them, from nearly 0 to nearly infinity
    roughness: float  # the phase that those panels miss
    horizon: float = 0
    power: int = 0

    def reach(self) -> int:
        """The wave that grazes the last feature: a narrow panel, or a peak in the force."""
        x = np.exp(np.arange(np.log(self.edges[0]), np.log(FARTHEST / self.k), 0.05))
        excess, v0, _ = self.coefficients(x)
        force = np.abs(np.diff((1 + excess) ** 2 * (1 - v0 / self.k**2)))
        rising = np.diff(force) > 1e-11 + self.roughness + 1e-6 * force[1:]
        rising &= (force[1:] > 1e-4) | (self.k * x[2:] < 500)  # or it scatters by under a degree
        narrow = width(self.edges[:-1], self.edges[1:]) < 0.2
        last = np.r_[0, x[2:][rising], self.edges[1:][narrow]].max()
        return int(self.k * (self.horizon + last))
