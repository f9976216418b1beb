"""Calling a user's function of r, however it is written."""

import reprlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array

_SOONER = np.linspace(0.995, 0.9, 20)  # r⁶ exp(r) overflows 6% sooner than exp(r)


class _Radii(np.ndarray):
    """An array on which `np.vectorize` fails, where it would cut fractions off the results.

    It does that if the first result is an integer. Nothing in the values that it returns need
    show it, and it may be called deep inside the user's function.
    """

    def __array_finalize__(self, source: Any) -> None:
        cut = self.dtype.kind in "biu" and getattr(source, "dtype", None) == np.dtype(object)
        if cut and (np.asarray(source, float) % 1).any():
            raise TypeError("fractions would be lost")


def sample(function: Callable, name: str, r: ArrayLike) -> Array:
    """Its values, whether it takes arrays or single numbers. They are NaN where it has none."""
    if not callable(function):
        advice = ""
        if np.iterable(function) and not isinstance(function, str):
            advice = ". A table of values must be interpolated first, as by np.interp or a spline"
        got = " ".join(reprlib.repr(function).split())
        raise ValueError(f"{name} must be a function of r; got {got}{advice}")
    r = np.asarray(r)
    if not r.size:
        return np.empty(r.shape)
    with np.errstate(all="ignore"):
        values = _all_at_once(function, r.ravel())
        if values is None:
            values = _one_at_a_time(function, name, r.ravel())
    values = values.astype(complex) if values.imag.any() else values.real.astype(float)
    return values.reshape(r.shape)


def _all_at_once(function: Callable, r: Array) -> Array | None:
    """The values from one call with an array, if they are those of each radius alone."""
    with suppress(Exception):  # a true fault is raised again when the radii are taken singly
        # One radius is doubled, or `math.exp` would take the array for a number.
        radii = np.resize(r, max(r.size, 2))
        values = np.asarray(function(radii.view(_Radii)))
        if values.shape != radii.shape or values.dtype.kind not in "biufc":
            return None
        with suppress(Exception):  # the function may take nothing but arrays
            # A function of one number may take an array and mix its entries, as np.sum does.
            tried = [r.size // 2, int(np.nanargmax(np.abs(values[: r.size])))]
            alone = [function(r[i]) for i in tried]
            if not np.allclose(alone, values[tried], rtol=1e-6, atol=0, equal_nan=True):
                return None
        return values[: r.size]
    return None


def _one_at_a_time(function: Callable, name: str, r: Array) -> Array:
    def at(radius: float) -> Any:
        try:
            return function(radius)
        except (ArithmeticError, ValueError):  # where NumPy would give inf or NaN, math raises
            return np.nan

    def number(value: Any, radius: float) -> complex:
        if not isinstance(value, str) and not np.ndim(value):
            with suppress(TypeError):
                return complex(value)  # it may be a number of mpmath or SymPy
        got = reprlib.repr(value.tolist() if isinstance(value, np.ndarray) else value)
        raise ValueError(f"{name} must return one number for each r; got {got} at r = {radius:.3g}")

    results = [at(radius) for radius in r]
    with suppress(ValueError):  # results of several shapes
        values = np.array(results)
        if values.shape == r.shape and values.dtype.kind in "biufc":
            return values
    return np.array(list(map(number, results, r)))


def boundary(function: Callable[[Array], Array], a: float, b: float) -> float:
    """The last r from `a` to `b` at which a function is not positive, to round-off."""
    for _ in range(9):
        r = np.linspace(a, b, 65)
        last = np.flatnonzero(~(function(r[:-1]) > 0)).max(initial=0)
        a, b = r[last : last + 2]
    return a


def overflows(function: Callable, r: float) -> bool:
    """Whether it overflows on its way to a value. Any other error is passed on."""
    try:
        with np.errstate(all="ignore", over="raise"):
            function(r)
    except (FloatingPointError, OverflowError):
        return True
    return False


def before_overflow(function: Callable, r: float) -> float:
    """The last radius to be trusted, for a function that overflows and has no value from `r` on.

    A little sooner, a product may overflow alone, and leave a value that is finite but wrong.
    """
    radii = r * _SOONER
    return next((radius for radius in radii if not overflows(function, radius)), radii[-1])
