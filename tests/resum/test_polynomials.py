"""`resum` of NumPy's Chebyshev and Legendre series, and of coefficients from its FFT."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import Chebyshev, Hermite, Legendre, Polynomial
from numpy.testing import assert_allclose

from paperlib import AccuracyWarning, Sum, pade, resum


def test_a_legendre_series_on_an_interval():
    s, x = resum(Legendre(1 / np.arange(1, 31), domain=[2, 6])), np.linspace(2, 5.9, 20)
    assert isinstance(s, Sum)
    assert_allclose(s(x), np.log1p(np.sqrt(4 / (6 - x))), rtol=1e-10)
    assert s.error(x).max() < 1e-9


def test_a_chebyshev_series_on_an_interval():
    """The coefficients of |x| on −3 to 3."""
    n = np.arange(0, 30, 2)
    c = np.zeros(29)
    c[n] = np.where(n, 12, 6) / np.pi * (-1) ** (n // 2) / (1 - n**2)
    s, x = resum(Chebyshev(c, domain=[-3, 3])), np.array([-3, -1, -0.2, 0.2, 2, 3])
    assert_allclose(s(x), np.abs(x), rtol=1e-9)
    assert_allclose(pickle.loads(pickle.dumps(s))(x), np.abs(x), rtol=1e-9)


@pytest.mark.filterwarnings("ignore:the error estimate exceeds")
@settings(max_examples=20)
@given(
    st.sampled_from([Chebyshev, Legendre]),
    st.floats(-100, 100),
    st.floats(0.1, 50) | st.floats(-50, -0.1),
    st.sampled_from([(-1, 1), (1, -1), (0, 1), (-0.5, 0.25)]),
)
def test_the_sum_is_called_as_the_polynomial_is(kind, start, length, window):
    p = kind([1, -2, 0.5, 3, 0, 0], domain=[start, start + length], window=window)
    x = np.linspace(start, start + length, 6).reshape(2, 3)
    assert_allclose(resum(p)(x), p(x), atol=1e-9)


@pytest.mark.parametrize(
    "domain", [[Fraction(1, 10), Fraction(7, 10)], np.float32([0.1, 0.7]), [0.1, 0.7]]
)
@pytest.mark.parametrize("ends", [[0.1, 0.7], np.float32([0.1, 0.7])])
def test_a_domain_of_any_type_holds_its_own_ends(domain, ends):
    s = resum(Chebyshev([1, 2, 0, 0], domain=domain))
    assert_allclose(s(ends), [-1, 3], rtol=1e-6)
    with pytest.raises(ValueError, match="must lie in the series' domain"):
        s(0.7001)


def test_a_later_change_to_the_polynomial_does_not_reach_the_sum():
    p = Chebyshev([1, 2, 0, 0], domain=[0, 2])
    s = resum(p)
    p.coef[:], p.domain[:] = 0, [5, 6]
    assert s(2) == pytest.approx(3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: resum(Chebyshev([1, 2], domain=[0, 5]))(5.1), "domain, 0 to 5; got 5.1"),
        (lambda: resum(Legendre([1, 2])).error([0, -2]), "domain, -1 to 1; got -2"),
        (lambda: resum(Legendre([1, 2]))(1j), "x must be real"),
        (lambda: resum(Legendre([1, 2]), basis="sine"), "leave basis out"),
        (lambda: resum(Legendre([1, 2], domain=[1, 1])), "a real interval"),
        (lambda: resum(Legendre([1, 2], window=[0, 2])), "window must lie within"),
        (lambda: resum(Polynomial([1, 2])), "Chebyshev.interpolate"),
        (lambda: resum(np.poly1d([1, 2])), "poly1d.*Chebyshev.interpolate"),
        (lambda: pade(np.poly1d([1, 2])), "poly1d"),
        (lambda: resum(Hermite([1, 2])), "Chebyshev.interpolate"),
        (lambda: pade(Chebyshev([1, 2])), 'pass it to paperlib.resum.*basis="cosine"'),
        (lambda: resum([1, 2], basis="chebyshev"), "numpy.polynomial.Chebyshev"),
        (lambda: resum(np.fft.fft(np.arange(8)), basis="fourier"), r"odd length.*arange\(-N, N"),
    ],
)
def test_a_refusal_says_what_to_do(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("method", [resum, pade])
@pytest.mark.parametrize("factor", [1, 1 + 2j])
def test_the_order_of_numpys_fft_draws_a_warning_and_its_remedy_does_not(method, factor):
    t = 2 * np.pi * np.arange(41) / 41
    c = np.fft.fft(factor / (2 + np.sin(t))) / 41
    with pytest.warns(AccuracyWarning, match="order of numpy.fft"):
        method(c, basis="fourier")
    f = method(c[np.arange(-20, 21)], basis="fourier")
    assert f(1) == pytest.approx(factor / (2 + np.sin(1)))


@pytest.mark.parametrize("method", [resum, pade])
@pytest.mark.parametrize(
    "signal",
    [
        lambda t: np.where(t < 3, np.exp(-t / 2), 0),
        lambda t: 1 / (2 + np.cos(t)),
        lambda t: np.sin(16 * t) / (2 + np.sin(t + 1)),  # its largest terms are in the middle
    ],
)
@pytest.mark.filterwarnings("ignore:the approximant has a pole")
def test_so_does_its_rfft(method, signal):
    half = (np.fft.rfft(signal(2 * np.pi * np.arange(4096) / 4096)) / 4096)[:33]
    with pytest.warns(AccuracyWarning, match=r"rfft, pass numpy.r_\[c\[:0:-1\].conj\(\), c\]"):
        method(half, basis="fourier")
    f = method(np.r_[half[:0:-1].conj(), half], basis="fourier")
    assert f(1.5) == pytest.approx(signal(1.5), abs=1e-4)
