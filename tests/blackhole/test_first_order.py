"""The black hole's geometry, and the paper's first-order phase shifts."""

from itertools import pairwise

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.optimize import brentq

from paperlib import AccuracyWarning, blackhole


@pytest.mark.parametrize("charge", [0, 1e-160, 1e-155, 1e-4, 1.2, -1.2, 2 - 1e-13, 2])
def test_the_tortoise_coordinate_integrates_one_over_f(charge):
    expected = quad(lambda r: 1 / (1 - 4 / r + charge**2 / r**2), 4.5, 30, epsrel=1e-13)[0]
    near, far = blackhole.tortoise([4.5, 30], mass=2, charge=charge)
    assert far - near == pytest.approx(expected, rel=1e-11)


def test_the_tortoise_coordinate_has_the_papers_constant():
    expected = 12 + (81 * np.log(12 / 9 - 1) - np.log(12 - 1)) / 8
    assert blackhole.tortoise(12, mass=5, charge=3) == pytest.approx(expected, rel=1e-13)


def test_the_potential_follows_from_the_wave_equation():
    r = sympy.Symbol("r")
    f = 1 - 10 / r + 9 / r**2
    V = f * (6 / r**2 + f.diff(r) / r + 0.04) - 0.04
    ours = blackhole.potential(11, 2, mass=5, charge=3, field_mass=0.2)
    assert ours == pytest.approx(float(V.subs(r, 11)), rel=1e-13)


@pytest.mark.parametrize(("eta", "charge"), [(0.02, 0.5), (0.5, 0.9)])
def test_the_oscillatory_integrals_match_fourier_quadrature_on_the_real_axis(eta, charge):
    outer = blackhole.horizons(charge=charge)[0]
    deep = blackhole.tortoise(outer + 1e-12, charge=charge)

    def V(r_star):
        def miss(log_x):
            return blackhole.tortoise(outer + np.exp(log_x), charge=charge) - r_star

        return blackhole.potential(outer + np.exp(brentq(miss, -33, 40)), 2, charge=charge)

    def integral(**weight):
        return sum(quad(V, *ends, **weight)[0] for ends in pairwise([deep, 0, 50, np.inf]))

    cosine, sine = (integral(weight=kind, wvar=2 * eta) for kind in ("cos", "sin"))
    A, B = blackhole.first_order_integrals(eta, 2, charge=charge)
    assert_allclose([A[2], B[2]], [(integral() - cosine) / (2 * eta), sine / eta], rtol=1e-7)


def test_the_field_mass_term_is_tiny_at_the_papers_parameters():
    massless, massive = (
        blackhole.first_order_phase_shifts(1e-4, 8, mass=10, charge=5, field_mass=mu)
        for mu in (0, 1e-6)
    )
    assert 1e-8 < np.abs(massive - massless).max() < 1e-5


def test_a_result_that_depends_on_the_cutoff_draws_a_warning():
    with pytest.warns(AccuracyWarning, match="cutoff"):
        blackhole.first_order_phase_shifts(0.1, 3, field_mass=0.1)


def test_the_written_equations_have_two_more_terms():
    printed, written = (
        blackhole.first_order_phase_shifts(0.01, 4, mass=5, charge=3, as_written=flag)
        for flag in (False, True)
    )
    assert_allclose(written - printed, np.arange(5) * np.pi / 2 + 0.1 * np.log(0.8))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: blackhole.horizons(mass=1, charge=-1.1), "charge must not exceed mass"),
        (lambda: blackhole.horizons(mass=0), "mass must be positive"),
        (lambda: blackhole.tortoise(2), "outside the horizon"),
        (lambda: blackhole.potential(3, -1), "l must be an integer"),
        (lambda: blackhole.first_order_phase_shifts(0, 3), "eta must be positive"),
        (lambda: blackhole.first_order_phase_shifts(1, 3, charge=1), "charge must be below mass"),
        (lambda: blackhole.first_order_phase_shifts(1, 3, field_mass=-1), "field_mass must not"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
