"""The true S-matrix and cross sections, from the radial equation."""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from .._resum import Terms, predict
from .._series import Wigner, named
from .._uncertain import Uncertain, squared_error
from ..scattering import wave_terms
from ._geometry import checked_field_mass
from ._metric import Formulas, Metric, checked_metric
from ._wave import Wave

# Each quantity's range as (checked, allowed): past the first we warn, past the second refuse.
_FREQUENCY = (1e-3, 20), (1e-8, 100)
_COULOMB = (0, 100), (0, 1000)
_LMAX = (0, 300), (0, 2000)
_SPARE_WAVES = 30  # past the last feature: nearly always enough to continue from
_MOST_WAVES = 1000  # that cross_section will compute to reach it


def _within(value: float, name: str, ranges: tuple[tuple[float, float], ...]) -> None:
    checked, allowed = ((low * (1 - 1e-9), high * (1 + 1e-9)) for low, high in ranges)
    if not allowed[0] <= value <= allowed[1]:
        raise ValueError(
            f"{name} must lie between {allowed[0]:g} and {allowed[1]:g}; got {value:g}"
        )
    if not checked[0] <= value <= checked[1]:
        _checks.warn(
            f"{name} = {value:g} is outside the range in which the solver has been checked, "
            f"{checked[0]:g} to {checked[1]:g}"
        )


def _hole(mass: float | None, charge: float | None, metric: Formulas | None, spin: int) -> Metric:
    """The metric, if a wave of this spin can be solved on it."""
    if isinstance(spin, bool) or not isinstance(spin, Integral) or spin not in (0, 1, 2):
        raise ValueError(f"spin must be the integer 0, 1 or 2; got {spin!r}")
    if spin == 2 and metric is not None:
        raise ValueError(
            "spin = 2 cannot be used with metric: gravitational waves depend on the field "
            "equations, and not on the metric alone"
        )
    hole = checked_metric(mass, charge, metric)
    if spin and charge:
        raise ValueError(
            f"spin = {spin} needs charge = 0: near a charged hole, light and gravitational waves "
            "turn into each other, and those coupled equations are not solved here"
        )
    return hole


def _wave(omega: float, hole: Metric, field_mass: float, spin: int) -> Wave:
    mu = checked_field_mass(field_mass)
    if spin and mu:
        raise ValueError(
            f"spin = {spin} needs field_mass = 0: light and gravitational waves are massless, "
            "and a massive field with spin has further polarisations"
        )
    if _checks.positive(omega, "omega") <= mu:
        raise ValueError(
            f"omega must exceed field_mass for the wave to scatter; got {omega} <= {mu}"
        )
    _within(hole.mass * omega, "mass * omega", _FREQUENCY)
    wave = Wave(hole.mass * omega, hole, hole.mass * mu, int(spin))
    _within(wave.nu, "the Coulomb parameter nu (large when omega is near field_mass)", _COULOMB)
    return wave


def s_matrix(
    omega: float,
    lmax: int,
    *,
    mass: float | None = None,
    charge: float | None = None,
    field_mass: float = 0,
    spin: int = 0,
    metric: Formulas | None = None,
) -> Array:
    r"""The true S-matrix elements up to `lmax`, good to 1e-9.

    The wave is ingoing at the horizon. Far away it is
    :math:`A_\text{in} e^{-i\varphi} + A_\text{out} e^{i\varphi}`, with
    :math:`\varphi = kr + \nu \ln 2kr`, :math:`k^2 = \omega^2 - \mu^2` and
    :math:`\nu = M(\omega^2 + k^2)/k`. Then :math:`S_l = (-1)^{l+1} A_\text{out} / A_\text{in}`.

    Parameters
    ----------
    omega : float
        The frequency, above `field_mass`.
    lmax : int
    mass, charge, field_mass : float, optional
        M, Q and μ, with :math:`|Q| \le M`. By default they are 1, 0 and 0.
    spin : {0, 1, 2}, optional
        1 is light and 2 a gravitational wave; both need Q = μ = 0. Waves with l below the spin do
        not exist, and their entries are 1. For spin 2 this is the odd parity, :math:`S^-`. With
        :math:`p = (l - 1)\,l\,(l + 1)(l + 2)`, the even one is

        .. math:: S^+ = S^-\, \frac{p + 12iM\omega}{p - 12iM\omega} .

    metric : callable or pair of callables, optional
        Any static black hole, in place of `mass` and `charge`. It is a pair (A, B) for

        .. math:: ds^2 = -A(r)\, dt^2 + \frac{dr^2}{B(r)} + r^2 d\Omega^2 ,

        or one function f(r) for both. Each may take an array of radii or one, and must tend to 1
        like 1/r. The horizon is the outermost zero of B, and must lie between r = 1e-19 and 1e17.
        A shell thinner than 0.5% of its radius can be missed, and a sharp feature must lie within
        10,000 horizon radii. Light is a test field on this metric, and spin 2 is refused.
        **With a metric,** :math:`S_l` **is defined only up to a phase that is
        common to all l,** since ν is read from a formula that may have lost its digits far away.
        No cross section depends on that phase.

    Warns
    -----
    AccuracyWarning
        Outside the checked range: 0.001 ≤ Mω ≤ 20, lmax ≤ 300 and ν ≤ 100. Outside
        1e-8 ≤ Mω ≤ 100, lmax ≤ 2,000 and ν ≤ 1,000 it raises `ValueError`. It also warns of a
        metric that is noisy, or that interpolates a table coarsely.

    Examples
    --------
    Waves with :math:`l < \sqrt{27}\,M\omega` are absorbed, and the rest come back:

    >>> abs(s_matrix(1.0, 7)).round(2)
    array([0.  , 0.  , 0.  , 0.01, 0.12, 0.94, 1.  , 1.  ])
    """
    wave = _wave(omega, _hole(mass, charge, metric, spin), field_mass, spin)
    _within(_checks.count(lmax, "lmax"), "lmax", _LMAX)
    s = wave.solve(lmax)[0]
    s[spin:] /= np.maximum(np.abs(s[spin:]) + 1e-15, 1)  # not above 1 by round-off
    return s


def _summed(wave: Wave, theta: Array, waves: int, roughness: float) -> tuple[Array, Array]:
    """The cross section in units of M², and an estimate of its absolute error."""
    s, _, round_off = wave.solve(waves - 1)
    l, spin = np.arange(waves), wave.spin

    def weights(size: int) -> Array:
        return (2 * np.arange(size) + 1) / (2j * wave.k)

    series, noise = [], np.full(waves, round_off + roughness)
    if spin == 2:  # the two parities scatter differently, which reverses the helicity
        share = 12j * wave.omega / ((l - 1) * l * (l + 1) * (l + 2) - 12j * wave.omega)
        w, flip = weights(waves) * share, named(Wigner(2, -2))
        series.append(Terms.of(flip, flip.pack(w * s), np.abs(w) * noise))
        s = s * (1 + share)
    basis = Wigner(spin, spin) if spin else "legendre"
    series.append(wave_terms(Uncertain(s - 1, noise), weights, declared=True, basis=basis))
    sizes, bars = np.abs([predict(terms).at(theta) for terms in series]).swapaxes(0, 1)
    with np.errstate(invalid="ignore", over="ignore"):
        return (sizes**2).sum(axis=0), squared_error(sizes, bars).sum(axis=0)


def cross_section(
    theta: ArrayLike,
    omega: float,
    *,
    mass: float | None = None,
    charge: float | None = None,
    field_mass: float = 0,
    spin: int = 0,
    metric: Formulas | None = None,
) -> Array:
    r"""The true differential cross section.

    It is :math:`|f|^2`, with

    .. math:: f = \frac{1}{2ik} \sum_l (2l + 1)(S_l - 1)\, P_l(\cos\theta) .

    With a spin s, it is :math:`|F|^2 + |G|^2`. F has the mean of :math:`S^+` and :math:`S^-` in
    place of :math:`S_l`, and the Wigner function :math:`d^l_{ss}` in place of :math:`P_l`. G has
    :math:`(S^+ - S^-)/2` in place of :math:`S_l - 1`, and the function :math:`d^l_{s,-s}`.

    The series diverge, and are summed as by `paperlib.resum`. Waves are added, up to 1,000, until
    the error estimate is below 1e-7 of the result from 20° on. At smaller angles the aim is 1e-5,
    or 1e-6 with a spin or a `metric`.

    Parameters
    ----------
    theta : array_like
        Angles from 0 to π. At 0 the cross section is infinite.
    omega, mass, charge, field_mass, spin, metric
        As for `s_matrix`.

    Warns
    -----
    AccuracyWarning
        Naming the angles at which even the looser aim is missed, and as `s_matrix` does.

    Examples
    --------
    >>> print(f"{cross_section(np.pi, 1.0):.4f}")
    30.2097

    Bardeen's regular black hole:

    >>> def bardeen(r):
    ...     return 1 - 2 * r**2 / (r**2 + 0.3**2) ** 1.5
    >>> print(f"{cross_section(np.pi, 1.0, metric=bardeen):.4f}")
    29.7187
    """
    theta, hole = _checks.scattering_angles(theta), _hole(mass, charge, metric, spin)
    wave = _wave(omega, hole, field_mass, spin)
    sigma, error = np.full(theta.shape, np.inf), np.full(theta.shape, np.inf)
    reach, least = wave.equation.reach(), 1e-6 if spin or metric else 1e-5
    waves = max(3 * wave.last_absorbed, reach + _SPARE_WAVES)  # the last is bent by under 20°
    if reach + _SPARE_WAVES > _MOST_WAVES:
        _checks.warn(f"{_MOST_WAVES} waves stop short of a feature of the metric at l = {reach}")
    target = np.where(theta >= np.radians(20), 1e-7, least)
    roughness = hole.roughness * max(reach, hole.horizon * omega)  # in radians
    pending = np.array(theta > 0)
    while pending.any():
        value, bar = _summed(wave, theta[pending], min(waves, _MOST_WAVES), roughness)
        worse = bar > error[pending]  # more waves also bring more noise
        sigma[pending] = np.where(worse, sigma[pending], value)
        error[pending] = np.fmin(bar, error[pending])
        pending &= ~(error <= target * sigma) & (waves < _MOST_WAVES)
        waves *= 3
    missed = ~(error <= least * sigma) | (theta == 0)
    _checks.warn_at(theta, missed, f"the cross section is not good to {least:g}")
    return (sigma * hole.mass**2)[()]


def absorption(
    omega: ArrayLike,
    *,
    mass: float | None = None,
    charge: float | None = None,
    field_mass: float = 0,
    spin: int = 0,
    metric: Formulas | None = None,
) -> Array:
    r"""The absorption cross section, at one frequency or many.

    .. math:: \sigma_\text{abs} = \frac{\pi}{k^2} \sum_l (2l + 1)\bigl(1 - |S_l|^2\bigr) .

    The sum starts at l = `spin`. It is computed from the flux through the horizon, so it keeps its
    digits at low frequency. The arguments and their ranges are those of `s_matrix`.

    Examples
    --------
    >>> print(f"{absorption(1.0):.4f}")
    82.2435
    """
    hole = _hole(mass, charge, metric, spin)

    def at(frequency: float) -> float:
        wave = _wave(frequency, hole, field_mass, spin)
        share = wave.solve(wave.last_absorbed)[1]
        return np.pi * (hole.mass / wave.k) ** 2 * float((2 * np.arange(len(share)) + 1) @ share)

    frequencies = _checks.finite(omega, "omega")
    return np.reshape([at(value) for value in frequencies.flat], frequencies.shape)[()]
