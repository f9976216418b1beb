"""A user's potential, surveyed and made ready for the radial equation."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._checks import Array, warn
from .._radial import FARTHEST, LOOKOUT, Equation, Survey, check_roughness, functions, series

# These radii are in units of 1/k.
_EDGES = np.exp(np.r_[-99:-12:3, -12:24, 24:70:3])
_ORIGIN = np.exp(-33)  # as good as r = 0, unless r²V is near −1/4
_FINE = 1e-12, LOOKOUT * FARTHEST  # no shell further in shifts a phase

_WALL = 1e28  # r²V, at which a wave gets no further into a wall than round-off
_CORE = 60  # e-folds of barrier, inside which nothing matters
_SETTLED = 1e-12  # radians: what starting away from the origin may cost
_CRITICAL = -0.25 - 1e-15  # r²V, with its round-off: below it, the wave falls into the origin
_DEAD = 1e-30  # of its largest value: so small a potential has died out
_SPECK = 1e-6  # of the potential's size: so small a core, where it has no value, is left out
_SPAN = 1.3  # a Woods–Saxon form has died out so many times nearer than it overflows
_CHARGE_NOISE = 1e-14  # the round-off in rV, relative to k + |rV|
_NO_CHARGE = 1e-16  # rV/k: so weak a tail shifts no phase beyond round-off
_DIED = 1e-24  # a last phase shift: a power tail that counts is not so small
_FAINT = 1e-11  # rV/k: the series after an overflow may invent so weak a tail


def surveyed(
    potential: Callable, k: float, edges: Array, fine: tuple[float, float], name: str = "potential"
) -> Survey:
    """Its survey, from the first radius that matters. `edges` and `fine` are in units of 1/k."""
    V = partial(functions.sample, potential, name)
    survey = Survey.of(V, edges / k, fine[0] / k, fine[1] / k)
    survey = _to_infinity(_to_origin(survey, potential), potential, k)
    # A formula such as 1/(exp(r) − 1) has no value where r is below round-off.
    r, known = survey.x, np.isfinite(survey.values)
    size = r[np.argmax(np.where(known & (k * r < 1), np.abs(survey.values) * (k * r) ** 3, 0))]
    speck = ~known & (r < max(_SPECK * size, _ORIGIN / k))
    return survey.part(slice(np.flatnonzero(speck).max(initial=-1) + 1, None))


def _to_origin(survey: Survey, potential: Callable) -> Survey:
    """Continue it as 0 if it dies out inwards, and then overflows, as 1 / math.exp(1 / r) does."""
    V, r, values = survey.function, survey.x, survey.values
    first = np.argmax(~np.isnan(values))
    largest = np.abs(values[np.isfinite(values)]).max(initial=0)
    died = first > 0 and abs(values[first]) <= _DEAD * largest
    if not died or not functions.overflows(potential, r[first - 1]):
        return survey
    return Survey(
        lambda x: np.where(x < r[first], 0, V(np.maximum(x, r[first]))),
        r,
        np.where(r < r[first], 0, values),
    )


def _to_infinity(survey: Survey, potential: Callable, k: float) -> Survey:
    """Continue it as a series in 1/r beyond any radius at which it overflows."""
    V, r = survey.function, survey.x
    last = np.flatnonzero(~np.isnan(survey.values)).max(initial=0)
    if last == len(r) - 1 or not functions.overflows(potential, r[last + 1]):
        return survey
    failure = functions.boundary(lambda r: np.isnan(V(r)), r[last], r[last + 1])
    limit = functions.before_overflow(potential, failure)
    end = Survey.of(V, np.array([limit / _SPAN, limit]), limit / _SPAN, limit)
    charge = end.x * end.values
    charge = charge * (abs(charge[-1]) > _NO_CHARGE * k)  # 0 if it dies out, however late
    tail = series.at_infinity(end.x, charge, _CHARGE_NOISE * (k + np.abs(charge)), 6)
    if tail is None:
        raise ValueError(f"potential overflows at r = {failure:.3g}, before it is a series in 1/r")
    return Survey(
        lambda x: np.where(x > limit, tail(1 / x) / x, V(np.minimum(x, limit))),
        r,
        np.where(r > limit, tail(1 / r) / r, survey.values),
    )


def finite(survey: Survey, potential: Callable, wall: Callable, name: str = "potential") -> Survey:
    """The survey of the potential cut off at the height `wall(r)`, which must then be finite."""

    def checked(r: Array, V: Array) -> Array:
        height = wall(r)
        V = np.where(V.real > height, height, V)
        if (bad := ~np.isfinite(V)).any():
            i = np.argmax(bad) or np.argmin(bad) - 1  # where it first fails, or ceases to
            radius, cause = r.flat[i], "is inf" if V.flat[i].real > 0 else "is NaN or −inf"
            if functions.overflows(potential, radius):  # any error of its own tells the cause best
                cause = "overflows"
            raise ValueError(f"{name} must be finite, but {cause} at r = {radius:.3g}")
        return V

    values = checked(survey.x, survey.values)
    return Survey(lambda r: checked(r, survey.function(r)), survey.x, values)


@np.errstate(all="ignore")
def equation(potential: Callable, k: float, spin_orbit: Callable | None = None) -> Equation:
    """The radial equation of a potential that can be scattered from."""
    V, farthest = surveyed(potential, k, _EDGES, _FINE), FARTHEST / k
    nearer, last = _EDGES[[-3, -1]] * V.function(_EDGES[[-3, -1]] / k) / k**2  # each is 2η
    if abs(last) > 1e-6 + 1.01 * abs(nearer) or np.isinf(last):
        raise ValueError("potential must fall off at least as fast as 1/r" + V.held_value(0))
    W = Survey(np.zeros_like, V.x, 0 * V.x)
    if spin_orbit is not None:
        W = surveyed(spin_orbit, k, _EDGES, _FINE, "spin_orbit")
        if _power(W.function, k) <= 2:
            raise ValueError("spin_orbit must fall off faster than 1/r²" + W.held_value(0))
        V, W = V.part(V.x >= W.x[0]), W.part(W.x >= V.x[0])
    # No wave meets a lower potential than this, when its centrifugal barrier is counted.
    lowest = V.values - np.abs(W.values) / 4 - np.abs(W.x * W.values / 4) ** 2
    name = "potential" if spin_orbit is None else "potential with spin_orbit"
    kept = slice(_start(V.x[V.x < farthest], lowest[V.x < farthest], k, name), None)
    V = finite(V.part(kept), potential, lambda r: _WALL / np.minimum(r, farthest) ** 2)

    def weight(r: Array, V: Array) -> Array:
        """r over the local wave number, which V itself raises only if the panel is wide enough."""
        own = np.minimum(np.sqrt(np.abs(V)), np.abs(V) * (r[:, -1:] - r[:, :1]))
        return r[:, -1] / (k + 1 / r + own).max(axis=1)

    edges = np.r_[V.x[0], _EDGES[V.x[1] < _EDGES / k] / k]
    edges, roughness = V.resolve(edges, weight, farthest)
    check_roughness("potential", roughness, farthest)
    if abs(last - nearer) > 1e-9 + roughness:
        warn("rV settles so slowly that the phase shifts hold only up to a common constant")
    if spin_orbit is not None:  # l·s is about kr/2, for the last wave that gets to r
        W = finite(W.part(kept), spin_orbit, lambda _: np.inf, "spin_orbit")
        edges, more = W.resolve(
            edges, lambda r, W: weight(r, W) * (1 + np.minimum(k * r[:, -1], FARTHEST)), farthest
        )
        check_roughness("spin_orbit", more, farthest)
        roughness += more
    return Equation(
        lambda r: (0 * r, V.function(r), r**-2, W.function(r), 0 * r),
        k,
        edges,
        roughness + abs(last - nearer),
        has_spin=spin_orbit is not None,
    )


def _power(V: Callable, k: float) -> float:
    """The power of 1/r that it falls like, both at kr = 10⁴ and far beyond; or else infinity."""
    r = np.exp([9, 12, 63, 66]) / k
    size = np.abs(r * V(r)) / k
    power = 1 + np.log(size[0::2] / size[1::2]).max() / 3
    return round(power, 2) if size[0] > _FAINT and not np.isnan(power) else np.inf


@np.errstate(all="ignore")
def far_away(radial: Equation, waves: int) -> tuple[float, float, bool]:
    """η, the power of 1/r for `Collision.tail`, and whether so many waves will have died away."""
    k, r = radial.k, np.r_[waves, _EDGES[[-3, -1]]] / radial.k
    _, V, _, W, _ = radial.coefficients(r)
    here, nearer, last = r * V / (2 * k)
    eta = last.real if abs(last) > _FAINT + 1e6 * abs(last - nearer) else 0.0
    tail = _power(lambda r: radial.coefficients(r)[1], k)
    if _power(lambda r: radial.coefficients(r)[3], k) <= 3:  # it acts as l·W, but cancels in f
        tail = min(tail, 2)
    rest = abs(here - eta) + abs(r[0] ** 2 * W[0])  # about the last phase shift
    return float(eta), tail, bool(rest <= _CHARGE_NOISE * abs(eta) + _DIED)


def _start(r: Array, V: Array, k: float, name: str) -> int:
    """A sample that is as good as the origin, or lies deep in a repulsive core."""
    squared = V - k * k
    decay = np.sqrt(squared).real if np.iscomplexobj(V) else np.sqrt(np.maximum(squared, 0))
    decay[np.isposinf(V.real)] = np.inf
    depth = np.nancumsum((np.minimum(decay[1:], decay[:-1]) * np.diff(r))[::-1])[::-1]
    if depth[0] > _CORE:
        return np.flatnonzero(depth > _CORE)[-1]
    inner = slice(max(np.searchsorted(r, _ORIGIN / k), 1))
    strength = (r**2 * V)[inner]
    if strength.real[[0, -1]].max() < _CRITICAL:
        raise ValueError(f"{name} pulls the wave into the origin: r²V is below −1/4 there")
    # The wave grows as r^(½ + ν), and forgets an error in ν as r^−2ν. Near ν = 0 that is slow.
    nu = np.sqrt(0.25 + strength + 0j)
    errors = np.abs(nu - nu[0]) * (k * r[inner]) ** (2 * nu.real)
    return np.flatnonzero(errors < _SETTLED).max(initial=0)
