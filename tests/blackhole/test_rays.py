"""Light rays, against closed forms and quadratures that are told where a metric's features lie."""

import itertools
import re

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq, minimize_scalar

from paperlib.blackhole import capture_radius, glory_constants


def bending(A, B, closest, breaks=()):
    """The deflection of the ray that turns at `closest`. A and B take mpmath's numbers."""
    closest = mpmath.mpf(closest)

    def rate(u):
        square = B(closest / u) * (A(closest) / A(closest / u) - u * u)
        return square**-0.5 if square > 0 else 0

    ends = sorted([0, 1, *(closest / r for r in breaks if r > closest)])
    return 2 * mpmath.quad(rate, ends) - mpmath.pi


def glory(A, B, inner, outer, breaks=()):
    """b and |db/dθ| of the backward ray that turns between two radii."""
    with mpmath.workdps(32):
        r = brentq(lambda r: float(bending(A, B, r, breaks)) - np.pi, inner, outer, xtol=1e-13)
        r = mpmath.mpf(r)
        b = [each / mpmath.sqrt(A(each)) for each in (r - 1e-7, r, r + 1e-7)]
        turn = bending(A, B, r + 1e-7, breaks) - bending(A, B, r - 1e-7, breaks)
        return float(b[1]), float(abs((b[2] - b[0]) / turn))


def shell(radius, mass):
    """A unit hole inside a thin shell, with A continuous."""

    def B(r):
        return 1 - 2 / r if r < radius else 1 - 2 * (1 + mass) / r

    def A(r):
        return B(r) * (B(radius) / (1 - 2 / radius) if r < radius else 1)

    return A, B


@pytest.mark.parametrize("mass", [1e-35, 1e-9, 1, 1e19])
def test_the_rays_in_any_units(mass):
    assert capture_radius(mass=mass) / mass == pytest.approx(27**0.5, rel=1e-13)
    expected = glory(*shell(np.inf, 0), 3.1, 5)
    assert_allclose(np.array(glory_constants(mass=mass)) / mass, expected, rtol=2e-9)


@pytest.mark.parametrize(("radius", "mass"), [(5, 0.3), (3.6, 0.01), (40, 2)])
def test_a_thin_shell(radius, mass):
    A, B = shell(radius, mass)
    expected = glory(A, B, 3.1, 4.9, [radius])
    assert_allclose(glory_constants(metric=(A, B)), expected, rtol=1e-7)
    assert capture_radius(metric=(A, B)) == pytest.approx(3 / A(3) ** 0.5, rel=1e-12)


def test_a_thin_bump_can_hold_the_photon_sphere():
    def A(r):
        return 1 - 2 / r + 0.05 * np.exp(-(((r - 3.47) / 0.01) ** 2))

    least = minimize_scalar(lambda r: r / A(r) ** 0.5, (3.46, 3.47, 3.48), tol=1e-12).fun
    assert least < 27**0.5 - 0.05
    assert capture_radius(metric=A) == pytest.approx(least, rel=1e-12)


@pytest.mark.parametrize(("mass", "radius"), [(100, 100), (100, 112), (1000, 900)])
def test_several_backward_rays_are_listed(mass, radius):
    def A(r):
        return 1 - 2 / r - 2 * mass * r**2 / (r**2 + radius**2) ** 1.5

    with pytest.raises(ValueError, match="bent through 180°, but there are 3") as refusal:
        glory_constants(metric=A)
    listed = re.search("b = (.*):", str(refusal.value))[1].split(",")
    for b in map(float, listed):
        closest = brentq(lambda r, b=b: r / A(r) ** 0.5 - b, 3.01, b)
        assert float(bending(A, A, closest, [radius])) == pytest.approx(np.pi, abs=1e-4)
    assert all(a < 0.999 * b for a, b in itertools.pairwise(map(float, listed)))


def test_a_diffuse_halo_leaves_one_ray():
    def A(r):
        return 1 - 2 / r - 200 * r**2 / (r**2 + 300**2) ** 1.5

    assert_allclose(glory_constants(metric=A), glory(A, A, 3.1, 5, [30, 300]), rtol=1e-7)


def test_a_bump_that_nearly_traps_light():
    def metric(exp):
        return lambda r: 1 - 2 / r + 0.033 * exp(-(((r - 4) / 0.37) ** 2))

    A = metric(mpmath.exp)
    expected = glory(A, A, 3.7, 4.5, [4, 4.5, 6])
    assert_allclose(glory_constants(metric=metric(np.exp)), expected, rtol=1e-7)
