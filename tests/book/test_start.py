"""The recipes of the getting-started page run as they stand, and give the true values."""

import csv
import io
import re
import shlex
import subprocess
import sys
import warnings
from pathlib import Path

import mpmath
import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss, legval
from radial_reference import phase_shift
from scipy import constants
from scipy.special import expit, loggamma

from paperlib import AccuracyWarning, scattering
from paperlib._book import ringing

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "book" / "start.md").read_text("utf-8")


def recipe(heading, language="python"):
    section = PAGE.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    (code,) = re.findall(rf"(?s)```{language}\n(.*?)```", section)
    return code


def run(heading):
    """Run a recipe alone, hold each line that it prints to its comment, and return its names."""
    code, printed = recipe(heading), []
    names = {"print": printed.append}
    with warnings.catch_warnings(action="error"):
        exec(code, names)
    comments = re.findall(r"(?m)^print\(.*\)  # (.*)$", code)
    assert comments
    for value, comment in zip(printed, comments, strict=True):
        if comment.startswith("below "):
            assert 0 < value < float(comment.removeprefix("below "))
        else:
            assert value == comment
    return names


def pulse(t):
    return np.where(t < 3, np.exp(-t / 2), 0)


def density(x):
    return 3 * np.exp(3 * x) / (2 * np.sinh(3))


def assert_true_within(f, points, true, tolerance):
    """The sum is within the tolerance, and its error estimate covers nine points in ten."""
    error = np.abs(f(points) - true)
    assert error.max() < tolerance
    assert np.mean(error <= f.error(points)) >= 0.9


def test_samples_of_a_signal():
    f = run("Samples of a signal")["f"]
    t = np.r_[np.linspace(0.2, 2.8, 30), np.linspace(3.2, 4.8, 20)]
    assert_true_within(f, 2 * np.pi * t / 5, pulse(t), 1e-6)


def test_the_signal_is_uncertain_only_beside_its_jumps():
    names = run("Samples of a signal")
    f, t = names["f"], names["t"]
    near = np.abs(t[:, None] - [0, 3, 5]).min(axis=1) < 0.05
    assert f(2 * np.pi * t[~near] / 5) == pytest.approx(pulse(t[~near]), abs=1e-4)
    with pytest.warns(AccuracyWarning, match="exceeds the value"):
        f(2 * np.pi * t[near] / 5)


def test_a_chebyshev_series():
    f = run("A Chebyshev series on an interval")["f"]
    x = np.r_[np.linspace(0, 2, 20), np.linspace(4.5, 10, 30)]
    assert_true_within(f, x, pulse(x), 1e-6)


def test_the_derivative_and_the_integral_of_a_fourier_sum():
    names = run("The derivative and the integral of a Fourier sum")
    t = np.r_[np.linspace(0.1, 2.9, 15), np.linspace(3.1, 6.1, 15)]
    assert names["slope"](t) == pytest.approx(-pulse(t) / 2, abs=1e-9)
    integral = names["F"](t) - names["F"](0.1) + names["mean"] * (t - 0.1)
    assert integral == pytest.approx(2 * (np.exp(-0.05) - np.exp(-np.minimum(t, 3) / 2)), abs=1e-10)


def test_the_derivative_and_the_integral_of_a_chebyshev_sum():
    names, x = (
        run("The derivative and the integral of a Chebyshev sum"),
        np.linspace(-0.95, 0.95, 10),
    )
    assert names["slope"] == pytest.approx(1, abs=1e-10)
    assert names["F"](x) - names["F"](1) == pytest.approx((x * np.abs(x) - 1) / 2, abs=1e-10)


@pytest.mark.filterwarnings("ignore:the error estimate exceeds")
def test_a_long_rounded_table():
    names = run("A long rounded table")
    h, theta, rest = names["h"], names["theta"], names["rest"]
    sine = np.sin(theta / 2)
    true = -3 / sine + 30 * np.log1p(1 / sine) - 20 / np.sqrt(0.01**2 + 4 * 0.99 * sine**2)
    error = abs(rest(theta) + h[-1] / (2 * sine) - true)
    assert error < min(1e-3 * abs(true), 5 * rest.error(theta))
    assert abs(names["resum"](h)(theta) / true - 1) == pytest.approx(0.05, abs=0.01)


def test_s_matrix_elements():
    """The reference adds the Coulomb amplitude to a plain sum of the whole nuclear part."""
    f, l = run("S-matrix elements")["f"], np.arange(120)
    theta, sigma = np.radians(np.arange(10, 181, 10)), loggamma(l + 1 + 2j).imag
    c = (2 * l + 1) * np.exp(2j * sigma) * -expit((12 - l) / 2) / 2j
    sine = np.sin(theta / 2)
    true = legval(np.cos(theta), c) - np.exp(2j * (sigma[0] - 2 * np.log(sine))) / sine**2
    assert_true_within(f, theta, true, 1e-6)


def test_monte_carlo_moments():
    f = run("Monte Carlo moments")["f"]
    tail, bulk = np.linspace(-1, -0.55, 10), np.linspace(-0.5, 0.9, 29)
    assert_true_within(f, bulk, density(bulk), 0.03)
    with pytest.warns(AccuracyWarning, match="exceeds the value at x = -"):
        assert_true_within(f, tail, density(tail), 0.03)


def test_phase_shifts():
    f = run("Phase shifts")["f"]
    theta = np.radians(np.arange(20, 181, 5))
    assert np.abs(f(theta)) ** 2 == pytest.approx(1 / (4 * np.sin(theta / 2) ** 4), rel=1e-8)


def test_a_potential_or_a_metric():
    """The reference integrates the plain sum of 400 waves over the angles."""
    result = run("A potential or a metric")["result"]
    delta = scattering.phase_shifts(lambda r: -2 * np.exp(-r / 10) / r, 1, 399)
    x, weights = leggauss(401)
    true = 2 * np.pi * weights @ ((1 - x) * abs(legval(x, scattering.coefficients(delta, 1))) ** 2)
    assert result.integrated["transport"][0] == pytest.approx(true, rel=1e-8)


def test_physical_units():
    """The reference is the square well in SI units, with its first three waves."""
    total = run("Physical units")["waves"].sum(1).integrated["total"][0]
    mass, joule = 1 / (1 / constants.m_p + 1 / constants.m_n), 1e6 * constants.e
    k, inside = (np.sqrt(2 * mass * E * joule) / constants.hbar * 1e-15 for E in (5, 40))
    well = [
        phase_shift(lambda r: (k * k - inside**2) * (r < 2.1), k, l, [2.1, 3]) for l in range(3)
    ]
    assert total == pytest.approx(4 * np.pi / k**2 * np.sin(well) ** 2 @ [1, 3, 5], rel=1e-4)


def test_a_potential_in_a_table():
    waves = run("A potential in a table")["waves"]
    expected = phase_shift(lambda r: -3 * np.exp(-r), 1, 0, breaks=[40])
    assert waves.s_matrix[0, 0] == pytest.approx(np.exp(2j * expected), abs=1e-7)


def test_a_phase_shift_against_energy():
    names = run("A phase shift against energy")
    k, inside = names["ks"], np.sqrt(names["ks"] ** 2 + 30)
    continuous = np.unwrap(np.angle(inside * np.cos(inside) + 1j * k * np.sin(inside)) - inside)
    assert np.ptp(names["delta"] - (continuous + inside - k)) < 1e-9


def example_phase_shifts(count):
    """Born's phase shifts for −exp(−r/10)/2r at k = 2 are Q_l(z)/8, with z = 1 + 1/800."""
    with mpmath.workdps(60):  # the upward recurrence loses 30 digits
        z = 1 + mpmath.mpf(1) / 800
        Q = [mpmath.acoth(z), z * mpmath.acoth(z) - 1]
        for l in range(1, count - 1):
            Q.append(((2 * l + 1) * z * Q[l] - l * Q[l - 1]) / (l + 1))
    return np.array(Q, float) / 8


def test_a_file():
    """The reference adds up the example's waves plainly, until they have died away."""
    command = [sys.executable, "-m", *shlex.split(recipe("A file", "bash"))]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    assert "warning" not in done.stderr
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    degrees, sigma, error = (
        np.array([float(row[name]) for row in rows])
        for name in ("theta_deg", "cross_section", "error")
    )

    c = (2 * np.arange(700) + 1) * np.expm1(2j * example_phase_shifts(700)) / 4j
    true = np.abs(legval(np.cos(np.radians(degrees)), c)) ** 2
    assert sigma == pytest.approx(true, rel=1e-4)
    assert np.all(np.abs(sigma - true) <= error)


def test_the_picture_shows_the_first_recipe_with_its_ringing_gone():
    f = run("Samples of a signal")["f"]
    with warnings.catch_warnings(action="error"):
        curves = {line.get_label(): line.get_data() for line in ringing.figure().axes[0].lines}
    (t, plain), (_, summed) = curves["partial sum"], curves["resum"]
    away = (np.abs(t) > 0.2) & (np.abs(t - 3) > 0.2)
    assert summed[away] == pytest.approx(f(2 * np.pi * t[away] / 5).real, abs=1e-9)
    assert plain.min() < -0.08 and plain.max() > 1.04
    assert summed.min() > -0.01 and summed.max() < 1.01
