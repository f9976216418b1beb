"""Independent solutions of the radial equation: one `solve_ivp` run for each wave.

They share no code with the library. `s_matrix_element` integrates u = R exp(iωr*) out of the
horizon, then ψ = rR in r*, and matches to a Riccati expansion of the outgoing wave. M = 1.
"""

import itertools

import mpmath
import numpy as np
from numpy.polynomial import Polynomial
from scipy.integrate import quad, solve_ivp
from scipy.special import spherical_jn, spherical_yn


def _outgoing(omega, l, q, mu, r, spin):
    """ψ and dψ/dr* of the outgoing wave, from the series in z = 1/r of y = d(ln ψ)/dr*.

    y obeys f dy/dr + y² + ω² − V = 0. Its series is asymptotic: stop at the smallest term.
    """
    with mpmath.workdps(30):
        omega, q, mu, r = map(mpmath.mpf, (omega, q, mu, r))
        k = mpmath.sqrt(omega**2 - mu**2)
        f = [1, -2, q * q]
        V = np.convolve(np.array(f, object), [mu**2, 0, l * (l + 1), 2 - 2 * spin**2, -2 * q * q])
        y, slope = [1j * k], [1j * k]  # slope = y/f = d(ln ψ)/dr
        value, log_psi = y[0], 1j * k * r
        for n in range(1, 400):
            known = sum(y[i] * y[n - i] for i in range(1, n))
            known -= sum(f[j] * (n - 1 - j) * y[n - 1 - j] for j in range(min(3, n)))
            y.append(((V[n] if n < len(V) else 0) - known) / (2j * k))
            slope.append(y[n] - sum(f[j] * slope[n - j] for j in range(1, min(3, n + 1))))
            value += y[n] / r**n
            term = slope[1] * mpmath.log(2 * k * r) if n == 1 else slope[n] / r ** (n - 1) / (1 - n)
            log_psi += term
            if n > 6 and abs(term) + abs(slope[n - 1]) / r ** (n - 2) < 1e-14:
                psi = mpmath.exp(log_psi)
                return complex(psi), complex(psi * value)
    raise AssertionError("the matching radius is too small")


def _from_horizon(omega, lam, q, mu, spin, options):
    """r, ψ and dψ/dr* one unit outside the horizon, for the ingoing wave with u = 1 on it."""
    gap = 2 * np.sqrt(1 - q * q)
    outer, w = 1 + gap / 2, 2j * omega
    # Δu″ + (Δ′ − 2iωr²)u′ = (λ + 2iωr + μ²r² − 2s²/r)u, as power series in x = r − r+.
    r = Polynomial([outer, 1])
    delta = Polynomial([0, gap, 1])
    friction, source = delta.deriv() - w * r**2, lam + w * r + (mu * r) ** 2
    source -= 2 * spin**2 * Polynomial((-1 / outer) ** np.arange(17) / outer)
    u = Polynomial([1])
    for n in range(1, 17):  # choose each coefficient to cancel the lowest term left over
        left = (delta * u.deriv(2) + friction * u.deriv() - source * u).coef[n - 1]
        u = u - left / (n * (n * gap - w * outer**2)) * Polynomial.basis(n)
    x = min((1e-16 / abs(u.coef[-1])) ** (1 / 16), 0.5)

    def equation(x, state):
        r, (u, du) = outer + x, state
        force = (lam + w * r + (mu * r) ** 2 - 2 * spin**2 / r) * u - (2 * x + gap - w * r * r) * du
        return [du, force / (x * (x + gap))]

    u, du = solve_ivp(equation, [x, 1], [u(x), u.deriv()(x)], **options).y[:, -1]
    r = outer + 1
    return r, r * u, (1 + gap) / r**2 * (u + r * du) - 1j * omega * r * u


def s_matrix_element(omega, l, q=0.0, mu=0.0, rtol=1e-13, spin=0):
    """S_l, and the flux through the horizon as a share of the incident flux."""
    k2, lam = (omega - mu) * (omega + mu), l * (l + 1)
    k, nu = np.sqrt(k2), (omega**2 + k2) / np.sqrt(k2)
    options = {"method": "DOP853", "rtol": rtol, "atol": 1e-30}

    def barrier(r):
        """f, and V − ω²."""
        dip = (q / r) ** 2 - 2 / r
        curvature = 2 * (1 - spin**2) / r**3 - 2 * q * q / r**4
        return 1 + dip, (1 + dip) * (lam / r**2 + curvature) + mu * mu * dip - k2

    def equation(r, state):
        f, height = barrier(r)
        return [state[1] / f, height * state[0] / f]

    # Under a thick barrier, any start 25 e-folds deep gives the same solution outside.
    end = (2 * l + 4 * nu + 30) / k + 20
    radii = np.geomspace(end, 2.1, 3000)
    f, height = barrier(radii)
    depth = -np.cumsum(np.sqrt(np.maximum(height, 0)) / f * np.gradient(radii))
    opaque = depth[-1] > 25
    start = (
        (radii[depth > 25][0], 1, 0) if opaque else _from_horizon(omega, lam, q, mu, spin, options)
    )
    psi, dpsi = solve_ivp(equation, [start[0], end], np.array(start[1:], complex), **options).y[
        :, -1
    ]

    out, d_out = _outgoing(omega, l, q, mu, end, spin)
    a_in = (psi * d_out - dpsi * out) / (2j * k)
    a_out = -(psi * d_out.conjugate() - dpsi * out.conjugate()) / (2j * k)
    share = 0.0 if opaque else omega * (1 + np.sqrt(1 - q * q)) ** 2 / (k * abs(a_in) ** 2)
    return (-1) ** (l + 1) * a_out / a_in, share


def phase_shift(potential, k, l, breaks, start=1e-6, eta=0.0, rtol=1e-13):
    """δ_l of a potential that is smooth between the `breaks`, and Coulomb's beyond the last."""

    def equation(r, state):
        return [state[1], (l * (l + 1) / r**2 + potential(r) - k * k) * state[0]]

    if start == 1e-6:  # the origin. A high wave can start further out, and must, or it overflows.
        start = max(start, 1e-12 ** (1 / (l + 1)) * min(breaks[0], 1 / k))
        state = [1, (l + 1) / start + start * potential(start) / (2 * l + 2)]
    else:  # a wall
        state = [0, 1]
    for ends in itertools.pairwise([start, *breaks]):
        span, state = np.nextafter(ends, ends[::-1]), np.array(state, complex)
        state = solve_ivp(equation, span, state, "DOP853", rtol=rtol, atol=1e-20).y[:, -1]
    x = k * breaks[-1]

    def wronskian(wave):
        value, following = (complex(wave(n, eta, x)) for n in (l, l + 1))
        slope = ((l + 1) / x + eta / (l + 1)) * value - np.hypot(1, eta / (l + 1)) * following
        return state[1] * value - k * state[0] * slope

    free = lambda n, _, x: x * spherical_jn(n, x), lambda n, _, x: -x * spherical_yn(n, x)
    F, G = map(wronskian, (mpmath.coulombf, mpmath.coulombg) if eta else free)
    return np.arctan(-F / G) + float(mpmath.loggamma(l + 1 + 1j * eta).imag)


def metric_wave(A, B, horizon, omega, l, mu=0.0, spin=0, rtol=1e-13):
    """S_l on any metric with a simple horizon, up to a common phase, and the share absorbed.

    The wave is integrated to a radius that is the same for all l, and split there by the WKB
    approximation, whose error falls like 1/r³. The phase beyond is found by quadrature.
    """
    k, lam, power = np.sqrt(omega**2 - mu**2), l * (l + 1), 0 if spin else 2

    def equation(t, state):
        r = horizon + np.exp(t)
        P = r**power * np.sqrt(A(r) * B(r))
        W = r ** (2 * power) * (omega**2 - A(r) * (mu**2 + lam / r**2)) / P
        return [np.exp(t) * state[1] / P, -np.exp(t) * W * state[0]]

    def local(r, lam=lam):
        return np.sqrt(omega**2 - A(r) * (mu**2 + lam / r**2))

    # Nearer the horizon, the round-off in A would slow the integration to a halt.
    x, end = 1e-7 * horizon, 3000 / k
    r, slope = horizon + x, np.sqrt(A(horizon + x) * B(horizon + x)) / x
    V = A(r) * (mu**2 + lam / r**2) + 1j * omega * power * slope * x / r
    state = [1, r**power * (V / (slope - 2j * omega) - 1j * omega)]
    flux = -state[1].imag
    span = np.log([x, end - horizon])
    R, flow = solve_ivp(equation, span, state, "DOP853", rtol=rtol, atol=1e-30).y[:, -1]

    def rate(u):
        return -lam * np.sqrt(A(1 / u) / B(1 / u)) / (local(1 / u) + local(1 / u, 0))

    p, q = np.sqrt(A(end) * B(end)), local(end)
    fall = (power + np.log(local(1.001 * end) / local(end / 1.001)) / np.log(1.001**2)) / (2 * end)
    turn = (flow / end**power + p * R * fall) / (1j * q)
    beyond = np.exp(2j * quad(rate, 0, 1 / end, epsabs=1e-13)[0])
    share = 4 * flux / (end**power * q * abs(R - turn) ** 2)
    return (-1) ** (l + 1) * (R + turn) / (R - turn) * beyond, share


def wave_through(A, B, breaks, omega, l, mass=1.0):
    """S_l on a metric that is smooth between the `breaks`, and Schwarzschild's beyond the last.

    The horizon is at r = 2. A and B take x = r − 2, and so keep their digits beside it.
    """

    def equation(t, state):
        x = np.exp(t)
        r, a = 2 + x, A(x)
        root = np.sqrt(a * B(x))
        force = (a * l * (l + 1) - (omega * r) ** 2) / root
        return [x * state[1] / (r * r * root), x * force * state[0]]

    end = max(breaks[-1], (2 * l + 30) / omega + 30 * mass)
    state = np.array([1, -4j * omega])  # R and r² dR/dr*, where the potential is below round-off
    for a, b in itertools.pairwise(np.log(np.unique([1e-17, *(np.r_[breaks, end] - 2)]))):
        span = a + 4e-15, b - 4e-15  # off the jumps
        state = solve_ivp(equation, span, state, "DOP853", rtol=1e-13, atol=1e-30).y[:, -1]
    psi, slope = end * state[0], A(end - 2) * state[0] + state[1] / end
    out, d_out = _outgoing(omega * mass, l, 0, 0, end / mass, 0)
    a_in = psi * d_out / mass - slope * out
    a_out = slope * out.conjugate() - psi * d_out.conjugate() / mass
    return (-1) ** (l + 1) * a_out / a_in
