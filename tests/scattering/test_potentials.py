"""Phase shifts and amplitudes of a potential, against closed forms and two other solvers."""

import math
import pickle

import numpy as np
import pytest
import variable_phase
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from radial_reference import phase_shift
from scipy.special import erfc, expit, loggamma, spherical_jn, spherical_yn

from paperlib import AccuracyWarning, partial_sum, scattering
from paperlib.scattering import from_potential, phase_shifts

THETA = np.radians(np.linspace(20, 180, 49))
l = np.arange(70)


def assert_same_waves(delta, expected, tolerance=1e-10):
    assert_allclose(np.exp(2j * delta), np.exp(2j * np.array(expected)), rtol=0, atol=tolerance)


def assert_true(f, true, theta=THETA):
    error = np.abs(f(theta) - true)
    assert (error <= 1e-7 * np.abs(true)).all()
    assert (error <= f.error(theta)).all()


def riccati(l, x):
    """x·j and x·y, each as its value and its slope."""
    bessel = spherical_jn, spherical_yn
    return np.array([[x * f(l, x), f(l, x) + x * f(l, x, True)] for f in bessel])


def layers(l, k, radii, heights):
    """The phase shifts of a potential that has each height up to the radius of the same index."""
    q = np.sqrt(k * k - np.r_[heights, 0] + 0j)
    a, b = 1, 0
    for radius, inner, outer in zip(radii, q[:-1], q[1:], strict=True):
        (j, y), (J, Y) = riccati(l, inner * radius), riccati(l, outer * radius)
        u, slope = a * j + b * y
        slope = slope * inner / outer
        a, b = u * Y[1] - slope * Y[0], slope * J[0] - u * J[1]
    return np.arctan(-b / a)


def charged_sphere(r, charge, radius):
    return np.where(r < radius, charge * (3 - (r / radius) ** 2) / (2 * radius), charge / r)


@pytest.mark.parametrize(("k", "eta"), [(1, 1), (0.01, -3), (250, 20), (2, 1e-7)])
def test_a_coulomb_tail_is_read_and_included(k, eta):
    delta = phase_shifts(lambda r: 2 * k * eta / r, k, 69)
    assert_allclose(delta, loggamma(l + 1 + 1j * eta).imag, rtol=0, atol=1e-11)
    assert delta.dtype == float


@pytest.mark.parametrize("eta", [1, -3, 20])
def test_rutherfords_amplitude(eta):
    f = from_potential(lambda r: 4 * eta / r, 2)
    assert_true(f, scattering.coulomb_amplitude(THETA, 2, eta=eta))


@settings(max_examples=20)
@given(st.floats(-0.249, 300), st.floats(-5, 5), st.floats(-3, 3), st.integers(0, 69))
def test_an_inverse_square_with_a_coulomb_force(alpha, eta, log_k, lmax):
    k, order = 10**log_k, np.sqrt((l + 0.5) ** 2 + alpha)
    expected = np.pi / 2 * (l + 0.5 - order) + loggamma(order + 0.5 + 1j * eta).imag
    delta = phase_shifts(lambda r: alpha / r**2 + 2 * k * eta / r, k, lmax)
    assert_same_waves(delta, expected[: lmax + 1])
    if np.abs(np.diff(expected)).max() < 1.5:
        assert_allclose(delta, expected[: lmax + 1], rtol=0, atol=1e-10)


def test_absorption_out_to_infinity():
    expected = np.pi / 2 * (l + 0.5 - np.sqrt((l + 0.5) ** 2 + 2 - 1j))
    assert_allclose(phase_shifts(lambda r: (2 - 1j) / r**2, 3, 69), expected, rtol=0, atol=1e-11)


@settings(max_examples=25)
@given(st.floats(0.5, 60), st.floats(-5, 0.9), st.floats(0, 0.1))
def test_a_square_well_of_any_radius(radius, height, absorption):
    height -= 1j * absorption
    delta = phase_shifts(lambda r: height * (r < radius), 1, 69)
    assert_same_waves(delta[:40], layers(l[:40], 1, [radius], [height]), 1e-9)
    assert np.abs(np.diff(delta.real)).max() <= np.pi / 2


@pytest.mark.parametrize("wall", [np.inf, 1e30])
def test_a_hard_sphere(wall):
    delta = phase_shifts(lambda r: wall if r < 3 else 0, 4, 69)
    expected = np.arctan(spherical_jn(l, 12) / spherical_yn(l, 12))
    assert_same_waves(delta, expected)
    assert delta[0] == pytest.approx(-12)
    theta = np.radians(np.arange(181))
    true = partial_sum(scattering.coefficients(expected, 4), theta)
    assert_true(from_potential(lambda r: np.where(r < 3, wall, 0), 4), true, theta)


@pytest.mark.parametrize(
    ("radii", "heights"),
    [([45], [-0.5]), ([2, 150, 151], [-1, 0, 0.02]), ([1e-3, 1.01e-3], [0, 4e6]), ([1], [-3])],
)
def test_the_amplitude_holds_every_feature(radii, heights):
    def potential(r):
        return np.select([r < radius for radius in radii], heights)

    n = np.arange(int(1.15 * radii[-1]) + 18)
    with np.errstate(all="ignore"):  # a high wave overflows at the inner radius
        expected = layers(n, 1, radii, heights)
        if len(radii) == 3:
            expected[30:] = layers(n[30:], 1, radii[1:], heights[1:])
    theta = np.radians(np.arange(181))
    true = partial_sum(scattering.coefficients(expected, 1), theta)
    assert_true(from_potential(potential, 1), true, theta)


def test_the_scattering_length_at_very_low_energy():
    f = from_potential(lambda r: -3.0 * (r < 1), 1e-6)
    assert f(2.0).real == pytest.approx(np.tan(3**0.5) / 3**0.5 - 1, rel=1e-7)


@pytest.mark.parametrize(
    "potential",
    [
        lambda r: -2 * np.exp(-r / 4) / r,
        lambda r: -0.5 / (np.exp(r / 4) - 1),  # infinite where r is below round-off
        lambda r: -(0.5 + 0.2j) * expit((10 - r) / 1.5),
        lambda r: 0.3 * np.exp(-(((r - 120) / 8) ** 2)),
    ],
)
def test_against_the_variable_phase_method(potential):
    expected = variable_phase.phase_shifts(potential)
    assert_same_waves(phase_shifts(potential, 1, 199), expected)


def nucleus(r):
    """An optical potential as it is printed. Beyond r = 360 it is inf/inf."""
    edge = np.exp((r - 5) / 0.5)
    return -2.4 / (1 + edge) - 1j * edge / (1 + edge) ** 2 + charged_sphere(r, 2, 5)


def plain_nucleus(r):
    inside = expit((5 - r) / 0.5)
    return -2.4 * inside - 1j * inside * (1 - inside) + charged_sphere(r, 2, 5)


@pytest.mark.parametrize(
    ("potential", "k", "reference"),
    [
        (lambda r: charged_sphere(r, -12, 7), 2, {"breaks": [7, 8], "eta": -3}),
        (nucleus, 1.2, {"potential": plain_nucleus, "breaks": [5, 25], "eta": 1 / 1.2}),
        (lambda r: 3 / r - 2 / (1 + math.exp(r - 5)), 1, {"breaks": [45], "eta": 1.5}),
        (lambda r: 400 * (r**-12 - r**-6), 8, {"start": 0.55, "breaks": [300]}),
        (lambda r: np.where(r < 2, np.inf, 4 / r), 1, {"start": 2, "breaks": [3], "eta": 2}),
    ],
    ids=["charged sphere", "optical", "math.exp", "Lennard-Jones", "hard and charged"],
)
def test_against_solve_ivp(potential, k, reference):
    waves, reference = [0, 1, 7, 15], {"potential": potential} | reference
    expected = [phase_shift(k=k, l=n, **reference) for n in waves]
    assert_same_waves(phase_shifts(potential, k, 15)[waves], expected, 1e-9)


def test_weak_tails_have_their_born_phase_shifts():
    for potential in (lambda r: 1e-6 / (1 + r**4), lambda r: 1e-7 * (1 + r) ** -1.5):
        born = scattering.born_phase_shifts(potential, 1, 10)
        assert_allclose(phase_shifts(potential, 1, 10), born, rtol=0, atol=1e-12)


@pytest.mark.parametrize("reach", [300, 3e3, 1e6])
def test_hulthens_potential_screened_over_many_wavelengths(reach):
    root = np.sqrt(complex(2 * reach - reach**2))
    jost = loggamma(1 - 2j * reach) - loggamma(1 - 1j * reach + root)
    jost -= loggamma(1 - 1j * reach - root)
    delta = phase_shifts(lambda r: -2 / (reach * np.expm1(r / reach)), 1, 0)
    assert_same_waves(delta, [-jost.imag], 1e-9 + 3e-14 * reach)  # the round-off of ln Γ


@pytest.mark.parametrize(
    "potential",
    [
        lambda r: 4 * np.exp(-r / 2000) / r,
        lambda r: -20 / (1 + r * r) ** 2,
        lambda r: 2 / r + 0.3 * np.exp(-(((r - 150) / 3) ** 2)),
        lambda r: -np.exp(-r) / r + 0.2 * np.exp(-(((r - 120) / 25) ** 2)),
        nucleus,
        lambda r: 0.1 / r**2 - 0.5 * np.exp(-r / 360) / r,  # the force changes sign at r = 4,000
    ],
    ids=["screened", "polarisable", "shell", "wide shell", "optical", "two tails"],
)
def test_the_amplitude_is_the_filtered_sum_of_many_more_waves(potential):
    c = scattering.coefficients(phase_shifts(potential, 1, 850), 1)
    true = partial_sum(c * erfc((np.arange(851) - 550) / 48) / 2, THETA)
    f = from_potential(potential, 1)
    assert_allclose(f(THETA), true, rtol=1e-7, atol=2e-9)  # the round-off of so many waves
    assert np.median(f.error(THETA) / abs(true)) < 1e-7


def test_a_function_of_one_radius_that_would_misread_an_array():
    def terms(r):
        return [a * np.exp(-b * r) for a, b in [(0.35, 0.3), (0.55, 1.2), (0.1, 6)]]

    expected = variable_phase.phase_shifts(lambda r: -sum(terms(r)) / r)[:10]
    assert_same_waves(phase_shifts(lambda r: -np.sum(terms(r)) / r, 1, 9), expected)
    whole = phase_shifts(lambda r: np.exp(-r) * (r + r * r), 1, 9)
    assert_same_waves(phase_shifts(lambda r: np.exp(-r) * np.sum([r, r * r]), 1, 9), whole)


def test_no_potential_scatters_nothing():
    assert np.abs(phase_shifts(lambda r: 0, 1, 3)).max() < 1e-12
    f = from_potential(lambda r: 0 * r, 1)
    with pytest.warns(AccuracyWarning, match="exceeds the value"):
        assert (np.abs(f(THETA)) <= f.error(THETA)).all()
    assert f.error(THETA).max() < 1e-10


def test_the_sum_of_a_lambda_can_be_pickled():
    copy = pickle.loads(pickle.dumps(from_potential(lambda r: 2 / r, 1)))
    assert_true(copy, scattering.coulomb_amplitude(THETA, 1))


def smooth(r):
    return -2 * np.exp(-r / 2) / (1 + r)


@pytest.mark.parametrize("kind", ["noise", "float32", "decimals", "table", "noisy wall"])
def test_a_rough_potential_warns_and_its_estimate_covers_the_smooth_one(kind):
    rng, grid = np.random.default_rng(0), np.linspace(0, 60, 2000)

    def noisy(r):
        return smooth(r) * (1 + 1e-6 * rng.standard_normal(r.shape))

    def walled(potential):
        return lambda r: np.where(r < 1, np.inf, potential(r))

    rough, clean = {
        "noise": (noisy, smooth),
        "float32": (lambda r: smooth(r).astype("f4"), smooth),
        "decimals": (lambda r: smooth(r).round(6), smooth),
        "table": (lambda r: np.interp(r, grid, smooth(grid), right=0), smooth),
        "noisy wall": (walled(noisy), walled(smooth)),
    }[kind]
    with pytest.warns(AccuracyWarning, match="potential is rough"):
        f = from_potential(rough, 1.5)
    error = np.abs(f(THETA) - from_potential(clean, 1.5)(THETA))
    assert (error <= f.error(THETA)).all()
    assert f.error(THETA).max() < 0.02


def test_a_tail_that_cannot_be_told_from_coulombs_draws_a_warning():
    with pytest.warns(AccuracyWarning, match="up to a common constant"):
        phase_shifts(lambda r: r**-1.1, 1, 2)


@pytest.mark.parametrize("call", [from_potential, lambda V, k: phase_shifts(V, k, 3)])
@pytest.mark.parametrize(
    ("potential", "message"),
    [
        (lambda r: 1, "must fall off"),
        (lambda r: r**-0.9, "must fall off"),
        (np.exp, "must fall off"),
        (math.exp, "overflows at r = 710"),
        (lambda r: -0.26 / r**2, "into the origin"),
        (lambda r: -(r**-4), "into the origin"),
        (lambda r: np.nan, "NaN"),
        (lambda r: np.where(r > 50, np.nan, np.exp(-r)), "NaN or −inf at r = 50"),
        (lambda r: np.where(abs(r - 3) < 0.05, np.nan, np.exp(-r)), "NaN or −inf at r = 2.9"),
        (lambda r: np.sin(1e6 * r) * np.exp(-r), "too rough"),
        (lambda r: 0.1 * (r < 2e4), "sharp beyond r = 5e"),
        (lambda r: -1e12 * (r < 1), "too strong"),
        (lambda r: None, "one number for each r"),
        (3, "must be a function"),
    ],
)
def test_what_cannot_be_scattered_from_is_named(call, potential, message):
    with pytest.raises(ValueError, match=message):
        call(potential, 1)


def test_an_error_in_the_function_is_passed_on():
    with pytest.raises(KeyError, match="depth"):
        phase_shifts(lambda r: {}["depth"] / r, 1, 3)


@pytest.mark.parametrize("exp", [np.exp, math.exp])
def test_the_born_approximation_of_a_form_that_overflows(exp):
    def surface(r):
        return -exp(r - 5) / (1 + exp(r - 5)) ** 2

    expected = scattering.born_phase_shifts(lambda r: -expit(r - 5) * expit(5 - r), 1, 3)
    assert_allclose(scattering.born_phase_shifts(surface, 1, 3), expected, rtol=1e-10)
    # The Coulomb tail must go on past the overflow. Its own amplitude is −1/q².
    whole = scattering.born_amplitude(lambda r: surface(r) + 1 / r, 0.01, np.pi)
    alone = scattering.born_amplitude(surface, 0.01, np.pi)
    assert whole - alone == pytest.approx(-1 / 0.02**2, rel=1e-8)
