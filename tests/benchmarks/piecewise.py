"""Piecewise smooth functions of size about 1, and their series, by quadrature piece by piece."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy import cos, exp, sin
from scipy.special import roots_legendre

from paperlib import Wigner
from paperlib._series import named

NODES, WEIGHTS = roots_legendre(80)


def panels(ends, terms):
    """Gauss's angles and weights, fine enough for so many terms, from each end to the next."""
    edges = np.concatenate(
        [np.linspace(a, b, 4 + int(terms * (b - a) / 60))[:-1] for a, b in pairwise(ends)]
    )
    half = np.diff(edges, append=np.pi)[:, None] / 2
    return (edges[:, None] + half * (NODES + 1)).ravel(), (half * WEIGHTS).ravel()


def projected(f, basis, terms, theta, weights):
    """The coefficients of f, by a rule that integrates over θ."""
    if basis not in ("cosine", "sine", "fourier"):
        weights = weights * sin(theta)
    family = named(basis)
    table = family.unpack(family.functions(theta, family.size(terms - 1)))
    norms = np.abs(table) ** 2 @ weights
    return table.conj() @ (weights * f(theta)) / np.where(norms, norms, 1)


class Piecewise(NamedTuple):
    basis: str | Wigner
    breaks: tuple
    pieces: tuple  # a number or a function of θ, for each stretch between breaks

    @property
    def ends(self):
        return (-np.pi if self.basis == "fourier" else 0, *self.breaks, np.pi)

    def __call__(self, theta):
        values = [piece(theta) if callable(piece) else piece + 0 * theta for piece in self.pieces]
        return np.choose(np.searchsorted(self.breaks, theta), values)

    def coefficients(self, terms):
        """For the Fourier basis, those with abs(n) < terms."""
        return projected(self, self.basis, terms, *panels(self.ends, terms))

    def angles(self, degrees):
        """A grid that keeps more than so many degrees from every break, and comes that close."""
        gap, breaks = np.radians(degrees), np.array(self.breaks)
        grid = np.linspace(self.ends[0], np.pi, 174)  # not whole degrees, where Wynn can fail
        grid = grid[np.abs(grid[:, None] - breaks).min(axis=1, initial=np.inf) > gap]
        close = np.r_[breaks - 1.001 * gap, breaks + 1.001 * gap]
        close = close[np.abs(close[:, None] - breaks).min(axis=1, initial=np.inf) > gap]
        return np.sort(np.r_[grid, close])


def drawn(rng, basis, jumps):
    """A function with so many jumps, at least 0.2 radians apart, between random smooth pieces."""
    start = -np.pi if basis == "fourier" else 0
    jumps += basis == "fourier" and jumps == 1  # on a circle, one jump would leave one piece
    gaps = 0.2 + rng.dirichlet(np.ones(jumps + 1)) * (np.pi - start - 0.2 * (jumps + 1))

    def piece(level):
        a, b, c = rng.uniform(-1, 1, 3)
        shift, peak = rng.uniform(0, 6) * (basis == "fourier"), rng.uniform(2, 30) * (jumps == 0)
        return lambda t: (
            level + a * exp(b * cos(t + shift)) / 4 + 0.3 / (1 + peak * (cos(t + shift) - c) ** 2)
        )

    pieces = [piece((-1) ** i * rng.uniform(0.3, 0.7)) for i in range(jumps + 1)]
    if basis == "fourier":
        pieces[-1] = pieces[0]
    return Piecewise(str(basis), tuple(start + np.cumsum(gaps)[:-1]), tuple(pieces))


FUNCTIONS = {
    "pulse": Piecewise("cosine", (1,), (1, 0)),
    "cap": Piecewise("legendre", (1,), (1, 0)),
    "band": Piecewise("legendre", (0.8, 2), (0, 1, 0)),
    "kink": Piecewise(
        "legendre", (np.arccos(0.3),), (lambda t: cos(t) - 0.3, lambda t: 0.3 - cos(t))
    ),
    "two curves": Piecewise("cosine", (2.1,), (lambda t: exp(cos(t)), lambda t: cos(2 * t) / 2)),
    "two curves on a sphere": Piecewise(
        "legendre", (2.1,), (lambda t: exp(cos(t)), lambda t: cos(2 * t) / 2)
    ),
    "three curves": Piecewise("legendre", (0.7, 2.3), (cos, lambda t: exp(-cos(t)) / 2, -0.4)),
    "tent": Piecewise("cosine", (0.9, 1.7), (1, lambda t: (1.7 - t) / 0.8, 0)),
    "cut sine": Piecewise("sine", (1.3,), (sin, lambda t: (t - np.pi) / 2)),
    "spin flip": Piecewise("legendre1", (1.9,), (sin, lambda t: sin(2 * t) / 2)),
    "helicity": Piecewise(Wigner(1, 1), (1.2,), (lambda t: 1 + cos(t), 0)),
    "complex cap": Piecewise("legendre", (1.4,), (lambda t: exp(2j * cos(t)), 0.3j)),
    "window": Piecewise("fourier", (-1, 2), (0, lambda t: exp(t / 2) / 2, 0)),
    "chirp": Piecewise("fourier", (-2, 0.5), (0.2, lambda t: exp(1j * t * t), 0.2)),
}
