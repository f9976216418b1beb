"""What must hold for the sum of any coefficients, though nobody knows the true function."""

import numpy as np
import pytest
from benchmarks import everyday, parts
from benchmarks.parts import between
from benchmarks.piecewise import panels, projected
from hypothesis import given, settings
from hypothesis import strategies as st

from paperlib import partial_sum, resum
from paperlib._series import named

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*(error estimate exceeds|ends in zeros|order of numpy)"
)
seeds = pytest.mark.parametrize("seed", range(12))


def arbitrary(rng, bases=everyday.BASES, power=1):
    """1 to 60 terms, smooth, random or sparse, that grow no faster than this `power` of n."""
    basis = bases[rng.integers(len(bases))]
    family = named(basis)
    n = family.unpack(family.degrees(family.size(int(between(rng, 1, 61)) + family.lowest - 1)))
    c = rng.standard_normal() * (n == family.lowest)
    for _ in range(rng.integers(1, 3)):
        envelopes = [
            (n + 1.0) ** rng.uniform(-4, power),
            rng.uniform(0.3, 0.95) ** n,
            np.exp(-((n / between(rng, 2, 40)) ** 2)),
        ]
        patterns = [
            np.cos(n * rng.choice([0, np.pi / 2, rng.uniform(0, np.pi)])),
            rng.standard_normal(len(n)),
            rng.random(len(n)) < 0.2,
            n % rng.integers(2, 5) == 0,
        ]
        size = between(rng, 0.001, 1) * (1j if rng.random() < 0.1 else 1)
        c = c + size * rng.choice(envelopes) * rng.choice(patterns) * (n >= family.lowest)
    return c.round(rng.choice([4, 8])) if rng.random() < 0.2 else c, basis, n


def grid(basis):
    return np.radians(np.arange(np.degrees(named(basis).start), 181, 5))


def summed(c, basis, theta):
    s = resum(c, basis=basis)
    return s(theta), s.error(theta) + everyday.NO_ERROR * np.abs(c).max()


def agreement(one, other):
    """The share of the angles at which two sums agree within their error estimates."""
    return np.mean(np.abs(one[0] - other[0]) <= one[1] + other[1])


def assert_bessels_inequality(c, basis):
    """The true function has the coefficients c. So the sum is at least as far from it, in the
    mean square, as the sum's own first coefficients are from c."""
    family, s = named(basis), resum(c, basis=basis)
    degree = family.degree(len(c))
    theta, weights = panels((family.start, np.pi), degree)
    misfit = projected(s, basis, degree + 1, theta, weights) - c
    distance = np.abs(partial_sum(misfit, theta, basis=basis))
    error = np.minimum(s.error(theta), 1e100) + everyday.NO_ERROR * np.abs(c).max()
    weights = weights * np.sin(theta) if family.on_sphere else weights
    assert weights @ distance**2 <= weights @ error**2


@seeds
def test_the_estimate_is_no_smaller_than_what_the_sum_does_to_the_given_terms(seed):
    """The inequality holds only for a function that can be squared and integrated."""
    assert_bessels_inequality(*arbitrary(np.random.default_rng(seed), power=-2)[:2])


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from([0, 1, -0.5]) | st.floats(1e-3, 10), min_size=1, max_size=12),
    st.sampled_from(["legendre", "cosine"]),
)
def test_the_same_for_a_few_numbers_typed_in(c, basis):
    assert_bessels_inequality(np.array(c) / np.arange(1, len(c) + 1) ** 2, basis)


@seeds
def test_adding_a_low_polynomial_adds_it_to_the_sum(seed):
    rng = np.random.default_rng(100 + seed)
    c, basis, n = arbitrary(rng)
    lowest, theta = named(basis).lowest, grid(basis)
    low = (lowest <= n) & (n <= max(lowest, min(n.max() // 4, lowest + 3)))
    polynomial = low * rng.standard_normal(len(c)) * between(rng, 0.1, 1000)
    value, error = summed(c + polynomial, basis, theta)
    value = value - partial_sum(polynomial, theta, basis=basis)
    assert agreement(summed(c, basis, theta), (value, error)) >= 0.95


@seeds
def test_scaling_the_terms_scales_the_sum(seed):
    rng = np.random.default_rng(200 + seed)
    (c, basis, _), factor = arbitrary(rng), -between(rng, 1e-9, 1e9)
    value, error = summed(factor * c, basis, grid(basis))
    assert agreement(summed(c, basis, grid(basis)), (value / factor, error / -factor)) >= 0.95


@seeds
def test_alternating_the_signs_reflects_the_sum(seed):
    c, basis, n = arbitrary(np.random.default_rng(300 + seed), everyday.BASES[:4])
    reflected = summed(c * (-1.0) ** (n - named(basis).lowest), basis, np.pi - grid(basis))
    assert agreement(summed(c, basis, grid(basis)), reflected) >= 0.95


@seeds
def test_turning_the_phases_rotates_the_sum(seed):
    rng = np.random.default_rng(400 + seed)
    (c, basis, n), angle = arbitrary(rng, ["fourier"]), rng.uniform(-3, 3)
    turned = c * np.exp(1j * angle * np.arange(-n.max(), n.max() + 1))
    rotated = summed(turned, basis, grid(basis) - angle)
    assert agreement(summed(c, basis, grid(basis)), rotated) >= 0.95


@seeds
def test_more_terms_agree_with_fewer(seed):
    """No part of these functions lies wholly beyond the shorter series, where no sum can see it."""
    rng = np.random.default_rng(500 + seed)
    basis, terms = everyday.BASES[rng.integers(len(everyday.BASES))], int(between(rng, 5, 100))
    chosen = rng.choice(parts.COMMON + parts.FURTHER, rng.integers(1, 4))
    f = everyday.function(rng, chosen, basis, terms - 1)
    fewer, more = (
        summed(everyday.exactly(rng, f, count)[0], basis, grid(basis))
        for count in (terms, terms + rng.integers(1, terms // 2))
    )
    assert agreement(fewer, more) >= 0.9
