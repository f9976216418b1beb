"""Waves that can be solved for, and the one loop that adds them until a result has settled.

Waves that die away are added until they have, and then the plain sum is the answer. Before that, or
if they never do, a smooth filter gives the sum at all but the smallest angles. Both sums are linear
in S, and so are smooth in a model's parameters. Only what they cannot settle is predicted.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from .._checks import Array
from .._series import filtered, inherited, named
from .._threads import one_thread
from .._uncertain import Uncertain
from ._collision import Collision
from ._integrals import added

_COMPUTED, _PREDICTED, _INTEGRATED = 1e-9, 3e-7, 3e-8  # the relative errors aimed at
_TURNS = 20  # radians that the terms must turn through, for a filter to show its own error
_QUIET = 5  # so many last waves below their noise have died away


@dataclass
class Source:
    """A potential or a metric. Its `first` waves include all that meet a feature of it."""

    first: Collision
    solve: Callable[[int], Collision]  # gives the waves with l below its argument
    most: int
    dies: bool  # whether S_l comes back to 1, to round-off, within so many waves
    filtered_from: float  # if it does not: the angle below which predicting is cheaper
    _solved: dict[int, Collision] = field(default_factory=dict)

    def _stages(self) -> Iterator[Collision]:
        """Twice as many waves each time, less any that would add nothing but their noise."""
        waves, count = self.first, self.first.step * len(self.first)
        while _needed(waves) > len(waves) and count < self.most:
            yield waves
            count = min(2 * count, self.most)
            waves = self._solved.get(count) or self._solved.setdefault(count, self.solve(count))
        yield waves.first(_needed(waves))

    @property
    def shown(self) -> Collision:
        """All the waves if they die away, or else the first."""
        return list(self._stages())[-1] if self.dies else self.first

    def _settle(
        self, estimate: Callable, items: Array, best: Uncertain, aim: float, predicts: bool = True
    ) -> None:
        """Add waves until the columns `items` of `best` have settled.

        `estimate(waves, items)` gives those columns, and the noise in each. If it `predicts`, two
        stages must confirm each other, and neither is better than their distance.
        """
        stages, before = self._stages(), _unknown(*best.value.shape)
        while len(items := items[_unsettled(best, aim)[items]]) and (waves := next(stages, None)):
            (now, noise), at = estimate(waves, items), np.s_[:, items]
            if predicts and _needed(waves) > len(waves):
                earlier = before.at(at)
                before.value[at], before.error[at] = now
                value, error = _better(now, earlier)
                apart = np.nan_to_num(np.abs(now.value - earlier.value), nan=np.inf, posinf=np.inf)
                now = Uncertain(value, np.maximum(error, apart))
            best.value[at], best.error[at] = _better(now, best.at(at))
            items = items[best.error[at].sum(axis=0) > 3 * noise]  # which would only grow

    @one_thread()
    def best_sum(self, theta: Array) -> tuple[Uncertain, str]:
        """The whole series, one row for each amplitude; and the method."""

        def computed(waves: Collision, at: Array) -> tuple[Uncertain, Array]:
            noise = _noise(waves, theta[at])
            if _needed(waves) <= len(waves):
                return Uncertain(waves.plain_sum(theta[at]), noise), noise.sum(axis=0)
            value, error = _filtered(waves, theta[at], spared=len(self.first))
            return Uncertain(value, error + noise), noise.sum(axis=0)

        def predicted(waves: Collision, at: Array) -> tuple[Uncertain, Array]:
            return waves.best_sum(theta[at])[0], _noise(waves, theta[at]).sum(axis=0)

        best, finite = _unknown(len(self.first.waves), len(theta)), ~self.first.singular(theta)
        reached = self.dies | (self.first.from_forward(theta) >= self.filtered_from)
        self._settle(computed, np.flatnonzero(finite & reached), best, _COMPUTED, predicts=False)
        left = finite & (np.isinf(best.error[0]) if self.dies else _unsettled(best, _PREDICTED))
        self._settle(predicted, np.flatnonzero(left), best, _PREDICTED)
        return best, "converged sum" + f", continued in l at {left.sum()} of the angles" * int(
            left.any()
        )

    @one_thread()
    def integrated(self) -> dict[str, Uncertain]:
        """The integrated cross sections that can be finite."""

        def estimate(waves: Collision, at: Array) -> tuple[Uncertain, Array]:
            integrals = [list(waves.integrals().values())[i] for i in at]
            noise = [np.linalg.norm([each.error for each in terms]) for terms in integrals]
            return Uncertain(*np.transpose(list(map(added, integrals)))[:, None]), np.array(noise)

        if self.dies:
            return self.shown.integrated()
        names = list(self.first.integrals())
        best = _unknown(1, len(names))
        self._settle(estimate, np.arange(len(names)), best, _INTEGRATED)
        return dict(zip(names, map(Uncertain, best.value[0].real, best.error[0]), strict=True))


def _unknown(*shape: int) -> Uncertain:
    return Uncertain(np.full(shape, np.nan + 0j), np.full(shape, np.inf))


def _better(new: Uncertain, old: Uncertain) -> Uncertain:
    better = new.error.sum(axis=0) <= old.error.sum(axis=0)
    return Uncertain(*(np.where(better, *pair) for pair in zip(new, old, strict=True)))


def _unsettled(best: Uncertain, aim: float) -> Array:
    return ~(best.error.sum(axis=0) <= aim * np.linalg.norm(best.value, axis=0))


def _needed(waves: Collision) -> int:
    """The number of waves that shows them to have died away. It exceeds their own, if they have not."""
    loud = np.any([np.abs(change) > 3 * noise for change, noise in waves.waves], axis=0)
    return np.flatnonzero(loud).max(initial=0) + 1 + _QUIET


def _noise(waves: Collision, theta: Array) -> Array:
    """What each amplitude inherits from the waves.

    Part of a solver's error is smooth in l, and so are the waves that have sunk below it. Those add
    up in step, for as many waves as a period of the functions holds.
    """
    rows = [
        np.concatenate(
            [inherited(noise, each) for _, each in named(basis).blocks(theta, len(noise))]
        )
        for (_, noise), basis in zip(waves.series(), waves.bases, strict=True)
    ]
    return np.array(rows) * np.sqrt(1 + 16 / np.maximum(waves.from_forward(theta), 1 / len(waves)))


def _filtered(waves: Collision, theta: Array, spared: int) -> Uncertain:
    """The sums under a smooth filter, which begins after so many waves."""
    if len(waves) <= spared:
        return _unknown(len(waves.waves), len(theta))
    sums = zip(waves.series(), waves.bases, strict=True)
    rows = [filtered(named(basis), c, theta, waves.step * spared) for (c, _), basis in sums]
    values, errors = np.swapaxes(rows, 0, 1)
    # Each wave feeds the angle by which the phase turns from it to the next. The filter damps the
    # second half of the waves, so it cannot reach their angles, nor those of the later ones.
    s, half = 1 + np.array([change for change, _ in waves.waves]), len(waves) // 2
    turn = np.abs(np.angle(s[:, half + 1 :] * s[:, half:-1].conj())).max() / waves.step
    turn += 2 * abs(waves.eta.value) / (waves.step * half)
    turns = (waves.from_forward(theta) - turn) * waves.step * (len(waves) - spared)
    return Uncertain(values, np.where(turns > _TURNS, errors.real, np.inf))
