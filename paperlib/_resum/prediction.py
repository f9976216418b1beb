"""The steps of `resum`: predict the later terms, add them up under a filter, and compare."""

from dataclasses import dataclass, replace

import numpy as np

from .._checks import Array
from .._series import ROUND_OFF, bulk
from .._threads import cached_property, one_thread
from .._uncertain import Uncertain
from . import comparison, filters, noise, remainder, singular, tails
from .comparison import SAFETY, Candidate, better, either, significance, within_reach
from .continuation import LONG, NEAREST, SHORT, Continuation, blocks
from .ratio import EXACT, PadeSum
from .terms import Terms

_quietly = np.errstate(all="ignore")  # wild fits overflow, and are then passed over


@dataclass
class Prediction:
    """A series with its best tails, ready to be summed at any angle."""

    continuation: Continuation
    unpredicted: float = 0  # the part of the last u_l that no fit foresaw
    stops_short: bool = False  # whether a feature is known to lie beyond the last term
    improves: bool = False  # whether the best rival is significant at a fair share of the angles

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
        return replace(self, continuation=replace(self.continuation, terms=other))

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
        """The partial sum, or the best of its rivals where that makes a significant change."""
        terms, functions = self.terms, self.terms.functions_near(theta)
        in_step = singular.beside(terms, theta, self.continuation.candidates)
        best = plain = remainder.partial_sum(terms, theta, functions, in_step)
        if not terms.ended:
            unbounded = self.continuation.unbounded_near(theta)
            predicted = self.continuation.at(theta, unbounded)
            plain = plain.untrusted(singular.beside(terms, theta, unbounded))
            rival, significant = self.rival(theta, functions, plain, predicted, unbounded)
            best = either(significant & self.improves, rival, self._blind(plain, predicted))
        error = np.where(np.isnan(best.error), np.inf, best.error)
        if self.stops_short:
            error = error + np.abs(best.value) + bulk(terms.basis, terms.c, theta)
        vanishes = ~functions[:, 0].any(axis=0)  # as every sine does at 0°
        return best._replace(error=np.where(vanishes, 0, error))

    def rival(
        self,
        theta: Array,
        functions: Array,
        plain: Candidate,
        predicted: Candidate | None,
        unbounded: Array,
    ) -> tuple[Candidate, Array]:
        """The best of the filter, the tails and the approximant; and where it is significant."""
        confirmed = self.continuation.confirmed
        best = filters.without_tail(self.terms, theta, functions, self.unpredicted)
        points = np.r_[unbounded, self.continuation.candidates]
        best = best.untrusted(singular.beside(self.terms, theta, points))
        luck = 1 if confirmed else SAFETY  # of the best of four filters, if no tails check it
        best = within_reach(best._replace(score=luck * best.score), plain)
        if predicted is not None:
            if not confirmed:
                predicted = self._doubted(predicted, plain, best)
            unless_below = plain.error if confirmed else plain.score
            admitted = within_reach(predicted, plain, unless_below)
            best = better(admitted, self._blind(best, predicted))
        if not (self.continuation.exact or (confirmed and not self.terms.may_be_ratio)):
            best = better(best, within_reach(self._pade.at(theta, functions), plain))
        significant = significance(best, plain) > comparison.SIGNIFICANT
        if confirmed:  # also beside a jump, where their estimate is wide
            significant |= np.isfinite(admitted.score)
        return best, significant

    def _doubted(self, predicted: Candidate, plain: Candidate, filtered: Candidate) -> Candidate:
        """Tails that are not confirmed may agree by chance, so a sum with no tail must back them.

        They do suggest that the missing terms are ordinary, unless they have foreseen only zeros.
        """
        only_zeros = self.terms.to_last_prominent <= len(self.terms) - 2 * self.terms.per_stride
        by_plain = (plain.error if only_zeros else SAFETY * plain.score) + plain.distance(predicted)
        backed = np.fmin(by_plain, filtered.error + filtered.distance(predicted))
        return predicted._replace(error=np.maximum(predicted.error, backed))

    def _blind(self, tailless: Candidate, predicted: Candidate | None) -> Candidate:
        """A sum with no tail cannot vouch for terms that are not bounded, if there are tails."""
        return tailless.untrusted(predicted is not None and not self.terms.bounded)

    @cached_property
    def _pade(self) -> PadeSum:
        return PadeSum(self.terms)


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
        return Prediction(Continuation(terms))

    # 2. Continue the series by the steadiest of them, unless its source rules them out.
    continuation = Continuation(terms, *tails.steadiest(terms, fits))
    prediction = Prediction(continuation, tails.unpredicted(terms, fits))
    trial, u = continuation.trial, continuation.continued(SHORT)[1]
    if terms.rule_out(u):
        prediction.continuation, prediction.stops_short, trial = Continuation(terms), True, None
    elif trial:
        continuation.exact = np.quantile(trial.error, 0.9) < EXACT * np.median(np.abs(trial.value))
        if not continuation.exact:
            continuation.widening = tails.backtest(terms, continuation.fits, trial)
        # Tails that soon differ by more than any given term have seen the start of a feature.
        soon = slice(3 * len(terms))
        apart = np.median(np.abs(u[1:, 0, soon] - u[0, 0, soon]).max(axis=1)) if len(u) > 1 else 0
        prediction.stops_short = not terms.bounded and apart > np.abs(terms.u).max()

    # 3. At a few angles any error estimate is small by chance, so judge the rivals over all angles.
    theta = tails.trial_angles(terms.basis)
    functions = terms.functions_near(theta)
    plain = remainder.partial_sum(terms, theta, functions)
    if trial and np.median(significance(trial, plain)) > comparison.CONFIRMED:
        continuation.confirmed = prediction.improves = True
    else:
        significant = prediction.rival(theta, functions, plain, trial, np.empty(0))[1]
        prediction.improves = significant.mean() > 1 / 4
    return prediction
