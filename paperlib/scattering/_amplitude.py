"""From phase shifts, or from S-matrix elements, to the amplitude."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import EPS, Array
from .._resum import Sum
from .._series import checked_noise, rounding
from .._uncertain import Uncertain
from ._collision import Collision
from ._waves import from_phase_shifts

_TOO_LARGE = 1.5  # for |S|, beyond its noise: no solver's error or approximation explains that


class _Amplitude(Sum):
    """The sum of the waves, plus the Coulomb amplitude if there is one."""

    def __init__(
        self,
        collision: Collision,
        rounded: str,
        call: Callable[[], Sum],
        delta: Array | None = None,
    ) -> None:
        terms = collision.terms(0, 0, delta)
        terms = replace(terms, assumed=(f"rounding to {rounded}",) if rounded else ())
        super().__init__(terms, call, polynomial=None)
        self._collision = collision

    def _evaluate(self, points: ArrayLike) -> Uncertain:
        value, error = series = super()._evaluate(points)
        if not (eta := self._collision.eta.value):
            return series
        theta = np.abs(np.angle(np.exp(1j * self._angles(points)))).ravel()
        rows = Uncertain(np.reshape(value, (1, -1)), np.reshape(error, (1, -1)))
        ((value,), (error,)), rutherford = self._collision.with_coulomb(rows, theta)
        error = error + 100 * EPS * (1 + abs(eta)) * np.sqrt(rutherford)  # in its phase
        return Uncertain(*(part.reshape(np.shape(points))[()] for part in (value, error)))

    def _advice(self, theta: Array) -> str:
        if self._collision.eta.value and not theta.any():
            return "the Coulomb amplitude is infinite there"
        return super()._advice(theta)

    def singular_points(self) -> Array:
        return np.union1d(super().singular_points(), [0.0] if self._collision.eta.value else [])


def _uncertain(values: Array, noise: ArrayLike | None, name: str) -> tuple[Uncertain, str]:
    """The values with their noise, and in words any rounding that was read from them instead."""
    if noise is None:
        spread, rounded = rounding(values)
        return Uncertain(values, spread), rounded
    return Uncertain(values, checked_noise(noise, len(values), name)), ""


def _collision(change: Uncertain, k: float, eta: float, declared: bool) -> Collision:
    k, eta = _checks.positive(k, "k"), _checks.real(eta, "eta")
    return Collision(
        (change,),
        noise_declared=declared,
        k=Uncertain(k),
        eta=Uncertain(eta),
        short_range=bool(eta),
    )


def _warn_of_gain(change: Uncertain, source: str, advice: str) -> None:
    """Warn if more of some wave comes out than went in."""
    modulus = np.abs(change.value + 1)
    if (l := np.flatnonzero(modulus > _TOO_LARGE + 3 * change.error)).size:
        _checks.warn(
            f"{source} |S| = {modulus[l[0]]:.3g} at l = {l[0]}, so more comes out than went in. "
            + advice
        )


def coefficients(phase_shifts: ArrayLike, k: float) -> Array:
    r"""The Legendre coefficients of the amplitude.

    They are :math:`c_l = (2l + 1)(e^{2i\delta_l} - 1) / 2ik`. The phase shifts
    :math:`\delta_0, \delta_1, \dots` are in radians; a positive imaginary part means absorption.

    Examples
    --------
    >>> coefficients([np.pi / 4, 0], k=1.0).round(3)
    array([0.5+0.5j, 0. +0.j ])
    """
    delta, k = _checks.series(phase_shifts, "phase_shifts"), _checks.positive(k, "k")
    return (2 * np.arange(len(delta)) + 1) * np.expm1(2j * delta) / (2j * k)


def resum(
    phase_shifts: ArrayLike, k: float, *, noise: ArrayLike | None = None, eta: float = 0
) -> Sum:
    r"""The amplitude f(θ) with its error estimate, from the first phase shifts of a series.

    This is `paperlib.resum` of the `coefficients`, except that the phase shifts themselves are
    continued too, which is often better by several digits.

    Parameters
    ----------
    phase_shifts : array_like
        :math:`\delta_0, \delta_1, \dots` in radians. They may be folded modulo π. They include any
        Coulomb phase, unless `eta` is given.
    k : float
        The wave number.
    noise : float or array_like, optional
        Their uncertainty in radians, one for all or one each; 0 if they are exact. By default it
        is read from them, as by `paperlib.resum`.
    eta : float, optional
        The Sommerfeld parameter of a Coulomb force, positive for repulsion. The phase shifts are
        then only the nuclear part, and the Coulomb phases and amplitude are added in closed form.
        That holds at every angle but 0, where the amplitude is NaN.

    Warns
    -----
    AccuracyWarning
        If the phase shifts make some :math:`|S_l|` well above 1. S-matrix elements belong in
        `from_s_matrix`.

    Notes
    -----
    The sum is smooth in its input only to about its error estimate. In a fit, take differences with
    a large step, such as ``diff_step=1e-3``: see `paperlib.resum`.

    Examples
    --------
    Rutherford's cross section is 1/4 at 180° for :math:`k = \eta = 1`:

    >>> from paperlib.scattering import coulomb_phases
    >>> f = resum(coulomb_phases(1, lmax=9), k=1)
    >>> print(f"{abs(f(np.pi)) ** 2:.9f}")
    0.250000000
    """
    delta = _checks.series(phase_shifts, "phase_shifts").copy()
    if delta.imag.min() < -100:
        raise ValueError("phase_shifts have an imaginary part far below 0: absorption is positive")
    f = summed(delta, k, noise, eta)
    _warn_of_gain(
        f._collision.waves[0],
        "the phase shifts imply",
        "Absorption is a positive imaginary part. If these are S-matrix elements, pass them to "
        "paperlib.scattering.from_s_matrix",
    )
    return f


def summed(delta: Array, k: float, noise: ArrayLike | None, eta: float = 0) -> _Amplitude:
    """As `resum`, for phase shifts that are known to be such."""
    given, rounded = _uncertain(delta, noise, "phase shifts")
    collision = _collision(from_phase_shifts(given), k, eta, declared=noise is not None)
    call = partial(summed, delta, k, None if noise is None else given.error, eta)
    return _Amplitude(collision, rounded, call, delta)


def from_s_matrix(S: ArrayLike, k: float, *, noise: ArrayLike | None = None, eta: float = 0) -> Sum:
    r"""The amplitude f(θ) with its error estimate, from the first S-matrix elements.

    This is `resum` for :math:`S_l = e^{2i\delta_l}`. It also takes a black wave, which has
    :math:`S_l = 0` and no phase shift.

    Parameters
    ----------
    S : array_like
        :math:`S_0, S_1, \dots`
    k : float
        The wave number.
    noise : float or array_like, optional
        Their absolute uncertainty, one for all or one each; 0 if they are exact. By default it is
        read from them, as by `paperlib.resum`.
    eta : float, optional
        The Sommerfeld parameter, if `S` is only the nuclear part, as for `resum`.

    Warns
    -----
    AccuracyWarning
        If some :math:`|S_l|` is well above 1.

    Examples
    --------
    A black hole swallows its first waves. This is its backward cross section:

    >>> from paperlib import blackhole
    >>> f = from_s_matrix(blackhole.s_matrix(1.0, 39), k=1)
    >>> print(f"{abs(f(np.pi)) ** 2:.4f}")
    30.2097
    """
    (S, spread), rounded = _uncertain(_checks.series(S, "S").copy(), noise, "S-matrix elements")
    change = Uncertain(S - 1 + 0j, spread)
    collision = _collision(change, k, eta, declared=noise is not None)
    _warn_of_gain(
        change, "S has", "If these are phase shifts, pass them to paperlib.scattering.resum"
    )
    call = partial(from_s_matrix, S, k, noise=None if noise is None else spread, eta=eta)
    return _Amplitude(collision, rounded, call)


def amplitude(theta: ArrayLike, phase_shifts: ArrayLike, k: float) -> Array:
    """The amplitude f(θ) from the first phase shifts of a series, summed by `resum`.

    Later waves are extrapolated, not taken as zero; for the plain sum, pass `coefficients` to
    `paperlib.partial_sum`. It warns at angles where the waves do not settle even one digit.
    """
    return resum(phase_shifts, k)(_checks.scattering_angles(theta))
