"""Potential scattering against closed forms."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import ive

from paperlib import AccuracyWarning, pade, scattering

THETA = np.radians([20, 60, 90, 137, 180])
l = np.arange(31)


def test_an_s_wave_scatters_isotropically():
    f = scattering.amplitude(THETA, [0.3] + [0] * 9, 2)
    assert_allclose(f, np.exp(0.3j) * np.sin(0.3) / 2)


def test_an_unsettled_forward_amplitude_draws_a_warning():
    with pytest.warns(AccuracyWarning, match=r"theta = 0° \(1 of 2"):
        scattering.amplitude([0, 2], scattering.coulomb_phases(1, 30), 1)


def test_optical_theorem():
    delta = 1.2 * np.exp(-(l**2) / 20)
    total = 4 * np.pi / 9 * (2 * l + 1) @ np.sin(delta) ** 2
    assert 4 * np.pi / 3 * scattering.amplitude(0, delta, 3).imag == pytest.approx(total, rel=1e-12)


@pytest.mark.parametrize("eta", [0.3, -2, 15])
def test_coulomb_phases_match_mpmath(eta):
    expected = [float(mpmath.loggamma(n + 1 + 1j * eta).imag) for n in l]
    assert_allclose(scattering.coulomb_phases(eta, 30), expected, rtol=1e-13)


@pytest.mark.parametrize(("k", "eta"), [(1, None), (0.5, None), (3, -0.8)])
def test_the_coulomb_series_sums_to_rutherfords_amplitude(k, eta):
    closed = scattering.coulomb_amplitude(THETA, k, eta=eta)
    assert_allclose(pade(scattering.coulomb_coefficients(k, 80, eta=eta))(THETA), closed, rtol=1e-7)
    assert_allclose(np.abs(closed), abs(eta or 1 / k) / (2 * k * np.sin(THETA / 2) ** 2))


@pytest.mark.parametrize("k", [0.1, 10])
def test_born_inverse_square(k):
    delta = scattering.born_phase_shifts(lambda r: 3 / r**2, k, 30)
    assert_allclose(delta, -3 * np.pi / (4 * l + 2), rtol=1e-9)
    f = scattering.born_amplitude(lambda r: 3 / r**2, k, THETA)
    assert_allclose(f, -3 * np.pi / (4 * k * np.sin(THETA / 2)), rtol=1e-9)


@pytest.mark.parametrize(("k", "mu"), [(2, 1), (5, 0.1)])
def test_born_yukawa(k, mu):
    def yukawa(r):
        return np.exp(-mu * r) / r

    z, theta = 1 + mu**2 / (2 * k**2), np.r_[0, THETA]
    expected = [-float(mpmath.legenq(n, 0, z, type=3).real) / (2 * k) for n in l]
    assert_allclose(scattering.born_phase_shifts(yukawa, k, 30), expected, rtol=1e-8, atol=1e-13)
    f = scattering.born_amplitude(yukawa, k, theta)
    assert_allclose(f, -1 / (mu**2 + (2 * k * np.sin(theta / 2)) ** 2), rtol=1e-9)


def test_born_gaussian_and_square_well():
    delta = scattering.born_phase_shifts(lambda r: np.exp(-r * r), 3, 10)
    assert_allclose(delta, -np.pi / 4 * ive(l[:11] + 0.5, 4.5), rtol=1e-8)
    q = 6 * np.sin(THETA / 2)
    f = scattering.born_amplitude(lambda r: -1.0 * (r < 40), 3, THETA)
    assert_allclose(f, (np.sin(40 * q) - 40 * q * np.cos(40 * q)) / q**3, rtol=1e-7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: scattering.amplitude(1, [], 1), "phase_shifts is empty"),
        (lambda: scattering.amplitude(1, [1], 0), "k must be positive"),
        (lambda: scattering.amplitude(90, [1], 1), "radians"),
        (lambda: scattering.coulomb_amplitude(0, 1), "infinite"),
        (lambda: scattering.coulomb_coefficients(1, 2.5), "lmax must be an integer"),
        (lambda: scattering.born_phase_shifts(lambda r: 1 / r, 1, 3), "faster than 1/r"),
        (lambda: scattering.born_phase_shifts(lambda r: r**-4, 1, 3), "less singular"),
        (lambda: scattering.born_phase_shifts(lambda r: np.nan, 1, 3), "potential.* finite"),
        (lambda: scattering.born_amplitude(2, 1, 1), "potential must be a function"),
        (lambda: scattering.born_amplitude(lambda r: r**-2, 1, 0), "theta = 0"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("theta", [1e-7, 1e-14, 1e-40, 1e-300])
def test_the_born_amplitude_at_a_tiny_angle_is_the_forward_one(theta):
    assert scattering.born_amplitude(lambda r: np.exp(-r) / r, 1, theta) == pytest.approx(-1)
    assert scattering.born_amplitude(lambda r: 1.0 * (r < 3), 1, theta) == pytest.approx(-9)


def test_the_born_phase_shift_at_a_tiny_wave_number():
    (delta,) = scattering.born_phase_shifts(lambda r: np.exp(-r) / r, 1e-12, 0)
    assert delta / 1e-12 == pytest.approx(-1)
