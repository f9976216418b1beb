"""The paper's method, which is all in `paper.py`, and our additions to it.

paper.py     the generalized Padé approximant of Li, Liu, Li and Dai (2021)
ratio.py     its values
poles.py     its poles at real angles
degrees.py   lowering degrees that the coefficients cannot determine
orders.py    choosing the degrees, when the caller gives none
"""

from . import paper
from .degrees import with_orders
from .orders import Orders
from .paper import Ratio
from .poles import real_poles
from .ratio import evaluate
