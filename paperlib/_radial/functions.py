"""A user's function of r: calling it, and continuing it where its formula fails."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev
from numpy.typing import ArrayLike

from .._checks import Array


def sample(function: Callable, name: str, r: ArrayLike) -> Array:
    """Its values, whether it takes arrays or single numbers. They are NaN where it has none."""

    def at(radius: float) -> object:
        try:
            return function(radius)
        except (ArithmeticError, ValueError):  # where NumPy would give inf or NaN, math raises
            return np.nan

    if not callable(function):
        raise ValueError(f"{name} must be a function of r; got {function!r}")
    r, values = np.asarray(r), np.empty(0)
    with np.errstate(all="ignore"):
        with suppress(Exception):  # any true fault is raised again below
            values = np.asarray(function(r.flatten()))
            # A function of one number may take an array and mix its entries, as np.sum does.
            tried = [r.size // 2, int(np.nanargmax(np.abs(values)))]
            alone = [function(r.flat[i]) for i in tried] if r.size > 1 else values
            if not np.allclose(alone, values[tried], rtol=1e-6, atol=0, equal_nan=True):
                values = np.empty(0)
        if values.shape != (r.size,):
            values = np.array([at(radius) for radius in r.flat])
    if values.dtype.kind == "O":  # numbers of mpmath or SymPy
        with suppress(TypeError):
            values = np.array([complex(value) for value in values])
    if values.shape != (r.size,) or values.dtype.kind not in "biufc":
        raise ValueError(f"{name} must return one number for each r; got {values[0]!r}")
    values = values.astype(complex) if values.imag.any() else values.real.astype(float)
    return values.reshape(r.shape)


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


def series_at_infinity(r: Array, values: Array, noise: Array, degree: int) -> Chebyshev | None:
    """The values as a polynomial in 1/r, if one of this degree fits them within their noise.

    Terms that only fit the noise are left out, since they would spoil the limit.
    """
    q, triangle = np.linalg.qr(chebyshev.chebvander(2 * r.min() / r - 1, degree) / noise[:, None])
    shares = q.T @ (values / noise)
    misfits = np.abs((values / noise)[:, None] - np.cumsum(q * shares, axis=1))
    if not misfits[:, -1].max() <= 1:
        return None
    sizes = np.linalg.norm(misfits, axis=0)
    terms = np.argmax(sizes <= 1.5 * sizes[-1] + 1e-3) + 1
    return Chebyshev(np.linalg.solve(triangle[:terms, :terms], shares[:terms]), [0, 1 / r.min()])
