"""`resum` against its rivals, and both error estimates, on series with no closed form."""

from functools import cache, partial
from itertools import product

import mpmath
import numpy as np
import variable_phase
from scipy.special import erfc, k0, spherical_jn, spherical_yn

from paperlib import pade, partial_sum, resum, scattering
from paperlib.supplement import physical
from paperlib.supplement.notebook import above
from paperlib.supplement.peers import best_levin, best_reduction, largest_error

from .rows import Row, at_least, at_most, estimate_over_error, estimate_rows, worst_case

ALL = np.radians(np.arange(3, 180))
WIDE = ALL[17:]  # from 20°
COUNTS = 12, 20, 30, 40


def hard_core(l):
    near = np.minimum(l, 70)  # later ones are far below round-off
    return np.arctan(spherical_jn(near, 8) / spherical_yn(near, 8)) + k0((l + 0.5) / 10) / 2


def _altered(formula):
    return lambda waves: formula(np.arange(waves), k0((np.arange(waves) + 0.5) / 10))


@cache
def _solved(name):
    return variable_phase.phase_shifts(physical._POTENTIALS[name])


def _exact_waves(name, waves):
    """As `physical.phase_shifts`, but without the solver's round-off of 1e-14."""
    if name in physical._POTENTIALS:
        return np.pad(_solved(name), (0, waves))[:waves]
    return physical.phase_shifts(name, waves)


SMOOTH = {name: partial(_exact_waves, name) for name in physical.NAMES}
IRREGULAR = {
    "exchange": _altered(lambda l, d: d * (1 + 0.2 * (-1.0) ** l)),
    "resonance": _altered(lambda l, d: d + np.arctan2(0.3, l - 8.4) * np.exp(-l / 20)),
    "one odd wave": _altered(lambda l, d: d + 0.8 * (l == 7)),
    "hard core": _altered(lambda l, d: hard_core(l)),
    "backward peak": _altered(lambda l, d: np.log(np.exp(2j * d) + 0.2 * (-0.85) ** l) / 2j),
    "folded": _altered(lambda l, d: (9 * d + np.pi / 2) % np.pi - np.pi / 2),
}


def _past_coulomb(name, l):
    """The Sommerfeld parameter of a series, and its phase shifts less the Coulomb ones."""
    if name == "ion":
        return -1.5, k0((l + 0.5) / 5)
    if name == "charged nucleus":
        return 2, physical.phase_shifts("absorbing nucleus", len(l))
    with mpmath.workdps(25):
        rest = [
            0.4 * mpmath.log((n + 0.5) ** 2 + 9) - mpmath.loggamma(n + 1 + 0.8j).imag
            for n in l.tolist()
        ]
    return 0.8, np.array(rest, float)


WAVES = np.arange(4000)


def with_coulomb(eta, rest, theta):
    """Coulomb's closed form at k = 1, plus the series of the `rest` of the phases of WAVES."""
    c = scattering.coulomb_coefficients(1, WAVES[-1], eta=eta) * np.expm1(2j * rest)
    fade = erfc((WAVES - 2200) / 290) / 2
    return scattering.coulomb_amplitude(theta, 1, eta=eta) + partial_sum(fade * c, theta)


@cache
def exact(delta):
    """The true amplitude, with any Coulomb part from its closed form.

    The round-off in hundreds of Coulomb phases would exceed some of the error estimates under test.
    """
    for name in ("ion", "charged nucleus", "soft Coulomb"):
        if delta is SMOOTH[name]:
            return with_coulomb(*_past_coulomb(name, WAVES), ALL)
    return physical.reference(delta, ALL)


def geometric_mean(values):
    return np.exp(np.log(list(values)).mean())


def shaken(delta, noise):
    """Noisy phase shifts, their coefficients, and the noise in those; None declares none."""
    if noise is None:
        return delta, scattering.coefficients(delta, 1), None
    delta = delta + noise * np.random.default_rng(len(delta)).standard_normal(len(delta))
    spread = noise * (2 * np.arange(len(delta)) + 1) * np.abs(np.exp(2j * delta))
    return delta, scattering.coefficients(delta, 1), spread


@cache
def from_phases(delta, waves, noise):
    return scattering.resum(shaken(delta(waves), noise)[0], 1, noise=noise)


@cache
def error(method, delta, waves, noise=None):
    """The largest relative error of a method from 20° up."""
    f = exact(delta)[17:]
    _, c, spread = shaken(delta(waves), noise)
    sums = {
        "phases": lambda: from_phases(delta, waves, noise)(ALL)[17:],
        "coefficients": lambda: resum(c, noise=spread)(WIDE),
        "pade": lambda: pade(c, noise=spread)(WIDE),
        "reduction": lambda: best_reduction(c, WIDE, f),
        "levin": lambda: best_levin(c, WIDE, f, k=1),
        "noise": lambda: f + partial_sum(c - scattering.coefficients(delta(waves), 1), WIDE),
    }
    return largest_error(sums[method](), f)


def gains():
    for ours, theirs, label, targets in [
        ("phases", "reduction", "from phase shifts, over series reduction", (5e5, 1e5)),
        ("coefficients", "reduction", "from coefficients, over series reduction", (1e5, 3e3)),
        ("phases", "levin", "from phase shifts, over Levin–Sidi", (10, 10)),
        ("pade", "reduction", "of `pade` over series reduction", (None, None)),
        ("levin", "reduction", "of Levin–Sidi over series reduction", (None, None)),
    ]:
        for waves, target in zip((40, 20), targets, strict=True):
            gain = geometric_mean(
                error(theirs, d, waves) / error(ours, d, waves) for d in SMOOTH.values()
            )
            # Errors near round-off change severalfold with the last bit; the power of ten repeats.
            measure, shown = f"Gain {label}, {waves} waves", f"> {above(gain, np.inf)}×"
            yield at_least(measure, gain, target, shown) if target else Row(measure, shown)


def losses():
    cost = geometric_mean(
        error("phases", d, 30, 1e-8) / error("noise", d, 30, 1e-8) for d in SMOOTH.values()
    )
    yield at_most("Error with noise of 10⁻⁸, over that of the noise alone", cost, 4)
    worst = max(
        error(method, delta, waves) / error("pade", delta, waves)
        for method in ("phases", "coefficients")
        for delta in IRREGULAR.values()
        for waves in COUNTS
    )
    yield at_most("Worst error on irregular series, over that of `pade`", worst, 10)


def estimates(method, noise):
    ratios = {waves: [] for waves in COUNTS}
    for waves, delta in product(COUNTS, (SMOOTH | IRREGULAR).values()):
        _, c, spread = shaken(delta(waves), noise)
        s = pade(c, noise=spread) if method == "pade" else from_phases(delta, waves, noise)
        ratios[waves].append(estimate_over_error(s, ALL, exact(delta)))
    name = f"`{method}`, " + (f"declared noise of {noise:g}" if noise else "clean")
    every = [r for each in ratios.values() for r in each]
    yield from estimate_rows(name, every, 0.98, 30)
    yield Row(f"{name}: covered in the worst of these", worst_case(name, every).result)
    yield worst_case(f"{name}, 20 waves or more", [r for n in COUNTS[1:] for r in ratios[n]])


def clean():
    """These share their sums."""
    return [*gains(), *losses(), *estimates("resum", None), *estimates("resum", 1e-8)]


SECTIONS = [
    clean,
    partial(estimates, "resum", 1e-5),
    *(partial(estimates, "pade", noise) for noise in (None, 1e-8, 1e-5)),
]
