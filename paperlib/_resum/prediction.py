"""The steps of `resum`: predict the later terms, add them up under a filter, and compare."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .._checks import EPS, Array
from .._series import ROUND_OFF, bulk
from .._threads import one_thread
from .._uncertain import Uncertain
from . import filters, noise, remainder, tails
from .comparison import (
    CONFIRMED,
    PADE,
    SIGNIFICANT,
    TAIL,
    Candidate,
    better,
    either,
    significance,
    within_reach,
)
from .models import Fit
from .ratio import EXACT, PadeSum
from .terms import LONGEST_TAIL, Terms

# A tail is made longer only at the angles that need it. Long ones are costly, so fewer are used.
_TAILS_OF_LENGTH = {160: 8, 640: 8, 2560: 4, LONGEST_TAIL: 4}
_SETTLED = 0.01  # a tail is long enough when its truncation error is this share of its movement
_BLOCK = 2**21  # basis values held at a time

_quietly = np.errstate(all="ignore")  # wild fits overflow, and are then passed over


@dataclass
class Prediction:
    """A series with its best tails, ready to be summed at any angle."""

    terms: Terms
    fits: list[Fit] = field(default_factory=list)
    lags: Array = field(default_factory=lambda: np.empty(0))  # their movements, over the least
    trial_error: Array = field(default_factory=lambda: np.empty(0))  # at the trial angles
    widening: float = 1  # of their error estimate, by the backtest
    exact: bool = False  # whether their sum is good to round-off
    confirmed: bool = False  # whether it changes the partial sum by far more than its own error
    stops_short: bool = False  # of a feature that they cannot predict, such as the target's edge
    unpredicted: float = 0  # the part of the last u_l that no fit foresaw
    improves: bool = True  # whether the best rival is significant at a fair share of the angles
    _continued: dict[int, tuple[list[int], Array]] = field(default_factory=dict)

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
        chosen = np.bincount(np.ravel(methods)).argmax()
        if chosen == PADE:
            L, M = (self.terms.basis.degree(len(part)) for part in self._pade.ratios[0])
            return f"Padé approximant [{L}/{M}]"
        return ("plain sum", "smooth cut-off", "continuation in l")[chosen]

    @property
    def assumption(self) -> str:
        """What was read from the terms about their noise, as a clause; or nothing."""
        return f", assuming {' and '.join(self.terms.assumed)}" if self.terms.assumed else ""

    def continued(self, length: int) -> tuple[list[int], Array]:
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
        if not terms.padded:
            predicted = self._with_tails(theta) if self.fits else None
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
        terms = self.terms
        ratio = None if self.exact or terms.ended else self._pade.at(theta, functions)
        best = filters.without_tail(
            terms, theta, functions, self.unpredicted, ratio, self.confirmed
        )
        hidden = filters.SAFETY * remainder.sunk(terms, theta, functions)
        best = best._replace(error=np.hypot(best.error, hidden))
        best = within_reach(best, plain)
        if predicted is not None:
            if not (self.confirmed or terms.ended):
                predicted = self._doubted(predicted, plain, best)
            excused_below = plain.error if self.confirmed else plain.score
            admitted = within_reach(predicted, plain, excused_below)
            best = better(admitted, self._blind(best, theta, predicted))
        if ratio is not None and self._pade.exact:
            best = better(ratio, best)
        elif ratio is not None:
            best = better(best, within_reach(ratio, plain))

        noise = filters.SAFETY * filters.noise_in_sum(terms, functions[:, 0])
        significant = significance(best, plain, noise) > SIGNIFICANT
        if self.confirmed:  # also beside a jump, where their estimate is wide
            significant |= np.isfinite(admitted.score)
        return best, significant

    def _doubted(self, predicted: Candidate, plain: Candidate, filtered: Candidate) -> Candidate:
        """Tails that are not confirmed may agree by chance, so a sum with no tail must back them.

        They do suggest that the missing terms are ordinary, unless they have foreseen only zeros.
        """
        terms = self.terms
        only_zeros = terms.up_to(terms.prominent) <= len(terms) - 2 * terms.per_stride
        missing = plain.error if only_zeros else filters.SAFETY * plain.score
        backed = np.fmin(
            missing + plain.distance(predicted), filtered.error + filtered.distance(predicted)
        )
        return predicted._replace(error=np.maximum(predicted.error, backed))

    def _blind(self, tailless: Candidate, theta: Array, predicted: Candidate | None) -> Candidate:
        """A sum with no tail cannot vouch if the terms may grow, or where exact tails diverge."""
        if predicted is None:
            return tailless
        diverges = self.exact & np.isinf(predicted.error) & (predicted.score > np.sqrt(EPS))
        return tailless.untrusted(self.terms.may_grow | (diverges & filters.on_axis(theta)))

    @cached_property
    def _pade(self) -> PadeSum:
        return PadeSum(self.terms)

    def _with_tails(self, theta: Array) -> Candidate:
        """The mean of the tails' sums, with longer tails until each angle has settled."""
        terms = self.terms
        value, score, error = (np.full(len(theta), x) for x in (np.nan + 0j, np.inf, np.inf))
        pending = np.arange(len(theta))
        for length, most in _TAILS_OF_LENGTH.items():
            places, u = self.continued(length)
            if not places:
                break
            c, lags = u * terms.weights[: u.shape[-1]], self.lags[places] / self.lags[places[0]]
            unreached = filters.unreached(terms, c[:, 0]) if terms.may_grow else np.zeros(len(c))
            # Tails that have run away count against those that remain.
            widening = self.widening * min(most, len(self.fits)) / len(places)
            unsettled = []
            for at in _blocks(pending, c.shape[-1]):
                sums, truncation, moves, inherited = filters.with_tails(terms, c, theta[at])
                truncation[filters.from_forward(theta[at]) < unreached[:, None]] = np.inf
                mean, bias, spread = tails.mean(lags, sums, truncation, moves + inherited)
                total = bias + widening * spread
                # An amplitude's rivals are as blind as its tails to what the backtest found.
                longer = Candidate(mean, bias + spread if terms.may_grow else total, total, TAIL)
                # At 0° and 180° only the longest sum can show that the series converges.
                oscillates = np.abs(np.sin(theta[at])) * length > 1
                shorter = Candidate(
                    value[at], score[at], np.where(oscillates, error[at], np.inf), TAIL
                )
                value[at], score[at], error[at], _ = better(longer, shorter)
                settled = truncation[0] <= _SETTLED * np.fmin.reduce(moves)
                unsettled.append(at[~settled & np.isfinite(mean)])
            pending = np.concatenate(unsettled)
            if not pending.size:
                break
        floor = self.widening * tails.forward_floor(terms, self.trial_error, theta)
        score[floor > 0] = 0  # no rival knows of the waves that scatter there
        return Candidate(value, score, np.fmax(error, floor), TAIL)


def _blocks(indices: Array, size: int) -> list[Array]:
    """So many angles at a time that a table of `size` basis functions stays small."""
    step = max(_BLOCK // max(size, 512), 64)
    return [indices[i : i + step] for i in range(0, len(indices), step)]


@one_thread()
@_quietly
def predict(terms: Terms) -> Prediction:
    """Prepare a series for summing, leaving out any last terms that are far noisier.

    Those are left out only if the others predict them to within their noise, and do better alone.
    """
    whole = _predict(terms)
    if terms.precise == len(terms):
        return whole
    fewer = _predict(terms.first(terms.precise))
    u = fewer.continued(LONGEST_TAIL)[1]
    if not len(u) or not tails.agrees(terms, u[0, 0], terms.precise):
        return whole
    theta = tails.trial_angles(terms.basis)
    return min(whole, fewer, key=lambda option: np.median(option.at(theta).error))


def _predict(terms: Terms) -> Prediction:
    # 1. Fit recurrences to the terms that stand above the noise, and see how much they scatter.
    fits = tails.search(terms.first(terms.signal))
    terms = noise.with_scatter(terms, fits)
    theta = tails.trial_angles(terms.basis)
    functions = terms.functions_near(theta)
    plain = remainder.partial_sum(terms, theta, functions)

    # 2. Continue the series by the best of them.
    prediction, predicted = _with_best_fits(terms, fits)
    prediction.unpredicted = tails.unpredicted(terms, fits)

    # 3. At a few angles any error estimate is small by chance, so judge the rivals over all angles.
    if predicted is not None:
        prediction.confirmed = np.median(significance(predicted, plain)) > CONFIRMED
    if not prediction.confirmed:
        significant = prediction.rival(theta, functions, plain, predicted)[1]
        prediction.improves = significant.mean() > 1 / 4
    return prediction


def _with_best_fits(terms: Terms, fits: list[Fit]) -> tuple[Prediction, Candidate | None]:
    """The series with its best tails, and their sum at the trial angles, if it has any."""
    if terms.padded or (terms.ended and terms.c_noise[terms.signal] < ROUND_OFF):
        return Prediction(terms), None

    # 1. Keep the fits whose sums are steadiest.
    best, lags, trial = tails.steadiest(terms, tails.varied(fits) if terms.may_grow else fits)
    if trial is None:
        return Prediction(terms, stops_short=terms.unphysical is not None and not terms.ended), None

    # 2. Test their error estimate, by summing fewer terms. A forward peak is always less exact.
    typical_error = np.quantile(trial.error, 0.5 if terms.may_grow else 0.9)
    exact = typical_error < EXACT * np.median(np.abs(trial.value))
    widening = 1 if exact else tails.backtest(terms, best, trial)
    prediction = Prediction(terms, best, lags, trial.error, widening, exact)

    # 3. Look for signs of a feature beyond the last term.
    if terms.may_grow:
        u = prediction.continued(min(_TAILS_OF_LENGTH))[1][:, 0]
        if terms.unphysical and terms.unphysical(u[0, terms.sequences[0, -1] :: terms.stride]):
            return Prediction(terms, stops_short=True), None
        prediction.stops_short = tails.unexplained_growth(terms, u)
    return prediction, Candidate(trial.value, trial.error, trial.error, TAIL)
