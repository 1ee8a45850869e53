"""How much of a planned lead time the history supports, and the best plan that stays within it."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from olas_core import Component, Plan, Problem, Watch
from olas_core.analysis.resolving import Resolver, Solved
from olas_core.history import History
from olas_core.stopping import StoppingRule
from olas_planner.study.study import Study

_ESTIMATED = ("deliveries", "counts", "quote")


class Seen(NamedTuple):
    """The longest lead times on record, handling included, where a plan goes beyond the part's."""

    part: int
    """From any of its suppliers; a quote or a stated lead time counts too."""
    supplier: int
    """Of any part from the chosen supplier."""


def beyond_history(study: Study, plan: Plan) -> dict[int, Seen]:
    """By component: those whose planned lead time rests on the estimate's assumed tail."""
    if not any(history.counts for history in study.histories):
        return {}
    by_supplier: defaultdict[str, int] = defaultdict(int)
    for history in study.histories:
        by_supplier[history.supplier] = max(by_supplier[history.supplier], _slowest(history))
    found = {}
    for at, (part, (index, planned)) in enumerate(zip(study.problem.components, plan, strict=True)):
        is_free = study.facts[at][index].source in _ESTIMATED and part.pinned_lead_time is None
        if is_free and planned > (longest := longest_seen(study, at)):
            theirs = by_supplier[part.offers[index].supplier] + study.parts[at].handling
            found[at] = Seen(longest, theirs)
    return found


def longest_seen(study: Study, component: int) -> int:
    longest, handling = 0, study.parts[component].handling
    offers = study.problem.components[component].offers
    for offer, facts in zip(offers, study.facts[component], strict=True):
        if facts.source not in _ESTIMATED:
            longest = max(longest, offer.lead_time.longest)
        elif facts.history is not None:
            slowest = _slowest(study.histories[facts.history]) + handling
            longest = max(longest, slowest, offer.quoted_lead_time or 0)
    return longest


def limits_within_history(study: Study) -> dict[int, int]:
    """By component, the Longest planned lead time that keeps to what has been seen."""
    limits = {}
    for at, part in enumerate(study.problem.components):
        if part.pinned_lead_time is None and any(f.source in _ESTIMATED for f in study.facts[at]):
            seen, given = longest_seen(study, at), study.parts[at].longest_planned
            if given is None or seen < given:
                limits[at] = seen
    return limits


def within_history(study: Study, start: Plan, stop: StoppingRule) -> Solved:
    """The best plan under those limits, and without on-time targets, which they may rule out."""
    limits = limits_within_history(study)
    parts = enumerate(study.problem.components)
    limited = tuple(_limited(part, limits[at]) if at in limits else part for at, part in parts)
    problem: Problem = replace(study.problem.with_target(None), components=limited)
    return Resolver(Watch(stop)).first(problem, start)


def _limited(part: Component, longest: int) -> Component:
    offers = (
        offer
        if (limit := offer.max_planned_lead_time) is not None and limit < longest
        else replace(offer, max_planned_lead_time=longest)
        for offer in part.offers
    )
    return replace(part, offers=tuple(offers))


def _slowest(history: History) -> int:
    return max([periods for periods, _ in history.counts[-1:]] + [*history.open_ages], default=0)
