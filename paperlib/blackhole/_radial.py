"""The radial wave equation, solved for all l at once. Lengths are in units of M.

With Δ = (r − r₊)(r − r₋) and λ = l(l + 1), the field R = ψ/r obeys

    Δ² R″ + ΔΔ′ R′ + (ω²r⁴ − μ²r²Δ − λΔ + 2s²Δ/r) R = 0.

The last term is that of a spin s, for which Q = μ = 0.

A series about the horizon starts the solution, Taylor steps carry it outward, and a series in
1/r splits it into incoming and outgoing waves. Each step is a 2×2 matrix whose entries are
polynomials in λ, so the Taylor recurrence is run once, for every step and every l together.
"""

import math

import numpy as np

from .._checks import Array
from .._threads import one_thread
from ._geometry import Hole

_TAYLOR = 28  # terms in a step
_PHASE = 3.0  # radians or e-folds in a step: 3²⁸/28! is below round-off
_REACH = 0.2  # of the distance to the horizon, the nearest singularity, in a step
_SERIES = 56  # terms in the series at either end
_GROWTH = 4.0  # ratio of their first two terms: cancellation then costs a factor e⁴
_CHUNK = 2**15  # matrices held at a time


def _times(p: Array, q: Array) -> Array:
    """Multiply polynomials whose coefficients run along the first axis, lowest first."""
    product = np.zeros((len(p) + len(q) - 1, *p.shape[1:]))
    for j, coefficient in enumerate(p):
        product[j : j + len(q)] += coefficient * q
    return product


class Wave:
    """A field of frequency `omega`, mass `mu` and `spin` on a hole of unit mass and charge `q`."""

    def __init__(self, omega: float, q: float, mu: float, spin: int = 0) -> None:
        self.omega, self.mu, self.spin, self.hole = omega, mu, spin, Hole(1, q)
        self.k = math.sqrt((omega - mu) * (omega + mu))
        self.nu = (omega**2 + self.k**2) / self.k
        # No ray with l above √27 ω is captured, and past that the transmission falls by e^−2π
        # or so with each wave. Beyond this l it is far below round-off.
        self.last_absorbed = math.ceil(math.sqrt(27) * omega) + 10

    def _equation(self, r: Array, delta: Array) -> tuple[Array, Array, Array]:
        """The coefficients of R″, R′ and R (without λ), given r and Δ as polynomials."""
        r2 = _times(r, r)
        # r² − Δ = 2r − Q², and written so the sum keeps its digits when k is far below ω.
        pull = np.array([2 * r[0] - self.hole.Q**2, 2 * r[1], 0 * r[1]])
        rest = _times(r2, self.k**2 * r2 + self.mu**2 * pull)
        rest[:2] += 2 * self.spin**2 * np.array([r[0] - 2, r[1]])  # Δ/r = r − 2
        return _times(delta, delta), _times(delta, np.array([delta[1], 2 * delta[2]])), rest

    def _at_horizon(self, lam: Array) -> tuple[float, Array]:
        """A distance x from the horizon, and (R, R′) there for the ingoing wave of unit size.

        R = exp(−iωr*) u, where u is a power series in x. For the extremal hole it is only
        asymptotic, so x is taken small enough that its terms still fall below round-off.
        """
        r, gap, mu2, w = self.hole.outer, self.hole.gap, self.mu**2, 2j * self.omega
        # A wave that never reaches the horizon forgets how it started: start it like the last
        # one that does, which lets x be much larger.
        lam = np.minimum(lam, self.last_absorbed * (self.last_absorbed + 1))
        n = np.arange(_SERIES)[:, None]
        lead = (n + 1) * ((n + 1) * gap - w * r * r)
        same = n * (n + 1) - w * r * (2 * n + 1) - lam - mu2 * r * r
        x = min(_GROWTH / np.abs(same[0] / lead[0]).max(), 0.4 / np.abs(same[-1] / lead[-1]).max())
        x = min(x, 0.3)
        previous = -(w * n + 2 * mu2 * r)
        terms = [0 * lam, 0 * lam, 1 + 0 * lam]  # u_n xⁿ, after two zeros
        spun = 0 * lam  # the same for 2s²u/r
        for i in range(_SERIES):
            earlier = previous[i] * terms[-2] - mu2 * x * terms[-3]
            spun = (2 * self.spin**2 * terms[-1] - x * spun) / r
            terms.append(-x * (same[i] * terms[-1] + x * earlier + spun) / lead[i])
        u, slope = sum(terms), np.arange(-2, _SERIES + 1) @ np.array(terms) / x
        return x, np.array([u, slope - w / 2 * (r + x) ** 2 / (x * (x + gap)) * u])

    def _outgoing(self, lam: Array) -> tuple[float, Array]:
        """A far distance x, and (R, R′) there for the wave that tends to exp(iφ)/r."""
        k, nu = self.k, self.nu
        first = lam.max() + nu**2 + nu + 12 * self.omega**2
        x = max(first / (2 * k * _GROWTH), 25 / k, 20)
        r = self.hole.outer + x
        delta = np.array([self.hole.Q**2, -2, 1])
        p, q, w = (
            np.r_[0, 0, poly, np.zeros(7 - len(poly))][::-1]  # entry j multiplies r^(6 − j)
            for poly in self._equation(np.array([0.0, 1]), delta)
        )
        # The operator turns r^s exp(ikr) into Σ_m F_m(s) r^(s + 4 − m) exp(ikr), with F_0 = 0 and
        # F_1(s − n) = −2ikn. That leaves a recurrence for the terms a_n r^−n, over m = 2 ... 6.
        m, n = np.arange(6, 1, -1), np.arange(1, _SERIES + 1)[:, None]
        s = 1j * nu - 2 - n + m
        F = w[m + 2] - k * k * p[m + 2] + 1j * k * (2 * s * p[m + 1] + q[m + 2])
        F += s * ((s - 1) * p[m] + q[m + 1])
        scale = r ** (1.0 - m) / (2j * k * n)
        plain, per_lam = F * scale, np.r_[0, 0, delta] * scale
        terms = np.zeros((_SERIES + 5, len(lam)), complex)
        terms[4] = 1
        for i in range(_SERIES):
            terms[i + 5] = plain[i] @ terms[i : i + 5] - lam * (per_lam[i] @ terms[i : i + 5])
        rates = 1j * k + (1j * nu - 1 - np.arange(-4, _SERIES + 1)) / r
        phase = np.exp(1j * (k * r + nu * math.log(2 * k * r))) / r
        return x, phase * np.array([terms.sum(axis=0), rates @ terms])

    def _mesh(self, start: float, end: float, lam: float) -> Array:
        """Step ends, as far apart as the local wavelength and the horizon allow."""
        log_x = np.linspace(math.log(start), math.log(end), 2000)
        x = np.exp(log_x)
        r, delta = self.hole.outer + x, x * (x + self.hole.gap)
        rate = np.sqrt((self.k * r * r) ** 2 + 2 * self.mu**2 * r**3 + lam * delta) / delta
        density = x * rate / _PHASE + 1 / _REACH
        steps = np.r_[0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(log_x))]
        mesh = np.exp(np.interp(np.linspace(0, steps[-1], math.ceil(steps[-1]) + 1), steps, log_x))
        mesh[[0, -1]] = start, end
        return mesh

    def _steps(self, mesh: Array, lam: Array) -> Array:
        """The matrices that carry (R, R′) over each step, indexed [row, column, step, l]."""
        x, h, gap = mesh[:-1], np.diff(mesh), self.hole.gap
        delta = np.array([x * (x + gap), (2 * x + gap) * h, h * h])  # in powers of (r − r_i)/h
        p, q, w = self._equation(np.array([self.hole.outer + x, h]), delta)
        # Weights of the six Taylor terms a_(n−4) ... a_(n+1) in a_(n+2).
        n = np.arange(_TAYLOR - 2)[:, None, None]
        j = n + np.arange(-4, 2)[:, None]
        zero = np.zeros((2, len(h)))
        scale = -1 / ((n + 1) * (n + 2) * p[0])
        plain = j * ((j - 1) * np.r_[zero, p[:0:-1]] + np.r_[zero, q[::-1]])
        plain = (plain + np.r_[w[::-1], zero[:1]] * h * h) * scale
        top = max(lam.max(), 1)
        per_lam = -top * delta[::-1] * h * h * scale

        powers = _TAYLOR // 2
        a = np.zeros((_TAYLOR + 4, powers, 2, len(h)))  # [term, power of λ/top, column, step]
        a[4, 0, 0], a[5, 0, 1] = 1, h
        for i in range(_TAYLOR - 2):
            used = i // 2 + 1
            np.einsum("js,jpcs->pcs", plain[i], a[i : i + 6, : used + 1], out=a[i + 6, : used + 1])
            a[i + 6, 1 : used + 1] += np.einsum("js,jpcs->pcs", per_lam[i], a[i + 2 : i + 5, :used])
        ends = np.array([a.sum(axis=0), np.tensordot(np.arange(-4.0, _TAYLOR), a, 1) / h])
        return np.moveaxis(ends, 1, -1) @ (lam / top) ** np.arange(powers)[:, None]

    @one_thread()
    def solve(self, lmax: int) -> tuple[Array, Array]:
        """S_l for l ≤ lmax, and the share of each wave's flux that crosses the horizon.

        The two are found separately, so that tiny shares keep their digits. They hold up to
        `last_absorbed`; later ones are given as zero. There is no wave with l below the spin, and
        S_l is given as 1 there.
        """
        l = np.arange(lmax + 1)
        lam = np.maximum(l * (l + 1.0), self.spin * (self.spin + 1))
        start, state = self._at_horizon(lam)
        end, outgoing = self._outgoing(lam)
        mesh = self._mesh(start, end, lam[-1])
        log_size = np.zeros(len(l))
        # No step grows by more than e^3.2, so a product of 128 cannot overflow.
        stretch = 128 * max(_CHUNK // (128 * len(l)), 1)
        for first in range(0, len(mesh) - 1, stretch):
            steps = self._steps(mesh[first : first + stretch + 1], lam)
            for i in range(0, steps.shape[2], 128):
                state = np.einsum("rcl,cl->rl", _product(steps[:, :, i : i + 128]), state)
                size = np.abs(state).max(axis=0)
                state, log_size = state / size, log_size + np.log(size)

        def wronskian(other: Array) -> Array:
            return state[0] * other[1] - state[1] * other[0]

        a_in, a_out = wronskian(outgoing), -wronskian(outgoing.conj())  # each times 2ik/Δ
        incident = np.abs(a_in * end * (end + self.hole.gap)) ** 2 / (4 * self.k)
        crossing = self.omega * self.hole.outer**2 * np.exp(-np.minimum(2 * log_size, 600))
        s = np.where(l < self.spin, 1, (-1.0) ** (l + 1) * a_out / a_in)
        return s, ((self.spin <= l) & (l <= self.last_absorbed)) * crossing / incident


def _product(steps: Array) -> Array:
    """Multiply the matrices of successive steps, pair by pair."""
    while (count := steps.shape[2]) > 1:
        pairs = np.einsum("rksl,kcsl->rcsl", steps[:, :, 1::2], steps[:, :, : count - 1 : 2])
        steps = np.concatenate([pairs, steps[:, :, -1:]], axis=2) if count % 2 else pairs
    return steps[:, :, 0]
