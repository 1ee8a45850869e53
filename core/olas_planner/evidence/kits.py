"""The promise for a whole assembly, tried on kits: the parts that were ordered in one week."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from olas_core import Distribution
from olas_core.cost import completion
from olas_core.watch import Watch, watched
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.deliveries.sharing import week_of

PROMISES = (0.5, 0.8)
_FEWEST_KITS = 15
_FEWEST_PARTS, _MOST_PARTS = 3, 12
_MOST_KITS = 120
"""For each fit."""
_HALVINGS = 10


class Later(NamedTuple):
    """One offer's orders after a fit."""

    orders: Sequence[Order]
    elapsed: Sequence[int]
    """The periods from each to the end of the history."""
    lead_times: Sequence[Distribution]
    """By method, the predictive one first."""


class _Part(NamedTuple):
    order: Order
    elapsed: int
    lead_time: Distribution


class KitTrial(NamedTuple):
    aim: float
    share: float
    """Of shared delays; 0 for the plan that takes parts as independent."""
    promised: float
    on_time: bool
    planned: float


class KitScore(NamedTuple):
    aim: float
    share: float
    """The mean over the fits."""
    kits: int
    promised: float
    achieved: float
    planned: float
    """The mean planned lead time."""


def kit_trials(later: Sequence[Later], share: float | None, watch: Watch) -> Iterator[KitTrial]:
    """Each kit is planned without shared delays and, if there is a ``share``, with them."""
    weeks: defaultdict[int, dict[str, _Part]] = defaultdict(dict)
    for orders, elapsed, lead_times in later:
        for order, waited in zip(orders, elapsed, strict=True):
            part = _Part(order, waited, lead_times[0])
            weeks[week_of(order.ordered)].setdefault(order.component, part)
    kits = [
        sorted(parts.values(), key=lambda part: (part.order.ordered, part.order[:3]))[:_MOST_PARTS]
        for _, parts in sorted(weeks.items())
        if len(parts) >= _FEWEST_PARTS
    ]
    for kit in watched(kits[:: len(kits) // _MOST_KITS + 1], "Replaying kits", watch, 5):
        for aim in PROMISES:
            plans = {each: _plan(kit, aim, each) for each in (0.0, share or 0.0)}
            # Scoring a recent kit only if it is complete would count just the quick ones.
            if all(
                p.elapsed > x for _, own in plans.values() for p, x in zip(kit, own, strict=True)
            ):
                for each, (promised, planned) in plans.items():
                    on_time = all(p.order.periods <= x for p, x in zip(kit, planned, strict=True))
                    yield KitTrial(aim, each, promised, on_time, fmean(planned))


def _plan(kit: Sequence[_Part], aim: float, share: float) -> tuple[float, list[int]]:
    """The chance, and the lead times at the lowest common quantile that reaches the aim."""

    def at(level: float) -> tuple[float, list[int]]:
        planned = [part.lead_time.quantile(level) for part in kit]
        pairs = zip(kit, planned, strict=True)
        chances = [np.array([part.lead_time.probability_within(x)]) for part, x in pairs]
        return float(completion(chances, [part.order.supplier for part in kit], share)[0]), planned

    low, high = 0.0, aim ** (1 / len(kit))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if at(middle)[0] >= aim else (middle, high)
    return at(high)


def kit_scores(trials: Sequence[KitTrial]) -> tuple[KitScore, ...]:
    groups = defaultdict(list)
    for trial in trials:
        groups[trial.aim, trial.share > 0].append(trial)
    scores = []
    for (aim, _), own in sorted(groups.items()):
        _, share, promised, achieved, planned = map(fmean, zip(*own, strict=True))
        if len(own) >= _FEWEST_KITS:
            scores.append(KitScore(aim, share, len(own), promised, achieved, planned))
    return tuple(scores)
