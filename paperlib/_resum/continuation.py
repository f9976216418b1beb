"""The first rival: the series continued by its best tails, as far as each angle needs."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._checks import Array
from .._threads import cached_property
from . import filters, remainder, singular, tails
from .choice import Candidate, better
from .models import Fit
from .ratio import EXACT
from .terms import Terms

NEAREST = np.radians(0.05)  # to a singular point, for the longest tail to reach round-off
# A tail is made longer only at the angles that need it. Long ones are costly, so fewer are used.
_TAILS_OF_LENGTH = {160: 8, 640: 8, 2560: 4, 10_240: 4, 40_960: 2, 163_840: 2}
SHORT, _, _MEDIUM, LONG, _, _LONGEST = _TAILS_OF_LENGTH
_ALIKE = 1e-4  # tails that differ by more at the end of LONG cannot gain from being longer
_RESOLVED = 30  # a tail of n terms cannot settle within _RESOLVED/n radians of a singular point
_CLEARLY = 10  # one error is clearly the larger if it exceeds another this many times
_BLOCK = 2**20  # basis values held at a time


def blocks(indices: Array, size: int) -> list[Array]:
    """So many angles at a time that a table of `size` basis functions stays small."""
    step = _BLOCK // max(size, 512)
    return [indices[i : i + step] for i in range(0, len(indices), step)]


class _Mean(NamedTuple):
    """The mean of the sums with tails of one length, at each of some angles."""

    value: Array
    bias: Array  # its error from truncation
    spread: Array  # its error from prediction
    truncation: Array  # that of the best tail alone
    move: Array  # the least by which a tail's sum moves under hold-outs
    noise: Array


@dataclass(frozen=True, eq=False)
class Continuation:
    """A series with its best tails, of which there may be none."""

    terms: Terms
    fits: list[Fit] = field(default_factory=list)
    trial: Candidate | None = None  # their sum at the trial angles
    widening: float = 1  # of their error estimate, by the backtest
    exact: bool = False  # whether their sum is good to round-off
    confirmed: bool = False  # whether it changes the partial sum by far more than its own error
    _continued: dict[int, tuple[list[Fit], Array]] = field(default_factory=dict)
    _verdicts: dict[float, bool] = field(default_factory=dict, init=False)  # of `_unbounded`

    def continued(self, length: int) -> tuple[list[Fit], Array]:
        """As `tails.continued`, kept for later calls."""
        if length > LONG:
            return _continued_far(self, length)
        if length not in self._continued:
            most = _TAILS_OF_LENGTH[length]
            self._continued[length] = tails.continued(self.terms, self.fits, length, most)
        return self._continued[length]

    def _of_peers(self, length: int) -> tuple[list[Fit], Array]:
        """The tails that have a vote on what lies far ahead. A spurious root makes some rise."""
        fits, u = tails.continued(self.terms, tails.peers(self.fits), length, len(self.fits))
        if fits and self.terms.bounded:
            ends = np.abs(u[..., -length // 2 :]).max(axis=(1, 2))
            low = np.flatnonzero(ends < np.abs(self.terms.u).max())
            return [fits[i] for i in low], u[low]
        return fits, u

    @cached_property
    def alike(self) -> list[Fit]:
        """The best fit whose long tail others confirm, and a typical one of those; or none.

        The fits of rounded terms can all end alike and be wrong, so the terms must be exact too.
        """
        terms, last = self.terms, self.terms.quarter()
        if np.maximum(terms.noise, terms.scatter)[last].max() > EXACT * np.abs(terms.u[last]).max():
            return []
        fits, u = self._of_peers(LONG)
        ends = u[..., -LONG // 2 :]
        for i, end in enumerate(ends):
            apart = np.abs(ends - end[0]).max(axis=(1, 2)) / np.abs(end).max()
            others = [fits[j] for j in np.argsort(apart) if j != i and apart[j] < _ALIKE]
            if apart[i] < _ALIKE and (others or len(fits) == 1):
                return [fits[i], *others[len(others) // 2 :][:1]]
        return []

    @cached_property
    def _resolution(self) -> float:
        """The least distance from an unbounded point that the tails reach before they part."""
        horizon = tails.horizon(self.terms, tails.peers(self.fits), LONG)
        return min(_RESOLVED / horizon, singular.BESIDE)

    @cached_property
    def candidates(self) -> Array:
        """The angles at which confirmed fits allow a singular point."""
        return singular.candidates(self.terms, tails.peers(self.fits) if self.confirmed else [])

    @cached_property
    def singular_points(self) -> Array:
        """Those of the `candidates` that the tails bear out."""
        fits, u = self._of_peers(LONG)
        if not fits:  # they all ran away
            fits, u = self._of_peers(SHORT)
        points = self.candidates if fits else np.empty(0)
        return np.array([point for point in points if singular.borne_out(self.terms, u, point)])

    def unbounded_near(self, theta: Array) -> Array:
        """The points beside any of these angles at which the function seems to be unbounded."""
        points = np.union1d([0.0], self.candidates if self.candidates.size else [np.pi])
        near = points[singular.distance(self.terms.basis, points, theta) < singular.BESIDE]
        for point in set(near) - set(self._verdicts):
            self._verdicts[point] = self._unbounded(point)
        return np.array([point for point in near if self._verdicts[point]])

    def _unbounded(self, point: float) -> bool:
        """Tails that agree decide. Terms that only look divergent may yet begin to fall."""
        terms = self.terms
        if terms.at_round_off:
            return False
        if not (self.trial and self.confirmed):
            return singular.unbounded_by_terms(terms, point)
        fits, u = self.continued(_MEDIUM)
        u = u[: len(tails.peers(fits))]
        grows, agreed = singular.unbounded_by_tails(terms, u, point) if fits else (False, False)
        if agreed:
            return grows
        # Terms whose phase turns, as Coulomb's does, need not add up in step to diverge.
        large = _CLEARLY * np.abs(terms.u[terms.quarter()]).max() > np.abs(terms.u).max()
        suspect = grows if fits and self.exact else singular.unbounded_by_terms(terms, point)
        return (suspect or (large and not terms.bounded)) and not self._summable(point)

    def _summable(self, point: float) -> bool:
        """Whether the tails know what they add at the point, or beside it if there that is 0."""
        terms, theta = self.terms, point + np.array([0, 1e-6])
        predicted = self._lengthened(theta, gap=np.full(2, np.inf))
        plain = remainder.partial_sum(terms, theta, terms.functions_near(theta))
        return bool((_CLEARLY * predicted.error < predicted.distance(plain)).any())

    def at(self, theta: Array, unbounded: Array) -> Candidate | None:
        """The mean of the tails' sums, if there are any tails."""
        if not self.trial:
            return None
        terms, gap = self.terms, singular.distance(self.terms.basis, theta, unbounded)
        predicted = self._lengthened(theta, gap)
        if unbounded.size:
            predicted = predicted.untrusted(gap < self._resolution)
        least = terms.least_error(theta, tails.trial_angles(terms.basis), self.trial.error)
        return predicted._replace(error=np.fmax(predicted.error, self.widening * least))

    def _lengthened(self, theta: Array, gap: Array) -> Candidate:
        """The mean of the tails' sums, with longer tails until each angle has settled.

        `gap` is the distance of each angle from the nearest unbounded point.
        """
        best = Candidate(*(np.full(len(theta), x) for x in (np.nan + 0j, np.inf, np.inf)))
        at, least = np.arange(len(theta)), np.zeros(len(theta))
        for length in _TAILS_OF_LENGTH:
            if not (at.size and self.continued(length)[0]):
                break
            new = self._mean(length, theta[at])
            too_short = gap[at] < min(_RESOLVED / length, singular.BESIDE)
            # At 0° and 180° only the longest sum can show that the series converges.
            in_step = np.abs(np.sin(theta[at])) * length <= 1
            shorter = Candidate(best.value[at], best.score[at], best.error[at]).untrusted(in_step)
            # Tails that move by more than the shorter sum's whole error cannot overrule it.
            bias = np.where(new.move > shorter.error, np.inf, new.bias)
            # The widening is no part of the score: the rivals have had no backtest.
            longer = Candidate(new.value, bias + new.spread, bias + self.widening * new.spread)
            longer = better(longer.untrusted(too_short), shorter)
            best.value[at], best.score[at], best.error[at], _ = longer
            # Some tails run away beyond this length, and those that stay can hide the spread.
            if length == _MEDIUM and not self.exact:
                least[at] = np.where(bias < new.spread, new.spread, 0)
            if length < LONG:
                at = at[too_short | ~(new.truncation <= new.move)]
            else:
                needed = too_short | (bias > _CLEARLY * (new.move + new.noise))
                at = at[needed & self._in_reach(theta[at])]
        return best.at_least(least)._replace(method="continuation in l")

    def _mean(self, length: int, theta: Array) -> _Mean:
        terms, (fits, u) = self.terms, self.continued(length)
        c = u * terms.weights(u.shape[-1])
        parts = [filters.with_tails(terms, c, at) for at in blocks(theta, c.shape[-1])]
        sums, truncation, moves, noise = map(np.hstack, zip(*parts, strict=True))
        if not terms.bounded:
            unreached = filters.unreached(terms, c[:, 0])[:, None]
            truncation = np.where(np.cos(theta) > np.cos(unreached), np.inf, truncation)
        value, bias, spread = tails.mean(fits, sums, truncation, moves + noise)
        return _Mean(value, bias, spread, truncation[0], moves.min(axis=0), noise.min(axis=0))

    def _in_reach(self, theta: Array) -> Array:
        """Which angles are far enough from any singular point for the longest tail to settle."""
        points = np.r_[0, np.pi, self.candidates]
        return singular.distance(self.terms.basis, theta, points) > _RESOLVED / _LONGEST


@lru_cache(maxsize=2)
def _continued_far(continuation: Continuation, length: int) -> tuple[list[Fit], Array]:
    """Tails that are too large for every sum to keep its own."""
    return tails.continued(continuation.terms, continuation.alike, length, _TAILS_OF_LENGTH[length])
