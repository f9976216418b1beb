"""Other ways to sum a series, written plainly so that they can be compared with ours."""

import inspect
import warnings

import mpmath
import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike
from scipy.special import comb

from .._approximant import pade
from .._checks import AccuracyWarning, Array
from .._series import Wigner, named, partial_sum, reduced_sum


def largest_error(values: Array, exact: Array) -> float:
    """The largest relative error."""
    return float(np.max(np.abs(values / exact - 1)))


def best_reduction(c: Array, theta: Array, exact: Array) -> Array:
    """Series reduction with the number of passes, up to 15, that hindsight shows to be best."""
    tries = (reduced_sum(c, theta, passes) for passes in range(min(len(c), 16)))
    return min(tries, key=lambda values: largest_error(values, exact))


def best_pade(c: Array, theta: Array, exact: Array) -> Array:
    """The paper's method on all the terms, with the M, up to 20, that hindsight shows best."""
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):  # of real poles
        tries = [pade(c, M=M)(theta) for M in range(min((len(c) + 1) // 2, 21))]
    return min(tries, key=lambda values: largest_error(values, exact))


def filtered_sum(
    c: Array, theta: Array, *, basis: str | Wigner = "legendre", order: int = 8
) -> Array:
    """The partial sum under the filter exp(−36 (n/N)^order), which ends at round-off."""
    family = named(basis)
    degrees = family.degrees(len(c))
    damping = np.exp(-36 * (degrees / (degrees[-1] + 1)) ** order)
    return partial_sum(family.unpack(family.pack(np.asarray(c)) * damping), theta, basis=basis)


def _partial_sums(c: Array, theta: Array, basis: str | Wigner) -> Array:
    """The sums (rows) up to each degree that has a term, at the angles `theta` (columns)."""
    family = named(basis)
    c = family.pack(np.asarray(c))
    sums = np.cumsum(c[:, None] * family.functions(np.asarray(theta), len(c)), axis=0)
    degrees = np.unique(family.degrees(len(c))[c != 0])
    if len(degrees):
        sums = sums[[family.size(degree) - 1 for degree in degrees]]
    return sums.real if family.is_real(c) else sums


def wynn_sum(c: Array, theta: Array, *, basis: str | Wigner = "legendre") -> Array:
    """Wynn's epsilon algorithm on the partial sums, angle by angle.

    The result is the last entry of whichever even column differs least from the one before.
    It divides by the terms, so coefficients that are zero are passed over. It can still break down
    at an angle where a basis function happens to vanish, as sin 5θ does at 72°.
    """
    column = _partial_sums(c, theta, basis)
    before, estimates = np.zeros_like(column), [column[-1]]
    with np.errstate(all="ignore"):
        for j in range(1, len(column)):
            before, column = column, before[1 : len(column)] + 1 / np.diff(column, axis=0)
            if j % 2 == 0:
                estimates.append(column[-1])
        change = np.nan_to_num(np.abs(np.diff(estimates, axis=0, prepend=np.inf)), nan=np.inf)
    return np.array(estimates)[change.argmin(axis=0), np.arange(len(theta))]


def best_levin(c: Array, theta: Array, exact: Array, *, k: float | None = None) -> Array:
    """Levin's t transform, with the order, up to 40, that hindsight shows to be best.

    It needs terms that turn one way only. So, as Sidi does, P_l is split into the two halves
    (P_l ± 2iQ_l/π)/2, which go like exp(∓ilθ). They are infinite at 0° and 180°.

    Given the wave number `k`, it also tries the series without the −1 of S_l − 1. That part adds
    nothing away from 0°, but beside a Coulomb phase it is a second trend, which defeats it.
    """
    if k is not None:
        forms = c, c + (2 * np.arange(len(c)) + 1) / (2j * k)
        both = (best_levin(form, theta, exact) for form in forms)
        return min(both, key=lambda values: largest_error(values, exact))
    x, n = np.cos(theta), len(c)
    second = 2j / np.pi * np.arctanh(x)
    waves = [1 + second, x * (1 + second) - 2j / np.pi]
    for l in range(1, n - 1):
        waves.append(((2 * l + 1) * x * waves[l] - l * waves[l - 1]) / (l + 1))
    terms = c[:, None] * np.array([waves[:n], np.conj(waves[:n])]) / 2
    sums, tries = terms.cumsum(axis=1), []
    for order in range(min(n, 41)):
        j, m = np.arange(order + 1), n - 1 - order
        w = (-1.0) ** j * comb(order, j) * ((m + j + 1) / n) ** (order - 1)
        with np.errstate(all="ignore"):
            halves = (w @ (sums / terms)[:, m:]) / (w @ (1 / terms[:, m:]))
        tries.append(np.where(np.isfinite(halves), halves, sums[:, -1]).sum(axis=0))
    return min(tries, key=lambda values: largest_error(values, exact))


def power_pade(taylor: ArrayLike, L: int, M: int, z: Array) -> Array:
    """The ordinary [L/M] Padé approximant of a power series, at the points z."""
    kind = complex if np.iscomplexobj(taylor) else float
    with mpmath.workdps(50):
        p, q = mpmath.pade([mpmath.mpmathify(kind(value)) for value in np.asarray(taylor)], L, M)
    return polynomial.polyval(z, np.array(p, kind)) / polynomial.polyval(z, np.array(q, kind))


def pole_sum(c: Array, theta: Array) -> Array:
    """Sum a Legendre series through the ordinary Padé approximant of Σ c_l z^l.

    That approximant, of order [M − 1/M] for 2M terms, is a sum of fractions w / (1 − tz). Each has
    the coefficients w t^l, and so the Legendre sum w (1 − 2t cos θ + t²)^(−1/2). Poles that crowd
    together have large weights of opposite sign, so the work is done in 60 digits.
    """
    with mpmath.workdps(60):
        fractions = _fractions(np.asarray(c))
        sums = [
            # Each factor has its own root, which gives the right branch for complex t too.
            sum(w / mpmath.sqrt(1 - t * turn) / mpmath.sqrt(1 - t / turn) for w, t in fractions)
            for turn in map(mpmath.expj, np.asarray(theta).tolist())
        ]
    values = np.array(sums, complex)
    return values if np.iscomplexobj(c) else values.real


def _fractions(terms: Array) -> list[tuple[mpmath.mpc, mpmath.mpc]]:
    """The M = len(terms) // 2 pairs (w, t) for which the first 2M terms are Σ w t^l."""
    M, size = len(terms) // 2, float(np.abs(terms).max(initial=0))
    if M == 0 or size == 0:
        raise ValueError("c needs at least two terms, not all zero")
    # Exact terms can have a double pole, or fewer than M, and make the equations singular.
    # An irregular nudge, far below round-off, splits the one and supplies the others.
    c = [value + 1e-30 * size * mpmath.cos(l * l) for l, value in enumerate(terms.tolist())]
    # The denominator obeys c_(l+M) + q_1 c_(l+M−1) + ... + q_M c_l = 0, for l < M.
    conditions = mpmath.matrix([c[l : l + M][::-1] for l in range(M)])
    q = mpmath.lu_solve(conditions, [-value for value in c[M : 2 * M]])
    # mpmath 1.4 asks for the order of the coefficients, and earlier releases cannot be told it.
    order = {"asc": False} if "asc" in inspect.signature(mpmath.polyroots).parameters else {}
    ts = mpmath.polyroots([1, *q], maxsteps=500, extraprec=500, **order)
    powers = mpmath.matrix([[t**l for t in ts] for l in range(M)])
    return list(zip(mpmath.lu_solve(powers, c[:M]), ts, strict=True))
