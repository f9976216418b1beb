"""NumPy's Chebyshev and Legendre series, as series in θ = arccos x."""

import numpy as np
from numpy.polynomial import Chebyshev, Legendre
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from .wigner import Wigner


def _ends(polynomial: Chebyshev | Legendre) -> tuple[Array, Array]:
    """The domain and the window in double precision, whatever kind of number they were given as."""
    domain = _checks.finite(polynomial.domain, "the series' domain")
    return domain, _checks.finite(polynomial.window, "the series' window")


def angles_of(polynomial: Chebyshev | Legendre, x: ArrayLike) -> Array:
    """The angles θ whose cosines are the points x, once mapped to the polynomial's window."""
    (domain, window), given, x = _ends(polynomial), x, _checks.finite(x, "x")
    low, high = np.sort(domain)
    # An end such as 0.1 is another number in single precision, whether in the domain or in x.
    kinds = [np.asarray(each).dtype for each in (polynomial.domain, given)]
    eps = max([_checks.EPS * 4, *(float(np.finfo(kind).eps) for kind in kinds if kind.kind == "f")])
    slack = eps * max(abs(low), abs(high))
    if x.dtype.kind == "c":
        raise ValueError("x must be real")
    if (outside := x[(x < low - slack) | (x > high + slack)]).size:
        raise ValueError(f"x must lie in the series' domain, {low:g} to {high:g}; got {outside[0]}")
    fraction = (x - domain[0]) / (domain[1] - domain[0])  # exactly 0 and 1 at the ends
    return np.asarray(np.arccos(np.clip(window[0] + fraction * (window[1] - window[0]), -1, 1)))


def points_of(polynomial: Chebyshev | Legendre, theta: Array) -> Array:
    """The sorted points x of the domain that lie at any of these angles."""
    domain, window = _ends(polynomial)
    fraction = (np.cos(theta) - window[0]) / (window[1] - window[0])
    fraction = fraction[(fraction >= 0) & (fraction <= 1)]
    return np.sort((1 - fraction) * domain[0] + fraction * domain[1])


def basis_of(polynomial: Chebyshev | Legendre, basis: str | Wigner) -> str:
    """The basis in θ of a NumPy polynomial, after checking that it has one."""
    own = "cosine" if isinstance(polynomial, Chebyshev) else "legendre"
    if basis not in ("legendre", own):
        raise ValueError(f"a {type(polynomial).__name__} series has its own basis: leave basis out")
    domain, window = _ends(polynomial)
    if np.iscomplexobj(domain) or domain[0] == domain[1]:
        raise ValueError(f"the series' domain must be a real interval; got {domain}")
    if np.iscomplexobj(window) or np.abs(window).max() > 1:
        raise ValueError(f"the series' window must lie within -1 to 1; got {window}")
    return own
