"""`pade` and its error estimate over the gallery of closed forms."""

from functools import partial

import numpy as np

from paperlib import pade
from paperlib.supplement.gallery import SERIES, rounded
from paperlib.supplement.peers import best_reduction, largest_error

from .rows import Row, at_least, estimate_over_error, estimate_rows, worst_case

THETA = np.radians(np.linspace(20, 180, 161))


def gains():
    """For each series, the error of the best series reduction from 40 terms, over ours."""
    for coefficients, exact in SERIES.values():
        c, f = coefficients(40), exact(THETA)
        yield largest_error(best_reduction(c, THETA, f), f) / largest_error(pade(c)(THETA), f)


def accuracy():
    gain = np.array(list(gains()))
    mean = np.exp(np.log(gain).mean())
    yield at_least("Gain over series reduction", mean, 200, f"> {mean // 100 * 100:.0f}×")
    yield Row("Series on which it gains", f"{(gain >= 1).sum()} of 12", "all", gain.min() >= 1)


def estimates(digits):
    """At 20, 40 and 100 terms, with any rounding declared."""
    ratios = []
    for coefficients, exact in SERIES.values():
        for terms in (20, 40, 100):
            c, noise = rounded(coefficients(terms), digits)
            ratios.append(estimate_over_error(pade(c, noise=noise), THETA, exact(THETA)))
    name = f"{digits} figures" if digits else "Clean"
    yield from estimate_rows(name, ratios, covered=0.95, median=100)
    yield worst_case(name, ratios)


SECTIONS = [accuracy, *(partial(estimates, digits) for digits in (None, 6, 4))]
