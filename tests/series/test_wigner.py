"""The Wigner basis, against SymPy, Jacobi polynomials and a closed form."""

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from sympy.physics.quantum.spin import Rotation

from paperlib import Wigner, pade, partial_sum, reduced_sum, resum

THETA = np.radians(np.linspace(20, 179, 54))
indices = st.integers(-6, 6)


def d(l, m, n, theta):
    return partial_sum(np.arange(l + 1) // max(l, 1) if l else [1], theta, basis=Wigner(m, n))


@pytest.mark.parametrize(("m", "n"), [(0, 0), (1, 0), (0, 1), (1, 1), (2, -2), (-1, 2), (-3, -2)])
def test_against_sympy(m, n):
    angles = [sympy.Rational(7, 10), sympy.Rational(5, 2), sympy.Rational(-1, 2), sympy.Integer(4)]
    for l in range(max(abs(m), abs(n)), 5):
        expected = [complex(Rotation.d(l, m, n, angle).doit()) for angle in angles]
        assert_allclose(d(l, m, n, np.array(angles, float)), expected, atol=1e-14)


@pytest.mark.parametrize(("m", "n"), [(2, 2), (-2, 2), (0, 1), (-40, 75), (0, 1200)])
def test_the_recurrence_is_stable_at_l_2000(m, n):
    l, a, b = 2000, n - m, n + m
    for theta in (0.01, 0.5, 0.66, 2, 3.13):
        with mpmath.workdps(40):
            norm = mpmath.sqrt(mpmath.binomial(l + n, b) / mpmath.binomial(l + m, b))
            half = mpmath.mpf(theta) / 2
            jacobi = mpmath.jacobi(l - n, a, b, mpmath.cos(theta), maxprec=20000)
            expected = norm * mpmath.sin(half) ** a * mpmath.cos(half) ** b * jacobi
        assert d(l, m, n, theta) == pytest.approx(float(expected), rel=1e-8, abs=1e-200)


@given(st.integers(6, 40), indices, st.floats(0, np.pi))
def test_each_row_of_a_rotation_has_unit_length(l, m, theta):
    row = [d(l, m, n, theta) for n in range(-l, l + 1)]
    assert np.linalg.norm(row) == pytest.approx(1, abs=1e-12)


@given(indices, indices, st.integers(0, 2**32))
@pytest.mark.filterwarnings("ignore:.*has a pole")
def test_the_denominator_cancels_the_terms_after_the_numerator(m, n, seed):
    basis, (x, weights) = Wigner(m, n), np.polynomial.legendre.leggauss(30)
    c, theta = np.random.default_rng(seed).standard_normal(15), np.arccos(x)
    r = pade(c, 8, 3, basis=basis)
    left = partial_sum(c, theta, basis=basis) * partial_sum(r.denominator, theta)
    left -= partial_sum(r.numerator, theta, basis=basis)
    terms = [weights @ (left * d(l, m, n, theta)) for l in range(12)]
    assert_allclose(terms, 0, atol=1e-11 * np.abs(r.denominator).max())


@pytest.mark.parametrize("s", [1, 2])
def test_every_method_sums_the_coulomb_series_with_spin(s):
    """cos^2s(θ/2) sin^(−2−2iη)(θ/2) has terms made of gamma functions."""
    eta, basis = 0.7, Wigner(s, s)

    @mpmath.workdps(30)  # in doubles, the terms would be wrong in their last two digits
    def term(l):
        z = mpmath.mpc(0, eta)
        above, below = [l + s + 1, l - s + 1 + z, -z], [l + s + 1 - z, l - s + 1, 1 + z]
        return complex((2 * l + 1) * mpmath.gammaprod(above, below))

    c = [99] * s + [term(l) for l in range(s, 40)]  # entries below l = s do not count
    exact = np.cos(THETA / 2) ** (2 * s) * np.sin(THETA / 2) ** (-2 - 2j * eta)
    assert_allclose(reduced_sum(c, THETA, 5, basis=basis), exact, rtol=1e-2)
    assert_allclose(pade(c, basis=basis)(THETA), exact, rtol=1e-5)
    # Near its zero at 180° the sum keeps its absolute accuracy, as the estimate promises.
    total, wide = resum(c, basis=basis), np.degrees(THETA) < 170
    assert_allclose(total(THETA[wide]), exact[wide], rtol=1e-7)
    assert_allclose(total(THETA), exact, rtol=0, atol=1e-9)
    assert np.mean(np.abs(total(THETA) - exact) <= total.error(THETA)) >= 0.98
    assert total(np.pi) == 0  # a true zero draws no warning


@pytest.mark.parametrize(
    ("m", "n", "name"), [(0.5, 0, "m"), (1, "2", "n"), (True, 0, "m"), (0, 10**6, "n")]
)
def test_bad_indices_are_named(m, n, name):
    with pytest.raises(ValueError, match=f"{name} must be an integer"):
        Wigner(m, n)


@pytest.mark.parametrize("d", [Wigner(0, 0), Wigner(2, -1), Wigner(30, 4), Wigner(400, -300)])
def test_a_long_sum_at_few_angles_is_that_at_many(d):
    """The two are computed in different orders."""
    c, theta = 1 / np.arange(1, 1501), np.linspace(0, np.pi, 200)
    few = [0, 1, 70, 198, 199]
    assert_allclose(
        partial_sum(c, theta[few], basis=d), partial_sum(c, theta, basis=d)[few], atol=1e-12
    )
