"""Problems that differ from a given one in what may be chosen."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

from olas_core.problem import Component, Offer, Plan, Problem

OfferKey: TypeAlias = tuple[int, int]
"""The index of a component, and of one of its offers."""


def with_component(problem: Problem, index: int, component: Component) -> Problem:
    parts = problem.components
    return replace(problem, components=(*parts[:index], component, *parts[index + 1 :]))


def only(component: Component, index: int, offer: Offer | None = None) -> Component | None:
    """The component tied to one offer, even an excluded one; ``offer`` takes its place if given.

    None if the offer's release limit forbids the pinned lead time. Offers keep their indices, so
    plans carry over between a problem and its variations.
    """
    kept = replace(offer or component.offers[index], excluded=False)
    if not component.allows(kept):
        return None
    offers = [
        kept if position == index else replace(each, excluded=True)
        for position, each in enumerate(component.offers)
    ]
    return replace(component, offers=tuple(offers))


def without(component: Component, index: int) -> Component | None:
    """The component with one offer excluded; None if that leaves nothing to choose."""
    offers = list(component.offers)
    offers[index] = replace(offers[index], excluded=True)
    return replace(component, offers=tuple(offers)) if any(map(component.allows, offers)) else None


def with_only(
    problem: Problem, component: int, index: int, offer: Offer | None = None
) -> Problem | None:
    """The problem with one component tied as by ``only``."""
    tied = only(problem.components[component], index, offer)
    return None if tied is None else with_component(problem, component, tied)


def with_offers_of(problem: Problem, plan: Plan) -> Problem:
    """Only the lead times are left to choose. A pin that the plan's offer cannot keep is lifted."""
    components = []
    for component, choice in zip(problem.components, plan, strict=True):
        tied = only(component, choice.offer) or only(
            replace(component, pinned_lead_time=None), choice.offer
        )
        assert tied is not None
        components.append(tied)
    return replace(problem, components=tuple(components))


def changed_offers(before: Plan, after: Plan) -> tuple[int, ...]:
    """The components that the two plans buy under different offers."""
    pairs = enumerate(zip(before, after, strict=True))
    return tuple(index for index, (old, new) in pairs if old.offer != new.offer)
