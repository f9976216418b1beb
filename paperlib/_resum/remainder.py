"""The partial sum, and how much the missing terms can add to it.

Here `functions` is [term, side, angle], as from `Terms.functions_near`.
"""

import numpy as np

from .._checks import EPS, Array
from .._series import combine
from .comparison import PLAIN, Candidate
from .filters import MOST_STEPS, SAFETY, geometric, noise_in_sum
from .terms import Terms


def partial_sum(terms: Terms, theta: Array, functions: Array) -> Candidate:
    """The partial sum. Its `score` is the likely sum of the missing terms, with no margin."""
    value = combine(terms.c[None], functions[:, 0])[0]
    noise = noise_in_sum(terms, functions[:, 0]) + 2 * EPS * np.abs(value)
    if terms.ended and not terms.padded:
        hidden = sunk(terms, theta, functions)
        return Candidate(value, hidden + noise, SAFETY * np.hypot(hidden, noise), PLAIN)

    # 1. The missing terms are likely to continue the last quarter, less any term that stands out.
    given = terms.first(terms.signal)
    usual = given.c * np.fmin(given.envelope / np.abs(given.c), 1)
    likely = _move(usual, given.quarter(), functions) * _missing_share(given, usual)

    # 2. At most they add a few more such quarters. Within a wavelength of 0° or 180° nothing
    # oscillates, and they can add many. They cannot add more than their absolute sum.
    last, before = (_move(given.c, given.quarter(back), functions) for back in (0, 1))
    period = terms.period(theta)
    many = np.fmax(np.fmin(geometric(last / before), period), MOST_STEPS)
    quarters = np.where((period > terms.degree) & (last > 0), many, SAFETY)
    size, count = _left_out(terms, functions)
    bound = np.fmin(quarters * last, size * count)
    return Candidate(value, likely + noise, SAFETY * (bound + noise), PLAIN)


def sunk(terms: Terms, theta: Array, functions: Array) -> Array:
    """What the terms that have sunk under the noise are likely to add: half of the most."""
    if not terms.ended:
        return np.zeros(len(theta))
    size, count = _left_out(terms, functions)
    return np.where(size > 0, size / 2 * np.minimum(count, terms.period(theta)), 0)


def _move(c: Array, at: Array, functions: Array) -> Array:
    """How far the partial sums move near each angle, at most, as the terms `at` are taken off."""
    moves = np.cumsum(c[at[::-1], None, None] * functions[at[::-1]], axis=0)
    return np.abs(moves).max(axis=(0, 1), initial=0)


def _missing_share(terms: Terms, c: Array) -> float:
    """The norm of the missing terms, over that of the last quarter of those given.

    By Parseval's theorem each term adds its own energy. The energy of the last m terms, and of the
    m before, start a geometric series, for the first of m = 3, 6, 12 ... that shows a clear fall.
    The terms before those must fall too, or it may be only the node of a beat. A shorter stretch
    that did not fall is likely to be followed by at least a quarter of its energy.
    """
    energy = np.abs(c) ** 2 / terms.basis.weights(len(c))
    quarter = energy[terms.quarter()].sum()
    energy = np.bincount(terms.basis.degrees(len(c)), energy)[:0:-1]  # by degree, from the last
    missing, least = 2 * quarter, 0  # with no clear fall, about as much as for a jump
    m = terms.spacing * np.clip(len(energy) // (2 * terms.spacing), 1, 3)
    while 2 * m <= len(energy):
        last, before = energy[:m].sum(), energy[m : 2 * m].sum()
        earlier = energy[2 * m : 3 * m].sum() if 3 * m <= len(energy) else np.inf
        if 4 * last < before < earlier / 2:
            missing = min(missing, max(last**2 / (before - last), least))
            break
        m, least = 2 * m, last / 4
    return np.sqrt(missing / quarter) if quarter else 0.0


def _left_out(terms: Terms, functions: Array) -> tuple[Array, float]:
    """The size of the terms where they end or sink under the noise, and how many such are left.

    Terms that fall like n^−p add up to n/(p − 1) times the first that is left out. The power p is
    read from their last fall by a factor of 4.
    """
    sizes, n = np.abs(terms.c), terms.signal
    if terms.ended and not terms.padded:
        size = max(sizes[n:].max(), SAFETY * terms.c_noise[n], EPS * sizes.max())
    else:
        # Near the node of a beat the last terms are small, but only in proportion to its distance.
        given = terms.first(n)
        few, many = 2 * given.spacing * terms.basis.per_degree, given.stretch(2)
        size = min(sizes[:n][-many:].max(), sizes[:n][-few:].max() * many / few)
    at_angles = size * np.abs(functions[-2 * terms.basis.per_degree :, 0]).max(axis=0)
    larger = np.flatnonzero(sizes > 4 * size)
    if not larger.size:
        return at_angles, np.inf if terms.present.size else 1
    power = np.log(4) / np.log((n + 1) / (larger[-1] + 1))
    return at_angles, n / terms.stride / (power - 1) if power > 1.1 else np.inf
