"""A value together with its error."""

from typing import Any, NamedTuple

import numpy as np

from ._checks import Array


class Uncertain(NamedTuple):
    """A number or an array, and its absolute uncertainty."""

    value: Any
    error: Any = 0.0

    def at(self, where: slice | list[int] | tuple | Array) -> "Uncertain":
        """Some of the entries, when both value and error are arrays."""
        return Uncertain(self.value[where], self.error[where])


def squared_error(value: Array, error: Array) -> Array:
    """The most that |value|² can be off by."""
    return error * (2 * np.abs(value) + error)
