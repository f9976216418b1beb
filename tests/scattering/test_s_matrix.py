"""Waves as solvers give them: as S, and without their Coulomb part. And fitting through a sum."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial.legendre import legval
from numpy.testing import assert_allclose
from scipy.optimize import least_squares
from scipy.special import expit, loggamma

from paperlib import AccuracyWarning, blackhole, partial_sum, scattering, tables

THETA = np.radians(np.arange(10, 181, 10))
l = np.arange(150)
EDGE = (0.7 + 1j) * expit((8 - l) / 1.5)  # phase shifts


def plain_sum(S, k, eta, theta=THETA):
    """The textbook formula, with every wave."""
    sigma, sine = loggamma(l + 1 + 1j * eta).imag, np.sin(theta / 2)
    coulomb = -eta / (2 * k * sine**2) * np.exp(2j * (sigma[0] - eta * np.log(sine)))
    return coulomb + legval(np.cos(theta), (2 * l + 1) * np.exp(2j * sigma) * (S - 1) / (2j * k))


@settings(max_examples=10)
@given(st.floats(0.3, 5), st.just(0) | st.floats(-6, 6))
def test_both_calls_add_the_coulomb_amplitude(k, eta):
    S = np.exp(2j * EDGE)
    for f in scattering.resum(EDGE[:30], k, eta=eta), scattering.from_s_matrix(S[:30], k, eta=eta):
        assert_allclose(f(THETA), plain_sum(S, k, eta), atol=1e-7 / k, rtol=0)
        assert f.error(THETA).max() < 1e-6 / k


@pytest.mark.parametrize("eta", [0, 2])
def test_black_waves(eta):
    S = 1.0 * (l > 5)
    f = scattering.from_s_matrix(S[:12], 2, eta=eta)
    assert (np.abs(f(THETA) - plain_sum(S, 2, eta)) <= f.error(THETA) + 1e-13).all()
    assert f.error(THETA).max() < 1e-9


def test_rounded_elements_agree_with_the_file_reader(tmp_path):
    S = np.exp(2j * EDGE[:25]).round(6)
    rows = "".join(f"{i},{s.real:.6f},{s.imag:.6f}\n" for i, s in enumerate(S))
    (tmp_path / "s.csv").write_text("l,re_S,im_S\n" + rows)
    f = scattering.from_s_matrix(S, 1.5, eta=2)
    read = tables.read(tmp_path / "s.csv", k=1.5, eta=2).sum(THETA)
    assert "rounding to 6 decimals" in repr(f)
    assert (np.abs(f(THETA) - read.f) <= f.error(THETA)).all()
    assert (np.abs(f(THETA) - plain_sum(np.exp(2j * EDGE), 1.5, 2)) <= f.error(THETA)).all()


def test_the_sum_with_a_coulomb_force_behaves_as_any_other():
    S = np.exp(2j * EDGE[:30])
    f = scattering.from_s_matrix(S, 1, eta=2, noise=1e-9)
    expected, S[:] = f(1.0), 0
    assert np.isscalar(expected) and f(THETA.reshape(3, 6)).shape == (3, 6) and f([]).shape == (0,)
    assert f(-1.0) == pytest.approx(expected)
    assert pickle.loads(pickle.dumps(f))(1.0) == pytest.approx(expected, rel=1e-11)
    assert list(f.singular_points()) == [0]
    with pytest.warns(AccuracyWarning, match="Coulomb amplitude is infinite"):
        assert np.isnan(f(0))
    assert f.error(0) == np.inf


def test_no_nuclear_part_leaves_rutherford_at_any_angle():
    theta = np.array([1e-9, 1, np.pi])
    f = scattering.resum(np.zeros(5), 2, eta=3)
    assert_allclose(np.abs(f(theta)), 3 / (4 * np.sin(theta / 2) ** 2), rtol=1e-13)


def test_s_in_place_of_phase_shifts_is_noticed_and_the_other_way_round():
    S = blackhole.s_matrix(1.0, 39)
    with pytest.warns(AccuracyWarning, match="from_s_matrix"):
        scattering.resum(S, 1)
    with pytest.warns(AccuracyWarning, match="scattering.resum"):
        scattering.from_s_matrix(scattering.coulomb_phases(1, 19), 1)
    f = scattering.from_s_matrix(S, 1)
    assert abs(f(np.pi)) ** 2 == pytest.approx(blackhole.cross_section(np.pi, 1), rel=1e-6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"S": []}, "S is empty"),
        ({"S": [1, np.nan]}, "S must be finite"),
        ({"k": 0}, "k must be positive"),
        ({"eta": 1j}, "eta must be a finite real"),
        ({"noise": [1, 2, 3]}, "each of the 2 S-matrix elements"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        scattering.from_s_matrix(**{"S": [0, 1], "k": 1} | arguments)


@pytest.mark.slow
@pytest.mark.parametrize("waves", [20, None])
def test_a_fit_has_the_uncertainties_of_a_converged_sum(waves):
    def well(depth, radius):
        return lambda r: -(depth + 0.2j) * expit((radius - r) / 1.5)

    def plain(*parameters):
        delta = scattering.phase_shifts(well(*parameters), 1, 79)
        return partial_sum(scattering.coefficients(delta, 1), THETA[:10])

    def ours(*parameters):
        if waves is None:
            return scattering.from_potential(well(*parameters), 1)(THETA[:10])
        return scattering.resum(scattering.phase_shifts(well(*parameters), 1, waves), 1)(THETA[:10])

    def fit(amplitude):
        def residuals(parameters):
            return (np.abs(amplitude(*parameters)) ** 2 - data) / (0.03 * true)

        best = least_squares(residuals, [0.55, 6.2], diff_step=waves and 1e-3)
        return best.x, np.sqrt(np.diag(np.linalg.inv(best.jac.T @ best.jac)))

    true = np.abs(plain(0.5, 6)) ** 2
    data = np.random.default_rng(1).normal(true, 0.03 * true)
    (values, uncertainties), (expected, its_uncertainties) = fit(ours), fit(plain)
    assert (np.abs(values - expected) < 0.05 * its_uncertainties).all()
    assert_allclose(uncertainties, its_uncertainties, rtol=0.02)
