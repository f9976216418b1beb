"""The default error estimate of `resum`, when nothing is declared about the terms."""

from functools import partial
from itertools import product

import numpy as np

from paperlib import partial_sum, resum, scattering
from paperlib.supplement import gallery

from . import continuation, rough
from .rows import Row, estimate_over_error, estimate_rows, share, worst_case

THETA = continuation.ALL[::2]


def smooth_series():
    """(terms(n), the way to sum them, the true sum): closed forms, phase shifts, coefficients."""
    for coefficients, exact in gallery.SERIES.values():
        yield coefficients, resum, exact(THETA)
    for i, delta in enumerate(continuation.SMOOTH.values()):
        f = continuation.exact(delta)[::2]
        if i % 2:
            yield delta, partial(scattering.resum, k=1), f
        else:
            yield lambda n, delta=delta: scattering.coefficients(delta(n), 1), resum, f


def _by_parts(spoil, values):
    if np.iscomplexobj(values):
        return spoil(values.real) + 1j * spoil(values.imag)
    return spoil(values)


def to_decimals(values, digits, rng):
    return values.round(digits)


def to_figures(values, digits, rng):
    return _by_parts(lambda part: gallery.rounded(part, digits)[0], values)


def to_float32(values, digits, rng):
    return values.astype(np.complex64 if np.iscomplexobj(values) else np.float32)


def added(values, digits, rng):
    return _by_parts(lambda part: part + 10.0**-digits * rng.standard_normal(len(part)), values)


def in_proportion(values, digits, rng):
    return values * added(np.ones_like(values), digits, rng)


def unspoilt(values, digits, rng):
    return values


def spoilt(name, ways, covered, median):
    """Each series in each way, with 20 to 100 terms and 4 to 11 digits, drawn at random."""
    rng, ratios = np.random.default_rng(len(ways)), []
    for (terms, method, f), spoil in product(smooth_series(), ways):
        values = spoil(terms(int(rng.choice([20, 30, 40, 60, 100]))), int(rng.integers(4, 12)), rng)
        ratios.append(estimate_over_error(method(values), THETA, f))
    return estimate_rows(name, ratios, covered, median)


def short_and_noisy():
    """The phase shifts of the twelve models, with two draws of noise at each of three levels."""
    rng = np.random.default_rng(0)
    for waves in 12, 20, 30:
        covered = []
        for delta, level in product(continuation.SMOOTH.values(), 2 * (1e-3, 1e-5, 1e-7)):
            s = scattering.resum(delta(waves) + level * rng.standard_normal(waves), 1)
            covered.append(
                np.mean(estimate_over_error(s, THETA, continuation.exact(delta)[::2]) >= 1)
            )
        name = f"Random noise, {waves} waves"
        yield share(f"{name}: angles covered", np.mean(covered), 0.9)
        yield Row(f"{name}: covered in the worst case", f"{min(covered):.1%}")


def roughly_smooth():
    """Each series is cut at 15 to 100 terms, and always before it has converged."""
    theta, kinds = np.r_[THETA, np.pi], {}
    clouds = [(30, 0.3), (60, 0.25), (45, 0.15, 1.5 + 0.005j)]
    kinds["droplets"] = [
        estimate_over_error(resum(c[:n]), theta, partial_sum(c, theta))
        for c in (rough.droplets(*cloud) for cloud in clouds)
        for n in (16, 24, 32, 48, 64, 100)
    ]
    potentials = {
        "an edge": [
            (rough.muffin_tin(-1, 15, 60), (15, 20, 30, 40, 50)),
            (rough.muffin_tin(-2 - 0.1j, 25, 120), (15, 20, 30, 60, 100)),
            (rough.muffin_tin(0.7, 10, 40, step=True), (15, 20, 25, 30)),
            (rough.muffin_tin(-1.5, 6, 30), (15, 18, 21, 24)),
        ],
        "an absorbing tail": [
            (rough.absorbing_tail(0.01, 8, 40), (15, 20, 40, 100)),
            (rough.absorbing_tail(0.03, 5, 25), (15, 30, 60)),
        ],
        "a damped ripple": [
            (rough.ripple(0.01, 1, 15), (15, 20, 40)),
            (rough.ripple(1e-4, 0.5, 25), (15, 20, 30, 100)),
        ],
    }
    for kind, cases in potentials.items():
        kinds[kind] = []
        for delta, counts in cases:
            f = partial_sum(scattering.coefficients(delta, 1), theta)
            kinds[kind] += [
                estimate_over_error(scattering.resum(delta[:n], 1), theta, f) for n in counts
            ]

    yield from estimate_rows(
        "Roughly smooth", [r for each in kinds.values() for r in each], 0.9, 50
    )
    for kind, ratios in kinds.items():
        for row in estimate_rows(f"Roughly smooth, {kind}", ratios, 0, np.inf):
            yield row._replace(target="–")


def ripples():
    """The same twenty weak ripples, with a steady period and with one that drifts."""
    rng, steady, drifting = np.random.default_rng(0), [], []
    for _ in range(20):
        shape = 10 ** rng.uniform(-6, -2), rng.uniform(0.3, 1.5), rng.uniform(15, 60)
        for ratios, drift in (steady, 0), (drifting, 10 ** rng.uniform(-3, -1.5)):
            delta = rough.ripple(*shape, drift)
            f = partial_sum(scattering.coefficients(delta, 1), THETA)
            ratios += [
                estimate_over_error(scattering.resum(delta[:n], 1), THETA, f) for n in (20, 40, 100)
            ]
    yield share("A steady ripple: angles covered", np.mean(np.greater_equal(steady, 1)), 0.9)
    yield Row("A drifting ripple: angles covered", f"{np.mean(np.greater_equal(drifting, 1)):.1%}")
    for name, ratios in ("steady", steady), ("drifting", drifting):
        yield Row(*worst_case(f"A {name} ripple", ratios)[:2])


SECTIONS = [
    partial(spoilt, "Rounded, or float32", (to_decimals, to_figures, to_float32), 0.98, 30),
    partial(spoilt, "Random noise", (added, in_proportion), 0.9, 30),
    partial(spoilt, "Clean", (unspoilt,), 0.98, 40),
    short_and_noisy,
    roughly_smooth,
    ripples,
]
