"""Each basis against closed forms and against SciPy's functions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import eval_legendre, lpmv

from paperlib import AccuracyWarning, pade, partial_sum, reduced_sum
from paperlib._series import recur

THETA = np.radians(np.linspace(20, 179, 54))
n = np.arange(40)
both = np.arange(-39, 40)
HALF = np.sin(THETA / 2)

SINGULAR = {
    "legendre": (np.ones(40), 1 / (2 * HALF)),
    "legendre1": (np.ones(40), -np.cos(THETA / 2) / (4 * HALF**2)),  # dP_l/dθ = P_l¹
    "cosine": (np.r_[0, 1 / n[1:]], -np.log(2 * HALF)),
    "sine": (np.r_[0, 1 / n[1:]], (np.pi - THETA) / 2),
    "fourier": (
        np.where(both > 0, 1, 0.5j) * (both != 0) / np.maximum(abs(both), 1),
        -np.log(1 - np.exp(1j * THETA)) - 0.5j * np.log(1 - np.exp(-1j * THETA)),
    ),
}


@pytest.mark.parametrize("basis", SINGULAR)
@pytest.mark.parametrize("orders", [(None, None), (20, 8)])
def test_a_singular_series_sums_to_its_closed_form(basis, orders):
    c, exact = SINGULAR[basis]
    r = pade(c, *orders, basis=basis)
    assert_allclose(r(THETA), exact, atol=1e-5)
    assert np.abs(partial_sum(c, THETA, basis=basis) - exact).max() > 1e-2
    assert np.mean(r.error(THETA) >= np.abs(r(THETA) - exact)) >= 0.95


@pytest.mark.parametrize(
    ("basis", "functions"),
    [
        ("legendre", eval_legendre(n[:9, None], np.cos(THETA))),
        ("legendre1", lpmv(1, n[:9, None], np.cos(THETA))),
        ("cosine", np.cos(np.outer(n[:9], THETA))),
        ("sine", np.sin(np.outer(n[:9], THETA))),
        ("fourier", np.exp(1j * np.outer(n[:9] - 4, THETA))),
    ],
)
def test_partial_sums_use_the_stated_functions(basis, functions):
    c = np.random.default_rng(1).standard_normal(18).view(complex)
    assert_allclose(partial_sum(c, THETA, basis=basis), c @ functions, atol=1e-12)


@pytest.mark.parametrize(
    ("basis", "c", "order", "poles", "top"),
    [
        ("cosine", np.r_[1, 2 * 0.5 ** n[1:]], (0, 1), [1.25], 0.75),
        ("sine", 0.5**n, (1, 1), [1.25], np.sin(THETA) / 2),
        ("fourier", 0.5 ** abs(both), (0, 1), [0.5, 2], 0.75),
    ],
)
def test_poisson_kernels_are_recovered_exactly(basis, c, order, poles, top):
    r = pade(c, 4, 4, basis=basis)
    assert r.order == order
    assert_allclose(np.sort(r.poles()), poles, rtol=1e-10)
    assert_allclose(r(THETA), top / (1.25 - np.cos(THETA)), rtol=1e-11)
    assert r(THETA).dtype == float


def test_fourier_coefficients_run_from_minus_n_to_n():
    r = pade(np.where(both >= 0, 0.5 ** abs(both), 0), 2, 2, basis="fourier")
    top, bottom = (partial_sum(c, -THETA, basis="fourier") for c in (r.numerator, r.denominator))
    assert_allclose(top / bottom, 1 / (1 - np.exp(-1j * THETA) / 2), rtol=1e-11)


def test_the_gibbs_overshoot_of_a_square_wave_is_removed():
    theta, c = np.linspace(0, np.pi / 2, 5000), 4 / np.pi * (n % 2 / np.maximum(n, 1))[:32]
    assert (partial_sum(c, theta, basis="sine").max() - 1) / 2 == pytest.approx(0.0897, abs=1e-4)
    assert (pade(c, 15, 8, basis="sine")(theta).max() - 1) / 2 == pytest.approx(0.007, abs=5e-4)


@pytest.mark.parametrize("basis", ["legendre", "legendre1"])
def test_series_reduction(basis):
    c, exact = SINGULAR[basis]
    assert_allclose(reduced_sum(c, THETA, 5, basis=basis), exact, rtol=2e-3)
    assert_allclose(reduced_sum(c, THETA, 0, basis=basis), partial_sum(c, THETA, basis=basis))
    short = [1, 2, 3, 0, 0, 0, 0]  # with room for the product, reduction changes nothing
    assert_allclose(reduced_sum(short, THETA, basis=basis), partial_sum(short, THETA, basis=basis))


def test_series_reduction_has_no_forward_value():
    with pytest.warns(AccuracyWarning, match="theta = 0"):
        assert np.isnan(reduced_sum(np.ones(9), 0))


@pytest.mark.parametrize("size", [4200, 4201])
def test_long_series_use_the_same_functions(size):
    c, theta = np.random.default_rng(2).standard_normal(size), np.array([0, 0.02, 1, 3, np.pi])
    for order, basis in enumerate(["legendre", "legendre1"]):
        expected = c @ lpmv(order, np.arange(size)[:, None], np.cos(theta))
        assert_allclose(partial_sum(c, theta, basis=basis), expected, rtol=1e-8, atol=1e-6)


@pytest.mark.parametrize("basis", ["sine", "legendre1"])
@pytest.mark.parametrize("terms", [5, 20])
def test_an_approximant_vanishes_where_every_term_does(basis, terms):
    for sign in (1, -1):  # a pole of the denominator at 0°, and at 180°
        r = pade(np.r_[0, sign ** n[1:terms] / n[1:terms]], basis=basis)
        assert list(r([0, np.pi])) == [0, 0]


def test_a_recurrence_keeps_a_complex_right_side():
    assert_allclose(recur(np.array([[-1.0, 1]] * 3), np.ones(1), 1j), [1 + 1j, 1 + 2j, 1 + 3j])
