"""The rival methods, against closed forms: a comparison with a broken rival would flatter ours."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from paperlib import Wigner
from paperlib.supplement import gallery, peers

THETA = np.linspace(0.35, 3.1, 13)
X = np.cos(THETA)
N = np.arange(81)


def distance(t):
    return np.sqrt(1 - 2 * t * X + t * t)


def geometric_series(t):
    """For each basis, coefficients that fall like t^n, and their sum."""
    z, powers = t * np.exp(1j * THETA), t**N
    return {
        "legendre": (powers, 1 / distance(t)),
        "legendre1": (powers, -t * np.sin(THETA) / distance(t) ** 3),
        "cosine": (powers, (1 / (1 - z)).real),
        "sine": (powers, (1 / (1 - z)).imag),
        "fourier": (np.r_[2j * powers[:0:-1], powers], 1 / (1 - z) + 2j * (z / (1 - z)).conj()),
        # The generating function of the Jacobi polynomials P^(0, 2), times cos²(θ/2).
        Wigner(1, 1): (powers, 2 * t * (1 + X) / (distance(t) * (1 + t + distance(t)) ** 2)),
    }


@pytest.mark.parametrize("basis", geometric_series(0), ids=str)
def test_the_filter_and_wynn_sum_a_slow_series_in_every_basis(basis):
    c, exact = geometric_series(0.95)[basis]  # whose partial sums are wrong by about 1%
    assert_allclose(peers.wynn_sum(c, THETA, basis=basis), exact, rtol=1e-6)
    assert_allclose(peers.filtered_sum(c, THETA, basis=basis)[4:], exact[4:], rtol=1e-4)


def test_wynn_passes_over_the_missing_harmonics_of_a_square_wave():
    c = 4 / np.pi * (N % 2) / np.maximum(N, 1)
    assert_allclose(peers.wynn_sum(c, THETA[:-1], basis="sine"), 1, rtol=1e-5)


def test_a_real_fourier_series_has_a_real_sum():
    c = 0.5 ** abs(np.arange(-40, 41)) + 0j
    for method in (peers.filtered_sum, peers.wynn_sum):
        values = method(c, THETA, basis="fourier")
        assert values.dtype == float
        assert_allclose(values, 0.75 / distance(0.5) ** 2, rtol=1e-3)


@pytest.mark.parametrize("terms", [2, 3, 16])
def test_pole_sum_is_exact_for_the_series_of_ones(terms):
    assert_allclose(peers.pole_sum(np.ones(terms), THETA), 0.5 / np.sin(THETA / 2), rtol=1e-14)


def test_pole_sum_is_exact_for_three_poles_from_six_terms():
    pairs = [(2, 0.9), (-1j, 0.7 * np.exp(2.5j)), (0.5, -0.4)]
    c = sum(w * t**N for w, t in pairs)
    long_sum = np.polynomial.legendre.legval(X, sum(w * t ** np.arange(400) for w, t in pairs))
    assert_allclose(peers.pole_sum(c[:6], THETA), long_sum, rtol=1e-11)


@pytest.mark.parametrize(
    ("name", "tolerance"),
    [("Henyey–Greenstein, g = 0.95", 1e-11), ("Σ Pₗ/(l+1)", 1e-5), ("Coulomb, k = 5", 1e-4)],
)
def test_pole_sum_follows_a_double_pole_and_branch_cuts(name, tolerance):
    coefficients, exact = gallery.SERIES[name]
    assert_allclose(peers.pole_sum(coefficients(16), THETA), exact(THETA), rtol=tolerance)


def test_pole_sum_takes_an_exact_double_pole_and_a_series_that_ends():
    assert_allclose(
        peers.pole_sum((2 * N[:8] + 1) / 2.0 ** N[:8], THETA), 0.75 / distance(0.5) ** 3
    )
    assert_allclose(peers.pole_sum(np.array([1, 0.5, 0, 0, 0, 0]), THETA), 1 + X / 2)


def test_pole_sum_refuses_a_single_term():
    with pytest.raises(ValueError, match="at least two terms"):
        peers.pole_sum(np.ones(1), THETA)


@pytest.mark.parametrize("t", [0.5, 0.3 + 0.4j])
def test_the_ordinary_approximant_sums_a_real_or_complex_geometric_series(t):
    z = np.linspace(-5, 1, 7)
    assert peers.power_pade([1, t], 0, 1, z) == pytest.approx(1 / (1 - t * z), rel=1e-14)
