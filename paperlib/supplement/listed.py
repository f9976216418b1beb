"""The code that the book prints, under names that a saved notebook can rely on."""

from .._pade import paper
from .._series import ThreeTerm

products = ThreeTerm.products
