"""Where each wave starts, the steps that it takes, and where the far zone begins."""

import numpy as np

from .._checks import Array
from .equation import Equation
from .panels import GENTLE, nodes

STEP = 5  # radians or e-folds in a step
_DEPTH = 20  # e-folds of barrier, after which a wave has forgotten how it started
_MOST_RADIANS = 2e5  # some seconds of work


def mesh(equation: Equation, l: Array, absorbed: int) -> tuple[Array, Array, Array]:
    """The edges of the steps, how many of the waves take each, and the edges of the far zone."""
    k, edges = equation.k, equation.edges
    lam, l_dot_s = l * (l + 1.0), (l + 1) / 2  # the latter at most
    x = nodes(edges[:-1], edges[1:])[:, :-1].ravel()
    excess, v0, v1, w, _ = equation.coefficients(x)

    # 1. In the far zone the potential is low for every wave, and all the panels are gentle.
    high = np.abs(v0) + lam[-1] * v1 + l_dot_s[-1] * np.abs(w) + (k * excess) ** 2 > k * k / 4
    low = max(x[1:][high[:-1]].max(initial=0), GENTLE / k)
    far = np.r_[low, edges[edges > low]]
    sharp = k * far[:-1] * np.log(far[1:] / far[:-1]) < GENTLE
    far = far[far >= far[1:][sharp].max(initial=low)]
    inside = slice(np.searchsorted(x, far[0]) + 1)
    x, n, v0, v1, w = (each[inside] for each in (x, 1 + excess, v0 - k * k, v1, np.abs(w)))

    # 2. The waves start in groups, each where its first wave is deep enough under the barrier.
    firsts = np.geomspace(1, len(lam), 16).round().astype(int) - 1
    firsts = np.unique(np.r_[0, firsts.clip(min(absorbed, len(lam) - 1))])
    counts = np.r_[1, firsts[1:], len(lam)]  # of the waves under way, before and after each start
    decay = n * np.sqrt(v0 + lam[firsts, None] * v1 - l_dot_s[counts[1:, None] - 1] * w + 0j).real
    depths = _inwards(np.minimum(decay[:, 1:], decay[:, :-1]), x)
    starts = np.array([np.interp(_DEPTH, depth, x[::-1]) for depth in depths])
    starts[firsts < absorbed] = x[0]
    starts = np.minimum.accumulate(starts[::-1])[::-1]  # a spin–orbit force can upset their order
    started = counts[np.searchsorted(starts, x, side="right")]

    # 3. Beside a horizon one panel is left to `ends.ingoing`. Its u must not change much there.
    start = starts[0]
    if equation.horizon:
        V = np.abs(v0 - v0[0]) + max(lam[started[0] - 1], 100) * v1
        changes = x * n * V > 2 * np.sqrt(np.abs(v0[0]) + V)
        start = x[changes].min(initial=equation.near)

    # 4. The steps are equal in phase, for the fastest of the waves that take them.
    rate = n * np.sqrt(np.abs(v0) + lam[started - 1] * v1 + l_dot_s[started - 1] * w)
    phase = _inwards(np.maximum(rate[1:], rate[:-1]), x)
    total = np.interp(start, x, phase[::-1])
    if not total < _MOST_RADIANS:
        raise ValueError(
            f"the force is too strong or reaches too far: the wave turns through {total:.1g} "
            f"radians in it, and the limit is {_MOST_RADIANS:.0g}"
        )
    steps = np.interp(np.arange(STEP, total, STEP), phase, x[::-1])
    steps = np.unique(np.r_[steps, edges].clip(start, far[0]))
    return steps, counts[np.searchsorted(starts, steps[1:])], far


def _inwards(rate: Array, x: Array) -> Array:
    """The integral of a rate from the last x, at each x from the last to the first."""
    pieces = (rate * np.diff(x))[..., ::-1]
    return np.cumsum(np.insert(pieces, 0, 0, axis=-1), axis=-1)
