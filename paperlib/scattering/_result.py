"""A summed amplitude, and what is done with it."""

import math
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .._checks import Array
from .._files import write_all

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _with_error(value: float, error: float) -> str:
    """Two digits of the error, and the value down to the same decimal place."""
    if not (value and 0 < error < math.inf):
        return f"{value:.7g} +/- {error:.2g}"
    error = float(f"{error:.2g}")  # rounding may carry it to the next power of ten
    digits = 2 + math.floor(math.log10(abs(value))) - math.floor(math.log10(error))
    shown = f"{value:#.{min(max(digits, 2), 16)}g}".removesuffix(".")
    return f"{shown} +/- {error:.2g}"


class _OnDemand:
    """A field that may be given as a function, which is called when the field is first read."""

    def __set__(self, result: "Result", integrals: Any) -> None:
        vars(result)["_integrals"] = integrals

    def __get__(self, result: "Result | None", owner: type) -> Any:
        if result is None:
            return dict  # the default
        if callable(found := vars(result)["_integrals"]):
            found = vars(result)["_integrals"] = found()
        return {name: pair for name, pair in found.items() if pair}


@dataclass(frozen=True)
class Result:
    r"""An amplitude and its cross section, as given by `Waves.sum`. `str` sums it up.

    Attributes
    ----------
    theta : ndarray
        The angles, in radians.
    f : ndarray
        The amplitude, with any Coulomb part.
    g : ndarray or None
        The amplitude for a flip of spin or helicity, if there is one.
    cross_section : ndarray
        :math:`|f|^2 + |g|^2`.
    error : ndarray
        An estimate of the cross section's absolute error.
    unit : str
        The unit of those two.
    method : str
        How the sum was done, with the orders chosen.
    asymmetry : ndarray or None
        With spin ½, the Sherman function or analysing power:
        :math:`-2\,\mathrm{Im}(f g^*) / (|f|^2 + |g|^2)`.
    asymmetry_error : ndarray or None
        An estimate of its absolute error.
    ratio_to_rutherford : ndarray or None
        With a Coulomb force, the cross section over Rutherford's, which is symmetrised for
        identical bosons.
    integrated : dict
        Cross sections over all angles, each as a pair of value and error, in `unit` times sr:
        ``"elastic"``, ``"reaction"`` and their ``"total"``; ``"transport"``,
        :math:`\int (1 - \cos\theta)\, d\sigma`; and ``"viscosity"``,
        :math:`\int \sin^2\theta\, d\sigma`. Identical particles are counted over half the
        sphere. The reaction cross section is what the waves lose: for a black hole, the absorption.
        One that is infinite, or that the waves do not settle, is left out.
    """

    theta: Array
    f: Array
    g: Array | None
    cross_section: Array
    error: Array
    unit: str
    method: str
    asymmetry: Array | None = None
    ratio_to_rutherford: Array | None = None
    integrated: dict[str, tuple[float, float]] = _OnDemand()  # type: ignore[assignment]
    asymmetry_error: Array | None = None
    _path: Path | None = field(default=None, repr=False)
    _note: str = field(default="", repr=False)

    def __str__(self) -> str:
        unit = self.unit.removesuffix("/sr")
        parts = [f"{name} {_with_error(*pair)} {unit}" for name, pair in self.integrated.items()]
        if self.ratio_to_rutherford is not None:
            parts += ["elastic and total are infinite with a Coulomb force"]
        if unsettled := [name for name, pair in vars(self)["_integrals"].items() if not pair]:
            parts += [f"{' and '.join(unsettled)} not finite, or not settled by this series"]
        lines = [f"summed by: {self.method}"]
        if parts:
            lines.append(f"integrated: {'; '.join(parts)}")
        if self._note:
            lines.append(f"note: {self._note}")
        return "\n".join(lines)

    def to_csv(self) -> str:
        """The result as CSV text, with angles in degrees and any asymmetry's error last."""
        columns = {"theta_deg": np.degrees(self.theta), "re_f": self.f.real, "im_f": self.f.imag}
        columns |= {"cross_section": self.cross_section, "error": self.error}
        if self.g is not None:
            columns |= {"re_g": self.g.real, "im_g": self.g.imag}
        for name in ("asymmetry", "ratio_to_rutherford", "asymmetry_error"):
            if (values := getattr(self, name)) is not None:
                columns[name] = values
        rows = np.column_stack(list(columns.values())).tolist()
        cells = ([f"{theta:.12g}", *map(repr, rest)] for theta, *rest in rows)
        return "".join(",".join(row) + "\n" for row in (list(columns), *cells))

    def save(self, path: str | PathLike[str]) -> None:
        """Write `to_csv` to a file, which must not be the table that was read.

        If that fails, an existing file stays as it was.
        """
        write_all({Path(path): self.to_csv().encode()}, self._path)

    def plot(self, title: str = "") -> "Figure":
        """A Matplotlib figure of the cross section, any ratio and asymmetry, and the error."""
        from ._plots import cross_section_figure

        return cross_section_figure(self, title)
