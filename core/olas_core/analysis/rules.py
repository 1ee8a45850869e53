"""What the planner's own rules cost: required and excluded offers, and pinned lead times."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from olas_core.analysis.resolving import Resolver, Solved
from olas_core.analysis.variations import OfferKey, with_component
from olas_core.problem import Component, Plan, Problem
from olas_core.watch import UNWATCHED, Cancelled, Watch


@dataclass(frozen=True)
class RuleCost:
    component: int
    kind: Literal["offers", "pin"]
    """The component's required or excluded offers taken together, or its pinned lead time."""
    cost: float
    """Per product: what lifting this rule alone would save."""
    exact: bool


@dataclass(frozen=True)
class RuleCosts:
    ruled: Solved
    free: Solved
    """The best plan with every rule lifted. The on-time target and release limits still hold."""
    rules: tuple[RuleCost, ...]
    complete: bool

    @property
    def total(self) -> float:
        """Rules interact, so this need not be the sum of their costs."""
        return max(0.0, self.ruled.total - self.free.total)


def cost_of_rules(
    problem: Problem,
    watch: Watch = UNWATCHED,
    *,
    start: Plan | None = None,
    unavailable: Collection[OfferKey] = (),
) -> RuleCosts:
    """``unavailable`` (component, offer) pairs are excluded by no rule, and stay so."""
    lifted: dict[tuple[int, Literal["offers", "pin"]], Component] = {}
    unruled = list(problem.components)
    for index, component in enumerate(problem.components):
        offers = tuple(
            replace(offer, excluded=False)
            if offer.excluded and (index, number) not in unavailable
            else offer
            for number, offer in enumerate(component.offers)
        )
        if offers != component.offers:
            lifted[index, "offers"] = unruled[index] = replace(component, offers=offers)
        if component.pinned_lead_time is not None:
            lifted[index, "pin"] = replace(component, pinned_lead_time=None)
            unruled[index] = replace(unruled[index], pinned_lead_time=None)

    resolver = Resolver(watch, len(lifted) + (2 if lifted else 1))
    free = ruled = resolver.first(problem, start)
    if lifted:
        free = resolver.first(replace(problem, components=tuple(unruled)), ruled.plan)
    rules = []
    with suppress(Cancelled):
        for (index, kind), component in lifted.items():
            solved = resolver.best(with_component(problem, index, component), ruled.plan)
            cost = max(0.0, ruled.total - solved.total)
            rules.append(RuleCost(index, kind, cost, ruled.proved and solved.proved))
    return RuleCosts(ruled, free, tuple(rules), len(rules) == len(lifted))
