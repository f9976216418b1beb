"""Coming close to a singular point, and finding such points."""

import pickle
import tracemalloc

import numpy as np
import pytest
from benchmarks.angles import NEARER, SERIES, UNBOUNDED, both_ways, harmonic, ion, off
from benchmarks.piecewise import FUNCTIONS
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import Chebyshev, Legendre
from numpy.polynomial.legendre import leggauss, legvander
from numpy.testing import assert_allclose
from scipy.special import k0, roots_legendre

from paperlib import Wigner, resum, scattering
from paperlib._resum import filters

pytestmark = pytest.mark.filterwarnings("ignore:the error estimate exceeds")
CLOSE = np.radians([0.05, 0.3])
n = np.arange(1, 60)
STEP = np.r_[1, 2 * np.sin(n) / n] / np.pi  # 1 up to θ = 1, and then 0


def assert_covered(s, theta, exact):
    assert (np.abs(s(theta) - exact) <= s.error(theta)).all()


@pytest.mark.parametrize("name", SERIES)
def test_exact_terms_reach_a_twentieth_of_a_degree_and_own_up_nearer(name):
    f = SERIES[name]
    s, close = resum(f.coefficients(40), basis=f.basis), off(f.point, CLOSE)
    assert_allclose(s(close), f.exact(close), rtol=1e-6)
    assert_covered(s, off(f.point, NEARER), f.exact(off(f.point, NEARER)))
    assert_allclose(s.singular_points(), [f.point], atol=1e-8)


@pytest.mark.parametrize("eta", [0.3, 1, -4])
def test_so_do_coulomb_phases(eta):
    s = scattering.resum(scattering.coulomb_phases(eta, 39), 1)
    assert_allclose(s(CLOSE), scattering.coulomb_amplitude(CLOSE, 1, eta=eta), rtol=1e-6)
    nearer = np.r_[NEARER, np.radians(0.01)]
    assert_covered(s, nearer, scattering.coulomb_amplitude(nearer, 1, eta=eta))
    assert list(s.singular_points()) == [0]


def test_so_do_waves_with_spin():
    """Σ (2l + 1) d^l_11 / l(l + 1) is −1 − ln(1 − x)/x, where x = cos²(θ/2)."""
    l = np.arange(1, 40)
    s, x = resum(np.r_[0, (2 * l + 1) / (l * (l + 1))], basis=Wigner(1, 1)), np.cos(CLOSE / 2) ** 2
    assert_allclose(s(CLOSE), -np.log(np.sin(CLOSE / 2) ** 2) / x - 1, rtol=1e-6)


@pytest.mark.parametrize("waves", [20, 30, 40])
def test_an_ion_diverges_at_zero_and_owns_up_beside_it(waves):
    theta = np.radians([0.001, 0.01, 0.06, 0.15, 0.3])
    delta, f = ion(-1.5, 1, 5, theta)
    for s in both_ways(delta[:waves]):
        assert np.isinf(s.error(0))
        assert_covered(s, theta, f)


def test_twenty_waves_of_an_ion_are_covered_and_of_use_from_five_degrees():
    theta = np.radians([0.5, 1, 2.5, 5, 20])
    delta, f = ion(-1.5, 1, 5, theta)
    for s in both_ways(delta[:20]):
        assert_covered(s, theta, f)
        assert (s.error(theta[-2:]) < [1, 1e-4] * np.abs(f[-2:])).all()


def test_tails_that_go_astray_together_seldom_give_false_digits():
    """They tend to a constant or to zero, so their sum shrinks where the amplitude grows."""
    theta, worst = np.radians(np.geomspace(0.05, 10, 20)), []
    ions = (
        (4.32, 0.65, 13, 13),
        (4.55, 1.23, 8.8, 13),
        (0.71, 0.57, 5.5, 12),
        (3.67, 1.14, 12.4, 12),
    )
    for *shape, waves in ions:
        delta, f = ion(*shape, theta)
        worst += [np.max(np.abs(s(theta) - f) / s.error(theta)) for s in both_ways(delta[:waves])]
    assert np.count_nonzero(np.greater(worst, 10)) <= 1


def test_an_estimate_beside_a_divergence_does_not_depend_on_the_other_angles():
    theta = np.radians([0.2, 0.9, 1.7, 3, 6, 12])
    s = scattering.resum(ion(0.8, 1, 6, theta)[0][:25], 1)
    assert_allclose([s.error(each) for each in theta], s.error(theta), rtol=1e-3)


def test_a_thousand_terms_come_no_nearer():
    f, theta = SERIES["odd pole"], np.radians(0.001)
    assert_covered(resum(harmonic(1000), basis="legendre1"), theta, f.exact(theta))


@pytest.mark.parametrize("name", UNBOUNDED)
@pytest.mark.parametrize(("terms", "decimals"), [(40, None), (40, 6), (300, 8)])
def test_an_unbounded_function_has_no_finite_estimate_at_its_singular_point(name, terms, decimals):
    f = UNBOUNDED[name]
    c = f.coefficients(terms)
    s = resum(c.round(decimals) if decimals else c, basis=f.basis)
    assert np.isinf(s.error(off(f.point, np.array([0, 1e-6])))).all()


@pytest.mark.parametrize("terms", [10, 20, 40])
def test_a_jump_keeps_a_finite_estimate_that_covers(terms):
    s, theta = resum(STEP[:terms], basis="cosine"), 1 + np.r_[NEARER, -NEARER]
    assert np.isfinite(s.error(theta)).all()
    assert_covered(s, theta, theta < 1)


@pytest.mark.parametrize("terms", [100, 900])
def test_the_smooth_round_off_of_a_quadrature_is_no_divergence(terms):
    l = np.arange(terms)
    s = resum((2 * l + 1) * (0.5**l - 3e-13 * (1 + 1e-2 * np.random.default_rng(0).random(terms))))
    assert abs(s(0) - 6) <= s.error(0) < 1e-3


@pytest.mark.parametrize("terms", [200, 600, 900])
@pytest.mark.parametrize("f", [np.exp, lambda x: 1 / (2 - x)])
@pytest.mark.parametrize("nodes", [1, 2, 3])
def test_a_smooth_function_from_gauss_quadrature_has_a_narrow_estimate(f, terms, nodes):
    x, weights = (leggauss if nodes == 1 else roots_legendre)(nodes * terms)
    s = resum((np.arange(terms) + 0.5) * (weights * f(x) @ legvander(x, terms - 1)))
    assert abs(s(0) - f(1)) <= s.error(0) < 1e-4
    assert (s.error(np.linspace(0.1, 3, 9)) < 1e-9).all()


def test_terms_that_only_look_divergent_keep_their_forward_value():
    delta = 0.5 * k0((np.arange(2000) + 0.5) / 40)
    s, forward = scattering.resum(delta[:30], 1), scattering.coefficients(delta, 1).sum()
    assert abs(s(0) - forward) <= s.error(0) < 0.1 * abs(forward)


@pytest.mark.parametrize(
    ("c", "degrees", "longest"),
    [
        (np.ones(40), [0, 0.001, 1, 180], 10_240),
        (STEP, [np.degrees(1)], 10_240),
        (harmonic(40).round(6), [0.1], 10_240),
        (np.ones(40), [0.05], 163_840),
    ],
)
def test_a_tail_is_lengthened_only_where_that_can_help(monkeypatch, c, degrees, longest):
    sizes, with_tails = [], filters.with_tails

    def noted(terms, continued, theta):
        sizes.append(continued.shape[-1])
        return with_tails(terms, continued, theta)

    monkeypatch.setattr(filters, "with_tails", noted)
    resum(c, basis="cosine" if c is STEP else "legendre")(np.radians(degrees))
    assert max(sizes) - len(c) == longest


def test_sums_do_not_each_keep_their_longest_tails():
    tracemalloc.start()
    sums = [resum(k * np.ones(40)) for k in range(1, 9)]
    held = []
    for s in sums:
        s(CLOSE[0])
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] - held[0] < 7 * 3e6  # the longest tails of one sum take 8 MB


@pytest.mark.parametrize("name", FUNCTIONS)
def test_jumps_and_kinks_are_found_in_every_basis(name):
    f = FUNCTIONS[name]
    s = resum(f.coefficients(30 * len(f.breaks)), basis=f.basis)
    assert_allclose(s.singular_points(), f.breaks, atol=1e-8, rtol=0)


@settings(max_examples=15)
@given(st.floats(0.2, 1.4), st.floats(1.7, 2.9), st.floats(0.05, 5))
def test_a_jump_and_a_kink_are_found_anywhere(jump, kink, size):
    c = np.r_[0, np.sin(jump * n) / n + size * np.cos(kink * n) / n**2]
    assert_allclose(resum(c, basis="cosine").singular_points(), [jump, kink], atol=1e-8, rtol=0)


def test_a_jump_is_found_beside_a_peak_and_nothing_false_among_too_many_parts():
    jump, peak = np.sin(n) / n, 0.03 * 0.97**n * np.cos(2 * n)
    assert_allclose(resum(np.r_[0, jump + peak], basis="cosine").singular_points(), [1], atol=1e-8)
    crowded = resum(np.r_[0, jump + peak + np.cos(2.6 * n) / n**2], basis="cosine")
    assert set(crowded.singular_points().round(3)) <= {1, 2.6}


def test_every_third_harmonic_repeats_its_jump():
    both = np.arange(-60, 61)
    c = np.where(both % 3, 0, np.exp(-0.5j * both) / (1j * np.where(both, both, 1e30)))
    expected = 0.5 + 2 * np.pi / 3 * np.arange(-1, 2)
    assert_allclose(resum(c, basis="fourier").singular_points(), expected, atol=1e-8)


def test_a_polynomial_gives_its_points_in_x():
    c = np.r_[0, np.sin(n) / n + np.sin(2.5 * n) / n]
    s = pickle.loads(pickle.dumps(resum(Chebyshev(c, domain=[2, 6]))))
    assert_allclose(s.singular_points(), 4 + 2 * np.cos([2.5, 1]), atol=1e-8)
    assert_allclose(resum(Chebyshev(c, [0, 1], [0, 1])).singular_points(), [np.cos(1)], atol=1e-8)
    assert list(resum(Legendre(np.ones(30), domain=[2, 6])).singular_points()) == [6]


def points_from_samples(count):
    t = 2 * np.pi * np.arange(count) / count
    c = (np.fft.fft(np.where(t < 3, np.exp(-t / 2), 0)) / count)[np.arange(-32, 33)]
    return resum(c, basis="fourier").singular_points()


@pytest.mark.parametrize("count", [4096, 65536])
def test_sampled_jumps_are_found_to_within_a_sample(count):
    assert_allclose(points_from_samples(count), [0, 3], atol=2 * np.pi / count, rtol=0)


@pytest.mark.parametrize("count", [128, 512])  # which points they show depends on the last bits
def test_few_samples_give_no_false_point(count):
    found = points_from_samples(count)
    assert len(found) <= 2
    assert (np.abs(found[:, None] - [0, 3]).min(axis=1) < 2 * np.pi / count).all()


@pytest.mark.parametrize("width", [0.2, 0.02, 0.002])
@pytest.mark.parametrize("place", [0, 1.1])
def test_a_sharp_peak_or_front_is_no_singular_point(width, place):
    peaks = [np.exp(-width * n), np.exp(-((width * n) ** 2))]
    front = width / np.sinh(width * n) * np.sin(place * n)
    for c in (*(peak * np.cos(place * n) for peak in peaks), front):
        assert resum(np.r_[1, c], basis="cosine").singular_points().size == 0


@pytest.mark.parametrize(
    "c", [[0], [2], [1, 2, 0, 0], 0.3 ** np.arange(60), np.random.default_rng(0).normal(size=50)]
)
def test_dull_series_and_noise_have_none(c):
    assert resum(c).singular_points().shape == (0,)
