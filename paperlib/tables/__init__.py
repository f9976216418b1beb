"""Read partial waves from a file, and sum them. `paperlib sum` is a thin layer over this."""

from pathlib import Path

from ..scattering import Result, Waves
from ._read import read

__all__ = ["EXAMPLE", "Result", "Waves", "read"]

#: The path of a small table of phase shifts, to be read with k = 2.
EXAMPLE = Path(__file__).with_name("example.csv")
