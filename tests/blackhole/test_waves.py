"""A black hole's partial waves and greybody factors, and metrics with an areal radius R(r)."""

import pickle
from math import factorial, prod

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from radial_reference import s_matrix_element

from paperlib import AccuracyWarning, blackhole
from paperlib.blackhole import absorption, greybody, horizons, partial_waves, potential

THETA = np.radians([2, 20, 60, 120, 170])


def bardeen(r, g=0.3):
    return 1 - 2 * r**2 / (r**2 + g**2) ** 1.5


def simpson_visser(a):
    def R(r):
        return (r * r + a * a) ** 0.5

    return (lambda r: 1 - 2 / R(r),) * 2 + (R,)


def moved(R, slope, q):
    """Reissner and Nordström's metric, in a coordinate r whose areal radius is R(r)."""

    def A(r):
        return 1 - 2 / R(r) + (q / R(r)) ** 2

    return A, lambda r: A(r) / slope(r) ** 2, R


@pytest.mark.parametrize("field", [{}, {"spin": 1}, {"spin": 2}, {"mass": 3, "field_mass": 0.2}])
def test_the_waves_give_what_the_other_calls_do(field):
    waves = pickle.loads(pickle.dumps(partial_waves(0.5, **field)))
    result = waves.sum(THETA)
    assert_allclose(waves.s_matrix, [blackhole.s_matrix(0.5, len(waves) - 1, **field)], atol=1e-11)
    assert list(result.integrated) == ["reaction"] and result.asymmetry is None
    assert result.integrated["reaction"][0] == pytest.approx(absorption(0.5, **field), rel=1e-10)
    assert (result.error < 1e-6 * result.cross_section).all()
    assert len(result.plot().axes) == 2
    theirs = waves.sum(THETA[2:4], method="pade", terms=30)
    missed = abs(theirs.cross_section - result.cross_section[2:4])
    assert (missed <= theirs.error).all() and (theirs.error < 1e-2 * theirs.cross_section).all()


def test_the_reaction_cross_section_keeps_its_digits_at_low_frequency():
    value, error = partial_waves(1e-3, spin=2).sum(1).integrated["reaction"]
    assert abs(value - absorption(1e-3, spin=2)) <= error < 1e-9 * value


def test_the_forward_cross_section_is_infinite():
    with pytest.warns(AccuracyWarning, match="infinite at 0°"):
        assert partial_waves(1, metric=bardeen).sum(0).cross_section == np.inf


@pytest.mark.parametrize("spin", [0, 1, 2])
@pytest.mark.parametrize("omega", [1e-6, 1e-5])
def test_greybody_factors_at_low_frequency_are_starobinskys(omega, spin):
    """The next order is the factor 1 + 2πMω, which the Coulomb attraction gives."""
    expected = [
        (
            factorial(l - spin)
            * factorial(l + spin)
            / factorial(2 * l)
            / prod(range(1, 2 * l + 2, 2))
        )
        ** 2
        * 4
        * (2 * omega) ** (2 * l + 2)
        for l in range(spin, 7)
    ]
    found = greybody(omega, 6, spin=spin)
    assert not found[:spin].any()
    assert_allclose(found[spin:], np.array(expected) * (1 + 2 * np.pi * omega), rtol=1e3 * omega**2)


@pytest.mark.parametrize(("omega", "q", "mu"), [(0.01, 0, 0), (1e-4, 0.8, 0), (0.4, 1, 0.3)])
def test_greybody_factors_match_solve_ivp(omega, q, mu):
    waves = range(2 if omega < 1e-3 else 4)
    expected = [s_matrix_element(omega, l, q, mu)[1] for l in waves]
    assert_allclose(greybody(omega, waves[-1], charge=q, field_mass=mu), expected, rtol=1e-9)


@pytest.mark.parametrize("omega", [1e-6, 0.3, 3])
def test_a_typed_metric_has_the_same_greybody_factors_however_small(omega):
    expected = greybody(omega, 60, charge=0.5)
    found = greybody(omega, 60, metric=lambda r: 1 - 2 / r + 0.25 / r**2)
    assert_allclose(found, expected, rtol=1e-9, atol=1e-300)
    assert_allclose(greybody(omega, 15, charge=0.5), expected[:16], rtol=1e-9)
    assert expected[15] > 0 and (np.diff(expected) <= 1e-12).all() and expected.max() <= 1


def test_greybody_takes_many_frequencies_and_adds_up_to_the_absorption():
    omega = np.array([[0.1, 0.5], [1, 2]])
    shares = greybody(omega, 30, metric=bardeen)
    total = np.pi / omega**2 * (shares @ (2 * np.arange(31) + 1))
    assert_allclose(total, absorption(omega, metric=bardeen), rtol=1e-10)
    assert greybody([], 3).shape == (0, 4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((0, 3), "omega must be positive"), ((1, -1), "lmax must be"), (([1, 1j], 3), "omega must")],
)
def test_greybody_names_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        greybody(*arguments)


@pytest.mark.parametrize("a", [1, 1.99])
def test_simpson_and_vissers_metric_is_the_same_in_its_areal_radius(a):
    areal = (lambda R: 1 - 2 / R, lambda R: (1 - 2 / R) * (1 - (a / R) ** 2))
    for spin in (0, 1):
        found, expected = (
            absorption(1, metric=each, spin=spin) for each in (simpson_visser(a), areal)
        )
        assert found == pytest.approx(expected, rel=1e-9)
    if a == 1:
        assert absorption(1, metric=simpson_visser(1)) == pytest.approx(81.949942, abs=1e-6)


@pytest.mark.parametrize("q", [0, 0.7, 1])
@pytest.mark.parametrize(
    ("R", "slope"),
    [
        (lambda r: r + 0.6, lambda r: 1 + 0 * r),
        (lambda r: r - 1.5 * r / (1 + r), lambda r: 1 - 1.5 / (1 + r) ** 2),
    ],
)
def test_nothing_depends_on_the_radial_coordinate(R, slope, q):
    metric = moved(R, slope, q)
    for field in ({}, {"field_mass": 0.5}):
        sigma = blackhole.cross_section(THETA[1:], 1, metric=metric, **field)
        assert_allclose(sigma, blackhole.cross_section(THETA[1:], 1, charge=q, **field), rtol=1e-7)
    assert_allclose(greybody(0.01, 3, metric=metric), greybody(0.01, 3, charge=q), rtol=1e-8)
    assert blackhole.capture_radius(metric=metric) == pytest.approx(
        blackhole.capture_radius(charge=q)
    )
    assert_allclose(
        blackhole.glory_constants(metric=metric), blackhole.glory_constants(charge=q), rtol=1e-6
    )
    r = horizons(metric=metric)[0] + np.geomspace(0.01, 100, 9)
    assert_allclose(potential(r, 1, metric=metric), potential(R(r), 1, charge=q), rtol=1e-6)
    assert R(horizons(metric=metric)[0]) == pytest.approx(horizons(charge=q)[0], rel=1e-10)


def test_a_dilaton_hole_absorbs_its_area_at_low_frequency():
    metric = (lambda r: 1 - 2 / r,) * 2 + (lambda r: np.sqrt(r * (r - 1.8)),)
    assert absorption(1e-6, metric=metric) == pytest.approx(4 * np.pi * 2 * 0.2, rel=1e-5)


def test_isotropic_coordinates_are_refused_with_the_cause():
    A, B = lambda r: ((2 * r - 1) / (2 * r + 1)) ** 2, lambda r: (1 + 0.5 / r) ** -4
    for metric in (A, B), (A, B, lambda r: r * (1 + 0.5 / r) ** 2):
        with pytest.raises(ValueError, match=r"A vanishes at r = 0\.5, .* isotropic"):
            absorption(1, metric=metric)


def test_the_potential_of_a_metric_is_its_formula():
    r, (A, B, R) = sympy.Symbol("r"), simpson_visser(sympy.Integer(1))
    root = sympy.sqrt(A(r) * B(r))
    V = 6 * A(r) / R(r) ** 2 + root * (root * R(r).diff(r)).diff(r) / R(r) + (A(r) - 1) / 4
    radii = 3**0.5 + np.geomspace(0.01, 1e4, 30)
    found = potential(radii, 2, field_mass=0.5, metric=simpson_visser(1))
    assert_allclose(found, sympy.lambdify(r, V)(radii), rtol=1e-8)
    with pytest.raises(ValueError, match=r"outside the horizon at 1\.73205"):
        potential(1, 2, metric=simpson_visser(1))


@pytest.mark.parametrize("q", [0, 0.01, 0.6, 0.9999, 1])
def test_the_horizons_of_a_typed_metric(q):
    found = horizons(metric=lambda r: 1 - 2 / r + (q / r) ** 2)
    assert_allclose(found, horizons(charge=q), rtol=1e-11)


def test_a_pole_is_no_inner_horizon():
    assert horizons(metric=lambda r: (r - 2) / (r - 1)) == pytest.approx((2, 0))
    assert abs(bardeen(horizons(metric=bardeen)[1])) < 1e-12
