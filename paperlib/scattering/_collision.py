"""From S_l to amplitudes: the physics of spin ½, of a Coulomb force and of identical bosons.

With a± = exp(2iσ)(S± − 1)/2ik for j = l ± ½, and σ the phase of any Coulomb force,

    f = f_C + Σ [(l + 1) a₊ + l a₋] P_l,    g = g_C + Σ (a₊ − a₋) P_l¹.

Without spin a₊ = a₋, and there is no g. Identical bosons scatter with f(θ) + f(π − θ), in which
the even waves count twice and the odd ones cancel. A wave of helicity s has Wigner's d_ss in f, and
d_s,−s in g.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from .._checks import EPS, Array
from .._resum import Prediction, Terms, predict
from .._series import Wigner, named, partial_sum
from .._threads import cached_property
from .._uncertain import Uncertain, squared_error
from . import _integrals
from ._coulomb import coulomb_amplitude, coulomb_coefficients
from ._dirac import dirac_correction, dirac_excess
from ._terms import wave_terms

_ROUND_OFF = 1e-15  # in |S|², when a real phase shift is exponentiated


@dataclass(frozen=True)
class Expansion:
    """An amplitude known only by its Legendre coefficients. `Collision` knows more."""

    waves: tuple[Uncertain, ...]  # for l = 0, 1, 2 ..., or l = 0, 2, 4 ... if identical
    identical: bool = False
    noise_declared: bool = False  # if not, the waves may scatter by more than their errors
    helicity: int = 0  # of light or a gravitational wave
    # How slowly the force falls, as a power of 1/r, where that is known. Coulomb's has 1.
    tail: float = np.inf

    def __getstate__(self) -> dict:
        return {name: value for name, value in vars(self).items() if name != "predictions"}

    def __len__(self) -> int:
        return max(len(wave.value) for wave in self.waves)

    @property
    def step(self) -> int:
        """The step in l, which is also the number of times that each wave counts."""
        return 2 if self.identical else 1

    @property
    def bases(self) -> tuple[str | Wigner, ...]:
        """Those of f, and of g if there is one."""
        s = self.helicity
        both = (Wigner(s, s), Wigner(s, -s)) if s else ("legendre", "legendre1")
        return both[: len(self.waves)]

    @property
    def noun(self) -> str:
        """What to call the rows: plain coefficients need not come from any scattering."""
        return "waves" if isinstance(self, Collision) else "terms"

    def first(self, count: int) -> Self:
        if count >= len(self):  # so that its predictions are kept
            return self
        return replace(self, waves=tuple(wave.at(slice(count)) for wave in self.waves))

    def paired(self) -> Self:
        """Without any last wave that lacks its other spin, and so would break the trend."""
        return self.first(min(len(wave.value) for wave in self.waves))

    def weights(self, amplitude: int, spin: int, size: int) -> Array:
        """What multiplies `waves[spin]` in the series of f (0) or g (1), for l below `size`."""
        return np.full(size, self.step)

    def series(self) -> list[Uncertain]:
        """The coefficients of f, and of g if there is one. Missing waves count as zero."""
        size, spins = self.step * (len(self) - 1) + 1, range(len(self.waves))
        values = np.zeros((len(spins), size), self.waves[0].value.dtype)
        errors = np.zeros((len(spins), size))
        for spin, (value, error) in enumerate(self.waves):
            held = slice(0, self.step * len(value), self.step)
            values[spin, held], errors[spin, held] = value, error
        weights = np.array([[self.weights(i, spin, size) for spin in spins] for i in spins])
        return [
            Uncertain((w * values).sum(axis=0), np.hypot.reduce(np.abs(w) * errors))
            for w in weights
        ]

    def with_noise(self, noise: Array) -> Self:
        """The same waves, when the first coefficients of f are uncertain by `noise`."""
        weights = [self.weights(0, spin, len(noise)) for spin in range(len(self.waves))]
        share = (noise / np.hypot.reduce(np.abs(weights)))[:: self.step]
        waves = []
        for value, error in self.waves:
            waves.append(Uncertain(value, np.r_[share[: len(value)], error[len(share) :]]))
        return replace(self, waves=tuple(waves), noise_declared=True)

    def plain_sum(self, theta: Array) -> Array:
        """The series as they stand, one row for each amplitude."""
        sums = zip(self.series(), self.bases, strict=True)
        return np.array([partial_sum(c, theta, basis=basis) for (c, _), basis in sums], complex)

    def terms(self, amplitude: int, spin: int) -> Terms:
        """One spin's part of the series of f (0) or g (1)."""
        ((c, noise),) = self.series()
        return Terms.of(named("legendre"), c, noise, self.noise_declared)

    @cached_property
    def predictions(self) -> list[tuple[int, Prediction]]:
        """Each spin's part of f (0) and of any g (1), continued in l."""
        found = []
        for spin in range(len(self.waves)):
            first, *others = [spin] if self.helicity else range(len(self.waves))
            s = predict(self.terms(first, spin))
            found += [(first, s), *((g, s.reweighted(self.terms(g, spin))) for g in others)]
        return found

    def continued_sum(self, theta: Array) -> Uncertain:
        """The series with their tails carried on, one row for each amplitude."""
        values, errors = parts = np.zeros((2, len(self.waves), len(theta)), complex)
        with np.errstate(invalid="ignore"):  # a divergent series, at 0°
            for amplitude, s in self.predictions:
                parts[:, amplitude] += s.at(theta)
        return Uncertain(values, errors.real)

    def best_sum(self, theta: Array) -> tuple[Uncertain, str]:
        """That sum, and its method in words."""
        of_f = [s for amplitude, s in self.predictions if not amplitude]
        how = " and ".join(dict.fromkeys(s.method for s in of_f))
        how += "".join(dict.fromkeys(s.assumption for s in of_f))
        return self.continued_sum(theta), how

    def from_forward(self, theta: Array) -> Array:
        """The angle from the forward direction, of which identical particles have two."""
        return np.minimum(theta, np.pi - theta).clip(0) if self.identical else theta

    def singular(self, theta: Array) -> Array:
        """Where the amplitude is infinite."""
        return (self.from_forward(theta) == 0) & (self.tail <= 3)

    def with_coulomb(self, series: Uncertain, theta: Array) -> tuple[Uncertain, Array]:
        """The whole amplitudes, and Rutherford's cross section. Where they are infinite, NaN."""
        values = np.where(self.singular(theta), complex(np.nan, np.nan), series.value)
        return Uncertain(values, series.error), np.zeros(len(theta))

    @property
    def error_from_k(self) -> float:
        """The relative uncertainty that k gives to every cross section."""
        return 0.0

    def integrals(self, complete: bool = False) -> dict[str, list[Uncertain]]:
        """For each integrated cross section that can be finite, the terms that add up to it.

        If the series is `complete`, all later waves are zero. Otherwise they are unknown.
        """
        series = (self if complete else self.paired()).series()
        found = _integrals.terms(series, self.step, complete)
        return {name: [found[name]] for name in found if self.tail > _integrals.FINITE_ABOVE[name]}

    def integrated(self, smooth: bool = False) -> dict[str, Uncertain]:
        """Those cross sections, with the missing terms."""
        found = {
            name: Uncertain(*np.sum([_integrals.added(*each, smooth) for each in terms], axis=0))
            for name, terms in self.integrals().items()
        }
        # Inside a target, neighbouring waves can be alike by chance, and their differences fall.
        sizes = np.abs(self.series()[0].value[:: self.step]) / (2 * np.arange(len(self)) + 1)
        if sizes[-3 - len(self) // 8 :].max() > sizes.max() / 2:
            unknown = {"transport", "viscosity"} & set(found)
            found |= dict.fromkeys(unknown, Uncertain(np.nan, np.inf))
        return found


@dataclass(frozen=True, kw_only=True)
class Collision(Expansion):
    """Elastic scattering. `waves` holds S_l − 1: one sequence, or those of j = l + ½ and l − ½.

    With a Coulomb force, S is the nuclear or inner part. With two parities S is their mean, and the
    second sequence is half their difference.
    """

    k: Uncertain
    eta: Uncertain
    zeta: float = 0.0  # α times the product of the charges, if the Coulomb phases are Dirac's
    short_range: bool = True  # whether S_l is known to come back to 1
    phases: Array | None = None  # the phase shifts, a row for each spin, if they are known
    absorbed: Array | None = None  # 1 − |S|², if that is known to more digits than S
    unseen: float = 0  # the angle up to which a feature beyond half the waves may scatter
    assumed: tuple[str, ...] = ()  # what was read from the waves about their noise, in words

    def __post_init__(self) -> None:
        if self.eta.value:
            object.__setattr__(self, "tail", 1)

    def _share(self, amplitude: int, spin: int, l: Array) -> Array:
        """The part of 2l + 1 that falls to one spin."""
        if self.helicity or len(self.waves) == 1:
            return np.full(len(l), amplitude == spin)
        if amplitude == 0:
            up, down = l + 1, l
        else:
            up, down = np.ones(len(l)), np.where(l > 0, -1, 0)
        return (up if spin == 0 else down) / (2 * l + 1)

    def weights(self, amplitude: int, spin: int, size: int) -> Array:
        weights = coulomb_coefficients(self.k.value, size - 1, eta=self.eta.value)
        if self.zeta:
            sign = 1 if spin == 0 else -1
            weights *= np.exp(2j * dirac_excess(self.eta.value, self.zeta, sign, size))
        return self.step * self._share(amplitude, spin, np.arange(size)) * weights

    def terms(self, amplitude: int, spin: int) -> Terms:
        change = self.waves[spin]
        terms = wave_terms(
            change,
            partial(self.weights, amplitude, spin),
            declared=self.noise_declared,
            basis=self.bases[amplitude],
            step=self.step,
            short_range=self.short_range,
            delta=None if self.phases is None else self.phases[spin, : len(change.value)],
        )
        return replace(terms, assumed=self.assumed)

    def integrals(self, complete: bool = False) -> dict[str, list[Uncertain]]:
        reaction = []
        for spin, (change, noise) in enumerate(self.waves):
            l = self.step * np.arange(len(change))
            weight = self.step * np.pi / self.k.value**2 * (2 * l + 1) * self._share(0, spin, l)
            scattered = abs(change) ** 2
            lost, spread = -2 * change.real - scattered, squared_error(change + 1, noise)
            lost[abs(lost) <= 4 * _ROUND_OFF * scattered] = 0
            if self.absorbed is not None:
                lost, spread = self.absorbed[l], 100 * noise * self.absorbed[l]
            reaction.append(Uncertain(weight * lost, weight * spread))
        return super().integrals(complete) | {"reaction": reaction}

    def with_coulomb(self, series: Uncertain, theta: Array) -> tuple[Uncertain, Array]:
        if not self.eta.value:
            return super().with_coulomb(series, theta)
        singular = self.singular(theta)
        theta = np.where(singular, np.pi / 2, theta)
        coulomb = self._coulomb(theta)
        values = np.where(singular, complex(np.nan, np.nan), series.value + coulomb.value)
        round_off = 100 * EPS * (1 + abs(self.eta.value)) * np.abs(coulomb.value)  # in its phase
        errors = np.where(singular, np.inf, series.error + coulomb.error + round_off)
        if self.eta.error:
            errors = errors + self._error_from_eta(theta, coulomb.value)
        rutherford = np.where(singular, np.inf, np.abs(self._rutherford(theta)) ** 2)
        return Uncertain(values, errors), rutherford

    def _coulomb(self, theta: Array) -> Uncertain:
        """The amplitudes of the Coulomb force alone, one row for each."""
        values = np.zeros((len(self.waves), len(theta)), complex)
        values[0] = self._rutherford(theta)
        if not self.zeta:
            return Uncertain(values)
        correction = dirac_correction(theta, self.k.value, self.eta.value, self.zeta)
        return Uncertain(values + correction.value, correction.error)

    def _rutherford(self, theta: Array) -> Array:
        """The Coulomb amplitude without spin."""
        amplitude = coulomb_amplitude(theta, self.k.value, eta=self.eta.value)
        if self.identical:
            amplitude += coulomb_amplitude(np.pi - theta, self.k.value, eta=self.eta.value)
        return amplitude

    def _error_from_eta(self, theta: Array, coulomb: Array) -> Array:
        """How far the uncertainty of η moves each amplitude, apart from a phase common to both.

        That phase changes with the angle, but no cross section or asymmetry depends on it.
        """
        eta = self.eta.value + np.copysign(self.eta.error, self.eta.value)
        moved = replace(self, eta=Uncertain(eta))
        before = self.plain_sum(theta) + coulomb
        after = moved.plain_sum(theta) + moved._coulomb(theta).value
        phase = np.angle((before.conj() * after).sum(axis=0))
        return np.abs(after * np.exp(-1j * phase) - before)

    @property
    def error_from_k(self) -> float:
        return (1 - self.k.error / self.k.value) ** -2 - 1  # at fixed η, each is ∝ 1/k²
