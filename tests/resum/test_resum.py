"""`resum`, against closed forms and long sums of the true terms, and its estimate when it fails."""

import pickle
import warnings
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import expit, k0, legendre_p_all, lqn
from series.test_bases import SINGULAR

from paperlib import AccuracyWarning, Wigner, pade, partial_sum, reduced_sum, resum, scattering
from paperlib.supplement import gallery, physical

THETA = np.radians(np.linspace(20, 179, 54))
SMALL = np.radians([3, 5, 10, 20, 45, 90, 135, 179])
few = settings(max_examples=15)


def with_bar(s, theta):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the error estimate exceeds")
        return s(theta), s.error(theta)


def edge(waves, radius=16, width=2.5, eta=0):
    nuclear = (0.7 + 1j) * expit((radius - np.arange(waves) - 0.5) / width)
    return nuclear + scattering.coulomb_phases(eta, waves - 1)


@pytest.mark.parametrize("basis", SINGULAR)
def test_every_basis(basis):
    c, exact = SINGULAR[basis]
    s = resum(c, basis=basis)
    assert_allclose(s(THETA), exact, rtol=1e-10, atol=1e-12)
    assert np.mean(s.error(THETA) >= np.abs(s(THETA) - exact)) > 0.9
    assert s(THETA).dtype == exact.dtype


@pytest.mark.parametrize("name", gallery.SERIES)
def test_the_gallery_down_to_three_degrees(name):
    coefficients, exact = gallery.SERIES[name]
    s = resum(coefficients(40))
    assert_allclose(s(SMALL), exact(SMALL), rtol=1e-7)


def test_a_series_of_even_terms():
    exact = (1 / np.sin(THETA / 2) + 1 / np.cos(THETA / 2)) / 4
    assert_allclose(resum(1.0 * (np.arange(30) % 2 == 0))(THETA), exact, rtol=1e-10)


def test_a_simple_ratio_needs_few_terms():
    t = 0.7  # 1/(z − cos θ), with z = (t + 1/t)/2, has the terms (2l + 1) Q_l(z)
    z = (t + 1 / t) / 2
    s = resum((2 * np.arange(6) + 1) * lqn(5, z)[0])
    assert_allclose(s(THETA), 1 / (z - np.cos(THETA)), rtol=1e-10)


def test_a_converged_series_is_added_up_as_it_stands():
    c, theta = np.round(0.7 ** np.arange(60), 5), np.linspace(0, np.pi, 50)
    s = resum(c, noise=5e-6)
    assert_allclose(s(theta), partial_sum(c, theta), rtol=1e-12)


@pytest.mark.parametrize("c", [np.ones(8), np.ones(40), 1 / np.arange(1, 41)])
def test_a_series_that_diverges_forward_has_an_infinite_bar_there(c):
    assert resum(c).error(0) == np.inf


@pytest.mark.parametrize(("size", "power"), [(1, 1), (1, 0.9), (1e-3, 0.5)])
def test_a_divergence_is_seen_beneath_terms_that_fall_quickly(size, power):
    n = np.arange(1, 121)
    c = np.exp(-n / 8) + size * (n + 0.7) ** -power
    errors = [resum(c[:terms]).error(0) for terms in range(50, 121, 10)]
    assert np.mean(np.isinf(errors)) >= 0.75


def test_a_tail_that_plunges_does_not_spoil_the_forward_value():
    l = np.arange(400)
    delta = np.exp(-l / 25) - 0.8 * np.exp(-16) * (l / 400) ** 4  # about to cross zero
    c, s = scattering.coefficients(delta, 1), scattering.resum(delta, 1)
    value, error = with_bar(s, 0)
    assert abs(value - c.sum()) <= min(error, 1e-3 * abs(c.sum()))


@pytest.mark.parametrize(
    ("delta", "tolerance"),
    [(lambda x: 2 * k0(x / 15), 1e-7), (lambda x: 20 / (x**2 + 4) ** 1.5, 1e-2)],
)
def test_the_forward_amplitude(delta, tolerance):
    phases = delta(np.arange(10**6) + 0.5)
    f = scattering.coefficients(phases, 1).sum()
    sums = [scattering.resum(phases[:waves], 1) for waves in range(40, 50)]
    errors, estimates = np.array([(abs(s(0) - f), s.error(0)) for s in sums]).T
    assert np.mean(errors <= estimates) >= 0.8
    assert np.median(estimates) < 10 * tolerance * abs(f)  # at a few lengths it is far too wide
    assert np.median(errors) < tolerance * abs(f)


@pytest.mark.parametrize("eta", [1e-4, -1, 10, 40, 150])
def test_a_coulomb_amplitude_is_right_or_owns_up_at_every_angle(eta):
    theta = np.radians(np.geomspace(0.01, 180, 40))
    s = scattering.resum(scattering.coulomb_phases(eta, 19), 1)
    with pytest.warns(AccuracyWarning, match="singular point cannot be approached"):
        f = s(theta)
    exact = scattering.coulomb_amplitude(theta, 1, eta=eta)
    assert (s.error(theta) >= np.minimum(np.abs(f - exact), np.abs(f))).all()
    assert_allclose(f[theta > 0.3], exact[theta > 0.3], rtol=1e-8 * max(eta / 10, 1))
    assert s.error(0) == np.inf


def test_an_edge_just_passed_is_continued_from_phase_shifts_and_doubted_by_pade():
    f = 1.048432492e-4 + 1.284856987e-3j  # the plain sum of 200 waves
    assert partial_sum(scattering.coefficients(edge(200), 1), np.pi / 2) == pytest.approx(f)
    assert scattering.amplitude(np.pi / 2, edge(20), 1) == pytest.approx(f, rel=1e-5)
    r = pade(scattering.coefficients(edge(20), 1))
    assert r.error(np.pi / 2) > max(abs(r(np.pi / 2) - f), abs(r(np.pi / 2)))


@pytest.mark.parametrize(("radius", "width", "eta"), [(30, 2, 0), (32, 2, 3), (200, 3, 0)])
def test_waves_that_stop_before_the_edge_give_no_digits(radius, width, eta):
    s = scattering.resum(edge(20, radius, width, eta), 1)
    with pytest.warns(AccuracyWarning, match="more waves are needed"):
        assert (s.error(THETA) >= np.abs(s(THETA))).all()


@pytest.mark.parametrize(("pole", "waves"), [(26, 20), (36, 24), (50, 30)])
def test_a_resonance_ahead_is_foreseen_within_the_error_estimate(pole, waves):
    def delta(n):
        return k0((np.arange(n) + 0.5) / 10) + np.arctan2(2, pole - np.arange(n))

    for s in scattering.resum(delta(waves), 1), resum(scattering.coefficients(delta(waves), 1)):
        value, error = with_bar(s, THETA)
        assert np.mean(np.abs(value - physical.reference(delta, THETA)) <= error) >= 0.9


def test_a_sine_series_is_zero_at_both_ends_without_a_warning():
    assert list(resum(np.r_[0, 1 / np.arange(1, 40)], basis="sine")([0, np.pi])) == [0, 0]


@pytest.mark.slow
@few
@given(st.floats(-3, 3), st.floats(3, 30), st.floats(-3, 3), st.integers(20, 60))
def test_any_screened_ion_is_summed_within_its_error_bar(strength, reach, eta, waves):
    def delta(n):
        return strength * k0((np.arange(n) + 0.5) / reach) + scattering.coulomb_phases(eta, n - 1)

    f, s = physical.reference(delta, THETA), scattering.resum(delta(waves), 1)
    value, error = with_bar(s, THETA)
    assert np.mean(np.abs(value - f) <= error + 1e-11) >= 0.8  # the reference has round-off too
    assert np.median(np.abs(value - f)) < 1e-6


@pytest.mark.slow
@few
@given(st.integers(0, 2**32))
def test_folding_the_phase_shifts_changes_nothing(seed):
    delta = 5 * k0((np.arange(30) + 0.5) / 12)
    folded = delta + np.pi * np.random.default_rng(seed).integers(-3, 4, 30)
    f = scattering.amplitude(THETA, delta, 2)
    assert_allclose(scattering.amplitude(THETA, folded, 2), f, rtol=1e-6)


@pytest.mark.parametrize("scale", [1e-200, 1e200, -3j])
def test_scaling_the_series_scales_the_sum(scale):
    c = k0(np.arange(1, 31) / 9)
    exact = k0(np.arange(1, 501) / 9) @ legendre_p_all(499, np.cos(THETA))[0]
    assert_allclose(resum(scale * c)(THETA) / scale, exact, rtol=1e-9)


def test_shapes_types_and_repeats():
    c = np.ones(12)
    s = resum(c)
    c[:] = 0
    assert isinstance(s(1), float)
    assert isinstance(s.error(1), float)
    assert s(np.ones((2, 3))).shape == s.error(np.ones((2, 3))).shape == (2, 3)
    assert resum([1, 2])([]).shape == s([]).shape == (0,)
    first = s(THETA)
    first[:] = 0
    assert (s(THETA) == resum(np.ones(12))(THETA)).all()


@pytest.mark.parametrize(
    "make",
    [
        lambda: resum(np.ones(20), basis=Wigner(1, 1)),
        lambda: resum(1 / (1 + np.arange(-15, 16) ** 2), basis="fourier"),
        lambda: pade(0.5 ** np.arange(20), 4, 1, basis="legendre1"),
        lambda: pade(1 / np.arange(1, 21), basis="cosine", noise=1e-9),
        lambda: scattering.resum(edge(30), 2),
    ],
)
def test_results_can_be_pickled_before_and_after_use(make):
    s = make()
    stored = pickle.dumps(s)
    value, error = s(THETA), s.error(THETA)
    assert len(pickle.dumps(s)) == len(stored) < 3000  # only the inputs
    for copy in pickle.loads(stored), pickle.loads(pickle.dumps(s)):
        assert repr(copy) == repr(s)
        assert (np.abs(copy(THETA[::2]) - value[::2]) <= error[::2] + 1e-11).all()
        assert_allclose(np.median(copy.error(THETA)), np.median(error), rtol=0.5, atol=1e-11)


@pytest.mark.parametrize("basis", ["legendre", "legendre1", Wigner(2, 2)])
def test_angles_in_degrees_draw_a_warning(basis):
    c, degrees = np.r_[1, 2, 3, 4, 5, 0, 0], [30, 60]
    s, r = resum(c, basis=basis), pade(c, 4, 0, basis=basis)
    plain, reduced = (partial(add, c, basis=basis) for add in (partial_sum, reduced_sum))
    for call in s, s.error, r, r.error, plain, reduced:
        with pytest.warns(AccuracyWarning, match="looks like degrees"):
            call(degrees)
        call([-1, 2 * np.pi - 1])


def test_a_fourier_series_may_go_round_many_times():
    assert_allclose(partial_sum([0, 1], 60, basis="cosine"), np.cos(60))


def test_a_long_series_for_spin_flip_is_within_its_error_estimate():
    slope = -np.cos(THETA / 2) / (4 * np.sin(THETA / 2) ** 2)
    s = resum(np.ones(5000), basis="legendre1")
    assert_allclose(s(THETA), slope, rtol=1e-8)
    assert np.mean(np.abs(s(THETA) - slope) <= s.error(THETA)) >= 0.95


def test_five_thousand_waves():
    f = scattering.amplitude(SMALL, scattering.coulomb_phases(1, 4999), 1)
    assert_allclose(f, scattering.coulomb_amplitude(SMALL, 1), rtol=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: resum([]), "c is empty"),
        (lambda: resum([1, np.nan]), "c must be finite"),
        (lambda: resum([1], basis="hermite"), "basis must be"),
        (lambda: resum([1, 2], noise=-1), "noise must be real"),
        (lambda: resum(np.ones(20_001)), "limit of 20000"),
        (lambda: resum([1])(1j), "theta must be real"),
        (lambda: scattering.resum([1, 2], 0), "k must be positive"),
        (lambda: scattering.resum([1, 2], 1, noise=[1, 2, 3]), "each of the 2 phase shifts"),
        (lambda: scattering.resum([-500j], 1), "absorption is positive"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
