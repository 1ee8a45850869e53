"""What it is worth if a supplier promises delivery within N periods.

Under the promise, whatever would have taken longer takes exactly N, and the rest is unchanged.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from olas_core.analysis.resolving import Resolver, Solved
from olas_core.analysis.variations import OfferKey, with_only
from olas_core.problem import Offer, Plan, Problem
from olas_core.watch import UNWATCHED, Cancelled, Watch


@dataclass(frozen=True)
class Guarantee:
    within: int
    premium: float
    """Per unit: the most to pay on top of the offer's price before the best plan without the
    promise is cheaper. Negative if the offer would still need a discount."""
    gain: float | None
    """Per unit: the same against the best plan with this offer, which may not be the best of all.
    None if the offer cannot meet the on-time target without a promise."""
    on_time_probability: float
    exact: bool


@dataclass(frozen=True)
class GuaranteeCurve:
    component: int
    offer: int
    points: tuple[Guarantee, ...]
    """Tightest promise first. Those under which no plan meets the rules are left out."""


@dataclass(frozen=True)
class Guarantees:
    best: Solved
    curves: tuple[GuaranteeCurve, ...]
    complete: bool

    @property
    def exact(self) -> bool:
        return self.best.proved and all(point.exact for one in self.curves for point in one.points)


def every_promise(offer: Offer) -> range:
    """From the shortest lead time, or from the release limit if that is less, to the longest."""
    first, limit = offer.lead_time.shortest, offer.max_planned_lead_time
    return range(first if limit is None else min(first, limit), offer.lead_time.longest + 1)


def spaced_promises(offer: Offer, most: int) -> Sequence[int]:
    """Every promise, or where there are more than ``most``, round ones short of the far tail."""
    every = every_promise(offer)
    if len(every) <= most:
        return every
    last = offer.lead_time.quantile(0.999)
    step = math.ceil((last - every.start + 1) / most)
    step = step if step <= 2 else 5 * math.ceil(step / 5)
    return range(step * math.ceil(every.start / step), last + 1, step)


def value_guarantees(
    problem: Problem,
    promises: Mapping[OfferKey, Sequence[int]],
    watch: Watch = UNWATCHED,
    *,
    start: Plan | None = None,
) -> Guarantees:
    """One curve per (component, offer) in ``promises``, at the numbers of periods given there."""
    resolver = Resolver(watch, 1 + sum(1 + len(each) for each in promises.values()))
    best = resolver.first(problem, start)
    resolver.steps -= sum(best.plan[index].offer == number for index, number in promises)
    found: dict[OfferKey, list[Guarantee]] = {}
    complete = False
    with suppress(Cancelled):
        for (index, number), periods in promises.items():
            component = problem.components[index]
            offer = component.offers[number]
            plain: Solved | None = best
            if best.plan[index].offer != number:
                plain = resolver.best_if_any(with_only(problem, index, number), best.plan)
            points = found[index, number] = []
            for within in sorted(periods):
                promised = replace(offer, lead_time=offer.lead_time.capped(within))
                solved = resolver.best_if_any(
                    with_only(problem, index, number, promised), (plain or best).plan
                )
                if solved is None:
                    continue
                premium = (best.total - solved.total) / component.quantity
                gain = None if plain is None else (plain.total - solved.total) / component.quantity
                exact = best.proved and solved.proved and (plain is None or plain.proved)
                points.append(
                    Guarantee(within, premium, gain, solved.cost.on_time_probability, exact)
                )
        complete = True
    curves = tuple(GuaranteeCurve(*key, tuple(points)) for key, points in found.items())
    return Guarantees(best, curves, complete)
