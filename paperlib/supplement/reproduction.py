"""Our own versions of the paper's three examples, and how they compare with its numbers."""

import math
import re
from typing import NamedTuple

import numpy as np
import sympy
from numpy.typing import ArrayLike
from sympy import I, gamma, pi

from .. import _pade, blackhole, exact
from .._approximant import Approximant, pade
from .._checks import Array
from .._series import named
from . import printed
from ._digits import fixed, number, percent

_MASS, _ETA, _FIELD_MASS = 10.0, 1e-4, 1e-6  # the paper's black hole and wave

Exact = tuple[list[sympy.Expr], list[sympy.Expr]]


class Comparison(NamedTuple):
    """One coefficient: its name in LaTeX, both values, and how far apart they are."""

    name: str
    ours: sympy.Expr | complex
    printed: sympy.Expr | str
    difference: float  # relative to the printed value
    agrees: bool

    def cells(self) -> list[str]:
        """Our value, the printed one and their difference, as text for a table."""
        if not isinstance(self.printed, str):
            difference = "none" if self.agrees else number(self.difference)
            return [fixed(complex(self.ours), 5), fixed(complex(self.printed), 5), difference]
        if self.name[0] == "a":
            return [fixed(self.ours, 2), fixed(self.printed), percent(self.difference)]
        return [
            fixed(self.ours, 4),
            fixed(self.printed),
            fixed(abs(self.ours - complex(self.printed)), 3),
        ]


def coulomb(terms: int = 9) -> Exact:
    """The exact [3/3] for V = 1/r at k = 1. The printed one has nine terms."""
    c = [(2 * l + 1) * gamma(l + 1 + I) / gamma(l + 1 - I) / (2 * I) for l in range(terms)]
    return exact.pade(c, 3, 3, terms=terms)


def inverse_square(terms: int = 9) -> Exact:
    """The exact [3/3] for V = 1/r² at k = 10. The printed one has nine terms."""
    return exact.pade([-pi / 20] * terms, 3, 3, terms=terms)


def step_coefficients(terms: int) -> Array:
    """The cosine series of a step that falls from 1 to 0 at θ = 1 radian."""
    n = np.arange(1, terms)
    return np.r_[1, 2 * np.sin(n) / n] / np.pi


def overshoot(values: Array, low: float, high: float) -> float:
    """How far a sum strays beyond the two levels of a jump, as a fraction of that jump."""
    return float(max(values.max() - high, low - values.min()) / (high - low))


def real_poles(r: Approximant) -> Array:
    """The angles, in degrees, of the poles that `pade` warns of in a ratio of Legendre series."""
    return np.degrees(_pade.real_poles(named("legendre"), r.denominator))


def _named(a: list, b: list) -> dict:
    return {f"{x}_{n}": v for x, part in (("a", a), ("b", b)) for n, v in enumerate(part)}


def _quotient(value: sympy.Expr, divisor: sympy.Expr) -> sympy.Expr:
    """Their ratio, with the gamma functions cancelled."""
    reflected = divisor.subs(sympy.csch(pi), gamma(1 + I) * gamma(1 - I) / pi)
    return sympy.expand_complex(sympy.expand_func(value / reflected))


def compare_exact(ours: Exact, theirs: Exact) -> list[Comparison]:
    """Compare coefficients symbolically: they agree only if their ratio is exactly 1."""
    rows = []
    for (name, mine), other in zip(_named(*ours).items(), _named(*theirs).values(), strict=True):
        difference = _quotient(mine, other) - 1
        rows.append(Comparison(name, mine, other, abs(complex(difference)), difference == 0))
    return rows


def _as_printed(value: sympy.Expr, factor: sympy.Expr | None) -> str:
    """Our number in Markdown, with the paper's factor taken out. The pieces can wrap."""
    strut = r"\vphantom{\Bigg(}"  # or in print the rows would touch
    if factor is None:
        return rf"$\displaystyle {strut}{sympy.latex(value)}$"
    real, imaginary = _quotient(value, factor).as_real_imag()
    outside = "-" if factor == -1 else sympy.latex(factor)
    second = rf"{{}} {'-' if imaginary < 0 else '+'} {sympy.latex(abs(imaginary))}\,i\biggr)"
    pieces = strut + outside, rf"\biggl({sympy.latex(real)}", second
    return " ".join(rf"$\displaystyle {piece}$" for piece in pieces)


def fraction_rows(ours: Exact, theirs: Exact, factors: Exact | None = None) -> list[list[str]]:
    """For a table: each of our coefficients but b_0, in the paper's form, and how it compares."""
    outside = _named(*factors) if factors else {}
    return [
        [
            f"${row.name}$",
            _as_printed(row.ours, outside.get(row.name)),
            "exact" if row.agrees else "**differs**",
        ]
        for row in compare_exact(ours, theirs)
        if row.name != "b_0"
    ]


def black_hole_coefficients(phase_shifts: ArrayLike, omega: float) -> Array:
    """The paper's c_l = (2l + 1) exp(2iδ_l) / (2iω), which has no −1."""
    delta = np.asarray(phase_shifts)
    return (2 * np.arange(len(delta)) + 1) * np.exp(2j * delta) / (2j * omega)


def black_hole_series(charge_ratio: float, *, as_written: bool = False) -> Array:
    """Nine first-order coefficients at the paper's M, η and μ, for a given Q/M."""
    delta = blackhole.first_order_phase_shifts(
        _ETA,
        8,
        mass=_MASS,
        charge=charge_ratio * _MASS,
        field_mass=_FIELD_MASS,
        as_written=as_written,
    )
    return black_hole_coefficients(delta, math.hypot(_ETA, _FIELD_MASS))


def black_hole_approximant(charge_ratio: float, *, as_written: bool = False) -> Approximant:
    """The paper's [3/3] of `black_hole_series`."""
    return pade(black_hole_series(charge_ratio, as_written=as_written), 3, 3, terms=9)


def true_cross_section(theta: ArrayLike, charge_ratio: float) -> Array:
    """The cross section of the paper's black hole and wave, from the radial equation."""
    omega, charge = math.hypot(_ETA, _FIELD_MASS), charge_ratio * _MASS
    return blackhole.cross_section(theta, omega, mass=_MASS, charge=charge, field_mass=_FIELD_MASS)


def _rounds_to(value: complex, text: str) -> bool:
    """Whether a value rounds to a printed one. A part that is not printed has two decimals."""
    decimals = [len(digits) for digits in re.findall(r"\.(\d+)", text)] + [2, 2]
    return complex(round(value.real, decimals[0]), round(value.imag, decimals[1])) == complex(text)


def compare_black_hole(r: Approximant, charge_ratio: float) -> list[Comparison]:
    """Compare with the paper: numerators agree within 0.2%, denominators to the printed digits."""
    ours, rows = _named(list(r.numerator), list(r.denominator)), []
    for name, text in _named(*printed.REISSNER_NORDSTROM[charge_ratio]).items():
        value = complex(ours[name])
        difference = abs(value / complex(text) - 1)
        agrees = difference < 0.002 if name[0] == "a" else _rounds_to(value, text)
        rows.append(Comparison(name, value, text, difference, agrees))
    return rows
