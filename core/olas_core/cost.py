"""The exact expected cost of a plan."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from olas_core.distribution import check_periods
from olas_core.problem import Plan, Problem


@dataclass(frozen=True)
class Evaluation:
    """Expected figures per finished product. ``total = purchase + holding + backlog``."""

    total: float
    purchase: float
    """Prices and switching costs."""
    holding: float
    backlog: float
    switching: float
    """The part of ``purchase`` that is switching costs."""
    on_time_probability: float
    expected_delay: float
    """In periods."""
    delay_probabilities: tuple[float, ...]
    """Element k is the chance that the product is exactly k periods late."""


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    """Cost any plan, also one that breaks the problem's rules, such as today's.

    cost = Σ price_i + Σ h_i (x_i − E[L_i]) + (b + Σ h_i) D, where the expected delay is
    D = Σ_{k≥0} (1 − Π_i F_i(x_i + k)).
    """
    if len(plan) != len(problem.components):
        raise ValueError(f"the plan has {len(plan)} choices for {len(problem.components)} parts")
    purchase = switching = waiting = holding_rate = 0.0
    chosen = []
    for component, (index, planned) in zip(problem.components, plan, strict=True):
        if not 0 <= index < len(component.offers):
            raise ValueError(f"{component.name} has no offer {index}")
        check_periods(planned, "a planned lead time")
        offer = component.offers[index]
        lead_time = problem.effective_lead_time(offer)
        rate = component.quantity * component.holding_cost
        purchase += component.purchase_cost(offer)
        switching += offer.switching_cost
        waiting += rate * (planned - lead_time.mean)
        holding_rate += rate
        if planned < lead_time.longest:
            chosen.append((lead_time, int(planned)))

    complete = np.ones(1 + max((each.longest - planned for each, planned in chosen), default=0))
    for lead_time, planned in chosen:
        certainly_late = max(0, lead_time.shortest - planned)
        complete[:certainly_late] = 0.0
        arrived = lead_time._cumulative[max(0, planned - lead_time.shortest) :]
        complete[certainly_late : certainly_late + len(arrived)] *= arrived

    delay = float((1 - complete).sum())
    # Rounding can leave −1e-16 where nothing ever waits.
    holding = max(0.0, waiting + holding_rate * delay)
    backlog = problem.backlog_cost * delay
    return Evaluation(
        total=purchase + holding + backlog,
        purchase=purchase,
        holding=holding,
        backlog=backlog,
        switching=switching,
        on_time_probability=float(complete[0]),
        expected_delay=delay,
        delay_probabilities=tuple(np.diff(complete, prepend=0.0).tolist()),
    )


def unavoidable_cost(problem: Problem) -> float:
    """The cheapest price of every component. A total less this is its *avoidable cost*."""
    return sum(
        component.quantity * min([offer.price for offer in component.offers])
        for component in problem.components
    )


def best_on_time_probability(problem: Problem) -> float:
    """The highest on-time probability of any plan that the problem's rules allow."""
    return math.prod(
        max(
            problem.effective_lead_time(offer).probability_within(allowed[-1])
            for offer in component.offers
            if (allowed := component.planned_lead_times(offer))
        )
        for component in problem.components
    )
