"""What a plan means for each component, worked out once for all tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from olas_core import Component, Evaluation, Offer, Plan
from olas_core.analysis.savings import savings_by_part
from olas_core.problem import Assembly
from olas_planner.evidence.seen import Seen, beyond_history
from olas_planner.report.evidence.offers import reliability_is_unknown, thin_data_flag
from olas_planner.study.landing import LotSize
from olas_planner.study.products.needs import Need
from olas_planner.study.study import OfferFacts, Study

_GIVEN = ("stated", "three-point")
_ALMOST_CERTAIN = 1 - 1e-9
"""Stands for an estimated chance of 1, which only means that the estimate's tail was cut off."""


class PlannedOrder(NamedTuple):
    release: date
    quantity: float
    needed: float
    """On the due date; the rest serves later ones."""
    requested: date
    """The delivery date to ask for, which keeps the safety and handling time in hand."""
    due: date


@dataclass(frozen=True)
class PlanLine:
    component: Component
    description: str
    offer: Offer
    facts: OfferFacts
    planned: int
    usual: int
    """The quoted lead time with transit and handling, or the median where there is no quote."""
    handling: int
    releases: tuple[date, ...]
    """One per day on which the part is needed."""
    orders: tuple[PlannedOrder, ...]
    """One for each of those days that an earlier order's surplus does not cover."""
    seen: Seen | None
    """Where the planned lead time is beyond all of the part's history."""
    saving: float | None
    """Its share of the saving against today, per product."""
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


def plan_lines(study: Study, plan: Plan, current: Plan | None = None) -> tuple[PlanLine, ...]:
    beyond, calendar = beyond_history(study, plan), study.calendar
    savings = savings_by_part(study.problem, current, plan) if current else None
    lines = []
    for at, (index, planned) in enumerate(plan):
        component, facts = study.problem.components[at], study.facts[at][index]
        offer = component.offers[index]
        chance = study.problem.effective_lead_time(offer).probability_within(planned)
        chance = surest_of(facts) if chance == 1 else chance
        needs, handling, _ = study.parts[at]
        releases = [calendar.release_date(need.day, planned, offer.supplier) for need in needs]
        early = time_in_hand(offer, planned, handling)
        sizes = _order_sizes(needs, facts.lot_size if study.quantity else LotSize())
        orders = (
            PlannedOrder(
                release, size, units, calendar.release_date(day, early, offer.supplier), day
            )
            for release, size, (day, units) in zip(releases, sizes, needs, strict=True)
            if size
        )
        lines.append(
            PlanLine(
                component,
                study.descriptions[at],
                offer,
                facts,
                planned,
                usual_lead_time(offer),
                handling,
                tuple(releases),
                tuple(orders),
                beyond.get(at),
                savings[at] if savings else None,
                chance=None if reliability_is_unknown(study, at, index) else chance,
                caution=thin_data_flag(study, at, index),
            )
        )
    return tuple(lines)


def usual_lead_time(offer: Offer) -> int:
    quote = offer.quoted_lead_time
    return offer.lead_time.quantile(0.5) if quote is None else quote


def time_in_hand(offer: Offer, planned: int, handling: int) -> int:
    """The periods between the delivery date to ask for and the day of need."""
    return min(planned, max(0, planned - usual_lead_time(offer)) + handling)


def _order_sizes(needs: Sequence[Need], lot_size: LotSize) -> Iterator[float]:
    surplus = 0.0
    for need in needs:
        short = round(need.units - surplus, 9)
        size = lot_size.covering(short) if short > 0 else 0.0
        surplus = size - short
        yield size


def surest_chance(study: Study, plan: Plan) -> float:
    return min(surest_of(facts[index]) for facts, (index, _) in zip(study.facts, plan, strict=True))


def surest_of(facts: OfferFacts) -> float:
    """1 only if the planner gave the lead time's limits."""
    return 1.0 if facts.source in _GIVEN else _ALMOST_CERTAIN


def on_time_chance(
    study: Study, plan: Plan, cost: Evaluation, assembly: Assembly | None = None
) -> float | str:
    """The text "unknown" where the plan is certain only because quotes are taken at their word."""
    if cost.on_time_probability < 1:
        return cost.on_time_probability
    parts = assembly.components if assembly else range(len(plan))
    if any(reliability_is_unknown(study, at, plan[at].offer) for at in parts):
        return "unknown"
    return surest_chance(study, plan)


def mean_delay(
    study: Study, plan: Plan, cost: Evaluation, assembly: Assembly | None = None
) -> float | str:
    chance = on_time_chance(study, plan, cost, assembly)
    return chance if isinstance(chance, str) else cost.expected_delay
