"""A user's potential, checked and made ready for the radial equation."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._checks import Array, warn
from .._radial import Equation, functions, panels

_EDGES = np.exp(np.r_[-33:-12:3, -12:24, 24:70:3])  # in units of 1/k
_WALL = 1e28  # r²V, at which a wave gets no further into a wall than round-off
_CORE = 60  # e-folds of barrier, inside which nothing matters


def continued(potential: Callable, k: float) -> Callable:
    """The potential, continued as a series in 1/r beyond any radius at which it overflows."""
    V, r = partial(functions.sample, potential, "potential"), _EDGES / k
    last = np.flatnonzero(~np.isnan(V(r))).max(initial=0)
    if last == len(r) - 1 or not functions.overflows(potential, r[last + 1]):
        return potential
    limit = functions.boundary(lambda r: np.isnan(V(r)), r[last], r[last + 1])
    r = np.linspace(limit / 1.3, limit, 50)
    with np.errstate(all="ignore"):
        charge = r * V(r) * (abs(limit * V(limit)) > 1e-16 * k)  # 0 if it dies out, however late
        series = functions.series_at_infinity(r, charge, 1e-14 * (k + np.abs(charge)), 6)
    if series is None:
        raise ValueError(f"potential overflows at r = {limit:.3g}, before it is a series in 1/r")
    return lambda r: np.where(r > limit, series(1 / r) / r, V(np.minimum(r, limit)))


def equation(potential: Callable, k: float) -> Equation:
    """The radial equation of a potential that can be scattered from."""
    potential, farthest = continued(potential, k), panels.FARTHEST / k
    unchecked = partial(functions.sample, potential, "potential")

    def checked(r: Array) -> Array:
        V, wall = unchecked(r), _WALL / np.minimum(r, farthest) ** 2
        V = np.where(V.real > wall, wall, V)
        if (bad := ~np.isfinite(V)).any():
            functions.overflows(potential, r[bad][0])  # any error of its own tells the cause best
            raise ValueError(f"potential must be finite, but is NaN or −inf at r = {r[bad][0]:.3g}")
        return V

    def phase(r: Array) -> Array:
        V = checked(r)
        # V over the local wave number, which V itself raises only if the panel is wide enough.
        own = np.minimum(np.sqrt(np.abs(V)), np.abs(V) * np.ptp(r, axis=1, keepdims=True))
        return r * V / (k + 1 / r + own).max(axis=1, keepdims=True)

    nearer, last = _EDGES[[-3, -1]] * unchecked(_EDGES[[-3, -1]] / k) / k**2  # each is 2η
    if abs(last) > 1e-6 + 1.01 * abs(nearer) or np.isinf(last):
        raise ValueError("potential must fall off at least as fast as 1/r")
    start = _start(unchecked, k)
    edges = np.r_[start, _EDGES[start * k < _EDGES] / k]
    edges, roughness = panels.resolve(phase, edges, 1e-5 / k, farthest, "potential")
    if abs(last - nearer) > 1e-9 + roughness:
        warn("rV settles so slowly that the phase shifts hold only up to a common constant")
    return Equation(lambda r: (0 * r, checked(r), r**-2), k, edges, roughness + abs(last - nearer))


def _start(potential: Callable, k: float) -> float:
    """A radius that is as good as the origin, or lies deep in a repulsive core."""
    r = np.geomspace(_EDGES[0], panels.FARTHEST, 1000) / k
    V = potential(r)
    with np.errstate(all="ignore"):
        decay = np.where(np.isposinf(V.real), np.inf, np.sqrt(V - k * k + 0j).real)
        depth = np.nancumsum((np.minimum(decay[1:], decay[:-1]) * np.diff(r))[::-1])[::-1]
    if depth[0] > _CORE:
        return r[np.flatnonzero(depth > _CORE)[-1]]
    # A formula such as 1/(exp(r) − 1) has no value where r is below round-off.
    first = np.flatnonzero(~np.isfinite(V) & (k * r < 1e-8)).max(initial=-1) + 1
    if (r**2 * V.real)[first] < -0.25 - 1e-15:
        raise ValueError("potential pulls the wave into the origin: r²V is below −1/4 there")
    return r[first]
