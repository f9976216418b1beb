"""The parts from which `everyday` puts its series together.

A part of a function takes a random generator and the degree N at which the series will be cut. It
returns a function of x = cos θ, of size about 1, and the x at which that is not smooth. A part of
the phase shifts takes the number of waves instead, and returns δ_l for the degrees `L`.
"""

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.interpolate import CubicSpline
from scipy.special import expit, jv, k0, spherical_jn, spherical_yn

L = np.arange(3000)


def between(rng, low, high):
    """Uniform in the logarithm."""
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def entire(rng, N):
    a, b, phase = rng.uniform(-3, 3), rng.uniform(0, 5), rng.uniform(0, 2 * np.pi)
    return lambda x: np.exp(a * x - abs(a)) * np.cos(b * x + phase), ()


def pole(rng, N):
    where, width = rng.uniform(-1.1, 1.1), between(rng, 0.03, 1)
    return lambda x: 1 / (1 + ((x - where) / width) ** 2), ()


def jump(rng, N):
    where, rate = rng.uniform(-0.9, 0.9), rng.choice([0, rng.uniform(-1, 1)])
    return lambda x: (x > where) * np.exp(rate * x), (where,)


def kink(rng, N):
    where = rng.uniform(-0.9, 0.9)
    return lambda x: np.abs(x - where), (where,)


def lines(rng, N):
    """1 to 15 Gaussian lines, whose terms have fallen by 10² to 10⁵ at degree N."""
    count, width = rng.integers(1, 16), rng.uniform(3, 4.8) / (N + 1)
    centres, heights = rng.uniform(0, np.pi, count), rng.uniform(0.2, 1, count)

    def spectrum(x):
        distance = np.arccos(x)[..., None, None] + np.outer([-1, 1], centres)
        return np.exp((np.cos(distance) - 1) / width**2).sum(axis=-2) @ heights

    return spectrum, ()


def oscillation(rng, N):
    """Its terms start to fall just before degree N."""
    frequency = rng.uniform(0.7, 1) * max(N - N ** (1 / 3), 1)
    phase = rng.uniform(0, 2 * np.pi)
    return lambda x: np.sin(frequency * x + phase), ()


def harmonic(rng, N, kind=Chebyshev):
    """Often the last or the second last."""
    return kind.basis(rng.choice([N, max(N - 1, 0), rng.integers(N + 1)])), ()


def constant(rng, N):
    level = rng.choice([-1, 1]) * between(rng, 10, 1000)
    return lambda x: level + 0 * x, ()


def polynomial(rng, N):
    return Chebyshev(rng.standard_normal(rng.integers(min(N, 8) + 1) + 1)), ()


def cusp(rng, N):
    where, power = rng.uniform(-0.9, 0.9), rng.choice([0.5, 1.5, 3, rng.uniform(0.2, 3)])
    return lambda x: np.abs(x - where) ** power, (where,)


def end_point(rng, N):
    end, power = rng.choice([-1, 1]), rng.uniform(0.1, 1.9)
    return lambda x: np.abs(x - end) ** power, (end,)


def front(rng, N):
    where, width = rng.uniform(-0.8, 0.8), between(rng, 0.02, 0.5)
    return lambda x: np.tanh((x - where) / width), ()


def packet(rng, N):
    where, width = rng.uniform(-0.7, 0.7), max(rng.uniform(0.1, 0.4), 8 / (N + 1))
    frequency = rng.uniform(0.2, 0.7) * N
    return lambda x: np.exp(-(((x - where) / width) ** 2)) * np.cos(frequency * x), ()


def box(rng, N):
    low = rng.uniform(-0.9, 0.5)
    high = low + rng.uniform(0.2, 0.4)
    return lambda x: 1.0 * (low < x) * (x < high), (low, high)


def rectified(rng, N):
    """Kinks at round angles."""
    order = rng.integers(1, 4)
    wave = Chebyshev.basis(order)
    return lambda x: np.maximum(wave(x), 0), tuple(wave.roots())


def branch_point(rng, N):
    where = rng.choice([-1, 1]) * (1 + between(rng, 0.003, 1))
    return lambda x: np.log(np.abs(x - where)) / 3, ()


def bump(rng, N):
    """Smooth, but not analytic."""
    where, width = rng.uniform(-0.5, 0.5), rng.uniform(0.2, 0.5)
    return lambda x: np.exp(1 - 1 / np.maximum(1 - ((x - where) / width) ** 2, 1e-3)), ()


def bessel(rng, N):
    order, frequency = rng.integers(4), rng.uniform(0.1, 0.45) * N
    return lambda x: jv(order, frequency * (x + 1)), ()


def chirp(rng, N):
    rate = rng.uniform(0.3, 0.8) * N
    return lambda x: np.sin(rate * x**2), ()


def staircase(rng, N):
    steps = rng.integers(2, 5)
    return lambda x: np.floor(steps * (x + 1) / 2 - 1e-12) / steps, np.linspace(-1, 1, steps + 1)


def tangent(rng, N):
    slope = rng.uniform(0.8, 1.3)
    shift = rng.uniform(-1, 1) * (1.5 - slope)
    return lambda x: np.tan(slope * x + shift) / 3, ()


def spline(rng, N):
    knots = np.linspace(-1, 1, rng.integers(5, 9))
    return CubicSpline(knots, rng.uniform(-1, 1, len(knots))), knots[2:-2]


def fano(rng, N):
    where, width, shape = rng.uniform(-0.8, 0.8), between(rng, 0.03, 0.3), rng.uniform(-2, 2)
    return lambda x: (shape * width + x - where) ** 2 / (width**2 + (x - where) ** 2) / 3, ()


def semicircle(rng, N):
    where, radius = rng.uniform(-0.3, 0.3), rng.uniform(0.3, 0.6)
    edges = where - radius, where + radius
    return lambda x: np.sqrt(np.maximum(1 - ((x - where) / radius) ** 2, 0)), edges


COMMON = entire, pole, jump, kink, lines, oscillation, harmonic, constant
FURTHER = polynomial, cusp, end_point, front, packet, box, rectified, branch_point
# No choice in `resum` rests on these.
UNSEEN = bump, bessel, chirp, staircase, tangent, spline, fano, semicircle


def hard_sphere(rng, waves):
    radius = rng.uniform(0.1, 0.9) * waves
    l = L[: int(1.5 * radius) + 25]
    delta = np.arctan(spherical_jn(l, radius) / spherical_yn(l, radius))
    return np.pad(delta, (0, len(L) - len(l)))


def square_well(rng, waves):
    radius, index = rng.uniform(0.1, 0.9) * waves, rng.uniform(0.7, 1.6)
    l = L[: int(1.5 * radius) + 25]
    inside, slope = spherical_jn(l, index * radius), index * spherical_jn(l, index * radius, True)
    j, y = (
        f(l, radius, True) * inside - f(l, radius) * slope for f in (spherical_jn, spherical_yn)
    )
    return np.pad(np.arctan(j / y), (0, len(L) - len(l)))


def screened(rng, waves):
    return rng.uniform(-2, 2) * k0((L + 0.5) / between(rng, 0.5, 30))


def gaussian(rng, waves):
    return rng.uniform(-3, 3) * np.exp(-(((L + 0.5) / (between(rng, 0.2, 1) * waves)) ** 2))


def power_law(rng, waves):
    size, reach, power = rng.uniform(-1, 1), between(rng, 0.5, 5), rng.uniform(1.5, 3)
    return size / (1 + ((L + 0.5) / reach) ** 2) ** power


def absorbing(rng, waves):
    radius, width = rng.uniform(0.2, 0.8) * waves, rng.uniform(0.02, 0.1) * waves + 0.3
    return (rng.uniform(-1, 1) + 1j * rng.uniform(0.2, 2)) * expit((radius - L) / width)


def resonance(rng, waves):
    """One of the given waves, often the last."""
    return rng.uniform(0.05, 1.5) * (rng.choice([waves - 1, rng.integers(waves)]) == L)


def exchange(rng, waves):
    return rng.uniform(-0.5, 0.5) * (-rng.uniform(0.3, 0.9)) ** L


PHASES = hard_sphere, square_well, screened, gaussian, power_law, absorbing, resonance, exchange


# Positive terms, as functions of l. Their `reach` is where they have mostly been added.


def hump(rng, reach):
    rise, fall = rng.uniform(0, 4), rng.choice([1, 2, rng.uniform(0.7, 3)])
    return lambda l: (l + 1) ** rise * np.exp(-(((l + 1) / reach) ** fall))


def power(rng, reach):
    shift, fall = between(rng, 0.5, 10), rng.uniform(1.3, 5)
    return lambda l: (l + shift) ** -fall


def slow_hump(rng, reach):
    rise, fall = rng.uniform(0, 3), rng.uniform(1.5, 5)
    return lambda l: (l + 1) ** rise * np.hypot(1, (l + 1) / reach) ** -(rise + fall)


def _eikonal(rng, reach):
    """Phase shifts, weak or strong, of a screened charge, a Gaussian well or a power tail."""
    shapes = k0, lambda x: np.exp(-(x**2)), lambda x: (1 + x**2) ** -2
    shape, strength = shapes[rng.integers(3)], between(rng, 0.1, 100)
    return lambda l: strength * shape((l + 0.5) / reach)


def total(rng, reach):
    delta = _eikonal(rng, reach)
    return lambda l: (2 * l + 1) * np.sin(delta(l)) ** 2


def transport(rng, reach):
    delta = _eikonal(rng, reach)
    return lambda l: (l + 1) * np.sin(delta(l + 1) - delta(l)) ** 2


POSITIVE = hump, power, slow_hump, total, transport
