"""The one solver of radial wave equations. It knows no potential or metric by name.

Read it in this order:

panels     Chebyshev points on stretches of radius, and stretches that resolve a function
functions  calling a user's function, and continuing it to infinity
equation   the equation, and where its features lie
mesh       where each wave starts, the steps that it takes, and where the far zone begins
ends       the waves at the origin, at a horizon and far away
solver     the steps from one end to the other
"""

from . import functions, panels
from .equation import Equation
from .solver import solve

__all__ = ["Equation", "functions", "panels", "solve"]
