"""Light rays: the geometrical limit that the waves approach at high frequency."""

import numpy as np
from numpy.polynomial import Chebyshev
from scipy import optimize
from scipy.special import roots_legendre

from .._checks import Array
from ._metric import Formulas, Metric, checked_metric


def _impact(hole: Metric, closest: Array) -> Array:
    """The impact parameter of the ray that turns at r = `closest`."""
    return closest * np.exp(-hole.log_a(closest - hole.horizon) / 2)


def _photon_sphere(hole: Metric) -> float:
    """The radius at which the impact parameter is least."""
    r = hole.horizon * np.geomspace(1.001, 100, 500)
    i = _impact(hole, r)[1:-1].argmin()
    return optimize.brent(lambda r: _impact(hole, np.array(r)), brack=r[i : i + 3], tol=1e-9)


def _deflection(hole: Metric, closest: float) -> float:
    """The angle through which that ray is bent."""
    # With r = closest / sin ψ, the singularity of dφ/dr at the turning point divides out.
    radii = hole.horizon + hole.edges[hole.edges > 1.2 * closest]
    ends = np.r_[np.pi / 2, np.arcsin(closest / radii[radii < 1e6 * closest]), 0]
    points, weights = roots_legendre(40)
    halves = -np.diff(ends)[:, None] / 2
    psi = ends[1:, None] + halves * (points + 1)
    x = closest / np.sin(psi) - hole.horizon
    rise = hole.log_a(np.array(closest - hole.horizon)) - hole.log_a(x)
    rate = np.exp(-hole.log_b(x) / 2) / np.sqrt(1 + np.expm1(rise) / np.cos(psi) ** 2)
    return 2 * (rate * halves * weights).sum() - np.pi


def capture_radius(
    *, mass: float | None = None, charge: float | None = None, metric: Formulas | None = None
) -> float:
    r"""The impact parameter below which light is captured.

    If it is :math:`b_c`, the capture cross section is :math:`\pi b_c^2`. The arguments are those
    of `s_matrix`.

    Examples
    --------
    >>> round(capture_radius() ** 2, 9)
    27.0
    """
    hole = checked_metric(mass, charge, metric)
    return float(_impact(hole, np.array(_photon_sphere(hole))))


def glory_constants(
    *, mass: float | None = None, charge: float | None = None, metric: Formulas | None = None
) -> tuple[float, float]:
    r"""The two constants of the glory formula.

    They are the impact parameter :math:`b` of the ray that is bent through 180°, and
    :math:`|db/d\theta|` there. Near the backward direction, for a massless field,

    .. math::
        \frac{d\sigma}{d\Omega} \approx
        2\pi\omega\, b^2 \left|\frac{db}{d\theta}\right| J_0(\omega b \sin\theta)^2 .

    The arguments are those of `s_matrix`.

    Examples
    --------
    >>> round(glory_constants()[0], 3)
    5.357
    """
    hole = checked_metric(mass, charge, metric)
    sphere = _photon_sphere(hole)
    ratio = optimize.brentq(lambda t: _deflection(hole, t * sphere) - np.pi, 1.001, 100)
    r = ratio * sphere * (1 + np.linspace(-1e-3, 1e-3, 5))
    b = Chebyshev.fit([_deflection(hole, each) for each in r], _impact(hole, r), 4)
    return float(b(np.pi)), float(abs(b.deriv()(np.pi)))
