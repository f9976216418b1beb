"""The steps of `resum`: predict the later terms, add them up under a filter, and compare."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .._checks import Array
from .._series import ROUND_OFF, bulk
from .._threads import one_thread
from .._uncertain import Uncertain
from . import comparison, filters, noise, remainder, tails
from .comparison import SAFETY, Candidate, better, either, significance, within_reach
from .models import Fit
from .ratio import EXACT, PadeSum
from .terms import LONGEST_TAIL, Terms

# A tail is made longer only at the angles that need it. Long ones are costly, so fewer are used.
_TAILS_OF_LENGTH = {160: 8, 640: 8, 2560: 4, LONGEST_TAIL: 4}
_BLOCK = 2**21  # basis values held at a time

_quietly = np.errstate(all="ignore")  # wild fits overflow, and are then passed over


@dataclass
class Prediction:
    """A series with its best tails, ready to be summed at any angle."""

    terms: Terms
    unpredicted: float = 0  # the part of the last u_l that no fit foresaw
    fits: list[Fit] = field(default_factory=list)
    trial: Candidate | None = None  # their sum at the trial angles
    widening: float = 1  # of their error estimate, by the backtest
    exact: bool = False  # whether their sum is good to round-off
    confirmed: bool = False  # whether it changes the partial sum by far more than its own error
    stops_short: bool = False  # whether a feature is known to lie beyond the last term
    improves: bool = False  # whether the best rival is significant at a fair share of the angles
    _continued: dict[int, tuple[list[Fit], Array]] = field(default_factory=dict)

    def at(self, theta: Array) -> Uncertain:
        """The sum and its error estimate, in the caller's scale."""
        flat, series = np.ravel(theta), self.terms.series
        value, error = np.empty(flat.size, complex), np.empty(flat.size)
        for block in _blocks(np.arange(flat.size), len(self.terms)):
            value[block], _, error[block], _ = self._best(flat[block])
        shape = np.shape(theta)
        return Uncertain(series.restored(value, shape), series.restored(error, shape))

    def reweighted(self, other: Terms) -> "Prediction":
        """The prediction for the same u_l under other weights, which needs no new fits."""
        other = other.first(len(self.terms))
        return replace(self, terms=replace(other, scatter=self.terms.scatter))

    @cached_property
    def method(self) -> str:
        """The candidate that wins at most of the trial angles, in words."""
        methods = self._best(tails.trial_angles(self.terms.basis)).method
        return max(np.unique(methods).tolist(), key=list(methods).count)

    @property
    def assumption(self) -> str:
        """What was read from the terms about their noise, as a clause; or nothing."""
        return f", assuming {' and '.join(self.terms.assumed)}" if self.terms.assumed else ""

    def continued(self, length: int) -> tuple[list[Fit], Array]:
        """As `tails.continued`, kept for later calls."""
        if length not in self._continued:
            most = _TAILS_OF_LENGTH[length]
            self._continued[length] = tails.continued(self.terms, self.fits, length, most)
        return self._continued[length]

    @one_thread()
    @_quietly
    def _best(self, theta: Array) -> Candidate:
        """The partial sum, or the best of its rivals where that makes a significant change."""
        terms, functions = self.terms, self.terms.functions_near(theta)
        best = plain = remainder.partial_sum(terms, theta, functions)
        if not terms.ended:
            predicted = self._with_tails(theta, self.trial) if self.trial else None
            rival, significant = self.rival(theta, functions, plain, predicted)
            best = either(significant & self.improves, rival, self._blind(plain, theta, predicted))
        error = np.where(np.isnan(best.error), np.inf, best.error)
        if self.stops_short:
            error = error + np.abs(best.value) + bulk(terms.basis, terms.c, theta)
        vanishes = ~functions[:, 0].any(axis=0)  # as every sine does at 0°
        return best._replace(error=np.where(vanishes, 0, error))

    def rival(
        self, theta: Array, functions: Array, plain: Candidate, predicted: Candidate | None
    ) -> tuple[Candidate, Array]:
        """The best of the filter, the tails and the approximant; and where it is significant."""
        best = filters.without_tail(self.terms, theta, functions, self.unpredicted)
        luck = 1 if self.confirmed else SAFETY  # of the best of four filters, if no tails check it
        best = within_reach(best._replace(score=luck * best.score), plain)
        if predicted is not None:
            if not self.confirmed:
                predicted = self._doubted(predicted, plain, best)
            unless_below = plain.error if self.confirmed else plain.score
            admitted = within_reach(predicted, plain, unless_below)
            best = better(admitted, self._blind(best, theta, predicted))
        if not (self.exact or (self.confirmed and not self.terms.may_be_ratio)):
            best = better(best, within_reach(self._pade.at(theta, functions), plain))
        significant = significance(best, plain) > comparison.SIGNIFICANT
        if self.confirmed:  # also beside a jump, where their estimate is wide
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

    def _blind(self, tailless: Candidate, theta: Array, predicted: Candidate | None) -> Candidate:
        """A sum with no tail cannot vouch for unbounded terms, or where exact tails diverge."""
        if predicted is None:
            return tailless
        diverges = self.exact & np.isinf(predicted.error) & filters.on_axis(theta)
        return tailless.untrusted(diverges | (not self.terms.bounded))

    @cached_property
    def _pade(self) -> PadeSum:
        return PadeSum(self.terms)

    def _with_tails(self, theta: Array, trial: Candidate) -> Candidate:
        """The mean of the tails' sums, with longer tails until each angle has settled."""
        terms, pending = self.terms, np.arange(len(theta))
        value, score, error = (np.full(len(theta), x) for x in (np.nan + 0j, np.inf, np.inf))
        for length in _TAILS_OF_LENGTH:
            fits, u = self.continued(length)
            if not fits:
                break
            c, unsettled = u * terms.weights[: u.shape[-1]], []
            unreached = 0 if terms.bounded else filters.unreached(terms, c[:, 0])[:, None]
            for at in _blocks(pending, c.shape[-1]):
                sums, truncation, moves, inherited = filters.with_tails(terms, c, theta[at])
                truncation = np.where(np.cos(theta[at]) > np.cos(unreached), np.inf, truncation)
                mean, bias, spread = tails.mean(fits, sums, truncation, moves + inherited)
                # At 0° and 180° only the longest sum can show that the series converges.
                in_step = np.abs(np.sin(theta[at])) * length <= 1
                shorter = Candidate(value[at], score[at], error[at]).untrusted(in_step)
                # Tails that move by more than the shorter sum's whole error cannot overrule it.
                move = moves.min(axis=0)
                bias = np.where(move > shorter.error, np.inf, bias)
                # The widening is no part of the score: the rivals have had no backtest.
                longer = Candidate(mean, bias + spread, bias + self.widening * spread)
                value[at], score[at], error[at], _ = better(longer, shorter)
                unsettled.append(at[~(truncation[0] <= move)])
            pending = np.concatenate(unsettled)
            if not pending.size:
                break
        least = terms.least_error(theta, tails.trial_angles(terms.basis), trial.error)
        return Candidate(value, score, np.fmax(error, self.widening * least), "continuation in l")


def _blocks(indices: Array, size: int) -> list[Array]:
    """So many angles at a time that a table of `size` basis functions stays small."""
    step = max(_BLOCK // max(size, 512), 64)
    return [indices[i : i + step] for i in range(0, len(indices), step)]


@one_thread()
@_quietly
def predict(terms: Terms) -> Prediction:
    """Prepare a series for summing, less any last terms that are noisy and can be predicted."""
    if terms.precise < len(terms):
        fewer, rest = _predict(terms.first(terms.precise)), slice(terms.precise, len(terms))
        for u in fewer.continued(LONGEST_TAIL)[1][:1, 0] if fewer.fits else []:
            misses = np.abs(terms.weights[rest] * u[rest] - terms.c[rest])
            if (misses <= 5 * (terms.c_noise[rest] + 2 * ROUND_OFF)).all():
                return fewer
    return _predict(terms)


def _predict(terms: Terms) -> Prediction:
    # 1. Fit recurrences to the terms that stand above the noise, and see how much they scatter.
    fits = tails.search(terms.first(terms.signal))
    terms = noise.with_scatter(terms, fits)
    if terms.ended:
        return Prediction(terms)

    # 2. Continue the series by the steadiest of them, unless its source rules them out.
    prediction = Prediction(terms, tails.unpredicted(terms, fits), *tails.steadiest(terms, fits))
    trial, u = prediction.trial, prediction.continued(min(_TAILS_OF_LENGTH))[1]
    if terms.rule_out(u):
        prediction, trial = Prediction(terms, prediction.unpredicted, stops_short=True), None
    elif trial:
        prediction.exact = np.quantile(trial.error, 0.9) < EXACT * np.median(np.abs(trial.value))
        if not prediction.exact:
            prediction.widening = tails.backtest(terms, prediction.fits, trial)
        # Tails that soon differ by more than any given term have seen the start of a feature.
        soon = slice(3 * len(terms))
        apart = np.median(np.abs(u[1:, 0, soon] - u[0, 0, soon]).max(axis=1)) if len(u) > 1 else 0
        prediction.stops_short = not terms.bounded and apart > np.abs(terms.u).max()

    # 3. At a few angles any error estimate is small by chance, so judge the rivals over all angles.
    theta = tails.trial_angles(terms.basis)
    functions = terms.functions_near(theta)
    plain = remainder.partial_sum(terms, theta, functions)
    if trial and np.median(significance(trial, plain)) > comparison.CONFIRMED:
        prediction.confirmed = prediction.improves = True
    else:
        prediction.improves = prediction.rival(theta, functions, plain, trial)[1].mean() > 1 / 4
    return prediction
