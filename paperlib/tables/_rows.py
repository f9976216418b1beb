"""Putting a file's rows in order of l, for each spin, and making a collision of them."""

from collections.abc import Sequence

from .._checks import Array
from .._uncertain import Uncertain
from ..scattering import checked_gain
from ._options import option


def _in_order(rows: list[int], ls: Sequence[int], lines: Sequence[int], wanted: range) -> list[int]:
    rows = sorted(rows, key=ls.__getitem__)
    for place, (row, l) in enumerate(zip(rows, wanted, strict=False)):
        if ls[row] < l:
            first = lines[rows[place - 1]]
            raise ValueError(f"line {lines[row]}: l = {ls[row]} is repeated, from line {first}")
        if ls[row] > l:
            raise Gap(f"line {lines[row]}: l = {l} is missing before l = {ls[row]}")
    return rows


class Gap(ValueError):
    """A wave is missing. Each reader knows its own likely cause."""


def arrange(
    ls: Array, lines: Sequence[int], js: Array | None = None, identical: bool = False
) -> list[list[int]]:
    """The rows in order of l: one list, or with spin ½ those of j = l + ½ and of j = l − ½.

    Identical bosons keep their even waves. The s wave opens both lists, having no j = l − ½.
    """
    for l, line in zip(ls.tolist(), lines, strict=True):
        if l.imag or l.real < 0 or l.real % 1:
            shown = l if l.imag else f"{l.real:g}"
            raise ValueError(f"line {line}: l = {shown} is not a whole number from 0 up")
    whole, rows, step = [int(l) for l in ls.real], range(len(ls)), 2 if identical else 1
    if js is None or (js == ls).all():
        kept = [row for row in rows if whole[row] % step == 0]
        if not kept:
            raise Gap(f"line {lines[0]}: l = 0 is missing")
        return [_in_order(kept, whole, lines, range(0, step * len(ls), step))]
    if (wrong := (abs(js - ls) != 0.5) | (js.real < 0)).any():
        row = wrong.argmax()
        raise ValueError(
            f"line {lines[row]}: j = {js[row]:g} with l = {whole[row]} needs a spin that is not "
            "supported; only spin 0 or 1/2 on spin 0 is"
        )
    up, down = ([row for row in rows if js[row] - ls[row] == half] for half in (0.5, -0.5))
    up = _in_order(up, whole, lines, range(len(ls)))
    down = up[:1] + _in_order(down, whole, lines, range(1, len(ls) + 1))
    # FRESCOX may stop between the two parities of one j, which leaves the spins two waves apart.
    if not up or abs(len(up) - len(down)) > 2:
        sign, l = ("+", len(up)) if len(up) <= len(down) else ("-", len(down))
        raise Gap(f"line {lines[-1]}: the wave with l = {l} and j = l {sign} 1/2 is missing")
    return [up, down]


def arrange_table(
    ls: Array, lines: Sequence[int], js: Array | None, identical: bool, remedy: str = ""
) -> list[list[int]]:
    """`arrange`, for a file that cannot tell why a wave is missing. `remedy` is the usual one."""
    try:
        return arrange(ls, lines, js, identical)
    except Gap as gap:
        advice = f"every {'even wave' if identical else 'wave'} from l = 0 up is needed"
        if remedy:
            advice += f": {remedy}"
        if not identical and not ls.real.min() and not (ls.real % 2).any():
            advice = (
                f"only even l are given: for identical bosons, pass {option('identical', True)}"
            )
        raise ValueError(f"{gap}; {advice}") from None


def from_s_matrix(s: Uncertain, lines: Sequence[int]) -> Uncertain:
    """S − 1, from the lines of a file."""
    return checked_gain(Uncertain(s.value - 1 + 0j, s.error), lines=lines)
