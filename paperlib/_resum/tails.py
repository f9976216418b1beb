"""Searching for the tails whose sums depend least on the last terms, and testing them."""

from collections import Counter
from functools import lru_cache
from itertools import pairwise

import numpy as np

from .._checks import EPS, Array
from .._series import ROUND_OFF, Basis, combine
from .._uncertain import Uncertain
from .filters import SAFETY, filters, from_forward, noise_in_sum
from .models import HOLD_OUTS, SKIPS, Fit, Model, fit, movement, refit
from .terms import Terms

# The search takes these groups in turn, and stops when a fit has reached the noise.
MODELS = [
    [Model(0, inhomogeneous=True), Model(1), Model(1, differenced=True), Model(2)],
    [Model(3), Model(4), Model(2, mirrored=True), Model(4, mirrored=True)],
    [Model(5, mirrored=True), Model(6, mirrored=True)],
    *([Model(order, mirrored=True)] for order in range(8, 21, 2)),
]
_TERMS_AN_ORDER = 5  # with fewer, an order above 6 leaves its polynomials no room
_TRIED, _SUMMED, _KEPT = 48, 16, 8  # how many fits are continued, summed, and finally kept
_HORIZON = 340  # degrees added for a trial sum: enough for the smallest trial angle
_TRIAL_ANGLES = np.radians(np.linspace(18, 180, 37))
_OF_A_MODEL = 4  # fits of one model share their error, so more would hide it
_RISE = 10  # a tail that exceeds its limit by this factor has run away
_RECOVERY = 2  # falling terms do not grow back by more, unless they are aliased samples
_MOST_LAG = 1e6  # a fit that moves this much more than the steadiest says nothing about it
_DISCOUNT = 0.8  # the distance to a fit x times less steady than the best is divided by x^0.8
_CHANCE = 100  # at one angle, chance makes the errors of equally good fits differ this much
_BACKTEST = 0.75  # the share of the terms that is summed as a test
_USUAL = 0.17  # the share of a sound error estimate that the test uses up, at its worst angles
_STALLED = 10  # a sum whose estimate has since shrunk by less than this has stopped improving
_MOST_WIDENING = 300  # a greater surprise is something that the series has since left behind


def search(terms: Terms) -> list[Fit]:
    """Fit the models, the cheapest first, until one explains the terms with equations to spare."""
    fits: list[Fit] = []
    # The high orders are for many jumps, which no scattering amplitude has.
    highest = 6 if terms.unphysical else max(terms.sequences.shape[1] / _TERMS_AN_ORDER, 6)
    for models in MODELS:
        for model in models:
            if model.order > highest:
                return fits
            # Singular points at several angles do not show as smooth phase shifts.
            for form in range(1 if model.mirrored else len(terms.forms)):
                fits += fit(terms, form, model, terms.noise, SKIPS[:2] if model.mirrored else SKIPS)
        most = max((each.spare for each in fits), default=0)
        if any(each.residual < SAFETY and each.spare >= max(most / 2, 4) for each in fits):
            break
    return fits


def continued(terms: Terms, fits: list[Fit], length: int, most: int) -> tuple[list[int], Array]:
    """Continue tails by `length` degrees, until `most` of them have proved plausible.

    Returns the places of those in the list, and their u_l: [tail, hold-out, l].
    """
    size = terms.basis.size(terms.degree + length)
    places, u = [], []
    for place, each in enumerate(fits):
        form, values = terms.forms[each.form], each.values(size)
        if terms.may_grow or length > _HORIZON:
            growth = (1 + np.arange(size) / len(terms)) ** form.growth
            limit = _RISE * np.abs(form.values).max() * growth
        else:
            limit = np.full(size, _RECOVERY * np.abs(terms.u[terms.signal // 2 :]).max(initial=0))
        if not (np.abs(values[0]) <= limit)[len(terms) :].all():
            continue
        tail = form.to_u(values)
        if each.form and not np.abs(tail[0]).max() <= _RISE**2 * max(np.abs(terms.u).max(), 1):
            continue  # phase shifts whose imaginary part has turned negative
        if agrees(terms, tail[0], terms.signal):
            places.append(place)
            u.append(tail)
        if len(places) == most:
            break
    return places, np.array(u)


def agrees(terms: Terms, u: Array, fitted: int) -> bool:
    """Whether a tail stays within five times the noise of the terms that it was not fitted to."""
    rest = slice(fitted, len(terms))
    misses = np.abs(terms.weights[rest] * u[rest] - terms.c[rest])
    return bool((misses <= 5 * (terms.c_noise[rest] + 2 * ROUND_OFF)).all())


def trial_angles(basis: Basis) -> Array:
    return np.r_[-_TRIAL_ANGLES[::-1], _TRIAL_ANGLES] if basis.start < 0 else _TRIAL_ANGLES


@lru_cache(maxsize=8)
def _trial_functions(basis: Basis, size: int) -> Array:
    return basis.functions(trial_angles(basis), size)


def steadiest(terms: Terms, fits: list[Fit]) -> tuple[list[Fit], Array, Uncertain | None]:
    """The fits whose sums move least at the trial angles when terms are held out.

    Returns the fits, their lags (their movements over the least), and the mean of their sums.
    """
    # 1. The fits that best predict the terms held out are worth the cost of a sum.
    fits = _best_predictors(fits)[:_TRIED]
    places, u = continued(terms, fits, _HORIZON, _SUMMED)
    if not places:
        return [], np.empty(0), None
    size = u.shape[-1]
    kaiser = filters(terms.basis, terms.degree, _HORIZON)[-1, 0]
    functions = _trial_functions(terms.basis, size)
    sums = combine((u * (terms.weights[:size] * kaiser)).reshape(-1, size), functions)
    sums = sums.reshape(len(places), HOLD_OUTS, -1)

    # 2. The typical angle and the worst one count equally.
    moves = movement(sums[:, 1:] - sums[:, :1])
    logarithms = np.log(moves + EPS * np.abs(sums[:, 0]) + 1e-300)
    scores = (logarithms.mean(axis=1) + logarithms.max(axis=1)) / 2
    best = np.argsort(scores)[:_KEPT]
    lags = np.exp(scores[best] - scores[best[0]])
    best, lags = best[lags < _MOST_LAG], lags[lags < _MOST_LAG]
    if not best.size:
        return [], np.empty(0), None
    own = moves[best] + noise_in_sum(fits[0].terms, functions)
    value, _, error = mean(lags, sums[best, 0], np.zeros_like(own), own)
    return [fits[places[i]] for i in best], lags, Uncertain(value, error)


def _best_predictors(fits: list[Fit]) -> list[Fit]:
    return sorted((each for each in fits if np.isfinite(each.miss)), key=lambda each: each.miss)


def unpredicted(terms: Terms, fits: list[Fit]) -> float:
    """The part of the last u_l that is neither noise nor foreseen by the fits that hold them out.

    The very best of many fits is partly lucky, so the third best counts, and twice over.
    """
    last = slice(-2 * terms.per_stride, None)
    miss = 2 * max((each.miss for each in _best_predictors(fits)[:3]), default=np.inf)
    noise = np.maximum(terms.noise, terms.scatter)[last].max()
    return max(min(miss, np.abs(terms.u[last]).max()) - SAFETY * noise, 0)


def varied(fits: list[Fit]) -> list[Fit]:
    """The best few fits of each model. Many models suit an amplitude, but few suit a jump."""
    seen: Counter[Model] = Counter()
    kept = []
    for each in _best_predictors(fits):
        seen[each.model] += 1
        if seen[each.model] <= _OF_A_MODEL:
            kept.append(each)
    return kept


def mean(lags: Array, values: Array, truncation: Array, own: Array) -> tuple[Array, Array, Array]:
    """The weighted mean of the tails' sums, its error from truncation, and that from prediction.

    The last three arguments are [tail, angle]. A sum weighs 1 / (lag² (truncation + own)). The
    error from prediction is the mean of their `own` errors, plus the upper quartile of their
    distances from the mean. The error from truncation is infinite unless three of the sums
    converge, or half of them.
    """
    usable = np.isfinite(values) & (own < 1e100)  # a hold-out may have run away
    total = np.where(usable, np.fmin(truncation + own, 1e200), np.inf) + 1e-200
    weights = total.min(axis=0) / total / lags[:, None] ** 2
    weights /= weights.sum(axis=0)
    value = np.where(usable, weights * values, 0).sum(axis=0)
    value[~usable.any(axis=0)] = np.nan

    converges = usable & np.isfinite(truncation)
    enough = converges.sum(axis=0) >= min(3, len(lags) / 2)
    bias = np.where(weights > 1e-100, weights * truncation, 0).sum(axis=0)
    bias[~enough] = np.inf

    counted = np.where(enough, converges, usable)
    local_lags = np.maximum(lags[:, None], total / total.min(axis=0) / _CHANCE)
    distances = np.abs(values - value) / local_lags**_DISCOUNT
    distances = np.sort(np.where(counted, distances, np.inf), axis=0)
    quartile = distances[3 * counted.sum(axis=0) // 4, np.arange(len(value))]
    error = np.where(usable, weights * own, 0).sum(axis=0) + quartile + 2 * EPS * np.abs(value)
    return value, SAFETY * bias, SAFETY * error


def backtest(terms: Terms, fits: list[Fit], now: Uncertain) -> float:
    """The factor by which the error estimate must grow, to judge by that of fewer terms.

    If a series is only roughly smooth, all the fits miss the same small part of it. Its sum then
    drifts as terms are added, by a larger share of the estimate than usual. More drift is still to
    come, so the factor is (share / usual share)².
    """
    given = fits[0].terms
    fewer = given.first(terms.basis.size(round(_BACKTEST * given.degree)))
    before = steadiest(terms, refit(fits, fewer, fewer.noise))[2]
    if before is None:
        return 1
    functions = _trial_functions(terms.basis, terms.basis.size(terms.degree + _HORIZON))
    allowed = before.error + SAFETY * noise_in_sum(terms, functions)
    share = np.quantile(np.nan_to_num(np.abs(before.value - now.value) / allowed), 0.97)
    share *= min(_STALLED * np.median(np.nan_to_num(now.error / before.error)), 1)
    return float(np.clip((share / _USUAL) ** 2, 1, _MOST_WIDENING))


def forward_floor(terms: Terms, trial_error: Array, theta: Array) -> Array:
    """The least error at angles that only waves far ahead scatter into.

    If the weights turn with l, as a Coulomb phase does, each l feeds the angle by which they turn
    there. The steadiest tails die out exponentially, and so would their error towards 0°. A tail
    that falls like a power of l does not, so the error may fall no faster than θ².
    """
    last, following = terms.weights[len(terms) - 1 :: terms.stride][:2]
    turn = np.abs(np.angle(following * last.conj())) / terms.stride
    sources, theta = trial_angles(terms.basis)[:, None], from_forward(theta)
    floors = trial_error[:, None] * (theta / sources) ** 2
    return np.where((theta < sources) & (sources < turn), floors, 0).max(axis=0)


def unexplained_growth(terms: Terms, u: Array) -> bool:
    """Whether a component is growing in the last terms, and the tails `u` disagree on its future.

    That is how an edge or a resonance announces itself.
    """
    at = max(terms.sequences, key=lambda at: abs(terms.c[at[-1]]))
    noise = terms.c_noise[at[-1]] / abs(terms.weights[at[-1]])
    size = max(_growth(f.values[at], noise / f.slope[at[-1]]) for f in terms.forms)
    if not size or len(u) < 2:
        return bool(size)
    near = u[:, at[-1] :: terms.per_stride][:, : len(at)]
    return not np.median(np.abs(near[1:] - near[0]).max(axis=1)) < size


def _growth(y: Array, noise: float) -> float:
    """The size of any component that is growing steadily at the very end of y, or 0 if none is.

    Differences of high order remove the smooth part. One order grows after any change of sign, but
    two orders in a row do not.
    """
    floor = SAFETY * noise + 100 * EPS * np.abs(y[-1])
    sizes = []
    for order in range(1, min(8, len(y) - 3) + 1):
        last = np.diff(y[-order - 3 :], order)
        rates = last[1:] / last[:-1]
        grows = (np.abs(rates) > 1).all() and (np.abs(np.angle(rates)) < np.pi / 3).all()
        above_noise = np.abs(last[0]) > 2**order * floor
        sizes.append(np.abs(last[-1]) if grows and above_noise else 0)
    return max((size for size, following in pairwise(sizes) if following), default=0)
