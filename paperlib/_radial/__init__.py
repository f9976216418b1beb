"""The one survey of a user's function, and the one solver of radial wave equations.

Neither knows a potential or a metric by name. Read them in this order:

functions  calling a user's function
panels     Chebyshev points on stretches of radius
survey     a function's samples, its round-off, and the panels that resolve it
series     polynomials that stand in for a formula where it has lost its digits
equation   the equation, and where its features lie
mesh       where each wave starts, the steps that it takes, and where the far zone begins
ends       the waves at the origin, at a horizon and far away
solver     the steps from one end to the other
"""

from . import functions, panels, series
from .equation import FARTHEST, Equation
from .solver import solve
from .survey import LOOKOUT, Survey, check_roughness
