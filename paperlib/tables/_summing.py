"""Summing by the method that was asked for, with an error bar from the best sum that there is.

That best sum takes every wave in the file. Any other method, or any sum of fewer waves, is as
uncertain as the best one, plus its distance from it.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .. import _checks
from .._approximant import pade
from .._checks import Array
from .._resum import Terms, predict
from .._series import MAX_TERMS, checked_noise, named, reduced_sum
from .._uncertain import Uncertain
from ..scattering import BASES, Collision, Expansion

METHODS = ("auto", "pade", "reduction", "partial")
_SLOWEST_FALL = 1.25  # as a power of 1/l: a few terms cannot tell this from 1, which diverges
_NEGLIGIBLE = 1e-7  # of a sum: a tail this small is below the digits shown, and often round-off


def noun(waves: Expansion) -> str:
    """What to call the rows: plain coefficients need not come from any scattering."""
    return "waves" if isinstance(waves, Collision) else "terms"


def _measured(value: Array, best: Uncertain, least: Array | float = 0.0) -> Uncertain:
    with np.errstate(invalid="ignore"):
        error = np.maximum(np.abs(value - best.value) + best.error, least)
    return Uncertain(value, np.where(np.isnan(error), np.inf, error))


def _added(terms: Uncertain) -> Uncertain:
    """The sum of a sequence with its tail, which is a Legendre series at 0°."""
    (c, noise), count = terms, len(terms.value)
    tail = count * np.abs(c[-2:]).max()
    if tail <= _NEGLIGIBLE * np.abs(c).sum():
        rounding = 3 * np.linalg.norm(noise) if c.any() else 0.0
        return Uncertain(c.sum(), tail + rounding)
    raised = (np.abs(c) - noise) * (np.arange(count) + 0.5) ** _SLOWEST_FALL
    if count > 3 and 0 < raised[-1] >= raised[count // 2 :].max():
        return Uncertain(np.nan, np.inf)
    value, error = predict(Terms.of(named("legendre"), c, noise, declared=False)).at(np.zeros(()))
    return Uncertain(float(value), float(error))


def _total(parts: Iterable[Uncertain]) -> Uncertain:
    return Uncertain(*np.sum(list(parts), axis=0))


@dataclass
class Recipe:
    """The arguments of `Waves.sum`, checked against the waves."""

    waves: Expansion
    method: str
    order: tuple[int, int] | None
    terms: int | None
    passes: int | None
    noise: Array | float | None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method must be one of {', '.join(METHODS)}; got {self.method!r}")
        if self.order is not None:
            if self.method not in ("auto", "pade") or np.shape(self.order) != (2,):
                raise ValueError("order is a pair L, M, and applies to the method 'pade' only")
            self.method = "pade"
        if self.passes is not None and self.method != "reduction":
            raise ValueError("passes applies to the method 'reduction' only")
        count = len(self.waves) if self.terms is None else _checks.count(self.terms, "terms", 1)
        rows = f"{len(self.waves)} {noun(self.waves)}"
        if count > len(self.waves):
            raise ValueError(f"terms = {count}, but there are only {rows}")
        if self.noise is not None:
            noise, step = _checks.finite(self.noise, "noise"), self.waves.step
            size = step * ((count if noise.ndim else len(self.waves)) - 1) + 1
            self.waves = self.waves.with_noise(checked_noise(noise, size))
        if len(self.waves) > (most := MAX_TERMS // self.waves.step):
            _checks.warn(f"of the {rows}, only the first {most} can be used")
            self.waves = self.waves.first(most)
        self.kept = self.waves.first(count)

    def _by_name(self, theta: Array) -> tuple[Array, str]:
        if self.method == "partial":
            return self.kept.plain_sum(theta), "partial sum"
        # A last coefficient that lacks one of its spins would break the trend of the others.
        whole = self.kept.first(min(len(wave.value) for wave in self.kept.waves))
        series = list(zip(whole.series(), BASES, strict=False))
        if self.method == "reduction":
            passes = 2 if self.passes is None else self.passes
            values = [reduced_sum(c, theta, passes, basis=basis) for (c, _), basis in series]
            return np.array(values, complex), f"series reduction with {passes} passes"
        values, orders = [], []
        for (c, noise), basis in series:
            noise = noise if self.noise is None else np.resize(self.noise, len(c))
            L, M = (None, None) if self.order is None else self.order
            terms = None if self.terms is None else len(c)
            r = pade(c, L, M, basis=basis, terms=terms, noise=noise)
            values.append(r(theta))
            orders.append(f"[{r.order[0]}/{r.order[1]}]")
        how = orders[0] if len(orders) == 1 else f"{orders[0]} for f and {orders[1]} for g"
        return np.array(values, complex), f"Padé approximant {how}"

    def amplitudes(self, theta: Array) -> tuple[Uncertain, str]:
        """The series of f and any g as rows, and the method in words."""
        left_out = len(self.waves) - len(self.kept)
        source = f", from {len(self.kept)} {noun(self.waves)}"
        if self.method != "auto":
            value, how = self._by_name(theta)
            return _measured(value, self.waves.best_sum(theta)[0]), how + source
        own, how = self.kept.best_sum(theta)
        if left_out:
            own = _measured(own.value, self.waves.best_sum(theta)[0], own.error)
            source += f"; error bar checked against the other {left_out}"
        return own, how + source

    def advice(self) -> str:
        """What may narrow an error bar that is too wide."""
        if self.method != "auto":
            return "the method 'auto' may do better"
        name, last = noun(self.waves), [wave.at(slice(-2, None)) for wave in self.kept.waves]
        if not any(wave.error.any() for wave in self.kept.waves):
            return f"more {name} would help"
        if all((np.abs(value) <= error).all() for value, error in last):  # lost in their noise
            return f"more precise {name} would help"
        return f"more {name} would help, or more precise ones"

    def integrated(self) -> dict[str, Uncertain]:
        """The integrated cross sections. Only the partial sum leaves out their tails."""
        found, kept = {}, self.kept.integrals()
        for name, sequences in self.waves.integrals().items():
            own = best = _total(map(_added, sequences))
            if self.method == "partial":
                own = Uncertain(sum(c.sum() for c, _ in kept[name]))
            elif len(self.kept) < len(self.waves):
                own = _total(map(_added, kept[name]))
            found[name] = _measured(own.value, best, own.error)
        if len(found) > 1:
            found["total"] = _total(found.values())
        return found
