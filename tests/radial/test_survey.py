"""The function that is solved is the one that was given, wherever its features lie.

The references are told where each feature is, and the library is not.
"""

import itertools
import math
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from radial_reference import phase_shift, wave_through
from scipy.integrate import quad
from scipy.special import expit, loggamma, spherical_jn

from paperlib import AccuracyWarning, blackhole, scattering
from paperlib._radial import Survey, ends
from paperlib.blackhole import absorption, cross_section, glory_constants, s_matrix
from paperlib.scattering import born_amplitude, born_phase_shifts, from_potential, phase_shifts
from paperlib.scattering._potential import equation

# Each is about 1 wide at half its height, and below round-off from ±25 on.
BUMPS = {
    "Gaussian": lambda u: np.exp(-2.77 * u * u),
    "sech²": lambda u: 4 * expit(3.5 * u) * expit(-3.5 * u),
    "compact": lambda u: np.exp(1 - 1 / np.maximum(1 - 4 * u * u, 1e-300)),
    "top hat": lambda u: 1.0 * (abs(u) < 0.5),
    "wiggle": lambda u: 4 * u * np.exp(-2.77 * u * u),
}
MARKS = np.array([-25, -8, -3, -1.5, -0.5, 0, 0.5, 1.5, 3, 8, 25])


def log_uniform(rng, low, high):
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def drawn(seed, shapes):
    """A generator, a shape, its radius and its width. Half of them are as thin as is promised."""
    rng = np.random.default_rng(seed)
    radius = log_uniform(rng, 4, 1000)
    width = radius * (0.005 if seed % 2 else log_uniform(rng, 0.005, 0.3))
    return rng, list(shapes)[seed // 2 % len(shapes)], radius, width


def metric_error(seed):
    rng, shape, radius, width = drawn(seed, [*BUMPS, "mass shell"])
    height, omega = rng.choice([-1, 1]) * log_uniform(rng, 1e-4, 0.05), log_uniform(rng, 1e-3, 1)
    added = abs(height) * radius / 4 * (shape == "mass shell")

    def A(x):
        r, u = x + 2, (x + 2 - radius) / width
        if added:  # the last factor leaves the horizon where it is, and is 1 far away
            return (x - 2 * added * expit(3.5 * u) * -np.expm1(-x)) / r
        return x / r * (1 + height * BUMPS[shape](u))

    B = A if rng.random() < 0.7 or added else lambda x: x / (x + 2)
    metric = (lambda r: A(r - 2), lambda r: B(r - 2))
    breaks = np.r_[(radius + width * MARKS).clip(2.1), 45]
    waves = [0, 2, int(5.2 * omega) + 1 + int(min(omega * radius * rng.random(), 12))]
    expected = [wave_through(A, B, np.sort(breaks), omega, l, 1 + added) for l in waves]
    with warnings.catch_warnings():  # a heavy shell counts towards the mass
        warnings.filterwarnings("ignore", ".*outside the range")
        s = s_matrix(omega, max(waves), metric=metric[0] if B is A else metric)
    return np.abs(s[waves] - expected).max()


def potential_errors(seed):
    """The error in S, and the relative errors in δ₀ and in its Born approximation."""
    rng, shape, radius, width = drawn(seed, BUMPS)
    k = log_uniform(rng, 1e-8, 100) / radius
    height = rng.choice([-1, 1, 1 - 1j]) * log_uniform(rng, 1e-3, 3) * (k + 1 / radius) / width

    def V(r):
        return height * BUMPS[shape]((r - radius) / width)

    breaks = np.unique((radius + width * MARKS).clip(radius / 100))
    expected = np.array([phase_shift(V, k, l, breaks) for l in range(3)])
    s, true = np.exp(2j * phase_shifts(V, k, 2)), np.exp(2j * expected)
    born = sum(
        quad(
            lambda r: -k * (V(r) / height).real * (r * spherical_jn(0, k * r)) ** 2,
            a,
            b,
            epsabs=1e-13 * width * k / (k + 1 / radius) ** 2,
            epsrel=1e-12,
            limit=500,
        )[0]
        for a, b in itertools.pairwise([0, *breaks])
    )
    size = width * k / (k + 1 / radius) ** 2  # of that integral, unless it cancels
    missed = abs(born_phase_shifts(V, k, 0)[0] / height - born) / size
    return np.abs(s - true).max(), abs(s[0] - true[0]) / abs(height * size), missed


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_random_bump_or_shell_in_a_metric(seed):
    assert metric_error(seed) < 1e-9


@pytest.mark.parametrize("seed", range(20))
def test_a_random_bump_or_shell_in_a_potential(seed):
    in_s, relative, born = potential_errors(seed)
    assert in_s < 1e-9
    assert relative < 0.01  # at low energy, S is within 1e-9 of 1 anyway
    assert born < 1e-9


@pytest.mark.parametrize(
    ("omega", "height", "radius", "width", "sigma"),
    [(0.002, 0.0059, 93, 8.9, 1104.03), (0.3, 0.05, 51, 0.255, 1361.49)],
)
def test_a_bump_is_not_taken_for_round_off(omega, height, radius, width, sigma):
    def A(x):
        return x / (x + 2) + height * np.exp(-(((x + 2 - radius) / width) ** 2))

    hole, breaks = {"metric": lambda r: A(r - 2)}, radius + width * np.arange(-7, 8)
    assert abs(s_matrix(omega, 1, **hole)[1] - wave_through(A, A, breaks, omega, 1)) < 1e-9
    assert cross_section(np.radians(20), omega, **hole) == pytest.approx(sigma, abs=0.005)


@pytest.mark.parametrize("radius", [2.02, 2.07])
def test_a_bump_beside_the_horizon(radius):
    def A(x):
        return x / (x + 2) * (1 + 0.05 * BUMPS["compact"]((x + 2 - radius) / 0.012))

    expected = wave_through(A, A, radius + np.linspace(-0.006, 0.006, 5), 0.3, 1)
    assert abs(s_matrix(0.3, 1, metric=lambda r: A(r - 2))[1] - expected) < 1e-9


def test_a_bump_is_seen_in_a_formula_that_cancels_far_away():
    def bump(r):
        return 1e-4 * np.exp(-(((r - 20) / 0.1) ** 2))

    printed = s_matrix(0.5, 9, metric=lambda r: 1 + r**2 * (1 - np.sqrt(1 + 4 / r**3)) + bump(r))
    stable = s_matrix(0.5, 9, metric=lambda r: 1 - 4 / r / (1 + np.sqrt(1 + 4 / r**3)) + bump(r))
    assert_allclose(printed / printed[-1], stable / stable[-1], rtol=0, atol=1e-9)


def test_the_round_off_bounds_the_true_one_and_ignores_features():
    edges = np.exp(np.arange(0.0, 35))
    lossy = Survey.of(lambda r: 1 + r**2 * (1 - np.sqrt(1 + 4 / r**3)), edges, 1, 1e5)
    error = np.abs(lossy.values - (1 - 4 / lossy.x / (1 + np.sqrt(1 + 4 / lossy.x**3))))
    assert (error <= lossy.round_off() + 1e-14).all()
    assert lossy.round_off()[lossy.x < 100].max() < 1e-10
    clean = Survey.of(lambda r: 1 - 1 / r + np.sin(r / 9) * (r < 90) / 20, edges, 1, 1e5)
    assert clean.round_off().max() < 1e-14


@pytest.mark.parametrize("k", [2e-6, 1e-8])
def test_the_scattering_length_of_a_shell(k):
    # At zero energy u is r inside the shell, a sum of exponentials in it, and r − a outside.
    u, slope = np.cosh(0.5) + np.sinh(0.5) / 10, 10 * np.sinh(0.5) + np.cosh(0.5)
    (delta,) = phase_shifts(lambda r: 100.0 * ((r > 1) & (r < 1.05)), k, 0)
    assert delta / k == pytest.approx(u / slope - 1.05, rel=1e-5)


@pytest.mark.parametrize("scale", [None, 0.5])
@pytest.mark.parametrize(
    "single",
    [
        lambda r: -3 if r < 5 else 2 / r,
        lambda r: -0.7 if 1 < r < 1.1 else 0,
        lambda r: r > 2 and r**-4,
    ],
)
def test_vectorize_does_not_cut_a_potential_to_integers(single, scale):
    whole = np.vectorize(single)
    given = whole if scale is None else lambda r: scale * whole(r)
    for call in [phase_shifts, born_phase_shifts][: 1 + (single(1e9) < 1e-20)]:
        expected = call(lambda r: (scale or 1) * float(single(r)), 3, 1)
        assert_allclose(call(given, 3, 1), expected, rtol=0, atol=1e-11)


def test_a_well_with_a_coulomb_tail_by_vectorize():
    (delta,) = phase_shifts(np.vectorize(lambda r: -3 if r < 5 else 2 / r), 3, 0)
    expected = phase_shift(lambda r: -3 if r < 5 else 2 / r, 3, 0, [5, 6], eta=1 / 3)
    assert delta == pytest.approx(expected.real + np.pi, abs=1e-9)


@pytest.mark.parametrize("exp", [np.exp, math.exp])
def test_overflow_at_the_origin_is_zero_only_where_the_potential_has_died(exp):
    with pytest.raises(ValueError, match=r"must be finite, but overflows at r = 0\.0014"):
        born_phase_shifts(lambda r: exp(1 / r - r), 1, 1)
    for call in (phase_shifts, born_phase_shifts):
        expected = call(lambda r: np.exp(-1 / r - r), 1, 1)
        assert_allclose(call(lambda r: exp(-r) / exp(1 / r), 1, 1), expected, rtol=1e-10)


def test_a_tail_is_not_lost_where_only_the_denominator_has_overflowed():
    delta = phase_shifts(lambda r: np.sinh(r) / (r * np.cosh(r)), 1, 3)
    assert_allclose(delta, phase_shifts(lambda r: np.tanh(r) / r, 1, 3), rtol=0, atol=1e-9)


@pytest.mark.parametrize("k", [1e-6, 1, 300])
@pytest.mark.parametrize("eta", [-1, 0, 20])
def test_the_critical_inverse_square_with_a_coulomb_force(k, eta):
    l = np.arange(4)
    order = np.sqrt(l * (l + 1))
    expected = np.pi / 2 * (l + 0.5 - order) + loggamma(order + 0.5 + 1j * eta).imag
    delta = phase_shifts(lambda r: -0.25 / r**2 + 2 * k * eta / r, k, 3)
    assert_allclose(np.exp(2j * delta), np.exp(2j * expected), rtol=0, atol=1e-10)


def test_the_born_functions_take_a_complex_potential():
    mu, theta = 1 + 0.7j, np.array([0, 0.4, np.pi])
    f = born_amplitude(lambda r: 2j * np.exp(-mu * r) / r, 2, theta)
    assert_allclose(f, -2j / (mu**2 + (4 * np.sin(theta / 2)) ** 2), rtol=1e-10)
    (delta,) = born_phase_shifts(lambda r: 2j * np.exp(-mu * r) / r, 2, 0)
    assert delta == pytest.approx(-2j / 8 * np.log(1 + 16 / mu**2), rel=1e-10)


@pytest.mark.parametrize("power", [1.1, 2.9])
def test_born_powers_that_barely_converge(power):
    terms = [power - 1, 1.5 - power / 2], [power / 2, power / 2, 0.5 + power / 2]
    top, bottom = (math.prod(map(math.gamma, each)) for each in terms)
    (delta,) = born_phase_shifts(lambda r: r**-power, 1, 0)
    assert delta == pytest.approx(-np.pi / 2**power * top / bottom, rel=1e-9)


def test_the_born_amplitude_of_a_long_table():
    r = np.linspace(0, 30, 2000)
    inner = quad(lambda x: (1 - x / r[1]) * x * np.sin(2 * x), 0, r[1])[0]
    # Each further entry of the table adds a triangle, whose integral is known.
    tent = lambda q: 2 * (1 - np.cos(q * r[1])) / (q * q * r[1]) * np.cos(q * r[1:])  # noqa: E731
    expected = -(inner - np.exp(-r[1:]) @ tent(2 + 1e-20j).imag / 1e-20) / 2
    f = born_amplitude(lambda x: np.interp(x, r, np.exp(-r), right=0), 1, np.pi)
    assert f == pytest.approx(expected, rel=1e-7)


def test_a_born_integral_with_no_correct_digit_is_refused():
    with pytest.raises(ValueError, match="sharp beyond"):
        born_amplitude(lambda r: 1.0 * (r < 1e5), 1, 1)


TABLE = np.linspace(0.1, 10, 30)


@pytest.mark.parametrize("call", [phase_shifts, born_phase_shifts, born_amplitude])
@pytest.mark.parametrize(
    ("potential", "message"),
    [
        (lambda r: -3 if r < 5 else None, "got None at r = 5"),
        (lambda r: np.interp(r, TABLE, np.exp(-TABLE)), "stays at 4.54e-05 beyond r = .* right=0"),
        ((TABLE, np.exp(-TABLE)), "must be interpolated first"),
        (lambda r: np.sqrt(r - 1) * np.exp(-r), "NaN or −inf at r = (0.99|1)"),
    ],
)
@pytest.mark.parametrize("k", [1, 1e-9])
def test_the_true_cause_is_named_for_a_potential(call, potential, message, k):
    with pytest.raises(ValueError, match=message):
        call(potential, k, 1)


@pytest.mark.parametrize(
    ("metric", "message"),
    [
        (lambda r: 1 - 2 / r if r < 50 else None, "got None at r = 50"),
        (lambda r: np.interp(r, TABLE, 1 - 2 / TABLE), "stays at 0.8 beyond r = .* right=1"),
        ((TABLE, 1 - 2 / TABLE), "must be interpolated first"),
        (lambda r: 1 - 2e19 / r, r"size of about \de\+19.* use units"),
        (lambda r: 1 - 2e-35 / r, r"size of about \de-35.* use units"),
    ],
)
def test_the_true_cause_is_named_for_a_metric(metric, message):
    with pytest.raises(ValueError, match=message):
        absorption(1, metric=metric)


@pytest.mark.parametrize("horizon", [1e-19, 1e17])
def test_the_stated_range_of_horizons_is_solved(horizon):
    sigma = absorption(2 / horizon, metric=lambda r: 1 - horizon / r)
    assert sigma == pytest.approx(absorption(1) * horizon**2 / 4, rel=1e-9, abs=0)


def test_numpys_error_settings_do_not_matter():
    def potential(r):
        return -2 * np.exp(-r / 10) / r

    def metric(r):
        return 1 - 2 / r + np.exp(-r * r)

    calls = [
        lambda: phase_shifts(potential, 1, 20),
        lambda: phase_shifts(lambda r: np.where(r < 3, np.inf, 0), 1, 200),
        lambda: from_potential(potential, 1)(2.0),
        lambda: born_phase_shifts(potential, 1, 20),
        lambda: born_amplitude(potential, 1, [0, 2]),
        lambda: cross_section(2, 1, metric=metric),
        lambda: s_matrix(0.001, 300, metric=metric),
        lambda: absorption([0.001, 20], metric=metric),
        lambda: glory_constants(metric=metric),
        lambda: [
            *scattering.partial_waves(potential, 1, potential).sum([0, 2]).integrated.values()
        ],
        lambda: [
            *scattering.partial_waves(lambda r: 1 / (1 + r**4), 1)
            .sum([0, 0.05, 2])
            .integrated.values()
        ],
        lambda: [*blackhole.partial_waves(0.001, spin=2).sum(2).integrated.values()],
        lambda: blackhole.greybody(0.001, 100, metric=metric),
        lambda: blackhole.potential(3, 1, metric=metric),
        lambda: blackhole.horizons(metric=metric),
    ]
    for call in calls:
        with np.errstate(all="raise"):
            result = call()
        assert_allclose(result, call(), rtol=1e-7, atol=1e-12)


def test_a_far_wave_that_does_not_converge_says_so():
    radial, lam = equation(lambda r: 2 / r, 1), np.array([0, 2.0])
    ends.far_wave(radial, lam, radial.edges[radial.edges > 60], 1j)
    with pytest.warns(AccuracyWarning, match="did not converge"):  # too near its turning point
        ends.far_wave(radial, lam, radial.edges[radial.edges > 7], 1j)
