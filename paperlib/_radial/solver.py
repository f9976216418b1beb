"""Carrying all the partial waves at once from their start to the far zone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._checks import EPS, Array
from .._threads import one_thread
from . import ends
from .equation import Equation
from .mesh import mesh
from .panels import INTEGRAL, nodes, width

_POWERS = 18  # of λ in a step: STEP³⁶/36! is below round-off
_BLOCK = 128  # steps held at a time


class Solution(NamedTuple):
    s: Array  # S_l
    absorbed: Array  # the share of each wave's flux that crosses the horizon, with all its digits
    round_off: float  # in each S_l
    wkb: float  # the phase shift of the last wave in the WKB approximation


@np.errstate(under="ignore")
def solve(equation: Equation, l: Array, absorbed: int = 0) -> Solution:
    """The waves `l`, in order. The first `absorbed` are followed however little of them gets in."""
    k, lam = equation.k, l * (l + 1.0)
    edges, counts, far = mesh(equation, lam, absorbed)
    if equation.horizon:
        state = ends.ingoing(equation, lam[: counts[0]], edges[0])
        state = np.pad(state, [(0, 0), (0, len(l) - counts[0])], "edge")
    else:
        state = ends.regular(equation, lam)

    log_size, powers = np.zeros(len(l)), lam ** np.arange(_POWERS)[:, None]
    # Other threads wait during `one_thread`, so the user's function must not be called in it.
    at_nodes = equation.coefficients(nodes(edges[:-1], edges[1:]))
    with one_thread():
        steps = _steps(equation, edges, at_nodes)
        for i, (step, count) in enumerate(zip(steps, counts, strict=True)):
            matrix = step @ powers[:, :count]
            state[:, :count] = matrix[0::2] * state[0, :count] + matrix[1::2] * state[1, :count]
            if i % 16 == 0:  # under a barrier the wave would soon overflow
                size = np.abs(state).max(axis=0)
                state, log_size = state / size, log_size + np.log(size)

    y_out, log_out = outgoing = ends.far_wave(equation, lam, far, 1j * k)
    absorbs = np.iscomplexobj(equation.coefficients(far)[1])
    y_in, log_in = ends.far_wave(equation, lam, far, -1j * k) if absorbs else outgoing.conj()
    r = equation.horizon + far[0]
    psi, slope = state[0] * r**equation.power, state[1] / r**equation.power
    a_in = (y_out * psi - slope) / (y_out - y_in) * np.exp(-log_in)
    a_out = (slope - y_in * psi) / (y_out - y_in) * np.exp(-log_out)
    s = (-1.0) ** (l + 1) * a_out / a_in * np.exp(-2j * k * r)
    share = np.exp(-2 * (log_size + np.log(np.abs(a_in)))) / k * (l < l[0] + absorbed)
    wkb = _action(k, edges, at_nodes, l[-1]) + (l[-1] + 0.5) * np.pi / 2 - k * r - log_out[-1].imag
    return Solution(s, share, EPS * k * r, wkb)


def _steps(equation: Equation, edges: Array, at_nodes: tuple[Array, ...]) -> Iterator[Array]:
    """For each step, the 2 × 2 matrix that carries R and ρ² dR/dr* over it: [entry, power of λ].

    Integrated twice, the equation says that R is a free solution plus K(V₀ − k² + λV₁)R, where K is
    a matrix. That is solved for λ = 0, and each further power of λ costs one matrix product.
    """
    for first in range(0, len(edges) - 1, _BLOCK):
        block = slice(first, first + _BLOCK)
        a, b, excess, v0, v1 = (each[block] for each in (edges[:-1], edges[1:], *at_nodes))
        x = nodes(a, b)
        length = (1 + excess) * x * width(a, b)[:, None]
        area = (equation.horizon + x) ** (2 * equation.power)
        forces = np.stack([v0 - equation.k**2, v1], axis=1) * (length * area)[:, None]
        once = INTEGRAL * (length / area)[:, None]
        K = once @ INTEGRAL
        inverse = np.linalg.inv(np.eye(x.shape[1]) - K * forces[:, :1])
        next_power = inverse @ (K * forces[:, 1:])
        terms = [inverse @ np.stack([np.ones(x.shape), once.sum(axis=2)], axis=2)]
        while len(terms) < _POWERS:
            terms.append(next_power @ terms[-1])
        R = np.concatenate(terms, axis=2)  # [step, node, power and column]
        slope, from_lam = (forces * INTEGRAL[-1] @ R).swapaxes(0, 1)
        slope[:, 1] += 1
        slope[:, 2:] += from_lam[:, :-2]
        yield from np.stack([R[:, -1, 0::2], R[:, -1, 1::2], slope[:, 0::2], slope[:, 1::2]], 1)


def _action(k: float, edges: Array, at_nodes: tuple[Array, ...], l: int) -> float:
    """The integral of the local wave number, where it is real."""
    x, (excess, v0, v1) = nodes(edges[:-1], edges[1:]), at_nodes
    local = np.sqrt(np.maximum(k**2 - v0.real - (l + 0.5) ** 2 * v1, 0))
    return width(edges[:-1], edges[1:]) @ (local * (1 + excess) * x) @ INTEGRAL[-1]
