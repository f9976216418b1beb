"""The model that continues a sequence: a linear recurrence with polynomial coefficients,

    p_0(l) y_l + p_1(l) y_(l+1) + ... + p_r(l) y_(l+r) + q(l) = 0.

With constant p this is Prony's method, and with polynomials it is the series extension of
Guttmann (arXiv:1604.08254). A singular point at 0° or 180° takes one order r. A jump or a kink at
θ₀ takes two, because it puts cos(lθ₀ + φ) into the terms (Eckhoff, Math. Comp. 64 (1995) 671).
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval, polyvander
from scipy.linalg import get_lapack_funcs

from .._checks import EPS, Array
from .._series import movement, recur
from .terms import Terms

HOLD_OUTS = 3  # every fit is made from all the terms, without the last, and without the last two
_SKIPS = (0, 1 / 4, 1 / 2)  # the first terms often follow a law of their own: some fits skip them
_DEGREES = 11  # of the polynomials, from 0 up; higher ones fit only round-off
_EQUATIONS = 12  # for each order, and at least 48 in all; a longer sequence is sampled
_REFITTED = 3  # models that are fitted again, for a backtest or to measure the noise


class Model(NamedTuple):
    """A kind of recurrence.

    The terms of a piecewise smooth function are, for large l, even or odd in l + ½ (in n, for a
    Fourier series). So a `mirrored` recurrence must hold at negative l too, which doubles the
    equations, and puts l = ∞ between the data instead of beyond them.
    """

    order: int  # only order 0 has a q, which makes y a rational function of l
    differenced: bool = False  # whether it is y_(l+1) − y_l that obeys the recurrence
    mirrored: bool = False


class Fit(NamedTuple):
    """One fit of a model to one form of the terms, which predicts all later terms."""

    terms: Terms
    form: int
    model: Model
    polynomials: Array  # p_0 ... p_r and q: [hold-out, sequence, power, j]
    miss: float  # how far off its predictions of the u held out are
    residual: float  # the root mean square over the spare equations, in units of the noise
    spare: float  # the number of equations, less that of unknowns
    lag: float = 1  # how far its sum moves under hold-outs, over the least that any fit's does

    def values(self, size: int) -> Array:
        """The first `size` values of the form, given and predicted: [hold-out, l]."""
        terms, model, order = self.terms, self.model, self.model.order
        form, step = terms.forms[self.form], terms.per_stride
        values = np.zeros((HOLD_OUTS, size), np.result_type(form.values, self.polynomials))
        values[:, : len(terms)] = form.values
        for row, at in enumerate(terms.sequences):
            y = form.values[at]
            known = np.diff(y) if model.differenced else y
            ahead = np.arange(2 - HOLD_OUTS, (size - 1 - at[-1]) // step + 1)
            powers = polyvander(_abscissa(terms, model, ahead)[row], self.polynomials.shape[2] - 1)
            for held in range(HOLD_OUTS):
                p = powers[HOLD_OUTS - 1 - held :] @ self.polynomials[held, row]  # [entry, j]
                start = known[len(known) - held - order : len(known) - held]
                new = recur(p[:, : order + 1], start, -p[:, -1] if order == 0 else 0)
                if model.differenced:
                    new = y[-1 - held] + new.cumsum()
                values[held, at[-1] + step * (1 - held) :: step] = new
        return values

    def roots(self, ahead: float) -> list[Array]:
        """For each sequence, the z for which z^l solves the recurrence, so far past its end."""
        model, polynomials = self.model, self.polynomials[0]
        x = _abscissa(self.terms, model, np.array([ahead]))[:, 0]
        found = []
        for at, p in zip(x, polynomials, strict=True):
            frozen = polyval(at, p[:, : model.order + 1])
            constant = [1] if model.differenced or model.order == 0 else []
            found.append(np.r_[constant, np.roots(frozen[::-1])] + 0j)
        return found


def fit(terms: Terms, form: int, model: Model, noise: Array) -> Iterator[Fit]:
    """Fit a model by least squares, weighted by the `noise` of u, with every degree and skip."""
    y, slope = (each[terms.sequences] for each in terms.forms[form][:2])  # [sequence, entry]
    spread = noise[terms.sequences] / slope + EPS * np.abs(y) + 1e-300
    if model.differenced:
        y, spread = np.diff(y), np.hypot(spread[:, 1:], spread[:, :-1])
    order, runs = model.order, y.shape[1] - model.order
    if runs < HOLD_OUTS:
        return

    # 1. Each run of order + 1 entries gives an equation. They are counted back from the last.
    back = _sample(runs, _EQUATIONS * max(order, 4))
    run = (runs - 1 - back)[:, None] + np.arange(order + 1)
    y, spread, x = y[:, run], spread[:, run], _abscissa(terms, model, -back)
    copies = 2 if model.mirrored else 1
    if model.mirrored:  # at negative l the runs are reversed, and n > 0 trades places with n < 0
        y, spread = (np.concatenate([a, a[::-1, :, ::-1]], axis=1) for a in (y, spread))
        x, back = np.concatenate([x, -x[::-1]], axis=1), np.tile(back, 2)
    if order == 0:
        y = np.dstack([y, np.ones(x.shape)])
    width = y.shape[2]

    # 2. Skips and hold-outs leave equations out, by giving them no weight.
    oldest = runs - 1 - (np.array(_SKIPS) * terms.sequences.shape[1]).astype(int)
    used = (back >= np.arange(HOLD_OUTS)[:, None]) & (back <= oldest[:, None, None])
    weights = 1 / spread.max(axis=2)
    weights = used[:, :, None] * (weights / weights.max())  # [skip, hold-out, sequence, equation]
    equations = used.sum(axis=2)
    allowed = np.minimum((equations + 1) // width, _DEGREES)  # [skip, hold-out]
    # A low order may use up every equation, and its hold-outs then make do with a lower degree.
    degrees = allowed[:, 0 if order < 2 else -1] * (allowed[:, -1] > 0)
    if not degrees.any():
        return

    # 3. The coefficients of the polynomials are the null vector of these equations.
    powers = polyvander(x, degrees.max() - 1)
    matrix = (powers[..., None] * y[:, :, None]).reshape(*x.shape, -1)
    for skip in np.flatnonzero(degrees):
        rows, count = used[skip, 0], degrees[skip]
        weighted = weights[skip][..., rows, None] * matrix[:, rows, : count * width]
        sizes = np.linalg.norm(weighted, axis=2, keepdims=True) + 1e-300
        vectors = np.array([[_null_vectors(A, width) for A in each] for each in weighted / sizes])
        vectors /= sizes  # [hold-out, sequence, degree, :]
        vectors /= np.abs(vectors).max(axis=3, keepdims=True)
        polynomials = vectors.reshape(*vectors.shape[:3], count, width)
        for held, most in enumerate(np.minimum(allowed[skip], count)):
            polynomials[held, :, most:] = polynomials[held, :, most - 1 : most]

        # 4. Residuals: of the equations used, over what the noise would leave, and of the others.
        p = powers[:, None, rows, :count] @ polynomials  # [hold-out, sequence, degree, row, j]
        residuals = np.abs(np.einsum("hsdej,sej->hsde", p, y[:, rows]))
        sizes = np.abs(p[0, ..., : order + 1])
        variances = np.einsum("sdej,sej->sde", sizes**2, spread[:, rows] ** 2)
        squares = (residuals[0] ** 2 / variances).sum(axis=2).mean(axis=0)
        spare = (equations[skip, 0] - (width * np.arange(1, count + 1) - 1)) / copies
        residual = np.sqrt(squares / copies / np.maximum(spare, 1))
        misses = residuals[..., :2] / np.abs(p[..., :2, order])
        held_out = np.stack([misses[1, ..., 0], misses[2].max(axis=2)], axis=1)
        tests = np.column_stack([slope[0, -1] * movement(held_out).max(axis=0), residual, spare])
        for d, its_tests in enumerate(tests.tolist()):
            yield Fit(terms, form, model, polynomials[:, :, d, : d + 1], *its_tests)


def refit(fits: list[Fit], terms: Terms, noise: Array) -> list[Fit]:
    """Fit the models of the first few fits again, to other terms or with other noise."""
    models = list(dict.fromkeys((each.form, each.model) for each in fits))[:_REFITTED]
    return [each for form, model in models for each in fit(terms, form, model, noise)]


def _abscissa(terms: Terms, model: Model, ahead: Array) -> Array:
    """The variable of the polynomials, for runs that end so far past the last entry.

    It is of size 1 over the data, and 0 at the last entry, or else at the centre of the mirror.
    A Möbius map of l keeps it bounded along the tail. That multiplies all the polynomials by one
    factor, and so does not change the recurrence.
    """
    rows, entries = terms.sequences.shape
    if not model.mirrored:
        return np.zeros((rows, 1)) + ahead / (entries + 0.8 * ahead)
    last = terms.basis.degrees(len(terms))[terms.sequences[:, -1:]] + terms.basis.centre
    return (last / terms.stride - model.order / 2 + ahead) / entries


def _sample(count: int, most: int) -> Array:
    """0, 1, 2 ... up to count − 1: all of a few, or a sample of many that is dense at the start."""
    sample = np.arange(min(count, most))
    if count > most:
        sample += np.round((count - most) * (sample / sample[-1]) ** 3).astype(int)
    return sample


@cache
def _blocks(columns: int, width: int) -> tuple[Array, Array]:
    """For the first `width` columns, then twice as many ...: masks of the last, and of them all."""
    index, last = np.arange(columns)[:, None], np.arange(width - 1, columns, width)
    return index == last, index <= last


def _null_vectors(A: Array, width: int) -> Array:
    """For the first `width` columns of A, then twice as many ..., the v that brings A v nearest 0.

    They are returned as rows, padded with zeros. One factorisation A = QR serves for all, because
    the first k columns of A have the leading k × k block of R.
    """
    factorise, solve = get_lapack_funcs(("geqrf", "trtrs"), (A,))
    columns = A.shape[1]
    R = np.zeros((columns, columns), A.dtype, order="F")
    R[: len(A)] = factorise(A)[0][:columns]
    R.flat[:: columns + 1] += EPS / 200  # exact terms, or too few, can make it singular
    last, leading = _blocks(columns, width)

    # R⁻¹ e_k is the least-squares relation between column k of A and those before it. One step of
    # inverse iteration, v ← R⁻¹ R⁻ᴴ v, makes it the last singular vector.
    v = solve(R, last)[0]
    v = solve(R, v, trans=2)[0] * leading
    return solve(R, v)[0].T
