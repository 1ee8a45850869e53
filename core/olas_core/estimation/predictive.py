"""From weighed candidate curves and an offer's own orders to its next lead time."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from olas_core.compiling import Floats
from olas_core.distribution import LONGEST_LEAD_TIME, Distribution
from olas_core.estimation.candidates import TRUST, Candidates
from olas_core.estimation.prior import Prior
from olas_core.history import History

_UNSEEN = 8.0
"""Added to the curve's weight: where lead times repeat, those not yet seen tend to be the long."""

_INEXPLICABLE = 0.12
"""A curve that gives an offer's long delays less chance than this has failed to explain them."""

_KNOTS = np.sinh(np.linspace(-2.6, 4.9, 56))
"""Where a curve is worked out, in its widths from its middle: close there, sparse in the tails."""


def predictive_distributions(
    histories: Sequence[History],
    candidates: Candidates,
    fit: Floats,
    prior: Prior,
    negligible: float,
) -> Iterator[Distribution]:
    """Tails with less than the chance ``negligible`` are folded in, to keep the solver fast."""
    weights = candidates.weights(prior, fit, TRUST)
    middle = (weights * candidates.centres).sum(axis=1, keepdims=True)
    variance = weights * (candidates.spreads**2 + (candidates.centres - middle) ** 2)
    width = np.maximum(0.6 * np.sqrt(variance.sum(axis=1, keepdims=True)), 2.0)
    knots = np.floor(middle + width * _KNOTS).clip(0, LONGEST_LEAD_TIME)
    log_beyond = np.log(candidates.beyond(prior, weights, knots + 0.5) + 1e-12)
    for history, times, logs in zip(histories, knots, log_beyond, strict=True):
        longest = history.longest
        last = min(max(int(times[-1]), 2 * longest + 2), LONGEST_LEAD_TIME)
        beyond = np.exp(np.interp(np.arange(last + 1), times, logs, left=0.0))
        beyond[int(times[-1]) :] = 0.0
        beyond = prior.ceiling.lowered(beyond, longest)
        curve = np.maximum(np.concatenate(([1.0], beyond[:-1])) - beyond, 0.0)
        # A curve that cannot explain the offer's delays is worth little more than its orders.
        orders = history.deliveries + len(history.open_ages)
        explained = 1 + (_chance_of_delays(curve, history, orders) / _INEXPLICABLE) ** 2
        mass = min(prior.curve_weight + _UNSEEN, (orders + 2) * explained) * curve
        # Nor does it know what lies beyond, so up to half an order is spread out there.
        reach = 1 + max(longest - int(curve.argmax()), 0) / 6
        tail = np.exp(-np.arange(len(mass) - longest) / reach)
        mass[longest:] += (1e-6 + 0.5 * min(orders, 1) / explained**2) * tail / tail.sum()
        mass = _with_own_orders(mass, history)
        yield _trimmed(mass / mass.sum(), history, longest, negligible)


def _chance_of_delays(curve: Floats, history: History, orders: float) -> float:
    """That the curve gives as many orders of some length or more, at the least likely length.

    This is Chernoff's bound on the Poisson tail.
    """
    if not orders:
        return 1.0
    longest_first = sorted(
        (*history.counts, *((age, 1) for age in history.open_ages)), reverse=True
    )
    periods, counts = zip(*longest_first, strict=True)
    seen = np.array(counts).cumsum()
    expected = orders * curve[::-1].cumsum()[::-1][np.array(periods)]
    ratio = np.minimum(np.maximum(expected / seen, 1e-300), 1)
    return math.exp((seen * (1 - ratio + np.log(ratio))).min())


def _with_own_orders(mass: Floats, history: History) -> Floats:
    """Add each delivery where it fell, and share each open order out over what is still possible.

    With no curve this is the Kaplan–Meier estimate.
    """
    for periods, count in history.counts:
        mass[periods] += count
    for age, orders in sorted(Counter(history.open_ages).items(), reverse=True):
        mass[age:] *= 1 + orders / mass[age:].sum()
    return mass


def _trimmed(mass: Floats, history: History, longest: int, negligible: float) -> Distribution:
    cumulative = mass.cumsum()
    shortest = history.counts[0][0] if history.counts else math.inf
    first = int(min(shortest, int(cumulative.searchsorted(1e-3))))
    last = min(max(int(cumulative.searchsorted(1 - negligible)), longest + 1), len(mass) - 1)
    kept = mass[first : last + 1].copy()
    kept[0] += mass[:first].sum()
    kept[-1] += mass[last + 1 :].sum()
    return Distribution.from_weights(kept, first)
