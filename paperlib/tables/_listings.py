"""What the readers of other programs' listings share."""

import math
import re
from collections.abc import Sequence

import numpy as np

from .._checks import Array
from .._uncertain import Uncertain
from ..scattering import Waves
from ._options import Options, option
from ._text import Row, last_digit, number, quoted, rounding

Found = list[tuple[int, re.Match[str]]]
_AGREEMENT = 1e-4  # a value from the caller that is this close names the one in the listing
_MISMATCH = 1e-2  # of a cross section: far above a listing's rounding


def find(pattern: str, rows: Sequence[Row]) -> Found:
    """The numbers of the lines that match, in any case, with their matches."""
    search = re.compile(pattern, re.IGNORECASE).search
    return [(n, match) for n, text in rows if (match := search(text[:300]))]


def value(cell: str, line: int) -> float:
    if (found := number(cell)) is None or found.imag:
        raise ValueError(f"line {line}: {quoted(cell)} is not a finite number")
    return found.real


def printed(cell: str, line: int) -> Uncertain:
    """One number, uncertain by half a unit in its last digit."""
    return Uncertain(value(cell, line), last_digit(cell) / 2)


def column(cells: Sequence[str], lines: Sequence[int]) -> Uncertain:
    """A column of real numbers, with its rounding."""
    values = np.array([value(cell, line) for cell, line in zip(cells, lines, strict=True)])
    return Uncertain(values, rounding(values, cells))


def complex_column(real: Uncertain, imaginary: Uncertain) -> Uncertain:
    return Uncertain(real.value + 1j * imaginary.value, np.hypot(real.error, imaginary.error))


def choose_run(rows: list[Row], energies: Found, unit: str, asked: float | None) -> list[Row]:
    """The lines from one energy's heading to the next."""
    values = [value(match[1], n) for n, match in energies]
    chosen = [i for i, e in enumerate(values) if math.isclose(e, asked or e, rel_tol=_AGREEMENT)]
    chosen = [i for i in chosen if values[i] == asked] or chosen
    if len(chosen) == 1:
        starts = [n - 1 for n, _ in energies] + [len(rows)]
        return rows[starts[chosen[0]] : starts[chosen[0] + 1]]
    shown = [f"{energy:g}" for energy in values]
    listed = ", ".join(shown if len(shown) <= 40 else [*shown[:20], "...", *shown[-20:]])
    if asked is None:
        raise ValueError(
            f"line {energies[1][0]}: the listing has several energies ({listed} {unit}); "
            f"choose one with {option('energy')}"
        )
    count = "several runs" if chosen else "no run"
    raise ValueError(f"the listing has {count} at {asked:g} {unit}; its energies are {listed}")


def sharpen(name: str, own: Uncertain, given: Options) -> Uncertain:
    """The listing's k or η, or the caller's if that has more digits and rounds to it."""
    if (offered := getattr(given, name)) is None:
        return own
    better = printed(repr(offered), 0)
    rounds_to_it = abs(offered - own.value) <= own.error * (1 + 1e-9)
    if rounds_to_it and better.error < own.error:
        return better
    if not rounds_to_it and not math.isclose(offered, own.value, rel_tol=_AGREEMENT):
        raise ValueError(f"{name} = {offered:g} was given, but the listing has {own.value:.6g}")
    given.ignore(name, because="it does not add digits to the listing's own")
    return own


def refuse_table_options(given: Options) -> None:
    for name in ("unit", "includes_2l1", "columns"):
        if getattr(given, name) not in (None, "radians"):
            raise ValueError(f"{option(name)} is for tables, not for listings")
    given.ignore("unit", because="it is for tables, and this is a listing")


def numbers(table: Found) -> Array:
    """The numbers that each line's match holds, as columns. Lines that hold others are skipped."""
    rows = [[number(cell) for cell in match.groups()] for _, match in table]
    return np.array([row for row in rows if None not in row], complex).real.T


def plain_amplitudes(waves: Waves, degrees: Array) -> Array:
    """f and any g as the program itself finds them, with no waves past the last."""
    theta, physics = np.radians(degrees), waves._physics
    return physics.with_coulomb(Uncertain(physics.plain_sum(theta)), theta)[0].value


def mismatch(waves: Waves, amplitudes: Array, theirs: Array) -> tuple[bool, Array]:
    """Whether a listing's own cross sections are not those of `amplitudes`, and by what share."""
    ours = waves._area * (np.abs(amplitudes) ** 2).sum(axis=0)
    apart = np.abs(theirs - ours) / np.maximum(ours, 1e-6 * theirs)
    return np.median(apart) > _MISMATCH + waves._physics.error_from_k, apart
