"""Comparing sums: the rivals with one another, and the best of them with the partial sum.

The given terms are facts, and the partial sum holds them all. So it is the default, and a rival
must show both that the missing terms can explain its change, and that the change is significant.
"""

from typing import NamedTuple

import numpy as np

from .._checks import Array

SAFETY = 3  # every error estimate is this many times what was measured
SIGNIFICANT = 0.5  # of an error estimate, which is usually ten times the error or more
CONFIRMED = 30  # error estimates: a greater change is not the luck of the best of many fits


class Candidate(NamedTuple):
    """One way of summing the series, at each of some angles."""

    value: Array
    score: Array  # its own estimate of its error, by which candidates compete
    error: Array  # the error that it can vouch for: infinite where it may be blind to something
    method: Array | str = ""

    def distance(self, other: "Candidate") -> Array:
        return np.abs(other.value - self.value)

    def untrusted(self, where: Array | bool = True) -> "Candidate":
        return self._replace(error=np.where(where, np.inf, self.error))


def either(taken: Array, one: Candidate, other: Candidate) -> Candidate:
    """`one` where it is `taken`, and `other` elsewhere.

    By the triangle inequality, the error of either value, plus their distance, serves for both.
    """
    winner = Candidate(*(np.where(taken, *pair) for pair in zip(one, other, strict=True)))
    losers_error = np.where(taken, other.error, one.error)
    return winner._replace(error=np.fmin(winner.error, losers_error + one.distance(other)))


def better(trusted: Candidate, other: Candidate) -> Candidate:
    """The value with the smaller score.

    The `other` is wrong by at least their distance, less the error of the `trusted` one, here taken
    as twice its score.
    """
    least = other.distance(trusted) - 2 * trusted.score
    other = other._replace(score=np.fmax(other.score, least), error=np.fmax(other.error, least))
    return either(other.score < trusted.score, other, trusted)


def within_reach(rival: Candidate, plain: Candidate, unless_below: Array | float = 0) -> Candidate:
    """The rival, out of the contest wherever the missing terms cannot explain its change.

    One that keeps every given term may stay in if its score is below `unless_below`.
    """
    admitted = (rival.distance(plain) <= SAFETY * plain.score) | (rival.score < unless_below)
    return rival._replace(score=np.where(admitted, rival.score, np.inf))


def significance(rival: Candidate, plain: Candidate) -> Array:
    """The change that a rival makes to the partial sum, in units of its score."""
    return np.nan_to_num(rival.distance(plain) / rival.score)
