"""The break-even price of every offer, and the runner-up of every chosen one.

Both follow from the best plan with each offer forced in. A price moves the cost of every plan
with its offer alike, so the break-even price is the price plus (best without − best with) over the
quantity. An offer's own exclusion is lifted; all other rules hold.

Where the holding cost follows the price, both plans' costs move with it, each along a straight
line. The price is then taken where the lines meet, and both are solved again there until it stays.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

from olas_core.analysis.resolving import Outcome, Resolver, Solved, rounding
from olas_core.analysis.tying import Tied, Tying
from olas_core.problem import Component, Plan, Problem
from olas_core.watch import UNWATCHED, Cancelled, Watch

Obstacle: TypeAlias = Literal["sole_source", "rivals_ruled_out", "needed", "misses_target", "pin"]
"""Why there is no break-even price: the component has no other offer; the rules allow no other;
no other meets the on-time target; this one cannot; or its release limit forbids the pin."""

_MOST_ROUNDS = 20


@dataclass(frozen=True)
class PricedHolding:
    """A component's holding cost is ``rate`` times the lowest price among these of its offers."""

    rate: float
    offers: Collection[int]


@dataclass(frozen=True)
class BreakEven:
    component: int
    offer: int
    price: float | None
    """Per unit. Negative if the offer loses even when free."""
    obstacle: Obstacle | None = None
    doubt: float = 0.0
    """How far the true price may lie from ``price``."""

    @property
    def exact(self) -> bool:
        return self.doubt <= 0


@dataclass(frozen=True)
class RunnerUp:
    """The best plan that buys a component under another offer."""

    offer: int
    tied: Tied

    @cached_property
    def outcome(self) -> Outcome:
        return replace(self.tied.outcome(), lower_bound=self.tied.lower_bound)


@dataclass(frozen=True)
class OfferRanking:
    best: Solved
    break_evens: tuple[tuple[BreakEven, ...], ...]
    """Per component asked about, and offer. After a stop, of the first components only."""
    runners_up: tuple[RunnerUp | None, ...]
    complete: bool


def rank_offers(
    problem: Problem,
    watch: Watch = UNWATCHED,
    *,
    start: Plan | None = None,
    components: Sequence[int] | None = None,
    priced_holding: Mapping[int, PricedHolding] | None = None,
) -> OfferRanking:
    """Solve once, then once more for each offer that the best plan does not use.

    ``components`` narrows the question. Holding costs not in ``priced_holding`` stay as they are.
    """
    asked = range(len(problem.components)) if components is None else components
    best = Resolver(watch, 1 + len(asked)).first(problem, start)
    tying, break_evens, runners_up = Tying(problem, best, watch), [], []
    with suppress(Cancelled):
        for done, index in enumerate(asked, 2):
            offers, chosen = range(len(problem.components[index].offers)), best.plan[index].offer
            if watch.stop():
                break
            tied = {
                n: tying.as_it_is(index) if n == chosen else tying.tied(index, [n]) for n in offers
            }
            forced = {offer: each for offer, each in tied.items() if each}
            contest = _Contest(problem, index, forced, (priced_holding or {}).get(index), tying)
            break_evens.append(tuple(map(contest.break_even, offers)))
            runners_up.append(contest.runner_up(chosen))
            watch.step(done, 1 + len(asked))
    return OfferRanking(best, tuple(break_evens), tuple(runners_up), len(break_evens) == len(asked))


@dataclass(frozen=True)
class _Contest:
    """One component's offers against each other."""

    problem: Problem
    index: int
    forced: dict[int, Tied]
    """The best plan with each offer that has one."""
    holding: PricedHolding | None
    tying: Tying

    @property
    def component(self) -> Component:
        return self.problem.components[self.index]

    def runner_up(self, chosen: int) -> RunnerUp | None:
        if (rival := self._without(chosen)) is None:
            return None
        offer = min(self._rivals(chosen), key=lambda other: self.forced[other].total)
        return RunnerUp(offer, rival)

    def break_even(self, offer: int) -> BreakEven:
        own, rival = self.forced.get(offer), self._without(offer)
        if own is None or rival is None:
            return BreakEven(self.index, offer, None, self._obstacle(offer))
        quantity = self.component.quantity
        if self.holding is not None and offer in self.holding.offers:
            price, doubt = self._follow_holding(offer, own, rival, self.holding)
        else:
            price = self.component.offers[offer].price + (rival.total - own.total) / quantity
            doubt = max(own.doubt, rival.doubt)
        return BreakEven(self.index, offer, price, doubt=doubt / quantity)

    def _rivals(self, offer: int) -> list[int]:
        offers = self.component.offers
        return [other for other in self.forced if other != offer and not offers[other].excluded]

    def _without(self, offer: int) -> Tied | None:
        rivals = [self.forced[other] for other in self._rivals(offer)]
        if not rivals:
            return None
        cheapest = min(rivals, key=lambda tied: tied.total)
        return cheapest._replace(lower_bound=min(tied.lower_bound for tied in rivals))

    def _follow_holding(
        self, offer: int, own: Tied, rival: Tied, holding: PricedHolding
    ) -> tuple[float, float]:
        """The price, and the doubt per product."""
        component, listed = self.component, self.component.offers[offer].price
        others = (component.offers[other].price for other in holding.offers if other != offer)
        ceiling = min(others, default=math.inf)
        basis, unsettled = min(listed, ceiling), math.inf
        for _ in range(_MOST_ROUNDS):
            level = listed + (rival.total - own.total) / component.quantity
            slope = holding.rate * (rival.wait - own.wait)
            price = _meeting_point(level, slope, basis, ceiling)
            before, basis = basis, min(max(price, 0.0), ceiling)
            unsettled = abs(basis - before) * component.quantity
            if unsettled <= rounding(own.total):
                return price, max(own.doubt, rival.doubt)
            own = self.tying.tied(self.index, [offer], holding.rate * basis) or own
            rival = self.tying.tied(self.index, self._rivals(offer), holding.rate * basis) or rival
        return price, max(own.doubt, rival.doubt) + unsettled

    def _obstacle(self, offer: int) -> Obstacle:
        component = self.component
        if len(component.offers) == 1:
            return "sole_source"
        if offer not in self.forced:
            limit = component.offers[offer].max_planned_lead_time
            pin_too_long = limit is not None and (component.pinned_lead_time or 0) > limit
            return "pin" if pin_too_long else "misses_target"
        return "needed" if sum(map(component.allows, component.offers)) > 1 else "rivals_ruled_out"


def _meeting_point(level: float, slope: float, basis: float, ceiling: float) -> float:
    """Solves p = level + slope · (p kept from 0 to ``ceiling``, less ``basis``)."""
    if slope >= 1:  # Holding outweighs the price: no lines meet, so step towards other plans.
        return level
    free = (level - slope * basis) / (1 - slope)
    return level + slope * (min(max(free, 0.0), ceiling) - basis)
