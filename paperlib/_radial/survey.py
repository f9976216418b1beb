"""The survey of a user's function: its samples, its round-off, and panels that resolve it.

Whatever stands in for the function, a panel or a series, must agree with these samples. So no
feature that one of them has seen is lost later.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import chebyshev

from .._checks import EPS, Array, warn
from . import panels
from .panels import nodes, width

# From the nodes of some panels and the values there: the phase that an error of 1 in each panel's
# values would give to a wave, for each unit of ln x.
Weight = Callable[[Array, Array], Array | float]

LOOKOUT = 30  # sample so many times further than is resolved, to refuse what is sharp there

_STEP = 0.004  # in ln x: a shell as thin as 0.5% of its radius holds a sample
_TOLERANCE = 1e-13  # radians, in a panel: a thousand panels still leave S good to 1e-9
_PROMISED = 1e-9  # radians: more roughness draws a warning
_HOPELESS = 0.01  # radians: more is refused
_PIECES = 16  # of a panel, in the search for singular points: a dozen rounds then reach round-off
_SINGULAR_POINTS = 50  # a function with more is noisy, or interpolates a table
_THIN = 0.02  # in ln x: a wider panel may fail only because the function oscillates
_MOST_PANELS = 1000  # that may fail at once when they are halved
_SCATTER = 4  # noise moves a sample so many times more than it moves a coefficient
_PROBE = 1e-5  # in ln x: no feature shows in a sixth difference over such steps
_ORDINARY = 4 * EPS  # round-off, relative to the terms of a formula that loses no digits
_MARGIN = 30  # the largest round-off, over the median of a few measurements


@dataclass(frozen=True)
class Survey:
    """A function of x, with its `values` at the samples `x`."""

    function: Callable[[Array], Array]
    x: Array
    values: Array

    @classmethod
    def of(
        cls, function: Callable[[Array], Array], edges: Array, near: float, far: float
    ) -> "Survey":
        """Sample it finely from `near` to `far`, and elsewhere at the nodes between `edges`."""
        coarse = np.r_[nodes(edges[:-1], edges[1:])[:, :-1].ravel(), edges[-1]]
        fine = np.exp(np.arange(np.log(near), np.log(far), _STEP))
        x = np.r_[coarse[coarse < fine[0]], fine, coarse[coarse > fine[-1]]]
        return cls(function, x, function(x))

    def part(self, samples: slice | Array) -> "Survey":
        """The same function, with only some of the samples."""
        return Survey(self.function, self.x[samples], self.values[samples])

    def held_value(self, limit: int) -> str:
        """For a message: a clause, if the function ends on a constant that is not its `limit`."""
        last, changes = self.values[-1], self.x[self.values != self.values[-1]]
        if last == limit or not np.isfinite(last) or not 0 < len(changes) < len(self.x) - 1:
            return ""
        return (
            f", but it stays at {last:.3g} beyond r = {changes[-1]:.3g}. "
            f"If that is np.interp holding its last value, pass it right={limit}"
        )

    def round_off(self) -> Array:
        """A bound on the round-off at each sample, for a function that is about 1 far away.

        It is read from differences over tiny steps, as Moré and Wild do. Far out, a formula that
        cancels turns into a staircase, whose treads hide the round-off. So the bound never falls,
        and round-off that has begun to grow is taken to go on growing, like x².
        """
        x = np.exp(np.arange(np.log(self.x[0]), np.log(self.x[-1]), 1 / 4))
        probes = self.function(x[:, None] * (1 + _PROBE * np.arange(7)))
        noise = np.abs(np.diff(np.nan_to_num(probes, posinf=0, neginf=0), 6)[:, 0])
        # Round-off persists over two e-folds, while a jump or a steep slope is met only once.
        noise = np.median(sliding_window_view(np.pad(noise, 4, "edge"), 9), axis=1)
        noise = noise / np.sqrt(comb(12, 6))
        growing = noise > np.maximum(2 * np.r_[np.full(8, np.inf), noise[:-8]], _ORDINARY)
        level, rate = np.maximum.accumulate([noise, growing * noise / x**2], axis=1)
        i = np.searchsorted(x[:-1], self.x)
        return _MARGIN * np.maximum(level[i], rate[i] * self.x**2)

    def resolve(self, edges: Array, weight: Weight, farthest: float) -> tuple[Array, float]:
        """More edges, on which the function is resolved, and its roughness: what they miss.

        Beyond `farthest`, no panel is made narrow. The roughness is infinite if there is no hope.
        """
        tolerance = _TOLERANCE
        errors = self._missed(edges[:-1], edges[1:], weight, tolerance)
        if not len(failing := np.flatnonzero(errors > tolerance)):
            return edges, errors.sum()
        span = edges[failing[0] : failing[-1] + 2]
        elsewhere = errors[: failing[0]].sum() + errors[failing[-1] + 1 :].sum()
        while tolerance < _HOPELESS:
            # 1. Find the jumps and kinks. Every panel costs a step, so keep only the last edges.
            limits = weight, farthest, tolerance
            _, breaks, missed = self._split(span, *limits, _PIECES, _SINGULAR_POINTS)
            # 2. Between those, halve the panels until they are resolved.
            if missed < np.inf:
                kept, _, left = self._split(np.union1d(span, breaks), *limits, 2, _MOST_PANELS)
                roughness = tolerance - _TOLERANCE + elsewhere + max(missed, left)
                if roughness < _HOPELESS:
                    return np.union1d(edges, kept), roughness
            # 3. Or else it is noisy. All that narrow panels miss, but for a few jumps, is noise.
            narrow = np.union1d(span, self.x[::_PIECES].clip(span[0], span[-1]))
            noise = np.sort(self._missed(narrow[:-1], narrow[1:], weight, np.inf))[:-4].sum()
            tolerance = max(10 * tolerance, noise)
        return edges, np.inf

    def _split(
        self, edges: Array, weight: Weight, farthest: float, limit: float, pieces: int, most: int
    ) -> tuple[Array, Array, float]:
        """Split panels until each misses less than `limit`, or over `most` thin ones fail at once.

        Returns all the edges, those of the smallest panels that were split, and the error left.
        """
        a, b, parents = edges[:-1], edges[1:], np.empty((0, 2))
        breaks, left = parents, 0.0
        while len(a):
            errors = self._missed(a, b, weight, limit)
            fails = (errors > limit) & ((a < farthest) | (b - a > farthest / 4))
            left += errors[~fails].sum()
            if len(parents):
                if (fails & (width(a, b) < _THIN)).sum() > most:
                    return edges, breaks, np.inf
                breaks = np.r_[breaks, parents[~fails.reshape(-1, pieces).any(axis=1)]]
            cuts = nodes(a[fails], b[fails], np.linspace(0, 1, pieces + 1))
            a, b, parents = cuts[:, :-1].ravel(), cuts[:, 1:].ravel(), cuts[:, [0, -1]]
            edges = np.r_[edges, a]
        return np.unique(edges), breaks, left

    def _missed(self, a: Array, b: Array, weight: Weight, limit: float) -> Array:
        """The phase that each panel misses, beyond the round-off in the function and in x.

        That shows in its last Chebyshev coefficients, or in its mean distance from the samples.
        They are not consulted if the coefficients already miss more than `limit`.
        """
        x, h = nodes(a, b), width(a, b)
        values = self.function(x)
        series = panels.coefficients(values)
        scale = weight(x, values) * h * (h > 8 * _ORDINARY)
        round_off = 2 * _ORDINARY * np.abs(values).max(axis=1)
        missed = np.abs(series[:, -4:]).max(axis=1)
        first, after = np.searchsorted(self.x, [a, b])
        if (counts := (after - first) * (scale * (missed - round_off) <= limit)).any():
            panel = np.repeat(np.arange(len(a)), counts)
            i = np.arange(len(panel)) + (after - counts.cumsum())[panel]
            place = 2 * width(a[panel], self.x[i]) / h[panel] - 1
            polynomial = chebyshev.chebval(place, series.T.repeat(counts, axis=1), tensor=False)
            distance = np.abs(polynomial - self.values[i]) / counts[panel]
            missed = np.maximum(missed, np.bincount(panel, distance, len(a)) / _SCATTER)
        return scale * np.maximum(missed - round_off, 0)


def check_roughness(name: str, roughness: float, farthest: float) -> None:
    """Refuse a function that could not be resolved, and warn if its panels miss too much."""
    if roughness == np.inf:
        raise ValueError(f"{name} is too rough to resolve, or is sharp beyond r = {farthest:.3g}")
    if roughness > _PROMISED:
        warn(f"the {name} is rough, so its phase shifts are uncertain by {roughness:.1g}")
