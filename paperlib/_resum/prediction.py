"""The steps of `resum`: predict the later terms, add them up under a filter, and compare."""

from dataclasses import dataclass, replace

import numpy as np

from .._checks import Array
from .._series import ROUND_OFF, absolute_sum
from .._threads import cached_property, one_thread
from .._uncertain import Uncertain
from . import filters, noise, remainder, singular, tails
from .choice import Candidate, Diagnosis, choose, significance
from .continuation import LONG, NEAREST, SHORT, Continuation, blocks
from .ratio import EXACT, PadeSum
from .terms import Terms

_CONFIRMED = 30  # error estimates: a greater change is not the luck of the best of many fits
_quietly = np.errstate(all="ignore")  # wild fits overflow, and are then passed over


@dataclass(frozen=True)
class Prediction:
    """A series with its best tails, ready to be summed at any angle."""

    continuation: Continuation
    diagnosis: Diagnosis
    ratio: PadeSum | None = None  # if the approximant has a chance
    unpredicted: float = 0  # the part of the last u_l that no fit foresaw

    @property
    def terms(self) -> Terms:
        return self.continuation.terms

    def at(self, theta: Array) -> Uncertain:
        """The sum and its error estimate, in the caller's scale."""
        flat, series = np.ravel(theta), self.terms.series
        value, error = np.empty(flat.size, complex), np.empty(flat.size)
        for block in blocks(np.arange(flat.size), len(self.terms)):
            value[block], _, error[block], _ = self._best(flat[block])
        shape = np.shape(theta)
        return Uncertain(series.restored(value, shape), series.restored(error, shape))

    def reweighted(self, other: Terms) -> "Prediction":
        """The prediction for the same u_l under other weights, which needs no new fits."""
        other = replace(other.first(len(self.terms)), scatter=self.terms.scatter)
        continuation = replace(self.continuation, terms=other)
        return replace(self, continuation=continuation, ratio=self.ratio and PadeSum(other))

    @cached_property
    def method(self) -> str:
        """The candidate that wins at most of the trial angles, in words."""
        methods = self._best(tails.trial_angles(self.terms.basis)).method
        return max(np.unique(methods).tolist(), key=list(methods).count)

    @property
    def assumption(self) -> str:
        """What was read from the terms about their noise, as a clause; or nothing."""
        return f", assuming {' and '.join(self.terms.assumed)}" if self.terms.assumed else ""

    @one_thread()
    @_quietly
    def singular_points(self) -> Array:
        """The angles of the singular points that the tails agree on."""
        return self.continuation.singular_points.copy()

    @one_thread()
    @_quietly
    def out_of_reach(self, theta: Array) -> Array:
        """Which angles are too near a singular point for the longest tail."""
        if self.terms.ended:
            return np.zeros(theta.shape, bool)
        points = np.r_[self.continuation.unbounded_near(theta), self.continuation.candidates]
        return singular.distance(self.terms.basis, theta, points) < NEAREST

    @one_thread()
    @_quietly
    def _best(self, theta: Array) -> Candidate:
        """Form the four sums, and choose among them."""
        terms, functions = self.terms, self.terms.functions_near(theta)
        in_step = singular.beside(terms, theta, self.continuation.candidates)
        best = plain = remainder.partial_sum(terms, theta, functions, in_step)
        if not terms.ended:
            unbounded = self.continuation.unbounded_near(theta)
            diverges = singular.beside(terms, theta, unbounded)
            filtered = filters.without_tail(terms, theta, functions, self.unpredicted)
            best = choose(
                plain.untrusted(diverges),
                self.continuation.at(theta, unbounded),
                filtered.untrusted(in_step | diverges),
                self.ratio.at(theta, functions) if self.ratio else None,
                self.diagnosis,
            )
        error = np.where(np.isnan(best.error), np.inf, best.error)
        if self.diagnosis.stops_short:
            error = error + np.abs(best.value) + absolute_sum(terms.basis, terms.c, theta)
        vanishes = ~functions[:, 0].any(axis=0)  # as every sine does at 0°
        return best._replace(error=np.where(vanishes, 0, error))


@one_thread()
@_quietly
def predict(terms: Terms) -> Prediction:
    """Prepare a series for summing, less any last terms that are noisy and can be predicted."""
    if terms.precise < len(terms):
        fewer, rest = _predict(terms.first(terms.precise)), slice(terms.precise, len(terms))
        fits, u = fewer.continuation.continued(LONG)
        if fits:
            misses = np.abs(terms.w[rest] * u[0, 0, rest] - terms.c[rest])
            if (misses <= 5 * (terms.c_noise[rest] + 2 * ROUND_OFF)).all():
                return fewer
    return _predict(terms)


def _predict(terms: Terms) -> Prediction:
    # 1. Fit recurrences to the terms that stand above the noise, and see how much they scatter.
    fits = tails.search(terms.first(terms.signal))
    terms = noise.with_scatter(terms, fits)
    if terms.ended:
        return Prediction(Continuation(terms), Diagnosis())
    unpredicted = tails.unpredicted(terms, fits)

    # 2. Continue the series by the steadiest of them, unless its source rules them out.
    fits, trial = tails.steadiest(terms, fits)
    short = tails.continued(terms, fits, SHORT, len(fits))
    if ruled_out := terms.rule_out(short[1]):
        fits, trial = [], None
    stops_short = ruled_out or (trial is not None and tails.part_soon(terms, short[1]))

    # 3. At a few angles any error estimate is small by chance, so judge the tails over all angles.
    theta = tails.trial_angles(terms.basis)
    functions = terms.functions_near(theta)
    plain = remainder.partial_sum(terms, theta, functions)
    continuation = Continuation(terms)
    if trial:
        exact = np.quantile(trial.error, 0.9) < EXACT * np.median(np.abs(trial.value))
        confirmed = np.median(significance(trial, plain)) > _CONFIRMED
        widening = 1 if exact else tails.backtest(terms, fits, trial)
        continuation = Continuation(terms, fits, trial, widening, exact, confirmed, {SHORT: short})
    confirmed = continuation.confirmed
    ratio = None if continuation.exact or (confirmed and not terms.may_be_ratio) else PadeSum(terms)

    # 4. Judge the other rivals so too.
    last_are_zero = terms.to_last_prominent <= len(terms) - 2 * terms.per_stride
    diagnosis = Diagnosis(terms.bounded, last_are_zero, confirmed, True, stops_short)
    if not confirmed:
        filtered = filters.without_tail(terms, theta, functions, unpredicted)
        approximant = ratio.at(theta, functions) if ratio else None
        wins = choose(plain, trial, filtered, approximant, diagnosis).method != plain.method
        diagnosis = diagnosis._replace(improves=bool(np.mean(wins) > 1 / 4))
    return Prediction(continuation, diagnosis, ratio, unpredicted)
