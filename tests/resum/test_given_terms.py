"""`resum` never throws away the terms that it was given: it keeps them, or its estimate owns up."""

from pathlib import Path

import numpy as np
import pytest
from benchmarks import everyday
from benchmarks.piecewise import Piecewise
from numpy.polynomial import Chebyshev, Legendre, chebyshev, legendre
from numpy.testing import assert_allclose
from scipy.special import spherical_jn, spherical_yn

from paperlib import pade, partial_sum, resum, scattering, tables

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*(has a pole|error estimate exceeds|ends in zeros)"
)
THETA = np.radians(np.arange(181))
CLOUD = Path(__file__).parents[3] / "shared" / "data" / "cloud_c1_legendre.txt"
n = np.arange(1000)


def assert_sound(s, points, exact, plain, covered=0.98):
    """The sum is about as good as the partial sum or better, and its estimate holds."""
    error = np.abs(s(points) - exact)
    assert error.max() <= 1.5 * np.abs(plain - exact).max() + 1e-12
    assert np.mean(error <= s.error(points) + 1e-12) >= covered
    assert (error <= 10 * s.error(points) + 1e-12).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "count", "gain"),
    [("Common", 100, 15), ("Spectra", 10, 3), ("Varied", 40, 8), ("Waves", 60, 10)],
)
def test_series_put_together_at_random(family, count, gain):
    """A small draw, with room for chance. The benchmarks hold a large one to the targets."""
    found = everyday.drawn(family, 20_000, count)
    assert sum(each.loss > 10 for each in found) <= 2
    assert sum(each.silently_wrong for each in found) <= 1
    assert np.mean([each.covered for each in found]) >= 0.97
    assert everyday.typical_gain(found) >= gain


@pytest.mark.parametrize("basis", everyday.BASES)
def test_the_random_series_add_up_to_their_functions(basis):
    rng = np.random.default_rng(0)
    f = everyday.function(rng, [everyday.parts.entire, everyday.parts.harmonic], basis, 30)
    for way in everyday.exactly, everyday.from_samples:
        assert_allclose(partial_sum(way(rng, f, 50)[0], THETA, basis=basis), f.at(THETA), atol=1e-9)


@pytest.mark.parametrize("kind", [Chebyshev, Legendre])
@pytest.mark.parametrize("c", [[2], [0, 1], [1, 0, 0.5], np.eye(6)[5], np.eye(41)[39]])
def test_a_short_or_sparse_series_is_added_up_as_it_stands(kind, c):
    x = np.r_[0.3, np.cos(THETA)]
    assert_allclose(resum(kind(c))(x), kind(c)(x), atol=1e-12)


def test_a_lone_wave_scatters():
    f = scattering.resum([0, 0, 0.5], k=1)(0.5)
    assert f == pytest.approx(5 * np.exp(0.5j) * np.sin(0.5) * (3 * np.cos(0.5) ** 2 - 1) / 2)


@pytest.mark.parametrize("waves", [1, 2, 3, 4])
def test_a_few_waves_of_a_hard_sphere(waves):
    delta = np.arctan(spherical_jn(n[:20], 0.5) / spherical_yn(n[:20], 0.5))
    c, given = scattering.coefficients(delta, 1), delta[:waves].round(8)
    plain = partial_sum(scattering.coefficients(given, 1), THETA)
    assert_sound(scattering.resum(given, 1), THETA, partial_sum(c, THETA), plain)


def test_the_command_keeps_them_too(tmp_path):
    (tmp_path / "sphere.csv").write_text("l,delta\n0,-0.5\n1,-0.03635239\n2,-0.00065328\n")
    with pytest.warns(match="error estimate"):
        result = tables.read(tmp_path / "sphere.csv", k=1).sum(np.radians([25, 175]))
    assert_allclose(result.cross_section, [0.32687, 0.15050], rtol=2e-4)


def test_peaks_that_the_terms_resolve():
    c = np.exp(-((n / 45) ** 2)) * np.cos(np.outer(n, np.sqrt(np.arange(1, 21) * 0.45))).sum(1)
    theta = np.r_[1.3439, THETA]
    exact, plain = (partial_sum(part, theta, basis="cosine") for part in (c, c[:100]))
    assert_sound(resum(c[:100], basis="cosine"), theta, exact, plain)


def test_an_oscillation_that_the_terms_resolve():
    def f(x):
        return np.sin(200 * x + 1) + x

    p, x = Chebyshev(chebyshev.chebinterpolate(f, 600)[:207]), np.linspace(-1, 1, 41)
    assert_sound(resum(p), x, f(x), p(x))


@pytest.mark.parametrize("where", [-1, -2, -3, -6])
@pytest.mark.parametrize("size", [0.1, 1e-3])
def test_a_harmonic_among_the_last_terms(where, size):
    c = 0.9**n
    c[40 + where] += size
    exact, plain = (partial_sum(part, THETA, basis="cosine") for part in (c, c[:40]))
    # Just before the terms held out, the fits absorb it in a way that depends on the last bits.
    covered = 0.85 if where == -3 else 0.98
    assert_sound(resum(c[:40], basis="cosine"), THETA, exact, plain, covered)
    r = pade(c[:40], basis="cosine")
    assert (np.abs(r(THETA) - exact) <= r.error(THETA)).all()


def test_a_last_term_is_not_left_out_because_its_noise_is_in_proportion():
    c = np.r_[0.3 ** n[:19], 0.5]
    s = resum(c, basis="cosine", noise=1e-6 * c)
    assert_allclose(s(THETA), partial_sum(c, THETA, basis="cosine"), atol=1e-5)


@pytest.mark.parametrize("nodes", [20, 200])
def test_round_off_where_parity_wants_zeros(nodes):
    x, weights = legendre.leggauss(nodes)
    p = Legendre((n[:11] + 0.5) * (weights / 2 @ legendre.legvander((x + 1) / 2, 10)))
    x = np.linspace(0.2, 1, 9)
    assert_sound(resum(p), x, 1, p(x))


def test_a_round_angle_at_which_the_last_terms_vanish():
    c = np.array([1, np.pi / 2, 2 / 3, 0, -2 / 15, 0, 2 / 35]) / np.pi
    theta = np.radians([15, 30, 45, 60, 135])
    plain = partial_sum(c, theta, basis="cosine")
    assert_sound(resum(c, basis="cosine"), theta, np.maximum(np.cos(theta), 0), plain)


@pytest.mark.parametrize("added", [[0], [10], [1e3], [10, -20, 5]])
def test_a_constant_or_a_low_polynomial_does_not_hide_a_resonance_ahead(added):
    c = (2 * n + 1) * np.exp(-n / 20) / (1 + (n - 28) ** 2 / 16)
    c[: len(added)] += added
    s = resum(c[:20])
    error = np.abs(s(THETA) - partial_sum(c, THETA))
    assert np.median(error) < 1e-8
    # The error is amplified round-off, which the estimate can miss by a small factor.
    assert np.mean(error <= 3 * s.error(THETA) + 1e-10) >= 0.95


@pytest.mark.parametrize("terms", [22, 28, 29, 34])
def test_zeros_that_recur_do_not_pass_for_a_prediction(terms):
    """Every sixth harmonic, and a polynomial that hides that stride."""
    c = (n % 6 == 0) / (n + 1) ** 2 + (n < 5)
    s = resum(c[:terms], basis="cosine")
    assert (np.abs(s(THETA) - partial_sum(c, THETA, basis="cosine")) <= s.error(THETA)).all()


def test_round_off_in_the_last_terms_is_not_noise_in_the_first():
    def packet(theta):
        return np.exp(-((np.cos(theta) / 0.2) ** 2)) * np.cos(150 * np.cos(theta) + 1)

    s = resum(Piecewise("legendre", (), (packet,)).coefficients(300))
    assert_allclose(s(THETA), packet(THETA), atol=1e-9)
    assert s.error(THETA).max() < 1e-7


def test_two_rounded_numbers_are_taken_as_rounded():
    assert "7 decimals" in repr(resum([12.3456789, 0, 0.123456, 0, 0]))


def test_a_filter_does_not_cut_down_a_forward_peak():
    c = (2 * n + 1) * np.exp(-((n / 80) ** 2)) * (1 + 0.1 * np.sin(n**1.5 / 40))
    given = c[:100].round(3)
    assert_sound(resum(given), np.zeros(1), c.sum(), given.sum())


@pytest.mark.skipif(not CLOUD.is_file(), reason="the table is not distributed with paperlib")
def test_the_forward_peak_of_a_cloud():
    c = np.loadtxt(CLOUD)[:, 1]
    assert_sound(resum(c[:100]), np.zeros(1), c.sum(), c[:100].sum())


@pytest.mark.parametrize(("slope", "shift"), [(1.3, -0.2), (1.2, 0.1), (1.4, 0.05), (1, 0.4)])
def test_a_tangent_is_summed_nearly_as_well_as_by_pade(slope, shift):
    f = Piecewise("legendre", (), (lambda theta: np.tan(slope * np.cos(theta) + shift),))
    c = f.coefficients(14)
    ours, papers = (np.abs(method(c)(THETA) - f(THETA)).max() for method in (resum, pade))
    assert ours <= 30 * papers
