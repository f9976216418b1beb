"""Reading the noise from the terms themselves, when the caller has not declared it.

It is a residual that larger fits do not lower (Moré and Wild, SIAM J. Sci. Comput. 33 (2011) 1292).
"""

from dataclasses import replace

import numpy as np

from .._checks import Array
from .._series import ROUND_OFF, SLACK
from .choice import SAFETY
from .models import Fit, refit
from .terms import QUADRATURE, Terms

_SPARE = 8  # equations beyond its unknowns, for a fit's residual to measure the noise
_STILL_FALLING = 10  # a fit's own error falls by more than this when it uses up half of those
_OVERFIT = 2  # the best of many fits has followed part of the noise
_BY_CHANCE = 1.2  # chance makes the residuals of pure noise differ by this factor
_MOST = 0.03  # a greater relative misfit is structure, and no noise
_INTRICATE = 2e-3  # and so is one that exceeds this, in terms that die away


def with_scatter(terms: Terms, fits: list[Fit]) -> Terms:
    """The terms with their scatter about the fits, if that exceeds the noise that was known."""
    if terms.declared or not SAFETY < _residuals(fits)[1] < np.inf:
        return terms
    given = fits[0].terms
    scatter = _OVERFIT * _scatter(given, fits)
    largest = (scatter * np.abs(given.w)).max()
    scatter = np.pad(scatter, (0, len(terms) - len(given)), mode="edge")
    words = (f"scatter of up to {largest / np.abs(terms.c).max():.0e} of the largest term",)
    assumed = terms.assumed + words if largest > SLACK * ROUND_OFF else terms.assumed
    return replace(terms, scatter=scatter, assumed=assumed)


def _scatter(terms: Terms, fits: list[Fit]) -> Array:
    """The scatter of each u_l, which may be of one size in every c_l, or in proportion to each."""
    # 1. Fit again with either shape of noise. The true shape gives residuals that are most alike.
    closest = sorted((f for f in fits if f.spare >= _SPARE), key=lambda f: f.residual)
    weights = np.abs(terms.w)
    added = np.where(weights > 0, 1 / weights, 0)
    if_added = _residuals(refit(closest, terms, added))
    if_proportional = _residuals(refit(closest, terms, np.abs(terms.u)))
    alike = _BY_CHANCE * np.fmin(if_added[2] / if_added[1], if_proportional[2] / if_proportional[1])

    # 2. A residual is noise only if a larger fit hardly lowers it, and it is small.
    scatter, room = np.zeros(len(terms)), _MOST * np.abs(terms.c[1:]).max()
    large, medium, small = if_added
    if medium < min(_STILL_FALLING * large, room) and small / medium <= alike:
        scatter = medium * added
    large, medium, small = if_proportional
    room = np.clip(SAFETY * np.abs(terms.c[terms.sequences[:, -4:]]).max(), _INTRICATE, _MOST)
    # The scatter of terms that are only round-off says nothing about the digits of the large ones.
    seen = np.abs(terms.u[len(terms) // 2 :]).max() > QUADRATURE * np.abs(terms.u).max()
    if seen and small < _STILL_FALLING * large and medium < room and small / medium <= alike:
        scatter = np.maximum(scatter, medium * np.abs(terms.u))
    return scatter


def _residuals(fits: list[Fit]) -> list[float]:
    """The least residuals of large, medium and small fits, which spare ever more equations."""
    residual, spare = np.reshape([(f.residual, f.spare) for f in fits], (-1, 2)).T
    spares = _SPARE / 2, _SPARE, max(spare.max(initial=0) / 2, _SPARE)
    return [np.fmin.reduce(residual[spare >= n], initial=np.inf) for n in spares]
