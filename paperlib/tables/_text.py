"""From bytes to lines, and from cells to numbers."""

import cmath
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

import charset_normalizer
import numpy as np

from .. import _series
from .._checks import Array

MAX_BYTES = 10_000_000

Row = tuple[int, str]  # line number and text

# Left to guess among all code pages, the detector misreads short tables. Latin-1 takes any byte.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "latin_1"]
_PLAIN = str.maketrans(
    {chr(code + 0xFEE0): chr(code) for code in range(ord("!"), ord("~") + 1)}  # full-width forms
    | dict.fromkeys("−–‒‑‐", "-")
    | dict.fromkeys("\xa0\u2009\u202f\u3000\f", " ")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("\ufeff\u200b\u200e\x1a")
)
_TEXT = re.compile(r"(?:(?=.*[\n -~])[^\0]+)?", re.DOTALL)  # some ASCII, and no zero bytes
_REAL = r"(?:\d+[.,]?\d*|[.,]\d+)(?:[ed][+-]?\d+)?"
_NUMBER = re.compile(
    rf"[+-]?{_REAL}|\(?(?:[+-]?{_REAL} *(?:\+-|[+-]) *|[+-])?{_REAL}[ij]\)?",
    re.ASCII | re.IGNORECASE,
)


def read_lines(path: Path) -> list[str]:
    """The lines of a text file, saved in a form of Unicode or in the Western code page."""
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError("this is a workbook or an archive, not text: save the sheet as CSV")
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    # Symbols and garbled comments look like a mess to it, and must not rule an encoding out.
    readings = charset_normalizer.from_bytes(
        data, cp_isolation=_ENCODINGS, threshold=np.inf, preemptive_behaviour=False
    )
    ranked = sorted(readings, key=lambda each: each.encoding != "utf_8")  # never valid by chance
    text = next(filter(_TEXT.fullmatch, (str(each).rstrip("\0") for each in ranked)), None)
    if text is None:
        raise ValueError("this is a binary file, not a table in text")
    if not text.strip():
        raise ValueError("the file is empty")
    return re.split(r"\r*\n|\r", text.translate(_PLAIN))


def number(cell: str) -> complex | None:
    """The finite number that a cell holds, or None."""
    cell = re.sub(r"^([+-]?\d*\.\d+)([+-]\d{3})$", r"\1e\2", cell[:200])  # Fortran's 1.5-103
    if len(cell) >= 200 or not _NUMBER.fullmatch(cell):
        return None
    cell = cell.lower().translate(str.maketrans(",di", ".ej", " ()"))
    value = complex(cell.replace("+-", "-"))
    return value if cmath.isfinite(value) else None


def last_digit(cell: str) -> float:
    """The place value of the last digit that a real number is written with."""
    digits = re.match(r"[+-]?\d*[.,]?(\d*)[ed]?([+-]?\d+)?", cell, re.IGNORECASE)
    assert digits  # every part of the pattern is optional
    return float(f"1e{int(digits[2] or 0) - len(digits[1])}")


def quoted(text: str) -> str:
    """A user's text, made fit for a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def if_garbled(text: str) -> str:
    """For a message about text that was not understood: advice, if its encoding may be why."""
    if text.isascii() and "?" not in text:  # a spreadsheet writes ? for what it cannot encode
        return ""
    return "; if characters are garbled, save the table as UTF-8"


def rounding(values: Array, cells: Sequence[str]) -> Array:
    """Half a unit in the last digit of each value in a column, or zero if they are exact."""
    parts = np.r_[values.real, values.imag].tolist()
    padded = all(re.search(r"[.,]\d*0000", cell) for cell in cells)
    two_figures = all(float(f"{x:.1e}") == x for x in parts)
    if padded and two_figures:  # 0.300000
        return np.zeros(len(values))
    # A column that printing has not cut is judged as an array would be.
    in_full = any(float(f"{x:.13e}") != x for x in parts)  # 0.04000000000000001
    binary = all(Decimal(repr(x)) == Decimal(x) for x in parts)  # 0.0009765625
    return _series.rounding(values, printed=not (in_full or binary))[0]
