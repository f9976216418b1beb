"""A Dirac particle in the field of a point charge, as a correction to Rutherford scattering.

Two numbers fix the problem: ζ, the fine-structure constant times the product of the charges, and
the Sommerfeld parameter η = ζc/v.
"""

import numpy as np
from scipy.special import loggamma

from .._checks import EPS, Array
from .._series import filtered, named
from .._uncertain import Uncertain
from ._coulomb import coulomb_amplitude, coulomb_coefficients

_MOST_WAVES = 2**17  # enough for 0.2° at small η, and for 0.6° at η = 100


def dirac_excess(eta: float, zeta: float, spin: int, size: int) -> Array:
    """The Dirac–Coulomb phase less the Coulomb phase σ_l, modulo π, for l below `size`.

    `spin` is ±1 for j = l ± ½. The excess falls like 1/l. There is no j = −½, so that entry is 0.
    """
    l = np.arange(0 if spin > 0 else 1, size)
    kappa = l + 1 if spin > 0 else l  # the size of Dirac's quantum number
    lack = zeta**2 / (kappa + np.sqrt(kappa**2 - zeta**2))  # κ − γ, without the cancellation
    strength = eta * (1 + np.sqrt(1 - (zeta / eta) ** 2))  # ζ(W + mc²)/pc
    turn = np.arctan(lack / strength if spin > 0 else strength / (2 * kappa - lack))
    gamma = loggamma(kappa - lack + 1j * eta) - loggamma(l + 1 + 1j * eta)
    return np.r_[np.zeros(size - len(l)), turn + np.pi / 2 * lack + gamma.imag]


def _reach(eta: float) -> float:
    """The number of waves that an angle needs, times that angle.

    The waves that scatter into θ lie near l = 2|η|/θ. They must come before the cut-off begins,
    and that must take many periods of P_l(cos θ).
    """
    return 12 * abs(eta) + 400


def _filtered_sum(theta: Array, eta: float, zeta: float, size: int) -> Uncertain:
    """The correction at k = 1, from `size` terms under a smooth filter."""
    l = np.arange(size)
    up, down = (np.expm1(2j * dirac_excess(eta, zeta, spin, size)) for spin in (1, -1))
    coulomb = coulomb_coefficients(1, size - 1, eta=eta) / (2 * l + 1)
    direct, flip = coulomb * ((l + 1) * up + l * down), coulomb * (up - down)
    sums = zip(("legendre", "legendre1"), (direct, flip), strict=True)
    values, errors = np.swapaxes([filtered(named(b), c, theta, size / 5) for b, c in sums], 0, 1)
    round_off = EPS * size**1.5 * (1 + abs(eta))  # of arg Γ and of P_l, over all the terms
    return Uncertain(values, errors.real + round_off)


def _forward_limit(theta: Array, eta: float, zeta: float) -> Uncertain:
    """The correction at k = 1, at angles too small to be summed.

    There it is the Coulomb amplitude times aθ + bθ² + ... Two larger angles give a and b, and
    the term in b is left out and sets the error.
    """
    known = np.array([1, 2]) * min(_reach(eta) / _MOST_WAVES, np.pi / 2)
    sums = _filtered_sum(known, eta, zeta, _MOST_WAVES)
    scale = known * coulomb_amplitude(known, 1, eta=eta)
    near, far = (sums.value / scale).T
    error = 3 * abs(far - near) + (sums.error / abs(scale)).sum(axis=1)
    shape = theta * coulomb_amplitude(theta, 1, eta=eta)
    return Uncertain(np.outer(near, shape), np.outer(error, abs(shape)))


def dirac_correction(theta: Array, k: float, eta: float, zeta: float) -> Uncertain:
    """What f and g hold beyond the Coulomb amplitude, as two rows."""
    values, errors = np.empty((2, len(theta)), complex), np.empty((2, len(theta)))
    sizes = 2 ** np.ceil(np.log2(_reach(eta) / theta))  # angles that are alike share one sum
    for size in np.unique(sizes[sizes <= _MOST_WAVES]):
        at = sizes == size
        values[:, at], errors[:, at] = _filtered_sum(theta[at], eta, zeta, int(size))
    if (at := sizes > _MOST_WAVES).any():
        values[:, at], errors[:, at] = _forward_limit(theta[at], eta, zeta)
    return Uncertain(values / k, errors / k)
