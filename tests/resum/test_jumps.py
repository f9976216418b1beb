"""`resum` through jumps and kinks, against the functions themselves."""

import numpy as np
import pytest
from benchmarks.piecewise import Piecewise, drawn
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import eval_legendre

from paperlib import Wigner, resum

pytestmark = pytest.mark.filterwarnings("ignore:the error estimate exceeds")  # where f is 0


def test_a_pulse_has_no_overshoot_from_twenty_terms():
    n, theta = np.arange(1, 20), np.r_[np.linspace(0, 0.96, 30), np.linspace(1.04, np.pi, 30)]
    s = resum(np.r_[1, 2 * np.sin(n) / n] / np.pi, basis="cosine")
    assert_allclose(s(theta), theta < 1, atol=1e-10)
    assert s.error(theta).max() < 1e-8


def test_a_band_in_legendre_polynomials():
    def cap(edge):
        l, x = np.arange(1, 40), np.cos(edge)
        return np.r_[1 - x, eval_legendre(l - 1, x) - eval_legendre(l + 1, x)] / 2

    theta = np.array([0, 0.4, 0.76, 0.84, 1.5, 1.96, 2.04, np.pi])
    assert_allclose(resum(cap(2) - cap(0.8))(theta), (theta > 0.8) & (theta < 2), atol=1e-10)


def test_a_sawtooth_that_is_not_real_jumps_anywhere_on_the_circle():
    n, theta = np.arange(-30, 31), np.linspace(-3.1, 3.1, 40)
    c = (1 + 2j) * np.exp(2j * n) * np.where(n, 1, 0) / np.where(n, 2j * n, 1)
    exact = (1 + 2j) * (np.pi - (theta + 2) % (2 * np.pi)) / 2
    assert_allclose(resum(c, basis="fourier")(theta), exact, atol=1e-9)


@settings(max_examples=12)
@given(
    st.sampled_from(["legendre", "legendre1", "cosine", "sine", Wigner(2, 1)]),
    st.floats(0.4, 2.7),
    st.floats(-1, 1),
    st.sampled_from([0.5, -1, 1j]),
)
def test_any_single_jump_is_summed_through(basis, where, rate, height):
    def ends(theta):  # as every function of the basis behaves at 0° and 180°
        if isinstance(basis, Wigner):
            return np.sin(theta) * (1 + np.cos(theta))
        return np.sin(theta) if basis in ("sine", "legendre1") else 1 + 0 * theta

    pieces = (lambda t: np.exp(rate * np.cos(t)) * ends(t), lambda t: height * ends(t))
    f = Piecewise(basis, (where,), pieces)
    s, theta = resum(f.coefficients(40), basis=basis), f.angles(2)[::4]
    assert_allclose(s(theta), f(theta), atol=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize(("basis", "jumps"), [("legendre", 4), ("fourier", 5), ("cosine", 8)])
def test_many_jumps_from_twenty_five_terms_each(basis, jumps):
    f = drawn(np.random.default_rng(jumps), basis, jumps)
    s, theta = resum(f.coefficients(25 * jumps), basis=basis), f.angles(2)
    assert_allclose(s(theta), f(theta), atol=1e-8)


@pytest.mark.parametrize("basis", ["cosine", "legendre", "fourier"])
@pytest.mark.parametrize(("terms", "decimals"), [(20, 16), (60, 16), (40, 6)])
def test_a_step_has_no_overshoot_however_near_one_looks(basis, terms, decimals):
    f = Piecewise(basis, (0.7, 2), (0, 1, 0))
    s = resum(f.coefficients(terms).round(decimals), basis=basis)
    offsets = np.radians(np.geomspace(1e-5, 5, 60))
    theta = 0.7 + np.r_[-offsets, offsets]
    values = s(theta).real
    assert values.min() > -0.01 and values.max() < 1.01
    assert np.mean(np.abs(values - f(theta)) <= s.error(theta)) >= 0.9


@pytest.mark.parametrize("rate", [0.3, 0.5, 0.7, 0.9])
@pytest.mark.parametrize("samples", [600, 800, 1000])
def test_a_long_tail_that_runs_into_the_aliases_does_not_spoil_a_short_one(samples, rate):
    """The FFT's terms grow again towards n = samples, and a fitted recurrence foresees that."""
    grid, theta = 2 * np.pi * np.arange(samples) / samples, np.radians(np.arange(7, 15, 0.25))
    pulse = np.where((grid > 0) & (grid < np.pi), np.exp(-rate * grid), 0)
    s = resum((np.fft.fft(pulse) / samples)[np.arange(-31, 32)], basis="fourier")
    assert_allclose(s(theta), np.exp(-rate * theta), atol=1e-3)
