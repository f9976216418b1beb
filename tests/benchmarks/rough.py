"""Series that are only roughly smooth: a small part of their terms follows no simple law."""

from functools import cache

import numpy as np
from scipy.special import expit, k0, legendre_p_all, roots_legendre, spherical_jn, spherical_yn

from paperlib import scattering


def mie_intensity(size, index, mu):
    """|S₁|² + |S₂|² at the cosines `mu`, for a sphere of circumference `size` wavelengths."""
    n = np.arange(1, int(size + 4 * size ** (1 / 3) + 3))
    z, slopes = index * size, [0j]
    for m in range(int(abs(z)) + n[-1] + 15, 1, -1):  # ψ′/ψ inside, downward
        slopes.append(m / z - 1 / (slopes[-1] + m / z))
    slopes = np.array(slopes[::-1][: len(n)])
    psi = size * spherical_jn(np.r_[0, n], size)
    xi = psi + 1j * size * spherical_yn(np.r_[0, n], size)
    a, b = (
        (d * psi[1:] - psi[:-1]) / (d * xi[1:] - xi[:-1]) * (2 * n + 1) / (n * (n + 1))
        for d in (slopes / index + n / size, slopes * index + n / size)
    )
    p, pi = legendre_p_all(n[-1], mu, diff_n=1)[:, 1:]
    tau = (n * (n + 1))[:, None] * p - mu * pi
    return np.abs(a @ pi + b @ tau) ** 2 + np.abs(a @ tau + b @ pi) ** 2


@cache
def droplets(size, width, index=1.33):
    """All the Legendre coefficients of the phase function of a cloud, by Mie's theory."""
    sizes = size * np.exp(width * np.linspace(-2.5, 2.5, 60))
    shares = np.exp(-(np.linspace(-2.5, 2.5, 60) ** 2) / 2)
    degree = 2 * int(sizes[-1] + 4 * sizes[-1] ** (1 / 3) + 3)
    mu, weights = roots_legendre(degree + 1)
    phase = sum(share * mie_intensity(x, index, mu) for x, share in zip(sizes, shares, strict=True))
    c = (2 * np.arange(degree + 1) + 1) * (legendre_p_all(degree, mu)[0] @ (weights * phase))
    return c / c[0]


@cache
def muffin_tin(strength, reach, radius, step=False):
    """The phase shifts of a Yukawa potential that ends at `radius`, with a kink or a step."""

    def yukawa(r):
        return strength * np.exp(-r / reach) / r

    offset = 0 if step else yukawa(radius)
    return scattering.phase_shifts(lambda r: (yukawa(r) - offset) * (r < radius), 1, 199)


def absorbing_tail(strength, radius, tail):
    """A nucleus that absorbs a little far outside, with a strength that peaks at `tail`."""
    x = np.arange(3000) + 0.5
    far = strength * (x / tail) ** 2 / (1 + (x / tail) ** 2) ** 4 * np.exp(-x / 150)
    return (0.7 + 1j) * expit((radius - x) / 2.5) + 1j * far


def ripple(size, frequency, damping, drift=0):
    """A screened charge, with a damped ripple in its phase shifts, whose period may drift."""
    l = np.arange(3000)
    phase = frequency * l + drift * l**2 + 1
    return k0((l + 0.5) / 12) + size * np.cos(phase) * np.exp(-l / damping)
