"""What a plan means for each component, worked out once for all tables."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from olas_core import Component, Evaluation, Offer, Plan
from olas_planner.report.evidence.offers import reliability_is_unknown, thin_data_flag
from olas_planner.study.study import OfferFacts, Study

_GIVEN = ("stated", "three-point")
_ALMOST_CERTAIN = 1 - 1e-9
"""Stands for an estimated chance of 1, which only means that the estimate's tail was cut off."""


@dataclass(frozen=True)
class PlanLine:
    component: Component
    description: str
    offer: Offer
    facts: OfferFacts
    planned: int
    usual: int
    """The quoted lead time, or the median where there is no quote."""
    releases: tuple[date, ...]
    """One per due date."""
    requested: tuple[date, ...]
    """The delivery dates to ask for, which keep the safety time in hand."""
    chance: float | None
    """Of being there by the due date; None where nothing is known but a quote."""
    caution: str

    @property
    def safety(self) -> int:
        return self.planned - self.usual

    @property
    def current_offer(self) -> Offer | None:
        index = self.component.current_offer
        return None if index is None else self.component.offers[index]

    @property
    def changes_supplier(self) -> bool:
        current = self.current_offer
        return current is not None and current.supplier != self.offer.supplier

    @property
    def changes_policy(self) -> bool:
        """With the same supplier."""
        current = self.current_offer
        return current is not None and current is not self.offer and not self.changes_supplier

    @property
    def ordered_earlier_by(self) -> int:
        today = self.component.current_lead_time
        return 0 if today is None else self.planned - today

    def is_overdue(self, today: date) -> bool:
        """Whether the first release date has passed."""
        return bool(self.releases) and self.releases[0] < today


def plan_lines(study: Study, plan: Plan) -> tuple[PlanLine, ...]:
    closing = {closure.supplier for closure in study.calendar.closures} - {""}
    known_dates: dict[tuple[int, str], tuple[date, ...]] = {}

    def dates(periods: int, supplier: str) -> tuple[date, ...]:
        key = (periods, supplier if closing else "")
        if key not in known_dates:
            days = (study.calendar.release_date(due, *key) for due, _ in study.demand)
            known_dates[key] = tuple(days)
        return known_dates[key]

    lines = []
    for at, (index, planned) in enumerate(plan):
        component, facts = study.problem.components[at], study.facts[at][index]
        offer = component.offers[index]
        quote = offer.quoted_lead_time
        usual = offer.lead_time.quantile(0.5) if quote is None else quote
        chance = study.problem.effective_lead_time(offer).probability_within(planned)
        if chance == 1 and facts.source not in _GIVEN:
            chance = _ALMOST_CERTAIN
        lines.append(
            PlanLine(
                component,
                study.descriptions[at],
                offer,
                facts,
                planned,
                usual,
                releases=dates(planned, offer.supplier),
                requested=dates(max(0, planned - usual), offer.supplier),
                chance=None if reliability_is_unknown(study, at, index) else chance,
                caution=thin_data_flag(study, at, index),
            )
        )
    return tuple(lines)


def surest_chance(study: Study, plan: Plan) -> float:
    """1 only if the planner gave every lead time's limits."""
    sources = (facts[index].source for facts, (index, _) in zip(study.facts, plan, strict=True))
    return 1.0 if all(source in _GIVEN for source in sources) else _ALMOST_CERTAIN


def on_time_chance(study: Study, plan: Plan, cost: Evaluation) -> float | str:
    """The text "unknown" where the plan is certain only because quotes are taken at their word."""
    if cost.on_time_probability < 1:
        return cost.on_time_probability
    if any(reliability_is_unknown(study, at, index) for at, (index, _) in enumerate(plan)):
        return "unknown"
    return surest_chance(study, plan)
