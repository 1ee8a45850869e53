"""The break-even price of every offer, and the runner-up of every chosen one.

Both follow from the best plan with each offer forced in. A price moves the cost of every plan
with its offer alike, so the break-even price is the price plus (best without − best with) over the
quantity. Holding costs stay as they are. An offer's own exclusion is lifted; all other rules hold.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, TypeAlias

from olas_core.analysis.resolving import Outcome, Resolver, Solved, Stopped
from olas_core.analysis.variations import with_only
from olas_core.problem import Component, Plan, Problem
from olas_core.stopping import StepObserver, StoppingRule, never

Obstacle: TypeAlias = Literal["sole_source", "rivals_ruled_out", "needed", "misses_target", "pin"]
"""Why there is no break-even price: the component has no other offer; the rules allow no other;
no other meets the on-time target; this one cannot; or its release limit forbids the pin."""


@dataclass(frozen=True)
class BreakEven:
    component: int
    offer: int
    price: float | None
    """Per unit. Negative if the offer loses even when free."""
    obstacle: Obstacle | None = None
    doubt: float = 0.0
    """The true price lies within this of ``price``."""
    exact: bool = True


@dataclass(frozen=True)
class RunnerUp:
    """The best plan that buys a component under another offer."""

    offer: int
    outcome: Outcome


@dataclass(frozen=True)
class OfferRanking:
    best: Solved
    break_evens: tuple[tuple[BreakEven, ...], ...]
    """Per component and offer. After a stop, of the first components only."""
    runners_up: tuple[RunnerUp | None, ...]
    complete: bool


def rank_offers(
    problem: Problem,
    stop: StoppingRule = never,
    on_step: StepObserver | None = None,
    *,
    start: Plan | None = None,
) -> OfferRanking:
    """Solve once, then once more for each offer that the best plan does not use."""
    resolver = Resolver(stop, on_step, 1 + sum(len(each.offers) - 1 for each in problem.components))
    best = resolver.first(problem, start)
    break_evens, runners_up = [], []
    with suppress(Stopped):
        for index, component in enumerate(problem.components):
            chosen = best.plan[index].offer
            outcomes: dict[int, Outcome] = {chosen: best}
            for offer in range(len(component.offers)):
                if offer != chosen and (
                    solved := resolver.best_if_any(with_only(problem, index, offer), best.plan)
                ):
                    outcomes[offer] = solved.without_plan()
            offers = range(len(component.offers))
            break_evens.append(tuple(_break_even(component, index, o, outcomes) for o in offers))
            rivals = _rivals(component, chosen, outcomes)
            second = min(rivals, key=lambda offer: rivals[offer].total, default=None)
            runners_up.append(None if second is None else RunnerUp(second, rivals[second]))
    complete = len(break_evens) == len(problem.components)
    return OfferRanking(best, tuple(break_evens), tuple(runners_up), complete)


def _rivals(component: Component, offer: int, outcomes: dict[int, Outcome]) -> dict[int, Outcome]:
    return {
        other: outcome
        for other, outcome in outcomes.items()
        if other != offer and not component.offers[other].excluded
    }


def _break_even(
    component: Component, index: int, offer: int, outcomes: dict[int, Outcome]
) -> BreakEven:
    rivals = _rivals(component, offer, outcomes).values()
    if offer not in outcomes or not rivals:
        return BreakEven(index, offer, None, _obstacle(component, offer, offer in outcomes))
    own = outcomes[offer]
    without = min(rival.total for rival in rivals)
    doubt = max(own.doubt, without - min(rival.lower_bound for rival in rivals))
    price = component.offers[offer].price + (without - own.total) / component.quantity
    return BreakEven(index, offer, price, doubt=doubt / component.quantity, exact=doubt <= 0)


def _obstacle(component: Component, offer: int, usable: bool) -> Obstacle:
    if len(component.offers) == 1:
        return "sole_source"
    if not usable:
        limit = component.offers[offer].max_planned_lead_time
        pin_too_long = limit is not None and (component.pinned_lead_time or 0) > limit
        return "pin" if pin_too_long else "misses_target"
    return "needed" if sum(map(component.allows, component.offers)) > 1 else "rivals_ruled_out"
