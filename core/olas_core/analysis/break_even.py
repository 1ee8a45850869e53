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
from typing import Literal, TypeAlias

from olas_core.analysis.resolving import Outcome, Resolver, Solved, rounding
from olas_core.analysis.variations import with_component, with_only, without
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
    outcome: Outcome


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
    steps = 1 + sum(len(problem.components[index].offers) - 1 for index in asked)
    resolver, extra = Resolver(watch, steps), Resolver(Watch(watch.stop))
    best = resolver.first(problem, start)
    break_evens, runners_up = [], []
    with suppress(Cancelled):
        for index in asked:
            component, chosen = problem.components[index], best.plan[index].offer
            forced = {chosen: best}
            for offer in range(len(component.offers)):
                if offer != chosen and (
                    solved := resolver.best_if_any(with_only(problem, index, offer), best.plan)
                ):
                    forced[offer] = solved
            contest = _Contest(problem, index, forced, (priced_holding or {}).get(index), extra)
            break_evens.append(tuple(map(contest.break_even, range(len(component.offers)))))
            runners_up.append(contest.runner_up(chosen))
    return OfferRanking(best, tuple(break_evens), tuple(runners_up), len(break_evens) == len(asked))


@dataclass(frozen=True)
class _Contest:
    """One component's offers against each other."""

    problem: Problem
    index: int
    forced: dict[int, Solved]
    """The best plan with each offer that has one."""
    holding: PricedHolding | None
    resolver: Resolver

    @property
    def component(self) -> Component:
        return self.problem.components[self.index]

    def runner_up(self, chosen: int) -> RunnerUp | None:
        if (rival := self._without(chosen)) is None:
            return None
        return RunnerUp(rival.plan[self.index].offer, rival.without_plan())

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

    def _without(self, offer: int) -> Solved | None:
        rivals = [
            solved
            for other, solved in self.forced.items()
            if other != offer and not self.component.offers[other].excluded
        ]
        if not rivals:
            return None
        cheapest = min(rivals, key=lambda solved: solved.total)
        return replace(cheapest, lower_bound=min(solved.lower_bound for solved in rivals))

    def _follow_holding(
        self, offer: int, own: Solved, rival: Solved, holding: PricedHolding
    ) -> tuple[float, float]:
        """The price, and the doubt per product."""
        component, listed = self.component, self.component.offers[offer].price
        others = (component.offers[other].price for other in holding.offers if other != offer)
        ceiling = min(others, default=math.inf)
        basis, unsettled = min(listed, ceiling), math.inf
        for _ in range(_MOST_ROUNDS):
            level = listed + (rival.total - own.total) / component.quantity
            slope = holding.rate * (self._wait(rival) - self._wait(own))
            price = _meeting_point(level, slope, basis, ceiling)
            before, basis = basis, min(max(price, 0.0), ceiling)
            unsettled = abs(basis - before) * component.quantity
            if unsettled <= rounding(own.total):
                return price, max(own.doubt, rival.doubt)
            moved = replace(component, holding_cost=holding.rate * basis)
            problem, rest = with_component(self.problem, self.index, moved), without(moved, offer)
            tied = with_only(problem, self.index, offer)
            assert tied is not None
            assert rest is not None
            own = self.resolver.best(tied, own.plan)
            rival = self.resolver.best(with_component(problem, self.index, rest), rival.plan)
        return price, max(own.doubt, rival.doubt) + unsettled

    def _wait(self, solved: Solved) -> float:
        """The periods that the component spends in stock, on average."""
        offer, planned = solved.plan[self.index]
        lead_time = self.problem.effective_lead_time(self.component.offers[offer])
        return planned - lead_time.mean + solved.cost.expected_delay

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
