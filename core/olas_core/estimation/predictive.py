"""From weighed candidate curves and an offer's own orders to its next lead time."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from olas_core.compiling import Floats
from olas_core.distribution import LONGEST_LEAD_TIME, Distribution
from olas_core.estimation.candidates import Candidates
from olas_core.estimation.prior import Prior
from olas_core.history import History

_TRUST = 0.72
"""What one of an offer's own orders counts for. The optimiser seeks out offers whose record
flatters them, so a curve that is right on average is too narrow for those it picks."""

_UNSEEN = 5.0
"""Added to the curve's weight: where lead times repeat, those not yet seen tend to be the long."""

_INEXPLICABLE = 2e-4

_KNOTS = np.sinh(np.linspace(-2.6, 4.9, 56))
"""Where a curve is worked out, in its widths from its middle: close there, sparse in the tails."""


def predictive_distributions(
    histories: Sequence[History], candidates: Candidates, prior: Prior, negligible: float
) -> Iterator[Distribution]:
    """Tails with less than the chance ``negligible`` are folded in, to keep the solver fast."""
    weights = candidates.weights(prior, candidates.chances(prior), _TRUST)
    middle = (weights * candidates.centres).sum(axis=1, keepdims=True)
    variance = weights * (candidates.spreads**2 + (candidates.centres - middle) ** 2)
    width = np.maximum(0.6 * np.sqrt(variance.sum(axis=1, keepdims=True)), 2.0)
    knots = np.floor(middle + width * _KNOTS).clip(0, LONGEST_LEAD_TIME)
    log_beyond = np.log(candidates.beyond(prior, weights, knots + 0.5) + 1e-12)
    for history, times, logs in zip(histories, knots, log_beyond, strict=True):
        longest = max((0, *history.open_ages, *(periods for periods, _ in history.counts)))
        last = min(max(int(times[-1]), 2 * longest + 2), LONGEST_LEAD_TIME)
        beyond = np.exp(np.interp(np.arange(last + 1), times, logs, left=0.0))
        beyond[int(times[-1]) :] = 0.0
        curve = np.maximum(-np.diff(beyond, prepend=1.0), 0.0)
        # A curve that cannot explain the offer's worst delay is worth little more than its orders.
        orders = history.deliveries + len(history.open_ages)
        credit = (orders + 2) * (1 + curve[longest:].sum() / _INEXPLICABLE)
        mass = _with_own_orders(min(prior.curve_weight + _UNSEEN, credit) * curve, history, longest)
        yield _trimmed(mass / mass.sum(), history, longest, negligible)


def _with_own_orders(mass: Floats, history: History, longest: int) -> Floats:
    """Add each delivery where it fell, and share each open order out over what is still possible.

    With no curve this is the Kaplan–Meier estimate.
    """
    for periods, count in history.counts:
        mass[periods] += count
    # Something must lie beyond the longest seen, even where that is far off the curve.
    mass[longest:] += 1e-6 * np.exp(-np.arange(len(mass) - longest) / (1 + longest / 20))
    for age, orders in sorted(Counter(history.open_ages).items(), reverse=True):
        mass[age:] *= 1 + orders / mass[age:].sum()
    return mass


def _trimmed(mass: Floats, history: History, longest: int, negligible: float) -> Distribution:
    cumulative = np.cumsum(mass)
    shortest = min((periods for periods, _ in history.counts), default=math.inf)
    first = int(min(shortest, int(np.searchsorted(cumulative, 1e-3))))
    last = min(max(int(np.searchsorted(cumulative, 1 - negligible)), longest + 1), len(mass) - 1)
    kept = mass[first : last + 1].copy()
    kept[0] += mass[:first].sum()
    kept[-1] += mass[last + 1 :].sum()
    return Distribution.from_weights(kept, first)
