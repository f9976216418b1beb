"""Automatic orders and error estimates, against series with known sums."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import legendre_p_all, roots_legendre

from paperlib import AccuracyWarning, pade, partial_sum
from paperlib.supplement.gallery import SERIES
from paperlib.supplement.peers import largest_error

THETA = np.radians(np.linspace(20, 180, 161))


@pytest.mark.parametrize("name", [name for name in SERIES if "Coulomb" not in name])
def test_the_gallery_is_consistent(name):
    t, weights = roots_legendre(600)
    theta = np.pi * ((t + 1) / 2) ** 2  # crowds the nodes into the forward singularity
    weights = weights * np.pi * (t + 1) / 2 * np.sin(theta)
    integrals = legendre_p_all(9, np.cos(theta))[0] @ (weights * SERIES[name].exact(theta))
    assert_allclose(SERIES[name].coefficients(10), (np.arange(10) + 0.5) * integrals, atol=1e-8)


@pytest.mark.parametrize("t", [0.1, 0.3, -0.5, 0.6])
@pytest.mark.parametrize("terms", [80, 300])
def test_a_converged_series_is_as_accurate_as_its_partial_sum(t, terms):
    theta = np.linspace(0, np.pi, 91)
    exact = (1 - 2 * t * np.cos(theta) + t * t) ** -0.5
    assert largest_error(pade(t ** np.arange(terms))(theta), exact) < 1e-14


def test_a_series_that_ends_in_noise_is_summed_as_it_stands():
    c, theta = np.round(0.7 ** np.arange(60), 5), np.linspace(0, np.pi, 50)
    assert_allclose(pade(c, noise=5e-6)(theta), partial_sum(c, theta), rtol=1e-12)


@pytest.mark.parametrize("terms", [1, 2, 3, 5, 8])
def test_too_few_terms_give_a_large_error_bar(terms):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*has a pole")
        r = pade(SERIES["Coulomb, k = 1"].coefficients(terms))
    assert r.error(THETA[0]) > abs(r(THETA[0]))


def test_given_orders_have_error_bars_too():
    r = pade(np.ones(40), 3, 3)
    error = np.abs(r(THETA) - 1 / (2 * np.sin(THETA / 2)))
    assert (error <= r.error(THETA)).all()
    assert np.median(r.error(THETA) / error) < 10


def test_three_thousand_terms():
    assert largest_error(pade(np.ones(3000))(THETA), 1 / (2 * np.sin(THETA / 2))) < 1e-10


@pytest.mark.parametrize("scale", [1e150, 1e-150])
def test_the_size_of_the_terms_does_not_matter(scale):
    coefficients, exact = SERIES["Coulomb, k = 1"]
    r = pade(scale * coefficients(60))
    assert_allclose(r(THETA) / scale, exact(THETA), rtol=1e-5)
    assert np.mean(np.abs(r(THETA) - scale * exact(THETA)) <= r.error(THETA)) >= 0.8


@pytest.mark.parametrize(("terms", "degree"), [(18, 14), (24, 20), (30, 25)])
def test_a_simple_ratio_does_not_drop_a_harmonic_among_the_last_terms(terms, degree):
    c = np.eye(terms)[degree]
    assert_allclose(pade(c)(THETA), partial_sum(c, THETA), atol=1e-12)


@pytest.mark.filterwarnings("ignore:.*has a pole")
@pytest.mark.parametrize("t", [0.5, 0.7, 0.8, 0.9, 0.95])
@pytest.mark.parametrize("terms", [3, 4, 5, 6, 7, 8, 10, 14, 20])
def test_a_finite_forward_peak_gets_no_pole(t, terms):
    l, theta = np.arange(terms), np.linspace(0, np.pi, 721)
    c, exact = (2 * l + 1) * t**l, (1 - t * t) / (1 - 2 * t * np.cos(theta) + t * t) ** 1.5
    assert np.abs(pade(c)(theta) - exact).max() < 10 * np.abs(partial_sum(c, theta) - exact).max()


@pytest.mark.parametrize("basis", ["legendre", "cosine"])
@pytest.mark.parametrize(("terms", "degree"), [(12, 11), (30, 28), (100, 99)])
def test_a_harmonic_at_the_end_of_a_smooth_series_is_kept(basis, terms, degree):
    whole = 0.3 ** np.arange(terms + 40) + 0.5 * np.eye(terms + 40)[degree]
    values = pade(whole[:terms], basis=basis)(THETA)
    assert_allclose(values, partial_sum(whole, THETA, basis=basis), atol=1e-4)


@pytest.mark.parametrize("name", ["Coulomb, k = 1", "Coulomb, k = 5"])
def test_a_series_that_diverges_backward_keeps_its_poles(name):
    coefficients, exact = SERIES[name]
    r = pade(coefficients(40) * (-1) ** np.arange(40))
    assert largest_error(r(np.pi - THETA), exact(THETA)) < 1e-5


@pytest.mark.parametrize("degrees", [0, 0.01, 1, 360])
def test_a_call_at_or_beside_a_forward_pole_warns(degrees):
    r = pade(SERIES["Coulomb, k = 1"].coefficients(12))
    with pytest.warns(AccuracyWarning, match="has a pole close by"):
        r(np.radians(degrees))
    assert r.error(np.radians(degrees)) > 1  # which is no cause for a second warning


@pytest.mark.parametrize("offset", [0, 1e-6, -1e-2])
def test_so_does_one_beside_a_pole_of_given_orders(offset):
    with pytest.warns(AccuracyWarning, match="has a pole at theta = 57.3°"):
        r = pade(np.sin(np.arange(9)), 1, 1, basis="cosine")
    with pytest.warns(AccuracyWarning, match="has a pole close by"):
        r(1 + offset)
    assert np.isfinite(r([0, 0.5, 2])).all()
