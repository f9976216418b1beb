"""Argument checks whose errors name the argument, and the library's one kind of warning."""

import math
import numbers
import sys
import warnings
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Legendre
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
EPS = float(np.finfo(float).eps)
_RUNS = 4  # of doubtful angles, that a warning names
_OURS = "paperlib", "numpy", "contextlib"  # the last two wrap some of our functions


class AccuracyWarning(RuntimeWarning, UserWarning):
    """A result was returned, but there is reason to doubt it."""


def warn(message: str) -> None:
    """Issue an `AccuracyWarning` that points at the first caller outside paperlib."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in _OURS:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, AccuracyWarning, stacklevel=level)


def places(points: Array, marked: Array, angles: bool = True) -> str:
    """Where the marked points are, in words: each run of neighbours as a range, the first few."""
    order = np.argsort(points, axis=None)
    shown = (np.degrees(points) if angles else points).ravel()[order]
    name, unit, noun = ("theta", "°", "angles") if angles else ("x", "", "points")
    runs = np.flatnonzero(np.diff(np.ravel(marked)[order], prepend=False, append=False))
    spans = []
    for first, after in runs.reshape(-1, 2)[:_RUNS]:
        ends = dict.fromkeys(f"{end:.4g}{unit}" for end in shown[[first, after - 1]])
        spans.append((" to " if after - first > 2 else ", ").join(ends))
    more = " and elsewhere" if len(runs) > 2 * _RUNS else ""
    count = f"{np.count_nonzero(marked)} of {points.size} {noun}"
    return f"at {name} = {', '.join(spans)}{more} ({count})"


def sizes(errors: Array, unit: str = "") -> str:
    """How large some error estimates are, in words."""
    finite = errors[np.isfinite(errors)]
    if not finite.size:
        return "infinite"
    size, infinite = f"up to {finite.max():.2g} {unit}".strip(), errors.size - finite.size
    return f"infinite at {infinite} of them, and otherwise {size}" if infinite else size


def warn_at(theta: Array, doubtful: Array, message: str, advice: str = "") -> None:
    """Warn about the angles marked `doubtful`, if there are any, and name them."""
    if np.any(doubtful):
        warn(f"{message} {places(theta, doubtful)}" + (advice and f": {advice}"))


def count(value: Any, name: str, least: int = 0, most: int | None = None) -> int:
    """Return `value` as an int, if it is an integer in the stated range."""
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not whole or value < least:
        raise ValueError(f"{name} must be an integer, at least {least}; got {value!r}")
    if most is not None and value > most:
        raise ValueError(f"{name} = {value} is past the limit of {most}")
    return int(value)


def real(value: Any, name: str) -> float:
    """Return `value` as a float, if it is one finite real number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite real number; got {value!r}")
    return float(value)


def flag(value: Any, name: str) -> bool:
    """Return `value` as a bool, if it is one or None."""
    if np.ndim(value) or value not in (None, True, False):
        raise ValueError(f"{name} must be True or False; got {value!r}")
    return bool(value)


def positive(value: Any, name: str) -> float:
    """Return `value` as a float, if it is finite and above zero."""
    if real(value, name) <= 0:
        raise ValueError(f"{name} must be positive; got {value!r}")
    return float(value)


def finite(values: ArrayLike, name: str) -> Array:
    """Return `values` as a float64 or complex128 array, without copying where it is one."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; every entry needs a value")
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O":  # fractions, very large integers, mpmath or SymPy numbers
            array = array.astype(complex)
            array = array if array.imag.any() else array.real
        if array.dtype.kind not in "iufc":
            raise TypeError(f"got an array of {array.dtype}")
    except (TypeError, ValueError, OverflowError) as cause:
        raise ValueError(f"{name} must be an array of numbers ({cause})") from None
    array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    if not np.isfinite(array).all():
        where = np.flatnonzero(~np.isfinite(array))[0]
        raise ValueError(f"{name} must be finite, but entry {where} is {array.flat[where]}")
    return array


def series(values: ArrayLike, name: str = "c") -> Array:
    """Return `values` as a finite, one-dimensional array that is not empty."""
    if isinstance(values, np.poly1d) or (hasattr(values, "coef") and hasattr(values, "window")):
        raise ValueError(f"{name} is a {type(values).__name__} object: {_instead(values)}")
    array = finite(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional; got shape {array.shape}")
    if array.size == 0:
        raise ValueError(f"{name} is empty; at least one term is needed")
    return array


def _instead(polynomial: Any) -> str:
    """What to do with a NumPy polynomial that was given in place of coefficients."""
    if not isinstance(polynomial, Chebyshev | Legendre):
        return (
            "only Chebyshev and Legendre series can be summed, by paperlib.resum. "
            "Expand the function in one of those, as numpy.polynomial.Chebyshev.interpolate does"
        )
    basis = "cosine" if isinstance(polynomial, Chebyshev) else "legendre"
    return (
        f'pass it to paperlib.resum, or pass its .coef here with basis="{basis}" and use '
        "theta = arccos(x), with x mapped from its domain to [-1, 1]"
    )


def angles(theta: ArrayLike) -> Array:
    """Return `theta` as a finite real array of any shape."""
    array = finite(theta, "theta")
    if array.dtype.kind == "c":
        raise ValueError("theta must be real: angles in radians")
    return array


def scattering_angles(theta: ArrayLike) -> Array:
    """Return `theta` as an array of angles between 0 and π."""
    array = angles(theta)
    if array.size and (array.min() < 0 or array.max() > np.pi + 1e-9):
        raise ValueError("theta must lie between 0 and pi: angles are in radians")
    return array


def terms_in_use(given: int, terms: int | None) -> int:
    """Return how many of the `given` terms the caller asked for."""
    if terms is None:
        return given
    if count(terms, "terms", 1) > given:
        raise ValueError(f"terms = {terms}, but c has only {given}")
    return int(terms)


def enough_terms(have: int, L: int, M: int, on_purpose: bool, unit: str = "terms") -> None:
    """Refuse fewer than L + M + 1 terms, and warn of fewer than L + 2M + 1."""
    if have < L + M + 1:
        source = "terms allows" if on_purpose else "c has"
        raise ValueError(
            f"[{L}/{M}] needs at least L + M + 1 = {L + M + 1} {unit} and uses "
            f"L + 2M + 1 = {L + 2 * M + 1}, but {source} only {have}"
        )
    if have < L + 2 * M + 1 and not on_purpose:
        warn(
            f"[{L}/{M}] needs {L + 2 * M + 1} {unit}, but c has {have}: the rest are taken as "
            f"zero, which costs accuracy. Pass terms={have} if that is intended."
        )
