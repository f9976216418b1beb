"""Reading the noise from the terms themselves, when the caller has not declared it.

Noise shows as a residual that larger fits do not lower
(compare Moré and Wild, SIAM J. Sci. Comput. 33 (2011) 1292).
"""

from dataclasses import replace

import numpy as np

from .._checks import Array
from .models import Fit, refit
from .terms import Terms

_NOTABLE = 1e-13  # of the largest term: smaller scatter is counted, but not worth a mention
_FEWEST_TERMS = 15  # in fewer, terms that are merely intricate look like noise
_SPARE = 8  # equations beyond its unknowns, for a fit's residual to measure the noise
_STILL_FALLING = 10  # a fit's own error falls by more than this when it uses up half of those
_ALIKE = 1.2  # chance makes the residuals of pure noise differ by this factor
_INTRICATE = 2e-3  # a greater relative misfit, in terms that die away, is structure and no noise
_MOST = 0.03  # a greater one is never taken for noise
_ABSORBED = 2  # the best of many fits has followed part of the noise


def with_scatter(terms: Terms, fits: list[Fit]) -> Terms:
    """The terms with their scatter about the fits, if that exceeds the noise that was known."""
    if terms.declared or not fits or np.count_nonzero(terms.c) < _FEWEST_TERMS:
        return terms
    if not 2 * _ABSORBED < _residuals(fits)[1] < np.inf:
        return terms
    given = fits[0].terms
    scatter = _ABSORBED * _scatter(given, fits)
    largest = (scatter * np.abs(given.weights[: len(given)])).max()
    if largest < 2 * _ABSORBED * given.c_noise.max():
        return terms
    scatter = np.pad(scatter, (0, len(terms) - len(given)), mode="edge")
    words = (f"scatter of up to {largest / np.abs(terms.c).max():.0e} of the largest term",)
    return replace(terms, scatter=scatter, assumed=terms.assumed + words * bool(largest > _NOTABLE))


def _scatter(terms: Terms, fits: list[Fit]) -> Array:
    """The scatter of each u_l, which may be of one size in every c_l, or in proportion to each."""
    # 1. Fit again with either shape of noise. The true shape gives residuals that are most alike.
    closest = sorted((f for f in fits if f.spare >= _SPARE), key=lambda f: f.residual)
    weights = np.abs(terms.weights[: len(terms)])
    added, proportional = np.where(weights > 0, 1 / weights, 0), np.abs(terms.u)
    if_added = _residuals(refit(closest, terms, added))
    # Terms that are mere round-off say nothing of the relative noise in the large ones.
    cut = terms.first(terms.up_to(terms.prominent))
    if_proportional = _residuals(refit(closest, cut, proportional[: len(cut)]))
    alike = _ALIKE * np.fmin(if_added[2] / if_added[1], if_proportional[2] / if_proportional[1])

    # 2. A residual is noise only if a larger fit hardly lowers it, and the terms can hold it.
    sizes = np.abs(terms.c[terms.sequences])
    last_terms, smaller_terms = 3 * sizes[:, -4:].max(), 5 * np.quantile(sizes, 0.25)
    room = min(last_terms, smaller_terms, _MOST * np.abs(terms.c[1:]).max())
    scatter = np.zeros(len(terms))
    large, medium, small = if_added
    if medium < min(_STILL_FALLING * large, room) and small / medium <= alike:
        scatter = medium * added
    large, medium, small = if_proportional
    plausible = small < _STILL_FALLING * large and medium < np.clip(last_terms, _INTRICATE, _MOST)
    if plausible and small / medium <= alike:
        scatter = np.maximum(scatter, medium * proportional)
    return scatter


def _residuals(fits: list[Fit]) -> list[float]:
    """The least residuals of large, medium and small fits, which spare ever more equations."""
    residual, spare = np.reshape([(f.residual, f.spare) for f in fits], (-1, 2)).T
    spares = _SPARE / 2, _SPARE, max(spare.max(initial=0) / 2, _SPARE)
    return [np.fmin.reduce(residual[spare >= n], initial=np.inf) for n in spares]
