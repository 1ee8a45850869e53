"""Other ways to plan, to hold the recommendation against."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from olas_core.cost import Evaluation, evaluate
from olas_core.problem import Choice, Offer, Plan, Problem
from olas_core.solving import solve
from olas_core.stopping import StoppingRule, never

Kind: TypeAlias = Literal["current", "quoted", "buffered", "risk_taking", "risk_avoiding"]


@dataclass(frozen=True)
class Strategy:
    kind: Kind
    plan: Plan
    cost: Evaluation
    proved: bool
    """False if the search for the strategy's best lead times was cut short."""


def compare_strategies(problem: Problem, stop: StoppingRule = never) -> tuple[Strategy, ...]:
    """Today's plan, if any, two habits of planners, and the paper's two strategies.

    All but today's keep to exclusions, pins and release limits. None heeds the on-time target.
    """
    backlog = _backlog_costs(problem)
    plans: dict[Kind, Plan | None] = {
        "current": current_plan(problem),
        "quoted": _cheapest_at(problem, lambda _, offer: _quote(offer)),
        "buffered": _cheapest_at(
            problem, lambda i, offer: _buffered(problem, i, offer, backlog[i])
        ),
    }
    habits = [
        Strategy(kind, plan, evaluate(problem, plan), proved=True)
        for kind, plan in plans.items()
        if plan is not None
    ]
    return (*habits, risk_taking(problem, stop), risk_avoiding(problem, stop))


def current_plan(problem: Problem) -> Plan | None:
    """None if no component says what is done today.

    A component that names no offer counts with its cheapest, and one that names no lead time with
    the quote (the mean, where there is none).
    """
    parts = problem.components
    if all(part.current_offer is None and part.current_lead_time is None for part in parts):
        return None
    choices = []
    for part in parts:
        index, planned = part.current_offer, part.current_lead_time
        if index is None:
            index = min(range(len(part.offers)), key=lambda each: part.offers[each].price)
        choices.append(Choice(index, _quote(part.offers[index]) if planned is None else planned))
    return tuple(choices)


def risk_taking(problem: Problem, stop: StoppingRule = never) -> Strategy:
    """The best plan that pays no price premium, which is also the paper's upper bound."""
    return _best_among("risk_taking", problem, lambda offer: offer.price, stop)


def risk_avoiding(problem: Problem, stop: StoppingRule = never) -> Strategy:
    """The best plan with each part's most predictable offer, whatever its price."""
    return _best_among(
        "risk_avoiding", problem, lambda offer: offer.lead_time.standard_deviation, stop
    )


def decomposition_bound(problem: Problem) -> float:
    """The paper's lower bound on the total, with h_i + b/n in place of H so that it holds."""
    from olas_core.solver.heuristics import decomposition
    from olas_core.solver.packing import pack

    packed = pack(problem)
    return packed.unavoidable + decomposition(packed)[0]


def _best_among(
    kind: Kind, problem: Problem, measure: Callable[[Offer], float], stop: StoppingRule
) -> Strategy:
    """Solve with only the allowed offers of least ``measure``."""
    parts, kept = [], []
    for part in problem.components:
        allowed = {at: measure(offer) for at, offer in enumerate(part.offers) if part.allows(offer)}
        least = min(allowed.values())
        kept.append([at for at, size in allowed.items() if size == least])
        offers = tuple(part.offers[at] for at in kept[-1])
        parts.append(replace(part, offers=offers, current_offer=None))
    narrowed = replace(problem.with_target(None), components=tuple(parts))
    result = solve(narrowed, method="exact", stop=stop)
    plan = tuple(
        Choice(places[offer], planned)
        for places, (offer, planned) in zip(kept, result.plan, strict=True)
    )
    return Strategy(kind, plan, result.cost, result.optimal)


def _cheapest_at(problem: Problem, lead_time: Callable[[int, Offer], int]) -> Plan:
    choices = []
    for at, part in enumerate(problem.components):
        allowed = [index for index, offer in enumerate(part.offers) if part.allows(offer)]
        index = min(allowed, key=lambda each: part.offers[each].price)
        planned, limit = part.pinned_lead_time, part.offers[index].max_planned_lead_time
        if planned is None:
            planned = lead_time(at, part.offers[index])
        choices.append(Choice(index, planned if limit is None else min(planned, limit)))
    return tuple(choices)


def _quote(offer: Offer) -> int:
    if offer.quoted_lead_time is None:
        return math.ceil(offer.lead_time.mean - 1e-9)
    return offer.quoted_lead_time


def _backlog_costs(problem: Problem) -> list[float]:
    """What each component's lateness adds to the mean cost, over the products that use it."""
    costs = [0.0] * len(problem.components)
    for assembly in problem.assemblies:
        for index in assembly.components:
            costs[index] += assembly.share * assembly.backlog_cost
    return costs


def _buffered(problem: Problem, index: int, offer: Offer, backlog: float) -> int:
    """The newsvendor's lead time, as if no other part existed."""
    part = problem.components[index]
    ratio = backlog / (backlog + part.quantity * part.holding_cost)
    return problem.effective_lead_time(offer).quantile(ratio)
