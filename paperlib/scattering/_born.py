"""The first Born approximation for any central potential, by quadrature.

The integrands oscillate and may decay slowly. Each is split into a smooth part, integrated to
infinity, and an oscillating part, which is tapered by a window many wavelengths wide. Where
the potential is smooth, the window's error falls like a Gaussian in its width.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, special

from .. import _checks
from .._checks import Array
from ._potential import continued

Potential = Callable[[float], float]

_WIDTH = 12.0  # of the window, in radians of the oscillation: its error is exp(−width²/4)
_FARTHEST = 2e4  # radians: structure in the potential beyond this is not resolved
_TOLERANCE = 1e-11
_MAX_L = 1000
_FORWARD = 1e-60  # a smaller angle counts as 0, since the integral would underflow


class _Profile:
    """A potential, sampled over many decades to learn where its structure lies."""

    def __init__(self, potential: Potential, k: float) -> None:
        self._potential, self._k = continued(potential, k), k
        self.r = np.geomspace(1e-9, 1e9, 3601) / k
        values = np.array([self(r) for r in self.r.tolist()])
        self.weight = np.abs(values) * self.r
        if self.weight[0] * self.r[0] ** 2 > 0.99 * self.weight[200] * self.r[200] ** 2:
            raise ValueError("potential must be less singular than 1/r^3 at the origin")
        with np.errstate(all="ignore"):  # power laws and exponentials bend gently on this scale
            bend = np.abs(values[2:] * values[:-2] / values[1:-1] ** 2 - 1)
        matters = self.weight[1:-1] > 1e-17 * self.weight[self.r * k > 1e-3].max()
        self.features = self.r[1:-1][matters & ~(bend < 0.01)]

    def __call__(self, r: float) -> float:
        try:
            with np.errstate(over="ignore"):
                value = self._potential(r)
        except OverflowError:  # 1 / math.exp(1 / r) and its kind, near the origin
            return 0.0
        return _checks.real(value, f"potential({r:.3g})")

    def falls_faster_than(self, power: int) -> bool:
        far, near = (self.weight[i] * self.r[i] ** (power - 1) for i in (-1, -201))
        return bool(far <= 0.99 * near)

    def integral(
        self, integrand: Callable[[float, float], Array | float], q: float, least: float = 0
    ) -> Array:
        """∫ V(x/q) integrand(x, window) dx, the window closing beyond `least` and all structure."""
        edge = max(least, 1.05 * q * self.features.max(initial=0))
        if edge > _FARTHEST:
            _checks.warn("the potential has structure too many wavelengths out to be resolved")
            edge = _FARTHEST
        middle, end = edge + 6 * _WIDTH, edge + 12 * _WIDTH
        marks = q * self.features[:: len(self.features) // 40 + 1]
        marks = np.r_[marks, marks * self.r[1] / self.r[0]]  # a step lies before the next sample
        # A small q shrinks the whole potential towards x = 0, where a wide panel would miss it.
        decades = 10.0 ** np.arange(math.floor(math.log10(min(1, q, q / self._k))) - 8, 1)
        points = np.r_[decades, np.arange(8, end, 8), marks[marks < end], end]

        def weighted(x: float) -> Array | float:
            return self(x / q) * integrand(x, math.erfc((x - middle) / _WIDTH) / 2 * (x < end))

        def outer(t: float) -> Array | float:  # x = end / t⁴ tames a slow power law
            return weighted(end / t**4) * 4 * end / t**5

        options = {"epsrel": _TOLERANCE, "norm": "max", "limit": len(points) + 600}
        near, error = integrate.quad_vec(weighted, 0, end, points=points, **options)
        floor = max(_TOLERANCE * np.abs(near).max(), 1e-300)
        far, more = integrate.quad_vec(outer, 0, 1, epsabs=floor, **options)
        if not error + more <= 1e-6 * np.abs(near + far).max():
            _checks.warn("the Born integral did not converge to six digits")
        return near + far


def born_phase_shifts(potential: Potential, k: float, lmax: int) -> Array:
    r"""The phase shifts of a potential in the Born approximation.

    In units with :math:`2m/\hbar^2 = 1`,

    .. math:: \delta_l = -k \int_0^\infty j_l(kr)^2\, V(r)\, r^2\, dr .

    Parameters
    ----------
    potential : callable
        V(r), real, which need take only one radius at a time. It must fall faster than 1/r and be
        less singular than 1/r³. A shell thinner than 1% of its radius can be missed.
    k : float
        The wave number.
    lmax : int
        The last partial wave, at most 1,000.

    Returns
    -------
    ndarray
        The phase shifts in radians, for l from 0 to `lmax`.

    Examples
    --------
    For :math:`V = 1/r^2`, they are :math:`-\pi / (4l + 2)`:

    >>> (born_phase_shifts(lambda r: 1 / r**2, 1.0, 2) / np.pi).round(8)
    array([-0.5       , -0.16666667, -0.1       ])
    """
    k, l = _checks.positive(k, "k"), np.arange(_checks.count(lmax, "lmax", most=_MAX_L) + 1)
    profile = _Profile(potential, k)
    if not profile.falls_faster_than(1):
        raise ValueError("potential must fall faster than 1/r, or its phase shifts are infinite")

    def integrand(x: float, window: float) -> Array:
        squared = (x * special.spherical_jn(l, x)) ** 2
        if window == 1:
            return squared
        mean = (squared + (x * special.spherical_yn(l, x)) ** 2) / 2
        return mean + window * (squared - mean)

    return -profile.integral(integrand, k, least=1.2 * lmax) / k**2


def born_amplitude(potential: Potential, k: float, theta: ArrayLike) -> Array:
    r"""The amplitude of a potential in the Born approximation.

    With :math:`q = 2k\sin(\theta/2)` and :math:`2m/\hbar^2 = 1`,

    .. math:: f = -\frac1q \int_0^\infty V(r) \sin(qr)\, r\, dr .

    Parameters
    ----------
    potential : callable
        As for `born_phase_shifts`, but 1/r is allowed. At θ = 0 it must fall faster than 1/r³.
    k : float
        The wave number.
    theta : array_like
        Angles from 0 to π.

    Examples
    --------
    For the Yukawa potential :math:`e^{-r}/r`, the amplitude is :math:`-1 / (1 + q^2)`:

    >>> print(f"{born_amplitude(lambda r: np.exp(-r) / r, 1.0, np.pi):.8f}")
    -0.20000000
    """
    k, theta = _checks.positive(k, "k"), _checks.scattering_angles(theta)
    profile = _Profile(potential, k)
    if not profile.falls_faster_than(0):
        raise ValueError("potential must vanish at infinity")
    theta = np.where(theta < _FORWARD, 0, theta)
    if (theta == 0).any() and not profile.falls_faster_than(3):
        raise ValueError("theta = 0 needs a potential that falls faster than 1/r^3")

    def at(q: float) -> Array:
        if q == 0:
            return -profile.integral(lambda x, _: x * x, k) / k**3
        return -profile.integral(lambda x, window: x * math.sin(x) * window, q) / q**3

    return np.reshape([at(q) for q in 2 * k * np.sin(theta.ravel() / 2)], theta.shape)[()]
