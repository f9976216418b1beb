"""Plain series of positive terms, which are Legendre series at 0°."""

import numpy as np
import pytest
from benchmarks import everyday
from hypothesis import given, settings
from hypothesis import strategies as st

from paperlib import AccuracyWarning, partial_sum, resum, scattering

pytestmark = pytest.mark.filterwarnings("ignore:the error estimate exceeds")


def transport(k, beta, count):
    """The terms of a screened charge's transport cross section."""
    delta = scattering.phase_shifts(lambda r: -2 * beta * k**2 * np.exp(-r) / r, k, count)
    return 4 * np.pi / k**2 * np.arange(1, count + 1) * np.sin(np.diff(delta)) ** 2


@pytest.mark.parametrize(("k", "beta", "waves"), [(50, 1, 1000), (100, 1000, 2200)])
def test_a_transport_cross_section_that_is_cut_short_is_covered(k, beta, waves):
    terms = transport(k, beta, waves)
    for count in range(20, 70, 5):
        s = resum(terms[:count])
        assert s(0) >= terms[:count].sum() * (1 - 1e-12)
        assert abs(s(0) - terms.sum()) <= s.error(0)


def test_tails_that_run_away_seldom_replace_the_partial_sum():
    excess = []
    for k, beta in (10, 4), (35, 3.7), (37, 2.5), (42, 2):
        terms = transport(k, beta, 25 * k)
        excess += [resum(terms[:count])(0) / terms.sum() for count in range(10, 60, 4)]
    assert np.count_nonzero(np.greater(excess, 30)) <= 1


def test_terms_that_have_not_died_away_are_named_as_the_cause():
    for terms in transport(50, 1, 40), transport(100, 1000, 40):
        with pytest.warns(AccuracyWarning, match="not died away: more terms") as caught:
            resum(terms)(0)
        assert "singular" not in str(caught[0].message)


@pytest.mark.slow
@pytest.mark.parametrize("basis", ["legendre", "cosine"])
def test_no_given_term_is_thrown_away_at_or_beside_zero_degrees(basis):
    for seed in range(80):
        c = everyday.positive(seed).c
        theta = np.array([0, 0.01 / len(c)])
        plain = partial_sum(c, theta, basis=basis)
        assert (resum(c, basis=basis)(theta) >= plain * (1 - 1e-12)).all(), seed


@settings(max_examples=40)
@given(st.lists(st.floats(1e-3, 1), min_size=1, max_size=30), st.sampled_from([1, -1, 1j]))
def test_nor_is_one_of_any_terms_with_one_sign_or_alternating_at_180_degrees(sizes, factor):
    c, signs = factor * np.cumsum(sizes), (-1) ** np.arange(len(sizes))
    for s, theta in (resum(c), 0), (resum(c * signs), np.pi):
        assert (s(theta) / c.sum()).real >= 1 - 1e-12


def test_terms_that_are_about_to_change_sign_may_still_lower_the_sum():
    l = np.arange(2000)
    c = (20 - l) * 0.97**l
    s = resum(c[:18])
    assert c.sum() < 0
    assert s(0) == pytest.approx(c.sum(), rel=1e-6)
