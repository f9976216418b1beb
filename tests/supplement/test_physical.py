"""The series on which the methods are judged: a wrong answer would make the contest meaningless."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import loggamma

from paperlib import pade, partial_sum, scattering
from paperlib.supplement import gallery, peers, physical

THETA = np.radians(np.linspace(20, 179, 30))


@pytest.fixture(scope="module")
def drawn():
    return physical.drawn(0)


def test_the_solver_gives_the_known_s_wave_of_the_hulthen_potential():
    charge, a = 2.0, 4.0
    (delta,) = scattering.phase_shifts(lambda r: physical._hulthen(r, charge, a), 1, 0)
    root = np.sqrt(complex(charge * a - a * a))
    jost = loggamma(1 - 2j * a) - loggamma(1 - 1j * a + root) - loggamma(1 - 1j * a - root)
    assert_allclose(np.exp(2j * delta), np.exp(-2j * jost.imag), atol=1e-9)


def test_the_drawn_series_all_differ_and_conserve_or_absorb_flux(drawn):
    S = np.exp(2j * np.array([delta(40) for delta in drawn.values()]))
    assert len(np.unique(S[:, 5])) == 16
    assert (abs(S) <= 1 + 1e-12).all()


@pytest.mark.parametrize("family", physical._FRESH_POTENTIALS)
def test_a_drawn_potential_has_died_out_so_that_its_plain_sum_is_the_reference(drawn, family):
    delta = drawn[f"{family} 1"]
    assert abs(delta(200)[-1]) < 1e-13
    plain = partial_sum(scattering.coefficients(delta(200), 1), THETA)
    assert_allclose(physical.reference(delta, THETA), plain, rtol=1e-10)


def test_the_reference_of_a_divergent_series_is_the_coulomb_amplitude():
    found = physical.reference(lambda n: scattering.coulomb_phases(1, n - 1), THETA)
    assert_allclose(found, scattering.coulomb_amplitude(THETA, 1), rtol=1e-9)


@pytest.mark.filterwarnings("ignore:.*has a pole")
def test_hindsight_finds_an_order_at_least_as_good_as_any_other():
    coefficients, exact = gallery.SERIES["Σ Pₗ/(l+1)"]
    c, f = coefficients(13), exact(THETA)
    errors = [peers.largest_error(pade(c, 12 - 2 * M, M)(THETA), f) for M in range(7)]
    assert peers.largest_error(peers.best_pade(c, THETA, f), f) == pytest.approx(min(errors))
    assert min(errors) < errors[0] / 100
