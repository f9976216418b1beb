"""From a potential to its phase shifts and its amplitude, by solving the radial equation."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from .._radial import FARTHEST, Equation, solve
from .._resum import Sum
from .._uncertain import Uncertain
from ._amplitude import summed
from ._potential import equation
from ._waves import unwrapped

_SPARE_WAVES = 30  # past the last feature: nearly always enough to continue from
_MOST_WAVES = 2 * FARTHEST
_ANGLES = np.radians(np.linspace(20, 180, 33))  # at which a prediction is checked


class _CheckedSum(Sum):
    """A sum whose error estimate is at least its distance from a sum of fewer waves."""

    def __init__(self, f: Sum, fewer: Sum) -> None:
        super().__init__(f._terms, partial(_CheckedSum, f, fewer), polynomial=None)
        self._prediction, self._fewer = f._prediction, fewer

    def _evaluate(self, points: ArrayLike) -> Uncertain:
        value, error = super()._evaluate(points)
        return Uncertain(value, np.fmax(error, np.abs(value - self._fewer._evaluate(points).value)))


def _solved(radial: Equation, waves: int) -> tuple[Array, float]:
    """So many phase shifts, and their round-off."""
    s, _, noise, wkb = solve(radial, np.arange(waves))
    delta = np.log(np.where(s == 0, _checks.EPS, s)) / 2j
    delta = unwrapped(delta + np.pi * round((wkb - delta[-1].real) / np.pi))
    absorbs = np.iscomplexobj(radial.coefficients(radial.edges)[1])
    return delta if absorbs else delta.real, noise


@np.errstate(under="ignore")
def phase_shifts(potential: Callable, k: float, lmax: int) -> Array:
    r"""The phase shifts of a central potential, good to 1e-9.

    In units with :math:`2m/\hbar^2 = 1`, the radial equation is

    .. math:: u'' + \left[k^2 - \frac{l(l + 1)}{r^2} - V(r)\right] u = 0 .

    Far away :math:`u \propto \sin(kr - \eta \ln 2kr - l\pi/2 + \delta_l)`, where
    :math:`\eta = \lim rV/2k`. So a Coulomb tail is read from V, and its phase is included.

    Parameters
    ----------
    potential : callable
        V(r), for an array of radii or for one. It may have steps and kinks, and a core in which
        it is ``np.inf``. A negative imaginary part absorbs. It must fall at least as fast as 1/r,
        and must not be below :math:`-1/4r^2` at the origin. A shell thinner than 0.5% of its
        radius can be missed, and a sharp feature must lie within :math:`kr` = 5,000.
    k : float
        The wave number.
    lmax : int
        The last partial wave, at most 10,000.

    Returns
    -------
    ndarray
        The phase shifts in radians, for l from 0 to `lmax`; complex if V is. They are continuous
        in l, and their multiple of π is that of the WKB approximation at large l. Their round-off
        is absolute, about 1e-14 for 100 waves, and larger by :math:`1/|S_l|` for an absorbed wave.

    Warns
    -----
    AccuracyWarning
        If V is noisy, or has so many kinks that it seems to interpolate a table. A smooth spline,
        or a table with under 50 points, is solved as the function that it is: how far that lies
        from the true potential cannot be told from it.

    Examples
    --------
    The s-wave of a hard sphere of radius 2 has :math:`\delta_0 = -2k`:

    >>> phase_shifts(lambda r: np.inf if r < 2 else 0, k=1.5, lmax=2).round(9)
    array([-3.        , -1.75095423, -0.84120107])
    """
    k, lmax = _checks.positive(k, "k"), _checks.count(lmax, "lmax", most=_MOST_WAVES)
    radial = equation(potential, k)
    past_features = min(radial.reach(), 200) + _SPARE_WAVES  # where WKB is safe
    return _solved(radial, max(lmax + 1, past_features))[0][: lmax + 1]


@np.errstate(under="ignore")
def from_potential(potential: Callable, k: float) -> Sum:
    r"""The amplitude f(θ) of a central potential, with its error estimate.

    This is `resum` of the `phase_shifts`, and takes the same potentials. It computes the waves up
    to the last feature of V, and beyond. It then adds half as many again, until the new waves no
    longer change the sum. The cross section is :math:`|f|^2`.

    From 20° to 180° the relative error is below 1e-7, unless f is so small that round-off counts:
    that is about :math:`10^{-11}/k` for 100 waves. The error estimate includes it, and also the
    roughness of a noisy or interpolated V. The amplitude is smooth in V only to about that
    estimate, so a fit needs a large step, such as ``diff_step=1e-3``: see `paperlib.resum`.

    Examples
    --------
    For :math:`V = 2/r` at :math:`k = 1`, Rutherford's cross section is 1/4 at 180°:

    >>> f = from_potential(lambda r: 2 / r, k=1)
    >>> print(f"{abs(f(np.pi)) ** 2:.9f}")
    0.250000000
    """
    k = _checks.positive(k, "k")
    radial = equation(potential, k)
    waves = min(radial.reach(strong=k * k / 4), FARTHEST) + _SPARE_WAVES
    earlier, fewer = np.empty(0), None
    while True:
        delta, round_off = _solved(radial, waves)
        s, least = np.exp(2j * delta), round_off + radial.roughness
        # A narrow resonance magnifies the round-off, which shows when a wave is solved twice.
        moved = np.pad(np.abs(s[: len(earlier)] - earlier), (0, waves - len(earlier))) / 2
        noise = np.maximum(least, moved) / np.abs(s)
        # Waves that have sunk into the round-off would only add to it.
        kept = np.flatnonzero(np.abs(s - 1) > 4 * round_off).max(initial=0) + 5
        f = summed(delta[:kept], k, noise[:kept])
        if fewer:
            checked = _CheckedSum(f, fewer)
            value, error = checked._evaluate(_ANGLES)
            floor = 10 * least * waves**1.5 / k  # what the noise can add up to
            unsettled = ~(error <= np.maximum(3e-8 * np.abs(value), floor))
            if not unsettled.any() or waves == _MOST_WAVES:
                _checks.warn_at(_ANGLES, unsettled, f"{waves} waves do not settle the amplitude")
                return checked
        earlier, fewer, waves = s, f, min(waves * 3 // 2, _MOST_WAVES)
