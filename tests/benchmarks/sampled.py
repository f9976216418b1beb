"""`resum` beside the simple remedies, on coefficients as people make them, drawn at random."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre
from scipy.special import roots_legendre

from paperlib import partial_sum, resum

from .piecewise import drawn
from .rows import Row, at_most, share

GAP = 8  # degrees from any jump


class Case(NamedTuple):
    c: np.ndarray
    basis: str
    noise: np.ndarray | None
    theta: np.ndarray
    exact: np.ndarray


def by_fft(rng):
    f, samples = drawn(rng, "fourier", rng.integers(0, 4)), rng.choice([64, 128, 256, 1000, 4096])
    theta = (2 * np.pi * np.arange(samples) / samples + np.pi) % (2 * np.pi) - np.pi
    N = rng.integers(12, min(samples // 2, 100))
    return f, (np.fft.fft(f(theta)) / samples)[np.arange(-N, N + 1)], None


def by_interpolation(rng):
    f, degree = drawn(rng, "cosine", rng.integers(0, 4)), rng.integers(20, 130)
    c = chebyshev.chebinterpolate(lambda x: f(np.arccos(x)), degree * rng.choice([1, 1, 2, 8]))
    return f, c[: degree + 1], None


def by_quadrature(rng):
    f, terms = drawn(rng, "legendre", rng.integers(0, 4)), rng.integers(20, 100)
    x, weights = roots_legendre(int(terms * rng.choice([1, 1.5, 2.5, 8])))
    moments = (weights * f(np.arccos(x))) @ legendre.legvander(x, terms - 1)
    return f, (np.arange(terms) + 0.5) * moments, None


def with_noise(rng):
    f = drawn(rng, rng.choice(["legendre", "cosine"]), rng.integers(0, 4))
    c, noise = f.coefficients(rng.integers(20, 100)), 10 ** rng.uniform(-8, -2)
    return f, c + noise * rng.standard_normal(len(c)), noise if rng.random() < 0.5 else None


def by_monte_carlo(rng):
    f, terms = drawn(rng, "legendre", rng.integers(0, 3)), rng.integers(12, 41)
    x = rng.uniform(-1, 1, rng.choice([3000, 30_000]))
    scores = (
        f(np.arccos(x))[:, None] * legendre.legvander(x, terms - 1) * (2 * np.arange(terms) + 1)
    )
    return f, scores.mean(axis=0), scores.std(axis=0) / np.sqrt(len(x))


WAYS = {
    "FFT of samples": by_fft,
    "Chebyshev interpolation": by_interpolation,
    "Gauss quadrature": by_quadrature,
    "Added noise": with_noise,
    "Monte Carlo moments": by_monte_carlo,
}


def case(way, seed):
    f, c, noise = WAYS[way](np.random.default_rng(seed))
    theta = f.angles(GAP)
    return Case(c, f.basis, noise, theta, f(theta))


def filtered(c, theta, basis, cut=1):
    """The sum under exp(−36 (n/N)⁶), with N cut to a share of itself."""
    n = np.abs(np.arange(len(c)) - (len(c) // 2 if basis == "fourier" else 0))
    return partial_sum(c * np.exp(-36 * (n / (cut * n.max())) ** 6), theta, basis=basis)


class Outcome(NamedTuple):
    """The absolute errors of each method at every angle, and the estimates of them."""

    resum: np.ndarray
    partial: np.ndarray
    filter: np.ndarray
    estimate: np.ndarray
    filters_estimate: np.ndarray

    @property
    def largest(self):
        """The largest error of `resum`, over that of the better simple remedy."""
        return self.resum.max() / max(min(self.partial.max(), self.filter.max()), 1e-13)

    @property
    def median(self):
        """Its median error over the filter's, or over a third of 10⁻⁸."""
        return np.median(self.resum) / max(np.median(self.filter), 1e-8 / 3)

    @property
    def covered(self):
        return np.mean(self.estimate + 1e-13 >= self.resum)  # the true values have round-off too

    @property
    def width(self):
        return np.median(self.estimate) / max(np.median(self.filters_estimate), 1e-13)


def outcome(c, basis, noise, theta, exact, method=resum):
    s = method(c, basis=basis, noise=noise)
    sums = s(theta), partial_sum(c, theta, basis=basis), filtered(c, theta, basis)
    # The filter's own estimate: three times its change with fewer terms, over a wavelength or two.
    terms = len(c) // 2 if basis == "fourier" else len(c)
    nearby = theta + np.linspace(-2, 2, 9)[:, None] * np.pi / terms
    full, *shorter = (filtered(c, nearby, basis, cut) for cut in (1, 0.8, 0.6))
    own = 3 * np.abs(shorter - full).max(axis=(0, 1))
    return Outcome(*np.abs(sums - exact), s.error(theta), own)


def rows(way):
    found = [outcome(*case(way, seed)) for seed in range(1000, 1020)]
    for method in "partial", "filter", "resum":
        typical = np.median([np.median(getattr(each, method)) for each in found])
        yield Row(f"{way}: median error, {method}", f"{typical:.0e}")
    yield at_most(f"{way}: largest error over a remedy's", max(o.largest for o in found), 10)
    yield at_most(f"{way}: median error over the filter's", max(o.median for o in found), 3)
    yield share(f"{way}: angles covered", np.mean([o.covered for o in found]), 0.95)
    yield at_most(f"{way}: estimate over the filter's", np.median([o.width for o in found]), 1)


def survey():
    """How often the limits are broken, among many more series."""
    for way in WAYS:
        found = [outcome(*case(way, seed)) for seed in range(3000, 3200)]
        for name, limit in ("largest", 10), ("median", 3), ("width", 1):
            ratios = np.array([getattr(each, name) for each in found])
            count = f"{np.sum(ratios > limit)} of {len(found)}, at worst {ratios.max():.1f}×"
            yield Row(f"{way}: {name} ratio above {limit}", count)
        yield Row(f"{way}: angles covered", f"{np.mean([o.covered for o in found]):.1%}")


CHECKED = [partial(rows, way) for way in WAYS]
SECTIONS = [*CHECKED, survey]
