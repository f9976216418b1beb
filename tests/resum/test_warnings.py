"""When a sum warns, and in which words."""

import numpy as np
import pytest

from paperlib import AccuracyWarning, resum, scattering

n = np.arange(1, 40)
PULSE = np.r_[1, 2 * np.sin(n) / n] / np.pi  # 1 up to θ = 1, and then 0


def warning_of(s, theta):
    with pytest.warns(AccuracyWarning) as caught:
        s(theta)
    (warning,) = caught
    return str(warning.message)


@pytest.mark.parametrize("c", [PULSE, PULSE.round(6), 1e9 * PULSE])
def test_a_correct_zero_passes_quietly(c):
    values = resum(c, basis="cosine")(np.linspace(1.3, np.pi, 50))
    assert np.abs(values).max() < 1e-4 * c[0]


def test_separate_angles_are_named_separately_and_the_estimate_is_given():
    s = resum(np.r_[0, np.cos(0.5 * n) + np.cos(1.5 * n)], basis="cosine")
    theta = np.array([0.2, 0.5, 1, 1.5, 2])
    message = warning_of(s, theta)
    assert "at theta = 28.65°, 85.94° (2 of 5 angles)" in message
    assert "and is infinite: " in message


def test_a_finite_estimate_is_given():
    s = resum([1, -2, 0.5, 3], basis="cosine")
    assert f"is up to {s.error(1):.2g}: " in warning_of(s, 1)


@pytest.mark.parametrize("degrees", [0, 0.001, [0, 0.001, 90]])
@pytest.mark.parametrize("c", [np.ones(40), np.round(1 / n, 6)])
def test_beside_a_singular_point_no_more_terms_are_asked_for(c, degrees):
    message = warning_of(resum(c), np.radians(degrees))
    assert "singular" in message and "0.05°" in message
    assert "more terms" not in message and "up to inf" not in message


def test_nor_are_they_beside_a_jump():
    assert "0.05°" in warning_of(resum(PULSE - np.eye(40)[0] / 2, basis="cosine"), 1)


def test_only_phase_shifts_are_called_waves():
    of_terms = warning_of(resum([1, -2, 0.5, 3]), 1)
    of_waves = warning_of(scattering.resum([1, -0.3, 0.5], 1), 1)
    assert "more terms" in of_terms and "wave" not in of_terms
    assert "more waves" in of_waves
