"""The curves behind the book's sliders, in the form that book/_static/explorer.js draws.

A frame is one setting of the sliders, the last slider running fastest. Values are logarithms to
base 10, and a curve with one frame stays still.
"""

import html
import itertools
import json
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import blackhole, pade, partial_sum
from . import gallery

_DEGREES = np.arange(10, 180.1, 0.5)
_THETA = np.radians(_DEGREES)


def _curve(style: str, label: str, frames: ArrayLike) -> dict[str, Any]:
    logarithms = np.log10(np.maximum(np.atleast_2d(frames), 1e-20))
    return {"style": style, "label": label, "frames": logarithms.round(3).tolist()}


def _terms() -> dict[str, Any]:
    counts = range(4, 61)
    coefficients, amplitude = gallery.coulomb(1)
    exact = np.abs(amplitude(_THETA)) ** 2
    plain = np.abs([partial_sum(coefficients(n), _THETA) for n in counts]) ** 2
    with warnings.catch_warnings():  # a stray pole is there for the reader to see
        warnings.filterwarnings("ignore", ".*has a pole")
        ratio = np.abs([pade(coefficients(n))(_THETA) for n in counts]) ** 2
    sums = [("partial", "partial sum", plain), ("pade", "Padé approximant", ratio)]
    values = [_curve("exact", "exact", exact), *(_curve(*each) for each in sums)]
    errors = [_curve(style, label, np.abs(sigma / exact - 1)) for style, label, sigma in sums]
    return {
        "degrees": _DEGREES.tolist(),
        "sliders": [{"label": "Terms", "values": list(counts), "start": 4}],
        "panels": [
            {"label": "dσ/dΩ", "decades": [-2, 4], "curves": values},
            {"label": "relative error", "decades": [-12, 4], "curves": errors},
        ],
    }


def _black_hole() -> dict[str, Any]:
    charges = [0, 0.25, 0.5, 0.75, 0.9, 0.99, 1]
    frequencies = [0.01, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3]
    settings = itertools.product(charges, frequencies)
    sigma = [blackhole.cross_section(_THETA, omega, charge=q) for q, omega in settings]
    newtonian = np.sin(_THETA / 2) ** -4
    curves = [_curve("exact", "Newtonian", newtonian), _curve("neutral", "true", sigma)]
    return {
        "degrees": _DEGREES.tolist(),
        "sliders": [
            {"label": "Charge Q/M", "values": charges, "start": 0},
            {"label": "Frequency Mω", "values": frequencies, "start": frequencies.index(1)},
        ],
        "panels": [{"label": "(dσ/dΩ) / M²", "decades": [-2, 4], "curves": curves}],
    }


BY_NAME = {"terms": _terms, "black-hole": _black_hole}


def markup(name: str) -> str:
    """One line of HTML that holds the curves. Its text shows until the script has run."""
    data = json.dumps(BY_NAME[name](), allow_nan=False, separators=(",", ":"))
    advice = "The sliders appear here once you have run the notebook, or trusted it."
    return f'<div class="explorer" data-explorer="{html.escape(data)}">{advice}</div>'
