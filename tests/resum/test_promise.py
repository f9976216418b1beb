"""On sampled jumps and on ratios, `resum` keeps up with the partial sum, a filter and `pade`."""

import numpy as np
import pytest
from benchmarks import sampled
from benchmarks.piecewise import Piecewise
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import chebyshev, legendre
from numpy.testing import assert_allclose

from paperlib import pade, resum

pytestmark = pytest.mark.filterwarnings("ignore:.*(has a pole|error estimate exceeds)")
THETA = np.linspace(0, np.pi, 181)
AWAY = THETA[np.abs(THETA - np.arccos(0.2)) > np.radians(8)]


def cut_exponential(x):
    return np.exp(x) * (x > 0.2)


def assert_kept(outcome):
    assert outcome.largest <= 10
    assert outcome.median <= 3


@pytest.mark.slow
@pytest.mark.parametrize("way", sampled.WAYS)
@pytest.mark.parametrize("seed", range(6))
def test_a_random_function_sampled_in_any_way(way, seed):
    """A few series in a thousand break these limits: `sampled.survey` counts them."""
    outcome = sampled.outcome(*sampled.case(way, seed))
    assert_kept(outcome)
    assert outcome.covered >= 0.8  # the benchmarks hold the mean over many series to 95%


@pytest.mark.parametrize(("degree", "edge"), [(46, 12), (57, 11), (60, 168)])
def test_a_piece_that_holds_only_a_few_samples_is_not_passed_over(degree, edge):
    f = Piecewise("cosine", (np.radians(edge),), (lambda t: np.exp(np.cos(t) - 1), -0.5))
    c, theta = chebyshev.chebinterpolate(lambda x: f(np.arccos(x)), degree), f.angles(8)
    assert_kept(sampled.outcome(c, "cosine", None, theta, f(theta)))


def test_the_fft_of_a_step():
    c = (np.fft.fft(np.arange(1000) < 500) / 1000)[np.arange(-31, 32)]
    assert_allclose(
        resum(c, basis="fourier")(np.radians([6, 90, 174, -6])), [1, 1, 1, 0], atol=1e-8
    )


def test_a_jump_by_gauss_quadrature():
    x, weights = legendre.leggauss(200)
    c = (np.arange(80) + 0.5) * (weights * cut_exponential(x) @ legendre.legvander(x, 79))
    outcome = sampled.outcome(c, "legendre", None, AWAY, cut_exponential(np.cos(AWAY)))
    assert_kept(outcome)
    assert outcome.covered >= 0.95 and outcome.width <= 1


@pytest.mark.parametrize("degree", [30, 63, 200])
def test_a_jump_by_chebyshev_interpolation(degree):
    c = chebyshev.chebinterpolate(cut_exponential, degree)
    outcome = sampled.outcome(c, "cosine", None, AWAY, cut_exponential(np.cos(AWAY)))
    assert_kept(outcome)
    assert outcome.covered >= 0.95 and outcome.width <= 1


@pytest.mark.parametrize("basis", ["cosine", "legendre"])
@pytest.mark.parametrize(("peak", "terms"), [(25, 20), (25, 12), (400, 30)])
def test_runges_function_is_summed_as_well_as_by_pade(basis, peak, terms):
    def runge(theta):
        return 1 / (1 + peak * np.cos(theta) ** 2)

    c = Piecewise(basis, tuple(np.linspace(0.1, 3, 20)), (runge,) * 21).coefficients(terms)
    ours, papers = (np.abs(f(c, basis=basis)(THETA) - runge(THETA)).max() for f in (resum, pade))
    assert ours <= max(30 * papers, 3e-10)


@settings(max_examples=10)
@given(st.floats(1.01, 2), st.floats(-3, 3), st.floats(-0.95, -0.2), st.integers(14, 40))
def test_any_ratio_is_summed_as_well_as_by_pade(z, weight, t, terms):
    """Two Poisson kernels, whose cosine coefficients are powers."""
    s, n = z - np.sqrt(z * z - 1), np.arange(terms)
    c = np.where(n, 2, 1) * (s**n + weight * t**n)
    kernels = [(1 - r * r) / (1 - 2 * r * np.cos(THETA) + r * r) for r in (s, t)]
    exact = kernels[0] + weight * kernels[1]
    ours, papers = (np.abs(f(c, basis="cosine")(THETA) - exact).max() for f in (resum, pade))
    assert ours <= max(30 * papers, 3e-10)
