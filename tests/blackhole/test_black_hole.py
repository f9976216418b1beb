"""The radial solver, against another integration and against known limits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from radial_reference import s_matrix_element
from scipy.special import j0

from paperlib import AccuracyWarning, reduced_sum
from paperlib.blackhole import (
    absorption,
    capture_radius,
    cross_section,
    glory_constants,
    horizons,
    s_matrix,
)
from paperlib.blackhole._metric import checked_metric
from paperlib.blackhole._wave import Wave

THETA = np.radians([20, 60, 90, 120, 180])


def test_schwarzschild_values_from_an_independent_integration():
    expected = [1387.507, 24.97986, 5.905942, 2.082740, 30.20973]
    assert_allclose(cross_section(THETA, 1), expected, rtol=1e-6)
    assert absorption(1) == pytest.approx(82.24353, rel=1e-6)


@pytest.mark.parametrize(
    ("omega", "charge", "mu", "waves"),
    [
        (1e-3, 0, 0, [0, 1, 300]),
        (1e-3, 1, 9e-4, [0, 2]),
        (0.3, 1, 0, [0, 1, 40]),
        (1, 0.5, 0.6, [0, 4, 5]),
        (1, 0.9999, 0.9999, [3, 100]),
        (5, 0, 0, [25, 27, 300]),
        (5, 1, 3, [18, 20]),
        (20, 0.5, 0, [97, 101, 300]),
        (20, 1, 12, [68, 72]),
    ],
)
def test_s_matrix_and_horizon_flux_match_solve_ivp(omega, charge, mu, waves):
    s = s_matrix(omega, 300, charge=charge, field_mass=mu)
    expected, flux = np.transpose([s_matrix_element(omega, l, charge, mu) for l in waves])
    assert_allclose(s[waves], expected, rtol=0, atol=1e-9)
    assert_allclose(1 - np.abs(s[waves]) ** 2, flux.real, rtol=0, atol=1e-9)


@settings(max_examples=25)
@given(st.floats(-3, 1.3), st.floats(0, 1), st.floats(0, 0.95))
def test_what_does_not_come_back_crosses_the_horizon(log_omega, charge, slowness):
    omega = 10**log_omega
    s = s_matrix(omega, 40, charge=charge, field_mass=slowness * omega)
    assert (np.abs(s) <= 1).all()
    flux = Wave(omega, checked_metric(1, charge, None), slowness * omega).solve(40)[1]
    assert_allclose(1 - np.abs(s) ** 2, flux, rtol=0, atol=1e-10)


@pytest.mark.parametrize(("omega", "charge", "mu"), [(0.05, 1, 0), (2, 0.7, 0), (1, 0.3, 0.8)])
def test_cross_section_matches_series_reduction_of_many_more_waves(omega, charge, mu):
    s, k = s_matrix(omega, 300, charge=charge, field_mass=mu), np.sqrt(omega**2 - mu**2)
    f = reduced_sum((2 * np.arange(301) + 1) * (s - 1) / (2j * k), THETA, 4)
    assert_allclose(cross_section(THETA, omega, charge=charge, field_mass=mu), abs(f) ** 2, 1e-5)


@pytest.mark.parametrize("charge", [0, 0.6, 1])
def test_low_frequency_limits(charge):
    assert_allclose(cross_section(THETA, 1e-3, charge=charge), np.sin(THETA / 2) ** -4, rtol=0.02)
    area = 4 * np.pi * horizons(charge=charge)[0] ** 2
    excess = absorption([1e-3, 2e-3], charge=charge) / area - 1
    assert abs(2 * excess[0] - excess[1]) < 1e-3  # extrapolated to zero frequency


def test_backward_cross_section_at_the_papers_parameters():
    sigma = cross_section(np.pi, np.hypot(1e-4, 1e-6), mass=10, charge=5, field_mass=1e-6)
    assert sigma == pytest.approx(101.1, abs=0.05)


@pytest.mark.parametrize(("charge", "capture"), [(0, 27 * np.pi), (1, 16 * np.pi)])
def test_absorption_oscillates_about_the_capture_cross_section(charge, capture):
    assert np.pi * capture_radius(charge=charge) ** 2 == pytest.approx(capture)
    excess = absorption(np.linspace(4, 5, 41), charge=charge) / capture - 1
    assert np.count_nonzero(np.diff(np.sign(excess))) >= 7
    assert np.abs(excess).max() < 0.04
    assert abs(excess.mean()) < 0.002


@pytest.mark.parametrize(("charge", "impact"), [(0, 5.357), (1, 4.304)])
def test_the_backward_glory_approaches_the_bessel_formula(charge, impact):
    b, slope = glory_constants(charge=charge)
    assert b == pytest.approx(impact, abs=5e-4)

    def misfit(omega):
        x = np.linspace(0, 4, 30)  # the peak and the first ring
        sigma = cross_section(np.pi - np.arcsin(x / (omega * b)), omega, charge=charge)
        return sigma / (2 * np.pi * omega * b * b * slope) - j0(x) ** 2

    # The ray that makes one more orbit beats against this one: average over a beat.
    beat = np.arange(6) / 6 / capture_radius(charge=charge)
    low, high = (np.abs(np.mean([*map(misfit, top - beat)], axis=0)).max() for top in (1.2, 5))
    assert high < 0.03
    assert high < low / 2


@pytest.mark.filterwarnings("ignore:.*outside the range")
@pytest.mark.parametrize(
    ("omega", "options", "l", "s", "absorbed"),
    [
        (1e-08, {"charge": 1}, 1, 1.00000000000 - 0.00000003691j, 12.566372193),
        (1e-08, {"spin": 2}, 2, 1.00000000000 - 0.00000004358j, 1.7872172663e-31),
        (100, {"charge": 0.9}, 2000, 0.21676657171 - 0.97622346488j, 58.622373595),
        (100, {"spin": 1}, 520, 0.10367868810 + 0.99267617662j, 84.842974267),
        (100, {"field_mass": 99}, 700, 0.00946382848 + 0.99995521697j, 2576.3004273),
        (0.001, {"field_mass": 0.00099999}, 3, 0.84615393149 - 0.53293857453j, 20929.771916),
    ],
)
def test_the_corners_of_the_range_keep_the_values_of_a_taylor_series_solver(
    omega, options, l, s, absorbed
):
    """The values are those of release 1.3.0, which solved the equation by Taylor series."""
    assert s_matrix(omega, l, **options)[l] == pytest.approx(s, abs=1e-9)
    assert absorption(omega, **options) == pytest.approx(absorbed, rel=1e-9, abs=0)


@pytest.mark.parametrize("charge", [0, 0.999, 1])
def test_a_wave_does_not_depend_on_how_many_are_asked_for(charge):
    for omega in (0.01, 20):
        many = s_matrix(omega, 300, charge=charge)
        for lmax in (0, 3, 90):
            assert_allclose(s_matrix(omega, lmax, charge=charge), many[: lmax + 1], atol=1e-10)


def test_continuity_at_the_extremal_and_massless_limits():
    assert_allclose(s_matrix(1, 30, charge=1 - 1e-10), s_matrix(1, 30, charge=1), atol=1e-8)
    assert_allclose(s_matrix(1, 30, field_mass=1e-5), s_matrix(1, 30), atol=1e-8)


def test_mass_sets_the_scale_and_the_sign_of_the_charge_is_immaterial():
    big, unit = {"mass": 4, "charge": -2, "field_mass": 0.05}, {"charge": 0.5, "field_mass": 0.2}
    assert_allclose(cross_section(THETA, 0.25, **big), 16 * cross_section(THETA, 1, **unit))
    assert absorption(0.25, **big) == pytest.approx(16 * absorption(1, **unit))


def test_angles_that_miss_the_target_are_named():
    with pytest.warns(AccuracyWarning, match="0°, 0.005° .2 of 3"):
        sigma = cross_section(np.radians([0, 0.005, 90]), 1)
    assert sigma[0] == np.inf
    assert sigma[2] == pytest.approx(5.905942, rel=1e-6)


@pytest.mark.parametrize("arguments", [(5e-7, 3), (21, 3), (1, 301)])
def test_leaving_the_checked_range_draws_a_warning(arguments):
    with pytest.warns(AccuracyWarning, match="outside the range"):
        s_matrix(*arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: s_matrix(1, 3, field_mass=1), "omega must exceed field_mass"),
        (lambda: s_matrix(-1, 3), "omega must be positive"),
        (lambda: s_matrix(1, 3, charge=1.01), "charge must not exceed mass"),
        (lambda: s_matrix(1, 10**6), "lmax must lie between"),
        (lambda: absorption(1e4), "omega must lie between"),
        (lambda: cross_section(60, 1), "radians"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
