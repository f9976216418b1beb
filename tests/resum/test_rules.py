"""What a user would lose if one rule of `resum` or `pade` were switched off.

A rule that acts on only a few random series in a hundred has no test here. The targets of the
families in `benchmarks.everyday` hold it.
"""

from functools import partial

import numpy as np
import pytest
from benchmarks import sampled
from scipy.special import erfc, expit, zeta
from scipy.stats import gmean

from paperlib import pade, partial_sum, resum, scattering, tables
from paperlib.supplement import peers, physical

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore:.*(has a pole|error estimate exceeds|ends in zeros)"),
]


def test_noise_that_was_not_declared_is_covered_at_nine_angles_in_ten():
    theta, shares = np.radians(np.arange(10, 180, 10)), []
    for seed in range(60):
        rng = np.random.default_rng(seed)
        l, r = np.arange(rng.integers(25, 60)), rng.uniform(0.85, 0.97)
        s = resum(r**l + 10 ** rng.uniform(-8, -4) * rng.standard_normal(len(l)))
        exact = (1 - 2 * r * np.cos(theta) + r**2) ** -0.5
        shares.append(np.abs(s(theta) - exact) < s.error(theta))
    assert np.mean(shares) > 0.92


def error_from_waves(delta, waves, decimals=16):
    """The largest relative error of `scattering.resum`, from phase shifts rounded so."""
    theta = np.radians(np.arange(20, 180, 4))
    s = scattering.resum(delta(waves).round(decimals), 1, noise=0.5 / 10**decimals)
    return peers.largest_error(s(theta), physical.reference(delta, theta))


def drawn(family):
    series = (physical.drawn(seed).items() for seed in (1, 2, 3))
    return [delta for each in series for name, delta in each if name.startswith(family)]


def test_twelve_phase_shifts_that_grow_like_a_logarithm_give_six_digits():
    assert gmean([error_from_waves(delta, 12) for delta in drawn("relativistic Coulomb")]) < 2e-7


def test_a_nucleus_keeps_two_digits_from_phase_shifts_with_six_decimals():
    assert gmean([error_from_waves(delta, 40, 6) for delta in drawn("strong absorption")]) < 5e-3


@pytest.mark.parametrize(
    ("way", "seeds"), [("FFT of samples", [5004, 5017]), ("Chebyshev interpolation", [5001, 5017])]
)
def test_a_sampled_ratio_gets_an_estimate_good_for_eight_digits(way, seeds):
    found = [sampled.outcome(*sampled.case(way, seed)) for seed in seeds]
    assert gmean([np.median(each.estimate) for each in found]) < 1e-8


@pytest.mark.parametrize("waves", [7, 9, 10, 11])
def test_waves_inside_a_nucleus_give_no_digits_of_its_diffraction_peak(waves):
    delta, theta = partial(physical.phase_shifts, "absorbing nucleus"), np.radians([10, 20, 40])
    s = scattering.resum(delta(waves), 1)
    assert (np.abs(s(theta) - physical.reference(delta, theta)) < s.error(theta)).all()


def test_a_hold_out_that_overflows_does_not_make_the_estimate_infinite():
    for waves in range(5, 60):
        delta = (0.3 + 2.5j) * expit((0.95 * waves - np.arange(waves)) / 1.2)
        assert scattering.resum(delta.round(5), 1).error(2.0) < np.inf


@pytest.mark.parametrize("waves", [10, 11, 12])
def test_tails_that_drift_apart_far_ahead_are_no_sign_of_an_edge(waves):
    delta, theta = partial(physical.phase_shifts, "ion"), np.radians(np.arange(20, 180, 10))
    s = scattering.resum(delta(waves), 1)
    assert np.median(s.error(theta) / np.abs(physical.reference(delta, theta))) < 0.02


@pytest.mark.parametrize(("power", "tolerance"), [(1.3, 0.05), (1.5, 5e-3), (2.5, 2e-7)])
def test_a_slow_series_is_extrapolated_at_zero_degrees(power, tolerance):
    errors = [abs(resum(np.arange(1, n) ** -power)(0) - zeta(power)) for n in (21, 31, 41)]
    assert np.median(errors) < tolerance


def test_a_logarithmic_divergence_is_not_taken_for_slow_convergence():
    for seed in range(2, 60, 3):
        rng = np.random.default_rng(seed)
        n = np.arange(1, rng.integers(20, 80))
        c = 1 / (n + rng.uniform(-0.5, 5)) + rng.uniform(-1, 1) * (-1) ** n / n
        assert resum(c, basis=["cosine", "legendre"][seed % 2]).error(0) == np.inf


@pytest.mark.parametrize("terms", [10, 20, 40])
def test_slow_noisy_terms_add_up_in_step_at_zero_degrees(terms):
    c = np.r_[0, np.arange(1, terms + 1) ** -1.3]
    noisy = c * (1 + 0.02 * np.random.default_rng(terms).standard_normal(terms + 1))
    s = resum(noisy, basis="cosine", noise=0.02 * c)
    assert abs(s(0) - zeta(1.3)) < s.error(0)


@pytest.mark.parametrize("waves", [45, 50, 55, 60])
def test_small_angles_allow_for_a_power_law_behind_a_coulomb_phase(tmp_path, waves):
    l, theta, eta = np.arange(4000), np.radians([2, 3, 4, 6, 8, 10, 14, 18]), 40
    S = expit((l - 25) / 1.5) * np.exp(-0.3 * (30 / (l + 5)) ** 4)
    c = (2 * l + 1) * np.exp(2j * scattering.coulomb_phases(eta, l[-1])) * (S - 1) / 2j
    nuclear = partial_sum(c * erfc((l - 2500) / 350) / 2, theta)
    exact = np.abs(scattering.coulomb_amplitude(theta, 1, eta=eta) + nuclear) ** 2
    rows = "".join(f"{n},{value:.8f},0\n" for n, value in enumerate(S[:waves]))
    (tmp_path / "waves.csv").write_text("l,Re S,Im S\n" + rows)
    result = tables.read(tmp_path / "waves.csv", k=1, eta=eta).sum(theta)
    assert (np.abs(result.cross_section - exact) < result.error).all()


@pytest.mark.parametrize("seed", [0, 1, 3, 5, 7])
def test_a_table_that_stops_inside_a_refracting_sphere_is_not_sure(tmp_path, seed):
    rng, l, theta = np.random.default_rng(seed), np.arange(300), np.radians(np.arange(10, 180, 10))
    eta, edge = rng.uniform(0, 5), rng.uniform(20, 40)
    waves = int(edge * rng.uniform(0.4, 0.75))
    S = np.exp(2j * rng.uniform(0.1, 1.2) * expit((edge - l) / rng.uniform(0.5, 1.5)))
    c = (2 * l + 1) * np.exp(2j * scattering.coulomb_phases(eta, l[-1])) * (S - 1) / 2j
    exact = np.abs(scattering.coulomb_amplitude(theta, 1, eta=eta) + partial_sum(c, theta)) ** 2
    rows = "".join(f"{n},{value.real:.6f},{value.imag:.6f}\n" for n, value in enumerate(S[:waves]))
    (tmp_path / "waves.csv").write_text("l,Re S,Im S\n" + rows)
    result = tables.read(tmp_path / "waves.csv", k=1, eta=eta).sum(theta)
    assert (np.abs(result.cross_section - exact) < result.error).all()


@pytest.mark.parametrize("terms", [6, 7])
def test_pade_pins_a_pole_where_the_series_diverges(terms):
    theta = np.radians(np.arange(20, 180, 3))
    r = pade(scattering.coulomb_coefficients(1, terms - 1))
    assert np.abs(r(theta) / scattering.coulomb_amplitude(theta, 1) - 1).max() < 1


def test_pade_spends_no_pole_on_the_noise_of_a_converged_series():
    theta = np.linspace(0, np.pi, 50)
    for seed in range(30):
        rng = np.random.default_rng(seed)
        l = np.arange(rng.integers(10, 30))
        c = np.cos(rng.uniform(0, 3) * l + 1) * 10 ** (-4 * l / (len(l) - 6))
        c += 1e-4 * rng.uniform(-1, 1, len(l))
        assert np.abs(pade(c, noise=1e-4)(theta) - partial_sum(c, theta)).max() < 1e-9
