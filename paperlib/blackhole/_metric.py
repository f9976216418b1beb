"""A static black hole, ds² = −A dt² + dr²/B + r² dΩ², from a mass and charge or from formulas."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev

from .._checks import Array
from .._radial import functions, panels
from ._geometry import Hole

Formulas = Callable | tuple[Callable, Callable]

_EDGES = np.exp(np.r_[-100, -30:90])  # in units of the horizon's radius
_NEAR = 0.05  # of that radius: so far out, the metric is replaced by its series about the horizon
_ROUND_OFF = 1e-14  # in A or B


class Metric(NamedTuple):
    """ln A and ln B as functions of x = r − `horizon`, in which form they keep all their digits."""

    mass: float
    horizon: float
    log_a: Callable[[Array], Array]
    log_b: Callable[[Array], Array]
    edges: Array  # of panels that resolve them
    roughness: float = 0  # what those panels miss


def checked_metric(mass: float | None, charge: float | None, metric: Formulas | None) -> Metric:
    if metric is None:
        hole = Hole(1 if mass is None else mass, 0 if charge is None else charge)

        def log_f(x: Array) -> Array:
            return -np.log1p(hole.outer / x) - np.log1p(hole.inner / (x + hole.gap))

        return Metric(hole.M, hole.outer, log_f, log_f, hole.outer * _EDGES)
    if mass is not None or charge is not None:
        raise ValueError("pass either metric or mass and charge: the metric already holds both")
    formulas: Sequence = metric if isinstance(metric, Sequence) and len(metric) == 2 else [metric]
    horizon, order = _horizon(formulas[-1])
    logs, masses, errors = zip(*(_logarithm(f, horizon, order) for f in formulas), strict=True)

    def phase(x: Array) -> Array:
        return 1 + np.exp([log(x) for log in logs])  # with the 1, round-off in A is absolute

    span = _NEAR * horizon, 1e4 * horizon
    edges, roughness = panels.resolve(phase, horizon * _EDGES, *span, "metric", sum(errors))
    # The mass only sets the ranges that are allowed, so that of a heavy halo must not count.
    mass = np.clip(masses[-1], horizon / 4, 2 * horizon)
    return Metric(mass, horizon, logs[0], logs[-1], edges, roughness)


def _values(formula: Callable, r: Array | float) -> Array:
    values = functions.sample(formula, "metric", r)
    return np.where(values.imag == 0, values.real, np.nan)


def _outside(formula: Callable, r: Array) -> Array:
    """Its values at radii outside the horizon."""
    values = _values(formula, r)
    if (bad := ~(values > 0)).any():
        raise ValueError(f"metric is NaN or negative at r = {r[bad][0]:.3g}, outside its horizon")
    return values


def _horizon(formula: Callable) -> tuple[float, int]:
    """The radius of the outermost zero of B, and its order: 2 for an extremal hole."""
    B, r = partial(_values, formula), np.geomspace(1e-20, 1e20, 2001)
    b = B(r)
    b = np.nan_to_num(b[: np.flatnonzero(~np.isnan(b)).max(initial=-1) + 1])  # it may overflow
    # Far away a formula can give anything. Outside a true horizon it rises, and stays up.
    low = np.flatnonzero(b < 0.01)
    ends = low[np.diff(low, append=len(r)) > 150]
    outermost = max((i for i in ends if (np.diff(b[i : i + 5]) > 0).sum() == 4), default=0)
    for i in low[(low > 0) & (low <= outermost)][::-1]:
        lowest = r[i]
        if b[i - 1] > b[i] <= b[i + 1]:  # a minimum may dip below zero between samples
            slope = Chebyshev.interpolate(B, 16, r[[i - 1, i + 1]]).deriv()
            lowest = functions.boundary(slope, r[i - 1], r[i + 1])
            if abs(B(lowest)) < _ROUND_OFF:
                return lowest, 2
        if not B(lowest) > 0:
            return functions.boundary(B, lowest, r[i + 1]), 1
    if not len(b):
        raise ValueError("metric is NaN, or not real, at every radius")
    if not np.abs(b[-500:] - 1).min() < 0.01:
        raise ValueError(f"metric is not flat far away: it must tend to 1, and reaches {b[-1]:.3g}")
    raise ValueError(f"metric has no horizon: it never falls below {b[b > 0].min():.2g}")


def _logarithm(formula: Callable, horizon: float, order: int) -> tuple[Callable, float, float]:
    """ln A or ln B at x, the mass that it shows, and its error beside the horizon.

    A typed formula loses digits at both ends, where it is nearly 0 and nearly 1. There it is
    replaced by series that are fitted to it: in x, and in 1/r.
    """
    x = np.geomspace(0.01, 1, 100) * _NEAR * horizon
    values, factor = _outside(formula, horizon + x), (x / horizon) ** order
    near = Chebyshev.fit(x, values / factor, 10, w=factor, domain=[0, x[-1]])
    error = np.abs(near(x) * factor - values).max() / values[-1]
    if not (error < 1e-4 and near(0) > 0):
        raise ValueError(
            f"metric has no smooth horizon at r = {horizon:.6g}: it is NaN or rough there, or A "
            "and B do not vanish together, like r − r₊ or its square"
        )
    joint, far = _far_series(formula, horizon)

    def log(x: Array) -> Array:
        r, logs = horizon + x, np.empty(x.shape)
        close, distant = x < _NEAR * horizon, r > joint
        logs[close] = np.log(near(x[close])) + order * np.log(x[close] / horizon)
        logs[distant] = np.log1p(-far(1 / r[distant]) / r[distant])
        logs[~close & ~distant] = np.log(_outside(formula, r[~close & ~distant]))
        return logs

    return log, far(0) / 2, error


def _far_series(formula: Callable, horizon: float) -> tuple[float, Chebyshev]:
    """The least radius beyond which r(1 − A) is a series in 1/r, and that series."""
    edges = horizon * np.exp(np.arange(1.0, 38))
    r = panels.nodes(edges[:-1], edges[1:])
    values = _values(formula, r)
    end = r[~np.isfinite(values)].min(initial=np.inf)
    if end < np.inf and not functions.overflows(formula, end):
        raise ValueError(f"metric is NaN, or not real, at r = {end:.3g}")
    # Lost digits show as roughness in panel after panel, which is slight and grows like r².
    growth = (r / horizon) ** 2
    rough = (panels.last_coefficients(np.where(r < end, values, 1)) - _ROUND_OFF / 5) / growth[:, 0]
    lost = np.maximum.accumulate(np.minimum(rough, np.r_[rough[1:], 0]))
    noise = _ROUND_OFF + growth * np.clip(100 * lost[:, None], 0, 1e-10)
    for joint in edges[edges < end / 5][:30]:
        x, A, spread = (each[(joint <= r) & (r < end)] for each in (r, values, noise))
        if series := functions.series_at_infinity(x, x * (1 - A), x * spread, 16):
            return joint, series
    raise ValueError("metric is not flat far away: it must tend to 1, at least as fast as 1/r")
