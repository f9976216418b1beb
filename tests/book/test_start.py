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
from numpy.polynomial.legendre import legval
from radial_reference import phase_shift

from paperlib import AccuracyWarning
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
    names = run("A potential or a metric")
    expected = phase_shift(names["potential"], 1, 0, breaks=[300], rtol=1e-11)
    assert np.sin(names["delta"][0] - expected) == pytest.approx(0, abs=1e-9)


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
