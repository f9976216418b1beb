"""Series that are summed measurably worse if one rule of `resum` or `pade` is switched off.

Where a rule acts on only a few random series in a hundred, those are listed by their seeds. Each
limit is on a mean over them, and lies far from the result both with the rule and without it.
"""

from functools import partial

import numpy as np
import pytest
from benchmarks import everyday, sampled
from benchmarks.everyday import FAMILIES
from scipy.special import erfc, expit, zeta
from scipy.stats import gmean

from paperlib import pade, partial_sum, resum, scattering, tables
from paperlib.supplement import peers, physical

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore:.*(has a pole|error estimate exceeds|ends in zeros)"),
]


def outcomes(**seeds):
    return [everyday.outcome(FAMILIES[name](seed)) for name in seeds for seed in seeds[name]]


def loss(**seeds):
    """The largest error, over the partial sum's."""
    return gmean([each.loss for each in outcomes(**seeds)])


def width(**seeds):
    """The median estimate, over the partial sum's median error."""
    return gmean([np.median(o.estimate) / np.median(o.partial) for o in outcomes(**seeds)])


def covered(**seeds):
    return np.mean([each.covered for each in outcomes(**seeds)])


def test_a_term_that_stands_out_does_not_license_a_large_change():
    assert loss(Common=[20156, 20125], Varied=[20275], Waves=[20203]) < 10


def test_a_rival_that_is_significant_at_only_a_few_angles_is_not_used():
    assert loss(Waves=[20210, 20023], Varied=[20100, 20118], Common=[20029]) < 5


def test_the_luckiest_of_four_filters_does_not_win():
    assert loss(Varied=[20211], Waves=[20147, 20169, 20091]) < 1.5


def test_a_lucky_approximant_does_not_win():
    assert loss(Varied=[20221, 20285], Common=[20163], Unseen=[20071, 20092]) < 7e-4


def test_a_rival_that_is_far_from_a_better_one_does_not_win():
    assert loss(Ahead=[0, 16, 20], Common=[20017], Spectra=[20026]) < 1e-3


def test_confirmed_tails_are_used_where_their_estimate_is_wide():
    assert everyday.typical_gain(outcomes(Common=[20221, 20183, 20165], Waves=[20042])) > 50


def test_a_backtest_does_not_hand_the_sum_to_a_rival_that_has_had_none():
    assert loss(Ahead=[76, 151, 101, 116], Common=[20117]) < 0.03


def test_the_tails_of_bounded_terms_are_not_taken_for_a_chirp():
    assert loss(Common=[20024], Varied=[20221, 20214]) < 4e-5


def test_intricate_terms_that_die_away_are_not_taken_for_noise():
    assert width(Varied=[20078], Spectra=[20012]) < 70


def test_a_residual_of_the_wrong_shape_is_not_taken_for_noise():
    assert width(Varied=[20270], Unseen=[20008, 20071]) < 0.04


def test_a_large_residual_is_not_taken_for_noise():
    assert loss(Common=[20197, 20339, 20331, 20279, 20270], Varied=[20382, 20359]) < 3


def test_noise_is_larger_than_the_residual_of_the_best_fit():
    theta, shares = np.radians(np.arange(10, 180, 10)), []
    for seed in 2, 8, 10, 16, 18, 21, 22, 32, 33, 40, 55, 56:
        rng = np.random.default_rng(seed)
        l, r = np.arange(rng.integers(25, 60)), rng.uniform(0.85, 0.97)
        s = resum(r**l + 10 ** rng.uniform(-8, -4) * rng.standard_normal(len(l)))
        exact = (1 - 2 * r * np.cos(theta) + r**2) ** -0.5
        shares.append(np.abs(s(theta) - exact) < s.error(theta))
    assert np.mean(shares) > 0.92


def test_a_failed_backtest_counts_for_less_once_the_sum_has_improved():
    assert width(Common=[20096, 20190, 20193, 20271], Varied=[20352, 20355], Ahead=[20093]) < 3e-3


def test_a_gaussian_filter_answers_for_the_given_terms_that_it_damps():
    assert loss(Ahead=[20090, 20219, 20331, 20374, 20107, 20030]) < 0.2


def error_from_waves(delta, waves, decimals=16):
    """The largest relative error of `scattering.resum`, from phase shifts rounded so."""
    theta = np.radians(np.arange(20, 180, 4))
    s = scattering.resum(delta(waves).round(decimals), 1, noise=0.5 / 10**decimals)
    return peers.largest_error(s(theta), physical.reference(delta, theta))


def drawn(family):
    series = (physical.drawn(seed).items() for seed in (1, 2, 3))
    return [delta for each in series for name, delta in each if name.startswith(family)]


def test_phase_shifts_that_grow_like_a_logarithm_are_continued_by_their_differences():
    assert gmean([error_from_waves(delta, 12) for delta in drawn("relativistic Coulomb")]) < 2e-7


def test_a_filter_that_confirmed_tails_agree_with_may_remove_noise():
    assert gmean([error_from_waves(delta, 40, 6) for delta in drawn("strong absorption")]) < 5e-3


def test_a_short_filter_allows_for_many_steps_where_nothing_oscillates():
    assert covered(Varied=[20188, 20091, 20010]) > 0.85


@pytest.mark.parametrize(
    ("way", "seeds"), [("FFT of samples", [5004, 5017]), ("Chebyshev interpolation", [5001, 5017])]
)
def test_an_exact_approximant_vouches_for_itself(way, seeds):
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


def test_the_backtest_widens_further_before_an_edge():
    assert covered(Ahead=range(3, 160, 4)) > 0.78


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


def loss_of_pade(**seeds):
    """The largest error of `pade` at its automatic orders, over the partial sum's."""
    cases = [FAMILIES[name](seed) for name in seeds for seed in seeds[name]]
    cases = [case._replace(sum=partial(pade, case.c, **case.sum.keywords)) for case in cases]
    return gmean([everyday.outcome(case).loss for case in cases])


def test_pade_leaves_a_series_that_ends_in_noise_alone():
    assert loss_of_pade(Varied=[20209, 20261], Spectra=[20017]) < 2


def test_pade_does_not_take_large_last_terms_for_noise():
    assert loss_of_pade(Common=[20221], Varied=[20185, 20167], Unseen=[20278, 20242]) < 2e-3


def test_pade_does_not_excuse_a_change_by_the_size_of_other_approximants():
    assert loss_of_pade(Varied=[20208], Common=[20125], Waves=[20223, 20112]) < 8


def test_pade_judges_an_order_by_its_worst_angles_too():
    assert loss_of_pade(Common=[20204, 20144], Waves=[20360, 20165, 20125], Varied=[20167]) < 10


def test_pade_counts_the_very_worst_angle_where_the_series_converges():
    assert loss_of_pade(Waves=[20125, 20327]) < 100


@pytest.mark.parametrize("terms", [6, 7])
def test_pade_pins_a_pole_where_the_series_diverges(terms):
    theta = np.radians(np.arange(20, 180, 3))
    r = pade(scattering.coulomb_coefficients(1, terms - 1))
    assert np.abs(r(theta) / scattering.coulomb_amplitude(theta, 1) - 1).max() < 1


def test_pade_spends_no_pole_on_the_noise_of_a_converged_series():
    theta = np.linspace(0, np.pi, 50)
    for seed in 21, 35, 62, 69, 94:
        rng = np.random.default_rng(seed)
        l = np.arange(rng.integers(8, 30))
        decay = 10 ** (-4 * l / (len(l) - rng.integers(3, 6)))
        c = np.cos(rng.uniform(0, 3) * l + 1) * (1 + l) ** rng.uniform(-1, 1) * decay
        c += 1e-4 * rng.standard_normal(len(l))
        assert np.abs(pade(c, noise=1e-4)(theta) - partial_sum(c, theta)).max() < 1e-9
