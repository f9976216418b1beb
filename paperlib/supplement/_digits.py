"""Numbers and tables as text, with no more digits than are asked for."""

import math
import re
from collections.abc import Iterable, Sequence

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 2) -> str:
    """A real number to `digits` significant digits, as a physicist writes it.

    Examples
    --------
    >>> number(0.0324), number(-1234.5, 3), number(8.2e-9)
    ('0.032', '−1230', '8.2×10⁻⁹')
    """
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -3 <= int(exponent) <= 4:
        text = f"{float(f'{mantissa}e{exponent}'):.{max(digits - 1 - int(exponent), 0)}f}"
    else:
        text = f"{mantissa}×10{str(int(exponent)).translate(_RAISED)}"
    return text.replace("-", "−")


def percent(value: float, digits: int = 2) -> str:
    """A fraction as a percentage, to `digits` significant digits."""
    return f"{number(100 * value, digits)}%"


def to_a_tenth(share: float) -> str:
    """A share as a percentage, to the nearest 10%."""
    return f"{10 * round(10 * share)}%"


def fixed(value: complex | str, decimals: int = 0) -> str:
    """A real or complex number to a fixed number of decimals; text keeps the digits it has.

    Examples
    --------
    >>> fixed(1.004 - 0.25j, 2), fixed(-1e-9 + 0j, 2), fixed("0.33-0.001j")
    ('1.00 − 0.25i', '0.00', '0.33 − 0.001i')
    """
    if not isinstance(value, str):
        imaginary = f"{value.imag:+.{decimals}f}j" if round(value.imag, decimals) else ""
        value = f"{value.real:z.{decimals}f}{imaginary}"
    return re.sub(r"(?<=\d)([+-])", r" \1 ", value).replace("-", "−").replace("j", "i")


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table in Markdown."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
