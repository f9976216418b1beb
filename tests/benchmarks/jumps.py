"""Summing through jumps and kinks, from 40 terms unless there are many jumps."""

import numpy as np

from paperlib import pade, partial_sum, resum
from paperlib.supplement.peers import filtered_sum, wynn_sum

from .piecewise import FUNCTIONS, drawn
from .rows import Row, at_most, estimate_over_error, share

RIVALS = {
    "partial sum": lambda c, theta, basis: partial_sum(c, theta, basis=basis),
    "filter": lambda c, theta, basis: filtered_sum(c, theta, basis=basis),
    "Wynn": lambda c, theta, basis: wynn_sum(c, theta, basis=basis),
    "`pade`": lambda c, theta, basis: pade(c, basis=basis)(theta),
}


def _errors(name, errors, most=None):
    yield Row(f"{name}: largest error, median function", f"{np.median(errors):.0e}")
    worst = f"{name}: largest error, worst function"
    yield at_most(worst, max(errors), most, "{:.0e}") if most else Row(worst, f"{max(errors):.0e}")


def rows():
    series = [(f, f.coefficients(40)) for f in FUNCTIONS.values()]
    exact = [resum(c, basis=f.basis) for f, c in series]
    rounded = [resum(c.round(8), basis=f.basis) for f, c in series]
    for name, sums, gap, most in [
        ("Exact, beyond 2°", exact, 2, 1e-8),
        ("Exact, beyond 0.2°", exact, 0.2, 1e-6),
        ("8 decimals, beyond 2°", rounded, 2, 1e-4),
    ]:
        errors, ratios = [], []
        for (f, _), s in zip(series, sums, strict=True):
            theta = f.angles(gap)
            errors.append(np.abs(s(theta) - f(theta)).max())
            ratios.append(estimate_over_error(s, theta, f(theta)))
        yield from _errors(f"{name}, `resum`", errors, most)
        yield share(f"{name}, `resum`: angles covered", np.mean(np.concatenate(ratios) >= 1), 0.98)


def rivals():
    series = [(f, f.coefficients(40)) for f in FUNCTIONS.values()]
    for name, decimals, gap in [("Exact", None, 2), ("Exact", None, 0.2), ("8 decimals", 8, 2)]:
        for rival, method in RIVALS.items():
            errors = []
            for f, c in series:
                theta = f.angles(gap)
                values = method(c if decimals is None else c.round(decimals), theta, f.basis)
                errors.append(np.abs(values - f(theta)).max())
            yield from _errors(f"{name}, beyond {gap}°, {rival}", errors)


def many():
    """Six functions drawn at random for each number of jumps, from 25 terms a jump."""
    rng = np.random.default_rng(2)
    for jumps in 4, 6, 8:
        errors = []
        for basis in 2 * ("cosine", "legendre", "fourier"):
            f = drawn(rng, basis, jumps)
            s, theta = resum(f.coefficients(25 * jumps), basis=basis), f.angles(2)
            errors.append(np.abs(s(theta) - f(theta)).max())
        yield from _errors(f"{jumps} jumps, beyond 2°, `resum`", errors, 1e-8)


SECTIONS = [rows, many, rivals]
