"""Spin, Coulomb forces and identical particles in tables, against independent formulas."""

import warnings

import mpmath
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import erfc, eval_legendre, k0, lpmv

from paperlib import AccuracyWarning, scattering, tables
from paperlib.scattering._dirac import dirac_correction, dirac_excess

THETA = np.radians(np.arange(15, 180, 15))
l = np.arange(30)
UP, DOWN = (0.9 + 0.2j) * 0.3**l, (-0.7 + 0.1j) * 0.25**l


@pytest.fixture
def read(tmp_path):
    def read(header, *columns, delimiter=",", **options):
        rows = (delimiter.join(f"{x:.16g}" for x in row) for row in zip(*columns, strict=True))
        (tmp_path / "table").write_text("\n".join([header, *rows]), "utf-8")
        return tables.read(tmp_path / "table", **{"k": 2} | options)

    return read


def helicity_amplitudes(up, down, theta, k=2):
    """Spin ½ in the helicity basis, where the sum runs over j and needs neither f nor g."""
    n, x = np.arange(1, len(up))[:, None], np.cos(theta)  # n = j + ½
    slope, lower = (-lpmv(1, m, x) / np.sin(theta) for m in (n, n - 1))
    plus, minus = (np.expm1(2j * delta)[:, None] / (2j * k) for delta in (up[:-1], down[1:]))
    same = np.cos(theta / 2) * ((plus + minus) * (slope - lower)).sum(axis=0)
    flipped = np.sin(theta / 2) * ((plus - minus) * (slope + lower)).sum(axis=0)
    return same, flipped


@pytest.mark.slow
@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 10**6))
def test_spin_half_agrees_with_the_helicity_basis(read, seed):
    rng = np.random.default_rng(seed)
    up, down = (rng.uniform(-1.5, 1.5, (2, 30)) + 0.3j * rng.random((2, 30))) * 0.3**l
    result = read("l,delta+,delta-", l, up, down).sum(THETA)
    same, flipped = helicity_amplitudes(up, down, THETA)
    sigma = abs(same) ** 2 + abs(flipped) ** 2
    assert_allclose(result.cross_section, sigma, rtol=1e-9)
    assert_allclose(result.asymmetry, 2 * (same * flipped.conj()).imag / sigma, atol=1e-9)


@pytest.mark.parametrize(
    ("up", "down"),
    [
        ("delta+", "delta-"),
        ("δ₊ (rad)", "δ₋ (rad)"),
        ("δ↑", "δ↓"),
        ("delta_up", "delta_down"),
        ("delta_plus", "delta_minus"),
        ("delta_p", "delta_m"),
        ("Phase(spin UP)", "Phase(spin DOWN)"),
        ("phase-shift spin-up", "phase-shift spin-down"),
        ("delta(j=l+1/2)", "delta(j=l-1/2)"),
        ("δ (j = l + ½)", "δ (j = l − ½)"),
        (r"$\delta_l^+$", r"$\delta_l^-$"),
    ],
)
@pytest.mark.parametrize("delimiter", [",", " "])
def test_two_spins_under_their_usual_names(read, up, down, delimiter):
    header = delimiter.join(["l", down, up])
    waves = read(header, l, DOWN.real, UP.real, delimiter=delimiter)
    expected = ((l + 1) * np.expm1(2j * UP.real) + l * np.expm1(2j * DOWN.real)) / 4j
    assert_allclose(waves.coefficients, expected, atol=1e-14)


def test_two_spins_in_every_layout(read):
    plus, minus = np.exp(2j * UP), np.exp(2j * DOWN)
    layouts = [
        read("l,Re S+,Im S+,Re(S-),Im(S-)", l, plus.real, plus.imag, minus.real, minus.imag),
        read("l,delta+,eta+,delta-,eta-", l, UP.real, abs(plus), DOWN.real, abs(minus)),
        read("l,j,S", np.r_[l, l[1:]], np.r_[l + 0.5, l[1:] - 0.5], np.r_[plus, minus[1:]]),
    ]
    sigma = np.sum(np.abs(helicity_amplitudes(UP, DOWN, THETA)) ** 2, axis=0)
    for waves in layouts:
        assert_allclose(waves.sum(THETA).cross_section, sigma, rtol=1e-9)


@pytest.mark.parametrize("identical", [False, True])
def test_integrated_cross_sections_are_integrals(read, identical):
    x, weights = np.polynomial.legendre.leggauss(40)
    header, columns = ("l,delta", [UP]) if identical else ("l,delta+,delta-", [UP, DOWN])
    result = read(header, l, *columns, identical=identical).sum(np.r_[0, np.arccos(x)])
    # Identical particles are counted over half the sphere, or each collision would count twice.
    elastic = 2 * np.pi * weights @ result.cross_section[1:] / (1 + identical)
    total = 2 * np.pi * result.f[0].imag  # the optical theorem, at k = 2
    found = [result.integrated[name][0] for name in ("elastic", "reaction", "total")]
    assert_allclose(found, [elastic, total - elastic, total], rtol=1e-9)


def test_what_is_infinite_is_not_given_a_value(read):
    assert list(read("l,delta", l, UP, eta=1).sum(THETA).integrated) == ["reaction"]
    result = read("l,delta", l, 0.3 / (l + 1)).sum(THETA)  # the sum of (2l + 1)δ² diverges
    assert "elastic" not in result.integrated
    assert "elastic and total not finite" in str(result)


def test_identical_bosons_scatter_both_ways(read):
    distinct = read("l,delta", l, UP, eta=1.3)
    f = distinct.sum(THETA).f + distinct.sum(np.pi - THETA).f
    for kept in slice(None), slice(None, None, 2):
        result = read("l,delta", l[kept], UP[kept], eta=1.3, identical=True).sum(THETA)
        assert_allclose(result.f, f, rtol=1e-9)
    s, c = np.sin(THETA / 2) ** 2, np.cos(THETA / 2) ** 2
    mott = (1.3 / 4) ** 2 * (1 / s**2 + 1 / c**2 + 2 * np.cos(1.3 * np.log(s / c)) / (s * c))
    assert_allclose(result.ratio_to_rutherford, abs(f) ** 2 / mott, rtol=1e-9)
    with pytest.warns(AccuracyWarning, match="infinite.* 180°"):
        assert read("l,delta", l, UP, eta=1.3, identical=True).sum(np.pi).cross_section == np.inf


@pytest.mark.parametrize("spin", [1, -1])
@pytest.mark.parametrize(("eta", "zeta"), [(-0.6, -0.58), (0.05, 0.04), (-9.0, -0.02)])
def test_dirac_phases_against_motts_s_matrix(eta, zeta, spin):
    ours = np.exp(2j * dirac_excess(eta, zeta, spin, 400))
    for n in 1, 2, 17, 399:
        with mpmath.workdps(30):
            kappa = -n - 1 if spin > 0 else n
            gamma, mass = mpmath.sqrt(kappa**2 - mpmath.mpf(zeta) ** 2), 1 - (zeta / eta) ** 2
            s = (-kappa - 1j * eta * mpmath.sqrt(mass)) * mpmath.expjpi(n + 1 - gamma)
            s *= mpmath.gamma(gamma + 1j * eta) / mpmath.gamma(gamma + 1 - 1j * eta)
            s *= mpmath.gamma(n + 1 - 1j * eta) / mpmath.gamma(n + 1 + 1j * eta)
        assert_allclose(ours[n], complex(s), rtol=1e-12)


def test_a_weak_point_charge_follows_mckinley_and_feshbach():
    zeta, speed, s = -1 / 137, 0.8, np.sin(THETA / 2)
    eta = zeta / speed
    rutherford = -eta / (2 * s**2) * np.exp(-2j * eta * (np.log(s) + np.euler_gamma))
    (f, g), _ = dirac_correction(THETA, 1, eta, zeta)
    ratio = (abs(rutherford + f) ** 2 + abs(g) ** 2) / abs(rutherford) ** 2
    assert_allclose(ratio, 1 - speed**2 * s**2 - np.pi * zeta * speed * s * (1 - s), atol=3e-4)


@pytest.mark.parametrize("method", ["auto", "pade", "reduction", "partial"])
def test_waves_left_out_widen_the_bar(read, method):
    n = np.arange(90)
    delta = 0.5 * k0((n + 0.5) / 12) * erfc((n - 45) / 3)  # an edge that 25 waves cannot see
    f = (2 * n + 1) * np.expm1(2j * delta) / 4j @ eval_legendre(n[:, None], np.cos(THETA))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)
        result = read("l,delta", n, delta).sum(THETA, method=method, terms=25)
    off = abs(result.cross_section - abs(f) ** 2)
    assert (off > 1e-5 * abs(f) ** 2).any()
    assert (off <= result.error).all()


def test_waves_that_stop_inside_the_target_are_not_trusted(read):
    delta = (0.7 + 2j) / (1 + np.exp((l - 70) / 3))
    with pytest.warns(AccuracyWarning, match="more waves would help"):
        result = read("l,delta", l, np.round(delta, 6), eta=20).sum(THETA)
    assert (result.error > result.cross_section)[THETA > 1].all()


def test_a_forward_value_that_is_not_settled_draws_a_warning(read):
    with pytest.warns(AccuracyWarning, match="exceeds the cross section .* 0°"):
        read("l,c", l, 2 * l + 1.0, k=None).sum([0.0])


def test_the_warning_gives_the_runs_of_angles_and_the_size_of_the_bar(read):
    waves = read("l,c", [0, 1, 2, 3, 4, 5, 6], [0, 0, 1, 0, 0, 0, 0], k=None)
    with pytest.warns(AccuracyWarning) as caught:  # P₂ vanishes at 54.7° and 125.3°
        result = waves.sum(np.radians([20, 54.6, 54.7, 54.8, 90, 125.3, 160]), noise=0.002)
    message = str(caught[-1].message)
    assert "at theta = 54.6° to 54.8°, 125.3° (4 of 7 angles)" in message
    assert f"up to {result.error[[1, 2, 3, 5]].max():.2g} {result.unit}" in message


def test_plain_coefficients_are_not_called_waves(read):
    terms = read("l,c", l, 2 * l + 1.0, k=None)
    with pytest.warns(AccuracyWarning, match="more terms would help.* At 1 of these") as caught:
        result = terms.sum([0.0, 1.0])  # it diverges at the first, and is zero at the second
    assert "wave" not in f"{terms} {result} {[str(each.message) for each in caught]}"


@pytest.mark.parametrize(
    ("method", "advice"), [("auto", ": more precise waves would help"), ("partial", "'auto'")]
)
def test_more_waves_are_not_asked_for_once_they_round_to_zero(read, method, advice):
    waves = read("l,delta", l, np.round(1.2 * np.exp(-((l / 8) ** 2)), 2))
    with pytest.warns(AccuracyWarning, match=advice):
        waves.sum(THETA, method=method)


@pytest.mark.parametrize(("eta", "zeta"), [(-0.7, -0.55), (4, 0.3), (-100, -0.65)])
def test_the_dirac_correction_has_bartlett_and_watsons_forward_limit(eta, zeta):
    theta = np.radians([0.001, 0.1, 1])
    (f, _), (error, _) = dirac_correction(theta, 1, eta, zeta)
    rutherford, sine = scattering.coulomb_amplitude(theta, 1, eta=eta), np.sin(theta / 2)
    phase = 2 * float((mpmath.loggamma(0.5 + 1j * eta) - mpmath.loggamma(1 + 1j * eta)).imag)
    slope = -np.pi / 2 * zeta**2 / eta * np.exp(1j * phase)
    assert (abs(f / (rutherford * sine * slope) - 1) < 10 * sine + 0.02).all()
    assert (error < 0.05 * abs(f)).all()


def test_the_asymmetrys_bar_covers_the_rounding_of_a_table(read):
    up, down = UP.real, DOWN.real
    exact = read("l,delta+,delta-", l, up, down).sum(THETA).asymmetry
    text = read("l,delta+,delta-", l, up.round(8), down.round(8)).sum(THETA).to_csv()
    rounded = np.genfromtxt(text.splitlines(), delimiter=",", names=True)
    assert (abs(rounded["asymmetry"] - exact) <= rounded["asymmetry_error"]).all()
    assert rounded["asymmetry_error"].max() < 1e-3


def test_a_file_shows_its_s_matrix_and_the_error_of_its_asymmetry(read):
    waves = read("l,delta+,delta-", l, UP, DOWN)
    assert_allclose(waves.s_matrix[:, 1:], np.exp(2j * np.array([UP, DOWN]))[:, 1:], atol=1e-15)
    assert waves.s_matrix[0, 0] == waves.s_matrix[1, 0]
    assert waves.sum(THETA).asymmetry_error.max() < 1e-6
    plain = read("l,c", l, UP.real, k=None)
    assert plain.s_matrix is None and plain.sum(THETA).asymmetry_error is None


def test_plain_coefficients_have_a_transport_cross_section(read):
    """For f = 1 + 2 cos θ, integrate by hand."""
    found = read("l,c", l, 1.0 * (l == 0) + 2.0 * (l == 1), k=None).sum(1).integrated
    values = [found[name][0] for name in ("elastic", "transport", "viscosity")]
    assert_allclose(values, np.pi * np.array([28 / 3, 4, 24 / 5]), rtol=1e-14)


@pytest.mark.filterwarnings("ignore:the error estimate exceeds")
@pytest.mark.parametrize(
    ("strength", "k", "count", "true"),
    [(2e7, 100, 40, 153.6408), (5000, 5, 20, 83.398278), (5000, 5, 60, 83.398278)],
)
def test_waves_that_stop_inside_the_target_give_no_false_transport(read, strength, k, count, true):
    delta = scattering.phase_shifts(lambda r: -strength * np.exp(-r) / r, k, count - 1)
    found = read("l,delta (rad)", np.arange(count), delta % np.pi, k=k).sum(1).integrated
    value, error = found.get("transport", (0, np.inf))
    assert abs(value - true) < error + 1e-4
    assert count < 60 or error < 1e-2
