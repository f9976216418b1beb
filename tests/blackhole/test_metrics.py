"""Metrics given as formulas, against the built-in hole, another integration and known limits."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from radial_reference import metric_wave
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import erfc

from paperlib import AccuracyWarning, partial_sum
from paperlib.blackhole import absorption, capture_radius, cross_section, glory_constants, s_matrix

THETA = np.radians(np.linspace(20, 180, 81))


def schwarzschild(r):
    return 1 - 2 / r


def bardeen(r, g=0.3):
    return 1 - 2 * r**2 / (r**2 + g**2) ** 1.5


def gauss_bonnet(alpha):
    """The metric as it is printed, which loses all its digits far away; and in a stable form."""
    return (
        lambda r: 1 + r**2 * (1 - np.sqrt(1 + 8 * alpha / r**3)) / (2 * alpha),
        lambda r: 1 - 4 / r / (1 + np.sqrt(1 + 8 * alpha / r**3)),
    )


BOUNCE = schwarzschild, lambda r: (1 - 2 / r) * (1 - 1 / r**2)
SHELL = (  # of mass 1/2, at r = 10
    lambda r: np.where(r < 10, 7 / 8 * (1 - 2 / r), 1 - 3 / r),
    lambda r: np.where(r < 10, 1 - 2 / r, 1 - 3 / r),
)


@settings(max_examples=20)
@given(st.floats(-3, 1.3), st.floats(0, 1), st.floats(0, 0.9), st.floats(-6, 6))
def test_a_typed_reissner_nordstrom_hole_in_any_units(log_omega, q, slowness, log_mass):
    M = 10**log_mass
    omega = 10**log_omega / M

    def metric(r):
        return 1 - 2 * M / r + (q * M / r) ** 2

    typed = {"metric": metric, "field_mass": slowness * omega}
    named = {"mass": M, "charge": q * M, "field_mass": slowness * omega}
    assert_allclose(s_matrix(omega, 130, **typed), s_matrix(omega, 130, **named), rtol=0, atol=1e-7)
    assert absorption(omega, **typed) == pytest.approx(absorption(omega, **named), rel=1e-9)


@pytest.mark.parametrize("q", [0, 0.8, 1 - 1e-9, 1])
def test_the_rays_of_a_typed_hole(q):
    def metric(r):
        return 1 - 2 / r + (q / r) ** 2

    def bending(closest):
        def rate(psi):  # the root of (du/dφ)² at the turning point is divided out by hand
            s, u = np.sin(psi), 1 / closest
            return (1 - 2 * u * (1 + s * s / (1 + s)) + (q * u) ** 2 * (1 + s * s)) ** -0.5

        return 2 * quad(rate, 0, np.pi / 2, epsabs=1e-13)[0] - np.pi

    def impact(r):
        return r / metric(r) ** 0.5

    sphere = (3 + math.sqrt(9 - 8 * q * q)) / 2
    assert capture_radius(metric=metric) == pytest.approx(impact(sphere), rel=1e-12)
    r = brentq(lambda r: bending(r) - np.pi, 1.02 * sphere, 2 * sphere)
    slope = (impact(r + 1e-5) - impact(r - 1e-5)) / (bending(r - 1e-5) - bending(r + 1e-5))
    for constants in (glory_constants(metric=metric), glory_constants(charge=q)):
        assert_allclose(constants, [impact(r), slope], rtol=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("metric", "options"),
    [
        ((bardeen, bardeen), {}),
        ((bardeen, bardeen), {"spin": 1}),
        (BOUNCE, {"mu": 0.4}),
        (BOUNCE, {"spin": 1}),
        (SHELL, {}),
        ((lambda r: 1 - 2 / r + 0.1 * np.log(r) / r,) * 2, {}),  # it has no finite mass
    ],
    ids=["Bardeen", "Bardeen, light", "massive", "light", "shell", "logarithm"],
)
def test_against_solve_ivp(metric, options):
    l, omega, horizon = [4, 3, 7], 0.7, brentq(metric[1], 1.5, 2.5, xtol=1e-15)
    runs = [metric_wave(*metric, horizon, omega, n, rtol=1e-11, **options) for n in l]
    expected, share = np.transpose(runs)
    spin, mu = options.get("spin", 0), options.get("mu", 0)
    s = s_matrix(omega, 7, metric=metric, spin=spin, field_mass=mu)[l]
    assert_allclose(s / s[-1], expected / expected[-1], rtol=0, atol=2e-8)
    assert_allclose(1 - abs(s) ** 2, share.real, rtol=0, atol=2e-8)


@pytest.mark.parametrize("omega", [0.002, 1, 20])
@pytest.mark.parametrize("alpha", [0.01, 0.5, 1, -1])
def test_a_formula_that_loses_its_digits_far_away(alpha, omega):
    printed, stable = gauss_bonnet(alpha)
    for call, arguments in [(cross_section, (THETA, omega)), (absorption, (omega,))]:
        assert_allclose(call(*arguments, metric=printed), call(*arguments, metric=stable), 1e-7)


@settings(max_examples=15)
@given(st.floats(0.003, 1), st.floats(0.1, 10))
def test_a_formula_that_gives_nonsense_far_away(alpha, M):
    a, expected = alpha * M * M, M * M * absorption(0.3, metric=gauss_bonnet(alpha)[1])
    for metric in (
        lambda r: 1 + (r * r - math.sqrt(r**4 + 8 * a * M * r)) / (2 * a),
        lambda r: 1 + r**2 / (2 * a) - r**2 / (2 * a) * np.sqrt(1 + 8 * a * M / r**3),
    ):
        assert absorption(0.3 / M, metric=metric) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("metric", "omega"), [(bardeen, 1), (bardeen, 20), (SHELL, 6)])
def test_the_cross_section_is_the_filtered_sum_of_many_more_waves(metric, omega):
    centre, width = 350 + 30 * omega, 50 + omega
    l = np.arange(centre + 6 * width)
    with pytest.warns(AccuracyWarning, match="lmax"):
        s = s_matrix(omega, len(l) - 1, metric=metric)
    f = partial_sum((2 * l + 1) * s / (2j * omega) * erfc((l - centre) / width) / 2, THETA)
    assert_allclose(cross_section(THETA, omega, metric=metric), abs(f) ** 2, rtol=1e-7)


@pytest.mark.parametrize(
    ("metric", "horizon"),
    [
        (lambda r: bardeen(r, 4 / 27**0.5), (32 / 27) ** 0.5),  # extremal
        (gauss_bonnet(0.5)[0], 1 + 0.5**0.5),
        (BOUNCE, 2),
        (SHELL, 2),
        (lambda r: 1 - 2 * math.sinh(r) / (r * math.cosh(r) * math.tanh(2)), 2),  # it overflows
    ],
)
def test_at_low_frequency_the_absorption_is_the_area_of_the_horizon(metric, horizon):
    with pytest.warns(AccuracyWarning, match="outside the range"):
        assert absorption(2e-8, metric=metric) == pytest.approx(4 * np.pi * horizon**2, rel=1e-6)


def test_a_noisy_metric_draws_warnings():
    rng = np.random.default_rng(0)
    with pytest.warns(AccuracyWarning) as caught:
        sigma = cross_section(3, 1, metric=lambda r: 1 - 2 / r + rng.normal(0, 1e-8, r.shape))
    assert "metric is rough" in str(caught[0].message)
    assert "not good to" in str(caught[1].message)
    assert sigma == pytest.approx(cross_section(3, 1), rel=1e-3)


def test_a_feature_beyond_the_last_wave_draws_a_warning():
    with pytest.warns(AccuracyWarning) as caught:
        cross_section(2, 1, metric=lambda r: 1 - np.where(r < 2000, 2, 2.1) / r)
    assert "stop short of a feature of the metric at l = 2" in str(caught[0].message)


@pytest.mark.parametrize(
    "call",
    [
        lambda **hole: s_matrix(1, 3, **hole),
        lambda **hole: cross_section(2, 1, **hole),
        lambda **hole: absorption(1, **hole),
        capture_radius,
        glory_constants,
    ],
)
def test_a_metric_excludes_a_mass_and_a_charge(call):
    for extra in ({"mass": 1}, {"charge": 0}):
        with pytest.raises(ValueError, match="either metric or mass and charge"):
            call(metric=bardeen, **extra)


@pytest.mark.parametrize(
    ("metric", "message"),
    [
        (lambda r: bardeen(r, 0.8), "no horizon"),
        (lambda r: 1, "no horizon"),
        (lambda r: 0.9 - 2 / r, "not flat"),
        (lambda r: 1 - 2 / r - 0.01 * r**2, "not flat"),
        (lambda r: 1 - 2 / r - 1e-12 * r**2, "not flat"),
        (lambda r: 1 - r**-0.5, "not flat"),
        ((lambda r: 0.9 * (1 - 2 / r), schwarzschild), "not flat"),
        ((lambda r: 1 - 1 / r, schwarzschild), "do not vanish together"),  # a wormhole
        (lambda r: np.nan, "NaN"),
        (lambda r: np.where(r > 50, np.nan, 1 - 2 / r), "NaN"),
        (lambda r: np.where(abs(r - 5) < 0.03, np.nan, 1 - 2 / r), "NaN"),
        (lambda r: 1 - 2 / r + 0.5 * np.sin(1e6 * r) * np.exp(-((r - 9) ** 2)), "too rough"),
        ((schwarzschild, 1), "must be a function"),
        ((schwarzschild,) * 4, r"\(A, B\) or \(A, B, R\)"),
        ((schwarzschild, schwarzschild, np.square), "not its square"),
        ((schwarzschild, schwarzschild, 2), "must be a function"),
    ],
)
def test_what_cannot_be_scattered_from_is_named(metric, message):
    with pytest.raises(ValueError, match=message):
        absorption(1, metric=metric)


def test_gravitational_waves_are_refused():
    with pytest.raises(ValueError, match="depend on the field equations"):
        s_matrix(1, 3, metric=schwarzschild, spin=2)
