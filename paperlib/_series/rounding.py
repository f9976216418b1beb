"""Reading from some numbers how they were rounded."""

import numpy as np

from .._checks import EPS, Array

_TINY = 1e-290  # the last digits of a smaller number underflow
_MOST_FIGURES = 14  # with more, any float passes for rounded
_FEW_FIGURES = 2  # numbers such as 0.3 or 2.7 are meant as they stand ...
_MANY_VALUES = 10  # ... unless there are this many different ones


@np.errstate(all="ignore")
def rounding(values: Array, printed: bool = False) -> tuple[Array, str]:
    """Half a unit in the last digit of each value, and the rounding in words; 0 if they are exact.

    Programs keep a fixed number of decimals or of significant figures, and both numbers are taken
    from the values as a whole. Unless these are known to have been `printed`, they may also be
    single precision, or have few digits by nature.
    """
    parts = np.array([values.real, values.imag])
    nonzero = np.abs(parts) > _TINY
    numbers = np.abs(parts[nonzero])
    exact = np.zeros(len(values)), ""
    if _multiples(numbers, 2.0**-8).all():  # integers, halves, quarters ...
        return exact

    first_place = np.floor(np.log10(numbers * (1 + 8 * EPS)))
    places = first_place - np.arange(_MOST_FIGURES)[:, None]  # [figure, number]
    figures = 1 + np.count_nonzero(~_multiples(numbers, 10**places), axis=0)
    last_place = (first_place + 1 - figures).min()
    if figures.max() <= _MOST_FIGURES:
        place = np.maximum(last_place, first_place + 1 - figures.max())
        unit, fixed_point = 10**place, (place == last_place)[figures == figures.max()].all()
        name = f"{-last_place:.0f} decimals" if fixed_point else f"{figures.max()} figures"
        if not printed and _short_by_nature(values, numbers, unit, figures.max()):
            return exact
    else:
        bits = np.finfo(np.float32).nmant + 1
        unit, name = np.ldexp(1.0, np.frexp(numbers)[1] - bits), "float32"
        if not _multiples(numbers, unit).all() or _multiples(numbers, 16 * unit).mean() >= 0.5:
            return exact

    units = np.full(parts.shape, unit.min())  # a zero has been rounded too
    units[nonzero] = unit
    units[~parts.any(axis=1)] = 0
    return np.hypot(*units) / 2, name


def _short_by_nature(values: Array, numbers: Array, unit: Array, figures: int) -> bool:
    """Whether the values are like 0.3, 0.27; like the powers of 0.2; or a polynomial in l."""
    if figures <= _FEW_FIGURES and len(np.unique(numbers)) < _MANY_VALUES:
        return True
    short = _multiples(numbers, 10 * unit)  # most rounded numbers need their last digit
    if short.mean() >= 0.5 and (short.sum() > 1 or figures <= 2 * _FEW_FIGURES):
        return True
    sizes = np.abs(values)
    tiny = 64 * EPS * sizes.max()
    return bool(
        len(sizes) > 3 and np.ptp(sizes) > tiny and (np.abs(np.diff(sizes, 3)) <= tiny).all()
    )


def _multiples(numbers: Array, unit: Array | float) -> Array:
    """Which of the numbers are whole multiples of the unit, apart from round-off."""
    count = numbers / unit
    return (np.abs(count - np.round(count)) <= 4 * EPS * count) & (count < 10.0**_MOST_FIGURES)
