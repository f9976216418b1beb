"""Partial waves that have been read, and the cross section that they give."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from .._resum import NEAREST, advice_beside_singular_points
from .._uncertain import Uncertain, squared_error
from ..scattering import Collision, Expansion, sherman_function
from ._result import Result
from ._summing import Recipe, noun

LENGTH = ("length (the unit of 1/k)", "length^2/sr")  # the units, when the caller gives k
_NEXT_TO_NOTHING = 1e-3  # of one wave's full absorption: a smaller bar settles even a value of 0


@dataclass(frozen=True)
class Waves:
    """The partial waves in a file, as given by `read`. `len` counts them; `str` describes them.

    Attributes
    ----------
    amplitude_unit : str
        The unit of f, in words.
    cross_section_unit : str
        The unit of the cross section, in words.
    """

    _physics: Expansion = field(repr=False)
    _content: str
    amplitude_unit: str
    cross_section_unit: str
    _area: float = 1.0  # the square of the amplitude's unit, in the cross section's
    _doubt: float = 0.0  # a relative error that the file's own cross sections reveal
    _source: Path | None = field(default=None, repr=False)
    _note: str = ""  # what a reader of the result might take it for, wrongly

    @property
    def k(self) -> float | None:
        """The wave number, or None for plain coefficients."""
        return self._physics.k.value if isinstance(self._physics, Collision) else None

    @property
    def eta(self) -> float:
        """The Sommerfeld parameter, 0 if there is no Coulomb force."""
        return self._physics.eta.value if isinstance(self._physics, Collision) else 0.0

    @property
    def coefficients(self) -> Array:
        """The Legendre coefficients of f, without the Coulomb amplitude."""
        return self._physics.series()[0].value

    def __len__(self) -> int:
        return len(self._physics)

    def __str__(self) -> str:
        parts = [f"{len(self)} {noun(self._physics)}: {self._content}"]
        if self._physics.identical:
            parts.append("identical bosons, so even l only")
        if self.k:
            parts.append(f"k = {self.k:.6g}")
        if self.eta:
            parts.append(f"eta = {self.eta:.6g}")
        return "; ".join(parts)

    def sum(
        self,
        theta: ArrayLike,
        *,
        method: str = "auto",
        order: tuple[int, int] | None = None,
        terms: int | None = None,
        passes: int | None = None,
        noise: float | None = None,
    ) -> Result:
        """Sum the waves at the angles `theta`, in radians.

        Parameters
        ----------
        theta : array_like
        method : {"auto", "pade", "reduction", "partial"}, optional
            The first continues each spin's :math:`S_l` in l, as `paperlib.scattering.resum` does.
            The error of the others is its error, plus their distance from it.
        order : (int, int), optional
            (L, M) for "pade", which it implies. The default is automatic.
        terms : int, optional
            Keep only this many waves. The rest still serve to check the error estimate.
        passes : int, optional
            For "reduction"; the default is 2.
        noise : float, optional
            The absolute uncertainty of the Legendre coefficients, in place of that which the
            file's digits and scatter imply. Monte Carlo moments need their standard errors passed
            here, because their noise is shared among the terms and cannot be read from them. The
            coefficients include the factor :math:`2l + 1`, so their errors must too.
        """
        theta = _checks.scattering_angles(theta).ravel()
        recipe = Recipe(self._physics, method, order, terms, passes, noise)
        series, how = recipe.amplitudes(theta)
        amplitudes, rutherford = self._physics.with_coulomb(series, theta)
        relative, singular = self._doubt + self._physics.error_from_k, np.isinf(rutherford)
        has_spin = len(amplitudes.value) > 1

        with np.errstate(all="ignore"):
            square = (np.abs(amplitudes.value) ** 2).sum(axis=0)
            error = squared_error(*amplitudes).sum(axis=0) + relative * square
            sigma, error = self._area * square, self._area * error
            ratio = square / rutherford if self.eta else None
            asymmetry = sherman_function(amplitudes) if has_spin else Uncertain(None)
        if has_spin and self._doubt:  # a wrong charge can even reverse it
            asymmetry = Uncertain(asymmetry.value, 1 + abs(asymmetry.value))
        error[np.isnan(error)] = np.inf
        sigma[singular], error[singular] = np.inf, np.nan

        if singular.any():
            ends = " and ".join(f"{end:.0f}°" for end in np.unique(np.degrees(theta[singular])))
            _checks.warn(f"the Coulomb amplitude is infinite at {ends}, so f has no value there")
        if (lost := np.isinf(error) | (error > sigma)).any():
            beside_axis = np.isinf(error) & (np.sin(theta) < NEAREST) & (recipe.method == "auto")
            advice = advice_beside_singular_points(beside_axis[lost], recipe.advice())
            _checks.warn(
                f"the error bar exceeds the cross section {_checks.places(theta, lost)}, and is "
                + _checks.sizes(error[lost], self.cross_section_unit)
                + ("" if self._doubt else f": {advice}")
            )
        integrated, unsettled = self._integrated(recipe, relative)
        return Result(
            theta=theta,
            f=amplitudes.value[0],
            g=amplitudes.value[1] if has_spin else None,
            cross_section=sigma,
            error=error,
            unit=self.cross_section_unit,
            method=how,
            asymmetry=asymmetry.value,
            ratio_to_rutherford=ratio,
            integrated=integrated,
            _asymmetry_error=asymmetry.error,
            _unsettled=unsettled,
            _source=self._source,
            _note=self._note,
        )

    def _integrated(
        self, recipe: Recipe, relative: float
    ) -> tuple[dict[str, tuple[float, float]], tuple[str, ...]]:
        """The integrated cross sections that are settled, and the names of the others."""
        found = recipe.integrated()
        least = _NEXT_TO_NOTHING * np.pi / self.k**2 if self.k else 0
        settled = {
            name: (self._area * float(value), self._area * float(error + relative * abs(value)))
            for name, (value, error) in found.items()
            if np.isfinite(value + error) and error <= max(abs(value), least)
        }
        return settled, tuple(name for name in found if name not in settled)
